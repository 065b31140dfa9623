"""What a lab opens with, and what it offers. All its pages share this, and none can change it."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from augnet.errors import SettingsError
from augnet.explain.lesson.source import Lesson, load_lesson
from augnet.lab.session import limits
from augnet.lab.session.changes import changes_in
from augnet.lab.session.method_form import CHOICES, NUMBERS, MethodForm
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.recipe import check_recipe
from augnet.lab.session.validation import Data
from augnet.problem import Problem
from augnet.problem.examples import EXAMPLES, example
from augnet.problem.optimum import check_seconds
from augnet.search import Settings
from augnet.search.simulation import check_problem
from augnet.trace import Trace


class ProblemFile(NamedTuple):
    """A problem, and the file from which the command line read it with no further options."""

    problem: Problem
    path: str


class LabConfig:
    """A problem with the options of `Settings`, or a trace with its method and its changes.

    `path` is the file that the problem came from, and `spellings` how the command line named a
    heuristic or a strategy of the user's; both serve only to word the command that repeats a run.
    `prove` is how long to look for an optimum, as in `play`.
    """

    def __init__(
        self,
        source: Problem | Trace | None,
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
        source = example("rucksack") if source is None else source
        problem = source.problem if isinstance(source, Trace) else source
        changes, options = [], dict(options or {})
        if isinstance(source, Trace):
            changes = [change.to_data() for change in changes_in(source)]
            options, path = _options_of(source, options), None
        check_problem(problem)
        self.methods = MethodForm(options, heuristics, strategies, spellings)
        self.origin = ProblemFile(problem, path) if path else None
        self.recipe: Data = {
            "table": table_from_problem(problem),
            "method": self.methods.first,
            "changes": changes,
        }
        check_recipe(self.recipe, self.methods)

    def greeting(self) -> Data:
        """Return the page's initial state. `fingerprint` tells one lab from another."""
        menu = self.methods.menu()
        digest = hashlib.sha256(json.dumps([self.recipe, menu]).encode()).hexdigest()
        return {
            "recipe": self.recipe,
            "fingerprint": digest[:16],
            "startsWithLesson": self.starts_with_lesson,
            "menu": menu,
            "examples": [[name, lesson.teaches] for name, lesson in EXAMPLES.items()],
            "uploadLimit": limits.MAX_UPLOAD_BYTES,
        }


def _options_of(trace: Trace, given: Data) -> Data:
    """The method of a trace, with `given` laid over it."""
    recorded = trace.settings
    if trace.header.excerpt or recorded.get("time_limit"):
        raise SettingsError(
            "The lab makes a run again from its start, and this trace holds one epoch of a search, "
            "or a search with a time limit. Give the problem instead, or view it with augnet play."
        )
    options = {name: recorded.get(name) for name in (*CHOICES, *NUMBERS)} | given
    options = {name: value for name, value in options.items() if value is not None}
    try:
        settings = Settings.from_options(
            **{name: node for name, node in recorded.items() if name.endswith("_node")} | options
        )
    except SettingsError as error:
        raise SettingsError(
            f"This trace names a heuristic, rule or node that it does not hold. {error}"
        ) from None
    each = settings.runs * len(settings.heuristics) if settings.evolves else 1
    return {"epochs": int(settings.run_budget(0)) * each, "restarts": settings.runs - 1} | options
