"""Find a problem and random numbers that make a good sheet."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from augnet.classroom.problems import themes
from augnet.classroom.problems.rounding_margin import DIGITS, WorkedEpoch
from augnet.classroom.problems.screening import Screening, perform
from augnet.classroom.worksheet.exercise import Exercise, parting
from augnet.classroom.worksheet.method import Method, Rounded
from augnet.errors import InputError, SettingsError
from augnet.learning.static import TYPICAL_VALUE, scaled_values
from augnet.problem import Problem
from augnet.search import Settings

ITEMS, RESOURCES = 5, 2  # about twenty Gs, and twenty minutes
LEAST_ITEMS, LARGEST = 4, (8, 3)  # what has room on a page
_ALPHA = 0.005
_ERRORS = 0.06, 0.2  # the ε at which that α moves the weights far enough, and not too far
_MOST_DIGITS = 6
_PROBLEMS, _RUNS, _RUNS_IN_ALL, _RUNS_ON_GIVEN = 20_000, 60, 15_000, 400


def draw_sheet(rng: np.random.Generator, method: Method, items: int, resources: int) -> Exercise:
    """A new problem on which greedy misses and the update gains.

    All sheets of a size are about as hard: both epochs pack the same share of the items, with
    nearly as many Gs to work out as that can take.
    """
    packs, runs = (items + 1) // 2, 0
    moves = items - packs if method.info.starts_full else packs
    least_effort = 0.8 * sum(range(items, items - moves, -1))
    alpha = _ALPHA if method.is_static and method.alpha is None else method.alpha

    def is_usual(epoch: WorkedEpoch) -> bool:
        as_long = len(epoch.packed) == packs and len(epoch.chosen) - moves in (0, 1)
        return as_long and epoch.effort >= least_effort and epoch.is_clear()

    for _ in range(_PROBLEMS):
        problem = themes.draw(rng, items, resources, (packs + 0.3) / items)
        stage = Screening(problem, method.heuristic)
        if not is_usual(stage.greedy) or not problem.fits_alone.all():
            continue
        if stage.optimum == stage.greedy.value or not _ERRORS[0] <= stage.error <= _ERRORS[1]:
            continue
        for settings, second in _updates(stage, method, alpha, rng, _RUNS):
            if _merit(stage.greedy, second) == (True, True) and is_usual(second):
                sheet = _performed(stage, method, settings, second, DIGITS)
                if sheet.change.deciding_pass == sheet.parting.t:
                    return sheet
        if (runs := runs + _RUNS) >= _RUNS_IN_ALL:
            break
    raise SettingsError(
        f"No problem with {items} items and {resources} resources was found on which one update "
        "clearly improves on greedy. The weights must stay between 0.2 and 3, and G must "
        f"depend on them. Try another alpha, or come nearer to {ITEMS} items and {RESOURCES} "
        "resources."
    )


def sheet_for(problem: Problem, rng: np.random.Generator, method: Method) -> Exercise:
    """A sheet on a given problem. The update changes the packing: for the better, if it can."""
    if problem.n > LARGEST[0] or problem.m > LARGEST[1]:
        raise InputError(
            f"A sheet has room for {LARGEST[0]} items and {LARGEST[1]} resources, and "
            f"{problem.name} has {problem.n} and {problem.m}."
        )
    if not (problem.values.all() and problem.capacities.all()):
        raise InputError(f"{problem.name} has a value or a capacity of 0. Leave that one out.")
    stage = Screening(problem, method.heuristic)
    enough = (d for d in range(DIGITS, _MOST_DIGITS + 1) if stage.greedy.is_clear(d))
    if (digits := next(enough, None)) is None:
        raise InputError(
            f"In the first epoch on {problem.name}, two items tie for the best G, so rounding "
            "would decide. Change a value a little."
        )
    best: tuple[tuple[bool, bool], Settings, WorkedEpoch] | None = None
    for alpha in _alphas(stage, method):
        for settings, second in _updates(stage, method, alpha, rng, _RUNS_ON_GIVEN):
            merit = _merit(stage.greedy, second)
            if second.is_clear(digits) and (best is None or merit > best[0]):
                best = merit, settings, second
            if best and best[0] == (stage.optimum > stage.greedy.value, True):
                return _performed(stage, method, *best[1:], digits)
    if best is None:
        raise InputError(
            f"No update was found that clearly changes the packing of {problem.name}, so there "
            "would be nothing to ask. augnet generate --shows greedy-misses makes a problem "
            "that has one."
        )
    return _performed(stage, method, *best[1:], digits)


def _alphas(stage: Screening, method: Method) -> list[float | None]:
    """Round values of α at which a typical weight moves by up to a half, and then further."""
    if method.alpha is not None or not method.is_static or stage.error <= 0:
        return [method.alpha]
    return [float(f"{reach / TYPICAL_VALUE / stage.error:.1g}") for reach in (0.5, 0.8, 1.2)]


def _updates(
    stage: Screening, method: Method, alpha: float | None, rng: np.random.Generator, runs: int
) -> Iterator[tuple[Settings, WorkedEpoch]]:
    """Of so many runs, those whose second epoch packs something else."""
    for seed in rng.integers(10**6, size=runs).tolist():
        settings = method.settings(alpha, seed)
        second = next(stage.run(settings), stage.greedy)
        if second.packed != stage.greedy.packed and second.is_moderate:
            yield settings, second


def _merit(first: WorkedEpoch, second: WorkedEpoch) -> tuple[bool, bool]:
    """Whether KV rose, and whether the epochs part over an item that makes the difference."""
    return second.value > first.value, parting(first, second).new in first.packed ^ second.packed


def _performed(
    stage: Screening, method: Method, settings: Settings, second: WorkedEpoch, digits: int
) -> Exercise:
    trace, epochs = perform(stage.problem, settings)
    rule = cast("Rounded", settings.strategy)
    if epochs != [stage.greedy, second]:
        raise SettingsError(
            "Run twice, the same two epochs came out differently. For a sheet, a heuristic and a "
            "rule must depend on nothing but what their formulas say."
        )
    sheet = Exercise(trace, method, epochs[0], epochs[1], rule.draws, stage.optimum, digits)
    if method.is_static and not _follows_static_update(sheet):
        raise SettingsError(
            f"{rule.name} does not update the weights as the static strategy does. Give it a "
            'formula of its own, such as formula = "ω{i} · (1 + r{i}/2)".'
        )
    return sheet


def _follows_static_update(sheet: Exercise) -> bool:
    steps = (sheet.alpha or 0) * sheet.error * scaled_values(sheet.problem)
    return bool(sheet.draws) and np.allclose(1 + steps * sheet.draws, sheet.second.weights)
