"""Rebuild a simulation from a trace, so that a recorded run can be changed or continued."""

from itertools import islice

from augnet.errors import SettingsError, TraceError
from augnet.network.events import AlphaSet, EpochStarted, SignalSet, WeightSet
from augnet.search.settings import Settings
from augnet.search.simulation import Simulation
from augnet.trace import Trace


def resume(trace: Trace, events: int, settings: Settings | None = None) -> Simulation:
    """Return a new simulation that has gone through the first `events` events of `trace`.

    A trace names plug-ins but does not hold them; pass `settings` if it used any.
    """
    try:
        settings = settings or Settings.from_options(**trace.settings | {"time_limit": None})
    except SettingsError:
        raise TraceError(
            "This trace was made with a heuristic, rule or node of your own, so it can be viewed "
            "but not changed. In Python, give Stepper the settings as well."
        ) from None
    simulation = _restart(trace, settings)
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


def _restart(trace: Trace, settings: Settings) -> Simulation:
    if not trace.header.excerpt:
        return Simulation(trace.problem, settings)
    start = next(event for event in trace if isinstance(event, EpochStarted))
    return Simulation(trace.problem, settings, epoch=start)
