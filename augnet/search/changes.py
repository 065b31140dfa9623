"""Changes made by hand: how they are checked, where they belong in a search, and making them."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from augnet.base.argument_checks import check_number, check_whole
from augnet.errors import SettingsError
from augnet.network import Control, Network, Scheduler, events
from augnet.network.events import AlphaSet, Intervention, SignalSet, WeightSet
from augnet.network.signals import item_name
from augnet.trace import Sweep, Trace

_CODES = {"OFI": (0, 1), "OFKT": (-1, 0, 1), "OFKI": (0, 1, 2)}


class TimedChange(NamedTuple):
    """A change by hand, with the moment of a search at which it is made.

    Attributes
    ----------
    k, t : int
        The epoch and the pass, each counted from 1.
    step : int
        How many node functions of that pass have run, from 0 to 3n + 5.
    event : WeightSet, AlphaSet or SignalSet
        The change, from `augnet.network.events`.
    """

    k: int
    t: int
    step: int
    event: Intervention


def checked_change(change: Intervention, network: Network) -> Intervention:
    """Return the change with plain numbers in it, or raise `SettingsError` if it is impossible."""
    match change:
        case WeightSet(item, weight):
            check_whole("item", item, least=0)
            check_number("weight", weight, positive=True)
            _edge_name(network, item_name(item), "K")
            return WeightSet(int(item), float(weight))
        case AlphaSet(alpha):
            check_number("alpha", alpha)
            return AlphaSet(float(alpha))
        case SignalSet(source, target, signal):
            name = _edge_name(network, source, target)
            if name not in _CODES:
                check_number("signal", signal)
            elif signal not in _CODES[name]:
                raise SettingsError(f"{name} must be one of {_CODES[name]}, not {signal!r}.")
            return SignalSet(source, target, float(signal))
    raise SettingsError(f"A change is a WeightSet, an AlphaSet or a SignalSet, not {change!r}.")


def make_change(change: Intervention, scheduler: Scheduler) -> None:
    """Put a checked change on the network's edges and into its trace. α is not the network's."""
    graph = scheduler.network.graph
    if isinstance(change, WeightSet):
        graph[item_name(change.item)]["K"]["weight"] = change.weight
    elif isinstance(change, SignalSet):
        edge = graph[change.source][change.target]
        edge["signal"] = int(change.signal) if edge["name"] in _CODES else change.signal
    scheduler.hold(change)
    scheduler.flush()


def moment(scheduler: Scheduler, k: int) -> tuple[int, int, int]:
    """Return the epoch, pass and step of the next node function; `k` is the first unended epoch."""
    probe = scheduler.probe
    if probe.k != k:
        return k, 1, 0
    return k, probe.t if scheduler.position else probe.t + 1, scheduler.position


class PendingChanges:
    """Changes that wait for their moment.

    `epoch` returns the first epoch that has not ended, and `make` makes one change.
    """

    def __init__(
        self,
        changes: Iterable[TimedChange],
        scheduler: Scheduler,
        epoch: Callable[[], int],
        make: Callable[[Intervention], None],
    ) -> None:
        self._scheduler, self._epoch, self._make = scheduler, epoch, make
        self._waiting = deque(
            change._replace(event=checked_change(change.event, scheduler.network))
            for change in sorted(changes, key=lambda change: change[:3])
        )

    def make_due(self) -> bool:
        """Make the changes that are due, and return whether another waits in this same pass."""
        while self._waiting:
            change, now = self._waiting[0], moment(self._scheduler, self._epoch())
            if change[:3] > now:
                return change[:2] == now[:2]
            self._waiting.popleft()
            if change[:2] == now[:2]:  # otherwise its epoch ended before its pass came
                self._make(change.event)
        return False

    def run_pass(self) -> None:
        """Run to the end of the current pass, and make the changes that belong in it."""
        scheduler = self._scheduler
        # A changed signal on K→I ends its epoch only within the next step, after which the changes
        # at the start of the next epoch are due.
        while self.make_due() or (self._waiting and self._epoch_ends_in_next_step()):
            scheduler.step()
            if scheduler.halted:
                return
        scheduler.run_pass()

    def _epoch_ends_in_next_step(self) -> bool:
        _, t, step = moment(self._scheduler, self._epoch())
        signal = self._scheduler.network.control["signal"]
        return t > 1 and step == 0 and signal == Control.NEXT_EPOCH


def changes_in(trace: Trace) -> list[TimedChange]:
    """Return the changes by hand that a trace records, each with its moment."""
    changes = []
    k, t, step = max(trace.phases[0].k, 1) if trace.phases else 1, 1, 0
    for phase in trace.phases:
        match phase:
            case Intervention():
                k = max(k, phase.k)  # an excerpt may skip epochs
                changes.append(TimedChange(k, t, step, phase))
            case events.EpochStarted():
                k, t, step = phase.k, 1, 0
            case events.EpochEnded():
                k, t, step = phase.k + 1, 1, 0
            case events.KnapsackOutput():
                t, step = t + 1, 0
            case Sweep():
                step += phase.count
            case events.NodeEvent():
                step += 1
    return [change._replace(event=replace(change.event, k=0, t=0)) for change in changes]


def _edge_name(network: Network, source: str, target: str) -> str:
    if not network.graph.has_edge(source, target):
        raise SettingsError(
            f"There is no edge {source} → {target}. The nodes are I, K and T1 to "
            f"T{len(network.items)}."
        )
    return str(network.graph[source][target]["name"])
