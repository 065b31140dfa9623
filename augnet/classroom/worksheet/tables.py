"""The tables of a worksheet. Without a `solution`, they hold nothing that a student is to work out.

Each takes a `problem` whose names are already as short as its page needs.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial

from augnet.base.number_format import exact
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, signed, tag
from augnet.classroom.worksheet.solution import Solution
from augnet.explain.explanation import name_of
from augnet.explain.labels.glossary import GLOSSARY
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses, Pass

NEW_WEIGHT = "new weight (ω)"


def problem_table(problem: Problem) -> Html:
    """Return the table of values, needs and capacities."""
    first = [tag("th", "item", rowspan=2), tag("th", _label("c"), rowspan=2)]
    top = tag("tr", first, tag("th", _label("A"), colspan=problem.m))
    head = tag("thead", top, tag("tr", (tag("th", name) for name in problem.resources)))
    body = tag("tbody", (tag("tr", _item_cells(problem, item)) for item in range(problem.n)))
    limits = tag("tr", tag("th", _label("b"), colspan=2), _given(map(exact, problem.capacities)))
    return tag("table", head, body, tag("tfoot", limits), kind="problem")


def epoch_table(
    exercise: Exercise, problem: Problem, epoch: EpochPasses, solution: Solution | None
) -> Html:
    """Return the table of an epoch: a column for each pass, and as many whatever the answer."""
    longest = max(len(exercise.first.passes), len(exercise.second.passes))
    columns = max(longest, min(problem.n, 6 if problem.n > 6 else 5))
    heading_width = problem.m + 3

    def cells(write: Callable[[Solution, Pass], str]) -> list[Html]:
        texts = [write(solution, one) for one in epoch.passes] if solution else []
        return [tag("td", text, kind="work") for text in texts + [""] * (columns - len(texts))]

    def row(heading: str, write: Callable[[Solution, Pass], str]) -> Html:
        return tag("tr", tag("th", heading, colspan=heading_width), cells(write))

    def state_row(symbol: str, j: int) -> Html:
        heading = f"{_label(symbol)} of {problem.resources[j]}"
        if symbol == "CS":
            return row(heading, lambda solution, one: solution.overloads(one)[j])
        heading += f", b = {exact(problem.capacities[j])}"
        sign = 1 if symbol == "RC" else -1
        return row(heading, lambda _, one: exact(max(sign * one.room[j], 0)))

    def item_row(item: int) -> Html:
        weight = tag("td", solution.weights[item].text if solution else None, kind="work")
        if epoch is exercise.first:
            weight = tag("td", "1")
        utilities = cells(partial(_utility, epoch.k, item))
        return tag("tr", _item_cells(problem, item), weight, utilities)

    heads = [tag("th", head) for head in ("item", "c", *problem.resources)]
    heads += [tag("th", "ω", kind="weight"), tag("th", _label("G"), colspan=columns)]
    numbers = [tag("th", f"pass {t + 1}", kind="pass") for t in range(columns)]
    states, removes = exercise.method.state_symbols, epoch.heuristic.starts_full
    move = "item that comes out, or goes back" if removes else "item that goes in"
    moves = row(move, lambda _, one: _move(problem, one))
    return tag(
        "table",
        tag("thead", tag("tr", tag("td", colspan=heading_width), numbers)),
        tag("tbody", (state_row(symbol, j) for symbol in states for j in range(problem.m))),
        tag("tbody", tag("tr", heads, kind="heads"), map(item_row, range(problem.n)), kind="items"),
        tag("tbody", moves, row(f"{_label('KV')} after it", lambda _, one: exact(one.value))),
        kind=f"epoch columns-{columns}",
    )


def update_table(exercise: Exercise, problem: Problem, work: dict[str, Sequence[str]]) -> Html:
    """Return the table of the update: a column for each item, the given rows, and then `work`."""
    given = {}
    if "c̃" in exercise.method.update_symbols:
        given["c̃"] = exercise.printed_scaled_values
    if exercise.draws:
        given["r"] = list(map(str, exercise.draws))
    rows = [
        tag("tr", tag("th", _label(symbol)), _given(texts), kind="given")
        for symbol, texts in given.items()
    ]
    rows += [
        tag("tr", tag("th", heading), (tag("td", text, kind="work") for text in texts))
        for heading, texts in work.items()
    ]
    names = (tag("th", name_of(problem, item)) for item in range(problem.n))
    head = tag("thead", tag("tr", tag("td"), names))
    return tag("table", head, tag("tbody", rows), kind="update")


def update_work(exercise: Exercise, solution: Solution | None) -> dict[str, Sequence[str]]:
    """Return the rows of the update that a student fills in, by their headings."""
    weights = changes = [""] * exercise.problem.n
    if solution:
        weights = [weight.text for weight in solution.weights]
        changes = [signed(f"{Decimal(weight) - 1:+f}") for weight in weights]
    if exercise.method.is_static:
        return {"change of weight": changes, NEW_WEIGHT: weights}
    return {NEW_WEIGHT: weights}


def _label(symbol: str) -> str:
    return GLOSSARY[symbol].label


def _given(texts: Iterable[str]) -> list[Html]:
    return [tag("td", signed(text)) for text in texts]


def _item_cells(problem: Problem, item: int) -> list[Html]:
    numbers = problem.values[item], *problem.requirements[:, item]
    return [tag("th", name_of(problem, item)), *_given(map(exact, numbers))]


def _move(problem: Problem, one: Pass) -> str:
    if one.item is None:
        return "none fits"
    name = name_of(problem, one.item)
    return f"{name} back" if one.action == Action.RESTORE else name


def _utility(k: int, item: int, solution: Solution, one: Pass) -> str:
    if item not in one.candidates:
        return "×" if item in one.misfits else "–"
    answer = solution.utility(k, one.t, item)
    result = tag("b" if item == one.item else "span", signed(answer.text))
    return tag("span", tag("small", f"{answer.working} = "), result) if answer.working else result
