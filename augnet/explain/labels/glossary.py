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


def _word(word: str, meaning: str, origin: Origin = Origin.PAPER) -> Term:
    return Term(word, word, meaning, origin)


_READING, _TABLES, _OURS = Origin.READING, Origin.TABLES, Origin.EXTENSION
_TERMS = [
    Term("c", "value", "What an item is worth."),
    Term("A", "need", "How much of a resource an item uses."),
    Term("b", "capacity", "How much of a resource the knapsack holds."),
    Term("KV", "packed value", "The sum of the values of the items in the knapsack."),
    Term("RC", "room left", "The residual capacity: what is still free of a resource."),
    Term("ERU", "excess", "The excess resource use: how far a resource is over its capacity."),
    Term("CS", "overload", "The constraint surplus: the excess as a share of the capacity."),
    _word("size", "An item's shares of each resource, added up. Utility divides by it."),
    Term("G", "utility", "An item's weighted value for the room it takes. K ranks by it."),
    Term(
        "ω", "weight", "It multiplies an item's value on the way to K. Learning changes only this."
    ),
    Term("UB", "upper bound", "The value within reach if items could be taken in part."),
    _word("bound", "The value within reach if items could be taken in part. No packing beats it."),
    _word(
        "gap", "How far a value lies below the bound, in percent. Even the optimum may have one."
    ),
    _word("optimum", "The greatest value of any packing, proven apart from the search.", _OURS),
    _word("greedy", "The base heuristic alone: one epoch with every weight at 1."),
    _word("AugNN", "The Augmented Neural Network: a greedy heuristic, with weights that move."),
    Term(
        "KMW",
        "adding heuristic",
        "After Kochenberger, McCarl and Wyman: start empty, and add the item with the largest G.",
    ),
    Term(
        "ST",
        "removing heuristic",
        "After Senju and Toyoda: start full, and remove the smallest G until the rest fits.",
    ),
    Term("I", "initial node", "It counts passes and epochs, and wakes the item nodes."),
    Term("T", "item node", "It offers its item's value until K moves the item."),
    Term("K", "knapsack node", "It ranks the items, moves one, and says what happens next."),
    Term("t", "pass", "One trip of the signals round the network. It moves at most one item."),
    Term("k", "epoch", "The passes that make one packing. The weights change between epochs."),
    Term(
        "IFI",
        "input of I",
        "What node I hears from K: 1 for another pass, 2 for a new epoch, 0 to stop.",
    ),
    Term("θI", "clock of I", "The activation of I: the pass t and the epoch k."),
    Term("OFI", "wake-up signal", "The output of I: 1 wakes every item node."),
    Term("IFT", "input of an item", "What an item node hears from node I."),
    Term("θT", "state of an item", "1 while the item competes, and 0 once K has moved it."),
    Term("OFTK", "offer", "What an item node sends to K: its value, or 0 once it is off."),
    Term("IFK", "weighted offer", "What K receives from an item: the offer times the weight."),
    Term("θK", "choice of K", "The activation of K: the item that it moves in this pass."),
    Term("OFKT", "feedback", "What K sends to an item node: 1 switches it off."),
    Term(
        "OFKI",
        "control signal",
        "What K sends to node I: 1 for another pass, 2 for a new epoch, 0 to stop.",
    ),
    Term("α", "step size", "The learning coefficient: how far the weights move after an epoch."),
    Term("ε", "error", "The gap as a share of the bound: (UB − KV)/UB.", _TABLES),
    Term(
        "c̃",
        "scaled value",
        "750 · value / mean value, so that α means the same in any currency.",
        _TABLES,
    ),
    Term("r", "random number", "Drawn between −1 and 1, afresh for each item and epoch.", _TABLES),
    Term(
        "RF",
        "reinforcement factor",
        "After a gain, the last change of weights is repeated this many times over.",
    ),
    Term(
        "BF",
        "backtracking factor",
        "After this many epochs without a gain, the weights return to the best ones.",
    ),
    _word(
        "repeat",
        "An epoch whose packing this run has seen. It does not count, but the weights move on.",
        _READING,
    ),
    _word(
        "run", "The epochs from ω = 1 until enough different packings are seen. A restart follows."
    ),
    _word("static", "The paper's first strategy: one α throughout."),
    _word(
        "dynamic",
        "The paper's second strategy: raise α when stuck, then return to the best weights.",
    ),
    _word("noise", "Our control: it draws the weights afresh each epoch, with no memory.", _OURS),
    _word("elite", "Our rule: it raises the weights of what the better packings hold.", _OURS),
    Term("s", "spread", "How far noise and elite may draw a weight from its centre.", _OURS),
    Term("μ", "centre", "What elite has learned of an item. Its weight is drawn near this.", _OURS),
    _word("refill", "After ST has made room, removed items that fit again go back in.", _TABLES),
    _word("printed", "The paper's equations to the letter. They do not give its results."),
    _word(
        "tables",
        "Our reading of the paper, which reproduces its tables. It is the default.",
        _TABLES,
    ),
    _word(
        "tables only",
        "Marks a step that the paper's results need, but that its equations lack.",
        _TABLES,
    ),
    _word("our reading", "Marks a step that the paper names but gives no formula for.", _READING),
    _word("our extension", "Marks what we added. None of it is the paper's.", _OURS),
    Term("u", "price", "What one more unit of a resource would add to the bound.", _OURS),
    _word("core", "The doubtful items, on which the network decides. The others are fixed.", _OURS),
]
GLOSSARY = {term.symbol: term for term in _TERMS}
