"""The options of every command that reads a problem, which say how to read its file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.base import choices
from augnet.cli.options import choice
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.io import ReadOptions


@dataclass
class FileOptions:
    """The options that say which problem to take from a source, and how to read it."""

    index: Annotated[
        int | None, typer.Option(help="One problem of a file that holds several, from 0.")
    ] = None
    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=f"One of {', '.join(choices.READ_FORMATS)}. Default: told by the content.",
        ),
    ] = None
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="One sheet of a workbook, or its position.")
    ] = None
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Such as cp1250 or shift_jis.")
    ] = None
    decimal: Annotated[str | None, choice((".", ","), "A table's decimal mark.")] = None
    capacity: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=NUMBER", help="Give or replace a capacity. Repeatable."),
    ] = None
    value_column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column that holds the values.")
    ] = None
    ignore_column: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Leave a column out. Repeatable.")
    ] = None
    ignore_row: Annotated[
        list[int] | None, typer.Option(metavar="LINE", help="Leave a row out. Repeatable.")
    ] = None
    blank_is_zero: Annotated[
        bool, typer.Option("--blank-is-zero", help="An item's empty cell or dash means 0.")
    ] = False
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="NAMES",
            help="The headings of a table that has none, such as item,weight,value. A column "
            "called skip is left out.",
        ),
    ] = None
    rows: Annotated[
        str | None,
        typer.Option(metavar="NAMES", help="The same for the rows, if the items run across."),
    ] = None
    range: Annotated[
        str | None,
        typer.Option(metavar="FIRST:LAST", help="The cells that hold the table, such as A3:D10."),
    ] = None
    layout: Annotated[
        str | None,
        typer.Option(
            metavar="WORDS",
            help='The order of bare numbers, such as "n capacities each(requirements value)". '
            "The words are n, m, optimum, values, requirements, capacities, packing and skip.",
        ),
    ] = None
    copies_column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Pack up to that many copies of each item."),
    ] = None
    group_column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Pack at most one of the items that share a label."),
    ] = None

    def read_options(self) -> "ReadOptions":
        """Return these options as the library takes them."""
        from augnet.io import ReadOptions

        return ReadOptions(
            format=self.format,
            encoding=self.encoding,
            decimal=self.decimal,
            capacities=dict(map(_parse_capacity, self.capacity or ())),
            value_column=self.value_column,
            ignore_columns=self.ignore_column or (),
            ignore_rows=self.ignore_row or (),
            sheet=self.sheet,
            blank_is_zero=self.blank_is_zero,
            columns=self.columns or (),
            rows=self.rows or (),
            range=self.range,
            layout=self.layout,
            copies_column=self.copies_column,
            group_column=self.group_column,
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
