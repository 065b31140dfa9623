"""Apply what the options say about a table's extent: its range, and headings that it lacks."""

from dataclasses import replace

from augnet.base.number_format import counted
from augnet.io.cell_numbers import is_number
from augnet.io.options import CellRange, ReadOptions
from augnet.io.read_errors import ReadError, Remedy
from augnet.io.sheet import GIVEN_HEADER_LINE, Sheet, SheetRow, column_letters
from augnet.io.table.words import plain_name

SKIP = "skip"  # the heading for a column that is to be left out
GIVE_RANGE = Remedy("read only the cells from one corner of the table to the other", "range")
NAME_THE_COLUMNS = Remedy("name each column, with commas between and one of them value", "columns")
NAME_THE_ROWS = Remedy("name each row instead, if the items run across", "rows")


def within_range(sheet: Sheet, options: ReadOptions) -> Sheet:
    """Return the sheet with only the cells in the options' range. They keep their places."""
    if options.range is None:
        return sheet
    lines, columns = CellRange.parse(options.range)
    rows = (
        SheetRow(row.line, row.cells[: columns.stop]).without(range(columns.start))
        for row in sheet.rows
        if row.line in lines
    )
    return replace(sheet, rows=list(filter(SheetRow.filled, rows)))


def with_given_headings(sheet: Sheet, options: ReadOptions) -> Sheet:
    """Return the sheet under the headings that the options give."""
    spans = [row.filled() for row in sheet.rows if row.line not in options.ignore_rows] or [[0]]
    first, end = min(span[0] for span in spans), max(span[-1] for span in spans) + 1
    width = max(len(row.cells) for row in sheet.rows)
    if options.range is not None and not sheet.lines:
        first = CellRange.parse(options.range).columns.start
    elif sheet.may_be_ragged and width == len(options.columns):
        first = 0  # the headings take in the empty columns at the start
    # Columns at the end may be empty, as one of group labels often is, but a text file has them.
    is_too_narrow = width - first < len(options.columns) and (sheet.may_be_ragged or sheet.lines)
    if end - first > len(options.columns) or is_too_narrow:
        word = sheet.column_word
        raise ReadError(
            f"{sheet.source}: the table has {counted(end - first, word)}, but there are "
            f"headings for {len(options.columns)}.",
            Remedy(f"name every {word}, with {SKIP} for one that is not to be used", f"{word}s"),
        )
    header = SheetRow(GIVEN_HEADER_LINE, [*[""] * first, *options.columns])
    return replace(sheet, rows=[header, *sheet.rows])


def turned(sheet: Sheet, options: ReadOptions) -> tuple[Sheet, ReadOptions]:
    """Return the sheet with a row for each item, and the options as they apply to it.

    An ignored row becomes an ignored column. An ignored column is an item, or a row of that name.
    """
    turned = sheet.turned()
    columns = [column_letters(c) for c, x in enumerate(turned.lines) if x in options.ignore_rows]
    labels = {
        plain_name(row.at(column))
        for row in sheet.rows
        for column in row.filled()[:2]
        if is_number(row.at(column + 1)) or column == row.filled()[0] == turned.rows[0].line - 1
    }
    rows = []
    for wanted in options.ignore_columns:
        named = [x.line for x in turned.rows if plain_name(wanted) in map(plain_name, x.cells)]
        named = named or [row.line for row in turned.rows if column_letters(row.line - 1) == wanted]
        rows += [] if plain_name(wanted) in labels else named
        columns += [wanted] if plain_name(wanted) in labels or not named else []
    options = replace(options, columns=options.rows, rows=())
    return turned, replace(options, ignore_columns=columns, ignore_rows=rows)
