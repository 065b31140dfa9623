"""The tables of a lecture: what a class needs to work out a decision, and how it is drawn."""

import textwrap
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import DIGITS, digits_apart, exact, operand, rounded
from augnet.explain import tables
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import node_and_name
from augnet.explain.labels.glossary import GLOSSARY
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace import State
from augnet.trace.divergence import Rival
from augnet.trace.epochs import Epoch
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.fonts import text_width
from augnet.view.palette import INK, MUTED, SKY
from augnet.view.short_names import cut, distinct

Row = Sequence[str]
_MOST_ITEMS, _MOST_CONTENDERS, _MOST_RESOURCES, _MOST_WEIGHTS = 12, 6, 5, 8
_LARGEST, _GAP = 28, 1.3  # the size of type, and the gap between columns in units of it


class SlideTable(NamedTuple):
    """A table with names in its first column, `totals` below a rule, and a `note` under it."""

    header: Row
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    note: str = ""
    lit: Sequence[int] = ()  # the rows that stand out


def problem(data: Problem, packed: Sequence[int] | None = None) -> SlideTable:
    """Tabulate values, needs and capacities; of many, the first few. `packed` items are ticked."""
    items = range(data.n if data.n <= _MOST_ITEMS else 8)
    lit = tuple(item for item in items if item in (packed or ()))
    names = (node_and_name(data, item) + (" ✓" if item in lit else "") for item in items)
    numbers = data.values, *data.requirements[:_MOST_RESOURCES]
    rows = tuple(zip(names, *(map(exact, column[items]) for column in numbers), strict=True))
    header = "item", "value", *data.resources[:_MOST_RESOURCES]
    totals = ("capacity", "", *map(exact, data.capacities[:_MOST_RESOURCES]))
    return SlideTable(header, rows, (totals,), _left_out(len(items), data.n, data.m), lit)


def contenders(state: State) -> SlideTable:
    """Tabulate what K had before it in the state's pass, in the items' own order and not K's."""
    data, choice = state.problem, state.choice
    head, whole = (tables.ranking(state, most) for most in (_MOST_CONTENDERS, data.n))
    assert choice and head and whole
    items, refills = sorted(row.item for row in head.rows), choice.action == Action.RESTORE
    note = _left_out(len(items), len(whole.rows), 0)
    columns = {"item": [node_and_name(data, item) for item in items]}
    values, offers = map(exact, data.values[items]), map(operand, state.ifk[items])
    columns |= {"value": [*values]} if refills else {GLOSSARY["IFK"].label: [*offers]}
    if data.m > _MOST_RESOURCES:  # too many to print, so what follows from them stands in
        if not refills:
            with np.errstate(all="ignore"):
                divisors = np.nan_to_num(state.ifk / state.utilities)
            columns["divisor of G"] = [rounded(divisor, 6) for divisor in divisors[items]]
        if state.misfits[items].any():
            columns["fits"] = ["no" if state.misfits[item] else "yes" for item in items]
        return SlideTable(tuple(columns), tuple(zip(*columns.values(), strict=True)), note=note)
    needs = (map(exact, row) for row in data.requirements[:, items])
    rows = tuple(zip(*columns.values(), *needs, strict=True))
    amounts = {"room left (RC)": list(map(exact, state.residual_before))}
    if not refills and choice.rates and not np.array_equal(choice.rates, state.residual_before):
        rates = list(map(operand, choice.rates))
        if state.heuristic.starts_full:
            amounts = {"capacity (b)": list(map(exact, data.capacities)), "overload (CS)": rates}
        else:
            amounts["price (u)"] = rates
    totals = tuple((name, "", *row) for name, row in amounts.items())
    return SlideTable((*columns, *data.resources), rows, totals, note)


def weights_by_epoch(data: Problem, epochs: Sequence[Epoch], wanted: Sequence[int]) -> SlideTable:
    """Tabulate the weights of some epochs, with the last one's value left open.

    Of many items, those that are `wanted` come before the others in being shown.
    """
    items = sorted([*dict.fromkeys([*wanted, *range(data.n)])][:_MOST_WEIGHTS])
    header = "weight (ω)", *(f"epoch {epoch.k}" for epoch in epochs)
    rows = [(node_and_name(data, i), *(rounded(e.weights[i]) for e in epochs)) for i in items]
    totals = GLOSSARY["KV"].label, *(exact(epoch.value) for epoch in epochs[:-1]), "?"
    return SlideTable(header, rows, (totals,), _left_out(len(items), data.n, 0))


def rivals(change: Comparison) -> SlideTable:
    """Tabulate two rivals in their own order, with the new G left open.

    If G is proportional to ω, the table has the digits that give the new G on a calculator.
    """
    shown = digits_apart(*(rival.utilities[1] for rival in change.rivals))

    def given(rival: Rival, digits: int) -> Row:
        old, new = rival.weights
        return tuple(rounded(number, digits) for number in (old, rival.utilities[0], new))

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


def _left_out(shown: int, items: int, resources: int) -> str:
    parts = [f"{shown} of {items:,} items"] if shown < items else []
    if resources > _MOST_RESOURCES:
        parts.append(f"{_MOST_RESOURCES} of {resources:,} resources")
    return f"Shown: {' and '.join(parts)}." if parts else ""


def draw(canvas: Canvas, box: Box, table: SlideTable, shorten: Callable[[str], str]) -> None:
    """Draw a table with its names at the left and its numbers flush right."""
    header = _header(table.header)
    lines = [*header, *([shorten(name), *rest] for name, *rest in (*table.rows, *table.totals))]
    widths = np.max([[text_width(cell, 1, True) for cell in line] for line in lines], axis=0)
    across = sum(widths) + _GAP * (len(widths) - 1)
    height = box.height - 24 if table.note else box.height
    pitch = min(height / len(lines), 1.8 * _LARGEST)
    size = int(2 * min(_LARGEST, box.width / across, 0.74 * pitch)) / 2
    gap = min(_GAP + (box.width / size - across) / (len(widths) - 1), 3.5) * size
    width = sum(widths) * size + gap * (len(widths) - 1)
    left = box.x + (box.width - width) / 2
    start = box.y + (height - pitch * len(lines)) / 3
    canvas.text(left, start + pitch * len(lines) + 14, table.note, 18, MUTED)
    for place, line in enumerate(lines):
        x, top, row = left, start + place * pitch, place - len(header)
        total = row >= len(table.rows)
        if row in table.lit:
            canvas.rounded_box((left - 10, top + 2, width + 20, pitch - 4), 6, SKY)
        if row in (0, len(table.rows)):
            canvas.line([(left - 10, top), (left + width + 10, top)], INK, 1.2)
        for column, (cell, wide) in enumerate(zip(line, widths, strict=True)):
            at, colour = x + wide * size if column else x, MUTED if row < 0 else INK
            canvas.text(at, top + pitch / 2, cell, size, colour, align=bool(column), bold=total)
            x += wide * size + gap


def _header(headings: Sequence[str]) -> list[Sequence[str]]:
    """Fold long headings into two lines, so that they do not shrink the whole table."""
    most = 10 if len(headings) > 5 else 13

    def folded(heading: str) -> str:
        first, *rest = textwrap.wrap(heading, most, break_long_words=False) or [""]
        return "\n".join(cut(line, most) for line in (first, " ".join(rest)) if line)

    names = [*dict.fromkeys(headings)]
    short = dict(zip(names, distinct(names, folded), strict=True))
    upper, _, lower = zip(*(short[heading].rpartition("\n") for heading in headings), strict=True)
    return [upper, lower] if any(upper) else [lower]
