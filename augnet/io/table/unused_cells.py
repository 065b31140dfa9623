"""Keep track of the cells that were used, so that every other one is reported."""

import re
from itertools import product

from augnet.io.cell_numbers import is_number, spreadsheet_fault
from augnet.io.read_errors import Caution, ReadNote, short_list
from augnet.io.sheet import SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import (
    Sign,
    not_upper,
    sign_of,
    speaks_of_lower_limit,
)
from augnet.io.table.rows import RowKinds
from augnet.io.table.rule_columns import refuse_rule, rule_remedies
from augnet.io.table.structure import TableStructure


class UnusedCells:
    """The notes on a table, in which every cell that was not used ends up."""

    def __init__(self, table: TableStructure, rows: RowKinds) -> None:
        self.table, self.rows = table, rows
        self.notes: list[str] = list(rows.notes)
        self.used: set[tuple[int, int]] = set()  # cells outside the table, by line and column

    def report(self, resources: list[int]) -> tuple[str, ...]:
        """Return the notes. A rule or a lower limit among the unused cells is an error."""
        table, rows, sheet = self.table, self.rows, self.table.sheet
        own = {row.line for row in [*table.header_rows, *rows.items, *rows.signs]}
        own |= {rows.capacity.line} if rows.capacity else set()
        totals = {row.line for row in rows.totals}
        read = {table.name, table.value, *resources, *table.ignored}
        columns: set[int] = set()
        passed: list[SheetRow] = []
        for row in sheet.rows:
            left = [c for c in row.filled() if (row.line, c) not in self.used]
            if row.line in own:
                columns.update(column for column in left if column not in read)
            elif left and row.line not in totals:
                passed.append(row.without(set(row.filled()).difference(left)))
        for row in passed:
            self._refuse_lower_limits(row, resources)
        for column in sorted(columns):
            refuse_rule(table, rows.items, column)
        for row, column in product(rows.items, sorted(columns)):
            if row.at(column) in (">=", "≥"):
                name = "" if table.name is None else as_name(row.at(table.name))
                skip = table.skip_column(column)
                raise not_upper(sheet, row, column, name or "this row", Sign.LOWER, skip)

        if rows.totals:
            places = short_list(map(sheet.place, sorted(rows.totals, key=lambda row: row.line)))
            note = f"Passed over as totals, not items: {places}."
            labels = filter(None, map(table.row_labels, rows.totals))
            is_plain = all(any(map(words.names_a_result, found)) for found in labels)
            self.notes.append(note if is_plain else Caution(note))
        # What has a figure or a limit in it could matter; a title could not.
        among = range(rows.items[0].line, rows.items[-1].line)
        weighty = [row for row in passed if row.line in among or any(map(_could_matter, row.cells))]
        lines = {row.line for row in weighty}
        for kind, found in ((str, [r for r in passed if r.line not in lines]), (Caution, weighty)):
            if found:
                self.notes.append(kind(f"Passed over: {short_list(map(self._quoted, found))}."))
        if columns:
            self.notes.append(self._unused(sorted(columns)))
        return tuple(self.notes)

    def _unused(self, columns: list[int]) -> str:
        """Return the note on the columns that were not used."""
        table, sheet = self.table, self.table.sheet
        names = (table.heading(c)[:40] or sheet.place(None, c) for c in columns)
        note = f"{sheet.column_word.capitalize()}s not used: {short_list(names, 20)}."
        is_plain = all(
            column in table.labels
            and not speaks_of_lower_limit(table.heading(column))
            and not any(spreadsheet_fault(row.at(column)) for row in self.rows.items)
            for column in columns
        )
        remedies = [remedy for column in columns for remedy in rule_remedies(table.heading(column))]
        return (ReadNote if is_plain else Caution).advising(note, *remedies)

    def _quoted(self, row: SheetRow) -> str:
        text = " ".join(", ".join(as_name(row.at(c)) for c in row.filled()[:12]).split())
        return f'{self.table.sheet.place(row)} ("{text if len(text) <= 50 else text[:50] + "…"}")'

    def _refuse_lower_limits(self, row: SheetRow, resources: list[int]) -> None:
        """Refuse a remark such as "Staff must be at least 20", or "Staff, 12, >=, 20"."""
        table = self.table
        said = [
            column
            for column in row.filled()
            if speaks_of_lower_limit(row.at(column)) or row.at(column) in ("=", ">", "=>")
        ]
        if not said or not any(re.search("[1-9]", as_name(cell)) for cell in row.cells):
            return
        text = words.plain_name(" ".join(map(as_name, row.cells)))
        for column in resources:
            name = words.plain_name(table.heading(column))
            if len(name) > 1 and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text):
                is_equal = sign_of(row.at(said[0])) is Sign.EQUAL or "exactly" in text
                sign, skip = Sign.EQUAL if is_equal else Sign.LOWER, table.sheet.skip_row(row)
                raise not_upper(table.sheet, row, said[0], table.heading(column), sign, skip)


def _could_matter(cell: str | float) -> bool:
    return is_number(cell) or speaks_of_lower_limit(cell) or spreadsheet_fault(cell) is not None
