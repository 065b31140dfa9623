"""Write a lesson as a Markdown page, with the answers folded away. It makes docs/course.md."""

import textwrap
from collections.abc import Iterator
from itertools import count

from augnet.base.number_format import exact
from augnet.explain.quiz.question import Screen
from augnet.lab.lesson.screens import RunScene, screen_of
from augnet.lab.lesson.source import Lesson, LessonStep
from augnet.problem import Problem

_WIDTH = 100
_MOST_ROWS = 8  # a larger problem gets no table


def course_markdown(lesson: Lesson, run: RunScene) -> str:
    """Return the whole course. This checks every step against its run, which `run` supplies."""
    notice = f"<!-- `augnet lesson` makes this page from {lesson.name}. Edit that file. -->"
    blocks = [notice, f"# {lesson.title}", lesson.introduction]
    predictions, tabled = count(1), set[Problem]()
    for chapter_index, chapter in enumerate(lesson.chapters):
        blocks.append(f"## {chapter_index + 1}. {chapter.title}")
        for index, step in enumerate(chapter.steps):
            screen, problem = screen_of(lesson, chapter_index, index, run), step.scene.problem
            blocks += [f"### {step.title}", screen.text]
            if problem not in tabled and problem.n <= _MOST_ROWS:
                tabled.add(problem)
                blocks.append(_table(problem))
            if screen.view.notes:
                notes = zip(problem.items, screen.view.notes, strict=True)
                blocks.append("; ".join(f"{name}: {note}" for name, note in notes) + ".")
            if step.bars == "utilities":
                utilities = "; ".join(f"{bar.label} {bar.text}" for bar in screen.bars)
                blocks.append(f"{lesson.words['utilities']}: {utilities}.")
            blocks += [*_exercise(step, screen, predictions), step.on_paper]
    paragraphs = [paragraph for block in blocks if block for paragraph in block.split("\n\n")]
    return "\n\n".join(map(_wrapped, paragraphs)) + "\n"


def _exercise(step: LessonStep, screen: Screen, numbers: Iterator[int]) -> list[str]:
    if question := screen.question:
        right = question.options[question.right]
        reasons = [
            f"- *{option.label.rstrip('.')}?* {option.why.sentence}"
            for option in question.options
            if option is not right and option.why.sentence
        ]
        return [
            f"**Predict {next(numbers)}.** {question.prompt}",
            "\n".join(f"- {option.label}" for option in question.options),
            *_folded(f"**{right.label.rstrip('.')}.** {screen.because}", "\n".join(reasons)),
        ]
    if step.task == "drag":
        items = step.then.problem.items
        weights = (f"{items[item]} at {exact(w)}" for item, w in step.then.weights.items())
        return _folded(f"**{', '.join(weights)}.** {screen.because}")
    return [screen.because]


def _folded(*blocks: str) -> list[str]:
    return ["<details><summary>Answer</summary>", *blocks, "</details>"]


def _table(problem: Problem) -> str:
    rows = [["item", "value", *problem.resources], ["---", *["--:"] * (problem.m + 1)]]
    for name, value, needs in zip(
        problem.items, problem.values, problem.requirements.T, strict=True
    ):
        rows.append([name, *map(exact, [value, *needs])])
    rows.append(["*capacity*", "", *map(exact, problem.capacities)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _wrapped(paragraph: str) -> str:
    def wrap(line: str) -> str:
        indent = "  " if line.startswith("- ") else ""
        return textwrap.fill(
            line, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )

    return "\n".join(line if line[:1] in "|!<" else wrap(line) for line in paragraph.splitlines())
