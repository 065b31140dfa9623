"""The options of every command that reads a problem, which say how to read its file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.base import choices
from augnet.cli.options import choice, option
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.io import ReadOptions

_COLUMNS = "Headings for a table that has none, such as item,weight,value. skip leaves one out."
_LAYOUT = (
    'The order of bare numbers, such as "n capacities each(requirements value)". '
    "The words are n, m, optimum, values, requirements, capacities, packing and skip."
)


@dataclass
class FileOptions:
    """The options that say which problem to take from a source, and how to read it."""

    index: Annotated[int | None, option("One problem of a file that holds several, from 0.")] = None
    format: Annotated[
        str | None,
        option(f"One of {', '.join(choices.READ_FORMATS)}. Default: told by the content.", "NAME"),
    ] = None
    sheet: Annotated[str | None, option("One sheet of a workbook, or its position.", "NAME")] = None
    encoding: Annotated[str | None, option("Such as cp1250 or shift_jis.", "NAME")] = None
    decimal: Annotated[str | None, choice((".", ","), "A table's decimal mark.")] = None
    capacity: Annotated[
        list[str] | None, option("Give or replace a capacity. Repeatable.", "NAME=NUMBER")
    ] = None
    value_column: Annotated[str | None, option("The column that holds the values.", "NAME")] = None
    ignore_column: Annotated[
        list[str] | None, option("Leave a column out. Repeatable.", "NAME")
    ] = None
    ignore_row: Annotated[list[int] | None, option("Leave a row out. Repeatable.", "LINE")] = None
    blank_is_zero: Annotated[
        bool, typer.Option("--blank-is-zero", help="An item's empty cell or dash means 0.")
    ] = False
    columns: Annotated[str | None, option(_COLUMNS, "NAMES")] = None
    rows: Annotated[
        str | None, option("The same for the rows, if the items run across.", "NAMES")
    ] = None
    range: Annotated[str | None, option("The table's cells, such as A3:D10.", "FIRST:LAST")] = None
    layout: Annotated[str | None, option(_LAYOUT, "WORDS")] = None
    copies_column: Annotated[str | None, option("Pack up to so many of each item.", "NAME")] = None
    group_column: Annotated[
        str | None, option("Pack at most one of the items that share a label.", "NAME")
    ] = None

    def read_options(self) -> "ReadOptions":
        """Return these options as the library takes them."""
        from augnet.io import ReadOptions

        return ReadOptions(
            capacities=dict(map(_parse_capacity, self.capacity or ())),
            ignore_columns=self.ignore_column or (),
            ignore_rows=self.ignore_row or (),
            **{name: value for name, value in vars(self).items() if hasattr(ReadOptions, name)},
        )


def _parse_capacity(given: str) -> tuple[str, float]:
    """Split the value of --capacity into a resource's name and a number."""
    from augnet.io.cell_numbers import numbers_by_mark

    name, _, amount = given.rpartition("=")
    found = set(numbers_by_mark(amount.strip()).values())
    if len(found) > 1 and "," in amount:
        raise SettingsError(f"--capacity {given} is ambiguous. Leave out any thousands separator.")
    if not name or not found:
        raise SettingsError(f'--capacity takes NAME=NUMBER, such as budget=9500, not "{given}".')
    return name.strip(), min(found)
