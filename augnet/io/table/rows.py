"""Decide what each row of a table is: an item, the capacities, signs, a total or a remark."""

import re
from dataclasses import dataclass, field

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution
from augnet.io.sheet import GIVEN_HEADER_LINE, Formula, SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.capacities.capacity_row import find_capacity_row, has_no_value
from augnet.io.table.capacities.inequality_signs import Sign, not_upper, sign_of
from augnet.io.table.capacities.labelled_limits import is_figure
from augnet.io.table.range_and_headings import GIVE_RANGE
from augnet.io.table.structure import TableStructure
from augnet.io.table.totals import TotalFinder
from augnet.io.table.words import BLANKS


@dataclass
class RowKinds:
    """The rows of a table, by kind. Any others are passed over, and `UnusedCells` reports them."""

    items: list[SheetRow] = field(default_factory=list)
    capacity: SheetRow | None = None
    signs: list[SheetRow] = field(default_factory=list)
    totals: list[SheetRow] = field(default_factory=list)
    switches: set[int] = field(default_factory=set)  # columns that a total shows to be a packing
    notes: list[str] = field(default_factory=list)


def sort_rows(table: TableStructure, decimal: str, options: ReadOptions) -> RowKinds:
    """Find the items and the capacity row. A row that could be two things is an error."""
    rows = RowKinds(signs=[row for row in table.above + table.body if _is_signs(table, row)])
    for row in rows.signs:
        _require_upper_signs(table, row)
    above, body = (_without(part, rows.signs) for part in (table.above, table.body))
    for row in above + body:
        _refuse_lower_limits(table, row)

    totals = TotalFinder(table, decimal)
    rows.totals, rows.switches = totals.packing_totals(body, rows.signs)
    body = _without(body, rows.totals)
    rows.capacity, rows.notes = find_capacity_row(table, above, body, rows.signs, decimal, options)
    body = _without(body, [rows.capacity] if rows.capacity else [])
    body = _without_remarks(table, body, rows.capacity, options)
    rows.items, sums = totals.split_items(body, rows.capacity)
    rows.totals += sums
    rows.notes += _doubtful_items(table, rows, totals)
    _refuse_a_listed_solution(table, rows.items)
    _refuse_items_above(table, _without(above, [rows.capacity] if rows.capacity else []))
    return rows


def _without(rows: list[SheetRow], others: list[SheetRow]) -> list[SheetRow]:
    lines = {row.line for row in others}
    return [row for row in rows if row.line not in lines]


def _is_signs(table: TableStructure, row: SheetRow) -> bool:
    """Tell whether a row has signs in place of amounts. Among units, "min" is minutes."""
    if is_number(row.at(table.value)) and any(is_number(row.at(c)) for c in table.amounts):
        return False
    cells = [row.at(column) for column in table.amounts if row.at(column) not in BLANKS]
    signs = [cell for cell in cells if sign_of(cell)]
    if any(words.plain_name(cell) != "min" for cell in signs):
        return not any(map(is_number, cells)) or any(sign_of(c) is not Sign.UPPER for c in signs)
    has_unit = row.at(table.value) not in BLANKS and not sign_of(row.at(table.value))
    timed = (words.TIME.occur_in(table.header.at(c)) for c in table.amounts if row.at(c) in signs)
    is_units = has_unit or any(map(words.UNITS.are, table.row_labels(row))) or all(timed)
    return bool(signs) and len(signs) == len(cells) and not is_units


def _require_upper_signs(table: TableStructure, row: SheetRow) -> None:
    if words.LEAST.are(row.at(table.value)):
        message = "this asks for the least total value, and AugNN finds the greatest."
        raise table.error(row, table.value, message)
    for column in table.amounts:
        sign = sign_of(row.at(column))
        if sign and sign is not Sign.UPPER:
            skip = table.skip_column(column)
            raise not_upper(table.sheet, row, column, table.heading(column), sign, skip)


def _refuse_lower_limits(table: TableStructure, row: SheetRow) -> None:
    """Refuse a row such as "Minimum", unless it asks for nothing."""
    if any(numbers_by_mark(row.at(table.value)).values()):
        return
    is_free = is_number(row.at(table.value))  # then it may be an item, "Minimal refit"
    for label in table.titles(row):
        sign = Sign.LOWER if words.LEAST.occur_in(label) and not is_free else sign_of(label)
        for column in table.amounts:
            if sign and sign is not Sign.UPPER and any(numbers_by_mark(row.at(column)).values()):
                skip = table.sheet.skip_row(row)
                raise not_upper(table.sheet, row, column, table.heading(column), sign, skip)


def _without_remarks(
    table: TableStructure, body: list[SheetRow], capacity: SheetRow | None, options: ReadOptions
) -> list[SheetRow]:
    """Remove the units before the items, and whatever is set off after them."""
    body = [row for row in body if not _is_empty_label(table, row)]
    body = [row for row in body if not _is_commentary(table, row)]
    while body and _is_units(table, body[0]):
        body = body[1:]
    end = next((i for i in range(len(body), 0, -1) if _has_item_cells(table, body[i - 1])), 0)
    if not end:
        return body
    kept = [row for row in body[:end] if not _is_section(table, row)]
    last, is_set_off = body[end - 1], False
    for before, row in zip(body[end - 1 :], body[end:], strict=False):
        is_set_off |= row.line > before.line + 1
        is_below = capacity is not None and last.line < capacity.line < row.line
        has_value = is_number(row.at(table.value))
        is_unnamed = not table.row_labels(row) and bool(table.row_labels(last))
        is_total = any(map(words.names_a_result, table.row_labels(row)))
        is_total |= is_unnamed and not is_set_off and not options.blank_is_zero
        is_broken = any(map(spreadsheet_fault, row.cells)) and not (has_value or is_total)
        if has_value and options.blank_is_zero and is_set_off and not (is_below or is_total):
            message = (
                "this could be a remark or an item that needs nothing. If it is an item, write 0s."
            )
            raise table.error(row, table.value, message, table.sheet.skip_row(row))
        if is_broken or not (is_set_off or is_below or (is_total and has_value)):
            kept.append(row)
    return kept


def _is_section(table: TableStructure, row: SheetRow) -> bool:
    """Tell whether a row is a heading among the items, such as "Vehicles"."""
    filled = row.filled()
    if (
        len(filled) != 1
        or filled[0] not in table.labels
        or spreadsheet_fault(cell := row.at(filled[0]))
    ):
        return False
    return len(re.findall(r"\d+", str(cell))) < 2


def _has_item_cells(table: TableStructure, row: SheetRow) -> bool:
    """Tell whether a row has something that an item needs, beyond a name and a value."""
    cells = [row.at(column) for column in table.amounts if row.at(column) != ""]
    if any(map(is_figure, cells)):
        return True
    return row.at(table.value) != "" and not all(map(words.names_a_result, cells))


def _is_empty_label(table: TableStructure, row: SheetRow) -> bool:
    """Tell whether a row is a ruled line, or limits that ask for nothing: "Minimum,,0,0"."""
    cells = [row.at(column) for column in [table.value, *table.amounts]]
    if any(any(numbers_by_mark(cell).values()) for cell in cells) or not has_no_value(table, row):
        return False
    if all(not str(cell).strip("-=_ ") for cell in row.cells):
        return True
    is_limit = any(words.CAPACITY.are(x) or words.LEAST.are(x) for x in table.row_labels(row))
    return is_limit and not any(isinstance(cell, Formula) for cell in cells)


def _is_commentary(table: TableStructure, row: SheetRow) -> bool:
    is_called_so = any(words.REMARKS.are(x) or words.UNITS.are(x) for x in table.row_labels(row))
    return is_called_so and not any(map(is_figure, row.cells))


def _is_units(table: TableStructure, row: SheetRow) -> bool:
    """Tell whether a row under the header has no name and no number, such as ",EUR,kg"."""
    name = "" if table.name is None else row.at(table.name)
    cells = [row.at(column) for column in [table.value, *table.amounts]]
    if name not in BLANKS and not words.UNITS.are(name):
        return False
    return not any(
        is_figure(cell) or (str(cell)[:1].isdigit() and not str(cell).startswith("1000"))
        for cell in cells
    )


def _doubtful_items(table: TableStructure, rows: RowKinds, totals: TotalFinder) -> list[str]:
    """Return notes on items that stand where a sheet's results, or a file's counts, usually do."""
    items, capacity = rows.items, rows.capacity
    doubted = []
    if len(items) > 1 and capacity and items[0].line < capacity.line:
        doubted = [row for row in items[-2:] if row.line > capacity.line]
    if len(items) > 2 and not table.row_labels(items[-1]) and table.row_labels(items[-2]):
        doubted = items[-1:]
    is_headless = table.header.line == GIVEN_HEADER_LINE
    if is_headless and len(items) > 2 and as_name(items[0].at(0)) == str(len(items) - 1):
        doubted = [items[0], *doubted]  # it may be a line that counts the others
    sheet = table.sheet
    if items and totals.is_sum_of_several(last := items[-1], items[:-1]):
        if any(row.line == last.line + 1 for row in rows.signs):
            message = (
                "this is the sum of some of the items, and stands before the signs. If it is an "
                "item, move it."
            )
            raise sheet.error(last, message, sheet.skip_row(last))
        doubted = [last]
    return [
        Caution.advising(f"Took {sheet.place(row)} for an item.", sheet.skip_row(row))
        for row in doubted
    ]


def _refuse_a_listed_solution(table: TableStructure, items: list[SheetRow]) -> None:
    """Refuse a last group of rows that only repeats items, as a list of chosen ones does."""
    start = next(
        (i for i in range(len(items) - 1, 0, -1) if items[i].line > items[i - 1].line + 1), 0
    )
    earlier = {tuple(row.cells) for row in items[:start]}
    if start and table.name is not None and all(tuple(r.cells) in earlier for r in items[start:]):
        row = items[start]
        message = (
            "from here on, earlier items are repeated. If they are copies, give each its own name."
        )
        raise table.sheet.error(row, message, GIVE_RANGE)


def _refuse_items_above(table: TableStructure, above: list[SheetRow]) -> None:
    columns = [table.value, *table.amounts]
    full = [row for row in above if all(is_number(row.at(column)) for column in columns)]
    like_items = [r for r in full if not any(map(words.sums_up, table.row_labels(r)))]
    if len(like_items) > 1 and table.amounts:
        row = like_items[0]
        raise table.sheet.error(
            row,
            f"this looks like an item, but it comes before the header, at "
            f"{table.sheet.place(table.header)}.",
            GIVE_RANGE,
            table.sheet.skip_row(row),
        )
