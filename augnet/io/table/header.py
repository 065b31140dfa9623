"""Find a table's header: the row with the heading of the values, and any row that completes it."""

import re
from collections import Counter
from itertools import count, islice

from augnet.errors import InputError, SettingsError, unknown
from augnet.io.cell_numbers import is_number, spreadsheet_fault
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Remedy
from augnet.io.sheet import GIVEN_HEADER_LINE, Cell, Sheet, SheetRow, as_name, column_letters
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import sign_of, split_sign
from augnet.io.table.capacities.labelled_limits import is_figure
from augnet.io.table.range_and_headings import NAME_THE_COLUMNS, NAME_THE_ROWS

_HEADER_SEARCH = 100  # rows
_NEAR = 6  # rows from a header to the first value: units, signs and capacities may come between


def value_rank(cell: Cell, options: ReadOptions) -> int:
    """Return 3 for a usual heading of values, 2 for a rarer one, 1 for a possible one, or 0."""
    if options.value_column is not None:
        return 3 if words.plain_name(cell) == words.plain_name(options.value_column) else 0
    if words.VALUE.are(cell):
        return 3
    if not words.hints_at_value(cell):
        return 0
    return 2 if words.means_value(cell) else 1


def value_remedy(heading: str) -> Remedy:
    """Return the option that takes the values from the column with this heading."""
    return Remedy(f'take "{heading}" for the values', "value_column", heading)


def find_header(sheet: Sheet, options: ReadOptions) -> SheetRow | None:
    """Return the row with a heading of values over numbers. Of two, the wider is taken."""
    if options.columns and sheet.rows:
        return sheet.rows[0] if any(value_rank(x, options) for x in options.columns) else None
    best: tuple[tuple[int, ...], SheetRow | None] = (), None
    for place, row in enumerate(sheet.rows[:_HEADER_SEARCH]):
        below = sheet.rows[place + 1 : place + 1 + _NEAR]
        width = len(row.filled())
        for column, cell in enumerate(row.cells):
            if rank := value_rank(cell, options):
                steps = [i for i, other in enumerate(below) if is_number(other.at(column))]
                # A lone heading is a header only if the next row completes it.
                if (rank > 1 and width > 1) or (steps and (width > 1 or steps[0] == 1)):
                    merit = (
                        bool(steps),
                        width > 1,
                        is_wordy(row),
                        rank,
                        width,
                        -min(steps, default=0) // 3,
                    )
                    best = (merit, row) if merit > best[0] else best
    return best[1]


def is_wordy(row: SheetRow) -> bool:
    """Tell whether a row could be a header, in that it is mostly words, years or periods."""
    numbers = list(filter(is_number, row.cells))
    if 2 * len(numbers) < len(row.filled()):
        return True
    return are_periods(numbers) or all(re.fullmatch(r"(19|20)\d\d", as_name(x)) for x in numbers)


def value_columns(sheet: Sheet, header: SheetRow, options: ReadOptions) -> list[int]:
    """Return the well filled columns whose headings speak best for the values."""
    body = [row for row in sheet.rows if row.line > header.line][:1000]
    ranks = {c: rank for c, cell in enumerate(header.cells) if (rank := value_rank(cell, options))}
    counts = {column: sum(is_number(row.at(column)) for row in body) for column in ranks}
    full = [column for column in ranks if 2 * counts[column] >= max(counts.values())]
    best = [column for column in full if ranks[column] == max(ranks[c] for c in full)]
    if any(words.VALUE_OR_PRICE.are(header.at(column)) for column in best):
        # Beside "Beneficio", "Valor" may well be the cost.
        best += [c for c in full if c not in best and words.speaks_of_profit(header.at(c))]
    return best


def whole_header(sheet: Sheet, header: SheetRow, value: int) -> tuple[SheetRow, SheetRow | None]:
    """Return the header joined with any second row of headings, and that row."""
    if header.line == GIVEN_HEADER_LINE:
        return header, None
    place = sheet.rows.index(header)
    items = (row for row in sheet.rows[place + 2 : place + _NEAR] if is_number(row.at(value)))
    near = [*sheet.rows[place : place + 2], *islice(items, 1)]
    # What lies beyond a blank column may be a panel.
    end = next(c for c in count(value) if all(row.at(c) == "" for row in near))
    own, *below = (SheetRow(row.line, row.cells[:end]) for row in near)
    if len(below) == 2 and _has_subheadings(own, below[0], below[1], value):
        return SheetRow(header.line, _merged(own, below[0], value) + header.cells[end:]), below[0]
    if place and below and sheet.rows[place - 1].line == header.line - 1:
        above = SheetRow(header.line - 1, sheet.rows[place - 1].cells[:end])
        columns = [c for c in _without_own_heading(own, below[0].filled()) if above.at(c) != ""]
        is_title = above.filled() == [0]
        if columns and not is_title and not any(is_figure(x) or sign_of(x) for x in above.cells):
            return SheetRow(header.line, _merged(above, own, value) + header.cells[end:]), above
    return header, None


def _without_own_heading(header: SheetRow, columns: list[int]) -> list[int]:
    names = Counter(header.cells)
    return [column for column in columns if header.at(column) == "" or names[header.at(column)] > 1]


def _has_subheadings(header: SheetRow, row: SheetRow, after: SheetRow, value: int) -> bool:
    """Tell whether a row names columns that share a heading, like years under "Cost"."""
    columns = [c for c in row.filled() if c != value and is_number(after.at(c))]
    cells = [row.at(column) for column in columns]
    if not _without_own_heading(header, columns) or is_number(row.at(value)):
        return False
    if any(map(spreadsheet_fault, cells)) or any(
        sign_of(cell) or split_sign(cell)[0] for cell in cells if cell != "min"
    ):
        return False
    labels = [row.at(column) for column in row.filled() if column not in columns]
    return not any(map(words.hints_at_capacity, labels)) and (
        not any(map(is_number, cells)) or are_periods(cells)
    )


def are_periods(cells: list[Cell]) -> bool:
    """Tell whether cells count years or periods, such as 2027, 2028 or 1, 2, 3."""
    names = list(dict.fromkeys(map(as_name, cells)))
    if len(names) < 2 or not all(name.isdecimal() and len(name) < 5 for name in names):
        return False
    first = int(names[0])
    counting = list(map(int, names)) == list(range(first, first + len(names)))
    return counting and (first <= 1 or 1900 < first < 2200)


def _merged(upper: SheetRow, lower: SheetRow, value: int) -> list[Cell]:
    """Return the lower headings, each with the one above it where it needs that to stand out."""
    width = max(len(upper.cells), len(lower.cells))
    lower_names, upper_names = Counter(lower.cells), Counter(upper.cells)
    cells: list[Cell] = []
    group: Cell = ""
    for column in range(width):
        over, under = upper.at(column), lower.at(column)
        group = over or group
        shares = (
            over == ""
            or upper_names[over] > 1
            or upper.at(column + 1) == "" != lower.at(column + 1)
        )
        if under == "":
            cells.append(over)
        elif column == value:
            cells.append(
                over if words.hints_at_value(over) and not words.VALUE.are(under) else under
            )
        elif lower_names[under] > 1 or not shares:
            cells.append(f"{as_name(group)} {as_name(under)}".strip())
        else:
            cells.append(under)
    return cells


def find_column(header: SheetRow, wanted: str) -> int:
    """Return the column with this heading, or else with these letters."""
    names = [words.plain_name(cell) for cell in header.cells]
    if words.plain_name(wanted) in names:
        return names.index(words.plain_name(wanted))
    letters = [column_letters(column) for column in range(len(names) + 26)]
    if wanted in letters:
        return letters.index(wanted)
    raise SettingsError(unknown("column", wanted, filter(None, map(as_name, header.cells))))


def no_header(sheet: Sheet, options: ReadOptions) -> InputError:
    """Return the error for a sheet in which no heading stands for the values."""
    if not sheet.rows:
        return InputError(f"{sheet.source} is empty: it holds only separators.")
    row = (
        sheet.rows[0]
        if options.columns
        else max(
            sheet.rows[:_HEADER_SEARCH],
            key=lambda row: sum(not is_number(row.at(c)) for c in row.filled()),
        )
    )
    headings = ", ".join(as_name(cell)[:30] for cell in row.cells[:12] if cell != "")
    texts = sum(not is_number(row.at(column)) for column in row.filled())
    if options.value_column:
        message = f'there is no column "{options.value_column}" among: {headings}.'
        return sheet.error(row, message)
    # A header has words where the next rows have numbers.
    below = sheet.rows[sheet.rows.index(row) + 1 :][:_NEAR]
    heads_numbers = any(
        not is_number(row.at(c)) and is_number(other.at(c)) for c in row.filled() for other in below
    )
    if not options.columns and (texts < 2 or (texts < len(row.filled()) and not heads_numbers)):
        message = "there is no header row. A table begins with one like item,value,budget,staff."
        return sheet.error(row, message, NAME_THE_COLUMNS, NAME_THE_ROWS)
    message = f"none of these columns is called value: {headings}."
    name_value = Remedy(
        "name the column of values, or the row if the items run across", "value_column"
    )
    is_unlabelled = not options.columns and all(is_number(other.at(0)) for other in below)
    return sheet.error(row, message, name_value, *[NAME_THE_ROWS] * is_unlabelled)
