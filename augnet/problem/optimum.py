"""The optimum, proven: what a search's result is compared with, and what no search ever sees."""

import math
import time
from dataclasses import dataclass

from augnet.base.checks import check_number
from augnet.problem import Problem
from augnet.problem.tree import Tree

CLASSROOM_ITEMS = 60
CLASSROOM_CELLS = 300  # items × resources: with few resources, more items are as easy
CLASSROOM_SECONDS = 2.0


@dataclass(frozen=True)
class Optimum:
    """The greatest value that any packing has, and one packing that has it, as zeros and ones."""

    value: float
    x: tuple[int, ...]


def is_classroom_size(problem: Problem) -> bool:
    """Whether the optimum is looked for unasked."""
    return problem.n <= CLASSROOM_ITEMS or problem.n * problem.m <= CLASSROOM_CELLS


def prove(problem: Problem, seconds: float | None = None) -> Optimum | None:
    """Find the optimum by branch and bound; None if that is not finished in `seconds`.

    Without `seconds`, only a problem of classroom size is tried, for two seconds at most. Up to
    16 items are always finished, in milliseconds. The proof is exact in any unit.
    """
    if seconds is None:
        if not is_classroom_size(problem):
            return None
        seconds = CLASSROOM_SECONDS
    if seconds != math.inf:
        check_number("The time for a proof", seconds)
    packed = Tree(problem, deadline=time.perf_counter() + seconds).best_packing()
    if packed is None:
        return None
    return Optimum(problem.value_of(packed), tuple(packed.astype(int).tolist()))
