"""Our extension: a population of weight vectors, recombined in the manner of Chu and Beasley."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from augnet.arrays import Flags, Integers
from augnet.checks import check_whole
from augnet.core import Core
from augnet.heuristics import Priced
from augnet.learning.decisions import Bred, Populated
from augnet.learning.protocol import Batch, BatchOutcome, Context

BATCH = 496  # whole vectors of 16, and no power of two, whose rows would collide in the cache
FIRST_KEYS, USUAL_KEYS, MOST_KEYS = 8, 12, 15  # a population has 2^keys niches
LEAST_CORE = 48
PATIENCE = 20  # × members²: the epochs without a gain that exhaust a small problem


@dataclass
class Evolve:
    """Breed in rounds. Each round takes over the best members, on a wider core, in new niches.

    Weights have two levels, so an epoch takes the favoured items first and fills up with the rest.
    The schedule counts epochs and never reads the clock, so any run can be replayed.
    """

    core: int = 32  # open items in the first core, beyond one for each resource
    widening: int = 1  # more open items in each next round
    epochs_per_niche: int = 75  # the length of a round
    rounds_per_key: int = 8
    key_choice: int = 24

    def __post_init__(self) -> None:
        for name, least in {"core": 1, "widening": 0, "epochs_per_niche": 1}.items():
            check_whole(name, getattr(self, name), least=least)

    def start(self, context: Context) -> Batch:
        """Begin with random members."""
        self.context = context
        self.round = self.idle = self.most_members = 0
        self.best = -1
        return self._begin_round(np.zeros((0, context.problem.n), dtype=bool))

    def learn(self, outcome: BatchOutcome) -> Batch | None:
        """Let each packing challenge the holder of its niche, and breed the next batch."""
        population, children = self.population, len(outcome.scores)
        accepted = population.admit(outcome.packed, outcome.scores)
        self.context.report(Bred, children, accepted)
        self.age += children
        if self.age < self.next_ranking:
            return self._next_batch()

        population.choose_parents()
        self.most_members = max(self.most_members, population.members)
        best = int(population.scores.max())
        self.idle = 0 if best > self.best else self.idle + self.age - self.last_ranking
        self.best, self.last_ranking = max(best, self.best), self.age
        self.next_ranking = self.age + max(population.size // 2, self.age // 8)
        on_all_items = len(self.open.free) == self.context.problem.n
        if on_all_items and self.idle > PATIENCE * max(10, self.most_members) ** 2:
            return None
        if self.age < self.epochs_per_niche * population.size:
            return self._next_batch()
        parents = np.tile(self.open.packed, (len(population.parents), 1))
        parents[:, self.open.free] = population.parent_packings()
        return self._begin_round(parents)

    def _begin_round(self, heirs: Flags) -> Batch:
        from augnet.learning.population import Population  # loads Numba

        context, problem = self.context, self.context.problem
        width = max(problem.m + self.core, LEAST_CORE) + self.widening * self.round
        self.open = Core.around_lp(problem, context.bound, width)
        self.heirs = heirs[:, self.open.free]
        self.population = Population(
            len(self.open.free), self._keys(), self._favoured(), context.rng
        )
        self.round += 1
        self.age = self.last_ranking = 0
        self.founders = self.next_ranking = len(heirs) or 2 * self.population.size
        context.report(Populated, self.population.size, len(self.open.free))
        return self._next_batch()

    def _next_batch(self) -> Batch:
        population = self.population
        count = min(BATCH, 2 * population.size)
        if self.age >= self.founders:
            weights = population.children(count)
        elif len(self.heirs):
            weights = population.weights_for(self.heirs[self.age : self.age + count])
        else:
            weights = population.strangers(count)
        return Batch(weights, self.open)

    def _keys(self) -> Integers:
        """The items that define this round's niches: some of those the members most differ on."""
        slow_growth = USUAL_KEYS + self.round // self.rounds_per_key
        count = min(FIRST_KEYS + self.round, slow_growth, MOST_KEYS)
        affordable = math.log2(max(self.context.epochs / self.epochs_per_niche, 4))
        candidates = np.arange(len(self.open.free))
        if len(self.heirs):
            agreement = np.abs(self.heirs.mean(axis=0) - 0.5)
            candidates = np.argsort(agreement, kind="stable")[: self.key_choice]
        return self.context.rng.permutation(candidates)[: int(min(count, affordable))]

    def _favoured(self) -> float:
        """The higher weight: the first power of ten that lifts any item above all the others."""
        context, free = self.context, self.open.free
        values = context.problem.values[free]
        costs = context.bound.prices @ context.problem.requirements[:, free]
        worth = values[values > 0] / np.maximum(costs, Priced.least_cost * values)[values > 0]
        spread = worth.max() / worth.min() if len(worth) else 1.0
        margin = 1 if isinstance(context.heuristic, Priced) else 3  # the others rank differently
        return 10.0 ** min(math.floor(math.log10(spread)) + margin, 60)

    @staticmethod
    @cache
    def warm_up() -> None:
        """Compile or load the kernels, so that no clock counts it."""
        from augnet.learning.population import Population

        population = Population(2, np.arange(1), 10.0, np.random.default_rng(0))
        population.admit(population.children(2) > 1, np.arange(2))
