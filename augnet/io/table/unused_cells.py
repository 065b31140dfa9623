"""Keep track of the cells that were used, so that every other one is reported."""

import re
from itertools import product

from augnet.io.cell_numbers import is_number, spreadsheet_fault
from augnet.io.entry import Caution, short_list
from augnet.io.sheet import SheetRow, as_name
from augnet.io.table import words
from augnet.io.table.capacities.inequality_signs import (
    Sign,
    not_upper,
    sign_of,
    speaks_of_lower_limit,
)
from augnet.io.table.columns import TableStructure
from augnet.io.table.rows import RowKinds


class UnusedCells:
    """The notes on a table. Whatever nobody has used ends up in them."""

    def __init__(self, layout: TableStructure, rows: RowKinds) -> None:
        self.layout, self.rows = layout, rows
        self.notes: list[str] = list(rows.notes)
        self.used: set[tuple[int, int]] = set()  # cells outside the table, by line and column

    def close(self, resources: list[int]) -> tuple[str, ...]:
        """The notes, with the rest of the sheet reported. A lower limit there is an error."""
        layout, rows, sheet = self.layout, self.rows, self.layout.sheet
        own = {row.line for row in [*layout.header_rows, *rows.items, *rows.signs]}
        own |= {rows.capacity.line} if rows.capacity else set()
        totals = {row.line for row in rows.totals}
        read = {layout.name, layout.value, *resources, *layout.ignored}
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
        for row, column in product(rows.items, sorted(columns)):
            if row.at(column) in (">=", "≥"):
                name = "" if layout.name is None else as_name(row.at(layout.name))
                cure = layout.skip_column(column)
                raise not_upper(sheet, row, column, name or "this row", Sign.LOWER, cure)

        if rows.totals:
            places = short_list(map(sheet.place, sorted(rows.totals, key=lambda row: row.line)))
            note = f"Passed over as totals, not items: {places}."
            labels = filter(None, map(layout.row_labels, rows.totals))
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
        layout, sheet = self.layout, self.layout.sheet
        names = (layout.heading(c)[:40] or sheet.place(None, c) for c in columns)
        note = f"{sheet.column_word.capitalize()}s not used: {short_list(names, 20)}."
        is_plain = all(
            column in layout.labels
            and not speaks_of_lower_limit(layout.heading(column))
            and not any(spreadsheet_fault(row.at(column)) for row in self.rows.items)
            for column in columns
        )
        return note if is_plain else Caution(note)

    def _quoted(self, row: SheetRow) -> str:
        text = " ".join(", ".join(as_name(row.at(c)) for c in row.filled()[:12]).split())
        return f'{self.layout.sheet.place(row)} ("{text[:50]}{"…" * (len(text) > 50)}")'

    def _refuse_lower_limits(self, row: SheetRow, resources: list[int]) -> None:
        """Such as a remark "Staff must be at least 20", or "Staff, 12, >=, 20" in the margin."""
        layout = self.layout
        said = [
            column
            for column in row.filled()
            if speaks_of_lower_limit(row.at(column)) or row.at(column) in ("=", ">", "=>")
        ]
        if not said or not any(re.search("[1-9]", as_name(cell)) for cell in row.cells):
            return
        text = words.plain_name(" ".join(map(as_name, row.cells)))
        for column in resources:
            name = words.plain_name(layout.heading(column))
            if len(name) > 1 and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text):
                is_equal = sign_of(row.at(said[0])) is Sign.EQUAL or "exactly" in text
                sign, cure = Sign.EQUAL if is_equal else Sign.LOWER, layout.sheet.skip_row(row)
                raise not_upper(layout.sheet, row, said[0], layout.heading(column), sign, cure)


def _could_matter(cell: str | float) -> bool:
    return is_number(cell) or speaks_of_lower_limit(cell) or spreadsheet_fault(cell) is not None
