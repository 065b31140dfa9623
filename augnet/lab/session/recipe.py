"""Run a recipe, which is all that decides a run: the table, the method and the changes by hand.

The page keeps its recipes, and with them undo, redo and the pinned run. Python keeps nothing that
it cannot make again, so a reload, a second tab or a restart costs only time.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, Self

from augnet.base.typed_data import Data, entry
from augnet.errors import InputError, LimitError
from augnet.explain.labels import titles
from augnet.lab.session import limits
from augnet.lab.session.method_form import MethodForm
from augnet.lab.session.problem_table import FieldError, problem_from_table
from augnet.network.events import AlphaSet, Intervention, SignalSet, WeightSet
from augnet.problem import Problem
from augnet.search import Result, SearchRecord, Settings, Simulation, TimedChange, start_search
from augnet.search.size_limits import check_record_size, check_trace_size
from augnet.trace import Trace

Progress = Callable[[float], None]
FUNCTIONS = list(titles.FUNCTIONS.values())  # the nine of a pass, in order
BEFORE_OFFERS_ARE_READ = FUNCTIONS.index(("K", "input"))


class RunPosition(NamedTuple):
    """The moment in pass `t` of epoch `k` when `done` of the pass's nine functions have run.

    Unlike the step of a `TimedChange`, it keeps its meaning when an item is added or removed.
    """

    k: int
    t: int = 1
    done: int = 0

    @classmethod
    def from_data(cls, at: list[int]) -> Self:
        """Check the position that a request or a change holds."""
        if len(at) != 3 or min(at[:2]) < 1 or not 0 <= at[2] < len(FUNCTIONS):
            raise InputError('"at" is no position in a run.')
        return cls(*at)

    @classmethod
    def of(cls, change: TimedChange, items: int) -> Self:
        """Return the first position that does not lie before a change."""
        positions = (cls(change.k, change.t, done) for done in range(len(FUNCTIONS)))
        return next(at for at in positions if at.timed(change.event, items).step >= change.step)

    def timed(self, event: Intervention, items: int) -> TimedChange:
        """Return a change at this position, in a problem of that many items."""
        step = self.done + (items - 1) * min(max(self.done - 3, 0), 3)
        return TimedChange(self.k, self.t, step, event)


def changes_of(recipe: Data, items: int) -> list[TimedChange]:
    """Check and return the changes of a recipe whose problem has that many items."""
    if len(given := entry(recipe, "changes", list[Data])) > limits.MAX_CHANGES:
        raise LimitError(f"The lab takes up to {limits.MAX_CHANGES:,} changes by hand.")
    return [
        RunPosition.from_data(entry(data, "at", list[int])).timed(_event(data, items), items)
        for data in given
    ]


def change_data(change: TimedChange, items: int) -> Data:
    """Return a change as a recipe holds it. It names an "edge", an "item", or neither for α."""
    match change.event:
        case WeightSet(item, weight):
            what: Data = {"value": weight, "item": item}
        case SignalSet(source, target, signal):
            what = {"value": signal, "edge": [source, target]}
        case AlphaSet(alpha):
            what = {"value": alpha}
    return {"at": list(RunPosition.of(change, items)), **what}


def _event(data: Data, items: int) -> Intervention:
    if math.isinf(value := float(entry(data, "value", float))):
        raise InputError("A change must set a finite number.")
    if "edge" in data:
        source, _, target = " ".join(entry(data, "edge", list[str])).partition(" ")
        return SignalSet(source, target, value)
    if data.get("item") is None:
        return AlphaSet(value)
    if not 0 <= entry(data, "item", int) < items:
        raise InputError(f"A change names item {data['item']}, which is not there.")
    return WeightSet(data["item"], value)


class CheckedRecipe(NamedTuple):
    """A recipe as Python objects. `options` are the fields of the method that count."""

    problem: Problem
    options: Data
    settings: Settings
    changes: list[TimedChange]

    @property
    def is_short(self) -> bool:
        """Whether the search is so short that all its signals are kept."""
        most = min(limits.TRACED_EPOCHS, limits.TRACED_WEIGHTS / self.problem.n)
        return self.settings.total_budget <= most


def check_recipe(recipe: Data, methods: MethodForm) -> CheckedRecipe:
    """Check a recipe without running it. A `FieldError` has the faults of table and method."""
    faults: dict[str, str] = {}
    try:
        problem = problem_from_table(entry(recipe, "table", Data))
    except FieldError as error:
        faults |= error.faults
    try:
        options = methods.options(entry(recipe, "method", Data))
    except FieldError as error:
        faults |= error.faults
    if faults:
        raise FieldError(faults)
    settings = methods.settings(options, recipe["method"].get("code", ""))
    try:
        check_record_size(problem, settings)
    except LimitError as error:
        raise FieldError({"attempts" if settings.attempts else "epochs": str(error)}) from None
    return CheckedRecipe(problem, options, settings, changes_of(recipe, problem.n))


class LabRun:
    """What came of a recipe. Its `record` keeps the whole trace, if the search is short."""

    def __init__(self, recipe: CheckedRecipe, epochs: SearchRecord, trace: Trace | None = None):
        self.problem, self.options, self.settings, self.changes = recipe
        self.epochs = epochs  # without any trace, so that it saves as a search
        self.record = SearchRecord.from_trace(trace, self.settings) if trace else epochs
        if trace:
            trace.state_after(len(trace.phases) - 1)  # before threads share its checkpoints

    @cached_property
    def made(self) -> list[TimedChange]:
        """The changes whose position the search reached."""
        reached = {(change.k, change.t, change.event) for change in self.record.changes}
        return [c for c in self.changes if (c.k, c.t, c.event) in reached]

    def whole_trace(self, progress: Progress = lambda share: None) -> Trace:
        """Return every signal. A long search is run again, or refused if it is too large."""
        if self.record.trace is not None:
            return self.record.trace
        check_trace_size(self.problem, self.settings, self.record.attempts)
        simulation = Simulation(self.problem, self.settings, changes=self.changes)
        while not simulation.finished and simulation.scheduler.epochs_ended < self.record.attempts:
            simulation.run_epoch()
            progress(simulation.scheduler.epochs_ended / self.record.attempts)
        return simulation.trace

    def nearest_epoch(self, k: int) -> int:
        """Return `k` if the record holds that epoch, and otherwise the last one before it."""
        kept = self.record.k
        return int(kept[max(int(kept.searchsorted(min(k, kept[-1]), side="right")) - 1, 0)])


class LabSearch:
    """The search of a recipe, made a slice at a time so that it can be stopped without threads."""

    def __init__(self, recipe: Data, methods: MethodForm) -> None:
        self._recipe, self._lock = check_recipe(recipe, methods), threading.Lock()
        self._search: Any = None  # while it is under way
        self._runs: dict[float, LabRun] = {}  # by the epoch after which each was stopped
        # The latest moments that a page was told of. Its Stop names one, and the search is past it.
        self._told: deque[tuple[float, Result]] = deque(maxlen=3)

    def advance(self, last: float, progress: Progress, seconds: float) -> LabRun | Data:
        """Work for about `seconds`. Return the run up to epoch `last`, or how far it has come."""
        problem, _, settings, changes = recipe = self._recipe
        start = Simulation if recipe.is_short else start_search
        deadline = time.monotonic() + seconds
        while last not in self._runs:
            with self._lock:
                if last in self._runs:  # another thread has made it
                    break
                if told := dict(self._told).get(last):
                    return self._runs.setdefault(last, LabRun(recipe, told.record))
                search, self._search = self._search, None  # after an error it cannot go on
                if not search or _epochs_ended(search) > last:
                    search = start(problem, settings, changes=changes)
                if isinstance(search, Simulation):
                    search.advance()
                else:
                    search.run_slice(last)
                self._search, epochs = None if search.finished else search, _epochs_ended(search)
                if search.finished or epochs >= last:
                    trace = search.trace if recipe.is_short and search.finished else None
                    self._runs[last] = LabRun(recipe, search.result.record, trace)
                elif time.monotonic() >= deadline:
                    self._told.append((epochs, result := search.result))
                    done = {"doing": "Running", "share": search.progress}
                    return {"progress": done, "epochs": result.attempts and epochs}
            progress(search.progress)
        return self._runs[last]


def _epochs_ended(search: Any) -> int:
    return int((search.scheduler if isinstance(search, Simulation) else search).epochs_ended)
