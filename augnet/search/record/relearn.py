"""Get a run's weights back, by giving its learning rule the recorded packings once more."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.learning.protocol import Weights
from augnet.network.events import AlphaSet
from augnet.search import batches
from augnet.search.changes import TimedChange
from augnet.search.execution.engines import engine_for
from augnet.search.outline import outline, send_packing
from augnet.search.run import RunPlan
from augnet.search.run_log import Packing, RunLog

_NOT_THE_SAME = (
    "The weights of this run do not repeat: its rule draws random numbers from somewhere "
    "other than context.rng, or was changed while it ran."
)


def relearn(
    plan: RunPlan, log: RunLog, changes: Sequence[TimedChange], with_decisions: bool = False
) -> Iterator[tuple[Weights, list[Event]]]:
    """Yield the weights that each epoch began with, and the decisions that followed it.

    It needs no engine, and ends where the log's own `start_weights` begin.
    """
    decisions: list[Event] = []
    run = batches.new_run(plan, decisions.append if with_decisions else None, log.first_epoch)
    alphas = {c.k: c.event.alpha for c in changes if isinstance(c.event, AlphaSet)}
    packings = np.unpackbits(log.packings, axis=1, count=plan.problem.n).view(bool)
    search = outline([run])
    weights: Weights | None = next(search)
    for (attempt, score, _), packed in zip(log.history.tolist(), packings, strict=True):
        if attempt in log.start_weights:
            return
        if not isinstance(weights, np.ndarray):
            raise SettingsError(_NOT_THE_SAME)
        if (k := log.first_epoch + attempt - 1) in alphas:
            run.set_alpha(alphas[k])
        ended_with = log.edited_weights.get(attempt, weights)
        if attempt == log.attempts and not math.isclose(ended_with.sum(), log.last_weight_sum):
            raise SettingsError(_NOT_THE_SAME)
        decisions.clear()
        began_with, weights = weights, send_packing(search, Packing(ended_with, packed, score))
        yield began_with, decisions.copy()


def weights_of_unlogged(plan: RunPlan, attempt: int) -> Weights:
    """Make a run of batches again as far as one attempt, since its log lacks most packings."""
    run, engine = batches.new_run(plan), engine_for(plan, attempt)
    search = outline([run])
    weights: Weights | None = next(search)
    while weights is not None and run.attempts + batches.size(weights) < attempt:
        weights = send_packing(search, batches.pack(engine, weights))
    if weights is None:
        raise SettingsError(_NOT_THE_SAME)
    return batches.one_of(weights, attempt - run.attempts - 1)
