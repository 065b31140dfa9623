"""A sheet's tables. Unless `solved`, they hold nothing that a student is to work out."""

from collections.abc import Callable, Iterable

from augnet.base.number_format import exact
from augnet.classroom.problems.rounding_margin import DIGITS, Pass, WorkedEpoch, kept
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, signed, tag
from augnet.classroom.worksheet.method import symbols
from augnet.explain.explanation import name_of
from augnet.explain.handouts import worksheet_text as words
from augnet.explain.labels.glossary import GLOSSARY
from augnet.learning.static import scaled_values
from augnet.network import Action
from augnet.problem import Problem

_LEAST_COLUMNS = 5


def _label(symbol: str) -> str:
    return GLOSSARY[symbol].label


def _given(texts: Iterable[str]) -> list[Html]:
    return [tag("td", signed(text)) for text in texts]


def _facts(problem: Problem, item: int) -> list[Html]:
    numbers = problem.values[item], *problem.requirements[:, item]
    return [tag("th", name_of(problem, item)), *_given(map(exact, numbers))]


def problem_table(problem: Problem) -> Html:
    """Values, needs and capacities."""
    first = [tag("th", words.ITEM, rowspan=2), tag("th", _label("c"), rowspan=2)]
    limits = _given(map(exact, problem.capacities))
    return tag(
        "table",
        tag(
            "thead",
            tag("tr", first, tag("th", _label("A"), colspan=problem.m)),
            tag("tr", (tag("th", name) for name in problem.resources)),
        ),
        tag("tbody", (tag("tr", _facts(problem, item)) for item in range(problem.n))),
        tag("tfoot", tag("tr", tag("th", _label("b"), colspan=2), limits)),
        kind="problem",
    )


def epoch_table(sheet: Exercise, epoch: WorkedEpoch, solved: bool) -> Html:
    """A column for each pass, and the same number of them whatever the answer."""
    problem, removes = sheet.brief, sheet.method.info.starts_full
    longest = max(len(sheet.first.passes), len(sheet.second.passes))
    columns = max(longest, min(problem.n, _LEAST_COLUMNS + (problem.n > 6)))
    passes, lead = epoch.passes * solved, problem.m + 3

    def cells(write: Callable[[Pass], str | Html]) -> list[Html]:
        filled = [tag("td", write(one), kind="work") for one in passes]
        return filled + [tag("td", kind="work")] * (columns - len(filled))

    def row(heading: str, write: Callable[[Pass], str | Html]) -> Html:
        return tag("tr", tag("th", heading, colspan=lead), cells(write))

    def state(symbol: str, j: int) -> Html:
        heading = f"{_label(symbol)} of {problem.resources[j]}"
        limit = problem.capacities[j]
        heading += f", b = {exact(limit)}" * (symbol != "CS")
        return row(heading, lambda one: _state(symbol, one.room[j], limit, sheet.digits))

    def item_row(item: int) -> Html:
        weight = tag("td", sheet.printed_weights[item] * solved, kind="work")
        gs = cells(lambda one: _utility(sheet, epoch, one, item))
        return tag(
            "tr", _facts(problem, item), tag("td", "1") if epoch is sheet.first else weight, gs
        )

    heads = [words.ITEM, "c", *problem.resources, "ω"]
    numbers = [tag("th", words.IN_PASS.format(t + 1), kind="pass") for t in range(columns)]
    return tag(
        "table",
        tag("thead", tag("tr", tag("td", colspan=lead), numbers)),
        tag("tbody", (state(symbol, j) for symbol in states(sheet) for j in range(problem.m))),
        tag(
            "tbody",
            tag(
                "tr",
                (tag("th", head, kind="weight" * (head == "ω")) for head in heads),
                tag("th", _label("G"), colspan=columns),
                kind="heads",
            ),
            map(item_row, range(problem.n)),
            kind="items",
        ),
        tag(
            "tbody",
            row(words.move(removes), lambda one: _move(problem, one)),
            row(f"{_label('KV')} after it", lambda one: exact(one.value)),
        ),
        kind=f"epoch columns-{columns}",
    )


def states(sheet: Exercise) -> list[str]:
    """The symbols that have a row for each resource."""
    info = sheet.method.info
    return ["ERU", *["CS"] * ("CS" in symbols(info.formula))] if info.starts_full else ["RC"]


def _state(symbol: str, room: float, capacity: float, digits: int) -> str:
    if symbol == "CS":
        return kept(max(-room, 0) / capacity, digits)
    return exact(room if symbol == "RC" else max(-room, 0))


def _move(problem: Problem, one: Pass) -> str:
    if one.item is None:
        return words.NOTHING
    name = name_of(problem, one.item)
    return words.BACK.format(name) if one.action == Action.RESTORE else name


def _utility(sheet: Exercise, epoch: WorkedEpoch, one: Pass, item: int) -> str | Html:
    if item not in one.utilities:
        return words.MISFIT if item in one.misfits else words.MOVED
    utility, offer = one.utilities[item], epoch.weights[item] * sheet.problem.values[item]
    result = tag("b" if item == one.item else "span", signed(kept(utility, sheet.digits)))
    if not sheet.method.info.term or not utility:
        return result
    working = " / ".join(kept(x, sheet.digits) for x in (offer, offer / utility))
    return tag("span", tag("small", f"{working} = "), result)


def update_table(sheet: Exercise, solved: bool) -> Html:
    """A column for each item."""
    problem, used = sheet.brief, symbols(sheet.method.update)

    def work(heading: str, texts: Iterable[str]) -> Html:
        return tag("tr", tag("th", heading), (tag("td", x * solved, kind="work") for x in texts))

    def given(symbol: str, texts: Iterable[str]) -> Html:
        return tag("tr", tag("th", _label(symbol)), _given(texts), kind="given")

    scaled = (f"{c:.{sheet.digits - DIGITS + (c < 100)}f}" for c in scaled_values(problem))
    changes = (signed(f"{w - 1:+.{sheet.digits - 1}f}") for w in sheet.second.weights)
    names = (tag("th", name_of(problem, item)) for item in range(problem.n))
    return tag(
        "table",
        tag("thead", tag("tr", tag("td"), names)),
        tag(
            "tbody",
            [given("c̃", scaled)] * ("c̃" in used),
            [given("r", map(str, sheet.draws))] * bool(sheet.draws),
            [work(words.CHANGE, changes)] * sheet.method.is_static,
            work(words.NEW_WEIGHT, sheet.printed_weights),
        ),
        kind="update",
    )
