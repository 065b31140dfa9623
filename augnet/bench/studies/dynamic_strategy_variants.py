"""The readings of the dynamic strategy that the paper's text allows, as one learning rule."""

from dataclasses import dataclass, field, replace

import numpy as np

from augnet.base.arrays import Floats
from augnet.core import Core
from augnet.learning import Batch, BatchOutcome, Context, Dynamic, Outcome
from augnet.learning.static import LEAST_WEIGHT
from augnet.search.run import ATTEMPTS_PER_EPOCH

RUNS, EPOCHS = 10, 100  # the paper's budget: 100 unique epochs and 9 restarts


@dataclass
class _Variant(Dynamic):
    """The dynamic rule of one run, which follows a reading where the paper leaves a choice."""

    reading: "DynamicVariant" = field(kw_only=True)

    def steer(self, outcome: Outcome) -> Floats:
        if outcome.repeat and not self.reading.repeats_count_to_bf:
            self.idle_epochs -= 1
        self.former_best, backtracks = self.best_weights, self.backtracks
        weights = super().steer(outcome)
        if outcome.improved and not self.reading.gains_reset_count:
            self.backtracks = backtracks
        return weights

    def reinforce(self, weights: Floats) -> Floats:
        if self.reading.reinforcement == "since the last best":
            return (weights + self.rf * (weights - self.former_best)).clip(LEAST_WEIGHT)
        weights = super().reinforce(weights)
        if self.reading.reinforcement == "kept as the best":
            self.best_weights = weights
        return weights


@dataclass
class DynamicVariant:
    """A learning rule that makes all ten runs itself, since some readings remember earlier runs.

    Use it with `restarts=0` and more `epochs` than it needs. It proposes batches of one epoch, so
    that it counts the repeats and keeps the paper's budget in place of the search.
    """

    alpha: float
    gains_reset_count: bool = True  # an improvement resets the count of backtracks
    repeats_count_to_bf: bool = True
    reinforcement: str = "last step"  # or "since the last best", "kept as the best"
    remember_repeats: bool = False  # across restarts
    stage_two_once: bool = False  # after all restarts, from the overall best weights

    def start(self, context: Context) -> Batch:
        self.context, self.run = replace(context, epochs=EPOCHS), 0
        self.core = Core.whole(context.problem)
        self.best: float
        self.budget: float
        self.seen: set[bytes] = set()
        self.overall: tuple[float, Floats] = -1, np.empty(0)
        return self._propose(self._restart())

    def learn(self, outcome: BatchOutcome) -> Batch | None:
        packed = outcome.packed[0]
        value = self.context.problem.value_from_units(int(outcome.scores[0]))
        repeat = packed.tobytes() in self.seen
        self.seen.add(packed.tobytes())
        self.unique += not repeat
        self.attempts += 1
        improved, self.best = value > self.best, max(self.best, value)
        if value > self.overall[0]:
            self.overall = value, self.weights
        if self.unique < self.budget and self.attempts < ATTEMPTS_PER_EPOCH * self.budget:
            ours = Outcome(self.weights, packed, value, improved, repeat, self.unique)
            return self._propose(self.rule.learn(ours))
        if self.run < RUNS:
            return self._propose(self._restart())
        if self.stage_two_once and self.run == RUNS:
            return self._propose(self._stage_two())
        return None

    def _propose(self, weights: Floats) -> Batch:
        self.weights = weights
        return Batch(weights[None, :], self.core)

    def _restart(self) -> Floats:
        self.run += 1
        if not self.remember_repeats:
            self.seen.clear()
        self.rule = _Variant(self.alpha, reading=self)
        weights = self.rule.start(self.context)
        self.unique, self.attempts, self.best = 0, 0, -1.0
        self.budget = self.rule.stage_one_epochs if self.stage_two_once else EPOCHS
        return weights

    def _stage_two(self) -> Floats:
        """Begin one stage 2, which spends the stage 2 epochs of all ten runs."""
        self.run, self.budget = RUNS + 1, RUNS * (EPOCHS - self.budget)
        self.unique = self.attempts = 0
        self.best, self.rule.best_weights = self.overall
        return self.rule.update(self.rule.refocus(), self.best)
