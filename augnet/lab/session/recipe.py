"""Run a recipe, which is all that decides a run: the table, the method and the changes by hand.

The page keeps its recipes, and with them undo, redo and the pinned run. Python keeps nothing that
it cannot make again, so a reload, a second tab or a restart costs only time.
"""

import threading
import time
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from augnet.base.typed_data import Data, entry
from augnet.errors import LimitError
from augnet.lab.session import limits
from augnet.lab.session.changes import changes_of
from augnet.lab.session.method_form import MethodForm
from augnet.lab.session.problem_table import FieldError, problem_from_table
from augnet.problem import Problem
from augnet.search import (
    SearchRecord,
    Settings,
    Simulation,
    TimedChange,
    check_record_size,
    start_search,
)
from augnet.search.tracing import check_trace_size
from augnet.trace import Trace

Progress = Callable[[float], None]


class CheckedRecipe(NamedTuple):
    """A recipe as Python objects. `options` are the fields of the method that count."""

    problem: Problem
    options: Data
    settings: Settings
    changes: list[TimedChange]

    @property
    def epochs(self) -> float:
        """The budget of all runs together."""
        return self.settings.run_budget(0) * self.settings.runs * len(self.settings.heuristics)

    @property
    def is_short(self) -> bool:
        """Whether the search is so short that all its signals are kept."""
        return self.epochs <= min(limits.TRACED_EPOCHS, limits.TRACED_WEIGHTS / self.problem.n)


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
    settings = methods.settings(options)
    try:
        check_record_size(problem, settings)
    except LimitError as error:
        raise FieldError({"epochs": str(error)}) from None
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
        while not simulation.finished and len(simulation.trace.epochs) < self.record.attempts:
            simulation.run_epoch()
            progress(len(simulation.trace.epochs) / self.record.attempts)
        return simulation.trace

    def nearest_epoch(self, k: int) -> int:
        """Return `k` if the record holds that epoch, and otherwise the last one before it."""
        kept = self.record.k
        return int(kept[max(int(kept.searchsorted(min(k, kept[-1]), side="right")) - 1, 0)])


class LabSearch:
    """The search of a recipe, made a slice at a time so that it can be stopped without threads."""

    def __init__(self, recipe: CheckedRecipe) -> None:
        self._recipe, self._lock, self._done = recipe, threading.Lock(), 0.0
        self._search: Any = None  # while it is under way
        self._runs: dict[float, LabRun] = {}  # by the share at which each was stopped

    def advance(self, share: float, progress: Progress, seconds: float) -> LabRun | float:
        """Work for about `seconds`. Return the run as far as `share`, or the share that is done."""
        deadline = time.monotonic() + seconds
        while share not in self._runs:
            progress(self._done)
            with self._lock:
                if share not in self._runs:
                    self._run_slice(share)
            if time.monotonic() >= deadline:
                break
        return self._runs.get(share, self._done)

    def _run_slice(self, share: float) -> None:
        problem, _, settings, changes = recipe = self._recipe
        start = Simulation if recipe.is_short else start_search
        search: Any = self._search or start(problem, settings, changes=changes)
        self._search = None  # it is put back only if it can go on, as it cannot after an error
        if not 0 < search.progress >= share:
            (search.advance if recipe.is_short else search.run_slice)()
        if search.finished or 0 < search.progress >= share:
            trace = search.trace if recipe.is_short and search.finished else None
            self._runs[share] = LabRun(recipe, search.result.record, trace)
        self._search, self._done = None if search.finished else search, search.progress
