"""A statistical model of what a packing as good as the best so far is likely to look like."""

from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.core import Core
from augnet.problem import Problem

SURE = 6.5  # log-odds past which an item is not in doubt
MOST_IN_DOUBT = 320
MOST_CELLS = 150_000  # of the matrices; with more, one forecast would overrun a time limit
SLACK_VARIANCE = 0.7  # in squares of the usual slack; below 1, as slack cannot be negative
FLATTENING = 0.7  # a power of the items' variances, for a normal tail makes rare choices too rare
GRAIN = 2.0**-8  # of the finished numbers: so coarse that BLAS's last bits do not show


class Forecast(NamedTuple):
    """A model that rates a choice x of the doubtful items by its surprisal.

    The surprisal, or negative log-probability, is Σₜ (slopesₜ·x − usualₜ)² + linear·x. The lower it
    is, the likelier x is both to fit and to be worth much. Term t needs only the items up to t, so
    a choice can be rated while it is being made.
    """

    likely: Flags  # for each item of the core, whether it is more often in than out
    doubtful: Integers  # places in the core, in the order of deciding
    slopes: Floats  # lower triangular
    usual: Floats
    linear: Floats


def affordable(problem: Problem, core: Core) -> bool:
    """Return whether a forecast for this core takes only a moment."""
    return problem.m * (problem.m + len(core.free)) <= MOST_CELLS


def forecast(problem: Problem, core: Core, score: int, bias: Floats) -> Forecast:
    """Describe the packings of `core` that reach `score`, as at least one must.

    Each item gets log-odds of being packed, to which `bias` adds. The items also depend on each
    other, for together they must nearly fill each resource. A normal distribution stands for that.
    """
    fitting, rows, limits = _conditions(problem, core, score)
    rows *= _soft_prices(rows, limits, bias[fitting])[:, None]  # now in units of the usual slack
    log_odds = (bias[fitting] - rows.sum(axis=0)).round(6)
    likely = np.zeros(len(core.free), dtype=bool)
    likely[fitting] = log_odds > 0
    count = min(MOST_IN_DOUBT, np.count_nonzero(np.abs(log_odds) < SURE))
    doubtful = np.argsort(np.abs(log_odds), kind="stable")[:count]

    needs, chance = rows[1:, doubtful], _chance(log_odds[doubtful])
    variance = (4 * chance * (1 - chance)) ** FLATTENING / 4
    precision = np.diag(1 / variance) + needs.T @ needs / SLACK_VARIANCE
    order = _surest_first(precision)
    last_first = np.ix_(order[::-1], order[::-1])
    slopes = np.flip(np.linalg.cholesky(precision[last_first] / 2).T)
    # A decided item is in or out, so its true odds replace its own part of the normal distribution.
    linear = (chance - 0.5) / variance - log_odds[doubtful]
    coarse = (np.rint(x / GRAIN) * GRAIN for x in (slopes, slopes @ chance[order], linear[order]))
    return Forecast(likely, fitting[doubtful[order]], *coarse)


def _conditions(problem: Problem, core: Core, score: int) -> tuple[Integers, Floats, Floats]:
    """Return the items that fit, and rows·x < limits for the value and the scarce resources."""
    grids, worth = problem.resource_grids, problem.value_grid.units
    room = np.array([g.capacity - g.units[core.packed].sum() for g in grids], np.int64)
    needs = np.array([grid.units[core.free] for grid in grids])
    fitting = np.flatnonzero((needs <= room[:, None]).all(axis=0))
    needs, values = needs[:, fitting], worth[core.free[fitting]]
    scarce = needs.sum(axis=1) > room
    # Asking for a little less leaves slack even at the LP's own value, and the matrices stay sound.
    discount = max(0.5, values.sum() / max(len(values), 1) / 100)
    wanted = score - worth[core.packed].sum() - discount
    rows, limits = np.vstack([-values, needs[scarce]]), np.append(-wanted, room[scarce])
    sizes = np.maximum(np.abs(rows).sum(axis=1), 1)
    return fitting, rows / sizes[:, None], limits / sizes


def _soft_prices(rows: Floats, limits: Floats, bias: Floats) -> Floats:
    """Find the rows' multipliers λ at the greatest entropy, by Newton's method.

    The LP's prices leave no slack. Items packed with log-odds bias − λ·rows leave 1/λ on average.
    """

    def loss(prices: Floats) -> float:
        gains = np.logaddexp(0, bias - prices @ rows)
        return float(prices @ limits + gains.sum() - np.log(prices).sum())

    prices: Floats = np.ones(len(rows))
    for _ in range(100):
        priced = rows * prices[:, None]
        chance = _chance(bias - priced.sum(axis=0))
        slope = prices * limits - priced @ chance - 1
        curvature = (priced * chance * (1 - chance)) @ priced.T + np.eye(len(rows))
        cut = np.linalg.solve(curvature, slope)  # the share of each price to take off
        if slope @ cut < 1e-12:
            return np.asarray(prices * (1 - cut))
        while cut.max() > 0.9 or (slope @ cut > 1e-4 and loss(prices * (1 - cut)) > loss(prices)):
            cut /= 2
        prices = prices * (1 - cut)
    return prices


def _surest_first(precision: Floats) -> Integers:
    """Always take next the item that those before it leave least in doubt, by Cholesky's steps.

    The items that come last are then the best able to even out what the others have used.
    """
    covariance = np.linalg.inv(precision)
    order, factor = np.zeros(len(covariance), np.int64), np.zeros_like(covariance)
    doubt = np.diag(covariance).copy()
    for turn in range(len(order)):
        order[turn] = item = np.argmax(doubt <= doubt.min() + 1e-7)  # the first of a tie
        column = covariance[item] - factor[:, :turn] @ factor[item, :turn]
        factor[:, turn] = column / np.sqrt(max(column[item], 1e-12))
        doubt -= factor[:, turn] ** 2
        doubt[item] = 1  # above any variance, so it is not taken again
    return order


def _chance(log_odds: Floats) -> Floats:
    return np.asarray((1 + np.tanh(log_odds / 2)) / 2)
