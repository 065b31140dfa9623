"""The tables of a lecture: the problem, and what a class needs to work out a decision."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import DIGITS, digits_apart, exact, operand, rounded
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import node_and_name
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.tables import pass_tables
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace import State
from augnet.trace.divergence import Rival
from augnet.trace.epochs import Epoch

Row = tuple[str, ...]
_MOST_ITEMS, _MOST_CONTENDERS, _MOST_RESOURCES = 12, 6, 5
_MOST_WEIGHTS = 8
_SIGNAL = GLOSSARY["IFK"].label


class SlideTable(NamedTuple):
    """A table with names in its first column, `totals` below a rule, and a `note` under it."""

    header: Row
    rows: tuple[Row, ...]
    totals: tuple[Row, ...] = ()
    note: str = ""
    lit: tuple[int, ...] = ()  # the rows that stand out


def problem(data: Problem, packed: Sequence[int] | None = None) -> SlideTable:
    """Tabulate values, needs and capacities; of many, the first few. `packed` items are ticked."""
    items = range(data.n if data.n <= _MOST_ITEMS else 8)
    lit = tuple(item for item in items if item in (packed or ()))
    rows = tuple(
        (
            node_and_name(data, i) + (" ✓" if i in lit else ""),
            exact(data.values[i]),
            *_needs(data, i),
        )
        for i in items
    )
    header = "item", "value", *data.resources[:_MOST_RESOURCES]
    totals = ("capacity", "", *map(exact, data.capacities[:_MOST_RESOURCES]))
    return SlideTable(header, rows, (totals,), _left_out(len(items), data.n, data.m), lit)


def contenders(state: State) -> SlideTable:
    """Tabulate what K had before it in the state's pass, in the items' own order and not K's."""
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
    header = "item", "value" if refills else _SIGNAL, *data.resources
    return SlideTable(header, rows, totals, _left_out(len(rows), len(ranking.rows), data.m))


def weights_by_epoch(data: Problem, epochs: Sequence[Epoch], wanted: Sequence[int]) -> SlideTable:
    """Tabulate the weights of some epochs, with the last one's value left open.

    Of many items, those that are `wanted` come before the others in being shown.
    """
    items = sorted([*dict.fromkeys([*wanted, *range(data.n)])][:_MOST_WEIGHTS])
    header = "weight (ω)", *(f"epoch {epoch.k}" for epoch in epochs)
    rows = tuple(
        (node_and_name(data, item), *(rounded(epoch.weights[item]) for epoch in epochs))
        for item in items
    )
    totals = GLOSSARY["KV"].label, *(exact(epoch.value) for epoch in epochs[:-1]), "?"
    return SlideTable(header, rows, (totals,), _left_out(len(items), data.n, 0))


def rivals(change: Comparison) -> SlideTable:
    """Tabulate two rivals in their own order, with the new G left open.

    If G is proportional to ω, the table has the digits that give the new G on a calculator.
    """
    shown = digits_apart(*(rival.utilities[1] for rival in change.rivals))

    def given(rival: Rival, digits: int) -> Row:
        return tuple(
            rounded(x, digits) for x in (rival.weights[0], rival.utilities[0], rival.weights[1])
        )

    def comes_out(rival: Rival, digits: int) -> bool:
        old_weight, utility, weight = (float(x.replace("∞", "inf")) for x in given(rival, digits))
        by_hand = utility * weight / (old_weight or 1)
        return rounded(by_hand, shown) == rounded(rival.utilities[1], shown)

    enough = (d for d in range(DIGITS, 13) if all(comes_out(one, d) for one in change.rivals))
    digits = next(enough, DIGITS)
    pairs = sorted(zip(change.rows, change.rivals, strict=True))
    rows = tuple((row.name, *given(rival, digits), "?") for row, rival in pairs)
    header = "item", "old ω", "G with old ω", "new ω", "G with new ω"
    return SlideTable(header, rows, note="Old: {}. New: {}.".format(*change.headings))


def _summed(state: State, items: list[int], count: int, refills: bool) -> SlideTable:
    """Tabulate the divisor of G and what fits, where there are too many resources to print."""
    data = state.problem
    with np.errstate(all="ignore"):
        divisors = np.nan_to_num(state.ifk / state.utilities)
    columns = {"item": [node_and_name(data, item) for item in items]}
    if refills:
        columns["value"] = list(map(exact, data.values[items]))
    else:
        columns[_SIGNAL] = list(map(operand, state.ifk[items]))
        columns["divisor of G"] = [rounded(divisor, 6) for divisor in divisors[items]]
    if state.misfits[items].any():
        columns["fits"] = ["no" if state.misfits[item] else "yes" for item in items]
    rows = tuple(zip(*columns.values(), strict=True))
    return SlideTable(tuple(columns), rows, note=_left_out(len(items), count, 0))


def _needs(data: Problem, item: int) -> list[str]:
    return list(map(exact, data.requirements[:_MOST_RESOURCES, item]))


def _left_out(shown: int, items: int, resources: int) -> str:
    parts = [f"{shown} of {items:,} items"] if shown < items else []
    if resources > _MOST_RESOURCES:
        parts.append(f"{_MOST_RESOURCES} of {resources:,} resources")
    return f"Shown: {' and '.join(parts)}." if parts else ""
