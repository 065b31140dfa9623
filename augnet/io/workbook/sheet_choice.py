"""Choose which sheets of a workbook to read, and say what was hidden or skipped."""

from collections.abc import Iterator
from dataclasses import replace

from augnet.errors import InputError, SettingsError, unknown
from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution, ReadError, Remedy, short_list
from augnet.io.sheet import Sheet, column_letters
from augnet.io.table import read_table, table_rank
from augnet.io.table.range_and_headings import within_range
from augnet.io.table.words import plain_name

_READ_ONE = Remedy("read one", "sheet")


def read_workbook(sheets: list[Sheet], file: InputFile) -> list[Entry]:
    """Return the problem in the sheet that the options choose, or else in each visible table."""
    options, tables = file.options, sheets_to_read(sheets, file)
    others = [sheet for sheet in sheets if sheet.rows and options.sheet is None]
    entries: list[Entry] = []
    for sheet in tables:
        name = file.name if len(tables) == 1 else f"{file.name}-{sheet.title}"
        try:
            entry = read_table(sheet, name, options)
        except (InputError, SettingsError) as error:
            if len(others) < 2:
                raise
            refusal = error if isinstance(error, ReadError) else ReadError(str(error))
            if sheet.source not in refusal.fact:
                refusal.fact = f"{sheet.source}: {refusal.fact}"
            titles = [one.title for one in tables[: min(len(entries), 3)]]  # these were read
            refusal.remedies += (
                *(Remedy(f"read only the sheet {title}", "sheet", title) for title in titles),
                Remedy(f"read one sheet ({short_list(one.title for one in others)})", "sheet"),
            )
            raise refusal from None
        notes = [*_notes_on_hidden_cells(sheet, options), *entry.notes]
        if skipped := short_list(
            f'"{one.title}" ({"no table" if one.is_visible else "hidden"})'
            for one in others
            if one not in tables
        ):
            notes.insert(0, Caution.advising(f"Sheets skipped: {skipped}.", _READ_ONE))
        entries.append(replace(entry, notes=tuple(notes)))
    return entries


def sheets_to_read(sheets: list[Sheet], file: InputFile) -> list[Sheet]:
    """Return the sheet that the options choose, or else the visible ones that have a table."""
    if (wanted := file.options.sheet) is not None:
        by_name = {str(position): sheet for position, sheet in enumerate(sheets, start=1)}
        if isinstance(wanted, str):  # a title comes before a position
            by_name |= {plain_name(sheet.title or ""): sheet for sheet in reversed(sheets)}
        if plain_name(str(wanted)) not in by_name:
            raise SettingsError(unknown("sheet", wanted, [one.title or "" for one in sheets]))
        sheets = [by_name[plain_name(str(wanted))]]
    if not (filled := [sheet for sheet in sheets if sheet.rows]):
        raise InputError(f"{file.source} is empty: no sheet to be read holds anything.")
    visible = [sheet for sheet in filled if sheet.is_visible] or filled[:1]
    ranks = [table_rank(sheet, file.options) for sheet in visible]
    tables = [sheet for sheet, rank in zip(visible, ranks, strict=True) if rank == max(ranks) > 0]
    return tables or [max(visible, key=lambda sheet: len(sheet.rows))]


def _notes_on_hidden_cells(sheet: Sheet, options: ReadOptions) -> Iterator[Caution]:
    rows = within_range(sheet, options).rows
    hidden = {line for span in sheet.hidden_lines for line in span[: rows[-1].line]}
    lines = [row.line for row in rows if row.line in hidden and row.line not in options.ignore_rows]
    filled = sorted({column for row in rows if sheet.hidden_columns for column in row.filled()})
    letters = [column_letters(c) for c in filled if any(c in x for x in sheet.hidden_columns)]
    for what, word, found in ("hidden or filtered", "row", lines), ("hidden", "column", letters):
        if found:
            fact = f"{sheet.source}: {what} {word}s were read like the others: {short_list(found)}."
            remedy = Remedy(f"leave {word} {found[0]} out", f"ignore_{word}s", found[0])
            yield Caution.advising(fact, remedy)
