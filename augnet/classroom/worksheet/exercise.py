"""An exercise, and the search for a problem and random numbers that make a good one.

Sheets may have been handed out, so what is drawn and what is accepted here must never change.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from augnet.base.number_format import rounded
from augnet.base.ties import winner
from augnet.classroom.problems import screening, themes
from augnet.classroom.problems.screening import Screening, count_utilities, survives_rounding
from augnet.classroom.worksheet.rules_by_hand import OWN_FORMULA, HandMethod, RoundedRule
from augnet.errors import InputError, SettingsError
from augnet.explain.epoch_comparison import Comparison, compare_epochs
from augnet.learning.static import TYPICAL_VALUE, scaled_values
from augnet.problem import Problem
from augnet.search import Settings
from augnet.trace import Trace
from augnet.trace.divergence import first_divergence
from augnet.trace.passes import EpochPasses, Pass

ITEMS, RESOURCES = 5, 2  # about twenty Gs, and twenty minutes
LEAST_ITEMS, LARGEST = 4, (8, 3)  # what has room on a page
_ALPHA = 0.005
_ERRORS = 0.06, 0.2  # the ε at which that α moves the weights far enough, and not too far
_DIGITS_ALLOWED = range(screening.DIGITS, 7)
_PROBLEMS, _RUNS, _RUNS_IN_ALL, _RUNS_ON_GIVEN = 20_000, 60, 15_000, 400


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
        decimals = self.digits - screening.DIGITS
        scaled = scaled_values(self.problem)
        return [f"{c:.{decimals + 1 if c < 100 else decimals}f}" for c in scaled]

    @cached_property
    def divergence(self) -> tuple[int, int, int]:
        """The pass that question 4 asks for, and the items that the two epochs move in it."""
        return _diverging_pass(self.first, self.second)

    @cached_property
    def change(self) -> Comparison:
        """The items that entered and left, and what that did to KV."""
        return compare_epochs(self.first, self.second)


class _Update(NamedTuple):
    """A trial update, and the second epoch that follows it.

    `merit` says whether KV rose, and whether the epochs diverge over an item that only one packs.
    """

    settings: Settings
    second: EpochPasses
    merit: tuple[bool, bool]


def draw_exercise(
    rng: np.random.Generator, method: HandMethod, items: int, resources: int
) -> Exercise:
    """Return an exercise on a new problem, on which greedy misses and the update gains.

    All exercises of a size are about as hard: both epochs pack the same share of the items, with
    nearly as many Gs to work out as that can take.
    """
    packs, runs = (items + 1) // 2, 0
    moves = items - packs if method.info.starts_full else packs
    least_utilities = 0.8 * sum(range(items, items - moves, -1))
    alpha = _ALPHA if method.is_static and method.alpha is None else method.alpha

    def is_usual(epoch: EpochPasses) -> bool:
        as_long = len(epoch.packed) == packs and len(epoch.chosen) - moves in (0, 1)
        return as_long and count_utilities(epoch) >= least_utilities and survives_rounding(epoch)

    for _ in range(_PROBLEMS):
        problem = themes.draw(rng, items, resources, (packs + 0.3) / items)
        trial = Screening(problem, method.heuristic)
        if not is_usual(trial.greedy) or not problem.fits_alone.all():
            continue
        if trial.optimum == trial.greedy.value or not _ERRORS[0] <= trial.error <= _ERRORS[1]:
            continue
        for update in _updates(trial, method, alpha, rng, _RUNS):
            second = update.second
            if all(update.merit) and is_usual(second) and _turns_on_one_pass(trial.greedy, second):
                return _confirm(trial, method, update, screening.DIGITS)
        if (runs := runs + _RUNS) >= _RUNS_IN_ALL:
            break
    raise SettingsError(
        f"No problem with {items} items and {resources} resources was found on which one update "
        "clearly improves on greedy. The weights must stay between 0.2 and 3, and G must "
        f"depend on them. Try another alpha, or come nearer to {ITEMS} items and {RESOURCES} "
        "resources."
    )


def exercise_for(problem: Problem, rng: np.random.Generator, method: HandMethod) -> Exercise:
    """Return an exercise on a given problem. Its update changes the packing, at best to gain."""
    if problem.n > LARGEST[0] or problem.m > LARGEST[1]:
        raise InputError(
            f"A sheet has room for {LARGEST[0]} items and {LARGEST[1]} resources, and "
            f"{problem.name} has {problem.n} and {problem.m}."
        )
    if not (problem.values.all() and problem.capacities.all()):
        raise InputError(f"{problem.name} has a value or a capacity of 0. Leave that one out.")
    trial = Screening(problem, method.heuristic)
    enough = (d for d in _DIGITS_ALLOWED if survives_rounding(trial.greedy, d))
    if (digits := next(enough, None)) is None:
        raise InputError(
            f"In the first epoch on {problem.name}, two items tie for the best G, so rounding "
            "would decide. Change a value a little."
        )
    best: _Update | None = None
    for alpha in _alphas(trial, method):
        for update in _updates(trial, method, alpha, rng, _RUNS_ON_GIVEN):
            if survives_rounding(update.second, digits) and (not best or update.merit > best.merit):
                best = update
            if best and best.merit == (trial.optimum > trial.greedy.value, True):
                return _confirm(trial, method, best, digits)
    if best is None:
        raise InputError(
            f"No update was found that clearly changes the packing of {problem.name}, so there "
            "would be nothing to ask. augnet generate --shows greedy-misses makes a problem "
            "that has one."
        )
    return _confirm(trial, method, best, digits)


def _alphas(trial: Screening, method: HandMethod) -> list[float | None]:
    """Return round values of α that move a typical weight by up to a half, and then further."""
    if method.alpha is not None or not method.is_static or trial.error <= 0:
        return [method.alpha]
    return [float(f"{reach / TYPICAL_VALUE / trial.error:.1g}") for reach in (0.5, 0.8, 1.2)]


def _updates(
    trial: Screening, method: HandMethod, alpha: float | None, rng: np.random.Generator, runs: int
) -> Iterator[_Update]:
    """Try so many updates, and yield those after which the second epoch packs something else."""
    first = trial.greedy
    for seed in rng.integers(10**6, size=runs).tolist():
        settings = method.settings(alpha, seed)
        second = next(trial.later_epochs(settings), first)
        if second.packed != first.packed and screening.has_moderate_weights(second):
            matters = _diverging_pass(first, second)[2] in first.packed ^ second.packed
            yield _Update(settings, second, (second.value > first.value, matters))


def _diverging_pass(first: EpochPasses, second: EpochPasses) -> tuple[int, int, int]:
    """Return the first pass in which two epochs move different items, and those two items."""
    found = first_divergence(first, second)
    assert found
    return found.t, first.moves[found.t - 1][1], second.moves[found.t - 1][1]


def _turns_on_one_pass(first: EpochPasses, second: EpochPasses) -> bool:
    """Return whether the diverging pass is the only one in which the new weights seem to matter.

    This is a rule of thumb, and no sheet states it. `augnet.trace.divergence` has the true test,
    which would accept other problems than those that were handed out.
    """
    earlier, later = ([one for one in epoch.passes if one.utilities] for epoch in (first, second))
    old_moves, new_moves = set(first.chosen), set(second.chosen)
    alike = [any(old.packed == new.packed for old in earlier) for new in later]
    proportional = all(
        np.allclose([*_unweighted(new).values()], [*old.utilities.values()], rtol=1e-9, atol=0)
        for old, new, is_alike in zip(earlier, later, alike, strict=False)
        if is_alike
    )
    decisive, reorderings = list[int](), list[int]()
    for done, one in enumerate(later):
        if alike[done]:
            reorderings.clear()  # the epochs have met again, so those had no effect
        if one.item is None or not (alike[done] or proportional):
            continue
        old = earlier[done].utilities if alike[done] else _unweighted(one)
        displaced = winner(old, smallest=one.removes, among=one.candidates.__contains__)
        if displaced != one.item:
            last_chance = one is later[-1] or displaced in later[done + 1].misfits
            decides = one.item not in old_moves or (
                displaced in old_moves - new_moves and last_chance
            )
            (decisive if decides else reorderings).append(one.t)
    t, *rivals = _diverging_pass(first, second)
    explains_all = proportional or first.packed ^ second.packed <= set(rivals)
    return (decisive or reorderings) == [t] and explains_all


def _unweighted(one: Pass) -> dict[int, float]:
    """Return the Gs of a pass as they would be at ω = 1, if G is proportional to ω."""
    return {item: utility / one.weights[item] for item, utility in one.utilities.items()}


def _confirm(trial: Screening, method: HandMethod, update: _Update, digits: int) -> Exercise:
    """Run an update that passed the screening on the network, and return it as an exercise."""
    trace = screening.run_on_network(trial.problem, update.settings)
    first, second = trial.greedy, update.second
    rule = cast("RoundedRule", update.settings.strategy)
    if not screening.has_epochs(trace, [first, second]):
        raise SettingsError(
            "Run twice, the same two epochs came out differently. For a sheet, a heuristic and a "
            "rule must depend on nothing but what their formulas say."
        )
    draws = rule.rng.draws
    exercise = Exercise(trace, method, first, second, draws, trial.optimum, digits)
    steps = (exercise.alpha or 0) * trial.error * scaled_values(trial.problem)
    if method.is_static and not (draws and np.allclose(1 + steps * draws, second.weights)):
        raise SettingsError(
            f"{rule.name} does not update the weights as the static strategy does. Give it a "
            f"formula of its own, such as {OWN_FORMULA}."
        )
    return exercise
