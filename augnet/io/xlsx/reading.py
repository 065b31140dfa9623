"""Choose the sheets to read, and say what was hidden or skipped."""

import warnings
from dataclasses import replace

from augnet.errors import AugnetError, InputError, SettingsError, unknown
from augnet.io.entry import Caution, Entry, ReadOptions, short_list
from augnet.io.sheet import column_letters
from augnet.io.table import read_table, table_rank
from augnet.io.table.words import plain_name
from augnet.io.xlsx.workbook_sheet import WorkbookSheet


def parse(data: bytes, source: str, name: str, options: ReadOptions) -> list[Entry]:
    """Read the chosen sheet, or else each visible one that has a table."""
    from augnet.io.xlsx.xlsx_cells import unpack  # openpyxl is slow to load, and seldom needed

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            tabs = unpack(data, source)
    except (AugnetError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets its zip and XML layers raise what they like
        raise InputError(
            f"{source} is not a readable xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from None
    if options.sheet is not None:
        return [_read(_chosen(tabs, options.sheet), name, options)]
    tabs = [tab for tab in tabs if tab.sheet.rows]
    if not tabs:
        raise InputError(f"{source} is empty: no sheet holds anything.")
    visible = [tab for tab in tabs if tab.is_visible] or tabs[:1]
    ranks = [table_rank(tab.sheet, options) for tab in visible]
    tables = [tab for tab, rank in zip(visible, ranks, strict=True) if rank == max(ranks) > 0]
    tables = tables or [max(visible, key=lambda tab: len(tab.sheet.rows))]
    try:
        entries = [
            _read(tab, name if len(tables) == 1 else f"{name}-{tab.title}", options)
            for tab in tables
        ]
    except InputError as error:
        if len(tabs) > 1:
            error.args = (
                f"{error} --sheet picks one of: {short_list(tab.title for tab in tabs)}.",
            )
        raise
    skipped = [
        f'"{tab.title}" ({"no table" if tab.is_visible else "hidden"})'
        for tab in tabs
        if not any(tab is table for table in tables)
    ]
    notes = [Caution(f"Sheets skipped: {short_list(skipped)}. --sheet reads one.")] * bool(skipped)
    return [replace(entry, notes=(*notes, *entry.notes)) for entry in entries]


def _chosen(tabs: list[WorkbookSheet], wanted: str | int) -> WorkbookSheet:
    for tab in tabs if isinstance(wanted, str) else ():
        if plain_name(tab.title) == plain_name(wanted):
            return tab
    for position, tab in enumerate(tabs, start=1):
        if str(position) == str(wanted):
            return tab
    raise SettingsError(unknown("sheet", wanted, [tab.title for tab in tabs]))


def _read(tab: WorkbookSheet, name: str, options: ReadOptions) -> Entry:
    if not tab.sheet.rows:
        raise InputError(f'{tab.sheet.source}: the sheet "{tab.title}" is empty.')
    entry = read_table(tab.sheet, name, options)
    notes = []
    if rows := [line for line in tab.hidden_rows if line not in options.ignore_rows]:
        notes.append(
            f"{tab.sheet.source}: hidden or filtered rows were read like the others: "
            f"{short_list(rows)}. --ignore-row leaves one out."
        )
    if tab.hidden_columns:
        notes.append(
            f"{tab.sheet.source}: hidden columns were read like the others: "
            f"{short_list(map(column_letters, tab.hidden_columns))}. --ignore-column leaves one out."
        )
    return replace(entry, notes=(*map(Caution, notes), *entry.notes))
