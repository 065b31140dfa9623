"""Word the player's own labels, which surround a run's sentences. The page fills each {slot}."""

from augnet.base.number_format import counted, exact, rounded
from augnet.explain.labels import captions
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.overview.labels import WORDS as SEARCH_WORDS
from augnet.explain.tables import items_by_epoch, pass_tables
from augnet.problem import Problem
from augnet.search import Result

WORDS = {
    "start": "What is there to pack?",
    "signal": "What does this node compute?",
    "between": "What happens here?",
    "pass": "Why this item?",
    "epoch": "What did learning change?",
    "result": "Did it help?",
    "change": "Why",
    "board": items_by_epoch.TITLE,
    "learning": "Learning next",
    "weights": "Weights",
    "weightsKey": "Bars: ω in epoch {k}, filled if packed. Dashes: the next epoch. Log scale.",
    "noLearning": "No learning follows this epoch.",
    "nothingYet": "Nothing yet: this is where the run starts",
    "onlyRepeats": "The weights moved, but not far enough for a new packing",
    "openRepeats": "Open the repeats",
    "foldRepeats": "Fold the repeats",
    "epochs": captions.EPOCH,
    "watchPass": "Watch pass {t}",
    "bestPacking": captions.BEST_PACKING,
    "room": captions.ROOM,
    "roomier": "and {count} with more room",
    "notYet": "Nothing has run here yet in this pass.",
    "noPass": "Step by signal or by pass to see its functions.",
    "why": "why",
    "otherSums": "Work out the room and the value too",
    "sent": "sent",
    "received": "received",
    "isIn": "In epoch {k}, {name} is in the knapsack, with ω = {weight}.",
    "isOut": "In epoch {k}, {name} is out of the knapsack, with ω = {weight}.",
    "nextWeight": "For the next epoch: {weight} → {next}.",
    "edge": "The edge {source} → {target}",
    "packed": captions.PACKED,
    "active": captions.COMPETING,
    "off": "out",
    "misfit": pass_tables.MISFIT,
    "fixedIn": captions.FIXED_IN,
    "fixedOut": captions.FIXED_OUT,
    "entered": captions.ENTERED,
    "left": captions.LEFT,
    "I": GLOSSARY["I"].words,
    "K": GLOSSARY["K"].words,
    "value": captions.VALUE,
    "wakeSignal": captions.WAKE_SIGNAL,
    "control": captions.CONTROL_SIGNAL,
    **{f"control{int(signal)}": words for signal, words in captions.CONTROL_MEANINGS.items()},
    "dragWeight": "The weight (ω) of {name}: drag it, or use the arrow keys",
    "learnedWeight": "The weight (ω) of {name}, which learning moves",
    "newPacking": captions.NEW,
    "repeat": captions.REPEAT,
    "bestSoFar": captions.BEST,
    "showOptimum": "Show optimum",
    "noPasses": "This page does not hold the passes of epoch {k}.",
    "chart": captions.VALUES,
    "moveOf": "move of {node}",
    **SEARCH_WORDS,
}

EXCERPT = {"nothingYet": "This is one epoch out of a longer search, with none to compare it to"}
EMPTY = "An empty trace: run the simulation first."
UNTRUSTED = "To step through this run, trust the notebook or run the cell again."

# Each line: its depth, its words, and the events during which it is lit.
OUTLINE = [
    (0, "for each run, with fresh ω:", "Restarted Populated"),
    (1, "for each epoch k:", "EpochStarted"),
    (2, "for each pass t:", ""),
    (3, "I reads IFI", "InitialInput"),
    (3, "I moves the clock θI", "InitialActivation"),
    (3, "I sends OFI", "InitialOutput"),
    (3, "each T reads IFT", "ItemInput"),
    (3, "each T sets θT", "ItemActivation"),
    (3, "each T sends OFTK = θT · c", "ItemOutput"),
    (3, "K reads IFK = OFTK · ω", "KnapsackInput"),
    (3, "K ranks by G, and moves an item", "KnapsackActivation"),
    (3, "K sends OFKT and OFKI", "KnapsackOutput SignalSet"),
    (2, "discard the packing if it is a repeat", "EpochEnded RepeatDiscarded"),
    (2, "if it is the best, reinforce", "Improved Reinforced"),
    (2, "after BF idle epochs, backtrack", "Backtracked AlphaRaised StageTwo"),
    (2, "update the weights ω", "WeightsUpdated Bred Note WeightSet AlphaSet"),
    (0, "return the best packing", "Stopped"),
]


def problem_caption(problem: Problem) -> str:
    """Return the caption of a problem's table in a notebook."""
    return f"{problem.name}: {counted(problem.n, 'item')}, {counted(problem.m, 'resource')}"


def result_caption(result: Result) -> str:
    """Return the caption of a result's table. An optimum's gap to the bound is no shortfall."""
    gap = f"{result.gap_percent:.2f}% below the bound of {rounded(result.upper_bound)}"
    standing = "proven optimal" if result.optimal else gap
    return f"{result.problem.name}: value {exact(result.value)}, {standing}"


def passes_held(held: int, epochs: int) -> str:
    """Say that the page of a long trace holds the passes of only some epochs."""
    return (
        f"To keep the page small, it holds the passes of {held:,} of {epochs:,} epochs: the best, "
        "the first and those that improve come first. Its search level says which."
    )


def not_replayed(cause: str) -> str:
    """Say that the page of a search lacks epochs that could not be run again."""
    return f"The page holds the overview, but not every epoch that it should. {cause}"
