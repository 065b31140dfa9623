"""Screen candidate problems: can an epoch be worked by hand, so that rounding changes no choice?

Epochs are tried on the knapsack node alone, which is much quicker than the network. A candidate
that passes is then run on the whole network, and must come out the same there.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from augnet.base.user_errors import describe_error
from augnet.bound import Bound, lp_bound
from augnet.errors import AugnetError, SettingsError
from augnet.heuristics import Heuristic, describe
from augnet.problem import Problem
from augnet.problem.optimum import prove
from augnet.search import Settings, Simulation
from augnet.search.outline import outline, send_packing
from augnet.search.run import Packing, Run, RunPlan
from augnet.trace import Trace
from augnet.trace.passes import EpochPasses, Pass, recorded_epoch, run_epoch

DIGITS = 3  # the significant digits that a student keeps
_LEAST_WEIGHT, _GREATEST_WEIGHT = 0.2, 3.0  # far from the floor, which a sheet can thus leave out
_ROUNDING_ERROR = 0.005  # the most that one rounding to three digits changes a number, as a share
_ROUNDINGS_IN_G, _ROUNDINGS_IN_CHANGE = 6, 4


class Screening:
    """Trial epochs of one problem under one heuristic. `greedy` is the epoch at ω = 1."""

    def __init__(self, problem: Problem, heuristic: Heuristic) -> None:
        self.problem, self.heuristic = problem, heuristic
        self.greedy = self.epoch([1.0] * problem.n)

    @cached_property
    def bound(self) -> Bound:
        """The LP bound, worked out only for a problem that gets as far as learning."""
        return lp_bound(self.problem)

    @property
    def error(self) -> float:
        """The error ε after the greedy epoch."""
        return 1 - self.greedy.value / (self.bound.value or 1)

    @cached_property
    def optimum(self) -> float:
        """The proven optimum, with no time limit for a slow computer to run into."""
        best = prove(self.problem, math.inf)
        assert best is not None
        return best.value

    def epoch(self, weights: Sequence[float], k: int = 1) -> EpochPasses:
        """Run epoch `k` with the given weights."""
        no_prices = np.zeros(self.problem.m)
        with users_code(f"heuristic {describe(self.heuristic).name}"):
            return run_epoch(self.problem, self.heuristic, weights, k=k, prices=no_prices)

    def later_epochs(self, settings: Settings) -> Iterator[EpochPasses]:
        """Yield the epochs after the first, with the random numbers that a real search draws."""
        problem = self.problem
        plan = RunPlan(problem, self.bound, settings, self.heuristic, 0, settings.run_budget(0))
        search = outline([Run(plan)])
        weights, epoch = next(search), self.greedy
        while True:
            packed = np.array([item in epoch.packed for item in range(problem.n)])
            score = int(problem.value_grid.units[packed].sum())
            if (following := send_packing(search, Packing(weights, packed, score))) is None:
                return
            weights = following
            epoch = self.epoch(np.asarray(weights).tolist(), epoch.k + 1)
            yield epoch


def run_on_network(problem: Problem, settings: Settings) -> Trace:
    """Run a whole search on the network, and return its trace."""
    simulation = Simulation(problem, settings)
    simulation.run()
    return simulation.trace


def has_epochs(trace: Trace, epochs: Sequence[EpochPasses]) -> bool:
    """Return whether a trace has exactly these epochs, with the same weights, Gs and moves."""

    def moves(epoch: EpochPasses) -> list[Pass]:
        # At the bound the network stops without the last pass, in which nothing fits.
        return [one for one in epoch.passes if one.item is not None]

    recorded = [recorded_epoch(trace, epoch.k) for epoch in trace.epochs]
    return list(map(moves, recorded)) == list(map(moves, epochs))


@contextmanager
def users_code(name: str) -> Iterator[None]:
    """Turn an error in a user's heuristic or rule into a message that names it."""
    try:
        yield
    except (AugnetError, MemoryError):
        raise
    except Exception as error:
        raise SettingsError(f"Your {name} failed: {describe_error(error)}.") from error


def count_utilities(epoch: EpochPasses) -> int:
    """Return how many Gs a student has to work out in an epoch."""
    return sum(len(one.candidates) for one in epoch.passes)


def has_moderate_weights(epoch: EpochPasses) -> bool:
    """Return whether every weight is near enough to 1 that the values still matter."""
    return min(epoch.weights) >= _LEAST_WEIGHT and max(epoch.weights) <= _GREATEST_WEIGHT


def survives_rounding(epoch: EpochPasses, digits: int = DIGITS) -> bool:
    """Return whether every choice stands, however each step on the way is rounded to `digits`."""
    rounding = _ROUNDING_ERROR / 10 ** (digits - DIGITS)

    def error(item: int, utility: float) -> float:
        weight = epoch.weights[item]  # which has one decimal less than `digits`
        slip = 0 if weight == 1 else rounding * (1 + _ROUNDINGS_IN_CHANGE * abs(weight - 1))
        share = _ROUNDINGS_IN_G * rounding + (slip / weight if weight > 0 else math.inf)
        return abs(utility) * share if math.isfinite(utility) else 0

    return all(
        abs(best - utility) > error(one.item, best) + error(rival, utility)
        for one in epoch.passes
        if one.item is not None and (best := one.candidates.get(one.item)) is not None
        for rival, utility in one.candidates.items()
        if rival != one.item
    )
