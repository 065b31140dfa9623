"""The `augnet lesson` command, which copies a lesson's source or writes it as a course."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.cli import terminal
from augnet.cli.options import Overwrite, output_option
from augnet.cli.outputs import check_output


def lesson(
    source: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A lesson of your own. Default: the built-in one."),
    ] = None,
    output: Annotated[
        Path | None, output_option("A .toml to reword, or a .md to read on paper.")
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Check the lab's lesson against its runs, and copy it to reword or to print.

    Teach with your copy by: augnet lab --lesson FILE
    """
    from augnet.base.atomic_files import write_text
    from augnet.lab.lesson.screens import check_lesson
    from augnet.lab.lesson.source import load_lesson

    check_output(output, source, suffixes=(".toml", ".md"), overwrite=overwrite)
    loaded = load_lesson(source)
    course = check_lesson(loaded)
    if output:
        write_text(output, course if output.suffix.lower() == ".md" else loaded.source)
    done = f"Wrote {output}." if output else f"Every step of {loaded.name} agrees with its run."
    terminal.print_line(done)
