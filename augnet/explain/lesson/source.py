"""Read and check the source of a lesson, a TOML file of chapters and steps."""

import hashlib
import math
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from augnet.base.atomic_files import PathLike
from augnet.errors import AugnetError, InputError, unknown
from augnet.explain.explanation import find_item
from augnet.explain.lesson.places import Place
from augnet.explain.quiz.question import PARTS, WORDS
from augnet.problem import Problem
from augnet.problem.examples import example

_MOST_BYTES = 1_000_000
_MOST_OPTIONS = 8
_METHOD_KEYS = (
    "heuristic",
    "strategy",
    "reading",
    "alpha",
    "rf",
    "bf",
    "seed",
    "epochs",
    "restarts",
)
_KINDS = {str: "text in quotes", list: "a list", dict: "a table"}
# The keys that each kind of table may have, and the type of each.
_LESSON_KEYS = {"title": str, "introduction": str, "words": dict, "chapter": list}
_SCENE_KEYS = {"problem": str, "method": dict, "weights": dict, "at": str, "show": list}
_SCENE_KEYS |= {"select": str, "map": list, "on_cards": str, "label": str}
_CHAPTER_KEYS = _SCENE_KEYS | {"title": str, "step": list}
_TEXT_KEYS = (
    "title",
    "text",
    "button",
    "question",
    "answer",
    "right",
    "because",
    "unsolved",
    "task",
    "bars",
    "on_paper",
)
_STEP_KEYS = _SCENE_KEYS | dict.fromkeys(_TEXT_KEYS, str)
_STEP_KEYS |= {"options": dict, "then": dict, "solution": dict}


@dataclass(frozen=True)
class Scene:
    """A run, and the place and the parts of it that are on the screen."""

    problem: Problem
    method: dict[str, str] = field(default_factory=dict)  # as typed into the lab's Method panel
    weights: dict[int, float] = field(default_factory=dict)  # set before epoch 1, by item
    at: Place = Place.parse("start")  # noqa: RUF009 - a place is immutable
    show: tuple[str, ...] = ()
    select: str = ""  # a node or an edge to look into
    map: tuple[int, ...] = ()  # the two items of a weight map
    on_cards: str = ""  # a note for each item's card, in which ITEM stands for its name
    label: str = ""  # stands above the picture, in place of the position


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
    unsolved: str = ""
    bars: str = ""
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


def load_lesson(path: PathLike | None = None) -> Lesson:
    """Read a lesson from its source.

    Parameters
    ----------
    path : path, optional
        A TOML file. The default is the lesson that comes with augnet.

    Returns
    -------
    Lesson
        Its chapters and steps, not yet checked against their runs.

    Raises
    ------
    InputError
        If the file cannot be read or is no lesson. The message names the chapter and the step.

    Examples
    --------
    >>> load_lesson().chapters[0].steps[0].title
    'Pack the knapsack'
    """
    file = files("augnet.explain.lesson") / "lesson.toml" if path is None else Path(path)
    with located(file.name):
        try:
            with file.open("rb") as stream:
                content = stream.read(_MOST_BYTES + 1)
            if len(content) > _MOST_BYTES:
                raise InputError("A lesson may have up to 1 MB.")
            source = content.decode("utf-8-sig")
            table = tomllib.loads(source)
        except OSError as error:
            raise InputError(f"It cannot be read: {error.strerror}.") from None
        except UnicodeDecodeError:
            raise InputError("It is not UTF-8 text. Save it as UTF-8.") from None
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"It is not valid TOML: {error}.") from None
        _check_table(table, _LESSON_KEYS, required=("title", "chapter"))
        words = table.get("words", {})
        _check_table(words, dict.fromkeys(WORDS, str))
    chapters = tuple(
        _chapter(chapter, f"{file.name}, chapter {number}")
        for number, chapter in enumerate(table["chapter"], 1)
    )
    introduction = table.get("introduction", "").strip()
    return Lesson(file.name, source, table["title"], introduction, WORDS | words, chapters)


@contextmanager
def located(where: str) -> Iterator[None]:
    """Begin the message of any error with the part of the lesson that caused it."""
    try:
        yield
    except AugnetError as error:
        raise InputError(f"{where}: {error}") from None


def _chapter(table: Any, where: str) -> Chapter:
    with located(where):
        _check_table(table, _CHAPTER_KEYS, required=("title", "problem", "step"))
        scene = _scene(table, Scene(example(table["problem"])))
    steps = []
    for number, step in enumerate(table["step"], 1):
        with located(f"{where}, step {number}"):
            steps.append(_step(step, scene))
    return Chapter(table["title"], tuple(steps))


def _step(table: Any, chapter_scene: Scene) -> LessonStep:
    _check_table(table, _STEP_KEYS, required=("title", "text"))
    _check_table(then := table.get("then", {}), _SCENE_KEYS)
    _check_table(options := table.get("options", {}), dict.fromkeys(options, str))
    scene = _scene(table, chapter_scene)
    if "solution" in table:
        then = then | {"weights": table["solution"]}
    texts = {key: table[key].strip() for key in _TEXT_KEYS if key in table}
    step = LessonStep(scene, _scene(then, scene), options=options, **texts)
    _check_names("task", [step.task] if step.task else [], ("pack", "drag", "sweep"))
    _check_names("kind of bars", [step.bars] if step.bars else [], ("values", "bound", "utilities"))
    if step.question or options or step.answer or step.right:
        if not step.question or not 2 <= len(options) <= _MOST_OPTIONS:
            raise InputError(f'A prediction needs "question", and 2 to {_MOST_OPTIONS} "options".')
        if bool(step.answer) == bool(step.right):
            raise InputError('A prediction needs either "answer" or "right".')
        if step.task:
            raise InputError('A step has a "question" or a "task", but not both.')
    if step.task == "drag":
        _check_table(table, _STEP_KEYS, required=("solution", "unsolved", "because"))
    return step


def _scene(table: dict[str, Any], inherited: Scene) -> Scene:
    """Return the inherited scene, with whatever the table sets anew."""
    problem = example(table["problem"]) if "problem" in table else inherited.problem
    scene = replace(inherited, problem=problem)
    if problem != inherited.problem:
        scene = replace(scene, weights={}, map=(), select="")
    if "method" in table:
        _check_names("key of a method", table["method"], _METHOD_KEYS)
        scene = replace(scene, method={key: str(text) for key, text in table["method"].items()})
    if "weights" in table:
        given = table["weights"].values()
        if not all(type(weight) in (int, float) and 0 < weight < math.inf for weight in given):
            raise InputError("Each weight must be a number above 0, as in { Tent = 1.5 }.")
        weights = {find_item(name, problem): float(w) for name, w in table["weights"].items()}
        scene = replace(scene, weights=weights)
    if "show" in table:
        _check_names("part to show", table["show"], PARTS)
        scene = replace(scene, show=tuple(table["show"]))
    if "map" in table:
        axes = tuple(find_item(str(name), problem) for name in table["map"])
        if len(axes) != 2 or axes[0] == axes[1]:
            raise InputError('"map" takes two different items.')
        scene = replace(scene, map=axes)
    if "select" in table:
        items = [f"T{item + 1}" for item in range(problem.n)]
        edges = [edge for item in items for edge in (f"I-{item}", f"{item}-K", f"K-{item}")]
        if table["select"] not in ("", "I", "K", "K-I", *items, *edges):
            raise InputError(f'There is no node or edge "{table["select"]}". Try "T1" or "T1-K".')
        scene = replace(scene, select=table["select"])
    if "at" in table:
        scene = replace(scene, at=Place.parse(table["at"]))
    return replace(scene, **{key: table[key] for key in ("on_cards", "label") if key in table})


def _check_table(table: Any, types: dict[str, Any], required: Collection[str] = ()) -> None:
    if not isinstance(table, dict):
        raise InputError("It must be a table, such as [[chapter]] or [[chapter.step]].")
    _check_names("key", table, types)
    for key, value in table.items():
        if not isinstance(value, types[key]):
            raise InputError(f'"{key}" must be {_KINDS[types[key]]}.')
    for key in required:
        if not table.get(key):
            raise InputError(f'"{key}" is missing.')


def _check_names(kind: str, names: Collection[Any], known: Collection[str]) -> None:
    for name in names:
        if str(name) not in known:
            raise InputError(unknown(kind, name, known))
