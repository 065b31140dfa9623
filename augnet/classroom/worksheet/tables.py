"""The tables of a worksheet. Unless `solved`, they hold nothing that a student is to work out.

Each takes a `problem` whose names are already as short as its page needs.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial

from augnet.base.number_format import exact
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, signed, tag
from augnet.explain.explanation import name_of
from augnet.explain.labels.glossary import GLOSSARY
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses, Pass


def problem_table(problem: Problem) -> Html:
    """Return the table of values, needs and capacities."""
    first = [tag("th", "item", rowspan=2), tag("th", _label("c"), rowspan=2)]
    top = tag("tr", first, tag("th", _label("A"), colspan=problem.m))
    head = tag("thead", top, tag("tr", (tag("th", name) for name in problem.resources)))
    body = tag("tbody", (tag("tr", _item_cells(problem, item)) for item in range(problem.n)))
    limits = tag("tr", tag("th", _label("b"), colspan=2), _given(map(exact, problem.capacities)))
    return tag("table", head, body, tag("tfoot", limits), kind="problem")


def epoch_table(exercise: Exercise, problem: Problem, epoch: EpochPasses, solved: bool) -> Html:
    """Return the table of an epoch: a column for each pass, and as many whatever the answer."""
    longest = max(len(exercise.first.passes), len(exercise.second.passes))
    columns = max(longest, min(problem.n, 6 if problem.n > 6 else 5))
    heading_width = problem.m + 3

    def row(head: Iterable[Html], write: Callable[[Pass], str]) -> Html:
        texts = list(map(write, epoch.passes)) if solved else []
        return tag("tr", head, _work(texts + [""] * (columns - len(texts))))

    def headed(heading: str, write: Callable[[Pass], str]) -> Html:
        return row([tag("th", heading, colspan=heading_width)], write)

    def state_row(symbol: str, j: int) -> Html:
        heading = f"{_label(symbol)} of {problem.resources[j]}"
        if symbol == "CS":
            return headed(heading, lambda one: exercise.overloads(one)[j])
        heading += f", b = {exact(problem.capacities[j])}"
        sign = 1 if symbol == "RC" else -1
        return headed(heading, lambda one: exact(max(sign * one.room[j], 0)))

    def item_row(item: int) -> Html:
        written = _work([exercise.weights[item].text if solved else ""])
        weight = _given(["1"]) if epoch is exercise.first else written
        return row(_item_cells(problem, item) + weight, partial(_utility, exercise, epoch.k, item))

    heads = [tag("th", head) for head in ("item", "c", *problem.resources)]
    heads += [tag("th", "ω", kind="weight"), tag("th", _label("G"), colspan=columns)]
    numbers = [tag("th", f"pass {t + 1}", kind="pass") for t in range(columns)]
    states, removes = exercise.method.state_symbols, epoch.heuristic.starts_full
    move = "item that comes out, or goes back" if removes else "item that goes in"
    moves = headed(move, partial(_move, problem))
    return tag(
        "table",
        tag("thead", tag("tr", tag("td", colspan=heading_width), numbers)),
        tag("tbody", (state_row(symbol, j) for symbol in states for j in range(problem.m))),
        tag("tbody", tag("tr", heads, kind="heads"), map(item_row, range(problem.n)), kind="items"),
        tag("tbody", moves, headed(f"{_label('KV')} after it", lambda one: exact(one.value))),
        kind=f"epoch columns-{columns}",
    )


def update_table(
    exercise: Exercise, problem: Problem, weights: Sequence[str], changes: Sequence[str] = ()
) -> Html:
    """Return the table of the update: a column for each item, the given rows, and the work."""
    scaled = exercise.scaled_values if "c̃" in exercise.method.update_symbols else []
    given = {_label("c̃"): scaled, _label("r"): list(map(str, exercise.draws))}
    work = {"change of weight": exercise.method.is_static and changes, "new weight (ω)": weights}
    rows = [tag("tr", tag("th", name), _given(x), kind="given") for name, x in given.items() if x]
    rows += [tag("tr", tag("th", name), _work(x)) for name, x in work.items() if x]
    names = (tag("th", name_of(problem, item)) for item in range(problem.n))
    head = tag("thead", tag("tr", tag("td"), names))
    return tag("table", head, tag("tbody", rows), kind="update")


def update_work(exercise: Exercise, solved: bool) -> tuple[list[str], list[str]]:
    """Return what a student fills in of the update: the new weights, and their changes."""
    weights = [weight.text if solved else "" for weight in exercise.weights]
    return weights, [weight and signed(f"{Decimal(weight) - 1:+f}") for weight in weights]


def _work(texts: Iterable[str]) -> list[Html]:
    return [tag("td", text, kind="work") for text in texts]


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


def _utility(exercise: Exercise, k: int, item: int, one: Pass) -> str:
    if item not in one.candidates:
        return "×" if item in one.misfits else "–"
    answer = exercise.utility(k, one.t, item)
    result = tag("b" if item == one.item else "span", signed(answer.text))
    return tag("span", tag("small", f"{answer.working} = "), result) if answer.working else result
