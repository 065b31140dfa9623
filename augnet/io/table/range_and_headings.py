"""Apply what the options say about a table's extent: its range, and headings that it lacks."""

from dataclasses import replace

from augnet.base.number_format import counted
from augnet.io.options import CellRange, ReadOptions
from augnet.io.read_errors import ReadError, Remedy
from augnet.io.sheet import GIVEN_HEADER_LINE, Sheet, SheetRow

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


def selected_cells(sheet: Sheet, options: ReadOptions) -> Sheet:
    """Return the cells to read: those in the range, under any headings that the options give."""
    sheet = within_range(sheet, options)
    if options.range is not None and not sheet.rows:
        raise ReadError(f"{sheet.source}: there is nothing in {options.range}.", GIVE_RANGE)
    spans = [
        row.filled()
        for row in sheet.rows
        if options.columns and row.line not in options.ignore_rows
    ]
    if not spans:
        return sheet
    first, end = min(span[0] for span in spans), max(span[-1] for span in spans) + 1
    if options.range is not None:
        first = CellRange.parse(options.range).columns.start
    width = max(len(row.cells) for row in sheet.rows)
    if options.range is None and sheet.may_be_ragged and width == len(options.columns):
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
