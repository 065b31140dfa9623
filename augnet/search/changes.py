"""Changes made by hand: how they are checked, where they belong in a search, and making them."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from augnet.base.argument_checks import check_number, check_whole
from augnet.errors import SettingsError
from augnet.network import Control, LayeredNetwork, Network, Scheduler, events
from augnet.network.events import AlphaSet, GraphChanged, Intervention, SignalSet, WeightSet
from augnet.network.signals import item_name
from augnet.trace import Sweep, Trace

_NAMES = {("I", "T"): "OFI", ("T", "K"): "OFTK", ("K", "T"): "OFKT", ("K", "I"): "OFKI"}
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


def checked_change(change: Intervention, network: LayeredNetwork) -> Intervention:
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
        is_code = _edge_name(scheduler.network, change.source, change.target) in _CODES
        graph[change.source][change.target]["signal"] = (int if is_code else float)(change.signal)
    scheduler.hold(change)
    scheduler.flush()


class EdgeWatch:
    """Notes the signals and weights as a pause begins, to find those that were written in it."""

    def __init__(self, network: Network) -> None:
        self._network, self._edges = network, network.edges
        self._values = self._read()

    def writes(self) -> Iterator[Intervention | GraphChanged]:
        """Yield a change for each. One that could not be made again counts as a changed graph."""
        if self._read() == self._values:
            return
        network, before = self._network, dict(zip(map(id, self._edges), self._values, strict=True))
        for source, target, edge in network.graph.edges(data=True):
            signal, weight = before.get(id(edge), (edge["signal"], edge.get("weight")))
            changes: list[Intervention] = []
            if edge["signal"] is not signal:
                changes.append(SignalSet(source, target, edge["signal"]))
            if edge.get("weight") is not weight:
                item = network.item_numbers.get(source, -1) if target == "K" else -1
                changes.append(WeightSet(item, edge.get("weight", 0)))
            try:
                yield from [checked_change(change, network) for change in changes]
            except SettingsError:
                yield GraphChanged("written", (str(source), str(target)))

    def _read(self) -> list[tuple[object, object]]:
        return [(edge.get("signal"), edge.get("weight")) for edge in self._edges]


def moment(scheduler: Scheduler, k: int) -> tuple[int, int, int]:
    """Return the epoch, pass and step of the next node function; `k` is the first unended epoch."""
    if scheduler.k != k:
        return k, 1, 0
    return k, scheduler.t if scheduler.position else scheduler.t + 1, scheduler.position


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


def _edge_name(network: LayeredNetwork, source: str, target: str) -> str:
    ends = ["T" if re.fullmatch(r"T\d+", str(end)) else end for end in (source, target)]
    if not network.graph.has_edge(source, target) or tuple(ends) not in _NAMES:
        raise SettingsError(
            f"There is no edge {source} → {target} among the paper's: I → Ti, Ti → K, K → Ti and "
            "K → I, for each item from T1 on."
        )
    return _NAMES[ends[0], ends[1]]
