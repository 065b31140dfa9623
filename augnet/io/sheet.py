"""Rows of cells, from a text file or a workbook, and how to point at one."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

from augnet.errors import InputError

Cell = str | float
_FORMULA = re.compile(r"'*[=+\-@]")


class CellError(InputError):
    """An error at a place in a table. `row` and `column` count from 1, as the file shows them.

    One of them is None where a whole column or row is meant.
    """

    row: int | None = None
    column: int | None = None


class Formula(str):
    """A workbook's formula that has no stored result."""

    __slots__ = ()


class SheetRow(NamedTuple):
    """A row with its line number. Text is stripped, and an empty cell is ""."""

    line: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        """The cell in a column; a short row has empty ones."""
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> list[int]:
        """The columns in which there is something."""
        return [column for column, cell in enumerate(self.cells) if cell != ""]

    def without(self, columns: Collection[int]) -> "SheetRow":
        """The row with some cells emptied."""
        return SheetRow(
            self.line, ["" if i in columns else cell for i, cell in enumerate(self.cells)]
        )


@dataclass(frozen=True)
class Sheet:
    """A table's rows that are not blank. A turned sheet still names places as the file has them."""

    source: str
    format: str
    rows: list[SheetRow]
    usual_decimal: str | None  # what settles 1,234 when nothing in the table does
    lines: tuple[int, ...] = ()  # if it is turned, the line that each column came from

    def turned(self) -> "Sheet":
        """The sheet with its columns for rows."""
        columns = sorted({column for row in self.rows for column in row.filled()})
        rows = [SheetRow(column + 1, [row.at(column) for row in self.rows]) for column in columns]
        return replace(self, rows=rows, lines=tuple(row.line for row in self.rows))

    @property
    def row_word(self) -> str:
        """What a row is in the file."""
        return "column" if self.lines else "row"

    @property
    def column_word(self) -> str:
        """What a column is in the file."""
        return "row" if self.lines else "column"

    @property
    def may_be_ragged(self) -> bool:
        """Whether a row's length tells that a separator is missing or stray."""
        return self.format != "xlsx" and not self.lines

    def place(self, row: SheetRow | None, column: int | None = None, heading: str = "") -> str:
        """A row, a column or a cell in words."""
        line, across = self._position(row, column)
        letters = "" if across is None else column_letters(across - 1)
        named = f" ({heading[:40]})" * bool(heading)
        if line is None:
            return f"column {heading or letters}"
        if self.format == "xlsx":
            return f"cell {letters}{line}{named}" if letters else f"row {line}{named}"
        if self.lines:
            return f"line {line}{named}" + f", column {letters}" * bool(letters)
        return f"line {line}" + f", column {heading or letters}" * bool(letters)

    def error(self, row: SheetRow, column: int | None, heading: str, message: str) -> CellError:
        """An error that names the line and the column, or in a workbook the cell."""
        error = CellError(f"{self.source}, {self.place(row, column, heading)}: {message}")
        error.row, error.column = self._position(row, column)
        return error

    def skip_row(self, row: SheetRow) -> str:
        """The option that leaves a row out."""
        if self.lines:
            return f"--ignore-column {column_letters(row.line - 1)}"
        return f"--ignore-row {row.line}"

    def skip_column(self, column: int, heading: str) -> str:
        """The option that leaves a column out."""
        if self.lines:
            return f"--ignore-row {self.lines[column]}"
        return f'--ignore-column "{heading or column_letters(column)}"'

    def _position(self, row: SheetRow | None, column: int | None) -> tuple[int | None, int | None]:
        line = None if row is None else row.line
        if self.lines:
            return None if column is None else self.lines[column], line
        return line, None if column is None else column + 1


def column_letters(column: int) -> str:
    """0 is A, and 26 is AA."""
    return ("" if column < 26 else column_letters(column // 26 - 1)) + chr(65 + column % 26)


def as_name(cell: Cell) -> str:
    """A cell as a name: a workbook's 7.0 is "7"."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def escape_formula(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    """The reverse of `escape_formula`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
