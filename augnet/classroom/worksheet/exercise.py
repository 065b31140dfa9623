"""An exercise: what one worksheet gives a student, and the run of the network behind it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from augnet.base.number_format import rounded
from augnet.classroom.problems.rounding_margin import DIGITS
from augnet.classroom.worksheet.rules_by_hand import HandMethod
from augnet.explain.epoch_comparison import Comparison, compare_epochs
from augnet.learning.static import scaled_values
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.trace.divergence import first_divergence
from augnet.trace.passes import EpochPasses


class DivergingPass(NamedTuple):
    """The first pass `t` in which two epochs move different items: `old` and then `new`."""

    t: int
    old: int
    new: int


def diverging_pass(first: EpochPasses, second: EpochPasses) -> DivergingPass:
    """Return where two epochs with different packings diverge."""
    found = first_divergence(first, second)
    assert found and found.first and found.second
    assert found.first.item is not None and found.second.item is not None
    return DivergingPass(found.t, found.first.item, found.second.item)


@dataclass(frozen=True)
class Exercise:
    """Two epochs and the update between them, with all their digits.

    `draws` are the update's random numbers, and `digits` is how many significant digits a student
    must keep.
    """

    trace: Trace
    method: HandMethod
    first: EpochPasses
    second: EpochPasses
    draws: tuple[float, ...]
    optimum: float
    digits: int

    @property
    def problem(self) -> Problem:
        """The problem that is to be packed."""
        return self.trace.problem

    @property
    def alpha(self) -> float | None:
        """The learning coefficient α, if the rule has one."""
        return self.trace.settings.get("alpha")

    @property
    def printed_bound(self) -> str:
        """The upper bound UB, with so many digits that UB − KV is right to `digits` of them."""
        bound = self.trace.header.upper_bound
        allowed = (bound - self.first.value) * 2 / 10**self.digits
        texts = (rounded(bound, digits) for digits in range(self.digits + 1, 18))
        return next(text for text in texts if abs(float(text) - bound) <= allowed)

    @property
    def printed_scaled_values(self) -> list[str]:
        """The scaled values c̃, as the sheet gives them."""
        decimals = self.digits - DIGITS
        scaled = scaled_values(self.problem)
        return [f"{c:.{decimals + 1 if c < 100 else decimals}f}" for c in scaled]

    @cached_property
    def divergence(self) -> DivergingPass:
        """The pass that question 4 asks for."""
        return diverging_pass(self.first, self.second)

    @cached_property
    def change(self) -> Comparison:
        """The items that entered and left, and what that did to KV."""
        return compare_epochs(self.first, self.second)
