"""Read a file for the lab, with the choices that were made in its import dialog.

The page keeps the choices, and sends them again with the file after each change. They are

- "sheet", "range", "layout" and "encoding": the text of those fields;
- "direction": whether the items run "down" or "across", or nothing to let the reader decide;
- "roles": what each column is marked as, from A on, or each row if the items run across; or an
  empty list to let the reader decide;
- "capacities": the text typed for each resource, by its name;
- "remedies": each [option, value] that was accepted from an error or a note.
"""

from collections.abc import Container
from contextlib import suppress
from dataclasses import replace
from typing import Any

from augnet.base.number_format import counted
from augnet.base.typed_data import Data, entry
from augnet.errors import AugnetError, InputError
from augnet.io import CellError, Entry, ReadError, ReadOptions, Remedy, csv_format
from augnet.io.bare import reading as bare
from augnet.io.formats import TableFormat, format_of, read_entries
from augnet.io.input_file import InputFile, TooManyCellsError
from augnet.io.options import CellRange
from augnet.io.read_errors import ReadNote, as_flags, shell_word
from augnet.io.sheet import Sheet, SheetRow, as_name, column_letters
from augnet.io.table.capacities.assignment import NoCapacitiesError
from augnet.io.table.column_roles import ColumnRoles, column_roles, options_for_roles
from augnet.io.table.range_and_headings import NAME_THE_COLUMNS
from augnet.io.workbook.sheet_choice import sheets_to_read
from augnet.lab.session import limits
from augnet.lab.session.problem_table import parse_number, table_from_problem

_MOST_PROBLEMS = 50  # of one file
_FIRST_ROWS, _LAST_ROWS, _MOST_COLUMNS = 100, 20, 60  # in the grid
_TEXT_CHOICES = ("sheet", "range", "direction", "layout", "encoding")
_ROLE_OF_OPTION = {f"{role}_column": role for role in ("value", "copies", "group")}
_ROLE_OF_OPTION["ignore_columns"] = "unused"
_REMEDY_TYPES: Data = dict.fromkeys(["format", "layout", "decimal", *_ROLE_OF_OPTION], str)
_REMEDY_TYPES |= {"ignore_rows": int, "blank_is_zero": bool}
# What a column can be marked as, in the order of the menu.
_ROLES = ("name", "value", "resource", "copies", "group", "unused")
# The page fills in what stands in braces.
_DIALOG = {
    "title": "Import {name}",
    "review": "Change how it is read…",
    "sheet": "Sheet",
    "range": "Range",
    "rangeExample": "all, or A3:D10",
    "direction": "Items run",
    "down": "down",
    "across": "across",
    "downHelp": "Drag over the table's cells or type its range. Mark what each column holds.",
    "acrossHelp": "Drag over the table's cells or type its range. Mark what each row holds.",
    "layout": "Order of the numbers",
    "layoutExample": "n capacities each(requirements value)",
    "layoutHelp": (
        "Say the order in the words n, m, optimum, values, requirements, capacities, packing and "
        "skip, with each(…) for what repeats with every item. Or read the cells as a table: pick "
        "its range and mark the columns."
    ),
    "encoding": "Encoding",
    "encodingExample": "cp1250",
    "cells": "The cells of the file",
    "columnRole": "Column {name} holds",
    "rowRole": "Row {name} holds",
    "capacities": "Capacities",
    "capacity": "Limit on {name}",
    "result": "The problem that results",
    "command": "The same on the command line",
    "copy": "Copy",
    "reset": "Start again",
    "cancel": "Cancel",
    "use": "Use this problem",
    "several": "It holds {count} problems: ",
    "unreadable": "{name} cannot be read. Is it a folder?",
    "uploadTooLarge": "{name} is too large: the lab takes files of up to {size} MiB.",
}


def import_greeting() -> Data:
    """Return the limits and the words that the Problem panel needs, for the lab's greeting."""
    most = {"bytes": limits.MAX_UPLOAD_BYTES, "cells": limits.MAX_CELLS}
    return {
        "limits": most | {"items": limits.MAX_ITEMS, "resources": limits.MAX_RESOURCES},
        "words": _DIALOG,
        "roles": [[role, role] for role in _ROLES],
        "pasteTooLarge": too_large("pasted"),
    }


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
        self.columns = ColumnRoles({}, None)
        self.resources: list[str] = []
        self.entries: list[Entry] = []
        self.tables: list[Data] = []
        self.error: AugnetError | None = None
        try:
            self._read()
        except TooManyCellsError:
            raise
        except AugnetError as error:
            self.error = error

    @property
    def notes(self) -> list[ReadNote]:
        """The reader's notes, each once."""
        found = [note for one in self.entries[:_MOST_PROBLEMS] for note in one.notes]
        if (count := len(self.entries)) > _MOST_PROBLEMS:
            found.append(f"Of its {count:,} problems, the first {_MOST_PROBLEMS} are here.")
        return [n if isinstance(n, ReadNote) else ReadNote(n) for n in dict.fromkeys(found)]

    @property
    def remedies(self) -> list[Remedy]:
        """The options that would settle the error, or else the notes."""
        if self.error:
            return list(self.error.remedies) if isinstance(self.error, ReadError) else []
        return [remedy for note in self.notes for remedy in note.remedies]

    def dialog(self) -> Data:
        """Return what the import dialog shows, beside the tables and the notes."""
        options, error = self.file.options, self.error
        asked = {remedy.option for remedy in self.remedies}
        first = self.tables[0] if self.tables else {"rows": [], "resources": [], "capacities": []}
        found = dict(zip(first["resources"], first["capacities"], strict=True))
        size = f"{counted(len(first['rows']), 'item')} and {counted(len(found), 'resource')}"
        several = f", in the first of {len(self.entries):,} problems" if self.entries[1:] else ""
        return {
            "refusal": self._refusal(),
            "asksFor": self._first_asked(),
            "fault": [error.row, error.column] if isinstance(error, CellError) else None,
            "remedies": [
                [remedy.purpose[0].upper() + remedy.purpose[1:], self._choices_with(remedy)]
                for remedy in dict.fromkeys(self.remedies)
                if remedy.value is not None and remedy.option != "capacities"
            ],
            "sheets": [sheet.title for sheet in self.sheets if sheet.title and sheet.rows],
            "sheet": self.sheet and self.sheet.title,
            "direction": "across" if self.columns.is_across else "down",
            "hasLayout": "layout" in asked or bool(options.layout or self.choices.get("layout")),
            "hasEncoding": "encoding" in asked or bool(self.choices.get("encoding")),
            "grid": self.sheet and self._grid(self.sheet),
            "resources": [[name, found.get(name, "")] for name in self.resources],
            "size": size + several,
            "command": " ".join(["augnet solve", shell_word(self.file.source), *as_flags(options)]),
        }

    def _read(self) -> None:
        """Fill in the fields, as far as the file and the choices allow."""
        text = {name: _text(self.choices, name) for name in _TEXT_CHOICES}
        marks = entry(self.choices, "roles", list[str], [])
        self._use(encoding=text["encoding"], sheet=text["sheet"])
        self._open_sheet()
        self._use(**_accepted_options(self.choices))
        if marks or text["range"] or text["direction"]:
            self._use(range=text["range"], layout=None, format=None)
        elif text["layout"]:
            self._use(layout=text["layout"], format=None)
        if self.sheet is not None:
            self._assign_roles(self.sheet, marks, text["direction"])
        self._use(capacities=self._typed_capacities())
        try:
            self.entries = read_entries(self.file)
        except ReadError as error:
            if self.sheet and not self.columns.roles and NAME_THE_COLUMNS in error.remedies:
                self.columns = column_roles(self.sheet, self.file.options)
            raise
        problem = self.entries[0].problem
        if missing := [name for name in self.resources if marks and name not in problem.resources]:
            raise InputError(_ask_for_capacities(missing))
        self.resources = self.resources or list(problem.resources)
        self.tables = [table_from_problem(one.problem) for one in self.entries[:_MOST_PROBLEMS]]

    @property
    def _part(self) -> str:
        return "row" if self.columns.is_across else "column"

    def _use(self, **options: Any) -> None:
        self.file = replace(self.file, options=replace(self.file.options, **options))

    def _open_sheet(self) -> None:
        """Find the cells to show, and refuse too many rows before any table is looked for."""
        file = self.file
        if isinstance(format := format_of(file), TableFormat):
            self.sheets = format.read_sheets(file)
            if any(len(sheet.rows) > limits.MAX_ROWS for sheet in self.sheets):
                raise TooManyCellsError(f"{file.source} has more than {limits.MAX_ROWS:,} rows.")
            self.sheet = sheets_to_read(self.sheets, file)[0]
        elif bare.recognises(file):
            with suppress(AugnetError):  # a set of problems may be too long to show
                (sheet,) = csv_format.read_sheets(file)
                self.sheet = sheet if len(sheet.rows) <= limits.MAX_ROWS else None

    def _assign_roles(self, sheet: Sheet, marks: list[str], direction: str | None) -> None:
        """Turn the marks on the columns into options, or else ask the reader for its own."""
        options = self.file.options
        if not (self.sheets or marks or direction or options.range):
            return
        self.columns = column_roles(sheet, options, direction == "across" if direction else None)
        if marks:
            roles = {i: role for i, role in enumerate(marks) if role != "unused"}
            inside = self._within_range(sheet)
            self.columns = self.columns._replace(roles={i: roles[i] for i in roles if i in inside})
        if marks or direction:
            self._follow_roles(sheet)
        elif self.columns.having("value"):
            self.resources = list(map(self.columns.heading, self.columns.having("resource")))
        if len(self.sheets) > 1 and (marks or direction or options.range):
            self._use(sheet=sheet.title)

    def _within_range(self, sheet: Sheet) -> Container[int]:
        """Return the columns whose marks count, or the rows if the items run across."""
        options = self.file.options
        lines, columns = CellRange.parse(options.range or "A:XFD")
        if not self.columns.is_across:
            return columns
        rows = enumerate(sheet.rows)
        return {i for i, row in rows if row.line in lines and row.line not in options.ignore_rows}

    def _follow_roles(self, sheet: Sheet) -> None:
        """Use the options that read the sheet as it is marked."""
        if not self.columns.having("value"):
            raise InputError(f"Mark the {self._part} that holds each item's value.")
        if not self.columns.having("resource"):
            raise InputError(
                f"Mark at least one {self._part} as a resource, such as the weight or the cost."
            )
        options, self.resources = options_for_roles(sheet, self.file.options, self.columns)
        self.file = replace(self.file, options=options)

    def _typed_capacities(self) -> dict[str, float]:
        typed = entry(self.choices, "capacities", Data, {})
        capacities = {}
        for name in self.resources if self.columns.roles else typed:
            if text := _text(typed, name):
                try:
                    capacities[name] = parse_number(text, "capacity")
                except InputError as error:
                    raise InputError(f"Capacity of {name}: {error}.") from None
        return capacities

    def _refusal(self) -> str | None:
        """Word the error for the dialog, which simply asks for a missing mark or capacity."""
        error = self.error
        if not isinstance(error, ReadError):
            return str(error) if error else None
        if isinstance(error, NoCapacitiesError):
            return _ask_for_capacities(self.resources)
        if self.columns.roles and self._first_asked() in ("columns", "value_column"):
            return f"Mark the {self._part} that holds each item's value."
        if self._first_asked() == "range":
            return f"{error.fact} Pick the range of the table to read."
        return error.fact

    def _first_asked(self) -> str | None:
        """Return the first option that the error asks the user to fill in."""
        if isinstance(self.error, NoCapacitiesError):
            return "capacities"
        return next((remedy.option for remedy in self.remedies if remedy.value is None), None)

    def _choices_with(self, remedy: Remedy) -> Data:
        """Return the choices as they are once a remedy is accepted."""
        if remedy.option == "layout":
            return self.choices | {"layout": remedy.value}
        choices = self.choices | {"remedies": [*self.choices.get("remedies", []), list(remedy[1:])]}
        if choices.get("roles") and remedy.option in _ROLE_OF_OPTION:
            choices["roles"] = [
                _ROLE_OF_OPTION[remedy.option] if self.columns.heading(c) == remedy.value else role
                for c, role in enumerate(choices["roles"])
            ]
        return choices

    def _grid(self, sheet: Sheet) -> Data:
        """Return the first and last rows of the sheet, with the marks and the range."""
        width = max((len(row.cells) for row in sheet.rows), default=0)
        shown = range(min(width, _MOST_COLUMNS))
        rows = list(sheet.rows)
        if left_out := rows[_FIRST_ROWS:-_LAST_ROWS]:
            rows[_FIRST_ROWS:-_LAST_ROWS] = [SheetRow(left_out[0].line, ["⋮"] * width)]
        columns, extent = self.columns, None
        markable = min(len(rows), _FIRST_ROWS) if columns.is_across else width
        with suppress(AugnetError):
            lines, across = CellRange.parse(_text(self.choices, "range") or "")
            extent = [lines[0], across[0], lines[-1], across[-1]]
        return {
            "letters": list(map(column_letters, shown)),
            "rows": [[row.line, [as_name(row.at(c))[:60] for c in shown]] for row in rows],
            "isAcross": columns.is_across,
            "roles": [columns.roles.get(index, "unused") for index in range(markable)],
            "header": columns.header.line if columns.header and not columns.is_across else None,
            "range": extent,
            "skipped": list(self.file.options.ignore_rows),
        }


def _ask_for_capacities(names: list[str]) -> str:
    shown = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
    return f"The file gives no capacity for {shown}. Fill in Capacities, or change the marks."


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
