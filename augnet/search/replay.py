"""Run part of a search again on the network."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from augnet.base.arrays import Floats
from augnet.errors import SettingsError, TraceError
from augnet.heuristics import Heuristic
from augnet.learning import Batch, Context
from augnet.network import Network
from augnet.network.engine import Engine, NetworkEngine
from augnet.network.events import AlphaSet, EpochStarted, SignalSet, WeightSet
from augnet.problem import Problem
from augnet.problem.bound import Bound, lp_bound
from augnet.problem.core import Core
from augnet.search.result import Result
from augnet.search.run import Run, RunPlan
from augnet.search.settings import Settings
from augnet.search.simulation import Simulation
from augnet.search.solver import advance, has_kernels
from augnet.search.tally import RunSummary, Tally
from augnet.trace import Header, Trace


@dataclass
class _GivenWeights:
    """A learning rule with one epoch to offer."""

    weights: Floats
    core: Core

    def start(self, context: Context) -> Batch:
        return Batch(self.weights[None, :], self.core)

    def learn(self, outcome: object) -> None:
        return None


class _Excerpt(Simulation):
    """One epoch of a longer search, under its own k."""

    def __init__(
        self,
        problem: Problem,
        bound: Bound,
        settings: Settings,
        heuristic: Heuristic | str,
        rule: _GivenWeights,
        k: int,
    ) -> None:
        self._known_bound, self._whole_search, self._k = bound, settings, k
        one_epoch: dict[str, Any] = {"epochs": 1, "restarts": 0, "time_limit": None}
        super().__init__(problem, settings, heuristic=heuristic, strategy=rule, **one_epoch)

    def _find_bound(self) -> Bound:
        return self._known_bound

    def _new_tally(self) -> Tally:
        tally = super()._new_tally()
        tally.next_epoch = self._k
        return tally

    def _header(self) -> Header:
        return replace(super()._header(), settings=self._whole_search.to_dict(), excerpt=True)


def trace_epoch(result: Result, k: int | None) -> Trace:
    """Trace epoch `k` of a finished search."""
    if not isinstance(k, int | np.integer) or not 1 <= k <= result.attempts:
        raise SettingsError(f"There is no epoch {k}: k runs from 1 to {result.attempts}.")
    run = next(run for run in reversed(result.runs) if run.first_epoch <= k)
    attempt, plan = int(k) - run.first_epoch + 1, run.plan
    rule = _weights_of(run, attempt)
    excerpt = _Excerpt(plan.problem, plan.bound, plan.settings, plan.heuristic, rule, int(k))
    excerpt.run()
    recorded = [score for number, score, _ in run.history if number == attempt]
    if recorded and excerpt.network.knapsack.knapsack.value_units != recorded[0]:
        raise SettingsError(
            f"Epoch {k} does not repeat: the search was changed by hand, or its rule draws random "
            "numbers from somewhere other than context.rng."
        )
    return excerpt.trace


def resume(trace: Trace, events: int, settings: Settings | None = None) -> Simulation:
    """A new simulation that has gone through the first `events` events of `trace`.

    A trace names plug-ins but does not hold them; pass `settings` if it used any.
    """
    try:
        settings = settings or Settings.from_options(**trace.settings | {"time_limit": None})
    except SettingsError:
        raise TraceError(
            "This trace was made with a heuristic, rule or node of your own, so it can be viewed "
            "but not changed. In Python, give Stepper the settings as well."
        ) from None
    simulation = _fresh(trace, settings)
    for index, event in enumerate(islice(trace, events)):
        if isinstance(event, WeightSet):
            simulation.set_weight(event.item, event.weight)
        elif isinstance(event, AlphaSet):
            simulation.set_alpha(event.alpha)
        elif isinstance(event, SignalSet):
            simulation.set_signal(event.source, event.target, event.signal)
        elif len(simulation.trace) <= index:
            simulation.step()
    if events and (len(simulation.trace) < events or simulation.trace[events - 1] != event):
        raise TraceError("This trace does not repeat here, so it can be viewed but not changed.")
    return simulation


def _fresh(trace: Trace, settings: Settings) -> Simulation:
    problem = trace.problem
    if not trace.header.excerpt:
        return Simulation(problem, settings)
    start = next(event for event in trace if isinstance(event, EpochStarted))
    fixed, packed = (np.isin(np.arange(problem.n), items) for items in (start.fixed, start.packed))
    core = Core(np.flatnonzero(~fixed), packed & fixed)
    rule = _GivenWeights(np.array(start.weights)[core.free], core)
    heuristic = settings.heuristics[0] if len(settings.heuristics) == 1 else start.heuristic
    return _Excerpt(problem, lp_bound(problem), settings, heuristic, rule, start.k)


def _weights_of(summary: RunSummary, attempt: int) -> _GivenWeights:
    """The best epoch's weights are kept; any other's come from making its run again."""
    if summary.best and summary.best.attempt == attempt:
        return _GivenWeights(summary.best.weights, summary.best.core)
    run, engine = Run(summary.plan), _engine_for(summary.plan)
    while True:
        proposal = run.proposal
        if not isinstance(proposal, Batch):
            proposal = Batch(proposal[None, :], run.whole_core)
        if run.stop or attempt <= run.attempts + len(proposal.weights):
            row = min(attempt - run.attempts, len(proposal.weights)) - 1
            return _GivenWeights(proposal.weights[row].copy(), proposal.core)
        advance(run, engine)


def _engine_for(plan: RunPlan) -> Engine:
    settings = plan.settings
    if not has_kernels(settings):
        network = Network(plan.problem, plan.bound, settings.reading, settings.node_types)
        return NetworkEngine(network, plan.heuristic)
    from augnet.fast import FastEngine

    return FastEngine(plan.problem, plan.bound, plan.heuristic, settings.reading)
