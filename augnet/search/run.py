"""One run of a search: from ω = 1, epoch after epoch, until its budget is spent."""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.event import Event
from augnet.bound import Bound
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic, describe
from augnet.learning import Context, Outcome, decisions
from augnet.learning.decisions import AlphaRaised, Backtracked, Reinforced, StageTwo, StopReason
from augnet.learning.protocol import Weights
from augnet.problem import Problem
from augnet.search.settings import Settings

ATTEMPTS_PER_EPOCH = 30  # a run gives up after this many attempts for each epoch of its budget
INFEASIBLE = -1  # the score of an overfull knapsack, which only a changed signal or node can give
LOGGED_DECISIONS = frozenset({Reinforced, Backtracked, AlphaRaised, StageTwo})


@dataclass(slots=True)
class Packing:
    """What an epoch made of its weights. `score` is KV in the units of `problem.value_grid`."""

    weights: Weights
    packed: Flags
    score: int


@dataclass
class RunLog:
    """What is kept of a run, as plain data. An attempt is any epoch, counted from 1 within the run.

    Weights are left out wherever the learning rule can make them again from the packings.
    """

    heuristic: str
    restart: int
    first_epoch: int = 1  # the k of its first attempt
    attempts: int = 0
    counted: int = 0  # the epochs that count toward the budget
    stop: StopReason | None = None
    best: Packing | None = None
    best_attempt: int = 0
    batched: bool = False  # the rule sent batches, of which only improving epochs are logged
    # For each logged epoch: its attempt, its score, and the attempt that it repeats or 0.
    history: Integers = field(default_factory=lambda: np.empty((0, 3), np.int64))
    # For each logged epoch: its packing, as `numpy.packbits` gives it.
    packings: NDArray[np.uint8] = field(default_factory=lambda: np.empty((0, 0), np.uint8))
    decisions: list[tuple[int, str]] = field(default_factory=list)  # after that attempt
    alphas: dict[int, float] = field(default_factory=dict)  # α, from the update after that attempt
    last_alpha: float | None = None  # `alphas` notes only changes
    start_weights: dict[int, Weights] = field(default_factory=dict)  # those that cannot be remade
    edited_weights: dict[int, Floats] = field(default_factory=dict)  # as changes by hand left them
    last_weight_sum: float = 0.0  # shows whether weights that are made again are the same


@dataclass(frozen=True)
class RunPlan:
    """All that decides a run, so that it can be made in any process, and made again."""

    problem: Problem
    bound: Bound
    settings: Settings
    heuristic: Heuristic
    restart: int
    budget: float  # in epochs
    time_share: float = 1.0  # with no such budget, the run ends at this share of the time limit
    attempts: float = math.inf  # the most epochs that it may run, repeats included

    @cached_property
    def heuristic_name(self) -> str:
        """The name of the run's heuristic."""
        return describe(self.heuristic).name

    def new_rng(self) -> np.random.Generator:
        """Return the run's own generator, so that `both` makes the very runs of `kmw` and `st`."""
        key = zlib.crc32(self.heuristic_name.encode()), self.restart
        return np.random.default_rng(np.random.SeedSequence(self.settings.seed, spawn_key=key))


@dataclass(frozen=True)
class _LoggingContext(Context):
    """A context that also notes a rule's decisions in the run's log, with or without a trace."""

    log: RunLog = field(kw_only=True, repr=False)

    def report(self, decision: Callable[..., Event], *fields: Any) -> None:
        if decision is decisions.WeightsUpdated:
            if fields[1] != self.log.last_alpha:
                self.log.last_alpha = self.log.alphas[self.log.attempts] = float(fields[1])
        elif decision in LOGGED_DECISIONS:
            self.log.decisions.append((self.log.attempts, decision.__name__))
        if self.record is not None:
            super().report(decision, *fields)


class Run:
    """A run under way. The outline calls its methods, and a driver may set `stop` to end it.

    `record`, if given, receives the events of the learning decisions.
    """

    def __init__(
        self, plan: RunPlan, record: Callable[[Event], None] | None = None, first_epoch: int = 1
    ) -> None:
        problem, settings = plan.problem, plan.settings
        self.plan, self.log = plan, RunLog(plan.heuristic_name, plan.restart, first_epoch)
        self.best_score = INFEASIBLE
        self.stop: StopReason | None = None
        self.rule = settings.new_rule()
        given = plan.new_rng(), settings.reading, plan.budget, settings.time_limit, record
        self.context = _LoggingContext(problem, plan.bound, plan.heuristic, *given, log=self.log)
        self._seen: dict[bytes, int] = {}  # each packing, with its first row in the history
        self._history: list[tuple[int, int, int]] = []  # the rows of `RunLog.history`
        self._packings: list[bytes] = []  # one for each row of the history
        self._last_weights: Weights | None = None
        self._all_packed = False
        self._repeats_in_a_row, self._patience = 0, max(200, 10 * problem.n)

    @property
    def attempts(self) -> int:
        """The number of epochs that have ended, repeats included."""
        return self.log.attempts

    def start(self) -> Weights:
        """Return the weights of the first epoch."""
        return self.rule.start(self.context)

    def has_seen(self, packing: Packing) -> bool:
        """Return whether an earlier epoch of this run packed the same items."""
        return packing.packed.tobytes() in self._seen

    def count(self, packing: Packing) -> None:
        """Log an epoch whose packing is new."""
        log, items = self.log, packing.packed.tobytes()
        log.attempts += 1
        log.counted += 1
        self._repeats_in_a_row, self._last_weights = 0, packing.weights
        self._seen[items] = len(self._history)
        self._history.append((log.attempts, packing.score, 0))
        self._packings.append(items)

    def discard(self, packing: Packing) -> None:
        """Log an epoch that repeats an earlier packing."""
        log, first_row = self.log, self._seen[packing.packed.tobytes()]
        log.attempts += 1
        self._repeats_in_a_row, self._last_weights = self._repeats_in_a_row + 1, packing.weights
        first_attempt = self._history[first_row][0]
        self._history.append((log.attempts, packing.score, first_attempt))
        self._packings.append(self._packings[first_row])
        self.context.report(decisions.RepeatDiscarded, log.first_epoch + first_attempt - 1)

    def keep(self, packing: Packing, attempt: int | None = None) -> None:
        """Remember the best epoch so far, which by default is the latest."""
        log = self.log
        log.best_attempt = attempt or log.attempts
        previous = self.value_of(self.best_score) if log.best else None
        epoch = log.first_epoch + log.best_attempt - 1
        self.context.report(decisions.Improved, epoch, self.value_of(packing.score), previous)
        log.best, self.best_score = packing, packing.score
        self._all_packed = self.packs_all(packing)

    def value_of(self, score: int) -> float:
        """Return the KV that a score stands for."""
        return self.plan.problem.value_from_units(max(score, 0))

    def packs_all(self, packing: Packing) -> bool:
        """Return whether every item that can fit and has a value is packed."""
        problem = self.plan.problem
        return bool(packing.packed[problem.fits_alone & (problem.values > 0)].all())

    def judge(self) -> StopReason | None:
        """Return the reason to stop here, if there is one. Giving up on repeats is our reading."""
        if self._all_packed:
            return StopReason.ALL_PACKED
        if self.best_score >= self.plan.bound.target:
            return StopReason.BOUND
        if self.stop or self.log.counted >= self.plan.budget or self.attempts >= self.plan.attempts:
            return self.stop or StopReason.EPOCHS
        if self._repeats_in_a_row >= self._patience:
            return StopReason.NOTHING_NEW
        if self.log.attempts >= ATTEMPTS_PER_EPOCH * self.plan.budget:
            return StopReason.ATTEMPTS
        return None

    def learn(self, packing: Packing, improved: bool, repeat: bool) -> Weights:
        """Tell the learning rule how the epoch went, and return the next weights."""
        weights, value = cast("Floats", packing.weights), self.value_of(packing.score)
        outcome = Outcome(weights, packing.packed, value, improved, repeat, self.log.counted)
        return cast("Weights", self.rule.learn(outcome))

    def set_alpha(self, alpha: float) -> None:
        """Set the learning rule's α for the rest of the run."""
        if not hasattr(self.rule, "alpha"):
            raise SettingsError("No learning rule with an α is running.")
        self.rule.alpha = alpha

    def closed_log(self) -> RunLog:
        """Return the log with its history, packings and stop reason filled in."""
        packed = np.frombuffer(b"".join(self._packings), bool).reshape(-1, self.plan.problem.n)
        self.log.history = np.array(self._history, np.int64).reshape(-1, 3)
        self.log.packings, self.log.stop = np.packbits(packed, axis=1), self.stop
        if isinstance(self._last_weights, np.ndarray):
            self.log.last_weight_sum = float(self._last_weights.sum())
        return self.log

    def log_so_far(self) -> RunLog:
        """Return a copy of the log that later epochs do not change."""
        parts = vars(self.closed_log()).items()
        copies: dict[str, Any] = {name: x.copy() for name, x in parts if isinstance(x, list | dict)}
        return replace(self.log, **copies)
