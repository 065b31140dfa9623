"""A recording of a run: a sequence of events that can be sought in."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from numbers import Integral
from typing import Any, Self, overload

import augnet
from augnet.base import limits
from augnet.base.atomic_files import PathLike
from augnet.base.event import Event
from augnet.errors import LimitError, SettingsError
from augnet.network.events import (
    ItemActivation,
    ItemEvent,
    ItemInput,
    ItemOutput,
    KnapsackActivation,
    KnapsackInput,
    SignalSet,
)
from augnet.problem import Problem
from augnet.trace import storage
from augnet.trace.epochs import Epoch, epochs_in
from augnet.trace.phases import Header, Phase, Sweep
from augnet.trace.state import State

_CHECKPOINT_EVERY = 256  # phases
_NUMBERS_PER_PHASE = 4


class Trace(Sequence[Event]):
    """One event for each node function and each learning decision, in order.

    It is stored as `phases`, in which a sweep over the item layer keeps only what changed.
    """

    def __init__(self, header: Header) -> None:
        self.header = header
        self.phases: list[Phase] = []
        self._ends: list[int] = []  # how many events there are up to and with each phase
        self._numbers = 0
        self._epochs: tuple[int, list[Epoch]] = 0, []  # as they were at that many phases
        start = State(header)
        self._checkpoints = [start]
        kinds = ItemInput, ItemActivation, ItemOutput
        self._latest: dict[type, list[float | None]] = {k: start.layer(k).tolist() for k in kinds}

    @property
    def problem(self) -> Problem:
        """The problem that was run."""
        return self.header.problem

    @property
    def settings(self) -> dict[str, Any]:
        """The settings it was run with."""
        return self.header.settings

    @property
    def seed(self) -> int | None:
        """The seed it was run with."""
        return self.header.settings.get("seed")

    @property
    def epochs(self) -> list[Epoch]:
        """The finished epochs, in order."""
        if self._epochs[0] != len(self.phases):
            self._epochs = len(self.phases), epochs_in(self.phases)
        return self._epochs[1]

    def epoch(self, k: int) -> Epoch:
        """The finished epoch numbered `k`."""
        if not (epochs := self.epochs):
            raise SettingsError("This trace holds no whole epoch yet.")
        first, last = epochs[0].k, epochs[-1].k
        if isinstance(k, bool) or not isinstance(k, Integral) or not first <= k <= last:
            raise SettingsError(f"There is no epoch {k}: k runs from {first} to {last}.")
        return epochs[k - first]

    def compare(self, k1: int, k2: int) -> "augnet.explain.Comparison":
        """What epoch `k2` packed differently from epoch `k1`, and the pass that decided it."""
        return augnet.explain.compare(self, k1, k2)

    def append(self, event: Event) -> None:
        """Record an event."""
        if not isinstance(event, ItemEvent):
            self._add(event)
            if isinstance(event, SignalSet) and event.target == "K":
                self._latest[ItemOutput][int(event.source[1:]) - 1] = None
            return
        kind, item = type(event), event.item
        sweep = self.phases[-1] if self.phases else None
        if not (isinstance(sweep, Sweep) and sweep.kind is kind and item):
            sweep = Sweep(kind, event.k, event.t, item)
            self._add(sweep)
        sweep.count += 1
        self._ends[-1] += 1
        if self._latest[kind][item] != event.value:
            self._latest[kind][item] = sweep.changes[item] = event.value
            self._numbers += 1

    def append_layer(self, kind: type[ItemEvent], k: int, t: int, values: list[float]) -> None:
        """Record an event of this kind for every item, as that many calls of `append` would."""
        latest, changes = self._latest[kind], {}
        if values != latest:
            changes = {item: value for item, value in enumerate(values) if value != latest[item]}
            latest[:] = values
        self._add(Sweep(kind, k, t, 0, len(values), changes))
        self._numbers += len(changes)

    def check_room(self) -> None:
        """Refuse to grow past the limit. What is recorded stays whole."""
        if self._numbers > limits.MAX_TRACE_NUMBERS:
            raise LimitError(
                f"The trace has reached its limit of {limits.MAX_TRACE_NUMBERS:,} numbers. Ask for "
                "fewer epochs or restarts, or trace only the best epoch (--best)."
            )

    def phase_of(self, index: int) -> int:
        """The position in `phases` of the event at `index`."""
        return bisect_right(self._ends, range(len(self))[index])

    def last_index(self, phase: int) -> int:
        """The index of a phase's last event."""
        return self._ends[phase] - 1

    def state_after(self, phase: int) -> State:
        """The state just after a whole phase; after phase −1, the state before anything ran."""
        wanted = (phase + 1) // _CHECKPOINT_EVERY
        # The last phase may still grow, so no checkpoint includes it.
        wanted = min(wanted, max(len(self.phases) - 1, 0) // _CHECKPOINT_EVERY)
        while len(self._checkpoints) <= wanted:
            known = len(self._checkpoints) - 1
            self._checkpoints.append(self._replay(known, (known + 1) * _CHECKPOINT_EVERY))
        return self._replay(wanted, phase + 1)

    def state_at(self, index: int) -> State:
        """The state just after the event at `index`."""
        index = range(len(self))[index]
        number = self.phase_of(index)
        phase, state = self.phases[number], self.state_after(number - 1)
        if isinstance(phase, Sweep):
            count = phase.count - (self.last_index(number) - index)
            changes = {i: value for i, value in phase.changes.items() if i < phase.first + count}
            phase = Sweep(phase.kind, phase.k, phase.t, phase.first, count, changes)
        state.apply(phase)
        return state

    def explain(self, index: int) -> "augnet.explain.Explanation":
        """The formula, this run's numbers and a sentence for the event at `index`."""
        return augnet.explain.explain(self[index], self.state_at(index))

    def walk(self, start: int = 0) -> Iterator[tuple[Event, State]]:
        """Each event from `start` on, with the state after it: one State, changed as it goes."""
        first = bisect_right(self._ends, start)
        state, index = self.state_after(first - 1), self._ends[first - 1] if first else 0
        for phase in self.phases[first:]:
            for event in _events_of(phase, state):
                state.apply(event)
                if index >= start:
                    yield event, state
                index += 1

    def walk_phases(self) -> Iterator[tuple[Phase, State]]:
        """Each phase with the state after it: one State, changed as it goes."""
        state = State(self.header)
        for phase in self.phases:
            state.apply(phase)
            yield phase, state

    def save(self, path: PathLike) -> None:
        """Write the trace as JSON Lines, whole or not at all."""
        storage.write(self.header, self.phases, path)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a trace that `save` wrote, in this or any earlier release."""
        return cls._from_phases(*storage.read(path))

    @classmethod
    def from_bytes(cls, data: bytes, source: str = "the trace") -> Self:
        """Read a saved trace that is already in memory."""
        return cls._from_phases(*storage.parse(data.splitlines(), source))

    @classmethod
    def _from_phases(cls, header: Header, phases: list[Phase]) -> Self:
        trace = cls(header)
        for phase in phases:
            trace._add(phase)
        trace._latest = {kind: [None] * header.problem.n for kind in trace._latest}
        return trace

    def _add(self, phase: Phase) -> None:
        self._ends.append(len(self) + (phase.count if isinstance(phase, Sweep) else 1))
        self.phases.append(phase)
        self._numbers += _NUMBERS_PER_PHASE + len(getattr(phase, "weights", ()))
        if isinstance(phase, KnapsackActivation):
            self._numbers += len(phase.utilities) + len(phase.rates) + len(phase.residual)
        elif isinstance(phase, KnapsackInput):
            self._numbers += len(phase.signals)

    def _replay(self, checkpoint: int, end: int) -> State:
        state = self._checkpoints[checkpoint].copy()
        for phase in self.phases[checkpoint * _CHECKPOINT_EVERY : end]:
            state.apply(phase)
        return state

    def __len__(self) -> int:
        return self._ends[-1] if self._ends else 0

    @overload
    def __getitem__(self, index: int) -> Event: ...
    @overload
    def __getitem__(self, index: slice) -> list[Event]: ...
    def __getitem__(self, index: int | slice) -> Event | list[Event]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = range(len(self))[index]
        number = self.phase_of(index)
        phase = self.phases[number]
        if not isinstance(phase, Sweep):
            return phase
        item = phase.items[index - self._ends[number]]
        value = float(self.state_after(number).layer(phase.kind)[item])
        return phase.kind(item, value, k=phase.k, t=phase.t)

    def __iter__(self) -> Iterator[Event]:
        for phase, state in self.walk_phases():
            yield from _events_of(phase, state)

    def __eq__(self, other: object) -> bool:
        same_header = isinstance(other, Trace) and self.header == other.header
        return same_header and isinstance(other, Trace) and self.phases == other.phases

    def __repr__(self) -> str:
        return f"<Trace of {self.problem.name!r}: {len(self):,} events>"

    def _repr_html_(self) -> str:
        return augnet.to_html(self)


def _events_of(phase: Phase, state: State) -> list[Event]:
    if not isinstance(phase, Sweep):
        return [phase]
    unchanged = state.layer(phase.kind).tolist()
    return [
        phase.kind(item, phase.changes.get(item, unchanged[item]), k=phase.k, t=phase.t)
        for item in phase.items
    ]
