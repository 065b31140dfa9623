"""What a lab opens with, and what it offers. All its pages share this."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from augnet.errors import SettingsError
from augnet.explain.lesson.source import Lesson, load_lesson
from augnet.lab.session import limits
from augnet.lab.session.changes import ManualChange
from augnet.lab.session.method_form import CHOICES, NUMBERS, MethodForm, budget_of
from augnet.lab.session.problem_table import import_greeting, table_from_problem
from augnet.lab.session.recipe import LabRun, check_recipe
from augnet.lab.session.validation import Data
from augnet.problem import Problem
from augnet.problem.examples import EXAMPLES, example
from augnet.problem.optimum import check_seconds
from augnet.search import Result, SearchRecord, Settings
from augnet.search.changes import changes_in
from augnet.search.simulation import check_problem
from augnet.trace import Header, Trace


class ProblemFile(NamedTuple):
    """A problem, and the file from which the command line read it with no further options."""

    problem: Problem
    path: str


class LabConfig:
    """The problem and method that a lab opens with, and the choices on its menus.

    Parameters
    ----------
    source
        A problem; a trace, which is made again with its method and changes; a search made earlier,
        which is shown without running it again; or None for the lesson.
    options
        Options of `Settings`. They are laid over those of a trace or a search.
    heuristics, strategies
        More of the user's own, for the menus.
    spellings
        How the command line named the user's "heuristic" or "strategy".
    path
        The file that the problem came from. With `spellings`, it words the command that repeats a
        run.
    prove
        How long to look for the optimum, as in `play`.
    lesson
        A lesson to open on, in place of the built-in one.
    """

    def __init__(
        self,
        source: Problem | Trace | SearchRecord | Result | None,
        options: Mapping[str, Any] | None = None,
        *,
        heuristics: Iterable[object] = (),
        strategies: Iterable[object] = (),
        spellings: Mapping[str, str] | None = None,
        path: str | None = None,
        prove: bool | float = True,
        lesson: Lesson | None = None,
    ) -> None:
        if not isinstance(prove, bool):
            check_seconds(prove)
        self.prove, self.starts_with_lesson = prove, source is None or lesson is not None
        self.lesson = lesson or load_lesson()
        source = source.record if isinstance(source, Result) else source
        given, changes = dict(options or {}), []
        if isinstance(source, Trace | SearchRecord):
            timed = changes_in(source) if isinstance(source, Trace) else source.changes
            problem, path = source.problem, None
            if isinstance(source, Trace) and source.settings.get("time_limit"):
                source = SearchRecord.from_trace(source)  # running it again would give another
            changes = [ManualChange.from_timed(change, problem.n).to_data() for change in timed]
            options = _recorded_options(source.header, _own_classes(source) | given)
        else:
            problem, options = example("rucksack") if source is None else source, given
        check_problem(problem)
        self.methods = MethodForm(options, heuristics, strategies, spellings)
        self.origin = ProblemFile(problem, path) if path else None
        table = table_from_problem(problem)
        self.recipe: Data = {"table": table, "method": self.methods.first, "changes": changes}
        checked = check_recipe(self.recipe, self.methods)
        self.earlier_run: LabRun | None = None
        if isinstance(source, SearchRecord) and len(source) and not given:
            self.earlier_run = LabRun(checked, source)
        is_long = checked.epochs > limits.TRACED_EPOCHS
        self._opens_on_search = self.earlier_run is not None or is_long

    def greeting(self) -> Data:
        """Return the page's initial state. `fingerprint` tells one lab from another."""
        menu = self.methods.menu()
        digest = hashlib.sha256(json.dumps([self.recipe, menu]).encode()).hexdigest()
        return {
            "recipe": self.recipe,
            "fingerprint": digest[:16],
            "startsWithLesson": self.starts_with_lesson,
            "opensOnSearch": self._opens_on_search,
            "menu": menu,
            "examples": [[name, example.teaches] for name, example in EXAMPLES.items()],
            **import_greeting(),
        }

    def first_requests(self) -> list[Data]:
        """Return what a fresh page sends until it has a picture, unless the lesson begins."""
        wish = {} if self._opens_on_search else {"k": 1, "passes": True}
        return [{"do": "hello"}, {"do": "run", "recipe": self.recipe, "wish": wish}]


def _own_classes(source: Trace | SearchRecord) -> Data:
    """Return the user's heuristic, rule and nodes, which only a search made in Python holds."""
    if isinstance(source, Trace) or source.settings is None:
        return {}
    names = [*CHOICES, *(name for name in source.header.settings if name.endswith("_node"))]
    return {name: getattr(source.settings, name) for name in names}


def _recorded_options(header: Header, given: Data) -> Data:
    """Return the method of a trace or a search, with `given` laid over it and no time limit."""
    recorded = header.settings
    if header.excerpt:
        raise SettingsError(
            "The lab makes a run again from its start, and this trace holds one epoch of a search. "
            "Give the problem instead, or view it with augnet play."
        )
    options = {name: recorded.get(name) for name in (*CHOICES, *NUMBERS)} | given
    options = {name: value for name, value in options.items() if value is not None}
    nodes = {name: node for name, node in recorded.items() if name.endswith("_node")}
    try:
        settings = Settings.from_options(**nodes | options)
    except SettingsError as error:
        raise SettingsError(
            f"This file names a heuristic, rule or node that it does not hold. {error}"
        ) from None
    return budget_of(settings) | options
