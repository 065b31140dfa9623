"""Run one epoch of a finished search again, on the network."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from augnet.errors import SettingsError
from augnet.heuristics import Heuristic
from augnet.learning import Context
from augnet.learning.protocol import Weights
from augnet.search import batches
from augnet.search.execution.engines import engine_for
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.network_driver import NetworkDriver, header_of
from augnet.search.outline import outline, send_packing
from augnet.search.run import RunRecord
from augnet.search.schedule import RunSchedule
from augnet.trace import Header, Trace


@dataclass
class _GivenWeights:
    """A learning rule with one epoch to offer."""

    weights: Weights

    def start(self, context: Context) -> Weights:
        return self.weights

    def learn(self, outcome: object) -> None:
        return None


def excerpt(
    search: RunSchedule, heuristic: Heuristic | str, weights: Weights, k: int
) -> tuple[RunSchedule, Stopwatch, Header]:
    """What a `NetworkDriver` needs to make one epoch of a longer search, under its own k."""
    rule, whole = _GivenWeights(weights), search.settings
    one = replace(whole, heuristic=heuristic, strategy=rule, epochs=1, restarts=0, time_limit=None)
    tally = RunSchedule(search.problem, search.bound, one)
    tally.next_epoch = k
    return tally, Stopwatch(None), replace(header_of(tally), settings=whole.to_dict(), excerpt=True)


def trace_epoch(runs: Sequence[RunRecord], k: int | None) -> Trace:
    """Trace epoch `k` of the search that made these runs."""
    attempts = sum(run.attempts for run in runs)
    if not isinstance(k, int | np.integer) or not 1 <= k <= attempts:
        raise SettingsError(f"There is no epoch {k}: k runs from 1 to {attempts}.")
    run = next(run for run in reversed(runs) if run.first_epoch <= k)
    attempt, plan = int(k) - run.first_epoch + 1, run.plan
    if (weights := _weights_of(run, attempt)) is not None:
        search = RunSchedule(plan.problem, plan.bound, plan.settings)
        driver = NetworkDriver(*excerpt(search, plan.heuristic, weights, int(k)))
        while not driver.finished:
            driver.advance()
        score = driver.network.knapsack.knapsack.value_units
        if all(score == recorded for number, recorded, _ in run.history if number == attempt):
            return driver.trace
    raise SettingsError(
        f"Epoch {k} does not repeat: the search was changed by hand, or its rule draws random "
        "numbers from somewhere other than context.rng."
    )


def _weights_of(record: RunRecord, attempt: int) -> Weights | None:
    """The best epoch's weights are kept; any other's come from making its run again."""
    if record.best and record.best_attempt == attempt:
        return record.best.weights
    run, engine = batches.run_type(record.plan)(record.plan), engine_for(record.plan, attempt)
    search = outline([run])
    weights: Weights | None = next(search)
    while weights is not None and run.attempts + batches.size(weights) < attempt:
        weights = send_packing(search, batches.pack(engine, weights))
    return None if weights is None else batches.one_of(weights, attempt - run.attempts - 1)
