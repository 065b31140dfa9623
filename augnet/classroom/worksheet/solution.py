"""Work an exercise as its sheet tells a student to, and give each number its tolerance.

Each result is rounded, and later steps use it as it was written down. So these numbers differ a
little from those of the network, which keeps every digit, but they lead to the same choices.
"""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import exact
from augnet.base.ties import winner
from augnet.classroom.problems.screening import DIGITS
from augnet.classroom.worksheet.exercise import Exercise
from augnet.errors import SettingsError
from augnet.heuristics import Knapsack
from augnet.trace.passes import EpochPasses, Pass

_TOLERANCE = Decimal("0.02")  # with three digits; enough for one who rounds every step as well
_RELIABLE_DIGITS = 12  # of a float; the rest could tip an exact half the wrong way


class Answer(NamedTuple):
    """A number as it is written down, and how far correct work may be from it.

    `working` is the calculation that gives it, where there is a short one.
    """

    text: str
    tolerance: str = "0"
    working: str = ""


class Solution:
    """The rounded numbers of an exercise: `error` (ε), `weights` (ω) and every `utility` (G)."""

    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.relative_tolerance = _TOLERANCE / 10 ** (exercise.digits - DIGITS)
        bound = float(exercise.printed_bound)
        self.error = self._answer((bound - exercise.first.value) / bound)
        self.weights = list(map(self._weight, self._changes()))
        self._utilities: dict[tuple[int, int], dict[int, Answer]] = {}
        for epoch in (exercise.first, exercise.second):
            self._work_epoch(epoch)

    def utility(self, k: int, t: int, item: int) -> Answer:
        """Return an item's G in pass `t` of epoch `k`."""
        return self._utilities[k, t][item]

    def overloads(self, one: Pass) -> list[str]:
        """Return each resource's overload (CS) before a pass, as it is written down."""
        pairs = zip(one.room, self.exercise.problem.capacities.tolist(), strict=True)
        return [self._answer(max(-room, 0) / capacity).text for room, capacity in pairs]

    def _changes(self) -> list[float]:
        exercise = self.exercise
        if not exercise.method.is_static:
            return [weight - 1 for weight in exercise.second.weights]
        step = (exercise.alpha or 0) * float(self.error.text)
        pairs = zip(exercise.printed_scaled_values, exercise.draws, strict=True)
        return [step * float(scaled_value) * draw for scaled_value, draw in pairs]

    def _weight(self, change: float) -> Answer:
        unit = Decimal(10) ** (1 - self.exercise.digits)
        written = _decimal(change).quantize(unit, ROUND_HALF_UP)
        tolerance = (self.relative_tolerance * abs(written)).quantize(unit, ROUND_UP)
        return Answer(f"{1 + written:f}", f"{max(tolerance, unit):f}")

    def _work_epoch(self, epoch: EpochPasses) -> None:
        for one in epoch.passes[: len(epoch.chosen)]:
            knapsack = self._knapsack_before(one)
            found = {item: self._utility(epoch, one, item, knapsack) for item in one.candidates}
            self._utilities[epoch.k, one.t] = found
            by_hand = {item: float(g.text.replace("∞", "inf")) for item, g in found.items()}
            if winner(by_hand, smallest=one.removes) != one.item:
                raise SettingsError(
                    f"With {epoch.heuristic.name}, rounding changes the choice in pass {one.t} of "
                    f"epoch {epoch.k}, so a student could not follow. Try another seed."
                )

    def _knapsack_before(self, one: Pass) -> Knapsack:
        """Return the knapsack as the sheet has it at the start of a pass."""
        problem = self.exercise.problem
        knapsack = Knapsack(problem, np.zeros(problem.m))
        knapsack.reset(np.array([item in one.packed for item in range(problem.n)]))
        if "CS" in self.exercise.method.state_symbols:
            knapsack.surplus = list(map(float, self.overloads(one)))
        return knapsack

    def _utility(self, epoch: EpochPasses, one: Pass, item: int, knapsack: Knapsack) -> Answer:
        """Work out one G, by the sheet's shortcut wherever that applies."""
        first, method = self.exercise.first, self.exercise.method
        written = Answer("1") if epoch is first else self.weights[item]
        weight, leeway = float(written.text), float(written.tolerance)
        value = knapsack.values[item]
        utility, lower, upper = (
            float(method.heuristic.utility(item, value * factor, knapsack))
            for factor in (weight, weight - leeway, weight + leeway)
        )
        if not utility or not math.isfinite(utility):
            return Answer(exact(utility))
        allowance = max(abs(lower - utility), abs(upper - utility))
        if not method.info.term:
            return self._answer(utility, allowance)
        if epoch is not first and any(then.packed == one.packed for then in first.passes):
            old = self.utility(first.k, one.t, item).text
            answer = self._answer(float(old) * weight, allowance)
            return answer._replace(working=f"{old} × {written.text}")
        answer, offer = self._answer(utility, allowance), weight * value
        divisor = self._shortest_divisor(offer, offer / utility, answer.text)
        return answer._replace(working=f"{exact(offer)} / {divisor}")

    def _shortest_divisor(self, offer: float, divisor: float, quotient: str) -> str:
        """Return the divisor with just the digits that give the quotient on a calculator."""
        candidates = (
            Context(digits, rounding).plus(_decimal(divisor))
            for digits in range(self.exercise.digits, _RELIABLE_DIGITS)
            for rounding in (ROUND_HALF_UP, ROUND_DOWN)
        )
        enough = (x for x in candidates if self._answer(offer / float(x)).text == quotient)
        return f"{next(enough, _decimal(divisor)):f}"

    def _answer(self, number: float, allowance: float = 0) -> Answer:
        """Round a result. Its tolerance is `allowance` more than the usual share of it."""
        if not number:
            return Answer("0")
        digits = self.exercise.digits
        written = Context(digits, ROUND_HALF_UP).plus(_decimal(number))
        unit = Decimal(1).scaleb(written.adjusted() + 1 - digits)
        tolerance = self.relative_tolerance * abs(written) + _decimal(allowance)
        return Answer(f"{written.quantize(unit):f}", f"{tolerance.quantize(unit, ROUND_UP):f}")


def _decimal(number: float) -> Decimal:
    return Decimal(f"{number:.{_RELIABLE_DIGITS}g}")
