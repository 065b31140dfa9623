"""Bring a recorded run back to life."""

from itertools import islice

import numpy as np

from augnet.errors import SettingsError, TraceError
from augnet.learning import Batch
from augnet.network.events import AlphaSet, EpochStarted, SignalSet, WeightSet
from augnet.problem.bound import lp_bound
from augnet.problem.core import Core
from augnet.search.network_driver import NetworkDriver
from augnet.search.replay import excerpt
from augnet.search.schedule import RunSchedule
from augnet.search.settings import Settings
from augnet.search.simulation import Simulation
from augnet.trace import Trace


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


def one_epoch(search: RunSchedule, start: EpochStarted, *, trace: bool = True) -> Simulation:
    """A simulation of nothing but the epoch that began with `start`."""
    settings, every = search.settings, np.arange(search.problem.n)
    fixed, packed = (np.isin(every, items) for items in (start.fixed, start.packed))
    core = Core(np.flatnonzero(~fixed), packed & fixed)
    weights = Batch(np.array([start.weights])[:, core.free], core)
    heuristic = settings.heuristics[0] if len(settings.heuristics) == 1 else start.heuristic
    tally, watch, header = excerpt(search, heuristic, weights, start.k)
    simulation = Simulation.__new__(Simulation)
    NetworkDriver.__init__(simulation, tally, watch, header if trace else None)
    return simulation


def _fresh(trace: Trace, settings: Settings) -> Simulation:
    problem = trace.problem
    if not trace.header.excerpt:
        return Simulation(problem, settings)
    start = next(event for event in trace if isinstance(event, EpochStarted))
    return one_epoch(RunSchedule(problem, lp_bound(problem), settings), start)
