"""The `augnet lesson` command, which copies a lesson's source or writes it as a course."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.cli import terminal
from augnet.cli.options import output_option
from augnet.errors import SettingsError


def lesson(
    source: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A lesson of your own. Default: the built-in one."),
    ] = None,
    output: Annotated[
        Path | None, output_option("A .toml to reword, or a .md to read on paper.")
    ] = None,
) -> None:
    """Check the lab's lesson against its runs, and copy it to reword or to print.

    Teach with your copy by: augnet lab --lesson FILE
    """
    from augnet.base.atomic_files import check_writable, write_text
    from augnet.lab.lesson.source import load_lesson
    from augnet.lab.commands.lesson import check_lesson

    if output:
        if output.suffix not in (".toml", ".md"):
            raise SettingsError(f"{output} must end in .toml (the source) or .md (the course).")
        check_writable(output, [source] if source else [])
        if output.suffix == ".toml" and output.exists():
            raise SettingsError(f"{output} exists, and may hold your wording. Choose another name.")
    loaded = load_lesson(source)
    course = check_lesson(loaded)
    if output:
        write_text(output, course if output.suffix == ".md" else loaded.source)
    done = f"Wrote {output}." if output else f"Every step of {loaded.name} agrees with its run."
    terminal.print_line(done)
