"""What runs in the one-file lab's worker: its session, and the commands for a typed heuristic.

Those are not in `lab/commands`, so the served lab and the notebook's cannot run code from a page.
"""

import ast
import gc
import io
import json
import operator
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache, lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any

from augnet.base.number_format import exact
from augnet.base.plugin_files import PluginLoader
from augnet.base.typed_data import Data
from augnet.errors import AugnetError, SettingsError
from augnet.heuristics import KMW, Heuristic
from augnet.lab.config import LabConfig
from augnet.lab.lesson.source import load_lesson
from augnet.lab.session.problem_table import problem_from_table, table_from_problem
from augnet.lab.session.recipe import LabRun, check_recipe
from augnet.lab.session.session import Job, Session
from augnet.problem import Problem
from augnet.problem.generator import generate
from augnet.search import SearchRecord, Simulation

_FILE = "mine.py"
_ITEMS, _RESOURCES, _PROBLEMS = 30, 4, 60
_MOST_PRINTED = 4000  # characters
_NO_CLASS = "Name your class Mine, and give it a method utility(self, item, signal, knapsack)."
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
    "stale": "These results are from before your last edit.",
    "stopped": "Stopped before it had finished.",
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
    config.recipe, config.methods.load_typed = setup["recipe"], load_typed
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


@lru_cache
def load_typed(code: str) -> Any:
    """Run typed code, and return its heuristic."""
    Path(_FILE).write_text(code, encoding="utf-8")
    try:
        return PluginLoader().one("heuristic", f"{_FILE}:Mine")
    except SettingsError as error:  # its advice is for the command line
        said = str(error).partition(" If it needs")[0] if error.__cause__ else _NO_CLASS
        raise SettingsError(said) from error.__cause__


def try_typed(job: Job, code: str, table: Data) -> None:
    """Run typed code on a problem. What it prints is sent at once, since it may never return."""
    load_typed.cache_clear()  # each Run begins afresh
    with _reporting_errors(job, code, _MOST_PRINTED):
        heuristic, problem = load_typed(code), problem_from_table(table)
        own, kmw = exact(_greedy_value(problem, heuristic)), exact(_kmw_value(problem))
        job.send(sentence=f'On "{problem.name}" your rule packs {own}, and KMW packs {kmw}.')


def beat_kmw(job: Job, code: str) -> None:
    """Run the typed heuristic and KMW on the assignment's problems, and compare them."""
    problems, own, kmw = assignment_problems(), list[float](), list[float]()
    report = job.progress("Running your code")
    with _reporting_errors(job, code, 0):
        for problem in problems:
            report(len(own) / len(problems))
            own.append(_greedy_value(problem, load_typed(code)))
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


class _Printer(io.TextIOBase):
    """Sends the beginning of what is printed, so that a loop cannot flood the page."""

    def __init__(self, job: Job, most: int) -> None:
        self._job, self._room = job, most

    def write(self, text: str) -> int:
        if printed := text[: self._room]:
            self._room -= len(printed)
            self._job.send(printed=printed)
        return len(text)


@contextmanager
def _reporting_errors(job: Job, code: str, most_printed: int) -> Iterator[None]:
    """Send what the typed code prints, and reply to an error in it with its line."""
    printer: Any = _Printer(job, most_printed)
    try:
        with redirect_stdout(printer), redirect_stderr(printer):
            yield
    except AugnetError as error:
        said, line = str(error), _line_of(error.__cause__)
        if not line and "as the utility of" in said:  # it has returned, so no frame is left
            methods = (one for one in ast.walk(ast.parse(code)) if isinstance(one, ast.FunctionDef))
            line = next((one.end_lineno for one in methods if one.name == "utility"), None)
            said += f" Is a return missing, by line {line}?" if line and "gave None" in said else ""
        job.send(error=said, line=line)


def _line_of(error: BaseException | None) -> int | None:
    frames = traceback.extract_tb(error.__traceback__ if error else None)
    lines = [frame.lineno for frame in frames if Path(frame.filename).name == _FILE]
    return error.lineno if isinstance(error, SyntaxError) else next(reversed(lines), None)


COMMANDS: Data = {"heuristic": try_typed, "beat_kmw": beat_kmw}
