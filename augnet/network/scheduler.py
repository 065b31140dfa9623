"""Run the node functions in order: one at a time, or a pass at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.network.events import ItemActivation, ItemEvent, ItemInput, ItemOutput
from augnet.network.faults import guarded
from augnet.network.graph import Network
from augnet.network.probe import Probe
from augnet.network.signals import Control

_AFTER_INITIAL = 3  # I's three functions open every pass
_Step = tuple[Callable[[], None], Callable[[], Event]]  # a node function, and what tells of it


class Recorder(Protocol):
    """Keeps events, as a trace does."""

    def append(self, event: Event) -> None:
        """Record an event."""

    def append_layer(self, kind: type[ItemEvent], k: int, t: int, values: list[float]) -> None:
        """Record an event of this kind for every item."""


class Scheduler:
    """A pass is 3n + 6 node functions: I's, then the items' layer by layer, then K's.

    `judge` is called once as each epoch ends, prepares the network for the next, and returns
    whether there is one. Events go to `recorder` and to `listener`, where there is one.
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
        self._first: list[_Step] = [
            (initial.receive, probe.initial_input),
            (initial.activate, probe.initial_activation),
            (initial.send, probe.initial_output),
        ]
        self._layers: list[tuple[type[ItemEvent], list[Callable[[], None]]]] = [
            (ItemInput, [node.receive for node in items]),
            (ItemActivation, [node.activate for node in items]),
            (ItemOutput, [node.send for node in items]),
        ]
        self._last: list[_Step] = [
            (knapsack.receive, probe.knapsack_input),
            (knapsack.activate, probe.knapsack_activation),
            (self._judge_and_send, probe.knapsack_output),
        ]
        of_items: list[_Step] = [
            (function, partial(probe.item_event, kind, item))
            for kind, functions in self._layers
            for item, function in enumerate(functions)
        ]
        self._program = [*self._first, *of_items, *self._last]

    @property
    def stopping(self) -> bool:
        """Whether a 0 is on its way to the initial node."""
        return bool(self.network.control["signal"] == Control.STOP)

    @guarded
    def step(self) -> Event:
        """Run one node function and return its event."""
        if self.position == 0:
            self._open_pass()
        function, observe = self._program[self.position]
        function()
        event = observe()
        self._tell(event)
        self._move_to(self.position + 1)
        return event

    @guarded
    def run_pass(self) -> None:
        """Run to the end of the current pass."""
        if self.listener or self.position:
            self.step()
            while self.position and not self.halted:
                self.step()
            return
        # The same as 3n + 6 steps, without making an event for each item.
        self._open_pass()
        self._run(self._first)
        self._move_to(_AFTER_INITIAL)
        if self.halted:
            return
        probe = self.probe
        for kind, functions in self._layers:
            for function in functions:
                function()
            if self.recorder is not None:
                self.recorder.append_layer(kind, probe.k, probe.t, probe.layer(kind))
        self._run(self._last)
        self._move_to(0)

    def hold(self, event: Event) -> None:
        """Stamp a decision of the judge, and keep it until K's last signal has gone out."""
        if self._observed:
            self._held.append(replace(event, k=self.probe.k, t=self.probe.t))

    def flush(self) -> None:
        """Pass the held events on."""
        held, self._held = self._held, []
        for event in held:
            self._tell(event)

    @property
    def _observed(self) -> bool:
        return self.recorder is not None or self.listener is not None

    def _tell(self, event: Event) -> None:
        if self.recorder is not None:
            self.recorder.append(event)
        if self.listener:
            self.listener(event)

    def _run(self, steps: list[_Step]) -> None:
        for function, observe in steps:
            function()
            if self.recorder is not None:
                self.recorder.append(observe())

    def _open_pass(self) -> None:
        self._close_pass()  # the signal on K→I may have been changed during a pause
        signal, probe = self.network.control["signal"], self.probe
        if signal == Control.NEXT_EPOCH:
            probe.k, probe.t = probe.k + (probe.t > 0), 0
        probe.t += 1
        if signal != Control.STOP:
            self._judged = False
            if probe.t == 1 and self._observed:
                self.network.knapsack.begin_epoch()  # as it will anyway, so the probe sees it
                self._tell(probe.epoch_started())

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
        if control["signal"] is Control.NEXT_PASS and not self._judged:
            return
        if control["signal"] not in (0, 1, 2):
            raise SettingsError(f"OFKI must be 0, 1 or 2, not {control['signal']!r}.")
        if control["signal"] != Control.NEXT_PASS and self.probe.t:
            self._end_epoch()
        if self._judged and self.network.knapsack.last_epoch:
            control["signal"] = Control.STOP  # 0 outranks 1 and 2
        self.flush()

    def _end_epoch(self) -> None:
        if not self._judged:
            self._judged = True
            self.epochs_ended += 1
            if self._observed:
                self.hold(self.probe.epoch_ended())
            self.network.knapsack.last_epoch = not self._judge()
