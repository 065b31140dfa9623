"""The tables of a lecture: the problem, and what a class needs to work out a decision."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.numerals import exact, operand
from augnet.explain import pass_tables
from augnet.explain.comparison import Comparison
from augnet.explain.explanation import called
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace import State

Row = tuple[str, ...]
_MOST_ITEMS, _MOST_CONTENDERS, _MOST_RESOURCES = 12, 6, 5


class Table(NamedTuple):
    """The first column holds names. `totals` stand below a rule, and `note` says what is left out."""

    header: Row
    rows: tuple[Row, ...]
    totals: tuple[Row, ...] = ()
    note: str = ""
    lit: tuple[int, ...] = ()  # the rows that stand out


def problem(data: Problem, packed: Sequence[int] | None = None) -> Table:
    """Values, needs and capacities; of a large problem, the first few. `packed` items are ticked."""
    items = range(data.n if data.n <= _MOST_ITEMS else 8)
    lit = tuple(item for item in items if item in (packed or ()))
    rows = tuple(
        (called(data, i) + " ✓" * (i in lit), exact(data.values[i]), *_needs(data, i))
        for i in items
    )
    header = "item", "value", *data.resources[:_MOST_RESOURCES]
    totals = ("capacity", "", *map(exact, data.capacities[:_MOST_RESOURCES]))
    return Table(header, rows, (totals,), _left_out(len(items), data.n, data.m), lit)


def contenders(state: State) -> Table:
    """What K had before it in the state's pass. The items are in their own order, not in K's."""
    data, ranking, choice = state.problem, pass_tables.ranking(state, state.problem.n), state.choice
    assert ranking and choice
    head = pass_tables.ranking(state, _MOST_CONTENDERS) or ranking
    refills = choice.action == Action.RESTORE
    offers = data.values if refills else state.ifk
    rows = tuple(
        (called(data, item), operand(offers[item]), *_needs(data, item))
        for item in sorted(row.item for row in head.rows)
    )
    amounts = {"room left (RC)": list(map(exact, state.residual_before))}
    if not refills and choice.rates and not np.array_equal(choice.rates, state.residual_before):
        rates = list(map(operand, choice.rates))
        if state.heuristic.starts_full:
            amounts = {"capacity (b)": list(map(exact, data.capacities)), "overload (CS)": rates}
        else:
            amounts["price (u)"] = rates
    totals = tuple((name, "", *row[:_MOST_RESOURCES]) for name, row in amounts.items())
    header = "item", "value" if refills else "offer (IFK)", *data.resources[:_MOST_RESOURCES]
    return Table(header, rows, totals, _left_out(len(rows), len(ranking.rows), data.m))


def rivals(change: Comparison) -> Table:
    """Two rivals in their own order, with the new G left open."""
    old, new = (f"epoch {k}" for k in (change.k1, change.k2))
    header = "item", f"ω of {old}", "its G", f"ω of {new}", "its G"
    rows = tuple(
        (row.name, row.weights[0], row.utilities[0], row.weights[1], "?")
        for row in sorted(change.rows)
    )
    return Table(header, rows, note="Both G are for the room that is left in this pass.")


def _needs(data: Problem, item: int) -> list[str]:
    return list(map(exact, data.requirements[:_MOST_RESOURCES, item]))


def _left_out(shown: int, items: int, resources: int) -> str:
    parts = [f"{shown} of {items:,} items"] * (shown < items)
    parts += [f"{_MOST_RESOURCES} of {resources:,} resources"] * (resources > _MOST_RESOURCES)
    return f"Shown: {' and '.join(parts)}." * bool(parts)
