"""Write exercises as a Moodle question bank: Moodle XML, with one cloze question for each.

A cloze field stands in the question's text as {marks:TYPE:answer~answer~…}, where "=" marks a
right answer and "%n%" gives n percent of the marks.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from augnet.base.number_format import exact
from augnet.classroom.worksheet import instructions, tables
from augnet.classroom.worksheet.exercise import Answer, Exercise
from augnet.classroom.worksheet.markup import Html, escape, formula, tag
from augnet.explain.explanation import name_of
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses

FILE_NAME = "moodle.xml"
_MENU, _TICK_BOXES, _NOTHING = "MULTICHOICE", "MULTIRESPONSE_H", -1
_PROLOGUE = b'<?xml version="1.0" encoding="UTF-8"?>\n<!-- Written by augnet worksheet. -->\n'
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


def question_bank(name: str, questions: Iterable[Html]) -> bytes:
    """Return the XML file that puts the questions into one category, named after the class."""
    category = tag("text", f"{instructions.TITLE} ({name})")
    header = tag("question", tag("category", category), type="category")
    lines = "\n".join(["<quiz>", header, *questions, "</quiz>"])
    return _PROLOGUE + _NOT_IN_XML.sub("\ufffd", lines).encode() + b"\n"


def is_question_bank(path: Path) -> bool:
    """Return whether there is a file at `path` that `question_bank` made."""
    return path.is_file() and path.read_bytes().startswith(_PROLOGUE)


def question(name: str, exercise: Exercise) -> Html:
    """Return an exercise as a cloze question, with its worked solution as the feedback."""
    return tag(
        "question",
        tag("name", tag("text", name)),
        tag("questiontext", _text_element(_question_text(exercise)), format="html"),
        tag("generalfeedback", _text_element(_feedback(exercise)), format="html"),
        type="cloze",
    )


def _question_text(exercise: Exercise) -> list[Html]:
    problem = exercise.problem
    pass_glossary, update_glossary = (
        tag("details", tag("summary", "What the symbols mean"), glossary)
        for glossary in instructions.glossaries(exercise.method)
    )
    marking = (
        "Work on paper first. Each field earns one mark. KV must be exact. Rounding may put ε and "
        f"G off by {exact(100 * float(exercise.relative_tolerance))}%, and a weight by 1 in its "
        "last digit. A G that follows from such a weight is right too."
    )
    error = tag("span", formula(instructions.ERROR), " ", _number(exercise.error))
    table = tables.update_table(exercise, problem, list(map(_number, exercise.weights)))
    update = [*instructions.update_rule(exercise, error), table, update_glossary]
    first, second = (_epoch_fields(exercise, epoch) for epoch in (exercise.first, exercise.second))
    shortcut = tag("p", instructions.SHORTCUT if exercise.method.info.term else None)
    return [
        instructions.introduction(exercise),
        tag("p", marking),
        # An English Moodle reads 1,31 as 131.
        tag("p", tag("b", "Type decimals with a point, never a comma: 1.31, not 1,31.")),
        tag("h4", "The problem"),
        tables.problem_table(problem),
        *instructions.pass_rule(exercise, problem, "h4"),
        pass_glossary,
        *_four_parts(first, update, [shortcut, *second], _change_fields(exercise)),
    ]


def _epoch_fields(exercise: Exercise, epoch: EpochPasses) -> list[Html]:
    problem = exercise.problem
    rows = [
        (f"pass {t}", _choice(problem, [item], _MENU), _number(exercise.utility(epoch.k, t, item)))
        for t, item in enumerate(epoch.chosen, start=1)
    ]
    move = "item that comes out" if epoch.heuristic.starts_full else "item that goes in"
    return [
        _table(("", move, "its G"), rows),
        tag("div", "Packed at the end: ", _choice(problem, epoch.packed, _TICK_BOXES)),
        tag("p", "KV = ", _number(Answer(exact(epoch.value)))),
    ]


def _change_fields(exercise: Exercise) -> list[Html]:
    problem, change = exercise.problem, exercise.change
    t, old, new = exercise.divergence
    rows = [
        (f"the item that epoch {by} moves", *(_number(exercise.utility(k, t, i)) for k in (1, 2)))
        for by, i in ((1, old), (2, new))
    ]
    return [
        tag("div", "Came in: ", _choice(problem, change.entered, _TICK_BOXES, or_nothing=True)),
        tag("div", "Dropped out: ", _choice(problem, change.left, _TICK_BOXES, or_nothing=True)),
        tag("p", "Change in KV: ", _number(Answer(exact(change.change)))),
        tag("p", f"{instructions.WHICH_PASS} ", _number(Answer(str(t)))),
        tag("p", instructions.WHY),
        _table(("", "G in epoch 1", "G in epoch 2"), rows),
    ]


def _feedback(exercise: Exercise) -> list[Html]:
    problem = exercise.problem
    update = [tables.update_table(exercise, problem, *tables.update_work(exercise, True))]
    if "ε" in exercise.method.update_symbols:
        bound, value = exercise.bound, exact(exercise.first.value)
        update.insert(0, tag("p", f"ε = ({bound} − {value}) / {bound} = {exercise.error.text}"))
    first = tables.epoch_table(exercise, problem, exercise.first, solved=True)
    second = tables.epoch_table(exercise, problem, exercise.second, solved=True)
    why = tag("p", exercise.change.sentence, " ", instructions.why_it_changed(exercise, problem))
    conclusion = [why, tag("p", instructions.standing(exercise))]
    return [*_four_parts([tag("p", instructions.LEGEND), first], update, [second], conclusion)]


def _number(answer: Answer) -> str:
    """Return a field for a number. An infinite G cannot be typed, so it is given instead."""
    if "∞" in answer.text:
        return answer.text
    return Html(f"{{1:NUMERICAL:={answer.text}:{answer.tolerance}}}")


def _choice(problem: Problem, right: Collection[int], kind: str, or_nothing: bool = False) -> Html:
    """Return a menu of the items, or a box to tick for each, where a wrong tick costs the mark."""
    options = {item: name_of(problem, item) for item in range(problem.n)}
    options |= {_NOTHING: "nothing"} if or_nothing else {}
    wrong = "%0%" if kind == _MENU else "%-100%"
    # Moodle decodes an option's character references once before it shows the option as HTML, so
    # they are escaped twice. Their "#" would begin a feedback, and so takes a backslash.
    answers = (
        ("=" if item in (right or [_NOTHING]) else wrong) + escape(name).replace("&#", r"&amp;\#")
        for item, name in options.items()
    )
    return Html(f"{{1:{kind}:{'~'.join(answers)}}}")


def _four_parts(*parts: list[Html]) -> Iterator[Html]:
    for number, (heading, part) in enumerate(zip(instructions.HEADINGS, parts, strict=True), 1):
        yield from (tag("h4", f"{number}. {heading}", kind="part"), *part)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Html:
    head = tag("thead", tag("tr", (tag("th", heading) for heading in headings)))
    body = (tag("tr", tag("th", name), (tag("td", x) for x in cells)) for name, *cells in rows)
    return tag("table", head, tag("tbody", body), kind="epoch")


def _text_element(parts: Iterable[Html]) -> Html:
    """Return HTML as the content of a <text> element. No "]]>" can be in it, since > is escaped."""
    html = re.sub(r'(?<= )class="(\w+)[^"]*"', lambda old: _STYLES.get(old[1], ""), "".join(parts))
    return tag("text", Html(f"<![CDATA[{html}]]>"))
