"""One run: from ω = 1, epoch after epoch, until its budget is spent."""

import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import cast

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.base.event import Event
from augnet.heuristics import Heuristic, describe
from augnet.learning import Context, Outcome
from augnet.learning.decisions import Improved, RepeatDiscarded, StopReason
from augnet.learning.protocol import Weights
from augnet.problem import Problem
from augnet.problem.bound import Bound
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


@dataclass(slots=True)
class Packing:
    """What an epoch made of its weights. `score` is KV in the units of `problem.value_grid`."""

    weights: Weights
    packed: Flags
    score: int


@dataclass
class RunRecord:
    """What a result keeps of a run. An attempt is any epoch, counted from 1 within the run."""

    plan: RunPlan
    first_epoch: int = 1
    attempts: int = 0
    counted: int = 0  # the epochs that count toward the budget
    best: Packing | None = None
    best_attempt: int = 0
    history: list[tuple[int, int, bool]] = field(default_factory=list)  # attempt, score, repeat


def best_run(runs: Iterable[RunRecord]) -> RunRecord | None:
    """The earliest run with the best packing; None if no epoch has ended."""
    return max((run for run in runs if run.best), key=attrgetter("best.score"), default=None)


class Run(RunRecord):
    """The books of a run under way. A driver may set `stop` to cut it short."""

    def __init__(
        self, plan: RunPlan, record: Callable[[Event], None] | None = None, first_epoch: int = 1
    ) -> None:
        super().__init__(plan, first_epoch)
        problem, settings = plan.problem, plan.settings
        self.best_score = INFEASIBLE
        self.stop: StopReason | None = None
        self.seen: dict[bytes, int] = {}  # each packing, with the attempt that first made it
        self.next_weights: Weights | None = None  # where a run that was put aside goes on
        self.rule = settings.new_rule()
        given = plan.new_rng(), settings.reading, plan.budget, settings.time_limit, record
        self.context = Context(problem, plan.bound, plan.heuristic, *given)
        self._all_packed = False
        self._repeats_in_a_row, self._patience = 0, max(200, 10 * problem.n)

    def start(self) -> Weights:
        """The first weights."""
        return self.rule.start(self.context) if self.next_weights is None else self.next_weights

    def has_seen(self, packing: Packing) -> bool:
        """Whether an earlier epoch of this run packed the same items."""
        return packing.packed.tobytes() in self.seen

    def count(self, packing: Packing) -> None:
        """Note an epoch whose packing is new."""
        self.attempts, self.counted, self._repeats_in_a_row = self.attempts + 1, self.counted + 1, 0
        self.seen[packing.packed.tobytes()] = self.attempts
        self.history.append((self.attempts, packing.score, False))

    def discard(self, packing: Packing) -> None:
        """Note a repeat."""
        self.attempts, self._repeats_in_a_row = self.attempts + 1, self._repeats_in_a_row + 1
        self.history.append((self.attempts, packing.score, True))
        first_seen = self.first_epoch + self.seen[packing.packed.tobytes()] - 1
        self.context.report(RepeatDiscarded, first_seen)

    def keep(self, packing: Packing, attempt: int | None = None) -> None:
        """Remember the best epoch so far, which by default is the latest."""
        problem, self.best_attempt = self.plan.problem, attempt or self.attempts
        previous = problem.value_from_units(self.best_score) if self.best else None
        epoch = self.first_epoch + self.best_attempt - 1
        self.context.report(Improved, epoch, problem.value_from_units(packing.score), previous)
        self.best, self.best_score = packing, packing.score
        self._all_packed = bool(packing.packed[problem.fits_alone & (problem.values > 0)].all())

    def judge(self) -> StopReason | None:
        """The reason to stop here, if there is one. Giving up on repeats is our reading."""
        if self._all_packed:
            return StopReason.ALL_PACKED
        if self.best_score >= self.plan.bound.target:
            return StopReason.BOUND
        if self.stop or self.counted >= self.plan.budget:
            return self.stop or StopReason.EPOCHS
        if self._repeats_in_a_row >= self._patience:
            return StopReason.NOTHING_NEW
        if self.attempts >= ATTEMPTS_PER_EPOCH * self.plan.budget:
            return StopReason.ATTEMPTS
        return None

    def learn(self, packing: Packing, improved: bool, repeat: bool) -> Weights:
        """Tell the learning rule how the epoch went, and get the next weights."""
        value = self.plan.problem.value_from_units(max(packing.score, 0))
        weights = cast("Floats", packing.weights)
        outcome = Outcome(weights, packing.packed, value, improved, repeat, self.counted)
        return cast("Weights", self.rule.learn(outcome))
