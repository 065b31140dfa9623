"""The learning rule `evolve` (our extension), which keeps a population of weight vectors."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.base.arrays import Flags, Integers
from augnet.base.ties import without_noise
from augnet.core import Core
from augnet.errors import SettingsError
from augnet.heuristics import Priced
from augnet.learning.decisions import Bred, Populated
from augnet.learning.evolve.blas_threads import one_blas_thread
from augnet.learning.evolve.forecast import Forecast, affordable, forecast
from augnet.learning.protocol import Batch, BatchOutcome, Context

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
USUAL_DISAGREEMENT = 0.01  # how often good packings overrule the LP at the edge of an ample core
PATIENCE = 20  # × members²: the epochs without a gain that exhaust a small problem


@dataclass
class Evolve:
    """Our learning rule, which searches in rounds with a population of weight vectors.

    Each round takes over the best members of the last, on a wider core and in new niches. About
    half of a round's epochs try children of the members, and half try the candidates of a beam
    search. Weights have two levels, so an epoch takes the favoured items first and fills up with
    the rest. The schedule counts epochs and never reads the clock, so any run can be replayed.

    Parameters
    ----------
    core : int, default 32
        The number of free items in the first core, beyond one for each resource.
    keys : int, default 12
        The greatest number of items that define the niches, 20 at most.
    epochs_per_niche : int, default 75
        The length of a round, for each niche of its population.

    Raises
    ------
    SettingsError
        If a parameter is not a whole number in its range.
    """

    core: int = 32
    keys: int = 12
    epochs_per_niche: int = 75

    def __post_init__(self) -> None:
        for name in ("core", "keys", "epochs_per_niche"):
            check_whole(name, getattr(self, name), least=1)
        if self.keys > MOST_KEYS:
            raise SettingsError(f"keys must be at most {MOST_KEYS}, not {self.keys}.")

    @one_blas_thread()
    def start(self, context: Context) -> Batch:
        """Begin a run with random members."""
        self.context = context
        self.round = self.idle = self.most_members = self.next_ranking = 0
        self.best = -1
        self.width = max(context.problem.m + self.core, LEAST_CORE)
        self.open = Core.around_lp(context.problem, context.bound, self.width)
        return self._begin_round(np.zeros((0, len(self.open.free)), dtype=bool))

    def learn(self, outcome: BatchOutcome) -> Batch | None:
        """Let each packing challenge the holder of its niche. Return the next batch, if any."""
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

    def _begin_round(self, survivors: Flags) -> Batch:
        """Start a new population, whose first epochs try the last round's best members."""
        from augnet.learning.evolve.population import Population  # loads Numba

        context, self.survivors, width = self.context, survivors, len(self.open.free)
        self.population = Population(width, self._key_items(), self._favoured(), context.rng)
        self.round, self.age = self.round + 1, 0
        self.initial_epochs = self.next_ranking = len(survivors) or 2 * self.population.size
        self.length = self.epochs_per_niche * self.population.size
        self.beam = self._new_beam()
        context.report(Populated, self.population.size, width)
        return self._next_batch()

    def _next_batch(self) -> Batch:
        population = self.population
        count = min(BATCH, 2 * population.size)
        if self.age < self.initial_epochs:
            if len(survivors := self.survivors[self.age : self.age + count]):
                return Batch(population.weights_for(survivors), self.open)
            return Batch(population.random_weights(count), self.open)
        if self.beam:
            self.beam.advance(self.age)
            if len(candidates := self.beam.next_candidates(count)):
                return Batch(population.weights_for(candidates), self.open)
        return Batch(population.children(count), self.open)

    def _new_beam(self) -> "BeamSearch | None":
        """Start a beam search that is biased toward a good member, so that rounds differ."""
        from augnet.learning.evolve.beam_search import BeamSearch  # loads Numba

        problem, rng = self.context.problem, self.context.rng
        if not len(self.survivors) or not affordable(problem, self.open):
            return None
        guide = rng.choice(self.survivors[:ELITE])
        bias = rng.random() * np.where(guide, 1.0, -1.0)
        epochs = math.ceil(self.length / 2 ** max(0, FULL_BEAM_ROUND - self.round))
        return BeamSearch(forecast(problem, self.open, self.best, bias), epochs)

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
        disagreement = (parents[:ELITE, edge] != (reduced_costs[edge] > 0)).mean()
        wanted = 1 + int(4 * len(old.free) * max(0, disagreement - USUAL_DISAGREEMENT))
        self.width += max(wanted, FIRST_WIDENING) if self.round == 1 else wanted
        self.open = Core.around_lp(problem, self.context.bound, self.width)
        survivors = np.tile(old.packed[self.open.free], (len(parents), 1))
        still_free = parents[:, np.isin(old.free, self.open.free)]
        survivors[:, np.isin(self.open.free, old.free)] = still_free
        return survivors

    def _key_items(self) -> Integers:
        """Choose the items that define the niches, among those the members most differ on."""
        within_budget = math.log2(max(self.context.epochs / self.epochs_per_niche, 4))
        count = int(min(FIRST_KEYS + self.round, self.keys, within_budget))
        candidates = np.arange(len(self.open.free))
        if len(self.survivors):
            agreement = np.abs(self.survivors.mean(axis=0) - 0.5)
            candidates = np.argsort(agreement, kind="stable")[:KEY_CANDIDATES]
        return self.context.rng.permutation(candidates)[:count]

    def _favoured(self) -> float:
        """Return the higher weight: a power of ten that lifts any item above all others."""
        context, free = self.context, self.open.free
        values = context.problem.values[free]
        costs = context.bound.prices @ context.problem.requirements[:, free]
        worth = values[values > 0] / np.maximum(costs, Priced.least_cost * values)[values > 0]
        spread = without_noise(worth.max() / worth.min()) if len(worth) else 1.0
        margin = 1 if isinstance(context.heuristic, Priced) else 3  # the others rank differently
        return 10.0 ** min(math.floor(math.log10(spread)) + margin, 60)

    @staticmethod
    @one_blas_thread()
    def warm_up() -> None:
        """Compile or load the kernels, so that no clock counts it."""
        from augnet.learning.evolve.beam_search import BeamSearch
        from augnet.learning.evolve.population import Population

        population = Population(2, np.arange(1), 10.0, np.random.default_rng(0))
        population.admit(population.children(2) > 1, np.arange(2))
        one_item = Forecast(np.ones(1, bool), np.arange(1), np.ones((1, 1)), np.ones(1), np.ones(1))
        BeamSearch(one_item, 1).advance(1)
