"""Run the node functions in order: one at a time, or a pass at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.network.events import ItemActivation, ItemEvent, ItemInput, ItemOutput
from augnet.network.graph import Network
from augnet.network.plugin_errors import explains_plugin_errors
from augnet.network.probe import Probe
from augnet.network.signals import Control

_AFTER_INITIAL = 3  # I's three functions open every pass
_STOP, _NEXT_PASS, _NEXT_EPOCH = Control  # Python 3.11 is slow to look them up on the enum


class Recorder(Protocol):
    """A recorder keeps the events of a network, as a trace does."""

    def append(self, event: Event) -> None:
        """Record an event."""

    def append_layer(self, kind: type[ItemEvent], k: int, t: int, values: list[float]) -> None:
        """Record an event of this kind for every item."""


class Scheduler:
    """The runner of a network's node functions.

    A pass is 3n + 6 functions: those of I, then those of the items layer by layer, then those of K.

    Parameters
    ----------
    network : Network
        The network to run.
    judge : callable
        A function that is called once as each epoch ends. It prepares the network for the next
        epoch, and returns whether there is one.
    first_epoch : int, default 1
        The number k of the first epoch.

    Attributes
    ----------
    recorder : Recorder or None
        An object that keeps every event.
    listener : callable or None
        A function that is called with every event.
    halted : bool
        Whether the initial node has stopped the network.
    """

    def __init__(self, network: Network, judge: Callable[[], bool], first_epoch: int = 1) -> None:
        self.network, self._judge = network, judge
        self.recorder: Recorder | None = None
        self.listener: Callable[[Event], None] | None = None
        self.position = 0  # the next function of the pass
        self.halted = False
        self.epochs_ended = 0
        self._judged = False
        self._held: list[Event] = []
        self.probe = probe = Probe(network)
        network.initial.k = probe.k = first_epoch

        initial, items, knapsack = network.initial, network.items, network.knapsack
        self._layers: list[tuple[type[ItemEvent], list[Callable[[], None]]]] = [
            (ItemInput, [node.receive for node in items]),
            (ItemActivation, [node.activate for node in items]),
            (ItemOutput, [node.send for node in items]),
        ]
        self._program: list[tuple[Callable[[], None], Callable[[], Event]]] = [
            (initial.receive, probe.initial_input),
            (initial.activate, probe.initial_activation),
            (initial.send, probe.initial_output),
            *(
                (function, partial(probe.item_event, kind, item))
                for kind, functions in self._layers
                for item, function in enumerate(functions)
            ),
            (knapsack.receive, probe.knapsack_input),
            (knapsack.activate, probe.knapsack_activation),
            (self._judge_and_send, probe.knapsack_output),
        ]
        functions = [function for function, _ in self._program]
        self._opening, self._rest = functions[:_AFTER_INITIAL], functions[_AFTER_INITIAL:]

    @property
    def stopping(self) -> bool:
        """Whether the signal 0 is on its way to the initial node."""
        return bool(self.network.control["signal"] == _STOP)

    @explains_plugin_errors
    def step(self) -> Event:
        """Run one node function.

        Returns
        -------
        Event
            The event that says what the function did.

        Raises
        ------
        SettingsError
            If a heuristic or node of your own fails.
        """
        if self.position == 0:
            self._open_pass()
        function, observe = self._program[self.position]
        function()
        event = observe()
        self._emit(event)
        self._move_to(self.position + 1)
        return event

    @explains_plugin_errors
    def run_pass(self) -> None:
        """Run to the end of the current pass.

        Raises
        ------
        SettingsError
            If a heuristic or node of your own fails.
        """
        if self.listener or self.position:
            self.step()
            while self.position and not self.halted:
                self.step()
            return
        self._open_pass()
        if self.recorder is not None:
            self._record_pass(self.recorder)
            return
        for function in self._opening:
            function()
        if self.network.initial.t == 0:
            self._move_to(_AFTER_INITIAL)
            return
        for function in self._rest:
            function()
        self._close_pass()

    def hold(self, event: Event) -> None:
        """Keep an event back until the last signal of this pass has gone out.

        Parameters
        ----------
        event : Event
            A decision of the judge. It is stamped with the current epoch and pass.
        """
        if self._observed:
            self._held.append(replace(event, k=self.probe.k, t=self.probe.t))

    def flush(self) -> None:
        """Pass the held events on to the recorder and the listener."""
        held, self._held = self._held, []
        for event in held:
            self._emit(event)

    @property
    def _observed(self) -> bool:
        return self.recorder is not None or self.listener is not None

    def _emit(self, event: Event) -> None:
        if self.recorder is not None:
            self.recorder.append(event)
        if self.listener:
            self.listener(event)

    def _record_pass(self, recorder: Recorder) -> None:
        """Run and record a whole pass, without making an event for each item."""
        for function, observe in self._program[:_AFTER_INITIAL]:
            function()
            recorder.append(observe())
        self._move_to(_AFTER_INITIAL)
        if self.halted:
            return
        for kind, functions in self._layers:
            for function in functions:
                function()
            recorder.append_layer(kind, self.probe.k, self.probe.t, self.probe.layer(kind))
        for function, observe in self._program[-3:]:
            function()
            recorder.append(observe())
        self._move_to(0)

    def _open_pass(self) -> None:
        control, probe = self.network.control, self.probe
        if control["signal"] is not _NEXT_PASS or self._judged:
            self._close_pass()  # the signal on K→I may have been changed during a pause
        signal = control["signal"]
        if signal == _NEXT_EPOCH:
            probe.k, probe.t = probe.k + (probe.t > 0), 0
        probe.t += 1
        if signal != _STOP:
            self._judged = False
            if probe.t == 1 and self._observed:
                self.network.knapsack.begin_epoch()  # as it will anyway, so the probe sees it
                self._emit(probe.epoch_started())

    def _move_to(self, position: int) -> None:
        if position == _AFTER_INITIAL:
            self.halted = self.network.initial.t == 0
        self.position = position % len(self._program)
        if self.position == 0:
            self._close_pass()

    def _judge_and_send(self) -> None:
        knapsack = self.network.knapsack
        if knapsack.epoch_over:
            self._end_epoch()
        knapsack.send()

    def _close_pass(self) -> None:
        control = self.network.control
        if control["signal"] is _NEXT_PASS and not self._judged:
            return
        if control["signal"] not in (0, 1, 2):
            raise SettingsError(f"OFKI must be 0, 1 or 2, not {control['signal']!r}.")
        if control["signal"] != _NEXT_PASS and self.probe.t:
            self._end_epoch()
        if self._judged and self.network.knapsack.last_epoch:
            control["signal"] = _STOP  # 0 outranks 1 and 2
        if self._held:
            self.flush()

    def _end_epoch(self) -> None:
        if not self._judged:
            self._judged = True
            self.epochs_ended += 1
            if self._observed:
                self.hold(self.probe.epoch_ended())
            self.network.knapsack.last_epoch = not self._judge()
