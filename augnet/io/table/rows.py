"""Decide which rows of a table are its items. A row that could be two things stops the read."""

import math
import re
from collections.abc import Iterable, Sequence

from augnet.io.cell_numbers import is_number, number_in, spreadsheet_fault
from augnet.io.read_errors import Remedy
from augnet.io.sheet import SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.labels import Kind, is_figure, is_nonzero, kind_of, sign_of
from augnet.io.table.range_and_headings import GIVE_RANGE
from augnet.io.table.structure import Table

Numbers = Sequence[float | None]
_EXTREMES = {"max": max, "maximum": max, "min": min, "minimum": min}


def is_like_an_item(table: Table, row: SheetRow) -> bool:
    """Tell whether a row has a value and a requirement, unlike "Rate,8%" or "Staff,40,<=,60"."""
    value, needs = row.at(table.value), [x for c in table.amounts if (x := row.at(c)) != ""]
    if not is_figure(value):
        is_known = table.headings.meaning(value) or sign_of(value) or words.value_rank(value)
        is_label = is_known and (table.label(row) == value or kind_of(table.label(row)))
        return value not in words.BLANKS and not is_label and any(map(is_figure, needs))
    if not is_nonzero(value) and kind_of(label := table.label(row)) in (Kind.UPPER, Kind.LOWER):
        return bool(table.given) and not words.says_capacity(label)
    if len(needs) == len(table.amounts) and all(map(is_number, needs)):
        return True
    is_listed = table.headings.meaning(row.at(row.filled()[0])).resource is not None
    return not is_listed and any(is_figure(need) or not kind_of(need) for need in needs)


def is_typed_in_one(row: SheetRow) -> bool:
    """Tell whether a cell holds a whole row that lacks its separators, such as "Yard 9 3"."""
    pattern = r"(^|[\s;,|])\W?\d[\d.,]*[\s;,|]+\W?\d[\d.,]*$"
    return any(re.search(pattern, str(x)[-200:]) and not is_number(x) for x in row.cells)


def find_items(table: Table, full: list[SheetRow]) -> list[SheetRow]:
    """Return the items: the `full` rows but for totals, and incomplete ones that adjoin them."""
    settled = {*table.totals, *(line for line, c in table.understood if c not in table.apart)}
    lines, end = {row.line for row in full}, full[-1].line if full else table.header.line
    rows: list[SheetRow] = []
    for row in table.body:
        if full and row.line > end and (row.line > end + 1 or row.line in settled):
            break
        own = row.without(table.apart)
        if row.line in lines or not (row.line in settled or _is_remark(table, own, not rows, end)):
            rows.append(row)
        end = max(end, row.line) if own.filled() else end
    if not (items := _without_totals(table, rows)):
        message = f"no item follows the header. Add a {table.sheet.row_word} for each."
        raise table.sheet.error(table.header, message)
    _refuse_doubtful(table, items)
    return items


def _is_remark(table: Table, row: SheetRow, is_first: bool, end: int) -> bool:
    """Tell whether a row among the items is one of signs, units or titles, or a comment."""
    cells = {c: cell for c in row.filled() if str(cell := row.at(c)).strip("-–—=_ ")}
    if any(map(is_figure, cells.values())) or is_typed_in_one(row):
        return False
    if len(cells) == 1 and cells.keys() <= table.labels:  # the title of a section
        return row.line < end or bool(table.headings.meaning(*cells.values()))
    name = "" if table.name is None else cells.pop(table.name, "")
    if words.REMARKS.are(name) or words.UNITS.are(name) or str(row.at(0)).startswith("#"):
        return True
    if is_first and not name:  # units
        return not any(re.match(r"(?!1000)\d", str(cell)) for cell in cells.values())
    return all(sign_of(cell) or table.headings.meaning(cell) for cell in cells.values())


def _without_totals(table: Table, rows: list[SheetRow]) -> list[SheetRow]:
    """Return the rows that are not worked out from the others."""
    labels = {row.line: table.label(row) for row in rows}
    named = {line for line, label in labels.items() if _names_a_sum(label)}
    plain = [x for x in rows if x.line not in named and labels[x.line].lower() not in _EXTREMES]
    everything = _sums(map(table.numbers, plain))
    items: list[SheetRow] = []
    whole = section = zeros = [0.0] * len(everything)
    for row in rows:
        found, label, is_named = table.numbers(row), labels[row.line], row.line in named
        is_unnamed = not label and len(items) > 1 and bool(table.label(items[-1]))
        is_hinted = is_unnamed or is_named or words.TOTAL.occur_in(label)
        adds_up = bool(items) and (_equals(found, whole) or _equals(found, section))
        is_late = row.line >= (plain or rows)[-1].line or (is_named and row.line + 1 not in labels)
        if is_broken := any(map(spreadsheet_fault, row.cells)):
            is_sum = all(re.match("(?i)=SU|$", str(row.at(c))) for c in table.amounts)
            is_total = words.TOTAL.are(label) or (is_sum and is_hinted)
        elif words.TOTAL.are(label):
            # A SUM dragged over the whole column takes in the capacity row as well.
            dragged = _sums(table.numbers(other) for other in table.body if other.line < row.line)
            sums = whole, section, everything, dragged, [x / len(plain) for x in everything]
            is_total = not any(found) or any(_equals(found, one) for one in sums)
        else:
            is_total = is_hinted and adds_up
        if is_total or (is_late and items and is_worked_out(table, row, items)):
            table.totals[row.line], section = row, zeros
            continue
        doubt = None
        halves = [total / 2 for total in everything]  # what a sum of all the others is
        is_sum = (len(items) > 2 and adds_up) or (len(rows) > 3 and _equals(found, halves))
        if words.TOTAL.are(label) or (is_late and is_named and items):
            doubt = "is labelled as a result, but is not the sum. If it is an item, rename it."
        elif is_sum and all(found) and (len(set(found)) > 1 or row is rows[-1]):
            doubt = "is the sum of the items. If it is an item too, move it."
        elif is_late and is_unnamed and all(map(table.label, items)):
            doubt = "has no name, so it could be a result. If it is an item, name it."
        if doubt and not is_broken:
            column = table.value if table.name is None else table.name
            message = f"this {table.sheet.row_word} {doubt}"
            raise table.error(row, column, message, table.skip_row(row))
        items.append(row)
        whole, section = _sums([whole, found]), _sums([section, found])
    return items


def is_worked_out(table: Table, row: SheetRow, items: list[SheetRow]) -> bool:
    """Tell whether a last row is the items' "Max", or the sum of those that a 0/1 column picks."""
    found, label = table.numbers(row), table.label(row)
    columns = [[x or 0 for x in column] for column in zip(*map(table.numbers, items), strict=True)]
    if len(items) > 1 and label.lower() in _EXTREMES:
        return _equals(found, list(map(_EXTREMES[label.lower()], columns)))
    is_named = _names_a_sum(label)
    is_idle = found[0] == 0 and not any(found)
    if is_named + is_idle + table.has_signs(row.line + 1) > 1:  # any two of them will do
        return True
    for column in (table.amounts | table.labels | table.ignored) - table.limited:
        if is_named or row.at(column) == "":
            picks = [number_in(item.at(column), table.decimal) for item in items]
            is_telling = None not in picks or sum(map(bool, picks)) + is_named > 1
            sums = [sum((pick or 0) * x for pick, x in zip(picks, c, strict=True)) for c in columns]
            is_packing = is_telling and all(0 <= (pick or 0) <= 1 for pick in picks)
            if is_packing and _equals(table.numbers(row.without([column])), sums):
                return True
    return False


def _refuse_doubtful(table: Table, items: list[SheetRow]) -> None:
    """Refuse items that stand where a file's count or a sheet's results usually do."""
    sheet, options, first, last = table.sheet, table.options, items[0], items[-1]
    is_count = len(items) > 2 and as_name(first.at(0)) == str(len(items) - 1)
    if is_count and options.columns and not (options.range or sheet.lines):
        message = "this begins with the number of rows below it, so it may be no item."
        whole = Remedy("read it as an item", "range", f"{first.line}:{sheet.rows[-1].line}")
        raise sheet.error(first, message, table.skip_row(first), whole)
    if len(items) > 2 and len(table.amounts) > 1 and table.has_signs(last.line + 1):
        columns = zip(*map(table.numbers, items), strict=True)
        if all((column[-1] or 0) >= (x or 0) for column in columns for x in column):
            message = "before the signs, this may be what a packing uses. If it is not, move it."
            raise sheet.error(last, message, table.skip_row(last))
    gaps = (i for i in range(1, len(items)) if items[i].line > items[i - 1].line + 1)
    start = max(gaps, default=0)
    earlier = {tuple(row.cells) for row in items[:start]}
    if table.name is not None and all(tuple(row.cells) in earlier for row in items[start:]):
        message = "from here on, earlier items are repeated. If they are copies, rename them."
        raise sheet.error(items[start], message, GIVE_RANGE)


def _names_a_sum(label: str) -> bool:
    """Tell whether a label is like "Used". With a value, "Slack" can only be an item."""
    return kind_of(label) is Kind.RESULT and label.lower() not in ("slack", "surplus", "leftover")


def _sums(rows: Iterable[Numbers]) -> list[float]:
    return [sum(x for x in column if x and abs(x) < 1e300) for column in zip(*rows, strict=False)]


def _equals(found: Numbers, sums: Sequence[float]) -> bool:
    """Tell whether a row's numbers are these sums, give or take a spreadsheet's rounding."""
    pairs = [(x, total) for x, total in zip(found, sums, strict=False) if x is not None]
    return bool(pairs) and all(math.isclose(x, total, rel_tol=1e-6) for x, total in pairs)
