"""The upper bound UB: the value of the LP relaxation, in which items may be taken in part."""

import math
import time
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.optimize import linprog

from augnet.arrays import Floats
from augnet.problem import Problem


@dataclass(frozen=True)
class Bound:
    """What the LP relaxation tells about a problem."""

    value: float  # UB
    prices: Floats  # uⱼ, the dual price of one unit of each resource
    target: float  # in `value_grid` units, the KV that proves a packing optimal; may be inf

    def gap_percent(self, value: float) -> float:
        """100·(UB − KV)/UB, and 0 when UB is 0."""
        return max(0.0, 100 * (self.value - value) / self.value) if self.value else 0.0


def lp_bound(problem: Problem, time_limit: float | None = None) -> Bound:
    """Solve the LP relaxation with HiGHS.

    UB is worked out from the dual prices rather than read off the solver. Any prices give a true
    bound, so neither the solver's tolerances nor running out of time can make it too low.
    """
    open_resources = problem.capacities > 0
    capacities = problem.capacities[open_resources]
    blocked = problem.requirements[~open_resources].any(axis=0)
    shares = problem.requirements[open_resources] / capacities[:, None]
    # Scaled so that every coefficient is at most 1, whatever the units.
    oversize = shares.max(axis=0, initial=1.0)
    shares /= oversize
    values = np.where(blocked, 0.0, problem.values) / oversize
    largest = float(values.max()) or 1.0
    duals = _dual_prices(values / largest, shares, time_limit) * largest

    prices = np.zeros(problem.m)
    prices[open_resources] = duals / capacities
    rounding = (problem.m + 8) * 2.0**-52
    value = _dual_value(values, shares, duals) * (1 + rounding)
    grid = problem.value_grid
    if not grid.exact:
        return Bound(value, prices, math.inf)
    # Every KV is a multiple of the values' greatest common divisor.
    divisor = int(np.gcd.reduce(grid.units)) or 1
    target = Fraction(value) * grid.scale // divisor * divisor
    reachable = float(target / grid.scale)
    return Bound(reachable if value <= reachable * (1 + 4 * rounding) else value, prices, target)


def _dual_value(values: Floats, shares: Floats, duals: Floats) -> float:
    return math.fsum(duals) + math.fsum(np.maximum(values - duals @ shares, 0.0))


def _dual_prices(values: Floats, shares: Floats, time_limit: float | None) -> Floats:
    """Dual prices of max values·x, where shares·x ≤ 1 and 0 ≤ x ≤ 1."""
    deadline = time.perf_counter() + (math.inf if time_limit is None else time_limit)
    duals = np.zeros(len(shares))
    scarce = shares.sum(axis=1) > 1
    if not scarce.any() or not values.any():
        return duals
    solution = linprog(
        -values,
        A_ub=shares[scarce],
        b_ub=np.ones(int(scarce.sum())),
        bounds=(0, 1),
        method="highs-ds",
        options={"presolve": False, "time_limit": max(deadline - time.perf_counter(), 0.01)},
    )
    if solution.status == 0:
        duals[scarce] = np.maximum(-solution.ineqlin.marginals, 0.0)
    return duals
