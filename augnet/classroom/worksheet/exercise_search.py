"""Search for a problem and random numbers that make a good exercise.

Sheets may have been handed out, so what is drawn and what is accepted here must never change.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from augnet.base.ties import winner
from augnet.classroom.problems import screening, themes
from augnet.classroom.problems.screening import Screening, count_utilities, survives_rounding
from augnet.classroom.worksheet.exercise import Exercise, diverging_pass
from augnet.classroom.worksheet.rules_by_hand import HandMethod
from augnet.errors import InputError, SettingsError
from augnet.learning.static import TYPICAL_VALUE
from augnet.problem import Problem
from augnet.search import Settings
from augnet.trace.passes import EpochPasses, Pass

ITEMS, RESOURCES = 5, 2  # about twenty Gs, and twenty minutes
LEAST_ITEMS, LARGEST = 4, (8, 3)  # what has room on a page
_ALPHA = 0.005
_ERRORS = 0.06, 0.2  # the ε at which that α moves the weights far enough, and not too far
_DIGITS_ALLOWED = range(screening.DIGITS, 7)
_PROBLEMS, _RUNS, _RUNS_IN_ALL, _RUNS_ON_GIVEN = 20_000, 60, 15_000, 400


# Whether KV rose, and whether the epochs diverge over an item that only one of them packs.
Merit = tuple[bool, bool]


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
        for merit, settings, second in _updates(trial, method, alpha, rng, _RUNS):
            if all(merit) and is_usual(second) and _turns_on_one_pass(trial.greedy, second):
                return Exercise(trial, method, settings, second, screening.DIGITS)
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
    alphas = [method.alpha]
    if method.alpha is None and method.is_static and trial.error > 0:
        # Round values that move a typical weight by up to a half, and then further.
        alphas = [float(f"{reach / TYPICAL_VALUE / trial.error:.1g}") for reach in (0.5, 0.8, 1.2)]
    best: tuple[Merit, Settings, EpochPasses] | None = None
    tries = (_updates(trial, method, alpha, rng, _RUNS_ON_GIVEN) for alpha in alphas)
    for merit, settings, second in chain.from_iterable(tries):
        if survives_rounding(second, digits) and (not best or merit > best[0]):
            best = merit, settings, second
            if merit == (trial.optimum > trial.greedy.value, True):
                break
    if best is None:
        raise InputError(
            f"No update was found that clearly changes the packing of {problem.name}, so there "
            "would be nothing to ask. augnet generate --shows greedy-misses makes a problem "
            "that has one."
        )
    return Exercise(trial, method, *best[1:], digits)


def _updates(
    trial: Screening, method: HandMethod, alpha: float | None, rng: np.random.Generator, runs: int
) -> Iterator[tuple[Merit, Settings, EpochPasses]]:
    """Try so many updates, and yield those after which the second epoch packs something else."""
    first = trial.greedy
    for seed in rng.integers(10**6, size=runs).tolist():
        settings = method.settings(alpha, seed)
        second = next(trial.later_epochs(settings), first)
        if second.packed != first.packed and screening.has_moderate_weights(second):
            matters = diverging_pass(first, second)[2] in first.packed ^ second.packed
            yield (second.value > first.value, matters), settings, second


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
    t, *rivals = diverging_pass(first, second)
    explains_all = proportional or first.packed ^ second.packed <= set(rivals)
    return (decisive or reorderings) == [t] and explains_all


def _unweighted(one: Pass) -> dict[int, float]:
    """Return the Gs of a pass as they would be at ω = 1, if G is proportional to ω."""
    return {item: utility / one.weights[item] for item, utility in one.utilities.items()}
