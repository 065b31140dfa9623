"""A recipe is all that decides a run: the table, the method and the changes made by hand.

The page keeps its recipes, and with them undo, redo and the pinned run. Python keeps nothing that
it cannot make again, so a reload, a second tab or a restart costs only time.
"""

from collections.abc import Callable
from dataclasses import dataclass

from augnet.errors import LimitError
from augnet.lab.session import limits
from augnet.lab.session.changes import ManualChange, changes_of, walk
from augnet.lab.session.method_form import MethodForm
from augnet.lab.session.problem_table import problem_from_table
from augnet.lab.session.validation import Data, FieldError, FieldFault, field
from augnet.problem import Problem
from augnet.search import Settings, Simulation
from augnet.trace import Trace


@dataclass(frozen=True)
class LabRun:
    """What came of a recipe."""

    settings: Settings
    options: Data  # the method's fields that count
    changes: tuple[ManualChange, ...]  # as the recipe lists them
    made: tuple[ManualChange, ...]  # those whose place the run reached, in order
    trace: Trace

    @property
    def problem(self) -> Problem:
        """The problem that was run."""
        return self.trace.problem


def check_recipe(recipe: Data, methods: MethodForm) -> tuple[Problem, Data]:
    """The problem and the method's options, or a `FieldError` with the faults of both."""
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
    try:
        limits.check_run(problem, methods.settings(options))
    except LimitError as error:
        raise FieldError([FieldFault("epochs", str(error).replace("--", ""))]) from None
    return problem, options


def run_recipe(recipe: Data, methods: MethodForm, progress: Callable[[float], None]) -> LabRun:
    """Make the run, on the network itself."""
    problem, options = check_recipe(recipe, methods)
    settings, changes = methods.settings(options), changes_of(recipe, problem)
    simulation, made = Simulation(problem, settings), list[ManualChange]()
    for change in walk(simulation, changes):
        made += [change] if change else []
        progress(simulation.progress)
    trace = simulation.trace
    trace.state_after(len(trace.phases) - 1)  # fills its checkpoints before threads share it
    return LabRun(settings, options, changes, tuple(made), trace)
