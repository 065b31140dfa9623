"""Tell what each column of a sheet is read as, and find the options that change that.

This serves an import dialog. Its marks become ordinary `ReadOptions`, so what it shows is what the
command line would read.
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from augnet.errors import AugnetError
from augnet.io.cell_numbers import is_number
from augnet.io.options import CellRange, ReadOptions
from augnet.io.sheet import Sheet, SheetRow, as_name, column_letters
from augnet.io.table.header import find_header
from augnet.io.table.reading import likely_structure, read_with_structure
from augnet.io.table.selection import SKIP, within_range
from augnet.io.table.structure import TableStructure
from augnet.io.table.words import means_value, plain_name

_HEADINGS = {"name": "item", "value": "value", "copies": "copies", "group": "group"}


class ColumnRoles(NamedTuple):
    """What a sheet's columns are read as. If its items run across, its rows are meant."""

    roles: dict[int, str]  # name, value, resource, copies or group; an unused column is absent
    header: SheetRow | None
    is_across: bool = False

    def heading(self, column: int) -> str:
        """Return a column's heading, or "" if it has none."""
        return as_name(self.header.at(column)) if self.header else ""


def column_roles(sheet: Sheet, options: ReadOptions) -> ColumnRoles:
    """Return what the reader takes each column for, or a first proposal where it finds no table."""
    with suppress(AugnetError):
        table = read_with_structure(sheet, "", options)[1]
        return _roles_in(table, table.resources)
    with suppress(AugnetError):
        table = likely_structure(sheet, options)
        return _roles_in(table, [column for column in table.amounts if table.heading(column)])
    sheet = within_range(sheet, options)
    numeric = [row for row in sheet.rows if any(map(is_number, row.cells))]
    above = [row for row in sheet.rows if numeric and row.line < numeric[0].line]
    header = find_header(sheet, replace(options, columns=()))
    if header is None and above and len(above[-1].filled()) > 1:
        header = above[-1]
    roles: dict[int, str] = {}
    for column in sorted({column for row in numeric for column in row.filled()}):
        if 2 * sum(is_number(row.at(column)) for row in numeric) > len(numeric):
            roles[column] = "resource"
        elif "name" not in roles.values():
            roles[column] = "name"
    return ColumnRoles(roles, header)


def options_for_roles(
    sheet: Sheet, options: ReadOptions, roles: dict[int, str]
) -> tuple[ReadOptions, list[str]]:
    """Return the options that give the columns these roles, and the names of the resources.

    The file's own headings are used if they will do. Otherwise the options name every column.
    """
    options = replace(options, value_column=None, copies_column=None, group_column=None)
    found = column_roles(sheet, options)
    resources = [column for column in sorted(roles) if roles[column] == "resource"]
    if found.header is not None:
        with suppress(AugnetError):
            short = _with_own_headings(sheet, options, roles, found)
            names = list(map(found.heading, resources))
            trial = replace(short, capacities=dict.fromkeys(names, 1))
            likely_structure(sheet, trial)  # an error here rules out a mere proposal below
            if all(names) and column_roles(sheet, trial).roles == roles:
                return short, names

    filled = {column for row in within_range(sheet, options).rows for column in row.filled()}
    cells = CellRange.parse(options.range) if options.range else None
    columns = range(cells.columns.start if cells else min(filled), max(filled | set(roles)) + 1)
    headings: list[str] = []
    for column in columns:
        heading = _HEADINGS.get(roles.get(column, ""), SKIP)
        if column in resources:
            heading = found.heading(column).replace(",", " ").strip()
            if plain_name(heading) in ("", SKIP, *_HEADINGS.values(), *map(plain_name, headings)):
                heading = f"resource {column_letters(column)}"
        headings.append(heading)
    extent = options.range
    if found.header is not None:
        last = within_range(sheet, options).rows[-1].line
        left, right = column_letters(columns[0]), column_letters(columns[-1])
        extent = f"{left}{found.header.line + 1}:{right}{last}"
    is_plain = not any(map(means_value, set(headings) - {"value"}))
    named = replace(
        options,
        columns=headings,
        range=extent,
        ignore_columns=(),
        value_column=None if is_plain else "value",
        copies_column="copies" if "copies" in roles.values() else None,
        group_column="group" if "group" in roles.values() else None,
    )
    return named, [headings[column - columns[0]] for column in resources]


def _with_own_headings(
    sheet: Sheet, options: ReadOptions, roles: dict[int, str], found: ColumnRoles
) -> ReadOptions:
    """Return options that name, by their headings, the columns whose roles are to change."""

    def heading_of(role: str) -> str | None:
        changed = [c for c in roles if roles[c] == role and found.roles.get(c) != role]
        return found.heading(changed[0]) or column_letters(changed[0]) if changed else None

    in_use = {plain_name(found.heading(column)) for column in roles}
    options = replace(
        options,
        value_column=heading_of("value"),
        copies_column=heading_of("copies"),
        group_column=heading_of("group"),
        ignore_columns=[name for name in options.ignore_columns if plain_name(name) not in in_use],
    )
    unwanted = sorted(
        (found.roles.keys() | column_roles(sheet, options).roles.keys()) - roles.keys()
    )
    names = [found.heading(column) or column_letters(column) for column in unwanted]
    return replace(options, ignore_columns=list(dict.fromkeys([*options.ignore_columns, *names])))


def _roles_in(table: TableStructure, resources: list[int]) -> ColumnRoles:
    singles = {
        "name": table.name,
        "value": table.value,
        "copies": table.copies,
        "group": table.group,
    }
    roles = {column: role for role, column in singles.items() if column is not None}
    roles |= dict.fromkeys(resources, "resource")
    return ColumnRoles(roles, table.header, is_across=bool(table.sheet.lines))
