"""Decide what each row of a table is: an item, the capacities, a total or a remark."""

import math
from dataclasses import dataclass, field

from augnet.io import columns
from augnet.io.cells import readings
from augnet.io.layout import Layout
from augnet.io.sheet import Row, as_name

_BLANKS = ("", "-", "–", "—", "n/a")
_UNIT_LABELS = (*_BLANKS, "unit", "units")


@dataclass
class Rows:
    """The rows of a table, by kind."""

    items: list[Row] = field(default_factory=list)
    capacity: Row | None = None
    notes: list[str] = field(default_factory=list)


def sort_rows(layout: Layout, body: list[Row], capacities_given: bool) -> Rows:
    """Find the capacity row and the items. Totals are still among the items: see `drop_totals`."""
    above = [row for row in layout.sheet.rows if row.line < layout.header.line]
    labelled = [row for row in above + body if _capacity_label(layout, row) is not None]
    found = [row for row in labelled if _has_no_value(layout, row) and _has_amounts(layout, row)]
    if len(found) > 1:
        raise layout.sheet.error(
            found[1],
            None,
            "",
            f"this is a second capacity row, after line {found[0].line}. Remove one, or give "
            f"--ignore-row {found[1].line}.",
        )
    rows = Rows(capacity=found[0] if found else None)
    rows.capacity = rows.capacity or _unusual_capacity_row(layout, body, labelled, capacities_given)
    for row in body:
        if row is not rows.capacity and not (row in labelled and _has_no_value(layout, row)):
            rows.items.append(row)
    if rows.items and _is_units(layout, rows.items[0]):
        rows.notes.append(f"Line {rows.items.pop(0).line} holds units, not an item.")
    while rows.items and _is_remark(layout, rows.items[-1], rows.items[-2:-1], rows.capacity):
        rows.notes.append(f"Line {rows.items.pop().line} is a remark, not an item.")
    return rows


def drop_totals(layout: Layout, rows: Rows, decimal: str) -> None:
    """Take totals and subtotals out of the items. A row that might be either is an error."""
    number_columns = [layout.value, *layout.amounts]
    whole, section = [0.0] * len(number_columns), [0.0] * len(number_columns)
    items: list[Row] = []
    numbers = [[readings(row.at(c)).get(decimal) for c in number_columns] for row in rows.items]
    named_total = [any(map(columns.means_total, _labels(layout, row))) for row in rows.items]
    plain = [found for found, total in zip(numbers, named_total, strict=True) if not total]
    everything = [sum(_finite(x) for x in column) for column in zip(*plain, strict=True)]
    # A SUM dragged over the whole column takes in the capacity row as well.
    limits = [
        readings(rows.capacity.at(c)).get(decimal) if rows.capacity else 0 for c in number_columns
    ]
    with_limits = [total + _finite(limit) for total, limit in zip(everything, limits, strict=False)]
    for row, found, is_named in zip(rows.items, numbers, named_total, strict=True):
        labels = _labels(layout, row)
        adds_up = _equals(found, whole) or _equals(found, section)
        unnamed = not labels and len(items) > 1 and bool(_labels(layout, items[-1]))
        plain_total = _equals(found, everything) or _equals(found, with_limits) or not any(found)
        hinted = bool(items) and (unnamed or any(map(columns.mentions_total, labels)))
        if (is_named and plain_total) or (adds_up and (is_named or hinted)):
            rows.notes.append(f"Line {row.line} is a total, not an item.")
            section = [0.0] * len(section)
            continue
        sums_all = row is rows.items[-1] and len(items) > 2 and all(found) and _equals(found, whole)
        if is_named or sums_all:
            doubt = "is labelled as a total, but is not the sum of" if is_named else "is the sum of"
            raise layout.error(
                row,
                layout.value if layout.name is None else layout.name,
                f"this row {doubt} the items. If it is not an item, give --ignore-row {row.line}; "
                f"if it is, {'rename it' if is_named else 'move it up'}.",
            )
        items.append(row)
        for sums in (whole, section):
            sums[:] = [total + _finite(x) for total, x in zip(sums, found, strict=True)]
    rows.items = items


def _finite(number: float | None) -> float:
    return float(number) if number is not None and abs(number) < 1e300 else 0.0


def _equals(found: list[float | None], sums: list[float]) -> bool:
    """Whether the numbers a row has are these sums, give or take a spreadsheet's rounding."""
    pairs = [(_finite(x), total) for x, total in zip(found, sums, strict=False) if x is not None]
    return bool(pairs) and all(math.isclose(x, total, rel_tol=1e-6) for x, total in pairs)


def _labels(layout: Layout, row: Row) -> list[str]:
    cells = (row.at(column) for column in [*layout.labels, layout.value])
    return [cell for cell in cells if isinstance(cell, str) and cell and not readings(cell)] or [
        as_name(row.at(column)) for column in layout.labels if row.at(column) != ""
    ]


def _capacity_label(layout: Layout, row: Row) -> str | None:
    return next(filter(columns.means_capacity, _labels(layout, row)), None)


def _has_no_value(layout: Layout, row: Row) -> bool:
    cell = row.at(layout.value)
    return columns.plain_name(cell) in _BLANKS or columns.means_capacity(cell)


def _has_amounts(layout: Layout, row: Row) -> bool:
    return any(row.at(column) != "" for column in layout.amounts)


def _unusual_capacity_row(
    layout: Layout, body: list[Row], labelled: list[Row], capacities_given: bool
) -> Row | None:
    """A capacity row with a number for its value, or with no label."""
    for row in labelled:
        label = _capacity_label(layout, row) or ""
        if _has_no_value(layout, row):
            continue
        unmistakable = columns.plain_name(label).startswith(("capacit", "limit"))
        if 0 in readings(row.at(layout.value)).values() and (unmistakable or not capacities_given):
            return row
        if unmistakable and row.line > layout.header.line:
            raise layout.error(
                row,
                layout.value,
                f'a row called "{label}" with a value could be an item or the capacities. Empty '
                f"this cell, rename the item, or give --ignore-row {row.line} and --capacity.",
            )
    nameless = layout.name is None or all(row.at(layout.name) == "" for row in body)
    if nameless and not capacities_given:
        ends = [row for row in body[:1] + body[-1:] if row.at(layout.value) == ""]
        return ends[0] if len(ends) == 1 else None
    return None


def _is_units(layout: Layout, row: Row) -> bool:
    """A row under the header with no name and no digit, such as ",EUR,kg"."""
    named = layout.name is not None and columns.plain_name(row.at(layout.name)) not in _UNIT_LABELS
    cells = [row.at(column) for column in [layout.value, *layout.amounts]]
    return not named and not any(readings(c) or any(map(str.isdigit, str(c))) for c in cells)


def _is_remark(layout: Layout, row: Row, before: list[Row], capacity: Row | None) -> bool:
    """A line of text below the table, set off from the last item."""
    if any(readings(row.at(column)) for column in [layout.value, *layout.amounts]):
        return False
    below_capacities = capacity is not None and all(
        r.line < capacity.line < row.line for r in before
    )
    set_off = any(row.line > r.line + 1 or len(list(filter(None, r.cells))) == 1 for r in before)
    return len(list(filter(None, row.cells))) == 1 and (below_capacities or set_off)
