"""One epoch of a longer search, run on the network as a search of its own."""

from dataclasses import dataclass, replace

import numpy as np

from augnet.bound import Bound
from augnet.core import Core
from augnet.errors import SettingsError
from augnet.learning import Batch, Context
from augnet.learning.protocol import Weights
from augnet.network.events import AlphaSet, EpochStarted
from augnet.problem import Problem
from augnet.search import batches
from augnet.search.execution.engines import engine_for
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.network_driver import NetworkDriver
from augnet.search.outline import outline, send_packing
from augnet.search.record import SearchRecord
from augnet.search.record.replay import not_repeated
from augnet.search.run import RunPlan
from augnet.search.schedule import RunSchedule, header_of
from augnet.search.settings import Settings
from augnet.trace import Header, Trace


@dataclass
class _GivenWeights:
    """A learning rule that offers one epoch and then gives up."""

    weights: Weights

    def start(self, context: Context) -> Weights:
        return self.weights

    def learn(self, outcome: object) -> None:
        return None


def schedule_one_epoch(
    problem: Problem, bound: Bound, settings: Settings, start: EpochStarted
) -> tuple[RunSchedule, Header]:
    """Return the schedule and the trace header for just the epoch that began with `start`."""
    fixed, packed = (np.isin(np.arange(problem.n), items) for items in (start.fixed, start.packed))
    core = Core(np.flatnonzero(~fixed), packed & fixed)
    weights = Batch(np.array([start.weights])[:, core.free], core)
    return _schedule(problem, bound, settings, start.heuristic, weights, start.k)


def trace_epoch(record: SearchRecord, settings: Settings, k: int | None) -> Trace:
    """Trace epoch `k` of a search, also one that the record has not kept."""
    if not isinstance(k, int | np.integer) or not 1 <= k <= record.attempts:
        raise SettingsError(f"There is no epoch {k}: k runs from 1 to {record.attempts}.")
    k = int(k)
    if record.header.graph_edited:
        return record.replay(k)
    log = next(log for log in reversed(record.logs) if log.first_epoch <= k)
    if k in record:
        weights: Weights | None = record.replayer.start_of(k)[1]
    else:
        weights = _weights_by_rerun(record.replayer.plan_of(log), k - log.first_epoch + 1)
    if weights is None:
        raise not_repeated(k)
    schedule, header = _schedule(record.problem, record.bound, settings, log.heuristic, weights, k)
    changes = [c for c in record.changes if c.k == k and not isinstance(c.event, AlphaSet)]
    driver = NetworkDriver(schedule, Stopwatch(None), header, changes)
    while not driver.finished:
        driver.advance()
    packed = driver.network.knapsack.knapsack.packed
    if k in record and packed != record.packed(record.row(k)).tolist():
        raise not_repeated(k)
    return driver.trace


def _schedule(
    problem: Problem, bound: Bound, whole: Settings, name: str, weights: Weights, k: int
) -> tuple[RunSchedule, Header]:
    heuristic, rule = whole.heuristic_named(name), _GivenWeights(weights)
    one = replace(whole, heuristic=heuristic, strategy=rule, epochs=1, restarts=0, time_limit=None)
    schedule = RunSchedule(problem, bound, one)
    schedule.next_epoch = k
    return schedule, replace(header_of(problem, bound, one), settings=whole.to_dict(), excerpt=True)


def _weights_by_rerun(plan: RunPlan, attempt: int) -> Weights | None:
    """Make a run of batches again, as far as the weights of one attempt."""
    run, engine = batches.new_run(plan), engine_for(plan, attempt)
    search = outline([run])
    weights: Weights | None = next(search)
    while weights is not None and run.attempts + batches.size(weights) < attempt:
        weights = send_packing(search, batches.pack(engine, weights))
    return None if weights is None else batches.one_of(weights, attempt - run.attempts - 1)
