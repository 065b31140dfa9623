"""The command `generate`."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Annotated

import typer

from augnet.base import limits
from augnet.base.argument_checks import check_whole
from augnet.classroom import PHENOMENA
from augnet.cli import terminal
from augnet.cli.options import choice
from augnet.cli.problem_output import Format, Output, write_problems
from augnet.errors import SettingsError


def generate(
    items: Annotated[
        int | None,
        typer.Option("--items", "-n", help="How many items. Default: 100; with --shows, 6."),
    ] = None,
    resources: Annotated[
        int | None,
        typer.Option("--resources", "-m", help="How many resources. Default: 5; with --shows, 2."),
    ] = None,
    tightness: Annotated[float, typer.Option(help="A capacity over what all items need.")] = 0.5,
    count: Annotated[int, typer.Option(help="How many problems, with rising seeds.")] = 1,
    seed: Annotated[int, typer.Option(help="The first problem's seed.")] = 0,
    output: Output = None,
    format: Format = None,
    shows: Annotated[
        str | None, choice(PHENOMENA, "Find a problem to work by hand that shows this.")
    ] = None,
) -> None:
    """Make random problems in the manner of Chu and Beasley, or small ones that teach."""
    import augnet
    from augnet.base.atomic_files import check_writable
    from augnet.io import output_format

    check_whole("count", count, least=1)
    usual_items, usual_resources = (100, 5) if shows is None else (6, 2)
    items = usual_items if items is None else items
    resources = usual_resources if resources is None else resources
    limits.check_size(items * count, resources)
    if output is not None:
        format = output_format(check_writable(output), format)
    if shows is not None:
        _show(shows, items, resources, tightness, range(seed, seed + count), output, format)
        return
    problems = [
        augnet.generate(items, resources, tightness=tightness, seed=seed + i) for i in range(count)
    ]
    write_problems(problems, output, format, "orlib")


def _show(
    phenomenon: str,
    items: int,
    resources: int,
    tightness: float,
    seeds: range,
    output: Path | None,
    format: str | None,
) -> None:
    """Deliver problems that teach, and say what each shows and which command shows it."""
    from augnet.classroom import showcase

    several, found = len(seeds) > 1, []
    if several and format in ("csv", "tsv"):
        raise SettingsError(f"A {format} file holds one problem. Use json or xlsx for more.")
    with terminal.progress("Looking for problems") as progress:
        for seed in seeds:
            found.append(showcase(phenomenon, items, resources, tightness=tightness, seed=seed))
            if progress:
                progress(len(found) / len(seeds))
    write_problems([one.problem for one in found], output, format, "json" if several else "csv")
    if format in ("orlib", "sac94"):
        terminal.print_note(f"Note: {format} keeps no names. Use csv, json or xlsx to keep them.")
    for index, (seed, one) in enumerate(zip(seeds, found, strict=True)):
        if output is None:
            again = f"--shows {phenomenon} -n {items} -m {resources} --seed {seed}"
            if tightness != 0.5:
                again += f" --tightness {tightness}"
            command = f"augnet generate {again} | augnet trace -"
        else:
            command = f"augnet trace {_quoted(output)}"
            if several:
                command += f" --index {index}"
        terminal.print_note(f"Problem {index}: {one.claim}" if several else one.claim)
        terminal.print_note(f"See it: {command} {one.flags}")


def _quoted(path: Path) -> str:
    """Return a file name as this system's shell takes it, and never as an option."""
    name = f".{os.sep}{path}" if str(path).startswith("-") else str(path)
    return subprocess.list2cmdline([name]) if os.name == "nt" else shlex.quote(name)
