"""Rows of cells, from a text file or a workbook, and how to point at one."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from augnet.errors import InputError

Cell = str | float
_FORMULA = re.compile(r"'*[=+\-@]")


class Row(NamedTuple):
    """A row with its line number. Text is stripped, and an empty cell is ""."""

    line: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        """The cell in a column; a short row has empty ones."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """A table's rows that are not blank."""

    source: str
    format: str
    rows: list[Row]
    usual_decimal: str | None  # what settles 1,234 when nothing in the table does

    def error(self, row: Row, column: int | None, heading: str, message: str) -> InputError:
        """An error that names the line and the column, or in a workbook the cell."""
        place = f"row {row.line}" if self.format == "xlsx" else f"line {row.line}"
        if column is not None and self.format == "xlsx":
            place = f"cell {column_letters(column)}{row.line}" + f" ({heading})" * bool(heading)
        elif column is not None:
            place += f", column {heading or column_letters(column)}"
        return InputError(f"{self.source}, {place}: {message}")


def column_letters(column: int) -> str:
    """0 is A, and 26 is AA."""
    return ("" if column < 26 else column_letters(column // 26 - 1)) + chr(65 + column % 26)


def as_name(cell: Cell) -> str:
    """A cell as a name: a workbook's 7.0 is "7"."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def guarded(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """The reverse of `guarded`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
