"""Where the commands that make problems write them, and in which format."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from augnet.base import choices
from augnet.cli import terminal
from augnet.cli.options import choice, output_option

if TYPE_CHECKING:
    from augnet.problem import Problem

Output = Annotated[
    Path | None, output_option("A .csv, .tsv, .xlsx, .json or .txt. Default: standard output.")
]
Format = Annotated[str | None, choice(choices.FORMATS, "Default: told by the file's name.")]


def write_problems(
    problems: Sequence["Problem"], output: Path | None, format: str | None, usual: str
) -> None:
    """Save the problems, or else print them in `format` or the `usual` one."""
    from augnet import io

    if output is None:
        terminal.write(io.as_text(problems, format or usual))
    else:
        io.save(problems, output, format)
        terminal.print_line(f"Wrote {output}")
