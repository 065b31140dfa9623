"""Run a graph of nodes: one function at a time, or a pass at a time.

A pass goes through the graph's layers in order. In each layer every node runs its input, then every
node its activation, then every node its output. One edge leads back to the initial node, and its
signal says what follows: 1 for another pass, 2 for a new epoch, and 0 for the end of the search.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from augnet.base.event import Event
from augnet.errors import AugnetError, SettingsError
from augnet.network.layered import LayeredNetwork
from augnet.network.node import FUNCTIONS, Node
from augnet.network.probe import Recorder
from augnet.network.signals import Control

STOP, NEXT_PASS, NEXT_EPOCH = Control


class Turn(NamedTuple):
    """One of the three functions, for the nodes of one layer."""

    layer: float
    function: str
    nodes: list[Node]


def turns_of_a_pass(layers: dict[float, list[Node]]) -> list[Turn]:
    """Return the work of one pass: for each layer, input, activation and output on every node."""
    return [Turn(layer, name, nodes) for layer, nodes in layers.items() for name in FUNCTIONS]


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
    """

    def __init__(
        self, network: LayeredNetwork, judge: Callable[[], bool], first_epoch: int = 1
    ) -> None:
        self.network, self._judge, self.probe = network, judge, network.new_probe()
        self.recorder: Recorder | None = None
        self.listener: Callable[[Event], None] | None = None
        self.k = network.initial.k = first_epoch
        self.t = self.position = self.epochs_ended = 0
        self.halted = self._epoch_ended = self._was_last_epoch = False
        self._turns = turns_of_a_pass(network.layers)
        self._due: deque[Turn] = deque()  # what is left of this pass
        self._held: list[Event] = []

    @property
    def stopping(self) -> bool:
        """Whether the signal 0 is on its way to the initial node."""
        return bool(self.network.control["signal"] == STOP)

    def step(self) -> Event:
        """Run one node function, and return the event that says what it did."""
        self.read_graph()
        self._run(one_function=True)
        return self._latest

    def run_pass(self) -> None:
        """Run to the end of the current pass."""
        self.run(until=lambda: True)

    def run(self, until: Callable[[], object] = bool) -> None:
        """Run pass after pass, until the network halts or `until` returns true after one."""
        self.read_graph()
        self._run()
        while not self.halted and not until():
            self._run()

    def _run(self, one_function: bool = False) -> None:
        """Run what is left of this pass, or only its next function."""
        network, due, node = self.network, self._due, self.network.final
        one_by_one = one_function or self.listener is not None
        try:
            if not due:
                self._begin_pass()
            while due:
                self._layer, function, waiting = due[0]
                nodes, method = waiting[:1] if one_by_one else waiting, FUNCTIONS[function]
                for node in nodes:
                    getattr(node, method)()
                self.position += len(nodes)
                due.popleft()
                if len(nodes) < len(waiting):
                    due.appendleft(Turn(self._layer, function, waiting[1:]))

                if function == "output" and network.final in nodes:
                    self._obey_control()
                if function == "output" and network.initial in nodes and not network.initial.t:
                    self.halted = True  # the 0 has stopped the clock
                    due.clear()
                if one_by_one or self.recorder is not None:
                    self._record(function, nodes, one_by_one)
                if one_function:
                    break
        except (AugnetError, MemoryError):
            raise
        except Exception as error:
            if message := network.failure(error, node, f"in pass {self.t} of epoch {self.k}"):
                raise SettingsError(message) from error
            raise
        if not due:
            self.position = 0
            self.flush()

    def _begin_pass(self) -> None:
        self._obey_control()  # the signal may have been changed during a pause
        self.flush()
        signal = self.network.control["signal"]
        if signal == NEXT_EPOCH and self.t:
            self.k, self.t = self.k + 1, 0
        self.t += 1
        if signal != STOP:
            self._epoch_ended = False
            if self.t == 1 and self._observed and (start := self.probe.epoch_started(self.k)):
                self._emit(start)
        self._due += self._turns

    def _obey_control(self) -> None:
        """End the epoch unless the signal asks for another pass. After the last, 2 becomes 0."""
        control, name = self.network.control, self.network.final.name
        if (signal := control["signal"]) not in (NEXT_PASS, NEXT_EPOCH, STOP):
            raise SettingsError(f"The signal from {name} must be 0, 1 or 2, not {signal!r}.")
        if signal != NEXT_PASS and self.t and not self._epoch_ended:
            self._epoch_ended = True
            self.epochs_ended += 1
            if self._observed and (end := self.probe.epoch_ended()):
                self.hold(end)
            self._was_last_epoch = not self._judge()
        if self._was_last_epoch:
            control["signal"] = STOP
        elif self.t > self.network.most_passes:
            raise SettingsError(f"In {self.t:,} passes {name} has sent no 2 to end the epoch.")

    def read_graph(self) -> None:
        """Follow any change to the graph. A node added to a layer that has begun waits a pass."""
        network, known = self.network, len(self.network.changes)
        if not network.read_graph():
            return
        self._turns = turns_of_a_pass(network.layers)
        if self._due:
            present = {node.name: node for node in network.layers.get(self._layer, [])}
            begun = [
                Turn(layer, function, [present[n.name] for n in nodes if n.name in present])
                for layer, function, nodes in self._due
                if layer == self._layer
            ]
            later = [turn for turn in self._turns if turn.layer > self._layer]
            self._due = deque(turn for turn in begun + later if turn.nodes)
        for change in network.changes[known:]:
            self.hold(change)
        self.flush()

    def hold(self, event: Event) -> None:
        """Stamp an event, such as a decision of the judge, and keep it until the pass ends."""
        if self._observed:
            self._held.append(replace(event, k=self.k, t=self.t))

    def flush(self) -> None:
        """Pass the held events on to the recorder and the listener."""
        while self._held:
            self._emit(self._held.pop(0))

    @property
    def _observed(self) -> bool:
        return self.recorder is not None or self.listener is not None

    def _record(self, function: str, nodes: list[Node], one_by_one: bool) -> None:
        if one_by_one:
            self._latest = self.probe.event(function, nodes[0], self.k, self.t)
            self._emit(self._latest)
        elif self.recorder is not None:
            self.probe.record(self.recorder, function, nodes, self.k, self.t)

    def _emit(self, event: Event) -> None:
        if self.recorder is not None:
            self.recorder.append(event)
        if self.listener:
            self.listener(event)
