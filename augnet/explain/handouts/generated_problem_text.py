"""The sentences that say what a problem from `generate --shows` is found to show."""

from collections.abc import Sequence

from augnet.base.number_format import exact
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import join_names, name_of
from augnet.problem import Problem
from augnet.trace.epochs import Epoch


def greedy_misses(change: Comparison) -> str:
    """Say that greedy misses, and that learning finds the optimum."""
    greedy, optimum = map(exact, change.values)
    return f"Greedy packs {greedy}. Epoch {change.k2} finds the optimum, {optimum}: {change.what}."


def disagree(problem: Problem, adding: Epoch, removing: Epoch) -> str:
    """Say what KMW packs, and what ST packs."""
    kmw, st = (
        f"{join_names(problem, sorted(epoch.packed), problem.n)} for {exact(epoch.value)}"
        for epoch in (adding, removing)
    )
    return f"KMW packs {kmw}, but ST packs {st}."


def scarce(problem: Problem, t: int, winner: int, loser: int, resource: int, room: float) -> str:
    """Say how a scarce resource lets `winner` overtake `loser` by pass `t`."""
    new, old = name_of(problem, winner), name_of(problem, loser)
    return (
        f"In pass 1, {old} has a larger G than {new}. By pass {t} there is only {exact(room)} of "
        f"{exact(problem.capacities[resource])} left of {problem.resources[resource]}, of which "
        f"{new} needs less: it overtakes, and {old} stays out."
    )


def refill(problem: Problem, restored: Sequence[int], before: float, after: float) -> str:
    """Say what ST's refill puts back, and what that gains."""
    return (
        f"ST removes items until the rest fit, which leaves a value of {exact(before)}. The "
        f"refill puts {join_names(problem, restored)} back, for {exact(after)}."
    )


def backtrack(values: Sequence[float], never: int, without: float) -> str:
    """Say what a backtrack gains. `without` is the best value when BF is `never`."""
    return (
        f"Greedy packs {exact(values[0])}, and by epoch {len(values) - 1} the weights have drifted "
        f"to {exact(values[-2])}. They backtrack, and epoch {len(values)} packs "
        f"{exact(values[-1])}. With no backtrack (--bf {never}) the best is {exact(without)}."
    )
