"""Decide what each row of a table is: an item, the capacities, signs, a total or a remark."""

import re
from dataclasses import dataclass, field

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.entry import Caution, ReadOptions
from augnet.io.sheet import Formula, SheetRow
from augnet.io.table import words
from augnet.io.table.capacities.capacity_row import find_capacity_row, has_no_value
from augnet.io.table.capacities.inequality_signs import Sign, not_upper, sign_of
from augnet.io.table.capacities.labelled_limits import is_figure
from augnet.io.table.columns import TableStructure
from augnet.io.table.totals import TotalFinder
from augnet.io.table.words import BLANKS


@dataclass
class RowKinds:
    """The rows of a table, by kind. The others are passed over, and `account` reports them."""

    items: list[SheetRow] = field(default_factory=list)
    capacity: SheetRow | None = None
    signs: list[SheetRow] = field(default_factory=list)
    totals: list[SheetRow] = field(default_factory=list)
    switches: set[int] = field(default_factory=set)  # columns that a total shows to be a packing
    notes: list[str] = field(default_factory=list)


def sort_rows(layout: TableStructure, decimal: str, options: ReadOptions) -> RowKinds:
    """Find the items and the capacity row. A row that could be two things is an error."""
    rows = RowKinds(signs=[row for row in layout.above + layout.body if _is_signs(layout, row)])
    for row in rows.signs:
        _require_upper_signs(layout, row)
    above, body = (_without(part, rows.signs) for part in (layout.above, layout.body))
    for row in above + body:
        _refuse_lower_limits(layout, row)

    totals = TotalFinder(layout, decimal)
    rows.totals, rows.switches = totals.of_a_packing(body, rows.signs)
    body = _without(body, rows.totals)
    rows.capacity, rows.notes = find_capacity_row(layout, above, body, rows.signs, decimal, options)
    body = _without(body, [rows.capacity] if rows.capacity else [])
    body = _without_remarks(layout, body, rows.capacity, options)
    rows.items, sums = totals.of_the_items(body, rows.capacity)
    rows.totals += sums
    rows.notes += _doubts(layout, rows, totals)
    _refuse_a_listed_solution(layout, rows.items)
    _refuse_items_above(layout, _without(above, [rows.capacity] if rows.capacity else []))
    return rows


def _without(rows: list[SheetRow], others: list[SheetRow]) -> list[SheetRow]:
    lines = {row.line for row in others}
    return [row for row in rows if row.line not in lines]


def _is_signs(layout: TableStructure, row: SheetRow) -> bool:
    """Whether a row has signs in place of amounts. Among units, "min" is minutes."""
    if is_number(row.at(layout.value)) and any(is_number(row.at(c)) for c in layout.amounts):
        return False
    cells = [row.at(column) for column in layout.amounts if row.at(column) not in BLANKS]
    signs = [cell for cell in cells if sign_of(cell)]
    if any(words.plain_name(cell) != "min" for cell in signs):
        return not any(map(is_number, cells)) or any(sign_of(c) is not Sign.UPPER for c in signs)
    has_unit = row.at(layout.value) not in BLANKS and not sign_of(row.at(layout.value))
    timed = (words.TIME.occur_in(layout.header.at(c)) for c in layout.amounts if row.at(c) in signs)
    is_units = has_unit or any(map(words.UNITS.are, layout.row_labels(row))) or all(timed)
    return bool(signs) and len(signs) == len(cells) and not is_units


def _require_upper_signs(layout: TableStructure, row: SheetRow) -> None:
    if words.LEAST.are(row.at(layout.value)):
        message = "this asks for the least total value, and AugNN finds the greatest."
        raise layout.error(row, layout.value, message)
    for column in layout.amounts:
        sign = sign_of(row.at(column))
        if sign and sign is not Sign.UPPER:
            cure = layout.skip_column(column)
            raise not_upper(layout.sheet, row, column, layout.heading(column), sign, cure)


def _refuse_lower_limits(layout: TableStructure, row: SheetRow) -> None:
    """A row such as "Minimum" is no item. It can be passed over only if it asks for nothing."""
    if any(numbers_by_mark(row.at(layout.value)).values()):
        return
    is_free = is_number(row.at(layout.value))  # then it may be an item, "Minimal refit"
    for label in layout.titles(row):
        sign = Sign.LOWER if words.LEAST.occur_in(label) and not is_free else sign_of(label)
        for column in layout.amounts:
            if sign and sign is not Sign.UPPER and any(numbers_by_mark(row.at(column)).values()):
                cure = layout.sheet.skip_row(row)
                raise not_upper(layout.sheet, row, column, layout.heading(column), sign, cure)


def _without_remarks(
    layout: TableStructure, body: list[SheetRow], capacity: SheetRow | None, options: ReadOptions
) -> list[SheetRow]:
    """Take out the units before the items, and what is set off after them."""
    body = [row for row in body if not _is_empty_label(layout, row)]
    body = [row for row in body if not _is_commentary(layout, row)]
    while body and _is_units(layout, body[0]):
        body = body[1:]
    end = next((i for i in range(len(body), 0, -1) if _has_item_cells(layout, body[i - 1])), 0)
    if not end:
        return body
    kept = [row for row in body[:end] if not _is_section(layout, row)]
    last, is_set_off = body[end - 1], False
    for before, row in zip(body[end - 1 :], body[end:], strict=False):
        is_set_off |= row.line > before.line + 1
        is_below = capacity is not None and last.line < capacity.line < row.line
        has_value = is_number(row.at(layout.value))
        is_unnamed = not layout.row_labels(row) and bool(layout.row_labels(last))
        is_total = any(map(words.names_a_result, layout.row_labels(row)))
        is_total |= is_unnamed and not is_set_off and not options.blank_is_zero
        is_broken = any(map(spreadsheet_fault, row.cells)) and not (has_value or is_total)
        if has_value and options.blank_is_zero and is_set_off and not (is_below or is_total):
            skip = layout.sheet.skip_row(row)
            message = (
                f"this could be a remark or an item that needs nothing. Write 0s, or give {skip}."
            )
            raise layout.error(row, layout.value, message)
        if is_broken or not (is_set_off or is_below or (is_total and has_value)):
            kept.append(row)
    return kept


def _is_section(layout: TableStructure, row: SheetRow) -> bool:
    """A heading among the items, such as "Vehicles". A whole row in quotes is none."""
    filled = row.filled()
    if (
        len(filled) != 1
        or filled[0] not in layout.labels
        or spreadsheet_fault(cell := row.at(filled[0]))
    ):
        return False
    return len(re.findall(r"\d+", str(cell))) < 2


def _has_item_cells(layout: TableStructure, row: SheetRow) -> bool:
    """Whether a row has something that an item needs, beyond a name and a value."""
    cells = [row.at(column) for column in layout.amounts if row.at(column) != ""]
    if any(map(is_figure, cells)):
        return True
    return row.at(layout.value) != "" and not all(map(words.names_a_result, cells))


def _is_empty_label(layout: TableStructure, row: SheetRow) -> bool:
    """A rule, or a row for limits that asks for nothing, such as "Minimum,,0,0"."""
    cells = [row.at(column) for column in [layout.value, *layout.amounts]]
    if any(any(numbers_by_mark(cell).values()) for cell in cells) or not has_no_value(layout, row):
        return False
    if all(not str(cell).strip("-=_ ") for cell in row.cells):
        return True
    is_limit = any(words.CAPACITY.are(x) or words.LEAST.are(x) for x in layout.row_labels(row))
    return is_limit and not any(isinstance(cell, Formula) for cell in cells)


def _is_commentary(layout: TableStructure, row: SheetRow) -> bool:
    is_called_so = any(words.REMARKS.are(x) or words.UNITS.are(x) for x in layout.row_labels(row))
    return is_called_so and not any(map(is_figure, row.cells))


def _is_units(layout: TableStructure, row: SheetRow) -> bool:
    """A row under the header with no name and no number, such as ",EUR,kg"."""
    name = "" if layout.name is None else row.at(layout.name)
    cells = [row.at(column) for column in [layout.value, *layout.amounts]]
    if name not in BLANKS and not words.UNITS.are(name):
        return False
    return not any(
        is_figure(cell) or (str(cell)[:1].isdigit() and not str(cell).startswith("1000"))
        for cell in cells
    )


def _doubts(layout: TableStructure, rows: RowKinds, totals: TotalFinder) -> list[str]:
    """Notes on the last items, if they stand where a sheet's results usually do."""
    items, capacity = rows.items, rows.capacity
    doubted = []
    if len(items) > 1 and capacity and items[0].line < capacity.line:
        doubted = [row for row in items[-2:] if row.line > capacity.line]
    if len(items) > 2 and not layout.row_labels(items[-1]) and layout.row_labels(items[-2]):
        doubted = items[-1:]
    sheet = layout.sheet
    if items and totals.is_sum_of_several(last := items[-1], items[:-1]):
        if any(row.line == last.line + 1 for row in rows.signs):
            message = (
                "this is the sum of some of the items, and stands before the signs. If it is no "
                f"item, give {sheet.skip_row(last)}; if it is, move it."
            )
            raise sheet.error(last, None, "", message)
        doubted = [last]
    return [
        Caution(f"Took {sheet.place(row)} for an item. If it is none, give {sheet.skip_row(row)}.")
        for row in doubted
    ]


def _refuse_a_listed_solution(layout: TableStructure, items: list[SheetRow]) -> None:
    """A last group of rows that only repeats earlier items is likely to be the ones chosen."""
    start = next(
        (i for i in range(len(items) - 1, 0, -1) if items[i].line > items[i - 1].line + 1), 0
    )
    earlier = {tuple(row.cells) for row in items[:start]}
    if start and layout.name is not None and all(tuple(r.cells) in earlier for r in items[start:]):
        row = items[start]
        message = (
            "from here on, earlier items are repeated. If they are copies, give each its own name; "
            f"if not, leave each out, as with {layout.sheet.skip_row(row)}."
        )
        raise layout.sheet.error(row, None, "", message)


def _refuse_items_above(layout: TableStructure, above: list[SheetRow]) -> None:
    columns = [layout.value, *layout.amounts]
    full = [row for row in above if all(is_number(row.at(column)) for column in columns)]
    like_items = [r for r in full if not any(map(words.sums_up, layout.row_labels(r)))]
    if len(like_items) > 1 and layout.amounts:
        row = like_items[0]
        raise layout.sheet.error(
            row,
            None,
            "",
            f"this looks like an item, but it comes before the header, at "
            f"{layout.sheet.place(layout.header)}. Keep one table to a sheet, or give "
            f"{layout.sheet.skip_row(row)}.",
        )
