"""Choose which sheets of a workbook to read, and say what was hidden or skipped."""

from dataclasses import replace

from augnet.errors import InputError, SettingsError, unknown
from augnet.io.entry import Entry
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution, ReadError, Remedy, short_list
from augnet.io.sheet import Sheet, column_letters
from augnet.io.table import read_table, table_rank
from augnet.io.table.range_and_headings import within_range
from augnet.io.table.words import plain_name


def read_workbook(sheets: list[Sheet], source: str, name: str, options: ReadOptions) -> list[Entry]:
    """Return the problem in the sheet that the options choose, or else in each visible table."""
    tables = sheets_to_read(sheets, source, options)
    if options.sheet is not None:
        return [_read_sheet(tables[0], name, options)]
    filled = [sheet for sheet in sheets if sheet.rows]
    try:
        entries = [
            _read_sheet(sheet, name if len(tables) == 1 else f"{name}-{sheet.title}", options)
            for sheet in tables
        ]
    except ReadError as error:
        if len(filled) > 1:
            titles = short_list(sheet.title for sheet in filled)
            error.remedies += (Remedy(f"read one sheet alone ({titles})", "sheet"),)
        raise
    skipped = [
        f'"{sheet.title}" ({"no table" if sheet.is_visible else "hidden"})'
        for sheet in filled
        if not any(sheet is table for table in tables)
    ]
    if not skipped:
        return entries
    note = Caution.advising(f"Sheets skipped: {short_list(skipped)}.", Remedy("read one", "sheet"))
    return [replace(entry, notes=(note, *entry.notes)) for entry in entries]


def sheets_to_read(sheets: list[Sheet], source: str, options: ReadOptions) -> list[Sheet]:
    """Return the sheet that the options choose, or else the visible ones that have a table."""
    if options.sheet is not None:
        return [_chosen(sheets, options.sheet)]
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise InputError(f"{source} is empty: no sheet holds anything.")
    visible = [sheet for sheet in filled if sheet.is_visible] or filled[:1]
    ranks = [table_rank(sheet, options) for sheet in visible]
    tables = [sheet for sheet, rank in zip(visible, ranks, strict=True) if rank == max(ranks) > 0]
    return tables or [max(visible, key=lambda sheet: len(sheet.rows))]


def _chosen(sheets: list[Sheet], wanted: str | int) -> Sheet:
    """Return the sheet with this title, or else at this position."""
    titles = [sheet.title or "" for sheet in sheets]
    for sheet, title in zip(sheets, titles, strict=True):
        if isinstance(wanted, str) and plain_name(title) == plain_name(wanted):
            return sheet
    for position, sheet in enumerate(sheets, start=1):
        if str(position) == str(wanted):
            return sheet
    raise SettingsError(unknown("sheet", wanted, titles))


def _read_sheet(sheet: Sheet, name: str, options: ReadOptions) -> Entry:
    """Return a sheet's problem, with a note on any hidden rows or columns that were read."""
    if not sheet.rows:
        raise InputError(f'{sheet.source}: the sheet "{sheet.title}" is empty.')
    entry = read_table(sheet, name, options)
    rows = within_range(sheet, options).rows
    hidden_lines = {line for span in sheet.hidden_lines for line in span[: rows[-1].line]}
    hidden_lines -= set(options.ignore_rows)
    lines = [row.line for row in rows if row.line in hidden_lines]
    filled = {column for row in rows for column in row.filled()} if sheet.hidden_columns else ()
    letters = [
        column_letters(column)
        for column in sorted(filled)
        if any(column in span for span in sheet.hidden_columns)
    ]
    notes = [
        Caution.advising(
            f"{sheet.source}: {what} were read like the others: {short_list(hidden)}.",
            Remedy(f"leave {word} {hidden[0]} out", option, hidden[0]),
        )
        for what, word, option, hidden in (
            ("hidden or filtered rows", "row", "ignore_rows", lines),
            ("hidden columns", "column", "ignore_columns", letters),
        )
        if hidden
    ]
    return replace(entry, notes=(*notes, *entry.notes))
