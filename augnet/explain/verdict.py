"""Did it help? Greedy, AugNN, the optimum and the bound, side by side."""

from dataclasses import dataclass
from typing import NamedTuple

from augnet.base.number_format import exact, rounded
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, prove
from augnet.search import Result, solve

# True looks for the optimum of a classroom problem, and a number for that many seconds.
Proof = bool | float | Optimum | None
_OF_GREEDY = "heuristic", "reading", "initial_node", "item_node", "knapsack_node"


class ReferenceValue(NamedTuple):
    """One of the values that a result is held against. `term` is its entry in the glossary."""

    term: str
    value: float
    text: str


@dataclass(frozen=True)
class Verdict:
    """`greedy` is the base heuristic at ω = 1. It and the optimum are None where not known."""

    value: float
    greedy: float | None
    optimum: float | None
    bound: float
    shortfall: float | None = None  # exact, where optimum − value in floats may not be
    learned: bool = True  # False for a search without learning
    by_hand: bool = False  # a weight or a signal was changed on the way to the best packing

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
        """What learning won over greedy."""
        if self.greedy is None:
            return f"AugNN packed {exact(self.value)}"
        greedy = f"Greedy packed {exact(self.greedy)}"
        who = "with your changes the network" if self.by_hand else "learning"
        if self.value == self.greedy:
            tried = (self.learned or self.by_hand) and not self.optimal
            return greedy + f" and {who} found nothing better" * tried
        only = "only " * (self.value < self.greedy)
        return f"{greedy} and {who} found {only}{exact(self.value)}"

    @property
    def standing(self) -> str:
        """How the value compares with the best possible."""
        if self.optimal:
            return "the optimum"
        top = self.bound if self.optimum is None else self.optimum
        short = self.shortfall or max(top - self.value, 0)
        share = rounded(100 * short / (top or 1))
        if self.optimum is None:
            return f"at most {share}% below the optimum, which is not proven"
        return f"{short:.12g} ({share}%) short of the optimum, {exact(top)}"

    @property
    def sentence(self) -> str:
        """The whole verdict."""
        return f"{self.gain}: {self.standing}."

    @property
    def with_advice(self) -> str:
        """The verdict on a short run, and what may do better where it is known to fall short."""
        if self.optimum is None or self.optimal:
            return self.sentence
        cure = "More epochs or restarts" if self.learned else "Learning"
        return f"{self.sentence} {cure} may find it."


def optimum_of(problem: Problem, proof: Proof) -> Optimum | None:
    """The optimum, if it is given or can be proven as `proof` allows."""
    if proof is None or isinstance(proof, Optimum):
        return proof
    return None if proof is False else prove(problem, None if proof is True else proof)


def verdict_of(result: Result, proof: Proof = True) -> Verdict:
    """The verdict on a search without a trace, whose first epoch need not have been greedy."""
    optimum = result.optimum
    if optimum is None and (proven := optimum_of(result.problem, proof)):
        optimum = proven.value
    options = {name: getattr(result.settings, name) for name in _OF_GREEDY}
    greedy = solve(result.problem, strategy="none", **options)
    return Verdict(result.value, greedy.value, optimum, result.upper_bound)
