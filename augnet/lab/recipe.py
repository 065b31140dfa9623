"""A recipe is all that decides a run: the table, the method and the changes made by hand.

The page keeps its recipes, and with them undo, redo and the pinned run. Python keeps nothing that
it cannot make again, so a reload, a second tab or a restart costs only time.
"""

from collections.abc import Callable
from dataclasses import dataclass

from augnet.errors import LimitError
from augnet.lab import limits
from augnet.lab.changes import Change, changes_of, walk
from augnet.lab.method import Methods
from augnet.lab.plain import Data, Fault, FieldError, field
from augnet.lab.table import problem_of
from augnet.problem import Problem
from augnet.search import Settings, Simulation
from augnet.trace import Trace


@dataclass(frozen=True)
class Run:
    """What came of a recipe."""

    settings: Settings
    options: Data  # the method's fields that count
    changes: tuple[Change, ...]  # as the recipe lists them
    made: tuple[Change, ...]  # those whose place the run reached, in order
    trace: Trace

    @property
    def problem(self) -> Problem:
        """The problem that was run."""
        return self.trace.problem


def checked(recipe: Data, methods: Methods) -> tuple[Problem, Data]:
    """The problem and the method's options, or a `FieldError` with the faults of both."""
    faults: list[Fault] = []
    try:
        problem = problem_of(field(recipe, "table", dict))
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
        raise FieldError([Fault("epochs", str(error).replace("--", ""))]) from None
    return problem, options


def follow(recipe: Data, methods: Methods, progress: Callable[[float], None]) -> Run:
    """Make the run, on the network itself."""
    problem, options = checked(recipe, methods)
    settings, changes = methods.settings(options), changes_of(recipe, problem)
    simulation, made = Simulation(problem, settings), list[Change]()
    for change in walk(simulation, changes):
        made += [change] if change else []
        progress(simulation.progress)
    trace = simulation.trace
    trace.state_after(len(trace.phases) - 1)  # fills its checkpoints before threads share it
    return Run(settings, options, changes, tuple(made), trace)
