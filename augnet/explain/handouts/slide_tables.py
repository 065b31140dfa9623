"""The tables of a lecture: the problem, and what a class needs to work out a decision."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import exact, operand, rounded
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import node_and_name
from augnet.explain.tables import pass_tables
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace import State

Row = tuple[str, ...]
_MOST_ITEMS, _MOST_CONTENDERS, _MOST_RESOURCES = 12, 6, 5


class SlideTable(NamedTuple):
    """Names are in the first column, and `totals` below a rule. `note` says what is left out."""

    header: Row
    rows: tuple[Row, ...]
    totals: tuple[Row, ...] = ()
    note: str = ""
    lit: tuple[int, ...] = ()  # the rows that stand out


def problem(data: Problem, packed: Sequence[int] | None = None) -> SlideTable:
    """Values, needs and capacities; of many, the first few. `packed` items are ticked."""
    items = range(data.n if data.n <= _MOST_ITEMS else 8)
    lit = tuple(item for item in items if item in (packed or ()))
    rows = tuple(
        (node_and_name(data, i) + " ✓" * (i in lit), exact(data.values[i]), *_needs(data, i))
        for i in items
    )
    header = "item", "value", *data.resources[:_MOST_RESOURCES]
    totals = ("capacity", "", *map(exact, data.capacities[:_MOST_RESOURCES]))
    return SlideTable(header, rows, (totals,), _left_out(len(items), data.n, data.m), lit)


def contenders(state: State) -> SlideTable:
    """What K had before it in the state's pass. The items are in their own order, not in K's."""
    data, ranking, choice = state.problem, pass_tables.ranking(state, state.problem.n), state.choice
    assert ranking and choice
    head = pass_tables.ranking(state, _MOST_CONTENDERS) or ranking
    refills = choice.action == Action.RESTORE
    offers = data.values if refills else state.ifk
    if data.m > _MOST_RESOURCES:
        return _summed(state, sorted(row.item for row in head.rows), len(ranking.rows), refills)
    rows = tuple(
        (node_and_name(data, item), operand(offers[item]), *_needs(data, item))
        for item in sorted(row.item for row in head.rows)
    )
    amounts = {"room left (RC)": list(map(exact, state.residual_before))}
    if not refills and choice.rates and not np.array_equal(choice.rates, state.residual_before):
        rates = list(map(operand, choice.rates))
        if state.heuristic.starts_full:
            amounts = {"capacity (b)": list(map(exact, data.capacities)), "overload (CS)": rates}
        else:
            amounts["price (u)"] = rates
    totals = tuple((name, "", *row) for name, row in amounts.items())
    header = "item", "value" if refills else "offer (IFK)", *data.resources
    return SlideTable(header, rows, totals, _left_out(len(rows), len(ranking.rows), data.m))


def rivals(change: Comparison) -> SlideTable:
    """Two rivals in their own order, with the new G left open."""
    old, new = (f"epoch {k}" for k in (change.k1, change.k2))
    header = "item", f"ω of {old}", "its G", f"ω of {new}", "its G"
    rows = tuple(
        (row.name, row.weights[0], row.utilities[0], row.weights[1], "?")
        for row in sorted(change.rows)
    )
    return SlideTable(header, rows, note="Both G are for the room that is left in this pass.")


def _summed(state: State, items: list[int], count: int, refills: bool) -> SlideTable:
    """With too many resources to print, the class is given the divisor of G, and what fits."""
    data = state.problem
    with np.errstate(all="ignore"):
        divisors = np.nan_to_num(state.ifk / state.utilities)
    columns = {"item": [node_and_name(data, item) for item in items]}
    if refills:
        columns["value"] = list(map(exact, data.values[items]))
    else:
        columns["offer (IFK)"] = list(map(operand, state.ifk[items]))
        columns["divisor of G"] = [rounded(divisor, 6) for divisor in divisors[items]]
    if state.misfits[items].any():
        columns["fits"] = ["no" if state.misfits[item] else "yes" for item in items]
    rows = tuple(zip(*columns.values(), strict=True))
    return SlideTable(tuple(columns), rows, note=_left_out(len(items), count, 0))


def _needs(data: Problem, item: int) -> list[str]:
    return list(map(exact, data.requirements[:_MOST_RESOURCES, item]))


def _left_out(shown: int, items: int, resources: int) -> str:
    parts = [f"{shown} of {items:,} items"] * (shown < items)
    parts += [f"{_MOST_RESOURCES} of {resources:,} resources"] * (resources > _MOST_RESOURCES)
    return f"Shown: {' and '.join(parts)}." * bool(parts)
