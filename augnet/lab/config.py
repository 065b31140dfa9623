"""What a lab opens with, and what it offers. All its pages share this."""

from collections.abc import Iterable, Mapping
from typing import Any

from augnet.base.typed_data import Data
from augnet.errors import SettingsError
from augnet.lab.lesson.source import Lesson, load_lesson
from augnet.lab.session import limits
from augnet.lab.session.file_import import import_greeting
from augnet.lab.session.method_form import FIELDS, NUMBERS, MethodForm, budget_of
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.recipe import LabRun, change_data, check_recipe
from augnet.problem import Problem, check_problem
from augnet.problem.examples import EXAMPLES, example
from augnet.problem.optimum import check_seconds
from augnet.search import Search, SearchRecord, Settings, record_of


class LabConfig:
    """The problem and method that a lab opens with, and the choices on its menus.

    Without a `source` it opens on the lesson. `options` are laid over those of a recorded search.
    `path` and `spellings` say how the command line named the problem's file and the user's
    "heuristic" or "strategy", and word the command that repeats a run.
    """

    def __init__(
        self,
        source: Problem | Search | None,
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
        given = dict(options or {})
        record = record_of(source) if isinstance(source, Search) else None
        problem: Any = example("rucksack") if source is None else source
        if record is not None:
            problem, options, path = record.problem, _recorded_options(record, given), None
        check_problem(problem)
        self.methods = MethodForm(options or {}, heuristics, strategies)
        self.problem, self.path, self.spellings = problem, path, spellings or {}
        changes = [] if record is None else [change_data(c, problem.n) for c in record.changes]
        table = table_from_problem(problem)
        self.recipe: Data = {"table": table, "method": self.methods.first, "changes": changes}
        checked = check_recipe(self.recipe, self.methods)
        self.earlier_run: LabRun | None = None
        # A trace may end anywhere, so it is run again, unless a time limit would make that another.
        if record and not given and (not record.trace or record.header.settings.get("time_limit")):
            self.earlier_run = LabRun(checked, record)
        is_long = checked.settings.total_budget > limits.TRACED_EPOCHS
        self.opens_on_search = self.earlier_run is not None or is_long

    def greeting(self) -> Data:
        """Return the page's initial state."""
        return {
            "recipe": self.recipe,
            "startsWithLesson": self.starts_with_lesson,
            "opensOnSearch": self.opens_on_search,
            "menu": self.methods.menu(),
            "examples": [[name, example.teaches] for name, example in EXAMPLES.items()],
            "importing": import_greeting(),
        }


def _recorded_options(record: SearchRecord, given: Data) -> Data:
    """Return the method of a recorded search, with `given` laid over it and no time limit."""
    recorded = record.header.settings
    record.header.require_figure_1("The lab")
    if record.header.excerpt:
        raise SettingsError(
            "The lab makes a run again from its start, and this trace holds one epoch of a search. "
            "Give the problem instead, or view it with augnet play."
        )
    names = [*FIELDS, *(name for name in recorded if name.endswith("_node"))]
    # Only a search made in Python holds the user's own classes; a file has their names.
    own = [name for name in names if name not in NUMBERS] if record.settings else []
    options = {name: recorded.get(name) for name in names}
    options |= {name: getattr(record.settings, name) for name in own} | given
    options = {name: value for name, value in options.items() if value is not None}
    try:
        settings = Settings.from_options(**options)
    except SettingsError as error:
        raise SettingsError(
            f"This file names a heuristic, rule or node that it does not hold. {error}"
        ) from None
    return budget_of(settings) | options
