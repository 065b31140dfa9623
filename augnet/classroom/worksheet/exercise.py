"""A sheet's facts and answers, all read off one run of the network."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from augnet.base.number_format import rounded
from augnet.classroom.problems.rounding_margin import WorkedEpoch
from augnet.classroom.worksheet.method import Method
from augnet.explain.epoch_comparison import Comparison
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.view.short_names import cut, distinct


class Parting(NamedTuple):
    """In pass `t` the two epochs first move different items: `old` in the first, and `new`."""

    t: int
    old: int
    new: int


def parting(first: WorkedEpoch, second: WorkedEpoch) -> Parting:
    """Where two epochs with different packings part."""
    pairs = enumerate(zip(first.chosen, second.chosen, strict=False), start=1)
    return next(Parting(t, old, new) for t, (old, new) in pairs if old != new)


def shortened(problem: Problem, item_letters: int, resource_letters: int) -> Problem:
    """With long names cut, and still different."""
    return Problem(
        problem.values,
        problem.requirements,
        problem.capacities,
        items=distinct(problem.items, lambda name: cut(name, item_letters)),
        resources=distinct(problem.resources, lambda name: cut(name, resource_letters)),
    )


@dataclass(frozen=True)
class Exercise:
    """Two epochs, and the update between them. `digits` is how many must be kept by hand."""

    trace: Trace
    method: Method
    first: WorkedEpoch
    second: WorkedEpoch
    draws: tuple[float, ...]
    optimum: float
    digits: int

    @property
    def problem(self) -> Problem:
        """What is to be packed."""
        return self.trace.problem

    @cached_property
    def brief(self) -> Problem:
        """The same, with names that leave room for the working."""
        return shortened(self.problem, 16, 10)

    @property
    def alpha(self) -> float | None:
        """α, if the rule has one."""
        return self.trace.settings.get("alpha")

    @property
    def bound(self) -> float:
        """UB."""
        return self.trace.header.upper_bound

    @property
    def error(self) -> float:
        """ε after the first epoch."""
        return (self.bound - self.first.value) / self.bound

    @property
    def printed_bound(self) -> str:
        """UB with so many digits that UB − KV is right to `digits` of them."""
        allowed = (self.bound - self.first.value) * 2 / 10**self.digits
        texts = (rounded(self.bound, digits) for digits in range(self.digits + 1, 18))
        return next(text for text in texts if abs(float(text) - self.bound) <= allowed)

    @property
    def printed_weights(self) -> list[str]:
        """The second epoch's weights, as they are written by hand."""
        return [f"{weight:.{self.digits - 1}f}" for weight in self.second.weights]

    @property
    def parting(self) -> Parting:
        """Where the epochs part."""
        return parting(self.first, self.second)

    @cached_property
    def change(self) -> Comparison:
        """What entered and left, and what that did to KV."""
        return self.trace.compare(1, 2)
