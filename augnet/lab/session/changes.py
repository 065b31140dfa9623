"""Changes made by hand, each tied to a place in the run, and the walk that makes them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from augnet.base.number_format import exact, rounded
from augnet.errors import InputError, LimitError
from augnet.explain.explanation import name_of
from augnet.explain.labels import titles
from augnet.lab.session import limits
from augnet.lab.session.validation import Data, field, listed
from augnet.network import Control, events
from augnet.problem import Problem
from augnet.search import Simulation
from augnet.trace import Trace

# The nine functions of a pass, in order.
FUNCTIONS = [
    (node, function)
    for node in ("I", "items", "K")
    for function in ("input", "activation", "output")
]


class RunPosition(NamedTuple):
    """In pass `t` of epoch `k`, when `done` of its nine functions have run.

    Unlike a count of events, it keeps its meaning when the problem or the method is edited.
    """

    k: int
    t: int = 1
    done: int = 0

    def __str__(self) -> str:
        if (self.t, self.done) == (1, 0):
            return f"the start of epoch {self.k}"
        return f"epoch {self.k}, pass {self.t}"

    def steps(self, items: int) -> int:
        """How many node functions of its pass lie before it."""
        return self.done + (items - 1) * min(max(self.done - 3, 0), 3)


class ManualChange(NamedTuple):
    """A new `value` for an item's weight, for the signal on an edge, or else for α."""

    at: RunPosition
    value: float
    item: int | None = None
    edge: tuple[str, str] | None = None

    def call(self) -> tuple[str, tuple[object, ...]]:
        """The method of `Simulation` that makes it, and the arguments."""
        if self.edge:
            is_code = self.edge[1] != "K" and self.value.is_integer()
            return "set_signal", (*self.edge, int(self.value) if is_code else self.value)
        if self.item is None:
            return "set_alpha", (self.value,)
        return "set_weight", (self.item, self.value)

    def words(self, problem: Problem) -> str:
        """Such as "ω of Tent = 1.82 at the start of epoch 1"."""
        if self.edge:
            return f"signal {' → '.join(self.edge)} = {exact(self.value)} at {self.at}"
        what = "α" if self.item is None else f"ω of {name_of(problem, self.item)}"
        return f"{what} = {rounded(self.value)} at {self.at}"

    def to_data(self) -> Data:
        """As the page holds it."""
        target = {"edge": list(self.edge)} if self.edge else {"item": self.item}
        return {"at": list(self.at), "value": self.value, **target}


def place_of(data: Data) -> RunPosition:
    """The place under "at"."""
    at = listed(data, "at", int)
    if len(at) != 3 or min(at[:2]) < 1 or not 0 <= at[2] < len(FUNCTIONS):
        raise InputError('The command lacks a proper "at".')
    return RunPosition(*at)


def changes_of(recipe: Data, problem: Problem) -> tuple[ManualChange, ...]:
    """A recipe's changes."""
    if len(given := listed(recipe, "changes", dict)) > limits.MAX_CHANGES:
        raise LimitError(f"The lab takes up to {limits.MAX_CHANGES:,} changes by hand.")
    changes = []
    for data in given:
        change = ManualChange(place_of(data), field(data, "value", float))
        if "edge" in data:
            source, _, target = " ".join(listed(data, "edge", str)).partition(" ")
            change = change._replace(edge=(source, target))
        elif data.get("item") is not None:
            if not 0 <= field(data, "item", int) < problem.n:
                raise InputError(f"A change names item {data['item']}, which is not there.")
            change = change._replace(item=data["item"])
        changes.append(change)
    return tuple(changes)


def changes_in(trace: Trace) -> list[ManualChange]:
    """The changes that a saved trace records."""
    found = []
    for index, phase in enumerate(trace.phases):
        if isinstance(phase, events.Intervention) and (at := place_after(trace, index)):
            match phase:
                case events.WeightSet(item, weight):
                    found.append(ManualChange(at, weight, item=item))
                case events.SignalSet(source, target, signal):
                    found.append(ManualChange(at, signal, edge=(source, target)))
                case events.AlphaSet(alpha):
                    found.append(ManualChange(at, alpha))
    return found


def places(trace: Trace, start: int = 0) -> Iterator[tuple[int, RunPosition]]:
    """Each node function from phase `start` on, with the place just before it."""
    for index in range(start, len(trace.phases)):
        phase = trace.phases[index]
        if (function := titles.actor(phase)) in FUNCTIONS:
            yield index, RunPosition(phase.k, phase.t, FUNCTIONS.index(function))


def place_after(trace: Trace, phase: int) -> RunPosition | None:
    """Where a run stands after a phase; None if no node function follows."""
    return next((place for _, place in places(trace, phase + 1)), None)


def walk(simulation: Simulation, changes: Sequence[ManualChange]) -> Iterator[ManualChange | None]:
    """Run to the end, making each change whose place comes up. Yields it, or None after a pass."""
    waiting, items = sorted(changes, key=lambda change: change.at), simulation.problem.n
    while not simulation.finished:
        now = (*_next_pass(simulation), simulation.scheduler.position)
        while waiting and (*waiting[0].at[:2], waiting[0].at.steps(items)) < now:
            del waiting[0]  # an edit has shortened its epoch
        if not waiting or waiting[0].at[:2] != now[:2]:
            simulation.advance()
            yield None
        elif waiting[0].at.steps(items) > now[2]:
            simulation.step()
        else:
            method, arguments = waiting[0].call()
            getattr(simulation, method)(*arguments)
            yield waiting.pop(0)


def _next_pass(simulation: Simulation) -> tuple[int, int]:
    """The epoch and the pass of the node function that runs next."""
    k, t = simulation.k, simulation.t
    if simulation.scheduler.position:
        return k, t
    ended = t and simulation.graph["K"]["I"]["signal"] == Control.NEXT_EPOCH
    return (k + 1, 1) if ended else (k, t + 1)
