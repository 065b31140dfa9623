"""Dual prices of the scaled LP: max values·x, where shares·x ≤ 1 and 0 ≤ x ≤ 1."""

import importlib
import math
import time

import numpy as np

from augnet.base.arrays import Floats
from augnet.problem.simplex import simplex_prices

_LEAST_SECONDS = 0.05  # enough for any of the paper's problems
_SOLVED_WHOLE = 800  # items; with more, HiGHS is first shown only the doubtful ones


def load_solver() -> bool:
    """Import SciPy's LP solver, and return whether it is installed.

    The import is slow, so it waits until an LP is near. Call this before starting a clock.
    """
    try:
        importlib.import_module("scipy.optimize")
    except ModuleNotFoundError:
        return False
    return True


def dual_value(values: Floats, shares: Floats, prices: Floats) -> float:
    """Return the upper bound that follows from any prices of 0 or more."""
    return math.fsum(prices) + math.fsum(np.maximum(values - prices @ shares, 0.0))


def dual_prices(values: Floats, shares: Floats, seconds: float) -> Floats:
    """Return the optimal prices, or rough ones if HiGHS needs more than `seconds`."""
    has_highs = load_solver()
    deadline = time.perf_counter() + max(seconds, _LEAST_SECONDS)
    prices, scarce = np.zeros(len(shares)), shares.sum(axis=1) > 1
    if not scarce.any() or not values.any():
        return prices
    if has_highs:
        prices[scarce] = _by_sifting(values, shares[scarce], deadline)
    else:
        prices[scarce] = simplex_prices(values, shares[scarce])
    return prices


def _by_sifting(values: Floats, shares: Floats, deadline: float) -> Floats:
    """Solve with HiGHS. In a large LP, items far from the margin start fixed at 0 or 1."""
    from scipy.optimize import linprog

    m, n = shares.shape
    rough = None
    is_open, taken = np.ones(n, dtype=bool), np.zeros(n, dtype=bool)
    if n > max(_SOLVED_WHOLE, 4 * m):
        rough = _rough_prices(values, shares, deadline)
        margins = (values - rough @ shares) / np.maximum(values + rough @ shares, 1e-300)
        by_doubt, size = np.argsort(np.abs(margins), kind="stable"), 2 * m + 100
        is_open[by_doubt[size:]], taken = False, margins > 0
        while (shares @ (taken & ~is_open) > 1).any():
            size *= 2
            is_open[by_doubt[:size]] = True
    while (left := deadline - time.perf_counter()) > 0:
        solution = linprog(
            -values[is_open],
            A_ub=shares[:, is_open],
            b_ub=1 - shares @ (taken & ~is_open),
            bounds=(0, 1),
            method="highs-ds",
            options={"presolve": False, "time_limit": left},
        )
        if solution.status != 0:
            break
        prices: Floats = np.maximum(-solution.ineqlin.marginals, 0.0)
        wrong = ~is_open & ((values > prices @ shares) != taken)
        if not wrong.any():
            return prices
        is_open |= wrong
    return _rough_prices(values, shares, deadline) if rough is None else rough


def _rough_prices(values: Floats, shares: Floats, deadline: float) -> Floats:
    """Estimate the prices by minimising ever closer smooth approximations of `dual_value`."""
    from scipy.optimize import Bounds, minimize
    from scipy.special import expit

    unit = values.sum() / shares.sum()  # the price at which items are worth their cost on average

    def smoothed(relative: Floats, width: float, /) -> tuple[float, Floats]:
        gains = (values - unit * relative @ shares) / width
        total = relative.sum() + width / unit * np.logaddexp(0, gains).sum()
        return total, 1 - shares @ expit(gains)

    def stop_when_late(*_: object, **__: object) -> None:
        if time.perf_counter() > deadline:
            raise StopIteration

    relative: Floats = np.ones(len(shares))
    for width in values.mean() * np.array([0.03, 0.003]):
        relative = minimize(
            smoothed,
            relative,
            args=(width,),
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(0, np.inf),
            callback=stop_when_late,
            options={"maxiter": 60},
        ).x
    return np.asarray(unit * np.maximum(relative, 0.0))
