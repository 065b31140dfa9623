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
from augnet.io.table.header import candidates
from augnet.io.table.range_and_headings import SKIP, within_range
from augnet.io.table.reading import likely_structure, read_with_structure
from augnet.io.table.words import plain_name, value_rank

_HEADINGS = {"name": "item", "value": "value", "copies": "copies", "group": "group"}


class ColumnRoles(NamedTuple):
    """What a sheet's columns are read as.

    If its items run across, its rows take the place of columns, by their index in `Sheet.rows`.
    """

    roles: dict[int, str]  # name, value, resource, copies or group; an unused column is absent
    header: SheetRow | None
    is_across: bool = False

    def heading(self, column: int) -> str:
        """Return a column's heading, or "" if it has none."""
        return as_name(self.header.at(column)) if self.header else ""

    def having(self, role: str) -> list[int]:
        """Return the columns that have a role, in their order."""
        return [column for column in sorted(self.roles) if self.roles[column] == role]


def column_roles(
    sheet: Sheet, options: ReadOptions, is_across: bool | None = None, has_header: bool = True
) -> ColumnRoles:
    """Return what the reader takes each column for, or a first proposal where it finds no table.

    With `is_across`, a table counts only if its items run that way. Without a header, none does.
    """
    with suppress(AugnetError):
        found = _roles_read(sheet, options)
        if has_header and is_across in (None, found.is_across):
            return found
    cells = within_range(sheet, options).turned() if is_across else within_range(sheet, options)
    found = _proposal(cells, options)
    found = found if has_header else found._replace(header=None)
    return _by_row(found, cells, sheet) if is_across else found


def options_for_roles(
    sheet: Sheet, options: ReadOptions, wanted: ColumnRoles
) -> tuple[ReadOptions, list[str]]:
    """Return the options that give the columns these roles, and the names of the resources.

    The file's own headings are used if they will do. Otherwise the options name every column.
    """
    options = replace(options, value_column=None, copies_column=None, group_column=None)
    found = column_roles(sheet, options, wanted.is_across)
    if wanted.header is None:  # what is told is believed
        found = found._replace(header=None)
    if found.header is not None:
        with suppress(AugnetError):
            short = _with_own_headings(sheet, options, wanted.roles, found)
            names = list(map(found.heading, wanted.having("resource")))
            read = _roles_read(sheet, replace(short, capacities=dict.fromkeys(names, 1)))
            if all(names) and (read.roles, read.is_across) == (wanted.roles, wanted.is_across):
                return short, names
    return _with_given_headings(sheet, options, wanted, found)


def _roles_read(sheet: Sheet, options: ReadOptions) -> ColumnRoles:
    """Return the roles in the table that the reader finds, even if it cannot read all of it."""
    try:
        table = read_with_structure(sheet, "", options)[1]
        resources = table.resources
    except AugnetError:
        table = likely_structure(sheet, options)
        resources = [column for column in sorted(table.amounts) if table.heading(column)]
    singles = zip((table.name, table.value, table.copies, table.group), _HEADINGS, strict=True)
    roles = {column: role for column, role in singles if column is not None}
    found = ColumnRoles(roles | dict.fromkeys(resources, "resource"), table.header)
    return _by_row(found, table.sheet, sheet) if table.sheet.lines else found


def _proposal(sheet: Sheet, options: ReadOptions) -> ColumnRoles:
    """Propose each column of numbers as a resource, and the first other one as the names."""
    numeric = [row for row in sheet.rows if any(map(is_number, row.cells))]
    above = [row for row in sheet.rows if numeric and row.line < numeric[0].line]
    headers = [x.row for x in candidates(sheet, replace(options, columns=())) if x.is_wordy]
    headers += [row for row in above[-1:] if len(row.filled()) > 1]
    roles: dict[int, str] = {}
    for column in sorted({column for row in numeric for column in row.filled()}):
        if 2 * sum(is_number(row.at(column)) for row in numeric) > len(numeric):
            roles[column] = "resource"
        elif "name" not in roles.values():
            roles[column] = "name"
    return ColumnRoles(roles, headers[0] if headers else None)


def _by_row(found: ColumnRoles, turned: Sheet, sheet: Sheet) -> ColumnRoles:
    """Return the roles of a turned sheet's columns as those of the rows that they came from."""
    index_of = {row.line: index for index, row in enumerate(sheet.rows)}
    roles = {index_of[turned.lines[column]]: role for column, role in found.roles.items()}
    headings = {line: found.heading(column) for column, line in enumerate(turned.lines)}
    header = found.header and found.header._replace(cells=[headings.get(x, "") for x in index_of])
    return ColumnRoles(roles, header, is_across=True)


def _with_given_headings(
    sheet: Sheet, options: ReadOptions, wanted: ColumnRoles, found: ColumnRoles
) -> tuple[ReadOptions, list[str]]:
    """Return options that name every column and leave out the file's header, and the resources."""
    roles, names = wanted.roles, dict[int, str]()
    extent, places = _without_header(sheet, options, wanted, found.header)
    for index, place in places.items():
        names[index] = _HEADINGS.get(roles.get(index, ""), SKIP)
        if roles.get(index) == "resource":
            own = found.heading(index).replace(",", " ").strip()
            taken = ["", *_HEADINGS.values(), *map(plain_name, names.values())]
            names[index] = f"resource {place}" if plain_name(own) in taken else own
    headings = list(names.values())
    named = replace(
        options,
        columns=() if wanted.is_across else headings,
        rows=headings if wanted.is_across else (),
        range=extent,
        ignore_columns=(),
        value_column="value" if sum(value_rank(x) > 1 for x in headings) > 1 else None,
        copies_column="copies" if "copies" in headings else None,
        group_column="group" if "group" in headings else None,
    )
    return named, [names[index] for index in wanted.having("resource") if index in names]


def _without_header(
    sheet: Sheet, options: ReadOptions, wanted: ColumnRoles, header: SheetRow | None
) -> tuple[str | None, dict[int, str]]:
    """Return the range after a header, and the letters of its columns or the lines of its rows."""
    rows = within_range(sheet, options).rows
    filled = {column for row in rows for column in row.filled()}
    left = CellRange.parse(options.range).columns.start if options.range else min(filled)
    top, right = rows[0].line, max(filled if wanted.is_across else filled | set(wanted.roles))
    if header is not None:
        left, top = (header.line, top) if wanted.is_across else (left, header.line + 1)
        cells = f"{column_letters(left)}{top}:{column_letters(right)}{rows[-1].line}"
        options = replace(options, range=cells)
    if not wanted.is_across:
        return options.range, {column: column_letters(column) for column in range(left, right + 1)}
    lines = {row.line for row in within_range(sheet, options).rows}
    return options.range, {i: str(x.line) for i, x in enumerate(sheet.rows) if x.line in lines}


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
    now = column_roles(sheet, options, found.is_across)
    unwanted = sorted((found.roles.keys() | now.roles.keys()) - roles.keys())
    if found.is_across:
        lines = [sheet.rows[index].line for index in unwanted]
        return replace(options, ignore_rows=sorted({*options.ignore_rows, *lines}))
    names = [found.heading(column) or column_letters(column) for column in unwanted]
    return replace(options, ignore_columns=list(dict.fromkeys([*options.ignore_columns, *names])))
