"""A worksheet as two pages that print on A4 and on Letter. Its solution is the same, filled in."""

from collections.abc import Collection, Iterable
from importlib.resources import files
from urllib.parse import quote

from augnet.base.number_format import exact
from augnet.classroom.students import Student
from augnet.classroom.worksheet import instructions, tables
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, formula, signed, tag
from augnet.explain.explanation import join_names
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses
from augnet.view.short_names import cut, distinct

_ROOMY_ROWS = 9  # with no more items and resource rows than this, there is room for larger cells
_META = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
_FILL_IN = "Fill in one column for each pass, from the top. You may not need them all."


def document(title: str, bodies: Iterable[Html]) -> bytes:
    """Return one HTML file, which needs no other and runs no script."""
    style = Html(files(__package__).joinpath("sheet.css").read_text(encoding="utf-8"))
    head = tag("head", Html(_META), tag("title", title), tag("style", style))
    return f"<!doctype html>\n{tag('html', head, tag('body', bodies), lang='en')}\n".encode()


def sheet(student: Student, exercise: Exercise, solved: bool) -> Html:
    """Return the two pages: blank, or `solved` and linked to its player."""
    method, change = exercise.method, exercise.change
    problem = _with_short_names(exercise.problem, 16, 10)  # to leave room for the working
    pass_glossary, update_glossary = instructions.glossaries(method)

    def blank(label: str, answer: str, kind: str = "") -> Html:
        line = tag("span", answer if solved else None, kind="work")
        return tag("span", label, line, kind=f"blank {kind}".strip())

    def listing(label: str, items: Collection[int]) -> Html:
        return blank(label, join_names(problem, sorted(items), problem.n), "wide")

    def epoch_question(number: int, epoch: EpochPasses, hint: str) -> Html:
        hint = instructions.LEGEND if solved else hint
        table = tables.epoch_table(exercise, problem, epoch, solved)
        answers = _answers(listing("Packed", epoch.packed), blank("KV =", exact(epoch.value)))
        return _question(number, [tag("p", hint), table, answers] if hint else [table, answers])

    table = tables.problem_table(_with_short_names(exercise.problem, 28, 26))
    rule = tag("div", instructions.pass_rule(exercise, problem, "h2"))
    front = (
        instructions.introduction(exercise),
        tag("div", tag("div", tag("h2", "The problem"), table), rule, kind="beside"),
        epoch_question(1, exercise.first, _FILL_IN),
        pass_glossary,
    )
    error = blank(formula(instructions.ERROR), exercise.error.text)
    update = tables.update_table(exercise, problem, *tables.update_work(exercise, solved))
    gain = blank("Change in KV", signed(f"{'+' * (change.change > 0)}{exact(change.change)}"))
    what_changed = (
        _answers(listing("Came in", change.entered), listing("Dropped out", change.left), gain),
        _answers(blank(instructions.WHICH_PASS, str(exercise.divergence[0]), "short")),
        tag("p", instructions.WHY),
        _conclusion(student, exercise, problem) if solved else tag("div", kind="lines"),
    )
    back = (
        _question(2, [*instructions.update_rule(exercise, error), update, update_glossary]),
        epoch_question(3, exercise.second, instructions.SHORTCUT if method.info.term else ""),
        _question(4, what_changed),
    )
    sides = enumerate((front, back), start=1)
    pages = (tag("section", _header(student, page, solved), side) for page, side in sides)
    return tag("article", pages, kind=_density(exercise))


def _header(student: Student, page: int, solved: bool) -> Html:
    title = tag("h1", instructions.TITLE, ": solution" if solved else None)
    name = tag("span", "Name", tag("span"), kind="blank wide")
    line = name if student.is_anonymous and not solved else None
    who = tag("bdi", " · ".join(filter(None, (student.name, student.id))))
    return tag("header", title, line, who, tag("small", f"page {page} of 2"))


def _question(number: int, content: Iterable[Html]) -> Html:
    heading = tag("h2", tag("span", str(number), kind="number"), instructions.HEADINGS[number - 1])
    return tag("div", heading, content, kind="part")


def _answers(*blanks: Html) -> Html:
    return tag("p", blanks, kind="answers")


def _conclusion(student: Student, exercise: Exercise, problem: Problem) -> Html:
    why = tag("p", instructions.why_it_changed(exercise, problem), kind="work")
    link = tag("a", "Watch this run", href=quote(student.files["player"].name))
    note = " (it does not round, so its ω and G differ a little)."
    return tag("div", why, tag("footer", instructions.standing(exercise), " ", link, note))


def _density(exercise: Exercise) -> str:
    """Return the CSS class that makes the sheet fill two pages and no more."""
    problem = exercise.problem
    rows = problem.n + problem.m * len(exercise.method.state_symbols)
    is_small = rows <= _ROOMY_ROWS and problem.n <= 6
    if max(map(len, problem.items)) > 12 or max(map(len, problem.resources)) > 8:
        return "wordy" if is_small else "dense"
    return "roomy" if is_small else ""


def _with_short_names(problem: Problem, item_letters: int, resource_letters: int) -> Problem:
    """Return the same problem with long names cut, and still different."""
    items = distinct(problem.items, lambda name: cut(name, item_letters))
    resources = distinct(problem.resources, lambda name: cut(name, resource_letters))
    numbers = problem.values, problem.requirements, problem.capacities
    return Problem(*numbers, items=items, resources=resources)
