"""Read a file for the lab, with the choices that were made in its import dialog.

The page keeps the choices, and sends them again with the file after each change. They are

- "sheet", "separator", "range", "layout" and "encoding": the text of those fields;
- "header": "none" if the table's first row is an item too;
- "direction": whether the items run "down" or "across", or nothing to let the reader decide;
- "roles": what each column is marked as, from A on, or each row if the items run across; or an
  empty list to let the reader decide;
- "capacities": the text typed for each resource, by its name;
- "remedies": each [option, value] that was accepted from an error or a note.
"""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from augnet.base.number_format import counted
from augnet.base.typed_data import Data, entry
from augnet.errors import AugnetError, InputError
from augnet.io import CellError, ReadError, ReadOptions, Remedy, csv_format
from augnet.io.bare import reading as bare
from augnet.io.formats import CSV, TableFormat, format_of, read_entries
from augnet.io.input_file import InputFile, TooManyCellsError
from augnet.io.options import SEPARATORS, CellRange
from augnet.io.read_errors import as_flags, shell_word, short_list
from augnet.io.sheet import Sheet, SheetRow, as_name, column_letters
from augnet.io.table import NoCapacitiesError
from augnet.io.table.column_roles import ColumnRoles, column_roles, options_for_roles
from augnet.io.table.range_and_headings import NAME_THE_COLUMNS
from augnet.io.workbook.sheet_choice import sheets_to_read
from augnet.lab.session import limits
from augnet.lab.session.problem_table import parse_number, table_from_problem

_MOST_PROBLEMS = 50  # of one file
_FIRST_ROWS, _LAST_ROWS, _MOST_COLUMNS = 100, 20, 60  # in the grid
_FIELDS = ("sheet", "separator", "encoding", "range", "direction", "header", "layout")
_ROLE_OF_OPTION = {f"{role}_column": role for role in ("value", "copies", "group")}
_ROLE_OF_OPTION["ignore_columns"] = "unused"
_REMEDY_TYPES: Data = dict.fromkeys(["format", "decimal", "columns", "rows", *_ROLE_OF_OPTION], str)
_REMEDY_TYPES |= {"ignore_rows": int, "blank_is_zero": bool}
_WORDS = {  # the page fills in what stands in braces
    "review": "Change how it is read…",
    "several": "It holds {count} problems: ",
    "unreadable": "{name} cannot be read. Is it a folder?",
    "uploadTooLarge": "{name} is too large: the lab takes files of up to {size} MiB.",
}


def import_greeting() -> Data:
    """Return the limits and the words that the Problem panel needs, for the lab's greeting."""
    most = {"bytes": limits.MAX_UPLOAD_BYTES, "cells": limits.MAX_CELLS}
    most |= {"items": limits.MAX_ITEMS, "resources": limits.MAX_RESOURCES}
    return {"limits": most, "words": _WORDS, "pasteTooLarge": too_large("pasted")}


def too_large(name: str) -> str:
    """Say that a file, or a paste, is past the lab's limits."""
    return (
        f"{'What you pasted' if name == 'pasted' else name} is too large. The lab takes up to "
        f"{limits.MAX_ITEMS} items and {limits.MAX_RESOURCES} resources. augnet solve takes more."
    )


class FileImport:
    """One attempt to read a file. A refusal is kept as `error`, unless the file is too large."""

    def __init__(self, content: bytes, name: str, choices: Data) -> None:
        self.file, self.choices = InputFile(content, name, ReadOptions(), limits.MAX_CELLS), choices
        self.sheets: list[Sheet] = []
        self.sheet: Sheet | None = None  # the one in the grid
        self.separator: str | None = None  # of a text that is split at one
        self.columns = ColumnRoles({}, None)
        self.resources: list[str] = []
        self.tables: list[Data] = []
        self.notes: list[str] = []
        self.error: AugnetError | None = None
        try:
            self._read()
        except TooManyCellsError:
            raise
        except AugnetError as error:
            self.error = error
        sources = [self.error] if self.error else self.notes
        self.remedies = [remedy for one in sources for remedy in getattr(one, "remedies", ())]

    def dialog(self) -> Data:
        """Return what the import dialog shows, beside the tables and the notes."""
        options, error, sheet = self.file.options, self.error, self.sheet
        asked = [remedy.option for remedy in self.remedies if remedy.value is None]
        is_here = sheet and sheet.source in str(error)  # it may be about another sheet
        asked = ["capacities"] if is_here and isinstance(error, NoCapacitiesError) else asked
        first = self.tables[0] if self.tables else {"rows": [], "resources": [], "capacities": []}
        found = dict(zip(first["resources"], first["capacities"], strict=True))
        titles = [one.title for one in self.sheets if one.title and one.rows]
        is_layout = "layout" in asked or self.choices.get("layout") or (sheet and not self.sheets)
        return {
            "refusal": error and self._refusal(error, asked[:1]),
            "asksFor": next(iter(asked), None),
            "fault": [error.row, error.column]
            if is_here and isinstance(error, CellError)
            else None,
            "remedies": [
                [remedy.purpose[0].upper() + remedy.purpose[1:], self._choices_with(remedy)]
                for remedy in dict.fromkeys(self.remedies)
                if remedy.value is not None and remedy.option != "capacities"
            ],
            "sheets": titles,
            # What each field shows. One that has None is hidden.
            "sheet": sheet.title if sheet and titles[1:] else None,
            "separator": {mark: name for name, mark in SEPARATORS.items()}.get(
                self.separator or ""
            ),
            "encoding": "" if "encoding" in asked or options.encoding else None,
            "range": sheet and "",
            "direction": sheet and ("across" if self.columns.is_across else "down"),
            "header": sheet and ("found" if self.columns.header else "none"),
            "layout": "" if is_layout else None,
            "grid": sheet and self._grid(sheet),
            "resources": [[name, found.get(name, "")] for name in self.resources],
            "size": f"{counted(len(first['rows']), 'item')} and {counted(len(found), 'resource')}",
            "command": " ".join(["augnet solve", shell_word(self.file.source), *as_flags(options)]),
        }

    def _read(self) -> None:
        """Fill in the fields, as far as the file and the choices allow."""
        text = {name: _text(self.choices, name) for name in _FIELDS}
        marks = entry(self.choices, "roles", list[str], [])
        self._use(encoding=text["encoding"], sheet=text["sheet"], separator=text["separator"])
        self._open_sheet()
        self._use(**_accepted_options(self.choices))
        if is_marked := bool(marks or text["direction"] or text["range"]):
            self._use(range=text["range"], format=None)
        elif text["layout"]:
            self._use(layout=text["layout"], format=None)
        if self.sheet and (self.sheets or is_marked):
            self._assign_roles(self.sheet, marks, text["direction"], text["header"] != "none")
            if is_marked and self.sheets[1:]:
                self._use(sheet=self.sheet.title)
        typed = entry(self.choices, "capacities", Data, {})
        names = [x for x in (self.resources if self.columns.roles else typed) if _text(typed, x)]
        self._use(capacities={name: _capacity(name, typed[name]) for name in names})
        try:
            entries = read_entries(self.file)
        except ReadError as error:
            if self.sheet and not self.columns.roles and NAME_THE_COLUMNS in error.remedies:
                self.columns = column_roles(self.sheet, self.file.options)
            raise
        found = entries[0].problem.resources
        if missing := [name for name in self.resources if marks and name not in found]:
            raise InputError(_ask_for_capacities(missing))
        self.resources = self.resources or list(found)
        self.tables = [table_from_problem(one.problem) for one in entries[:_MOST_PROBLEMS]]
        notes = [note for one in entries[:_MOST_PROBLEMS] for note in one.notes]
        if len(entries) > _MOST_PROBLEMS:
            notes.append(f"Of its {len(entries):,} problems, the first {_MOST_PROBLEMS} are here.")
        self.notes = list(dict.fromkeys(notes))

    def _use(self, **options: Any) -> None:
        self.file = replace(self.file, options=replace(self.file.options, **options))

    def _open_sheet(self) -> None:
        """Find the cells to show, and refuse too many rows before any table is looked for."""
        file = self.file
        if isinstance(format := format_of(file), TableFormat):
            self.separator = csv_format.file_separator(file) if format is CSV else None
            self.sheets = format.read_sheets(file)
            if any(len(sheet.rows) > limits.MAX_ROWS for sheet in self.sheets):
                raise TooManyCellsError(f"{file.source} has more than {limits.MAX_ROWS:,} rows.")
            self.sheet = sheets_to_read(self.sheets, file)[0]
        elif bare.recognises(file) and file.text.count("\n") <= limits.MAX_ROWS:
            with suppress(AugnetError):  # a set of problems may have too many cells to show
                self.sheet = csv_format.read_sheets(file)[0]
                self.separator = csv_format.file_separator(file)

    def _assign_roles(
        self, sheet: Sheet, marks: list[str], direction: str | None, has_header: bool
    ) -> None:
        """Turn the marks on the columns into options, or else ask the reader for its own."""
        options = self.file.options
        is_across = direction == "across" if direction else None
        self.columns = column_roles(sheet, options, is_across, has_header)
        if marks:
            lines, columns = CellRange.parse(options.range or "A:XFD")
            rows = [i for i, row in enumerate(sheet.rows) if row.line in lines]
            rows = [i for i in rows if sheet.rows[i].line not in options.ignore_rows]
            inside = rows if self.columns.is_across else columns
            roles = {i: role for i, role in enumerate(marks) if role != "unused" and i in inside}
            self.columns = self.columns._replace(roles=roles)
        if marks or direction:
            for role in "value", "resource":
                if not self.columns.having(role):
                    raise InputError(self._ask_for_mark(role))
            options, self.resources = options_for_roles(sheet, options, self.columns)
            self.file = replace(self.file, options=options)
        elif self.columns.having("value"):
            self.resources = list(map(self.columns.heading, self.columns.having("resource")))

    def _ask_for_mark(self, role: str) -> str:
        part = "row" if self.columns.is_across else "column"
        if role == "value":
            return f"Mark the {part} that holds each item's value."
        return f"Mark at least one {part} as a resource, such as the weight or the cost."

    def _refusal(self, error: AugnetError, asked: list[str]) -> str:
        """Word the error for the dialog, which simply asks for a missing mark or capacity."""
        if asked == ["capacities"]:
            return _ask_for_capacities(self.resources)
        if self.columns.roles and asked in (["columns"], ["value_column"]):
            return self._ask_for_mark("value")
        fact = error.fact if isinstance(error, ReadError) else str(error)
        return f"{fact} Pick the range of the table to read." if asked == ["range"] else fact

    def _choices_with(self, remedy: Remedy) -> Data:
        """Return the choices as they are once a remedy is accepted."""
        if remedy.option in _FIELDS:
            return self.choices | {remedy.option: remedy.value}
        choices = self.choices | {"remedies": [*self.choices.get("remedies", []), list(remedy[1:])]}
        if remedy.option in _ROLE_OF_OPTION:
            choices["roles"] = [
                _ROLE_OF_OPTION[remedy.option] if self.columns.heading(c) == remedy.value else role
                for c, role in enumerate(choices.get("roles", []))
            ]
        return choices | {"layout": ""} if remedy.option == "format" else choices

    def _grid(self, sheet: Sheet) -> Data:
        """Return the first and last rows of the sheet, with the marks and the range."""
        width = max((len(row.cells) for row in sheet.rows), default=0)
        shown, rows = range(min(width, _MOST_COLUMNS)), list(sheet.rows)
        if left_out := rows[_FIRST_ROWS:-_LAST_ROWS]:
            rows[_FIRST_ROWS:-_LAST_ROWS] = [SheetRow(left_out[0].line, ["⋮"] * width)]
        columns, cells = self.columns, CellRange.parse("A:XFD")
        with suppress(AugnetError):  # as it was typed, since the options may leave out the header
            cells = CellRange.parse(_text(self.choices, "range") or "A:XFD")
        markable = min(len(rows), _FIRST_ROWS) if columns.is_across else width
        return {
            "letters": list(map(column_letters, shown)),
            "rows": [[row.line, [as_name(row.at(c))[:60] for c in shown]] for row in rows],
            "isAcross": columns.is_across,
            "roles": [columns.roles.get(index, "unused") for index in range(markable)],
            "header": columns.header.line if columns.header and not columns.is_across else None,
            "range": [span[end] for end in (0, -1) for span in cells],
            "skipped": list(self.file.options.ignore_rows),
        }


def _ask_for_capacities(names: list[str]) -> str:
    shown = short_list(names, 5)
    return f"The file gives no capacity for {shown}. Fill in Capacities, or change the marks."


def _capacity(name: str, text: str) -> float:
    try:
        return parse_number(text, "capacity")
    except InputError as error:
        raise InputError(f"Capacity of {name}: {error}.") from None


def _text(choices: Data, name: str) -> str | None:
    """Return what was typed into a field, or None if it is empty."""
    return entry(choices, name, str, "").strip() or None


def _accepted_options(choices: Data) -> Data:
    """Return the remedies that were accepted, as fields of `ReadOptions`."""
    options: Data = {"ignore_columns": [], "ignore_rows": []}
    for pair in entry(choices, "remedies", list[list[Any]], []):
        option, value = (str(pair[0]), pair[1]) if len(pair) == 2 else ("", None)
        if type(value) is not _REMEDY_TYPES.get(option):
            raise InputError('"remedies" holds one that the lab does not offer.')
        options[option] = [*options[option], value] if option.startswith("ignore_") else value
    return options
