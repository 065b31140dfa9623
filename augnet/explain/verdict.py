"""Set a result beside greedy, the optimum and the bound.

A gain is the search's. Only a control could show that it is owed to learning.
"""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from typing import NamedTuple

from augnet.base.number_format import DIGITS, exact, rounded
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, prove
from augnet.search import SearchRecord

# True looks for the optimum of a classroom problem, and a number for that many seconds.
Proof = bool | float | Optimum | None


class ReferenceValue(NamedTuple):
    """One of the values that a result is held against. `term` is its entry in the glossary."""

    term: str
    value: float
    text: str


@dataclass(frozen=True)
class Verdict:
    """How a result compares. `greedy` (the heuristic at ω = 1) and `optimum` may be unknown."""

    value: float
    greedy: float | None
    optimum: float | None
    bound: float
    shortfall: float | None = None  # exact, where optimum − value in floats may not be
    learned: bool = True  # False for a search without learning
    by_hand: bool = False  # a node, a weight or a signal was changed on the way to the best
    random_steps: bool = True  # False for the update as printed, which every restart repeats

    @property
    def optimal(self) -> bool:
        """Whether the value is proven to be the best possible."""
        return self.optimum is not None and self.value >= self.optimum and not self.shortfall

    @property
    def benchmarks(self) -> list[ReferenceValue]:
        """Those of greedy, AugNN, the optimum and the bound that are known, in that order."""
        known = {"greedy": self.greedy, "AugNN": self.value, "optimum": self.optimum}
        packings = [ReferenceValue(term, x, exact(x)) for term, x in known.items() if x is not None]
        return [*packings, ReferenceValue("bound", self.bound, rounded(self.bound))]

    @property
    def gain(self) -> str:
        """What the search won over greedy."""
        if self.greedy is None:
            return f"AugNN packed {exact(self.value)}"
        greedy = f"Greedy packed {exact(self.greedy)}"
        who = "with your changes the network" if self.by_hand else "the search"
        if self.value == self.greedy:
            tried = (self.learned or self.by_hand) and not self.optimal
            return f"{greedy} and {who} found nothing better" if tried else greedy
        only = "only " if self.value < self.greedy else ""
        return f"{greedy} and {who} found {only}{exact(self.value)}"

    @property
    def standing(self) -> str:
        """How the value compares with the best possible."""
        if self.optimal:
            return "the optimum"
        if self.optimum is None:
            # "At most" is rounded up, and must also hold for the bound as it is printed.
            top = max(self.bound, float(rounded(self.bound)))
            gap = f"{100 * max(top - self.value, 0) / (top or 1):.12g}"
            most = float(Context(DIGITS, ROUND_CEILING).create_decimal(gap))
            return f"at most {exact(most)}% below the optimum, which is not proven"
        short = self.shortfall or max(self.optimum - self.value, 0)
        share = rounded(100 * short / (self.optimum or 1))
        return f"{short:.12g} ({share}%) short of the optimum, {exact(self.optimum)}"

    @property
    def sentence(self) -> str:
        """The whole verdict."""
        return f"{self.gain}: {self.standing}."

    @property
    def with_advice(self) -> str:
        """The verdict on a short run, and what may do better where it is known to fall short."""
        if self.optimum is None or self.optimal or self.by_hand:
            return self.sentence
        cure = "More epochs or restarts" if self.learned else "A search"
        if not self.random_steps:
            cure = "A search by random steps (reading tables)"
        return f"{self.sentence} {cure} may find it."


def optimum_of(problem: Problem, proof: Proof) -> Optimum | None:
    """Return the optimum, if it is given or can be proven as `proof` allows."""
    if proof is None or isinstance(proof, Optimum):
        return proof
    return None if proof is False else prove(problem, None if proof is True else proof)


def verdict_of(record: SearchRecord, optimum: Optimum | None) -> Verdict | None:
    """Return how a search's best packing compares, or None if no epoch has one that fits."""
    if (k := record.best_epoch) is None:
        return None
    value, settings = record.exact_value(record.row(k)), record.header.settings
    is_proven = record.stop_reason and record.stop_reason.proves_optimal
    is_the_papers = settings.get("strategy") in ("none", "static", "dynamic")
    way_there = slice(record.run_of(k).rows.start, record.row(k) + 1)
    return Verdict(
        value,
        record.greedy_value,
        value if is_proven else optimum.value if optimum else None,
        record.upper_bound,
        learned=settings.get("strategy") != "none",
        by_hand=record.header.own_network or bool(record.by_hand[way_there].any()),
        random_steps=not (is_the_papers and settings.get("reading") == "printed"),
    )
