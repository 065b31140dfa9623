"""Write exercises as a Moodle question bank: Moodle XML, with one cloze question for each.

A cloze field stands in the question's text as {marks:TYPE:answer~answer~…}, where "=" marks a
right answer and "%n%" gives n percent of the marks.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from augnet.base.number_format import exact
from augnet.classroom.worksheet import instructions, tables
from augnet.classroom.worksheet.markup import Html, escape, formula, tag
from augnet.classroom.worksheet.pages import why_it_changed
from augnet.classroom.worksheet.solution import Answer, Solution
from augnet.explain.explanation import name_of
from augnet.explain.handouts import worksheet_text as words
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses

FILE_NAME = "moodle.xml"
_PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- Written by augnet worksheet. -->\n'
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# The printed sheet's style sheet cannot come along, so Moodle's own Bootstrap classes stand in.
# Formulas must stand apart under any theme, or two would read as a product.
_TABLE = 'class="table table-bordered table-sm w-auto text-center"'
_STYLES = {
    **dict.fromkeys(("problem", "epoch", "update"), _TABLE),
    "formulas": 'style="display:flex;flex-wrap:wrap;align-items:center;gap:1em 3em;margin:1em 0"',
    "glossary": 'class="small"',
    "part": 'class="mt-4"',
}


def question_bank(category: str, questions: Iterable[Html]) -> str:
    """Return the XML file that puts the questions into one category."""
    header = tag("question", tag("category", tag("text", category)), type="category")
    lines = "\n".join(["<quiz>", header, *questions, "</quiz>"])
    return _PROLOGUE + _NOT_IN_XML.sub("\ufffd", lines) + "\n"


def is_question_bank(path: Path) -> bool:
    """Return whether there is a file at `path` that `question_bank` made."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(_PROLOGUE)) == _PROLOGUE.encode()


def question(name: str, solution: Solution) -> Html:
    """Return an exercise as a cloze question, with its worked solution as the feedback."""
    return tag(
        "question",
        tag("name", tag("text", name)),
        tag("questiontext", _text_element(_question_text(solution)), format="html"),
        tag("generalfeedback", _text_element(_feedback(solution)), format="html"),
        type="cloze",
    )


def _question_text(solution: Solution) -> list[Html]:
    exercise, method = solution.exercise, solution.exercise.method
    return [
        instructions.introduction(exercise),
        tag("p", words.marking(float(solution.relative_tolerance))),
        tag("p", tag("b", words.DECIMALS)),
        tag("h4", words.PROBLEM),
        tables.problem_table(exercise.problem),
        tag("h4", words.rule_title(method.info)),
        *instructions.pass_rule(exercise, exercise.problem),
        tag("details", tag("summary", words.SYMBOLS), instructions.pass_glossary(method)),
        _heading(1),
        *_epoch_fields(solution, exercise.first),
        _heading(2),
        *_update_fields(solution),
        _heading(3),
        tag("p", words.shortcut(method.info)),
        *_epoch_fields(solution, exercise.second),
        _heading(4),
        *_change_fields(solution),
    ]


def _epoch_fields(solution: Solution, epoch: EpochPasses) -> list[Html]:
    problem = solution.exercise.problem
    rows = [
        (words.IN_PASS.format(t), _menu(problem, item), _number(solution.utility(epoch.k, t, item)))
        for t, item in enumerate(epoch.chosen, start=1)
    ]
    return [
        _table(("", words.choice(epoch.heuristic.starts_full), words.ITS_UTILITY), rows),
        tag("div", f"{words.PACKED_AT_THE_END}: ", _tick_boxes(problem, epoch.packed)),
        tag("p", "KV = ", _number(Answer(exact(epoch.value)))),
    ]


def _update_fields(solution: Solution) -> list[Html]:
    exercise = solution.exercise
    formulas = instructions.update_rule(exercise)
    if "ε" in exercise.method.update_symbols:
        formulas.append(tag("span", formula(f"{words.ERROR} ="), " ", _number(solution.error)))
    weights = list(map(_number, solution.weights))
    return [
        tag("p", words.update_hint(exercise.digits)),
        tag("div", formulas, kind="formulas"),
        tables.update_table(exercise, exercise.problem, {words.NEW_WEIGHT: weights}),
        tag(
            "details", tag("summary", words.SYMBOLS), instructions.update_glossary(exercise.method)
        ),
    ]


def _change_fields(solution: Solution) -> list[Html]:
    problem, change = solution.exercise.problem, solution.exercise.change
    t, old, new = solution.exercise.divergence
    rows = [
        (words.MOVED_BY.format(mover), *(_number(solution.utility(k, t, item)) for k in (1, 2)))
        for mover, item in ((1, old), (2, new))
    ]
    return [
        tag("div", f"{words.CAME_IN}: ", _tick_boxes(problem, change.entered, or_nothing=True)),
        tag("div", f"{words.DROPPED_OUT}: ", _tick_boxes(problem, change.left, or_nothing=True)),
        tag("p", f"{words.GAIN}: ", _number(Answer(exact(change.change)))),
        tag("p", f"{words.WHICH_PASS} ", _number(Answer(str(t)))),
        tag("p", words.WHY),
        _table(("", *map(words.UTILITY_IN.format, (1, 2))), rows),
    ]


def _feedback(solution: Solution) -> list[Html]:
    exercise, problem = solution.exercise, solution.exercise.problem
    first, second = (
        tables.epoch_table(exercise, problem, epoch, solution)
        for epoch in (exercise.first, exercise.second)
    )
    update = [tables.update_table(exercise, problem, tables.update_work(exercise, solution))]
    if "ε" in exercise.method.update_symbols:
        worked = words.worked_error(exercise.printed_bound, exercise.first.value)
        update.insert(0, tag("p", f"{worked} = {solution.error.text}"))
    return [
        *(_heading(1), tag("p", words.LEGEND), first),
        *(_heading(2), *update),
        *(_heading(3), second),
        _heading(4),
        tag("p", exercise.change.sentence, " ", why_it_changed(solution, problem)),
        tag("p", words.standing(exercise.second.value, exercise.optimum)),
    ]


def _number(answer: Answer) -> str:
    """Return a field for a number. An infinite G cannot be typed, so it is given instead."""
    if "∞" in answer.text:
        return answer.text
    return Html(f"{{1:NUMERICAL:={answer.text}:{answer.tolerance}}}")


def _menu(problem: Problem, right: int) -> Html:
    """Return a field in which to choose one item."""
    options = [(name_of(problem, item), item == right) for item in range(problem.n)]
    return _choice_field("MULTICHOICE", options, wrong="%0%")


def _tick_boxes(problem: Problem, right: Collection[int], or_nothing: bool = False) -> Html:
    """Return a field in which to tick items. One wrong tick costs its mark."""
    options = [(name_of(problem, item), item in right) for item in range(problem.n)]
    if or_nothing:
        options.append((words.NO_ITEM, not right))
    return _choice_field("MULTIRESPONSE_H", options, wrong="%-100%")


def _choice_field(kind: str, options: Iterable[tuple[str, bool]], wrong: str) -> Html:
    # Moodle decodes an option's character references once before it shows the option as HTML, so
    # they are escaped twice. Their "#" would begin a feedback, and so takes a backslash.
    answers = (
        ("=" if is_right else wrong) + escape(name).replace("&#", r"&amp;\#")
        for name, is_right in options
    )
    return Html(f"{{1:{kind}:{'~'.join(answers)}}}")


def _heading(number: int) -> Html:
    return tag("h4", f"{number}. {words.HEADINGS[number - 1]}", kind="part")


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Html:
    head = tag("thead", tag("tr", (tag("th", heading) for heading in headings)))
    body = (tag("tr", tag("th", name), (tag("td", x) for x in cells)) for name, *cells in rows)
    return tag("table", head, tag("tbody", body), kind="epoch")


def _text_element(parts: Iterable[Html]) -> Html:
    """Return HTML as the content of a <text> element. No "]]>" can be in it, since > is escaped."""
    html = re.sub(r'(?<= )class="(\w+)[^"]*"', lambda old: _STYLES.get(old[1], ""), "".join(parts))
    return tag("text", Html(f"<![CDATA[{html}]]>"))
