"""Prove a problem's optimum, to compare a search's result with. No search ever sees it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from augnet.base.argument_checks import check_number
from augnet.problem import Problem, check_problem
from augnet.problem.branch_and_bound import BranchAndBound
from augnet.problem.integer_grid import as_written

CLASSROOM_ITEMS = 60
CLASSROOM_CELLS = 300  # items × resources: with few resources, more items are as easy
CLASSROOM_SECONDS = 2.0


@dataclass(frozen=True)
class Optimum:
    """The proven optimum of a problem.

    Parameters
    ----------
    value : float
        The greatest value that any packing has.
    x : tuple[int, ...]
        One packing that has this value, as zeros and ones.
    """

    value: float
    x: tuple[int, ...]

    def shortfall(self, problem: Problem, x: ArrayLike) -> float:
        """Work out how much less a packing is worth, even where both totals round to one float.

        Parameters
        ----------
        problem : Problem
            The problem that this is the optimum of.
        x : array_like
            The packing, as n zeros and ones.

        Returns
        -------
        float
            The optimum less the value of `x`.
        """
        signs, grid = np.subtract(self.x, x, dtype=np.int64), problem.value_grid
        if grid.exact:
            return problem.value_from_units(int(signs @ grid.units))
        terms = zip(signs.tolist(), problem.values.tolist(), strict=True)
        return float(sum((sign * as_written(value) for sign, value in terms), Fraction()))


def is_classroom_size(problem: Problem) -> bool:
    """Return whether a problem is so small that its optimum is looked for unasked.

    It is the owner's table that counts: copies are one item, and a group is no resource.
    """
    items = problem.origins.count(None) + len({one.row for one in problem.origins if one})
    groups = np.isin(problem.requirements[problem.capacities == 1], (0, 1)).all(axis=1).sum()
    return items <= CLASSROOM_ITEMS or items * max(problem.m - int(groups), 1) <= CLASSROOM_CELLS


def check_seconds(seconds: object) -> None:
    """Refuse a time for a proof that is neither a number of seconds nor infinite."""
    if seconds != math.inf:
        check_number("prove", seconds)


def prove(
    problem: Problem, seconds: float | None = None, *, stop: Callable[[], bool] | None = None
) -> Optimum | None:
    """Find the optimum by branch and bound. The proof is exact in any unit.

    Parameters
    ----------
    problem : Problem
        The problem. One of up to 16 items is always finished, in milliseconds.
    seconds : float, optional
        The time allowed, which may be infinite. By default only a problem of classroom size is
        tried, for two seconds at most.
    stop : callable, optional
        A function that is called now and then, and ends the attempt by returning True.

    Returns
    -------
    Optimum or None
        The optimum, or None if the proof was not finished.

    Raises
    ------
    InputError
        If `problem` is not a `Problem`.
    SettingsError
        If `seconds` is negative or not a number.

    Examples
    --------
    >>> prove(Problem([3, 2, 9], [[3, 5, 9]], [11]))
    Optimum(value=9, x=(0, 0, 1))
    """
    check_problem(problem)
    if seconds is None:
        if not is_classroom_size(problem):
            return None
        seconds = CLASSROOM_SECONDS
    check_seconds(seconds)
    packed = BranchAndBound(problem, time.perf_counter() + seconds, stop).best_packing()
    if packed is None:
        return None
    return Optimum(problem.value_of(packed), tuple(packed.astype(int).tolist()))
