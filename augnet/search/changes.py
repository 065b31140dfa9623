"""Changes made by hand: how they are checked, where they belong in a search, and making them."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from augnet.base.argument_checks import check_number, check_whole
from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.network import Control, LayeredNetwork, Network, Scheduler
from augnet.network.events import AlphaSet, GraphChanged, Intervention, SignalSet, WeightSet
from augnet.network.signals import item_name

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


class TimedScheduler(Scheduler):
    """A scheduler that makes changes by hand as it reaches their moments.

    α is not the network's, so a change of it is handed to `set_alpha`.
    """

    def __init__(
        self,
        network: Network,
        judge: Callable[[], bool],
        first_epoch: int,
        changes: Iterable[TimedChange],
    ) -> None:
        super().__init__(network, judge, first_epoch)
        self.made: list[TimedChange] = []
        self.set_alpha: Callable[[float], None] | None = None
        self._first_epoch = first_epoch
        self._waiting = deque(
            change._replace(event=checked_change(change.event, network))
            for change in sorted(changes, key=lambda change: change[:3])
        )

    @property
    def moment(self) -> tuple[int, int, int]:
        """The epoch, the pass and the step of the next node function."""
        if self.k != (k := self._first_epoch + self.epochs_ended):
            return k, 1, 0
        return k, self.t if self.position else self.t + 1, self.position

    def make(self, change: Intervention | GraphChanged) -> None:
        """Put a checked change on the network's edges, into `made` and into the trace."""
        match change:
            case WeightSet(item, weight):
                self.network.graph[item_name(item)]["K"]["weight"] = weight
            case SignalSet(source, target, signal):
                is_code = _edge_name(self.network, source, target) in _CODES
                self.network.graph[source][target]["signal"] = int(signal) if is_code else signal
            case AlphaSet(alpha) if self.set_alpha:
                self.set_alpha(alpha)
        if isinstance(change, GraphChanged):
            self.network.changes.append(change)
        elif not self._was_last_epoch:
            self.made.append(TimedChange(*self.moment, change))
        self.hold(change)
        self.flush()

    def step(self) -> Event:
        self._make_due()
        return super().step()

    def run_pass(self) -> None:
        # A changed signal on K→I ends its epoch only within the next step, after which the changes
        # at the start of the next epoch are due.
        while self._make_due() or (self._waiting and self._epoch_ends_in_next_step()):
            super().step()
            if self.halted:
                return
        super().run_pass()
        if self.stopping and not self.halted:
            super().run_pass()  # only I's three functions are left

    def _make_due(self) -> bool:
        """Make the changes that are due, and return whether another waits in this same pass."""
        while self._waiting and not self._was_last_epoch:
            change, now = self._waiting[0], self.moment
            if change[:3] > now:
                return change[:2] == now[:2]
            self._waiting.popleft()
            if change[:2] == now[:2]:  # otherwise its epoch ended before its pass came
                self.make(change.event)
        return False

    def _epoch_ends_in_next_step(self) -> bool:
        _, t, step = self.moment
        return t > 1 and step == 0 and self.network.control["signal"] == Control.NEXT_EPOCH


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


def _edge_name(network: LayeredNetwork, source: str, target: str) -> str:
    ends = ["T" if re.fullmatch(r"T\d+", str(end)) else end for end in (source, target)]
    if not network.graph.has_edge(source, target) or tuple(ends) not in _NAMES:
        raise SettingsError(
            f"There is no edge {source} → {target} among the paper's: I → Ti, Ti → K, K → Ti and "
            "K → I, for each item from T1 on."
        )
    return _NAMES[ends[0], ends[1]]
