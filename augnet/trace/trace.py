"""`Trace`: every event of a search in order, with the state of the network after any of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, Self, overload

import augnet
from augnet.base import limits
from augnet.base.atomic_files import PathLike, atomic_path
from augnet.base.event import Event
from augnet.errors import LimitError, SettingsError
from augnet.network import events
from augnet.problem import Problem
from augnet.trace import export, storage
from augnet.trace.epochs import Epoch, epochs_in
from augnet.trace.phases import Header, Phase, Sweep
from augnet.trace.state import State

if TYPE_CHECKING:
    import networkx as nx

_CHECKPOINT_EVERY = 256  # phases
_NUMBERS_PER_PHASE = 4


class Trace(Sequence[Event]):
    """One event for each node function and each learning decision, in order.

    A trace is a sequence of events. `Simulation.trace`, `SearchRecord.replay` and `load` give one.

    Parameters
    ----------
    header : Header
        The problem and the settings. The trace begins empty.

    Attributes
    ----------
    header : Header
        What holds for the whole trace.
    phases : list of Event or Sweep
        The events as they are stored: a sweep over the item layer keeps only what changed.

    Examples
    --------
    >>> import augnet
    >>> simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", strategy="none")
    >>> simulation.run_epoch()
    >>> simulation.trace.epoch(1).value
    75
    """

    def __init__(self, header: Header) -> None:
        self.header = header
        self.phases: list[Phase] = []
        self._ends: list[int] = []  # how many events there are up to and with each phase
        self._numbers = 0
        self._epochs: tuple[int, list[Epoch]] = 0, []  # as they were at that many phases
        start = State(header)
        self._checkpoints = [start]
        kinds = events.ItemInput, events.ItemActivation, events.ItemOutput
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
            self._epochs = len(self.phases), epochs_in(self.phases, self.header)
        return self._epochs[1]

    def epoch(self, k: int) -> Epoch:
        """Return a finished epoch.

        Parameters
        ----------
        k : int
            Its number in the search, counted from 1.

        Returns
        -------
        Epoch
            Its value, packing, weights and learning decisions.

        Raises
        ------
        SettingsError
            If the trace does not hold it.
        """
        if not (epochs := self.epochs):
            raise SettingsError("This trace holds no whole epoch yet.")
        first, last = epochs[0].k, epochs[-1].k
        if isinstance(k, bool) or not isinstance(k, Integral) or not first <= k <= last:
            raise SettingsError(f"There is no epoch {k}: k runs from {first} to {last}.")
        epoch = epochs[bisect_left(epochs, k, key=lambda epoch: epoch.k)]
        if epoch.k != k:
            raise SettingsError(f"Epoch {k} is not among those that this excerpt holds.")
        return epoch

    def compare(self, k1: int, k2: int) -> "augnet.explain.Comparison":
        """Tell what one epoch packed differently from another, and which pass decided that.

        Parameters
        ----------
        k1, k2 : int
            The earlier and the later epoch.

        Returns
        -------
        Comparison
        """
        return augnet.explain.compare(self, k1, k2)

    def append(self, event: Event) -> None:
        """Record an event at the end of the trace."""
        if not isinstance(event, events.ItemEvent):
            self._add(event)
            if isinstance(event, events.GraphChanged):
                self.header = self.header.with_edited_graph()
            elif isinstance(event, events.SignalSet) and event.target == "K":
                self._latest[events.ItemOutput][int(event.source[1:]) - 1] = None
            return
        kind, item = type(event), event.item
        sweep = self.phases[-1] if self.phases else None
        if not (isinstance(sweep, Sweep) and sweep.kind is kind and sweep.items.stop == item):
            sweep = Sweep(kind, event.k, event.t, item)
            self._add(sweep)
        sweep.count += 1
        self._ends[-1] += 1
        if self._latest[kind][item] != event.value:
            self._latest[kind][item] = sweep.changes[item] = event.value
            self._numbers += 1

    def append_layer(
        self, kind: type[events.ItemEvent], k: int, t: int, values: list[float]
    ) -> None:
        """Record an event of this kind for every item, as that many calls of `append` would."""
        latest, changes = self._latest[kind], {}
        if values != latest:
            changes = {item: value for item, value in enumerate(values) if value != latest[item]}
            latest[:] = values
        self._add(Sweep(kind, k, t, 0, len(values), changes))
        self._numbers += len(changes)

    def check_room(self) -> None:
        """Raise `LimitError` if the trace has reached its limit. What is recorded stays whole."""
        if self._numbers > limits.MAX_TRACE_NUMBERS:
            raise LimitError(
                f"The trace has reached its limit of {limits.MAX_TRACE_NUMBERS:,} numbers. Ask for "
                "fewer epochs or restarts, or trace only the best epoch."
            )

    def phase_of(self, index: int) -> int:
        """Return the position in `phases` of the event at `index`."""
        return bisect_right(self._ends, range(len(self))[index])

    def last_index(self, phase: int) -> int:
        """Return the index of the last event of the phase at this position."""
        return self._ends[phase] - 1

    def state_after(self, phase: int) -> State:
        """Return the state just after a whole phase; for −1, the state before anything ran."""
        wanted = (phase + 1) // _CHECKPOINT_EVERY
        # The last phase may still grow, so no checkpoint includes it.
        wanted = min(wanted, max(len(self.phases) - 1, 0) // _CHECKPOINT_EVERY)
        while len(self._checkpoints) <= wanted:
            known = len(self._checkpoints) - 1
            self._checkpoints.append(self._replay(known, (known + 1) * _CHECKPOINT_EVERY))
        return self._replay(wanted, phase + 1)

    def state_at(self, index: int) -> State:
        """Return the state of the whole network just after an event.

        Parameters
        ----------
        index : int
            The event's position in the trace. A negative one counts from the end.

        Returns
        -------
        State
        """
        return next(self.walk(range(len(self))[index]))[1]

    def explain(self, index: int) -> "augnet.explain.Explanation":
        """Explain an event.

        Parameters
        ----------
        index : int
            The event's position in the trace.

        Returns
        -------
        Explanation
            The paper's formula, the same with this run's numbers, and a sentence.
        """
        return augnet.explain.explain(self[index], self.state_at(index))

    def walk(self, start: int = 0) -> Iterator[tuple[Event, State]]:
        """Go through the events, with the state after each.

        Parameters
        ----------
        start : int, default 0
            The position of the first event.

        Yields
        ------
        Event, State
            The state is one object that changes as the walk goes on. Copy it to keep it.
        """
        first = bisect_right(self._ends, start)
        state, index = self.state_after(first - 1), self._ends[first - 1] if first else 0
        for number in range(first, len(self.phases)):
            for event in _events_of(self.phases[number], state):
                state.apply(event)
                if index >= start:
                    yield event, state
                index += 1

    def walk_phases(self) -> Iterator[tuple[Phase, State]]:
        """Yield each phase with the state after it, as `walk` does for events."""
        state = State(self.header)
        for phase in self.phases:
            state.apply(phase)
            yield phase, state

    def to_frame(self) -> Any:
        """Return the signals, utilities, weights and packings of all events as a tidy table.

        It needs pandas.

        Returns
        -------
        pandas.DataFrame
            A row for each number. Its columns are the position of the `event`, its `k`, `t`, `kind`
            and `node`, and the `variable`, such as "G", with its `item` (from 0) and `value`.

        Raises
        ------
        SettingsError
            If pandas is not installed.
        """
        return export.table(self.walk())

    def graph_at(self, index: int) -> "nx.DiGraph[str]":
        """Return the network just after an event, as a plain graph that networkx can write.

        Parameters
        ----------
        index : int
            The event's position in the trace. A negative one counts from the end.

        Returns
        -------
        networkx.DiGraph
            Each node has its "layer" and its "state" as text, and an item's node also the name of
            its "item" and whether it is "packed". Each edge has the latest "signal" that was sent
            along it, and an edge Tᵢ→K its "weight".
        """
        return export.graph(self.phases[: self.phase_of(index) + 1], self.state_at(index))

    def save(self, path: PathLike) -> None:
        """Write the trace as JSON Lines, whole or not at all.

        Parameters
        ----------
        path : path-like
            The file, by convention with the suffix .jsonl.

        Raises
        ------
        OutputError
            If the file cannot be written.
        """
        with atomic_path(path) as scratch, scratch.open("wb") as file:
            file.writelines(storage.encode(self.header, self.phases))

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a trace that `save` wrote, in this or any earlier release.

        Parameters
        ----------
        path : path-like
            The file.

        Returns
        -------
        Trace

        Raises
        ------
        TraceError
            If the file cannot be read, is damaged, or comes from a newer release.
        """
        return cls.from_bytes(storage.read(path), str(path))

    @classmethod
    def from_bytes(cls, data: bytes, source: str = "the trace") -> Self:
        """Read a saved trace that is already in memory.

        Parameters
        ----------
        data : bytes
            The content of the file.
        source : str, default "the trace"
            What an error message calls it.

        Returns
        -------
        Trace

        Raises
        ------
        TraceError
            If the data is damaged, or comes from a newer release.
        """
        saved = storage.FORMAT.decode(data, source, storage.decode_header, storage.decode_phase)
        return cls.from_phases(*saved)

    @classmethod
    def from_phases(cls, header: Header, phases: Iterable[Phase]) -> Self:
        """Return the trace that has this header and these `phases`."""
        trace = cls(header)
        for phase in phases:
            trace._add(phase)
        trace._latest = {kind: [None] * header.problem.n for kind in trace._latest}
        return trace

    @classmethod
    def joined(cls, replays: Sequence["Trace"]) -> Self:
        """Return one excerpt of replays of one search, which are given in rising order."""
        contexts = {k: c for replay in replays for k, c in replay.header.contexts.items()}
        phases = (phase for replay in replays for phase in replay.phases)
        return cls.from_phases(replace(replays[0].header, contexts=contexts), phases)

    def _add(self, phase: Phase) -> None:
        self._ends.append(len(self) + (phase.count if isinstance(phase, Sweep) else 1))
        self.phases.append(phase)
        self._numbers += _NUMBERS_PER_PHASE + len(getattr(phase, "weights", ()))
        if isinstance(phase, events.KnapsackActivation):
            self._numbers += len(phase.utilities) + len(phase.rates) + len(phase.residual)
        elif isinstance(phase, events.KnapsackInput):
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
        phase = self.phases[self.phase_of(index)]
        return next(self.walk(range(len(self))[index]))[0] if isinstance(phase, Sweep) else phase

    def __iter__(self) -> Iterator[Event]:
        for phase, state in self.walk_phases():
            yield from _events_of(phase, state)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Trace) and self.header == other.header and self.phases == other.phases
        )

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
