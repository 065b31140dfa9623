"""Word the headings and legends of the search level. A view fills each {slot}."""

from augnet.explain.labels import captions
from augnet.explain.labels.glossary import GLOSSARY

ALL_RUNS = "Each run, from its first packing up to its best"
NEW, BEST_SO_FAR, EPOCH, VALUE = captions.NEW, captions.BEST, captions.EPOCH, captions.VALUE
REPEATS = "repeats, folded"
IMPROVEMENT = "improvement"
REINFORCE = "reinforce: push on after a gain"
BACKTRACK = "backtrack: the weights drifted, so go back to the best"
RUN_BEST = "run's best"
LEARNING = "learning"
ALPHA = GLOSSARY["α"].label
STAGE_ONE, STAGE_TWO = "stage 1: α grows", "stage 2: α reset"
AS_PACKED, AS_WEIGHTS = "packed", "weights"
PACKED_SHADES = "filled: in the knapsack"
WEIGHT_SHADES = "ω: red at {low} or less, blue at {high} or more"
ENTERED, LEFT, OTHERS = "{count} came in", "{count} dropped out", "{count} come and go"
GAIN = "came in, dropped out: from the run's first packing to its best"
ONE_OTHER = "1 comes and goes"
ALWAYS, NEVER = "always in: {items}", "never in: {items}"

# What only the page says.
PAGE_WORDS = {
    "allRuns": ALL_RUNS,
    "foldedRepeats": REPEATS,
    "improvement": IMPROVEMENT,
    "reinforceKey": REINFORCE,
    "backtrackKey": BACKTRACK,
    "learningSteps": LEARNING,
    "alpha": ALPHA,
    "stage1": STAGE_ONE,
    "stage2": STAGE_TWO,
    "runBest": RUN_BEST,
    "gain": "for the run's best:",
    "asPacked": AS_PACKED,
    "asWeights": AS_WEIGHTS,
    "packedShades": PACKED_SHADES,
    "weightShades": WEIGHT_SHADES,
    "oneEpoch": "Epoch {last} packs {value}",
    "foldedEpochs": "Epochs {first}–{last} repeat packings worth {value}; the last is shown",
    "thenReinforced": "then reinforce",
    "thenBacktracked": "a backtrack follows",
    "backtracksWithin": "backtracks on the way: {count}",
    "openEpoch": "Open epoch {k}",
    "notHeld": "Epoch {k} is not in this page",
    "heldFew": "This page holds the passes of these epochs (ringed):",
    "heldMany": "This page holds the passes of the {count} epochs that are ringed.",
    "heldRest": "To open any other, use augnet lab.",
    "backToSearch": "← All runs",
}
