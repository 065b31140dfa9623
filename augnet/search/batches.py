"""Batches of epochs, which belong to our extension and are kept out of the outline.

A learning rule may send many weight vectors at once. To the outline such a batch looks like its
best epoch. This module also holds the run that checks what a user's rule returns.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, is_dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.event import Event
from augnet.base.user_errors import describe_error, is_augnet_code
from augnet.core import Core
from augnet.errors import AugnetError, SettingsError
from augnet.learning import Batch, BatchOutcome
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.learning.static import GREATEST_WEIGHT
from augnet.network.engine import Engine
from augnet.network.plugin_errors import accepts
from augnet.search.run import Packing, Run, RunPlan


@dataclass(slots=True)
class BatchPacking(Packing):
    """The packings of a batch. `packed` has a row an epoch; `score` is the best of `scores`."""

    weights: Batch
    scores: Integers


def size(weights: Weights) -> int:
    """Return how many epochs the weights stand for."""
    return len(weights.weights) if isinstance(weights, Batch) else 1


def one_of(weights: Weights, row: int) -> Weights:
    """Return the weights of just one epoch of a batch."""
    if isinstance(weights, Batch):
        return Batch(weights.weights[row : row + 1].copy(), weights.core)
    return weights


def for_network(weights: Weights, row: int) -> tuple[Floats, Core | None]:
    """Return the weights and the core of one epoch, as `Network.prepare` takes them."""
    return (weights.weights[row], weights.core) if isinstance(weights, Batch) else (weights, None)


def joined(weights: Weights, packings: list[Packing]) -> Packing:
    """Return the packings of a batch's epochs, or of its first few, as one."""
    if not isinstance(weights, Batch):
        return packings[0]
    packed = np.array([packing.packed[weights.core.free] for packing in packings])
    return _of_batch(weights, packed, np.array([packing.score for packing in packings]))


def pack(engine: Engine, weights: Weights) -> Packing:
    """Have an engine run one epoch, or all epochs of a batch."""
    if isinstance(weights, Batch):
        return _of_batch(weights, *engine.pack_batch(weights.weights, weights.core))
    return Packing(weights, *engine.pack(weights))


def new_run(
    plan: RunPlan, record: Callable[[Event], None] | None = None, first_epoch: int = 1
) -> Run:
    """Begin a run. A plain strategy gets a `Run`, which knows nothing of batches."""
    kind = Run if plan.settings.has_plain_strategy else BatchRun
    return kind(plan, record, first_epoch)


class BatchRun(Run):
    """A run whose rule may send batches, give up, or be a user's and break its contract.

    Every epoch of a batch counts, and only one that improves enters the history.
    """

    _checked_core: Core | None = None

    def start(self) -> Weights:
        with self._explaining_errors(None):
            return self._checked(super().start())

    def has_seen(self, packing: Packing) -> bool:
        return not isinstance(packing, BatchPacking) and super().has_seen(packing)

    def count(self, packing: Packing) -> None:
        if isinstance(packing, BatchPacking):
            self.log.batched = True
            self.log.attempts += len(packing.scores)
            self.log.counted += len(packing.scores)
        else:
            super().count(packing)

    def keep(self, packing: Packing, attempt: int | None = None) -> None:
        if isinstance(packing, BatchPacking):
            batch, row = packing.weights, int(packing.scores.argmax())
            attempt = self.attempts - len(packing.scores) + row + 1
            packed = batch.core.full_packing(packing.packed[row])
            packing = Packing(one_of(batch, row), packed, packing.score)
            self._history.append((attempt, packing.score, 0))
            self.log.start_weights[attempt] = packing.weights
            self._packings.append(packed.tobytes())
        super().keep(packing, attempt)

    def judge(self) -> StopReason | None:
        # After a batch, the log no longer holds all that the rule was told, so it keeps weights.
        if self.log.batched and self._history:
            weights = cast("Weights", self._last_weights)
            self.log.start_weights.setdefault(self._history[-1][0], weights)
        return super().judge()

    def learn(self, packing: Packing, improved: bool, repeat: bool) -> Weights:
        with self._explaining_errors(packing.packed):
            if isinstance(packing, BatchPacking):
                weights = self.rule.learn(BatchOutcome(packing.packed, packing.scores))
            else:
                weights = super().learn(packing, improved, repeat)
            if weights is None:
                self.stop = StopReason.NOTHING_NEW
                return packing.weights
            return self._checked(weights)

    @contextmanager
    def _explaining_errors(self, packed: Flags | None) -> Iterator[None]:
        """Say where in the run a user's rule failed. Its own error stays as the `__cause__`."""
        try:
            yield
        except Exception as error:
            if isinstance(error, AugnetError | MemoryError) or is_augnet_code(type(self.rule)):
                raise
            epoch = self.log.first_epoch + self.attempts - 1
            when = f"in learn, after epoch {epoch}" if self.attempts else "in start"
            said = f"Your rule {type(self.rule).__name__} failed {when}: {describe_error(error)}."
            cause = _likely_cause(error, self.rule, packed)
            raise SettingsError(f"{said} {cause}".strip()) from error

    def _checked(self, weights: Weights) -> Weights:
        if not isinstance(self.plan.settings.strategy, str):
            weights = self._as_promised(weights)
        left = min(self.plan.budget - self.log.counted, self.plan.attempts - self.attempts)
        if isinstance(weights, Batch) and size(weights) > left:
            return Batch(weights.weights[: int(left)], weights.core)
        return weights

    def _as_promised(self, given: Any) -> Weights:
        """Hold a rule of the user's to its contract; the kernels trust what they are given."""
        rule, problem = type(self.rule).__name__, self.plan.problem
        core = given.core if isinstance(given, Batch) else None
        if core and core is not self._checked_core:
            core.check(problem)
            self._checked_core = core
        try:
            weights = np.array(given.weights if core else given, dtype=np.float64)
        except (TypeError, ValueError):
            raise SettingsError(f"{rule} must return an array of weights.") from None
        n = len(core.free) if core else problem.n
        if weights.ndim not in (1, 2) or weights.shape[-1] != n or not weights.size:
            raise SettingsError(
                f"{rule} must return {n} weights, one for each item, "
                f"not an array shaped {weights.shape}."
            )
        if not 1 / GREATEST_WEIGHT <= weights.min() <= weights.max() <= GREATEST_WEIGHT:
            raise SettingsError(
                f"{rule} returned a weight that is not a number between {1 / GREATEST_WEIGHT:g} "
                f"and {GREATEST_WEIGHT:g}. np.maximum(weights, 1e-6) keeps them positive."
            )
        if core or weights.ndim == 2:
            return Batch(np.atleast_2d(weights), core or self._whole)
        return weights

    @cached_property
    def _whole(self) -> Core:  # one object, since an engine prepares itself anew for each core
        return Core.whole(self.plan.problem)


def _of_batch(batch: Batch, packed: Flags, scores: Integers) -> BatchPacking:
    return BatchPacking(batch, packed, int(scores[scores.argmax()]), scores)


def _likely_cause(error: Exception, rule: Any, packed: Flags | None) -> str:
    match error:
        case AttributeError() if error.obj is rule:
            return f"Each run gets a fresh copy of the rule: set self.{error.name} in start."
        case AttributeError() if is_dataclass(error.obj):
            return f"It has {', '.join(field.name for field in fields(error.obj) if field.repr)}."
        case TypeError() if not (accepts(rule.start, None) and accepts(rule.learn, None)):
            return "It is called as start(self, context) and learn(self, outcome)."
        case IndexError():
            return "Items count from 0."
        case ValueError() if packed is not None and (packed.all() or not packed.any()):
            return "An epoch may pack nothing, or everything."
    return ""
