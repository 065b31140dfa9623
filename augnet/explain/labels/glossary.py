"""Define every symbol and term that a view shows."""

from typing import NamedTuple

from augnet.base.event import Origin


class Term(NamedTuple):
    """An entry of the glossary: a symbol, its name in `words`, and its `meaning`."""

    symbol: str
    words: str
    meaning: str
    origin: Origin = Origin.PAPER

    @property
    def label(self) -> str:
        """The words and then the symbol, as in "room left (RC)"."""
        return self.words if self.words == self.symbol else f"{self.words} ({self.symbol})"


# Each entry's label, which is its words and any symbol, with its meaning.
_PAPER = {
    "value (c)": "What an item is worth.",
    "need (A)": "How much of a resource an item uses.",
    "capacity (b)": "How much of a resource the knapsack holds.",
    "packed value (KV)": "The sum of the values of the items in the knapsack.",
    "room left (RC)": "The residual capacity: what is still free of a resource.",
    "excess (ERU)": "The excess resource use: how far a resource is over its capacity.",
    "overload (CS)": "The constraint surplus: the excess as a share of the capacity.",
    "size": "An item's shares of each resource, added up. Utility divides by it.",
    "utility (G)": "An item's weighted value for the room it takes. K ranks by it.",
    "weight (ω)": "It multiplies an item's value on the way to K. Learning changes only this.",
    "upper bound (UB)": "The value within reach if items could be taken in part.",
    "bound": "The value within reach if items could be taken in part. No packing beats it.",
    "gap": "How far a value lies below the bound, in percent. Even the optimum may have one.",
    "greedy": "The base heuristic alone: one epoch with every weight at 1.",
    "AugNN": "The Augmented Neural Network: a greedy heuristic, with weights that move.",
    "adding heuristic (KMW)": "After Kochenberger, McCarl and Wyman: start empty, and add the "
    "item with the largest G.",
    "removing heuristic (ST)": "After Senju and Toyoda: start full, and remove the smallest G "
    "until the rest fits.",
    "initial node (I)": "It counts passes and epochs, and wakes the item nodes.",
    "item node (T)": "It offers its item's value until K moves the item.",
    "knapsack node (K)": "It ranks the items, moves one, and says what happens next.",
    "pass (t)": "One trip of the signals round the network. It moves at most one item.",
    "epoch (k)": "The passes that make one packing. The weights change between epochs.",
    "input of I (IFI)": "What node I hears from K: 1 for another pass, 2 for a new "
    "epoch, 0 to stop.",
    "clock of I (θI)": "The activation of I: the pass t and the epoch k.",
    "wake-up signal (OFI)": "The output of I: 1 wakes every item node.",
    "input of an item (IFT)": "What an item node hears from node I.",
    "state of an item (θT)": "1 while the item competes, and 0 once K has moved it.",
    "offer (OFTK)": "What an item node sends to K: its value, or 0 once it is off.",
    "weighted offer (IFK)": "What K receives from an item: the offer times the weight.",
    "choice of K (θK)": "The activation of K: the item that it moves in this pass.",
    "feedback (OFKT)": "What K sends to an item node: 1 switches it off.",
    "control signal (OFKI)": "What K sends to node I: 1 for another pass, 2 for a new "
    "epoch, 0 to stop.",
    "step size (α)": "The learning coefficient: how far the weights move after an epoch.",
    "reinforcement factor (RF)": "After a gain, the last change of weights is repeated this "
    "many times over.",
    "backtracking factor (BF)": "After this many epochs without a gain, the weights return to "
    "the best ones.",
    "run": "The epochs from ω = 1 until enough different packings are seen. A restart follows.",
    "static": "The paper's first strategy: one α throughout.",
    "dynamic": "The paper's second strategy: raise α when stuck, then return to the best weights.",
    "printed": "The paper's equations to the letter. They do not give its results.",
}
_READING = {
    "repeat": "An epoch whose packing this run has seen. It does not count, but the "
    "weights move on.",
    "our reading": "Marks a step that the paper names but gives no formula for.",
}
_TABLES = {
    "error (ε)": "The gap as a share of the bound: (UB − KV)/UB.",
    "scaled value (c̃)": "750 · value / mean value, so that α means the same in any currency.",
    "random number (r)": "Drawn between −1 and 1, afresh for each item and epoch.",
    "refill": "After ST has made room, removed items that fit again go back in.",
    "tables": "Our reading of the paper, which reproduces its tables. It is the default.",
    "tables only": "Marks a step that the paper's results need, but that its equations lack.",
}
_EXTENSION = {
    "optimum": "The greatest value of any packing, proven apart from the search.",
    "noise": "Our control: it draws the weights afresh each epoch, with no memory.",
    "elite": "Our rule: it raises the weights of what the better packings hold.",
    "spread (s)": "How far noise and elite may draw a weight from its centre.",
    "centre (μ)": "What elite has learned of an item. Its weight is drawn near this.",
    "our extension": "Marks what we added. None of it is the paper's.",
    "price (u)": "What one more unit of a resource would add to the bound.",
    "core": "The doubtful items, on which the network decides. The others are fixed.",
}


def _terms(meanings: dict[str, str], origin: Origin) -> dict[str, Term]:
    terms = {}
    for label, meaning in meanings.items():
        words, _, symbol = label.removesuffix(")").partition(" (")
        terms[symbol or words] = Term(symbol or words, words, meaning, origin)
    return terms


GLOSSARY = _terms(_PAPER, Origin.PAPER) | _terms(_READING, Origin.READING)
GLOSSARY |= _terms(_TABLES, Origin.TABLES) | _terms(_EXTENSION, Origin.EXTENSION)
