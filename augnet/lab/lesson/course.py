"""Write a lesson as a Markdown page, with the answers folded away. It makes docs/course.md."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import count

from augnet.base.number_format import exact
from augnet.base.typed_data import Data
from augnet.lab.config import LabConfig
from augnet.lab.lesson.screens import screen_of
from augnet.lab.lesson.source import Lesson, LessonStep
from augnet.lab.session.session import Session
from augnet.problem import Problem

_WIDTH = 100
_MOST_ROWS = 8  # a larger problem gets no table


def check_lesson(lesson: Lesson) -> str:
    """Return a lesson as a course. An `InputError` names a step that disagrees with its run."""
    run = Session(LabConfig(None, lesson=lesson)).run_of
    notice = f"<!-- `augnet lesson` makes this page from {lesson.name}. Edit that file. -->"
    blocks = [notice, f"# {lesson.title}", lesson.introduction]
    predictions, tabled = count(1), set[Problem]()
    for chapter_index, chapter in enumerate(lesson.chapters):
        blocks.append(f"## {chapter_index + 1}. {chapter.title}")
        for index, step in enumerate(chapter.steps):
            screen, problem = screen_of(lesson, chapter_index, index, run), step.scene.problem
            blocks += [f"### {step.title}", screen["text"]]
            if problem not in tabled and problem.n <= _MOST_ROWS:
                tabled.add(problem)
                blocks.append(_table(problem))
            if notes := list(zip(problem.items, screen["view"]["notes"], strict=False)):
                blocks.append("; ".join(f"{name}: {note}" for name, note in notes) + ".")
            if step.bars == "utilities":
                utilities = "; ".join(f"{bar['label']} {bar['text']}" for bar in screen["bars"])
                blocks.append(f"{lesson.words['utilities']}: {utilities}.")
            blocks += [*_exercise(step, screen, predictions), step.on_paper]
    paragraphs = [paragraph for block in blocks if block for paragraph in block.split("\n\n")]
    return "\n\n".join(map(_wrapped, paragraphs)) + "\n"


def _exercise(step: LessonStep, screen: Data, numbers: Iterator[int]) -> list[str]:
    blocks = []
    if question := screen["question"]:
        reasons = {option["label"]: option["why"] for option in question["options"]}
        blocks = [f"**Predict {next(numbers)}.** {question['prompt']}", _bullets(reasons)]
        del reasons[answer := list(reasons)[question["right"]]]
        wrong = [f"*{label.rstrip('.')}?* {why}" for label, why in reasons.items() if why]
    elif step.task == "drag":
        items, wrong = step.then.problem.items, []
        answer = ", ".join(f"{items[item]} at {exact(w)}" for item, w in step.then.weights.items())
    else:
        return [screen["because"]]
    answer = f"**{answer.rstrip('.')}.** {screen['because']}"
    return [*blocks, "<details><summary>Answer</summary>", answer, _bullets(wrong), "</details>"]


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)


def _table(problem: Problem) -> str:
    rows = [["item", "value", *problem.resources], ["---", *["--:"] * (problem.m + 1)]]
    cells = zip(problem.items, problem.values, *problem.requirements, strict=True)
    rows += [[name, *map(exact, numbers)] for name, *numbers in cells]
    rows.append(["*capacity*", "", *map(exact, problem.capacities)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _wrapped(paragraph: str) -> str:
    def wrap(line: str) -> str:
        indent = "  " if line.startswith("- ") else ""
        return textwrap.fill(
            line, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )

    return "\n".join(line if line[:1] in "|!<" else wrap(line) for line in paragraph.splitlines())
