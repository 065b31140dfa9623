"""Try a problem out on the knapsack node alone, many times quicker than on the whole network.

It only sifts. What it lets through is run on the network, and must come out the same there.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import cast

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.user_errors import describe_error, is_augnet_code
from augnet.classroom.problems.rounding_margin import Pass, WorkedEpoch, worked
from augnet.errors import AugnetError, SettingsError
from augnet.heuristics import Heuristic, Knapsack, describe
from augnet.network import KnapsackNode
from augnet.network.signals import Edge
from augnet.problem import Problem
from augnet.problem.bound import Bound, lp_bound
from augnet.problem.optimum import prove
from augnet.search import Settings, Simulation
from augnet.search.outline import outline, send_packing
from augnet.search.run import Packing, Run, RunPlan
from augnet.trace import Trace


class Screening:
    """One problem under one heuristic. `greedy` is its epoch at ω = 1."""

    def __init__(self, problem: Problem, heuristic: Heuristic) -> None:
        self.problem, self.heuristic = problem, heuristic
        self._offers: list[Edge] = [{"signal": value} for value in problem.values.tolist()]
        knapsack = Knapsack(problem, np.zeros(problem.m))
        self._node = KnapsackNode(knapsack, "tables", math.inf, self._offers, [], {})
        self._node.heuristic = heuristic
        self.greedy = self.epoch([1.0] * problem.n)
        self._greedy_score = knapsack.value_units

    @cached_property
    def bound(self) -> Bound:
        """Worked out only for a problem that gets as far as learning."""
        return lp_bound(self.problem)

    @property
    def error(self) -> float:
        """ε after the greedy epoch."""
        return 1 - self.greedy.value / (self.bound.value or 1)

    @cached_property
    def optimum(self) -> float:
        """Proven, with no time cap for a slow computer to run into."""
        best = prove(self.problem, math.inf)
        assert best is not None
        return best.value

    def epoch(self, weights: Sequence[float]) -> WorkedEpoch:
        """What K does with these weights."""
        for offer, weight in zip(self._offers, weights, strict=True):
            offer["weight"] = weight
        try:
            passes = tuple(self._passes())
        except Exception as error:
            if is_augnet_code(type(self.heuristic)) or isinstance(error, AugnetError):
                raise
            name = describe(self.heuristic).name
            raise SettingsError(
                f"Your heuristic {name} failed: {describe_error(error)}."
            ) from error
        packed = frozenset(i for i, inside in enumerate(self._node.knapsack.packed) if inside)
        return WorkedEpoch(tuple(weights), passes, packed)

    def run(self, settings: Settings) -> Iterator[WorkedEpoch]:
        """The epochs after the first, with the random numbers that a real search would draw."""
        plan = RunPlan(
            self.problem, self.bound, settings, self.heuristic, 0, settings.run_budget(0)
        )
        search = outline([Run(plan)])
        weights, epoch, score = next(search), self.greedy, self._greedy_score
        while True:
            packed = np.array([item in epoch.packed for item in range(self.problem.n)])
            if (following := send_packing(search, Packing(weights, packed, score))) is None:
                return
            weights = following
            epoch = self.epoch(cast("Floats", weights).tolist())
            score = self._node.knapsack.value_units
            yield epoch

    def _passes(self) -> Iterator[Pass]:
        node, knapsack = self._node, self._node.knapsack
        for t in count(1):
            self._offers[0]["t"] = t
            node.receive()
            room = tuple(knapsack.residual_capacity)
            adding = () if node.starts_full else node.open_items
            large = frozenset(item for item in adding if not knapsack.fits(item))
            node.activate()
            open_to_k = {item: float(g) for item, g in node.utilities.items() if item not in large}
            yield Pass(node.action, node.item, open_to_k, large, room, knapsack.value)
            if node.epoch_over:
                return


def perform(problem: Problem, settings: Settings) -> tuple[Trace, list[WorkedEpoch]]:
    """The real thing: a search on the network."""
    simulation = Simulation(problem, settings)
    simulation.run()
    return simulation.trace, worked(simulation.trace)
