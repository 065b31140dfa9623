"""An exercise, worked as its sheet tells a student to, with a tolerance for each number.

Each result is rounded, and later steps use it as it was written down. So these numbers differ a
little from those of the network, which keeps every digit, but they lead to the same choices.
"""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import NamedTuple, cast

import numpy as np

from augnet.base.number_format import exact, rounded
from augnet.base.ties import winner
from augnet.classroom.problems.screening import DIGITS, Screening, has_epochs, run_on_network
from augnet.classroom.worksheet.rules_by_hand import OWN_FORMULA, HandMethod, RoundedRule
from augnet.errors import SettingsError
from augnet.explain.epoch_comparison import compare_epochs
from augnet.heuristics import Knapsack
from augnet.learning.static import scaled_values
from augnet.search import Settings
from augnet.trace.divergence import first_divergence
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


class Exercise:
    """Two epochs that passed the screening, confirmed on the network and worked by hand.

    A sheet gives the `bound` (UB), the `scaled_values` (c̃), `alpha` and the random `draws`. A
    student keeps `digits` significant digits, and finds `error` (ε), `weights` (ω), each `utility`
    (G), the `change` of packing, and the `divergence`: a pass, and each epoch's item in it.
    """

    def __init__(
        self, trial: Screening, method: HandMethod, run: Settings, second: EpochPasses, digits: int
    ) -> None:
        first, rule = trial.greedy, cast("RoundedRule", run.strategy)
        self.problem, self.optimum, self.method = trial.problem, trial.optimum, method
        self.first, self.second, self.digits = first, second, digits
        self.trace = run_on_network(self.problem, run)
        if not has_epochs(self.trace, [first, second]):
            raise SettingsError(
                "Run twice, the same two epochs came out differently. For a sheet, a heuristic and "
                "a rule must depend on nothing but what their formulas say."
            )
        self.alpha, self.draws = self.trace.settings.get("alpha"), rule.rng.draws
        alpha, draws, scaled = self.alpha or 0, self.draws, scaled_values(self.problem)
        steps = alpha * trial.error * scaled
        if method.is_static and not (draws and np.allclose(1 + steps * draws, second.weights)):
            raise SettingsError(
                f"{rule.name} does not update the weights as the static strategy does. Give it a "
                f"formula of its own, such as {OWN_FORMULA}."
            )
        self.divergence, self.change = diverging_pass(first, second), compare_epochs(first, second)
        self.bound = _printed_bound(self.trace.header.upper_bound, first.value, digits)
        self.scaled_values = [f"{c:.{digits - DIGITS + int(c < 100)}f}" for c in scaled]
        self.relative_tolerance = _TOLERANCE / 10 ** (digits - DIGITS)
        self.error = self._answer((float(self.bound) - first.value) / float(self.bound))
        changes = np.subtract(second.weights, 1)
        if method.is_static:
            changes = alpha * float(self.error.text) * np.array(self.scaled_values, float) * draws
        self.weights = list(map(self._weight, changes))
        self._utilities: dict[tuple[int, int], dict[int, Answer]] = {}
        for epoch in (first, second):
            self._work_epoch(epoch)

    def utility(self, k: int, t: int, item: int) -> Answer:
        """Return an item's G in pass `t` of epoch `k`."""
        return self._utilities[k, t][item]

    def overloads(self, one: Pass) -> list[str]:
        """Return each resource's overload (CS) before a pass, as it is written down."""
        pairs = zip(one.room, self.problem.capacities.tolist(), strict=True)
        return [self._answer(max(-room, 0) / capacity).text for room, capacity in pairs]

    def _weight(self, change: float) -> Answer:
        unit = Decimal(10) ** (1 - self.digits)
        written = _decimal(change).quantize(unit, ROUND_HALF_UP)
        tolerance = (self.relative_tolerance * abs(written)).quantize(unit, ROUND_UP)
        return Answer(f"{1 + written:f}", f"{max(tolerance, unit):f}")

    def _work_epoch(self, epoch: EpochPasses) -> None:
        knapsack = Knapsack(self.problem, np.zeros(self.problem.m))
        for one in epoch.passes[: len(epoch.chosen)]:
            knapsack.reset(np.array([item in one.packed for item in range(self.problem.n)]))
            if "CS" in self.method.state_symbols:
                knapsack.surplus = list(map(float, self.overloads(one)))
            found = {item: self._utility(epoch, one, item, knapsack) for item in one.candidates}
            self._utilities[epoch.k, one.t] = found
            by_hand = {item: float(g.text.replace("∞", "inf")) for item, g in found.items()}
            if winner(by_hand, smallest=one.removes) != one.item:
                raise SettingsError(
                    f"With {epoch.heuristic.name}, rounding changes the choice in pass {one.t} of "
                    f"epoch {epoch.k}, so a student could not follow. Try another seed."
                )

    def _utility(self, epoch: EpochPasses, one: Pass, item: int, knapsack: Knapsack) -> Answer:
        """Work out one G, by the sheet's shortcut wherever that applies."""
        first, method = self.first, self.method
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
            for digits in range(self.digits, _RELIABLE_DIGITS)
            for rounding in (ROUND_HALF_UP, ROUND_DOWN)
        )
        enough = (x for x in candidates if self._answer(offer / float(x)).text == quotient)
        return f"{next(enough, _decimal(divisor)):f}"

    def _answer(self, number: float, allowance: float = 0) -> Answer:
        """Round a result. Its tolerance is `allowance` more than the usual share of it."""
        if not number:
            return Answer("0")
        written = Context(self.digits, ROUND_HALF_UP).plus(_decimal(number))
        unit = Decimal(1).scaleb(written.adjusted() + 1 - self.digits)
        tolerance = self.relative_tolerance * abs(written) + _decimal(allowance)
        return Answer(f"{written.quantize(unit):f}", f"{tolerance.quantize(unit, ROUND_UP):f}")


def diverging_pass(first: EpochPasses, second: EpochPasses) -> tuple[int, int, int]:
    """Return the first pass in which two epochs move different items, and those two items."""
    found = first_divergence(first, second)
    assert found
    return found.t, first.moves[found.t - 1][1], second.moves[found.t - 1][1]


def _printed_bound(bound: float, value: float, digits: int) -> str:
    """Write UB with so many digits that UB − KV is right to `digits` of them."""
    texts = (rounded(bound, more) for more in range(digits + 1, 18))
    return next(x for x in texts if abs(float(x) - bound) <= (bound - value) * 2 / 10**digits)


def _decimal(number: float) -> Decimal:
    return Decimal(f"{number:.{_RELIABLE_DIGITS}g}")
