"""The commands that run a heuristic typed into the page.

Only the one-file lab's worker has them. They are not in `lab/commands`, so the served lab and the
notebook's cannot run code from a page.
"""

import io
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from augnet.base.number_format import exact
from augnet.base.plugin_files import PluginLoader
from augnet.errors import AugnetError, SettingsError
from augnet.explain.labels import heuristic_editor as labels
from augnet.heuristics import KMW, Heuristic
from augnet.lab.commands.run import send_run
from augnet.lab.session.job import CommandJob
from augnet.lab.session.problem_table import problem_from_table, table_from_problem
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.problem import Problem
from augnet.problem.generator import generate
from augnet.search import Simulation

_FILE = "mine.py"
_ITEMS, _RESOURCES, _PROBLEMS = 30, 4, 60
_MOST_PRINTED = 4000  # characters


def assignment_problems() -> list[Problem]:
    """Return the problems of the assignment "Beat KMW", as in examples/beat_kmw.txt."""
    return [generate(_ITEMS, _RESOURCES, tightness=0.25, seed=seed) for seed in range(_PROBLEMS)]


class TypedHeuristic:
    """The heuristic that was typed last, and the commands that define it and try it out."""

    def __init__(self) -> None:
        self._heuristic: Heuristic | None = None
        self._kmw_values: dict[Problem, float] = {}
        self.commands = {"heuristic": self.define, "beat_kmw": self.beat_kmw, "run": self.run}

    def run(self, session: Session, request: Data, job: CommandJob) -> None:
        """Run a recipe as usual, but explain if it names typed code that is not yet defined."""
        method = field(field(request, "recipe", dict), "method", dict)
        if self._heuristic is None and method.get("heuristic") == labels.NAME:
            raise SettingsError(labels.NOT_DEFINED)
        send_run(session, request, job)

    def define(self, session: Session, request: Data, job: CommandJob) -> None:
        """Put "code" on the menu of heuristics. With a "table", first run it on that problem."""
        Path(_FILE).write_text(field(request, "code", str), encoding="utf-8")
        with _reporting_errors(job) as printed:
            heuristic = PluginLoader().one("heuristic", f"{_FILE}:Mine")
            sentence = ""
            if "table" in request:
                problem = problem_from_table(field(request, "table", dict))
                values = _greedy_value(problem, heuristic), self._kmw_value(problem)
                sentence = labels.on_one_problem(problem.name, *map(exact, values))
            name = session.config.methods.offer("heuristic", heuristic, labels.NAME)
            self._heuristic = heuristic
            job.send(name=name, sentence=sentence, printed=printed.getvalue())

    def beat_kmw(self, session: Session, request: Data, job: CommandJob) -> None:
        """Run the typed heuristic and KMW on the assignment's problems, and compare them."""
        if self._heuristic is None:
            raise SettingsError(labels.NOT_DEFINED)
        problems, own = assignment_problems(), list[float]()
        report = job.progress("Running your code")
        with _reporting_errors(job):
            kmw = []
            for problem in problems:
                report(len(own) / len(problems))
                own.append(_greedy_value(problem, self._heuristic))
                kmw.append(self._kmw_value(problem))
            worst = min(range(len(problems)), key=lambda number: own[number] / kmw[number])
            loss = {"label": labels.WORST_LOSS, "table": table_from_problem(problems[worst])}
            sentence = labels.on_the_set(own, kmw, _ITEMS)
            job.send(sentence=sentence, worst=loss if own[worst] < kmw[worst] else None)

    def _kmw_value(self, problem: Problem) -> float:
        if problem not in self._kmw_values:
            self._kmw_values[problem] = _greedy_value(problem, KMW())
        return self._kmw_values[problem]


def _greedy_value(problem: Problem, heuristic: Heuristic) -> float:
    return Simulation(problem, heuristic=heuristic, strategy="none", trace=False).run().value


class _LimitedText(io.StringIO):
    """Keeps the beginning of what is printed, so that a loop cannot fill the memory."""

    def write(self, text: str) -> int:
        super().write(text[: _MOST_PRINTED - self.tell()])
        return len(text)


@contextmanager
def _reporting_errors(job: CommandJob) -> Iterator[io.StringIO]:
    """Collect what the typed code prints, and reply to an error in it with its line."""
    printed = _LimitedText()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            yield printed
    except AugnetError as error:
        job.send(error=str(error), line=_line_of(error.__cause__), printed=printed.getvalue())


def _line_of(error: BaseException | None) -> int | None:
    if isinstance(error, SyntaxError):
        return error.lineno
    frames = traceback.extract_tb(error.__traceback__) if error else []
    lines = [frame.lineno for frame in frames if Path(frame.filename).name == _FILE]
    return lines[-1] if lines else None
