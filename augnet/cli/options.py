"""Ways to declare an option, and the single options that several commands share."""

from typing import Annotated, Any

import typer

from augnet.base import choices

HEURISTICS = (*choices.HEURISTICS, "FILE.py:NAME")
STRATEGIES = (*choices.STRATEGIES, "FILE.py:NAME")


def option(help: str, metavar: str | None = None, *flags: str) -> Any:
    """Return an option whose `help` states its default, where that needs saying."""
    return typer.Option(*flags, help=help, metavar=metavar, show_default=False)


def choice(names: tuple[str, ...], help: str) -> Any:
    """Return an option that takes one of `names`. The library checks the value, not Typer."""
    return option(help, "|".join(names))


def output_option(help: str) -> Any:
    """Return the option `-o PATH`."""
    return option(help, "PATH", "--output", "-o")


_SOURCE = "A file, - for standard input, or the name of a built-in example."
Source = Annotated[str, typer.Argument(metavar="SOURCE", help=_SOURCE)]
Best = Annotated[
    bool, typer.Option("--best", help="Run the full search as solve does, and show its best epoch.")
]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace a file that exists.")]
