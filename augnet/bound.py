"""The upper bound UB: the value of the LP relaxation, in which items may be taken in part."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.ties import without_noise
from augnet.problem import Problem
from augnet.problem.duals import dual_prices, dual_value

__all__ = ["Bound", "lp_bound"]

_NOISE = 1e-9  # a reduced cost below this share of the item's value is the duals' rounding


@dataclass(frozen=True)
class Bound:
    """What the LP relaxation tells about a problem.

    Parameters
    ----------
    value : float
        The upper bound UB.
    prices : ndarray of float
        The dual price uⱼ of one unit of each resource.
    target : float
        The KV that proves a packing optimal, in the units of `problem.value_grid`. It is the last
        multiple of the values' greatest common divisor within UB, or infinite if the values have
        too many digits.
    """

    value: float
    prices: Floats
    target: float

    def reduced_costs(self, problem: Problem) -> Floats:
        """Work out cᵢ − Σⱼ uⱼ·Aᵢⱼ for each item.

        Parameters
        ----------
        problem : Problem
            The problem that this is the bound of.

        Returns
        -------
        ndarray of float
            A number above 0 for the items that the LP takes, below 0 for those it leaves, and
            exactly 0 for those it takes in part. Items that tie have the very same number.
        """
        margins = problem.values - self.prices @ problem.requirements
        return np.where(np.abs(margins) > _NOISE * problem.values, without_noise(margins), 0.0)

    def gap_percent(self, value: float) -> float:
        """Work out how far a value lies below the bound.

        Parameters
        ----------
        value : float
            The value KV of a packing.

        Returns
        -------
        float
            100·(UB − KV)/UB, or 0 when UB is 0.
        """
        return max(0.0, 100 * (self.value - value) / self.value) if self.value else 0.0


def lp_bound(problem: Problem, time_limit: float | None = None) -> Bound:
    """Solve the LP relaxation of a problem.

    UB is worked out from the dual prices rather than read off the solver. Any prices give a true
    bound, so neither the solver's tolerances nor running out of time can make it too low.

    Parameters
    ----------
    problem : Problem
        The problem.
    time_limit : float, optional
        The time limit of the search in seconds, of which the LP gets half.

    Returns
    -------
    Bound
        The bound and the dual prices.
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
    duals = dual_prices(values / largest, shares, (time_limit or math.inf) / 2) * largest

    prices = np.zeros(problem.m)
    prices[open_resources] = duals / capacities
    rounding = (problem.m + 8) * 2.0**-52
    value = dual_value(values, shares, duals) * (1 + rounding)
    grid = problem.value_grid
    if not grid.exact:
        return Bound(value, prices, math.inf)
    target = Fraction(value) * grid.scale // grid.divisor * grid.divisor  # KV is such a multiple
    reachable = float(target / grid.scale)
    return Bound(reachable if value <= reachable * (1 + 4 * rounding) else value, prices, target)
