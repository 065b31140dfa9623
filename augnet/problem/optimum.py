"""The optimum, proven: what a search's result is compared with, and what no search ever sees."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from augnet.base.argument_checks import check_number
from augnet.errors import InputError
from augnet.problem import Problem
from augnet.problem.branch_and_bound import BranchAndBound
from augnet.problem.integer_grid import as_written

CLASSROOM_ITEMS = 60
CLASSROOM_CELLS = 300  # items × resources: with few resources, more items are as easy
CLASSROOM_SECONDS = 2.0


@dataclass(frozen=True)
class Optimum:
    """The greatest value that any packing has, and one packing that has it, as zeros and ones."""

    value: float
    x: tuple[int, ...]

    def shortfall(self, problem: Problem, x: ArrayLike) -> float:
        """How much less the packing `x` is worth, even where two totals round to one float."""
        signs, grid = np.subtract(self.x, x, dtype=np.int64), problem.value_grid
        if grid.exact:
            return problem.value_from_units(int(signs @ grid.units))
        terms = zip(signs.tolist(), problem.values.tolist(), strict=True)
        return float(sum((sign * as_written(value) for sign, value in terms), Fraction()))


def is_classroom_size(problem: Problem) -> bool:
    """Whether the optimum is looked for unasked."""
    return problem.n <= CLASSROOM_ITEMS or problem.n * problem.m <= CLASSROOM_CELLS


def check_seconds(seconds: object) -> None:
    """Refuse a time for a proof that is neither a number of seconds nor infinite."""
    if seconds != math.inf:
        check_number("prove", seconds)


def prove(
    problem: Problem, seconds: float | None = None, *, stop: Callable[[], bool] | None = None
) -> Optimum | None:
    """Find the optimum by branch and bound; None if that is not finished in `seconds`.

    Without `seconds`, only a problem of classroom size is tried, for two seconds at most. Up to
    16 items are always finished, in milliseconds. The proof is exact in any unit. `stop` is
    asked now and then, and ends the attempt by returning True.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"Expected a Problem, not {type(problem).__name__}. See augnet.load.")
    if seconds is None:
        if not is_classroom_size(problem):
            return None
        seconds = CLASSROOM_SECONDS
    check_seconds(seconds)
    packed = BranchAndBound(problem, time.perf_counter() + seconds, stop).best_packing()
    if packed is None:
        return None
    return Optimum(problem.value_of(packed), tuple(packed.astype(int).tolist()))
