"""The command `examples`."""

from typing import Annotated

import typer

from augnet.cli import terminal
from augnet.cli.problem_output import Format, Output, write_problems
from augnet.errors import SettingsError


def examples(
    name: Annotated[str | None, typer.Argument(help="Print or save this one.")] = None,
    output: Output = None,
    format: Format = None,
) -> None:
    """List the built-in problems, or print one as a table."""
    from augnet.problem.examples import EXAMPLES, example

    if name is not None:
        write_problems([example(name)], output, format, "csv")
    elif output is not None:
        raise SettingsError(f"Name the example to save: {', '.join(EXAMPLES)}.")
    else:
        for known, lesson in EXAMPLES.items():
            terminal.print_line(f"{known:<11}", end="", bold=True)
            terminal.print_line(f"{lesson.teaches}\n{'':<11}{lesson.command}")
