"""Find limits that stand apart from the items: above the table, below it or beside it.

A panel is a small block of cells with such limits, which is not part of the table.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby, islice

from augnet.io.cell_numbers import is_number, numbers_by_mark
from augnet.io.sheet import SheetRow
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import sign_of
from augnet.io.table.capacities.labelled_limits import (
    Headings,
    StatedLimit,
    after_labels,
    is_figure,
    names_any_limit,
    under_titles,
)

_NO_TITLES = SheetRow(0, [])


@dataclass(frozen=True)
class OutsideLimits:
    """The limits that stand apart from a table, and the cells that they take up."""

    limits: list[StatedLimit]
    columns: set[int]  # those that a panel beside the table takes
    starts: dict[int, int]  # by line, the column at which one above or below it starts

    def cut_from(self, rows: list[SheetRow]) -> list[SheetRow]:
        """Return the rows without the panels' cells."""
        if not self.columns and not self.starts:
            return rows
        cut = (
            row.without(self.columns).without(range(self.starts.get(row.line, width), width))
            for row in rows
            for width in [len(row.cells)]
        )
        return list(filter(SheetRow.filled, cut))


def find_outside_limits(
    above: list[SheetRow], header: SheetRow, body: list[SheetRow], value: int
) -> OutsideLimits:
    """Return every limit outside the table's own rows and columns."""
    blocks = _blocks_beside(header, body, value)
    beside = {column for block in blocks for column in block}
    valued = [row for row in body if is_number(row.at(value))]
    amounts = [
        column
        for column in header.filled()
        if column not in beside and column != value and _holds_amounts(valued, column)
    ]
    headings = Headings(header, amounts)

    def is_item(row: SheetRow) -> bool:
        cells = [row.at(column) for column in amounts]
        if not is_number(row.at(value)) or all(cell == "" for cell in cells):
            return False
        return headings.named_by(row.at(row.filled()[0])) is None or all(map(is_number, cells))

    def is_the_tables(row: SheetRow) -> bool:
        """Tell whether a row's numbers are under the table's headings, as a capacity row's are."""
        figures = {column for column in row.filled() if is_figure(row.at(column))}
        labels = {column: row.at(column) for column in row.filled() if column not in figures}
        astray = [c for c in figures - set(amounts) if c > min(labels, default=0) or c == value]
        return (
            not figures.isdisjoint(amounts)
            and all(c == value and 0 in numbers_by_mark(row.at(c)).values() for c in astray)
            and not any(
                c in amounts and c > value and names_any_limit(x) for c, x in labels.items()
            )
            and all(headings.named_by(x) is None or words.CAPACITY.are(x) for x in labels.values())
        )

    limits: list[StatedLimit] = []
    for block in blocks:
        rows = [_only(row, block) for row in [*above, header, *body]]
        limits += _limits_in(rows, headings, lambda row: False)
    end = next((i for i in range(len(body), 0, -1) if is_item(body[i - 1])), 0)
    apart = [
        limit
        for rows in (above, body[end:])
        for limit in _limits_in([row.without(beside) for row in rows], headings, is_the_tables)
    ]
    cells = [cell for limit in apart for cell in [(limit.row.line, limit.column), *limit.labels]]
    return OutsideLimits(limits + apart, beside, dict(sorted(cells, reverse=True)))


def _holds_amounts(rows: list[SheetRow], column: int) -> bool:
    first = list(islice((row.at(column) for row in rows if row.at(column) != ""), 3))
    return 2 * sum(is_figure(cell) or cell in words.ZEROS for cell in first) >= len(first)


def _only(row: SheetRow, columns: list[int]) -> SheetRow:
    return row.without(set(range(len(row.cells))).difference(columns))


def _limits_in(
    rows: list[SheetRow], headings: Headings, is_the_tables: Callable[[SheetRow], bool]
) -> Iterator[StatedLimit]:
    """Yield the limits in some rows, whether their labels stand before them or above them."""
    titles = _NO_TITLES  # the last row of words alone, while it heads the rows below it
    for row in filter(SheetRow.filled, rows):
        cells = [row.at(column) for column in row.filled()]
        is_wordy = all(not is_figure(cell) or headings.named_by(cell) is not None for cell in cells)
        found = list(under_titles(row, titles, headings))
        if not found and not is_the_tables(row) and not (is_wordy and len(cells) > 1):
            found = list(after_labels(row, titles, headings))
        if found:
            yield from found
        elif is_wordy:
            is_signs = all(map(sign_of, cells)) and (
                len(cells) > 1 or not names_any_limit(cells[0])
            )
            titles = _NO_TITLES if is_signs else row
        elif not words.USED.occur_in(cells[0]):
            titles = _NO_TITLES


def _blocks_beside(header: SheetRow, body: list[SheetRow], value: int) -> list[list[int]]:
    """Return the groups of columns beside the table that are not part of it."""
    filled = sorted({column for row in [header, *body] for column in row.filled()})
    runs = groupby(enumerate(filled), key=lambda pair: pair[1] - pair[0])
    panels = []
    for block in ([column for _, column in run] for _, run in runs):
        if value not in block and _is_panel(block, header, body, value):
            panels.append(block)
        elif block[-3:-2] >= [value] and _lists_resources(block[-1], header, body, value):
            panels.append(block[-2:])  # with no blank column to set it off
    return panels


def _lists_resources(numbers: int, header: SheetRow, body: list[SheetRow], value: int) -> bool:
    """Tell whether a column of numbers and the one before it list resources and limits."""
    names = numbers - 1
    headings = Headings(header, [c for c in header.filled() if c != value and c < names])
    rows = [row for row in body if row.at(names) != "" or row.at(numbers) != ""]
    if not rows or not all(is_figure(row.at(numbers)) for row in rows):
        return False
    if len(rows) > len(header.cells) or any(is_number(row.at(names)) for row in rows):
        return False
    named = [headings.named_by(row.at(names)) for row in rows]
    return None not in named and len(set(named)) == len(named)


def _is_panel(block: list[int], header: SheetRow, body: list[SheetRow], value: int) -> bool:
    """Tell whether columns that a blank one sets off hold numbers, but none for the items."""
    if not any(is_figure(row.at(column)) for row in [header, *body] for column in block):
        return False
    items = [row for row in body if is_number(row.at(value))]
    table = Headings(header, [c for c in header.filled() if c not in block and c != value])
    for column in block:
        heading = header.at(column)
        if table.named_by(heading) is not None and not words.CAPACITY.are(heading):
            return len(block) > 1
        cells = [row.at(column) for row in [header, *body] if row.at(column) != ""]
        named = [table.named_by(cell) for cell in cells[1:]]
        if named and None not in named and len(set(named)) == len(named) and column != block[-1]:
            return True
    is_labelled = False  # whether a column of text, to the left, stops short of the items
    for column in block:
        cells = [row.at(column) for row in body if row.at(column) != ""]
        is_full = all(row.at(column) != "" for row in items)
        has_heading = header.at(column) != "" and not is_number(header.at(column))
        if is_full and len(items) > 1 and (has_heading or not is_labelled):
            if any(map(is_number, cells)) or words.NAME.are(header.at(column)):
                return False
        elif cells and all(map(is_number, cells)) and has_heading and not is_labelled:
            return False
        is_labelled |= not any(map(is_number, cells))
    return True
