"""Find a table's header: the row with the heading of the values, and any row that completes it."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from augnet.errors import InputError, SettingsError, unknown
from augnet.io.cell_numbers import is_number
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Remedy
from augnet.io.sheet import Cell, Sheet, SheetRow, as_name, column_letters
from augnet.io.table import words
from augnet.io.table.labels import is_figure, sign_of
from augnet.io.table.range_and_headings import NAME_THE_COLUMNS, NAME_THE_ROWS

SEARCHED = 100  # rows in which a header may stand
_NO_HEADER = (
    "there is no header row. A table that opens as it is has a header like item,value,weight, a "
    "row like Tent,30,4 for each item, and a last row like capacity,,10."
)
_NEAR = 6  # rows from a header to the first value: units, signs and capacities may come between


class Candidate(NamedTuple):
    """A heading that may be that of the values. The greater is the more likely."""

    has_numbers: bool
    is_wordy: bool  # its row is several headings, rather than a title or an item
    rank: int
    width: int
    nearness: int
    earliness: int  # 0 if it heads the first column of numbers, -1 if the second, and so on
    row: SheetRow

    @property
    def direction(self) -> tuple[int, ...]:
        """How well it speaks for the way in which the items run."""
        return min(self.rank, 2), self.is_wordy, self.earliness


def value_rank(cell: Cell, options: ReadOptions) -> int:
    """Return 3 for a usual heading of values, 2 for a rarer one, 1 for a possible one, or 0."""
    if options.value_column is not None:
        return 3 if words.plain_name(cell) == words.plain_name(options.value_column) else 0
    return 0 if is_number(cell) else words.value_rank(cell)


def value_remedy(heading: str) -> Remedy:
    """Return the option that takes the values from the column with this heading."""
    return Remedy(f'take "{heading}" for the values', "value_column", heading)


def candidates(sheet: Sheet, options: ReadOptions) -> Iterator[Candidate]:
    """Yield each heading in the first rows that may be that of the values."""
    for place, row in enumerate(sheet.rows[: 1 if options.columns else SEARCHED]):
        below, width = sheet.rows[place + 1 : place + SEARCHED], len(row.filled())
        for column, cell in enumerate(row.cells):
            if not (rank := value_rank(cell, options)):
                continue
            steps = [i for i, other in enumerate(below) if is_number(other.at(column))]
            is_near, wordy = bool(steps) and steps[0] < _NEAR, width > 1 and _is_wordy(row)
            is_objective = place > 0 and len(steps) == 1 and words.TOTAL.occur_in(cell)
            # In "values: 5, 15, 23" the first item is stuck to the label.
            has_an_item = sheet.lines and rank == 1 and re.search(r"\W\d{1,3}$", str(cell))
            # A lone heading is a header only if the next row completes it.
            is_header = (is_near and (width > 1 or steps[0] == 1)) or (wordy and rank > 1)
            if options.columns or (is_header and not is_objective and not has_an_item):
                earlier = sum(map(is_number, below[steps[0]].cells[:column])) if steps else 0
                nearness = -min(steps, default=0) // 3
                yield Candidate(is_near, wordy, rank, width, nearness, -earlier, row)


def find_header(sheet: Sheet, options: ReadOptions) -> tuple[SheetRow, list[SheetRow]]:
    """Return the header, joined with any second row of headings, and all the other rows."""
    best = max(candidates(sheet, options), key=lambda one: one[:5], default=None)
    if best is None:
        raise no_header(sheet, options)
    header, place = best.row, sheet.rows.index(best.row)
    rows = [row for row in sheet.rows if row.cells != header.cells]
    if options.columns or header is sheet.rows[-1]:
        return header, rows
    value = value_columns(header, sheet.rows[place + 1 :], options)[0]
    items = (row for row in sheet.rows[place + 2 : place + _NEAR] if is_number(row.at(value)))
    near = [sheet.rows[place - 1], *sheet.rows[place : place + 2], *islice(items, 1)]
    # What lies beyond a blank column may be a panel.
    end = next(c for c in count(value) if all(row.at(c) == "" for row in near[1:]))
    over, own, under, *item = (SheetRow(row.line, row.cells[:end]) for row in near)
    names = Counter(own.cells)
    unclear = {c for c in under.filled() if own.at(c) == "" or names[own.at(c)] > 1}
    columns = [c for c in under.filled() if c != value and item and is_number(item[0].at(c))]
    is_joined = over.line == own.line - 1 and over.filled() != [0]  # rather than a title
    if unclear.intersection(columns) and _are_headings(under, [value, *columns]):
        second, cells = under, _merged(own, under, value)
    elif is_joined and unclear.intersection(over.filled()) and _are_headings(over, over.filled()):
        second, cells = over, _merged(over, own, value)
    else:
        return header, rows
    rows = [row.without(range(end)) if row.line == second.line else row for row in rows]
    return SheetRow(header.line, cells + header.cells[end:]), list(filter(SheetRow.filled, rows))


def value_columns(header: SheetRow, body: list[SheetRow], options: ReadOptions) -> list[int]:
    """Return the well filled columns whose headings speak best for the values."""
    ranks = {c: rank for c, cell in enumerate(header.cells) if (rank := value_rank(cell, options))}
    counts = {column: sum(is_number(row.at(column)) for row in body[:1000]) for column in ranks}
    full = [column for column in ranks if 2 * counts[column] >= max(counts.values())]
    best = [column for column in full if ranks[column] == max(ranks[c] for c in full)]
    # Beside "Beneficio", "Valor" may well be the cost.
    may_be_cost = any(words.VALUE_OR_PRICE.are(header.at(column)) for column in best)
    rivals = [c for c in full if words.PROFIT.occur_in(header.at(c)) or words.NPV.are(header.at(c))]
    return best + [column for column in rivals if may_be_cost and column not in best]


def are_periods(cells: list[Cell]) -> bool:
    """Tell whether cells count years or periods, such as 2027, 2028 or 1, 2, 3."""
    names = list(dict.fromkeys(map(as_name, cells)))
    if len(names) < 2 or not re.fullmatch(r"[01]|(19|20|21)\d\d", names[0]):
        return False
    return names == [str(int(names[0]) + i) for i in range(len(names))]


def _is_wordy(row: SheetRow) -> bool:
    """Tell whether a row could be a header, in that it is mostly words, years or periods."""
    numbers = list(filter(is_number, row.cells))
    are_years = all(re.fullmatch(r"(19|20)\d\d", as_name(number)) for number in numbers)
    return 2 * len(numbers) < len(row.filled()) or are_years or are_periods(numbers)


def _are_headings(row: SheetRow, columns: list[int]) -> bool:
    """Tell whether a row names these columns, like years under "Cost", and holds no limits."""
    figures = [row.at(column) for column in columns if is_figure(row.at(column))]
    return (
        (not figures or are_periods(figures))
        and not any(sign_of(row.at(column)) for column in columns if row.at(column) != "min")
        and not any(words.CAPACITY.occur_in(row.at(c)) for c in row.filled() if c not in columns)
    )


def _merged(upper: SheetRow, lower: SheetRow, value: int) -> list[Cell]:
    """Return the lower headings, each with the one above it where it needs that to stand out."""
    lower_names, upper_names = Counter(lower.cells), Counter(upper.cells)
    cells: list[Cell] = []
    group: Cell = ""
    for column in range(max(len(upper.cells), len(lower.cells))):
        over, under = upper.at(column), lower.at(column)
        group = over or group
        spans_on = upper.at(column + 1) == "" != lower.at(column + 1)
        is_shared = over == "" or upper_names[over] > 1 or spans_on
        if under == "" or (column == value and words.value_rank(over) > words.value_rank(under)):
            cells.append(over)
        elif column != value and (lower_names[under] > 1 or not is_shared):
            cells.append(f"{as_name(group)} {as_name(under)}".strip())
        else:
            cells.append(under)
    return cells


def find_column(sheet: Sheet, header: SheetRow, wanted: str) -> int:
    """Return the column with this heading, or else with these letters."""
    names = [words.plain_name(cell) for cell in header.cells]
    if words.plain_name(wanted) in names:
        return names.index(words.plain_name(wanted))
    if wanted in (letters := [column_letters(column) for column in range(len(names) + 26)]):
        return letters.index(wanted)
    headings = filter(None, map(as_name, header.cells))
    raise SettingsError(f"{sheet.source}: {unknown('column', wanted, headings)}")


def no_header(sheet: Sheet, options: ReadOptions) -> InputError:
    """Return the error for a sheet in which no heading stands for the values."""
    ranked = []  # a header has words where the next rows have numbers
    for place, row in enumerate(sheet.rows[: 1 if options.columns else SEARCHED]):
        columns = [column for column in row.filled() if not is_figure(row.at(column))]
        below = sheet.rows[place + 1 : place + 1 + _NEAR]
        heads = any(is_number(other.at(column)) for column in columns[1:] for other in below)
        ranked.append((heads, len(columns), -place, row, below))
    heads, _, _, row, below = max(ranked)
    headings = ", ".join(as_name(cell)[:30] for cell in row.cells[:12] if cell != "")
    if options.value_column:
        return sheet.error(row, f'there is no column "{options.value_column}" among: {headings}.')
    if not options.columns and not heads:
        return sheet.error(row, _NO_HEADER, NAME_THE_COLUMNS, NAME_THE_ROWS)
    purpose = "name the column of values, or the row if the items run across"
    is_unlabelled = not options.columns and all(is_number(other.at(0)) for other in below)
    remedies = [Remedy(purpose, "value_column"), *[NAME_THE_ROWS] * is_unlabelled]
    return sheet.error(row, f"none of these columns is called value: {headings}.", *remedies)
