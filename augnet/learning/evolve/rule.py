"""Our extension: a population of weight vectors, fed by breeding and by a forecast."""

import math
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.base.arrays import Flags, Integers
from augnet.base.blas_threads import one_blas_thread
from augnet.base.ties import without_noise
from augnet.errors import SettingsError
from augnet.heuristics import Priced
from augnet.learning.decisions import Bred, Populated
from augnet.learning.evolve.forecast import Forecast, affordable, forecast
from augnet.learning.protocol import Batch, BatchOutcome, Context
from augnet.problem.core import Core

if TYPE_CHECKING:
    from augnet.learning.evolve.beam_search import BeamSearch

BATCH = 496  # whole vectors of 16, and no power of two, whose rows would collide in the cache
FIRST_KEYS = 8  # a population has 2^keys niches; the first rounds are small and quick
FULL_BEAM_ROUND = 5  # each round before gives its beam half the share, for the same reason
MOST_KEYS = 20
KEY_CANDIDATES = 64
LEAST_CORE = 48
FIRST_WIDENING = 24  # forecasts begin in the second round, and do best on a wider core
ELITE = 64  # the members who guide the forecast, and decide how fast the core widens
USUAL_DISSENT = 0.01  # how often good packings overrule the LP at the edge of an ample core
PATIENCE = 20  # × members²: the epochs without a gain that exhaust a small problem


@dataclass
class Evolve:
    """Search in rounds. Each round takes over the best members, on a wider core, in new niches.

    About half of a round's epochs try children of the members, and half a forecast's nominees.
    Weights have two levels, so an epoch takes the favoured items first and fills up with the rest.
    The schedule counts epochs and never reads the clock, so any run can be replayed.
    """

    core: int = 32  # open items in the first core, beyond one for each resource
    keys: int = 12  # the most items that define the niches
    epochs_per_niche: int = 75  # the length of a round

    def __post_init__(self) -> None:
        for name in ("core", "keys", "epochs_per_niche"):
            check_whole(name, getattr(self, name), least=1)
        if self.keys > MOST_KEYS:
            raise SettingsError(f"keys must be at most {MOST_KEYS}, not {self.keys}.")

    @one_blas_thread()
    def start(self, context: Context) -> Batch:
        """Begin with random members."""
        self.context = context
        self.round = self.idle = self.most_members = self.next_ranking = 0
        self.best = -1
        self.width = max(context.problem.m + self.core, LEAST_CORE)
        self.open = Core.around_lp(context.problem, context.bound, self.width)
        return self._begin_round(np.zeros((0, len(self.open.free)), dtype=bool))

    def learn(self, outcome: BatchOutcome) -> Batch | None:
        """Let each packing challenge the holder of its niche, and make the next batch."""
        population, children = self.population, len(outcome.scores)
        self.context.report(Bred, children, population.admit(outcome.packed, outcome.scores))
        self.age += children
        self.idle += children
        if self.age >= self.next_ranking:
            population.choose_parents()
            self.next_ranking = self.age + max(population.size // 2, self.age // 8)
            if self._exhausted():
                return None
            if self.age >= self.length:
                with one_blas_thread():
                    return self._begin_round(self._widen(population.parent_packings()))
        return self._next_batch()

    def _begin_round(self, heirs: Flags) -> Batch:
        """The round's first epochs are its `heirs`, the last round's parents."""
        from augnet.learning.evolve.population import Population  # loads Numba

        context, self.heirs, width = self.context, heirs, len(self.open.free)
        self.population = Population(width, self._key_items(), self._favoured(), context.rng)
        self.round, self.age = self.round + 1, 0
        self.founders = self.next_ranking = len(heirs) or 2 * self.population.size
        self.length = self.epochs_per_niche * self.population.size
        self.beam = self._new_beam()
        context.report(Populated, self.population.size, width)
        return self._next_batch()

    def _next_batch(self) -> Batch:
        population = self.population
        count = min(BATCH, 2 * population.size)
        if self.age < self.founders:
            heirs = self.heirs[self.age : self.age + count]
            weights = population.weights_for(heirs) if len(heirs) else population.strangers(count)
            return Batch(weights, self.open)
        if self.beam:
            self.beam.advance(self.age)
            if len(nominees := self.beam.nominate(count)):
                return Batch(population.weights_for(nominees), self.open)
        return Batch(population.children(count), self.open)

    def _new_beam(self) -> "BeamSearch | None":
        """The forecast leans toward one of the best members, so no two rounds search alike."""
        from augnet.learning.evolve.beam_search import BeamSearch  # loads Numba

        problem, rng = self.context.problem, self.context.rng
        if not len(self.heirs) or not affordable(problem, self.open):
            return None
        guide = rng.choice(self.heirs[:ELITE])
        lean = rng.random() * np.where(guide, 1.0, -1.0)
        epochs = math.ceil(self.length / 2 ** max(0, FULL_BEAM_ROUND - self.round))
        return BeamSearch(forecast(problem, self.open, self.best, lean), epochs)

    def _exhausted(self) -> bool:
        self.most_members = max(self.most_members, self.population.members)
        if (best := int(self.population.scores.max())) > self.best:
            self.best, self.idle = best, 0
        on_all_items = len(self.open.free) == self.context.problem.n
        return on_all_items and self.idle > PATIENCE * max(10, self.most_members) ** 2

    def _widen(self, parents: Flags) -> Flags:
        """Open one more item, or many if the best members overrule the LP at the core's edge.

        Returns the parents with a column for each item of the new core.
        """
        problem, old = self.context.problem, self.open
        reduced_costs = self.context.bound.reduced_costs(problem)[old.free]
        edge = np.argsort(-np.abs(reduced_costs), kind="stable")[: len(old.free) // 5 + 1]
        dissent = (parents[:ELITE, edge] != (reduced_costs[edge] > 0)).mean()
        wanted = 1 + int(4 * len(old.free) * max(0, dissent - USUAL_DISSENT))
        self.width += max(wanted, FIRST_WIDENING) if self.round == 1 else wanted
        self.open = Core.around_lp(problem, self.context.bound, self.width)
        heirs = np.tile(old.packed[self.open.free], (len(parents), 1))
        heirs[:, np.isin(self.open.free, old.free)] = parents[:, np.isin(old.free, self.open.free)]
        return heirs

    def _key_items(self) -> Integers:
        """The items that define this round's niches: some of those the members most differ on."""
        within_budget = math.log2(max(self.context.epochs / self.epochs_per_niche, 4))
        count = int(min(FIRST_KEYS + self.round, self.keys, within_budget))
        candidates = np.arange(len(self.open.free))
        if len(self.heirs):
            agreement = np.abs(self.heirs.mean(axis=0) - 0.5)
            candidates = np.argsort(agreement, kind="stable")[:KEY_CANDIDATES]
        return self.context.rng.permutation(candidates)[:count]

    def _favoured(self) -> float:
        """The higher weight: the first power of ten that lifts any item above all the others."""
        context, free = self.context, self.open.free
        values = context.problem.values[free]
        costs = context.bound.prices @ context.problem.requirements[:, free]
        worth = values[values > 0] / np.maximum(costs, Priced.least_cost * values)[values > 0]
        spread = without_noise(worth.max() / worth.min()) if len(worth) else 1.0
        margin = 1 if isinstance(context.heuristic, Priced) else 3  # the others rank differently
        return 10.0 ** min(math.floor(math.log10(spread)) + margin, 60)

    @staticmethod
    @cache
    @one_blas_thread()
    def warm_up() -> None:
        """Compile or load the kernels, so that no clock counts it."""
        from augnet.learning.evolve.beam_search import BeamSearch
        from augnet.learning.evolve.population import Population

        population = Population(2, np.arange(1), 10.0, np.random.default_rng(0))
        population.admit(population.children(2) > 1, np.arange(2))
        one_item = Forecast(np.ones(1, bool), np.arange(1), np.ones((1, 1)), np.ones(1), np.ones(1))
        BeamSearch(one_item, 1).advance(1)
