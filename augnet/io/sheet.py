"""Hold the rows of cells of a text file or a workbook, and name places among them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from augnet.io.read_errors import CellError, Remedy

Cell = str | float
GIVEN_HEADER_LINE = 0  # the line number of headings that come from an option, not from the file
_FORMULA = re.compile(r"'*[=+\-@]")


class Formula(str):
    """A workbook's formula that has no stored result."""

    __slots__ = ()


class SheetRow(NamedTuple):
    """A row with its line number. Text is stripped, and an empty cell is ""."""

    line: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        """Return the cell in a column. A short row has empty ones."""
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[int]:
        """Return the columns in which there is something."""
        return [column for column, cell in enumerate(self.cells) if cell != ""]

    def without(self, columns: Collection[int]) -> "SheetRow":
        """Return the row with the cells of some columns emptied."""
        return SheetRow(
            self.line, ["" if i in columns else cell for i, cell in enumerate(self.cells)]
        )


@dataclass(frozen=True)
class Sheet:
    """The rows of a file that are not blank.

    A table whose items run across is turned before it is read. A turned sheet still names places as
    the file has them.
    """

    source: str
    format: str
    rows: list[SheetRow]
    usual_decimal: str | None = None  # what settles 1,234 when nothing in the table does
    lines: tuple[int, ...] = ()  # if it is turned, the line that each column came from
    title: str | None = None  # None unless it is a sheet of a workbook
    is_visible: bool = True
    hidden_lines: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()  # counted from 0

    def turned(self) -> "Sheet":
        """Return the sheet with its columns for rows."""
        columns = sorted({column for row in self.rows for column in row.filled()})
        rows = [SheetRow(column + 1, [row.at(column) for row in self.rows]) for column in columns]
        return replace(self, rows=rows, lines=tuple(row.line for row in self.rows))

    @property
    def row_word(self) -> str:
        """The word for a row of this sheet, as the file has it."""
        return "column" if self.lines else "row"

    @property
    def column_word(self) -> str:
        """The word for a column of this sheet, as the file has it."""
        return "row" if self.lines else "column"

    @property
    def may_be_ragged(self) -> bool:
        """Whether a row's length tells that a separator is missing or stray."""
        return self.title is None and not self.lines

    def place(self, row: SheetRow | None, column: int | None = None, heading: str = "") -> str:
        """Name a row, a column or a cell as the file shows it."""
        line, across = self._position(row, column)
        letters = "" if across is None else column_letters(across - 1)
        named = f" ({heading[:40]})" if heading else ""
        if line is None:
            return f"column {heading or letters}" if letters else "the given headings"
        if self.title is not None:
            return f"cell {letters}{line}{named}" if letters else f"row {line}{named}"
        if self.lines:
            return f"line {line}{named}, column {letters}" if letters else f"line {line}{named}"
        return f"line {line}, column {heading or letters}" if letters else f"line {line}"

    def error(self, row: SheetRow, message: str, *remedies: Remedy) -> CellError:
        """Return an error that names a row."""
        return self.cell_error(row, None, "", message, *remedies)

    def cell_error(
        self, row: SheetRow, column: int | None, heading: str, message: str, *remedies: Remedy
    ) -> CellError:
        """Return an error that names the line and the column, or in a workbook the cell."""
        place = self.place(row, column, heading)
        error = CellError(f"{self.source}, {place}: {message}", *remedies)
        error.row, error.column = self._position(row, column)
        return error

    def skip_row(self, row: SheetRow) -> Remedy:
        """Return the option that leaves a row out."""
        purpose = f"leave {self.place(row)} out"
        if self.lines:
            return Remedy(purpose, "ignore_columns", column_letters(row.line - 1))
        return Remedy(purpose, "ignore_rows", row.line)

    def skip_column(self, column: int, heading: str) -> Remedy:
        """Return the option that leaves a column out."""
        purpose = f"leave {self.place(None, column, heading)} out"
        if self.lines:
            return Remedy(purpose, "ignore_rows", self.lines[column])
        return Remedy(purpose, "ignore_columns", heading or column_letters(column))

    def _position(self, row: SheetRow | None, column: int | None) -> tuple[int | None, int | None]:
        line = None if row is None or row.line == GIVEN_HEADER_LINE else row.line
        if self.lines:
            return None if column is None else self.lines[column], line
        return line, None if column is None else column + 1


def column_letters(column: int) -> str:
    """Return a spreadsheet's letters for a column: 0 is A, and 26 is AA."""
    return ("" if column < 26 else column_letters(column // 26 - 1)) + chr(65 + column % 26)


def as_name(cell: Cell) -> str:
    """Return a cell as text, so that a workbook's 7.0 is "7" and not "7.0"."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def escape_formula(text: str) -> str:
    """Return text in a form that a spreadsheet will not run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    """Remove the apostrophe that `escape_formula` added."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
