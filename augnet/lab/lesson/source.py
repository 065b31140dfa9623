"""Read and check the source of a lesson, a TOML file of chapters and steps."""

import hashlib
import math
import tomllib
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from importlib.resources import files
from pathlib import Path
from typing import Any

from augnet.base.argument_checks import check_choice
from augnet.base.atomic_files import PathLike
from augnet.base.typed_data import Data, call_with, entry
from augnet.bench.seed_sweep.runner import USUAL_VALUES
from augnet.errors import AugnetError, AugnetWarning, InputError
from augnet.explain.explanation import find_item
from augnet.explain.quiz.question import PARTS, WORDS
from augnet.io.decoding import decode
from augnet.lab.lesson.facts import Place
from augnet.lab.session.method_form import FIELDS, NUMBERS
from augnet.lab.session.problem_table import table_from_problem
from augnet.problem import Problem
from augnet.problem.examples import example

_MOST_BYTES = 1_000_000
_MOST_OPTIONS = 8
_USUAL_METHOD = {"heuristic": "kmw", "strategy": "static", "reading": "tables"}
_USUAL_METHOD |= dict.fromkeys(NUMBERS, "")


@dataclass(frozen=True)
class Scene:
    """A run, and the place and the parts of it that are on the screen."""

    problem: Problem
    method: dict[str, str]  # as typed into the lab's Method panel
    weights: dict[int, float]  # set before epoch 1, by item
    at: Place
    map: tuple[int, ...]  # the two items of a weight map
    show: tuple[str, ...] = ()
    select: str = ""  # a node or an edge to look into
    on_cards: str = ""  # a note for each item's card, in which ITEM stands for its name
    label: str = ""  # stands above the picture, in place of the position

    @property
    def recipe(self) -> Data:
        """The lab's recipe for this run."""
        changes = [{"at": [1, 1, 0], "value": w, "item": item} for item, w in self.weights.items()]
        table, method = table_from_problem(self.problem), _USUAL_METHOD | self.method
        return {"table": table, "method": method, "changes": changes}


@dataclass(frozen=True)
class LessonStep:
    """One screen of a lesson. `then` is the scene once it is answered or solved."""

    scene: Scene
    then: Scene
    title: str
    text: str
    button: str = ""
    question: str = ""
    options: dict[str, str] = field(default_factory=dict)  # each with the reason why it is wrong
    answer: str = ""  # the fact of the run that picks the right option
    right: str = ""  # the right option, where no run can tell
    because: str = ""
    task: str = ""
    compare: dict[str, list[Any]] = field(default_factory=dict)  # an option, with its values
    unsolved: str = ""
    bars: str = ""  # a kind of chart, or the title of `figures`
    figures: dict[str, float] = field(default_factory=dict)
    on_paper: str = ""


@dataclass(frozen=True)
class Chapter:
    """The steps of a lesson on one topic."""

    title: str
    steps: tuple[LessonStep, ...]


@dataclass(frozen=True)
class Lesson:
    """A whole lesson. `name` is its file's, for messages, and `source` is that file's text."""

    name: str
    source: str
    title: str
    introduction: str
    words: dict[str, str]
    chapters: tuple[Chapter, ...]

    @property
    def fingerprint(self) -> str:
        """A short digest of the source, under which a page stores a student's progress."""
        return hashlib.sha256(self.source.encode()).hexdigest()[:16]


_SCENE_KEYS = [one.name for one in fields(Scene)]
_STEP_KEYS = [*_SCENE_KEYS, *(one.name for one in fields(LessonStep)[1:]), "solution"]


def load_lesson(path: PathLike | None = None) -> Lesson:
    """Read a lesson, by default the built-in one. An `InputError` names the chapter and step."""
    file = files("augnet.lab.lesson") / "lesson.toml" if path is None else Path(path)
    with located(file.name):
        try:
            with file.open("rb") as stream:
                content = stream.read(_MOST_BYTES + 1)
            if len(content) > _MOST_BYTES:
                raise InputError("A lesson may have up to 1 MB.")
            source, notes = decode(content, "It")
            for note in notes:
                warnings.warn(f"{file.name}: {note}", AugnetWarning, stacklevel=2)
            table = tomllib.loads(source)
        except OSError as error:
            raise InputError(f"It cannot be read: {error.strerror}.") from None
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"It is not valid TOML: {error}.") from None
        _check_keys(table, ("title", "introduction", "words", "chapter"), ("title", "chapter"))
        _check_keys(words := entry(table, "words", dict[str, str], {}), WORDS)
        title, introduction = entry(table, "title", str), entry(table, "introduction", str, "")
        numbered = enumerate(entry(table, "chapter", list[Data]), 1)
    chapters = tuple(_chapter(one, f"{file.name}, chapter {number}") for number, one in numbered)
    return Lesson(file.name, source, title, introduction.strip(), WORDS | words, chapters)


@contextmanager
def located(where: str) -> Iterator[None]:
    """Begin the message of any error with the part of the lesson that caused it."""
    try:
        yield
    except AugnetError as error:
        raise InputError(f"{where}: {error}") from None


def _chapter(table: Data, where: str) -> Chapter:
    with located(where):
        _check_keys(table, [*_SCENE_KEYS, "title", "step"], ("title", "problem", "step"))
        _scene(table)  # so that a fault of the chapter's is not laid to a step
        title, tables = entry(table, "title", str), entry(table, "step", list[Data])
    steps = []
    for number, step in enumerate(tables, 1):
        with located(f"{where}, step {number}"):
            steps.append(_step(step, table))
    return Chapter(title, tuple(steps))


def _step(table: Data, chapter: Data) -> LessonStep:
    needed = ("solution", "unsolved", "because") if table.get("task") == "drag" else ()
    _check_keys(table, _STEP_KEYS, ("title", "text", *needed))
    _check_keys(then := entry(table, "then", Data, {}), _SCENE_KEYS)
    if "solution" in table:
        then["weights"] = entry(table, "solution", dict[str, float])
    before = _inherit(chapter, table)
    texts = {key: text.strip() for key, text in table.items() if isinstance(text, str)}
    scenes = {"scene": _scene(before), "then": _scene(_inherit(before, then))}
    step = call_with(LessonStep, table | texts, **scenes)
    _check_names("task", filter(None, [step.task]), ("pack", "drag", "sweep"))
    _check_names("option to compare", step.compare, USUAL_VALUES)
    if step.compare and (step.task != "sweep" or len(step.compare) > 1):
        raise InputError('"compare" takes one option, and goes with task = "sweep".')
    if step.bars and not step.figures:
        check_choice("kind of bars", step.bars, ("values", "bound", "utilities"))
    if step.question or step.options or step.answer or step.right:
        if not step.question or not 2 <= len(step.options) <= _MOST_OPTIONS:
            raise InputError(f'A prediction needs "question", and 2 to {_MOST_OPTIONS} "options".')
        if bool(step.answer) == bool(step.right):
            raise InputError('A prediction needs either "answer" or "right".')
        if step.task:
            raise InputError('A step has a "question" or a "task", but not both.')
    return step


def _inherit(inherited: Data, table: Data) -> Data:
    """Lay a table over an inherited scene. Another problem drops all that names an item."""
    is_same = table.get("problem") in (None, inherited["problem"])
    return inherited | ({} if is_same else {"weights": {}, "map": [], "select": ""}) | table


def _scene(table: Data) -> Scene:
    problem, method = example(entry(table, "problem", str)), entry(table, "method", Data, {})
    _check_names("key of a method", method, FIELDS)
    weights = entry(table, "weights", dict[str, float], {})
    if not all(0 < weight < math.inf for weight in weights.values()):
        raise InputError("Each weight must be a number above 0, as in { Tent = 1.5 }.")
    axes = tuple(find_item(str(name), problem) for name in entry(table, "map", list, []))
    if axes and (len(axes) != 2 or axes[0] == axes[1]):
        raise InputError('"map" takes two different items.')
    scene = call_with(
        Scene,
        table,
        problem=problem,
        method={key: str(text) for key, text in method.items()},
        weights={find_item(name, problem): float(weight) for name, weight in weights.items()},
        at=Place.parse(entry(table, "at", str, "start")),
        map=axes,
    )
    _check_names("part to show", scene.show, PARTS)
    items = [f"T{item + 1}" for item in range(problem.n)]
    edges = [edge for item in items for edge in (f"I-{item}", f"{item}-K", f"K-{item}")]
    if scene.select not in ("", "I", "K", "K-I", *items, *edges):
        raise InputError(f'There is no node or edge "{scene.select}". Try "T1" or "T1-K".')
    return scene


def _check_keys(table: Data, known: Collection[str], required: Iterable[str] = ()) -> None:
    _check_names("key", table, known)
    for key in required:
        if not table.get(key):
            raise InputError(f'"{key}" is missing.')


def _check_names(kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        check_choice(kind, name, known)
