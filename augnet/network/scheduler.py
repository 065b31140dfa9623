"""Run a graph of nodes: one function at a time, or a pass at a time.

A pass goes through the graph's layers in order. In each layer every node runs its input, then every
node its activation, then every node its output. One edge leads back to the initial node, and its
signal says what follows: 1 for another pass, 2 for a new epoch, and 0 for the end of the search.
The initial node reads that signal as the next pass begins, so a search ends on its three functions.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from types import MethodType
from typing import NamedTuple, cast

from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.network.layered import LayeredNetwork
from augnet.network.node import FUNCTIONS, Node
from augnet.network.probe import Recorder
from augnet.network.signals import NEXT_EPOCH, NEXT_PASS, STOP


class Turn(NamedTuple):
    """One of the three functions, for the nodes of one layer."""

    layer: float
    function: str
    nodes: list[Node]
    calls: list[Callable[[], None]]  # the method that runs the function, of each node

    @classmethod
    def of(cls, layer: float, function: str, nodes: list[Node]) -> "Turn":
        """Return the turn in which these nodes run this function."""
        return cls(layer, function, nodes, [getattr(node, FUNCTIONS[function]) for node in nodes])

    def split(self) -> tuple["Turn", "Turn"]:
        """Return the first node's part of this turn, and the rest."""
        layer, name, nodes, calls = self
        return Turn(layer, name, nodes[:1], calls[:1]), Turn(layer, name, nodes[1:], calls[1:])


def turns_of_a_pass(layers: dict[float, list[Node]]) -> list[Turn]:
    """Return the work of one pass: for each layer, input, activation and output on every node."""
    return [Turn.of(layer, name, nodes) for layer, nodes in layers.items() for name in FUNCTIONS]


class Scheduler:
    """The runner of whatever a network's graph holds. It reads the graph whenever it resumes.

    Parameters
    ----------
    network : LayeredNetwork
        The network to run, such as the paper's `Network`.
    judge : callable
        A function that is called once as each epoch ends. It prepares the network for the next
        epoch, and returns whether there is one.
    first_epoch : int, default 1
        The number k of the first epoch.

    Attributes
    ----------
    k, t, position : int
        The epoch, the pass, and how many functions of that pass have run; 0 between passes.
    recorder : Recorder or None
        An object that keeps every event.
    listener : callable or None
        A function that is called with every event.
    halted : bool
        Whether the initial node has stopped the network.
    paused : bool
        Whether the graph may change between two calls. A caller that knows better saves the check.
    """

    def __init__(
        self, network: LayeredNetwork, judge: Callable[[], bool], first_epoch: int = 1
    ) -> None:
        self.network, self.probe = network, network.new_probe()
        self._prepare_next_epoch = judge
        self.recorder: Recorder | None = None
        self.listener: Callable[[Event], None] | None = None
        self.k = network.initial.k = first_epoch
        self.t = self.position = self.epochs_ended = 0
        self.halted = self._epoch_ended = self._was_last_epoch = False
        self.paused = True
        self._turns = turns_of_a_pass(network.layers)
        self._due: deque[Turn] = deque()  # what is left of this pass
        self._layer = network.initial.layer  # the one that ran last
        self._held: list[Event] = []

    @property
    def stopping(self) -> bool:
        """Whether the signal 0 is on its way to the initial node."""
        return bool(self.network.control["signal"] == STOP)

    def step(self) -> Event:
        """Run one node function, and return the event that says what it did."""
        if self.paused:
            self.read_graph()
        return self._run(one_function=True)[0]

    def run_pass(self) -> None:
        """Run to the end of the current pass."""
        self.run(until=lambda: True)

    def run(self, until: Callable[[], object] | None = None) -> None:
        """Run pass after pass, until the network halts or `until` returns true after one."""
        if self.paused:
            self.read_graph()
        while not self.halted:
            self._run(one_function=self.listener is not None)  # a listener hears each at once
            if not self._due and until and until():
                return

    def _run(self, one_function: bool) -> list[Event]:
        """Run what is left of this pass, or only its next function and return that one's event."""
        network, due = self.network, self._due
        events: list[Event] = []
        call = network.final.receive  # stands in for the failing call if none has been made
        try:
            if not due:
                self._begin_pass()
            while due and not events:
                if one_function and len(due[0].nodes) > 1:
                    due.extendleft(reversed(due.popleft().split()))
                self._layer, function, nodes, calls = due[0]
                for call in calls:
                    call()
                due.popleft()
                self.position += len(calls)

                if function == "output":
                    self._follow_signals(nodes)
                if one_function:
                    events.append(self.probe.event(function, nodes[0], self.k, self.t))
                    self._emit(events[0])
                elif self.recorder is not None:
                    self.probe.record(self.recorder, function, nodes, self.k, self.t)
        except Exception as error:
            node = cast(Node, cast(MethodType, call).__self__)
            network.raise_if_users(error, node, f"in pass {self.t} of epoch {self.k}")
            raise
        if not due:
            self.position = 0
            self.flush()
        return events

    def _follow_signals(self, senders: list[Node]) -> None:
        """Act on what the final node has sent, and halt once the initial node has obeyed a 0."""
        network = self.network
        if self._layer == network.final.layer and network.final in senders:
            self._obey_control()
        elif network.initial.stopped and network.initial in senders:
            self.halted = True
            self._due.clear()

    def _begin_pass(self) -> None:
        if self.halted:
            raise SettingsError("The network has halted, so there is no further pass.")
        control = self.network.control
        if control["signal"] is not NEXT_PASS or self._epoch_ended:
            self._obey_control()  # the signal may have been changed during a pause
            self.flush()
        signal = control["signal"]
        if signal == NEXT_EPOCH and self.t:
            self.k, self.t = self.k + 1, 0
        self.t += 1
        if signal != STOP:
            self._epoch_ended = False
            if self.t == 1 and self._observed and (start := self.probe.epoch_started(self.k)):
                self._emit(start)
        self._due += self._turns

    def _obey_control(self) -> None:
        """End the epoch, once, unless the signal asks for another pass."""
        control, name = self.network.control, self.network.final.name
        signal = control["signal"]
        if signal == NEXT_PASS:
            if self.t > self.network.most_passes:
                raise SettingsError(f"In {self.t:,} passes {name} has sent no 2 to end the epoch.")
        elif signal not in (NEXT_EPOCH, STOP):
            raise SettingsError(f"The signal from {name} must be 0, 1 or 2, not {signal!r}.")
        elif self.t and not self._epoch_ended:
            self._end_epoch()
        if self._was_last_epoch:
            control["signal"] = STOP  # only the search knows that no epoch follows

    def _end_epoch(self) -> None:
        self._epoch_ended = True
        self.epochs_ended += 1
        if self._observed and (end := self.probe.epoch_ended()):
            self.hold(end)
        self._was_last_epoch = not self._prepare_next_epoch()

    def read_graph(self) -> None:
        """Follow any change to the graph. A node added to a layer that has begun waits a pass."""
        network, known = self.network, len(self.network.changes)
        if not network.rewire():
            return
        self._turns = turns_of_a_pass(network.layers)
        if self._due:  # a replacement takes the turns that were left to the old node
            present = {node.name: node for node in network.layers.get(self._layer, [])}
            begun = [
                Turn.of(layer, function, [present[n.name] for n in nodes if n.name in present])
                for layer, function, nodes, _ in self._due
                if layer == self._layer
            ]
            later = [turn for turn in self._turns if turn.layer > self._layer]
            self._due = deque(turn for turn in begun + later if turn.nodes)
            self.position = self.position if self._due else 0
        for change in network.changes[known:]:
            self.hold(change)
        self.flush()

    def hold(self, event: Event) -> None:
        """Stamp an event, such as a decision of the judge, and keep it for the next `flush`."""
        if self._observed:
            self._held.append(replace(event, k=self.k, t=self.t))

    def flush(self) -> None:
        """Pass the held events on to the recorder and the listener, as the end of a pass does."""
        while self._held:
            self._emit(self._held.pop(0))

    @property
    def _observed(self) -> bool:
        return self.recorder is not None or self.listener is not None

    def _emit(self, event: Event) -> None:
        if self.recorder is not None:
            self.recorder.append(event)
        if self.listener:
            self.listener(event)
