"""Find a table's header, and decide what each column is for."""

from dataclasses import dataclass, field

from augnet.errors import InputError, SettingsError, unknown
from augnet.io import columns
from augnet.io.cells import readings
from augnet.io.entry import ReadOptions
from augnet.io.sheet import Cell, Row, Sheet, as_name, column_letters

_HEADER_SEARCH = 100  # rows


@dataclass
class Layout:
    """Columns are counted from 0."""

    sheet: Sheet
    header: Row
    value: int
    labels: list[int] = field(default_factory=list)  # names, identifiers and other text
    amounts: list[int] = field(default_factory=list)  # resources, if they turn out to have a limit
    name: int | None = None

    def heading(self, column: int) -> str:
        """A column's heading as written."""
        return as_name(self.header.at(column))

    def error(self, row: Row, column: int, message: str) -> InputError:
        """An error that points at a cell."""
        return self.sheet.error(row, column, self.heading(column), message)

    def ignore_hint(self, column: int) -> str:
        """The option that leaves a column out."""
        return f'--ignore-column "{self.heading(column) or column_letters(column)}"'


def is_value_heading(cell: Cell, options: ReadOptions) -> bool:
    """Whether a cell could head the column of values."""
    if options.value_column is not None:
        return columns.plain_name(cell) == columns.plain_name(options.value_column)
    return isinstance(cell, str) and columns.means_value(cell)


def find_header(sheet: Sheet, options: ReadOptions) -> Row | None:
    """The row with a value heading; of a title and a header that both have one, the wider."""
    found = [
        row
        for row in sheet.rows[:_HEADER_SEARCH]
        if _filled(row) > 1 and any(is_value_heading(cell, options) for cell in row.cells)
    ]
    wordy = [row for row in found if not any(map(readings, row.cells))]
    first = found[0] if found else None
    return max(wordy, key=_filled) if first in wordy else first


def find_layout(sheet: Sheet, options: ReadOptions) -> tuple[Layout, list[Row]]:
    """The layout, and the rows below the header."""
    header = find_header(sheet, options)
    if header is None:
        raise _no_header(sheet, options)
    body = [
        row
        for row in sheet.rows
        if row.line > header.line
        and row.line not in options.ignore_rows
        and row.cells != header.cells
        and not (as_name(row.at(0)).startswith("#") and not any(map(readings, row.cells[1:])))
    ]
    ignored = {find_column(header, wanted) for wanted in options.ignore_columns}
    ignored |= {
        column
        for column, cell in enumerate(header.cells)
        if columns.plain_name(cell) in map(columns.plain_name, options.ignore_columns)
    }
    width = max(len(row.cells) for row in [header, *body])
    used = [
        column
        for column in range(width)
        if column not in ignored
        and (header.at(column) != "" or any(row.at(column) != "" for row in body))
    ]
    limited = _limited_columns(sheet, header, options)
    layout = Layout(sheet, header, _value_column(sheet, header, used, limited, options))
    _refuse_transposed(layout, body)
    for column in used:
        if column != layout.value:
            is_label = _is_label(layout, column, body, column in limited, options)
            (layout.labels if is_label else layout.amounts).append(column)
    layout.name = min(layout.labels, key=lambda c: _name_rank(layout, c, body), default=None)
    return layout, body


def find_column(header: Row, wanted: str) -> int:
    """The column with this heading, or else with these letters."""
    names = [columns.plain_name(cell) for cell in header.cells]
    if columns.plain_name(wanted) in names:
        return names.index(columns.plain_name(wanted))
    letters = [column_letters(column) for column in range(len(names) + 26)]
    if wanted in letters:
        return letters.index(wanted)
    raise SettingsError(unknown("column", wanted, filter(None, map(as_name, header.cells))))


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _no_header(sheet: Sheet, options: ReadOptions) -> InputError:
    if not sheet.rows:
        return InputError(f"{sheet.source} is empty: it holds only separators.")
    row = max(sheet.rows[:_HEADER_SEARCH], key=_filled)
    headings = ", ".join(as_name(cell)[:30] for cell in row.cells[:12] if cell != "")
    if options.value_column:
        message = f'there is no column "{options.value_column}" among: {headings}.'
    elif _filled(row) < 2 or any(map(readings, row.cells)):
        message = (
            "there is no header row. A table begins with one like item,value,budget,staff; "
            "for another kind of file, give --format."
        )
    else:
        message = f"none of these columns is called value: {headings}. Give --value-column NAME."
    return sheet.error(row, None, "", message)


def _value_column(
    sheet: Sheet, header: Row, used: list[int], limited: set[int], options: ReadOptions
) -> int:
    found = [column for column in used if is_value_heading(header.at(column), options)]
    if len(found) > 1:  # a column with a limit is a resource, whatever it is called
        found = [column for column in found if column not in limited] or found
    if len(found) == 1:
        return found[0]
    if not found:
        raise sheet.error(header, None, "", "the value column is ignored. Give --value-column.")
    names = " and ".join(f'"{as_name(header.at(column))}"' for column in found)
    cure = "Rename one." if options.value_column else "Choose one with --value-column NAME."
    raise sheet.error(
        header, found[1], as_name(header.at(found[1])), f"{names} could each be the value. {cure}"
    )


def _limited_columns(sheet: Sheet, header: Row, options: ReadOptions) -> set[int]:
    """The columns that seem to have a capacity. None of them may be dropped without a word."""
    limited = {find_column(header, name) for name in options.capacities}
    values = [c for c, cell in enumerate(header.cells) if is_value_heading(cell, options)]
    for row in sheet.rows:
        if row is header or row.line in options.ignore_rows:
            continue
        if all(any(readings(row.at(column)).values()) for column in values):
            continue  # an item
        labels = [isinstance(c, str) and columns.means_capacity(c) for c in row.cells]
        if any(labels):
            digits = (any(map(str.isdigit, str(cell))) for cell in row.cells)
            limited |= {c for c, found in enumerate(digits) if found and not labels[c]}
    return limited


def _refuse_transposed(layout: Layout, body: list[Row]) -> None:
    beside = [cell for cell in layout.header.cells[layout.value + 1 :] if cell != ""]
    if (
        body
        and beside
        and all(map(readings, beside))
        and not any(readings(row.at(layout.value)) for row in body)
    ):
        raise layout.error(
            layout.header,
            layout.value,
            "the table looks transposed, with the items across. Give each item a row.",
        )


def _is_label(
    layout: Layout, column: int, body: list[Row], has_limit: bool, options: ReadOptions
) -> bool:
    heading = layout.header.at(column)
    if columns.plain_name(heading) in map(columns.plain_name, options.capacities):
        return False
    cells = [row.at(column) for row in body if row.at(column) != ""]
    numbers = [found["."] for cell in cells if "." in (found := readings(cell))]
    counting = len(numbers) > 1 and all(
        number == numbers[0] + step for step, number in enumerate(numbers)
    )
    if columns.means_name(heading):  # "items" with a limit counts the items
        return counting or not has_limit
    if columns.means_identifier(heading):
        if has_limit and not counting:
            raise layout.error(
                layout.header,
                column,
                f"this looks like an identifier, yet it has a capacity. If it is a resource, give "
                f'--capacity "{as_name(heading)}=NUMBER"; if not, {layout.ignore_hint(column)}.',
            )
        return True
    if heading == "" and counting and column < len(layout.header.cells):
        return True
    holds_row_label = any(isinstance(cell, str) and columns.means_capacity(cell) for cell in cells)
    is_text = 2 * sum(map(bool, map(readings, cells))) < len(cells) or not cells
    return (is_text or (holds_row_label and column < layout.value)) and not has_limit


def _name_rank(layout: Layout, column: int, body: list[Row]) -> tuple[bool, bool, bool]:
    heading = layout.header.at(column)
    sparse = 2 * sum(row.at(column) != "" for row in body) < len(body)
    return (
        not columns.means_name(heading),
        sparse,
        heading == "" or columns.means_identifier(heading),
    )
