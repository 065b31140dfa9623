"""One run: from ω = 1, epoch after epoch, until its budget is spent."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic, describe
from augnet.learning import Batch, BatchOutcome, Context, Outcome
from augnet.learning.decisions import Improved, RepeatDiscarded, StopReason
from augnet.learning.static import GREATEST_WEIGHT
from augnet.problem import Problem
from augnet.problem.bound import Bound
from augnet.problem.core import Core
from augnet.search.settings import Settings

ATTEMPTS_PER_EPOCH = 30
INFEASIBLE = -1  # the score of an overfull knapsack, which only tampering can produce


@dataclass(frozen=True)
class RunPlan:
    """All that decides a run, so that it can be made anywhere and made again."""

    problem: Problem
    bound: Bound
    settings: Settings
    heuristic: Heuristic
    restart: int
    budget: float  # in epochs
    time_share: float = 1.0  # without such a budget, its turn ends at this share of the time limit

    def new_rng(self) -> np.random.Generator:
        """The run's own generator; `both` thus makes the very runs of `kmw` and of `st`."""
        key = zlib.crc32(describe(self.heuristic).name.encode()), self.restart
        return np.random.default_rng(np.random.SeedSequence(self.settings.seed, spawn_key=key))


class Best(NamedTuple):
    """A run's best epoch, with what is needed to run it again."""

    score: int
    attempt: int
    packed: Flags
    weights: Floats
    core: Core


class Run:
    """Holds the next weights in `proposal`. An engine packs with them and calls `judge`."""

    def __init__(
        self, plan: RunPlan, record: Callable[[Event], None] | None = None, first_epoch: int = 1
    ) -> None:
        self.plan, self.first_epoch = plan, first_epoch
        problem, settings = plan.problem, plan.settings
        self.attempts = 0  # epochs run
        self.counted = 0  # epochs that count toward the budget
        self.best: Best | None = None
        self.stop: StopReason | None = None
        self.seen: dict[bytes, int] = {}
        self.history: list[tuple[int, int, bool]] = []  # attempt, score, repeat
        self.whole_core = Core.whole(problem)
        self._repeats_in_a_row = 0
        self._patience = max(200, 10 * problem.n)
        self._worth_packing = problem.fits_alone & (problem.values > 0)
        self._checked_core = self.whole_core
        self.rule = settings.new_rule()
        self.context = Context(
            problem,
            plan.bound,
            plan.heuristic,
            plan.new_rng(),
            settings.reading,
            plan.budget,
            settings.time_limit,
            record,
        )
        self.proposal: Floats | Batch = self._checked(self.rule.start(self.context))

    def judge(self, weights: Floats, packed: Flags, score: int) -> None:
        """Count an epoch or discard it as a repeat, then stop or learn."""
        self.attempts += 1
        first_seen = self.seen.setdefault(packed.tobytes(), self.attempts)
        repeat = first_seen != self.attempts
        if repeat:
            self.context.report(RepeatDiscarded, self.first_epoch + first_seen - 1)
        self.counted += not repeat
        self._repeats_in_a_row = self._repeats_in_a_row + 1 if repeat else 0
        self.history.append((self.attempts, score, repeat))
        improved = self._beats_best(score)
        if improved:
            self._keep(Best(score, self.attempts, packed, weights, self.whole_core))
        self.stop = self.stop or self._spent()
        if self.stop is None:
            value = self.plan.problem.value_from_units(max(score, 0))
            self._learn(Outcome(weights, packed, value, improved, repeat, self.counted))

    def judge_batch(self, batch: Batch, packed: Flags, scores: Integers) -> None:
        """The same for a batch. Only a batch's best epoch can enter the history."""
        row = int(scores.argmax())
        if self._beats_best(score := int(scores[row])):
            attempt, core = self.attempts + row + 1, batch.core
            full = core.full_packing(packed[row])
            self._keep(Best(score, attempt, full, batch.weights[row].copy(), core))
            self.history.append((attempt, score, False))
        self.attempts += len(scores)
        self.counted += len(scores)
        self.stop = self.stop or self._spent()
        if self.stop is None:
            self._learn(BatchOutcome(packed, scores))

    def _beats_best(self, score: int) -> bool:
        return score > (self.best.score if self.best else INFEASIBLE)

    def _keep(self, best: Best) -> None:
        value = self.plan.problem.value_from_units
        previous = value(self.best.score) if self.best else None
        epoch = self.first_epoch + best.attempt - 1
        self.context.report(Improved, epoch, value(best.score), previous)
        self.best = best
        if best.packed[self._worth_packing].all():
            self.stop = StopReason.ALL_PACKED
        elif best.score >= self.plan.bound.target:
            self.stop = StopReason.BOUND

    def _spent(self) -> StopReason | None:
        if self.counted >= self.plan.budget:
            return StopReason.EPOCHS
        if self._repeats_in_a_row >= self._patience:
            return StopReason.NOTHING_NEW
        if self.attempts >= ATTEMPTS_PER_EPOCH * self.plan.budget:
            return StopReason.ATTEMPTS
        return None

    def _learn(self, outcome: Outcome | BatchOutcome) -> None:
        proposal = self.rule.learn(outcome)
        if proposal is None:
            self.stop = StopReason.NOTHING_NEW
        else:
            self.proposal = self._checked(proposal)

    def _checked(self, proposal: Any) -> Floats | Batch:
        if not isinstance(self.plan.settings.strategy, str):
            proposal = self._as_promised(proposal)
        left = self.plan.budget - self.counted
        if isinstance(proposal, Batch) and len(proposal.weights) > left:
            return Batch(proposal.weights[: int(left)], proposal.core)
        checked: Floats | Batch = proposal
        return checked

    def _as_promised(self, proposal: Any) -> Floats | Batch:
        """Hold a rule of the user's to its contract; the kernels trust what they are given."""
        is_batch = isinstance(proposal, Batch)
        core = proposal.core if is_batch else self.whole_core
        if core is not self._checked_core:
            core.check(self.plan.problem)
            self._checked_core = core
        rule = type(self.rule).__name__
        try:
            weights = np.array(proposal.weights if is_batch else proposal, dtype=np.float64)
        except (TypeError, ValueError):
            raise SettingsError(f"{rule} must return an array of weights.") from None
        if weights.ndim not in (1, 2) or weights.shape[-1] != len(core.free) or not weights.size:
            raise SettingsError(
                f"{rule} must return {len(core.free)} weights, one for each item, "
                f"not an array shaped {weights.shape}."
            )
        if not 1 / GREATEST_WEIGHT <= weights.min() <= weights.max() <= GREATEST_WEIGHT:
            raise SettingsError(
                f"{rule} returned a weight that is not a number between {1 / GREATEST_WEIGHT:g} "
                f"and {GREATEST_WEIGHT:g}. np.maximum(weights, 1e-6) keeps them positive."
            )
        return Batch(np.atleast_2d(weights), core) if is_batch or weights.ndim == 2 else weights
