"""What runs in the one-file lab's worker: its session, and the commands for a typed heuristic.

Those are not in `lab/commands`, so the served lab and the notebook's cannot run code from a page.
"""

import gc
import io
import json
import operator
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from importlib import import_module
from pathlib import Path

from augnet.base.number_format import exact
from augnet.base.plugin_files import PluginLoader
from augnet.base.typed_data import Data
from augnet.errors import AugnetError
from augnet.heuristics import KMW, Heuristic
from augnet.lab.config import LabConfig
from augnet.lab.lesson.source import load_lesson
from augnet.lab.session.method_form import TYPED_RULE
from augnet.lab.session.problem_table import problem_from_table, table_from_problem
from augnet.lab.session.recipe import LabRun, check_recipe
from augnet.lab.session.session import Job, Session
from augnet.problem import Problem
from augnet.problem.generator import generate
from augnet.search import SearchRecord, Simulation

_FILE = "mine.py"
_ITEMS, _RESOURCES, _PROBLEMS = 30, 4, 60
_MOST_PRINTED = 4000  # characters
PANEL = {
    "task": (
        "Beat KMW. In each pass, the item with the largest utility G goes in, among those that "
        "fit. Write your own G in Python."
    ),
    "starter": '''\
from augnet.heuristics import ratio

class Mine:
    def utility(self, item, signal, knapsack):
        needs = knapsack.needs[item]
        return ratio(signal, sum(needs))
''',
    "names": [
        ("signal", "the item's value times its weight ω"),
        ("knapsack.needs[item]", "what the item needs of each resource"),
        ("knapsack.residual_capacity", "the room that is left in each resource; it can be 0"),
        ("knapsack.capacities", "the room in the empty knapsack"),
        ("knapsack.values", "every item's value"),
        ("knapsack.fits(item)", "whether an item still fits"),
        ("ratio(a, b)", "a / b, and infinity where b is 0"),
    ],
    "restorePin": "KMW is pinned now. Pin my earlier run again",
    "notRun": "This code came with a link or an earlier visit. Read it before you press Run.",
}  # fmt: skip
FOLDER = Path("/home/pyodide/lab")
SETUP_FILE, LESSON_FILE, SEARCH_FILE = "setup.json", "lesson.toml", "search.jsonl"


def start_worker() -> Callable[[str, Callable[[str], None]], None]:
    """Return the function that the worker calls with each command, as JSON, and a way to reply."""
    setup, loader = json.loads((FOLDER / SETUP_FILE).read_bytes()), PluginLoader()
    config = LabConfig(
        None,  # the greeting was made when the file was written
        {role: loader.one(role, str(FOLDER / text)) for role, text in setup["own"].items()},
        spellings={role: text.partition("/")[2] for role, text in setup["own"].items()},
        prove=setup["prove"],
        lesson=load_lesson(FOLDER / LESSON_FILE),
    )
    config.recipe, config.methods.takes_code = setup["recipe"], True
    if (path := FOLDER / SEARCH_FILE).exists():
        recipe = check_recipe(config.recipe, config.methods)
        config.earlier_run = LabRun(recipe, SearchRecord.load(path, recipe.settings))
    session = Session(config)
    session.commands |= COMMANDS
    import_module("networkx")  # now, and not during the first edit
    gc.freeze()  # or edits would wait while the collector walks through all the modules

    def execute(request: str, send: Callable[[str], None]) -> None:
        session.execute(json.loads(request), lambda reply: send(json.dumps(reply)))

    return execute


def assignment_problems() -> list[Problem]:
    """Return the problems of the assignment "Beat KMW", as in examples/beat_kmw.txt."""
    return [generate(_ITEMS, _RESOURCES, tightness=0.25, seed=seed) for seed in range(_PROBLEMS)]


def define(job: Job, code: str, table: Data | None = None) -> None:
    """Put typed code on the menu of heuristics. With a table, first run it on that problem."""
    Path(_FILE).write_text(code, encoding="utf-8")
    with _reporting_errors(job) as printed:
        heuristic, sentence = PluginLoader().one("heuristic", f"{_FILE}:Mine"), ""
        if table:
            problem = problem_from_table(table)
            own, kmw = exact(_greedy_value(problem, heuristic)), exact(_kmw_value(problem))
            sentence = f'On "{problem.name}" your rule packs {own}, and KMW packs {kmw}.'
        job.config.methods.offer_typed(heuristic)
        job.send(name=TYPED_RULE, sentence=sentence, printed=printed.getvalue())


def beat_kmw(job: Job) -> None:
    """Run the typed heuristic and KMW on the assignment's problems, and compare them."""
    heuristic = job.config.methods.offered("heuristic", TYPED_RULE)
    problems, own, kmw = assignment_problems(), list[float](), list[float]()
    report = job.progress("Running your code")
    with _reporting_errors(job):
        for problem in problems:
            report(len(own) / len(problems))
            own.append(_greedy_value(problem, heuristic))
            kmw.append(_kmw_value(problem))
        worst = min(range(len(problems)), key=lambda number: own[number] / kmw[number])
        table = table_from_problem(problems[worst])
        loss = {"label": "Open the problem on which it loses most", "table": table}
        job.send(sentence=_tally(own, kmw), worst=loss if own[worst] < kmw[worst] else None)


def _tally(own: list[float], kmw: list[float]) -> str:
    wins, losses = sum(map(operator.gt, own, kmw)), sum(map(operator.lt, own, kmw))
    percent = 100 * (sum(own) / sum(kmw) - 1)
    total = f"{abs(percent):.2f}% {'more' if percent > 0 else 'less'} than"
    return (
        f"On {len(own)} random problems of {_ITEMS} items it wins {wins}, ties "
        f"{len(own) - wins - losses} and loses {losses}. In all it packs "
        f"{total if percent else 'as much as'} KMW."
    )


@cache
def _kmw_value(problem: Problem) -> float:
    return _greedy_value(problem, KMW())


def _greedy_value(problem: Problem, heuristic: Heuristic) -> float:
    return Simulation(problem, heuristic=heuristic, strategy="none", trace=False).run().value


class _LimitedText(io.StringIO):
    """Keeps the beginning of what is printed, so that a loop cannot fill the memory."""

    def write(self, text: str) -> int:
        super().write(text[: _MOST_PRINTED - self.tell()])
        return len(text)


@contextmanager
def _reporting_errors(job: Job) -> Iterator[io.StringIO]:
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


COMMANDS: Data = {"heuristic": define, "beat_kmw": beat_kmw}
