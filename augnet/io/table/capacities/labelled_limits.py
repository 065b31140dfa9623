"""Read limits that a label announces, such as "Budget, 46" or "Year 1, 20, <=, 46"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from augnet.io.cell_numbers import is_number, spreadsheet_fault
from augnet.io.sheet import Cell, SheetRow
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import Sign, sign_of, split_sign

_KEY_AND_NUMBER = re.compile(
    r"[#*\-\s]*([^:=<>≤≥]{1,60}?)[*\s]*([:=≤≥]|[<>]=)[*\s]*(.{1,40}?)[*.\s]*"
)
_WITH_UNIT = re.compile(r"\d[\d.,]{0,20} ?(?!st|nd|rd|th)[^\W\d_]{1,6}[23]?")
_FILLERS = words.Vocabulary(
    r"total|of|in|for|the|on|de|knapsack|bag|resources?|capital|cash|money|amount|(19|20)\d\d"
)


@dataclass(frozen=True)
class StatedLimit:
    """A limit and where its number stands. `resource` is None if its label names none."""

    resource: int | None
    number: Cell
    sign: Sign
    row: SheetRow
    column: int
    labels: tuple[tuple[int, int], ...] = ()  # line and column of the cells that announce it


class Headings:
    """A header's columns, to be found by labels such as "Weight" or "Max weight (kg)"."""

    def __init__(self, header: SheetRow, columns: Sequence[int]) -> None:
        self._columns: dict[str, int | None] = {}
        for key in (words.bare_words, words.plain_name):
            found: dict[str, int | None] = {}
            for column in columns:
                name = key(header.at(column))
                found[name] = None if name in found else column
            self._columns |= found
        self._columns.pop("", None)

    def named_by(self, label: Cell) -> int | None:
        """Return the column that a label names, with no other words than those for a limit."""
        keys = [words.plain_name(label), words.bare_words(label)]
        if words.hints_at_capacity(label) or words.LEAST.occur_in(label):
            parts = keys[1].split()
            runs = [(a, b) for a in range(len(parts)) for b in range(len(parts), a, -1)]
            keys += [
                " ".join(parts[a:b]) for a, b in runs if _says_only_limit(parts[:a] + parts[b:])
            ]
        return next((found for key in keys if (found := self._columns.get(key)) is not None), None)


def names_any_limit(label: Cell) -> bool:
    """Tell whether a label says "the limit" and no more, as "Funds available" does."""
    hinted = words.hints_at_capacity(label) or words.LEAST.occur_in(label)
    return hinted and _says_only_limit(words.bare_words(label).split())


def _says_only_limit(parts: list[str]) -> bool:
    rest = " ".join(parts)
    for kind in (words.LEAST, words.LIKELY_CAPACITY, words.CAPACITY, _FILLERS):
        rest = kind.removed_from(rest)
    return not rest


def is_figure(cell: Cell) -> bool:
    """Tell whether a cell holds a number or is meant to, as "≤ 4", "4 kg" and #REF! are."""
    if is_number(split_sign(cell)[1]) or spreadsheet_fault(cell):
        return True
    return _WITH_UNIT.fullmatch(str(cell)) is not None


def sign_in_label(label: Cell) -> Sign:
    """Return a label's sign: "Minimum staff" is a lower limit, and "Time (min)" is not."""
    return Sign.LOWER if words.LEAST.occur_in(label) else Sign.UPPER


def limits_among(cells: list[Cell], titles: list[Cell]) -> Iterator[tuple[int, Sign]]:
    """Yield the place and sign of each limit after a label: a lone number, or marked ones."""
    figures = [place for place, cell in enumerate(cells) if is_figure(cell)]
    signs = [sign for cell in cells if (sign := sign_of(cell))]
    if cells and words.plain_name(cells[-1]) == "min":  # after a number, it is minutes
        signs.pop()
    for place in figures:
        title = titles[place]
        is_other = any(kind.occur_in(title) for kind in (words.USED, words.DEMAND))
        if sign := split_sign(cells[place])[0] or (sign_of(cells[place - 1]) if place else None):
            yield place, sign
        elif words.LEAST.occur_in(title):
            yield place, Sign.LOWER
        elif words.hints_at_capacity(title) or (len(figures) == 1 and not is_other):
            yield place, signs[-1] if signs else Sign.UPPER


def after_labels(row: SheetRow, titles: SheetRow, headings: Headings) -> Iterator[StatedLimit]:
    """Yield the limits that follow a label in its row, or in its cell as in "Budget: 46"."""
    whole, row = row, _split_key(row)
    filled = row.filled()
    starts = [
        column
        for column in filled
        if (column == filled[0] or not (is_number(row.at(column)) or sign_of(row.at(column))))
        and (headings.named_by(row.at(column)) is not None or names_any_limit(row.at(column)))
    ]
    for start, end in zip(starts, [*starts[1:], len(row.cells)], strict=False):
        label, columns = row.at(start), [column for column in filled if start < column < end]
        resource, cells = headings.named_by(label), [row.at(column) for column in columns]
        found = list(limits_among(cells, [titles.at(column) for column in columns]))
        if resource is None and not found and all(map(is_figure, cells)):
            found = [(place, Sign.UPPER) for place in range(len(cells))]
        labels = [(row.line, c) for c in (start, *columns) if c == start or sign_of(row.at(c))]
        labels += _cells_of(titles)
        for place, sign in found:
            sign = sign_in_label(label) if sign is Sign.UPPER else sign
            at = columns[place] if row is whole else start
            yield StatedLimit(resource, split_sign(cells[place])[1], sign, whole, at, tuple(labels))


def under_titles(row: SheetRow, titles: SheetRow, headings: Headings) -> Iterator[StatedLimit]:
    """Yield the limits in a row under the resources' names, or under a word for a limit."""
    first = row.filled()[0]
    if headings.named_by(row.at(first)) is not None and not names_any_limit(row.at(first)):
        return  # it is a label, even if it is a year
    labels = [c for c in row.filled() if not is_figure(row.at(c)) and not sign_of(row.at(c))]
    labels = labels or [c for c in row.filled()[:1] if names_any_limit(row.at(c))]
    if not all(names_any_limit(row.at(column)) for column in labels):
        return
    said = [row.at(column) for column in labels] or titles.cells[:1]
    cells = [(row.line, c) for c in row.filled() if not is_figure(row.at(c))]
    cells += _cells_of(titles)
    for column in titles.filled():
        title, resource = titles.at(column), headings.named_by(titles.at(column))
        if is_figure(row.at(column)) and (
            resource is not None or (not labels and names_any_limit(title))
        ):
            sign, number = split_sign(row.at(column))
            sign = sign or (sign_of(row.at(column - 1)) if column else None)
            sign = sign or sign_of(row.at(first))
            if any(sign_in_label(label) is Sign.LOWER for label in [*said, title]):
                sign = Sign.LOWER
            yield StatedLimit(resource, number, sign or Sign.UPPER, row, column, tuple(cells))


def _cells_of(titles: SheetRow) -> list[tuple[int, int]]:
    """Return the places of a row of titles. A lone "at least" may be a column's sign instead."""
    cells = [(titles.line, column) for column in titles.filled()]
    return [] if len(cells) == 1 and sign_of(titles.at(cells[0][1])) is Sign.LOWER else cells


def _split_key(row: SheetRow) -> SheetRow:
    """Split a lone cell such as "Budget: 46" into a label and a number."""
    if len(filled := row.filled()) == 1 and isinstance(text := row.at(filled[0]), str):
        found = _KEY_AND_NUMBER.fullmatch(text[:200])
        if found and is_figure(found[3]):
            sign = "" if found[2] in ":=" else found[2]
            return SheetRow(row.line, [*row.cells[: filled[0]], found[1], sign + found[3]])
    return row
