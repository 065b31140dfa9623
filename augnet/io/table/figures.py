"""Find the figures that stand outside the items, and tell from their labels what each one is.

A capacity row, a list above or below the table and a panel beside it are all read alike: a figure
has a label in its row, a title over it, and perhaps a sign before it.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from augnet.io.sheet import Cell, SheetRow
from augnet.io.table.labels import Kind, Meaning, is_figure, is_nonzero, sign_of, split_sign
from augnet.io.table.structure import Table
from augnet.io.table.words import BLANKS

Place = tuple[int, int]  # a line and a column
_KEY_AND_NUMBER = r"[#*\-\s]*([^:=<>≤≥]+?)[*\s]*(?:(?<!\d):|: |=|(?=[<>≤≥]))[*\s]*(.+?)[*.\s]*"


class Figure(NamedTuple):
    """A figure outside the items. Its `kind` is None if nothing says what it is."""

    row: SheetRow
    column: int
    number: Cell
    label: Cell
    resource: int | None
    kind: Kind | None
    is_aligned: bool  # whether its row keeps to the table's columns, as a capacity row does
    places: tuple[Place, ...]  # its own, its label's, its title's, and that of any sign before it


def loose_figures(table: Table, items: list[SheetRow]) -> Iterator[Figure]:
    """Yield the figures in the rows that are not among `items`, and then those in the panels."""
    lines = {row.line for row in items}
    rows = [row.without(table.apart) for row in table.rows if row.line not in lines]
    yield from _figures_in(table, [row for row in rows if row.line < table.header.line])
    yield from _figures_in(table, [row for row in rows if row.line > table.header.line])
    for panel in table.panels:
        rows = sorted([table.header, *table.rows], key=lambda row: row.line)
        yield from _figures_in(table, [x.without(set(x.filled()) - panel) for x in rows])


def _figures_in(table: Table, rows: list[SheetRow]) -> Iterator[Figure]:
    """Yield the figures in some rows. Text that is understood is a title for what stands below."""
    grid = {(row.line, column): row.at(column) for row in rows for column in row.filled()}
    titles: dict[int, tuple[int, Meaning]] = {}  # by column, each with its line
    for whole in rows:
        row, line = _split_key(whole), whole.line
        said = {column: table.headings.meaning(row.at(column)) for column in row.filled()}
        labels, is_aligned = _labels_of_figures(table, row, said)
        is_aligned &= row is whole
        counts = Counter(labels.values())
        for column, at in labels.items():
            text, label = ("", Meaning()) if at == column else (row.at(at), said[at])
            title_line, title = titles.get(column, (line, Meaning()))
            is_under = is_aligned and (column in table.amounts or column in table.ignored)
            placed = column if is_under and title.resource is None else title.resource
            is_placed = label.resource is None or (label.is_general and placed is not None)
            resource = placed if is_placed else label.resource
            own_sign, number = split_sign(row.at(column))
            sign = own_sign or _by_neighbours(grid, line, column, at)
            is_named = counts[at] == 1 if label.resource is not None else title and not text
            kinds = (sign, label.kind or sign_of(text), title.kind)
            kind = next((x for x in Kind if x in kinds), Kind.UPPER if is_named else None)
            kind = sign if sign and kind is Kind.RESULT else kind
            before = column - 1 if column and sign_of(row.at(column - 1)) else column
            column = column if row is whole else at
            places = (line, column), (line, at), (title_line, column), (line, before)
            yield Figure(whole, column, number, text, resource, kind, is_aligned, places)
        for column in said.keys() - labels.keys() - counts.keys():
            is_unit = sign_of(row.at(column)) or line == table.header.line + 1
            if said[column] and not (column in table.amounts and is_unit):
                titles[column] = line, said[column]


def _labels_of_figures(
    table: Table, row: SheetRow, said: dict[int, Meaning]
) -> tuple[dict[int, int], bool]:
    """Return the column of each figure's label, or its own, and whether the row is aligned."""
    filled = [column for column in said if row.at(column) not in BLANKS]
    figures = {column for column in filled if is_figure(row.at(column))}
    # A year may be the name of a resource: it is a title among others, or a label before a figure.
    names = {column for column in figures if said[column].resource is not None}
    if filled and names == figures and not said[filled[0]].kind:
        return {}, False
    figures -= names.intersection(filled[:1]) - table.amounts
    texts = [c for c in filled if c not in figures and (c == filled[0] or not sign_of(row.at(c)))]
    astray = [c for c in figures if c == table.value or (c in table.labels and texts[:1] < [c])]
    is_under = (c in table.amounts or (c in table.ignored and c - 1 not in texts) for c in figures)
    is_aligned = any(is_under) and not any(is_nonzero(row.at(column)) for column in astray)
    if is_aligned:
        figures -= {table.value, *table.labels}
        texts = [column for column in texts if column not in table.amounts or said[column]]
    labels: dict[int, int] = {}
    label = texts[:1]
    for column in filled:
        if column in figures:
            labels[column] = min(label, default=column)
        elif column in texts and (said[column] or (labels and not is_aligned)):
            label = [column]
    return labels, is_aligned


def _by_neighbours(grid: dict[Place, Cell], line: int, column: int, label: int) -> Kind | None:
    """Return the sign before a figure. In "40, <=, 60", across or down, the first is a result."""
    for down, right in ((0, 1), (1, 0)):
        near = (grid.get((line + i * down, column + i * right), "") for i in range(-2, 3))
        far, before, _, after, beyond = near
        if sign_of(after) and is_figure(beyond):
            return Kind.RESULT
        if sign_of(before) and (is_figure(far) or (right and label != column - 1)):
            return sign_of(before)
    return None


def _split_key(row: SheetRow) -> SheetRow:
    """Split a lone cell such as "Budget: 46" into a label and a number."""
    filled = row.filled()
    found = len(filled) == 1 and re.fullmatch(_KEY_AND_NUMBER, str(row.at(filled[0]))[:100])
    if found and is_figure(found[2]):
        return SheetRow(row.line, [*row.cells[: filled[0]], *found.groups()])
    return row
