"""Run a recipe, which is all that decides a run: the table, the method and the changes by hand.

The page keeps its recipes, and with them undo, redo and the pinned run. Python keeps nothing that
it cannot make again, so a reload, a second tab or a restart costs only time.
"""

import threading
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from augnet.errors import LimitError
from augnet.lab.session import limits
from augnet.lab.session.changes import ManualChange, changes_of
from augnet.lab.session.method_form import MethodForm
from augnet.lab.session.problem_table import problem_from_table
from augnet.lab.session.validation import Data, FieldError, FieldFault, field
from augnet.problem import Problem
from augnet.search import SearchRecord, Settings, Simulation, check_record_size, start_search
from augnet.search.tracing import check_trace_size
from augnet.trace import Trace


class CheckedRecipe(NamedTuple):
    """A recipe as Python objects. `options` are the fields of the method that count."""

    problem: Problem
    options: Data
    settings: Settings
    changes: tuple[ManualChange, ...]

    @property
    def epochs(self) -> float:
        """The budget of all runs together."""
        settings = self.settings
        return settings.run_budget(0) * settings.runs * len(settings.heuristics)

    @property
    def is_short(self) -> bool:
        """Whether the search is so short that all its signals are kept."""
        return self.epochs <= min(limits.TRACED_EPOCHS, limits.TRACED_WEIGHTS / self.problem.n)


def check_recipe(recipe: Data, methods: MethodForm) -> CheckedRecipe:
    """Check a recipe without running it. A `FieldError` has the faults of table and method."""
    faults: list[FieldFault] = []
    try:
        problem = problem_from_table(field(recipe, "table", dict))
    except FieldError as error:
        faults += error.faults
    try:
        options = methods.options(field(recipe, "method", dict))
    except FieldError as error:
        faults += error.faults
    if faults:
        raise FieldError(faults)
    settings = methods.settings(options)
    try:
        check_record_size(problem, settings)
    except LimitError as error:
        raise FieldError([FieldFault("epochs", str(error))]) from None
    return CheckedRecipe(problem, options, settings, changes_of(recipe, problem.n))


class LabRun:
    """What came of a recipe: the record of its epochs, and for a short search its whole trace."""

    def __init__(
        self, recipe: CheckedRecipe, record: SearchRecord, trace: Trace | None = None
    ) -> None:
        self.recipe, self.record, self.kept_trace = recipe, record, trace
        self.problem, self.options, self.settings, self.changes = recipe
        if trace is not None:
            trace.state_after(
                len(trace.phases) - 1
            )  # fills its checkpoints before threads share it

    @cached_property
    def made(self) -> tuple[ManualChange, ...]:
        """The changes whose position the search reached."""
        reached = {(change.k, change.t, change.event) for change in self.record.changes}
        return tuple(c for c in self.changes if (c.at.k, c.at.t, c.event) in reached)

    @property
    def search(self) -> Trace | SearchRecord:
        """The most that is kept of the search, for the player."""
        return self.record if self.kept_trace is None else self.kept_trace

    @property
    def trace(self) -> Trace:
        """Every signal of the search; see `make_trace`."""
        return self.make_trace(lambda share: None)

    def make_trace(self, progress: Callable[[float], None]) -> Trace:
        """Return the whole trace. A long search is run again, or refused if it is too large."""
        if self.kept_trace is not None:
            return self.kept_trace
        check_trace_size(self.problem, self.settings, self.record.attempts)
        simulation = _simulation(self.recipe)
        while not simulation.finished and len(simulation.trace.epochs) < self.record.attempts:
            simulation.run_epoch()
            progress(len(simulation.trace.epochs) / self.record.attempts)
        return simulation.trace

    def nearest_epoch(self, k: int) -> int:
        """Return `k` if the record holds that epoch, and otherwise the last one before it."""
        kept = self.record.k
        return int(kept[max(int(kept.searchsorted(min(k, kept[-1]), side="right")) - 1, 0)])

    def epoch_trace(self, k: int) -> Trace:
        """Return a trace that holds epoch `k`, replaying it if need be."""
        return self.record.replay(k) if self.kept_trace is None else self.kept_trace


class RunInProgress:
    """The search of a recipe, made a slice at a time so that it can be stopped without threads."""

    def __init__(self, recipe: CheckedRecipe) -> None:
        self._recipe, self._lock = recipe, threading.Lock()
        changes = [change.timed(recipe.problem.n) for change in recipe.changes]
        self.search = (
            _simulation(recipe)
            if recipe.is_short
            else start_search(recipe.problem, recipe.settings, changes=changes)
        )

    def advance(self) -> None:
        """Do a small piece of the work."""
        with self._lock:
            if isinstance(self.search, Simulation):
                self.search.advance()
            elif not self.search.finished:
                self.search.run_slice()

    def so_far(self) -> LabRun:
        """Return all that has run. The search itself can go on."""
        with self._lock:
            search = self.search
            is_traced = self._recipe.is_short and search.finished
            trace = search.trace if is_traced and isinstance(search, Simulation) else None
            return LabRun(self._recipe, search.result.record, trace)


def _simulation(recipe: CheckedRecipe) -> Simulation:
    changes = [change.timed(recipe.problem.n) for change in recipe.changes]
    return Simulation(recipe.problem, recipe.settings, changes=changes)
