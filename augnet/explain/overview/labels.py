"""Word the headings and legends of the search level. A view fills each {slot}."""

from augnet.explain.labels.glossary import GLOSSARY

WORDS = {
    "allRuns": "Each run, from its first packing up to its best",
    "foldedRepeats": "repeats, folded",
    "improvement": "improvement",
    "reinforceKey": "reinforce: push on after a gain",
    "backtrackKey": "backtrack: the weights drifted, so go back to the best",
    "learningSteps": "learning",
    "alpha": GLOSSARY["α"].label,
    "stage1": "stage 1: α grows",
    "stage2": "stage 2: α reset",
    "runBest": "run's best",
    "gain": "for the run's best:",
    "asPacked": "packed",
    "asWeights": "weights",
    "packedShades": "filled: in the knapsack",
    "weightShades": "ω: red at {low} or less, blue at {high} or more",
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
