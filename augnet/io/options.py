"""The options with which a file's owner says what is in it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from augnet.base import choices
from augnet.base.argument_checks import check_choice, check_number
from augnet.errors import SettingsError

_CORNER = r"\$?([A-Z]{0,3})\$?([1-9]\d{0,8})?"
_NO_END = 10**9
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Ways to overrule or settle what a reader would work out by itself.

    Each parameter is optional, and is the keyword of the same name that `load` describes in full.

    Parameters
    ----------
    format, encoding, decimal, separator : str, optional
        The name of the format, the encoding of the text, the decimal mark, and the name of what
        separates the cells.
    capacities : mapping of str to float, optional
        Capacities to add or replace, by the name of the resource.
    value_column, copies_column, group_column : str, optional
        The headings of the values, the numbers of copies, and the labels of groups.
    ignore_columns : sequence of str, optional
        The headings or letters of columns to leave out.
    ignore_rows : sequence of int, optional
        The line numbers of rows to leave out.
    sheet : str or int, optional
        The sheet of a workbook, by name or by position from 1.
    blank_is_zero : bool, default False
        Whether an item's empty cell or dash means 0.
    columns, rows : str or sequence of str, optional
        The headings of a table that has none. With `rows`, its items run across.
    range : str, optional
        The cells that hold the table, such as "A3:D10".
    layout : str, optional
        The order of bare numbers, such as "n capacities each(requirements value)".

    Raises
    ------
    SettingsError
        If an option has no usable value, or contradicts another.
    """

    format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    capacities: Mapping[str, float] = field(default_factory=dict)
    value_column: str | None = None
    ignore_columns: Sequence[str] = ()
    ignore_rows: Sequence[int] = ()
    sheet: str | int | None = None
    blank_is_zero: bool = False
    columns: Sequence[str] = ()
    rows: Sequence[str] = ()
    range: str | None = None
    layout: str | None = None
    copies_column: str | None = None
    group_column: str | None = None
    separator: str | None = None

    def __post_init__(self) -> None:
        for what, choice, known in (
            ("format", self.format, choices.READ_FORMATS),
            ("decimal mark", self.decimal, (".", ",")),
            ("separator", self.separator, tuple(SEPARATORS)),
        ):
            if choice is not None:
                check_choice(what, choice, known)
        for name, capacity in self.capacities.items():
            check_number(f"The capacity of {name}", capacity)
        for name in ("range", "layout", "copies_column", "group_column"):
            if not isinstance(getattr(self, name), str | None):
                raise SettingsError(f"{name} must be text, not {getattr(self, name)!r}.")
        if isinstance(self.ignore_columns, str):
            object.__setattr__(self, "ignore_columns", [self.ignore_columns])
        for name, given in (("columns", self.columns), ("rows", self.rows)):
            headings = given.split(",") if isinstance(given, str) else given
            object.__setattr__(self, name, tuple(str(one).strip() for one in headings or ()))
        if self.range is not None:
            CellRange.parse(self.range)
        if self.columns and self.rows:
            raise SettingsError("Name the columns if the items run down, or else the rows.")
        if self.layout is not None and (self.format or self.describes_table):
            raise SettingsError("A layout does not go with a format, columns, rows or a range.")

    @property
    def describes_table(self) -> bool:
        """Whether an option says that the file is a table, even if it holds only numbers."""
        return bool(self.columns or self.rows or self.range)

    @property
    def chooses_cells(self) -> bool:
        """Whether an option is given that only a table can follow."""
        return bool(self.value_column or self.ignore_rows or self.describes_table)


class CellRange(NamedTuple):
    """A rectangle of cells. Its lines count from 1, and its columns from 0."""

    lines: range
    columns: range

    @classmethod
    def parse(cls, text: str) -> "CellRange":
        """Read a range as a spreadsheet writes it: A3:D10, or with open ends A3:D, A:D and 3:10."""
        found = re.fullmatch(f"{_CORNER}:{_CORNER}", text.replace(" ", "").upper())
        if not found or not (found[1] or found[2]) or not (found[3] or found[4]):
            raise SettingsError(
                f'"{text[:40]}" is not a range. Give its first and its last cell, as in A3:D10.'
            )
        top, bottom = sorted([int(found[2] or 1), int(found[4] or _NO_END)])
        left, right = sorted([_column_number(found[1]) or 1, _column_number(found[3]) or _NO_END])
        return cls(range(top, bottom + 1), range(left - 1, right))


def _column_number(letters: str) -> int:
    """Return 1 for A, 27 for AA, and 0 for no letters."""
    return 26 * _column_number(letters[:-1]) + ord(letters[-1]) - 64 if letters else 0
