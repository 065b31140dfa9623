"""The commands that make problems: `examples` and `generate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.base import choices, limits
from augnet.base.checks import check_whole
from augnet.cli import terminal
from augnet.cli.options import choice, output_option
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.problem import Problem

Output = Annotated[
    Path | None, output_option("A .csv, .tsv, .xlsx, .json or .txt. Default: standard output.")
]
Format = Annotated[str | None, choice(choices.FORMATS, "Default: told by the file's name.")]


def examples(
    name: Annotated[str | None, typer.Argument(help="Print or save this one.")] = None,
    output: Output = None,
    format: Format = None,
) -> None:
    """List the built-in problems, or print one as a table."""
    from augnet.problem.examples import LESSONS, example

    if name is not None:
        _deliver([example(name)], output, format, "csv")
    elif output is not None:
        raise SettingsError(f"Name the example to save: {', '.join(LESSONS)}.")
    else:
        for known, lesson in LESSONS.items():
            terminal.say(f"{known:<11}", end="", bold=True)
            terminal.say(f"{lesson.teaches}\n{'':<11}{lesson.command}")


def generate(
    items: Annotated[int, typer.Option("--items", "-n", help="How many items.")] = 100,
    resources: Annotated[int, typer.Option("--resources", "-m", help="How many resources.")] = 5,
    tightness: Annotated[float, typer.Option(help="A capacity over what all items need.")] = 0.5,
    count: Annotated[int, typer.Option(help="How many problems, with rising seeds.")] = 1,
    seed: Annotated[int, typer.Option(help="The first problem's seed.")] = 0,
    output: Output = None,
    format: Format = None,
) -> None:
    """Make random problems in the manner of Chu and Beasley."""
    import augnet
    from augnet.base.files import check_writable
    from augnet.io import output_format

    check_whole("count", count, least=1)
    limits.check_size(items * count, resources)
    if output is not None:
        output_format(check_writable(output), format)
    problems = [
        augnet.generate(items, resources, tightness=tightness, seed=seed + i) for i in range(count)
    ]
    _deliver(problems, output, format, "orlib")


def _deliver(
    problems: Sequence["Problem"], output: Path | None, format: str | None, usual: str
) -> None:
    from augnet import io

    if output is None:
        terminal.write(io.as_text(problems, format or usual))
    else:
        io.save(problems, output, format)
        terminal.say(f"Wrote {output}")
