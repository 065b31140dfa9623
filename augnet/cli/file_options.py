"""The options that say how to read a source."""

from dataclasses import dataclass
from typing import Annotated

import typer

from augnet.base import choices
from augnet.cli.options import choice


@dataclass
class FileOptions:
    """Which problem to take from a source, and how to read it."""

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
