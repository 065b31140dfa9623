"""The command `augnet worksheet`, which writes a class's sheets, solutions, key and homework."""

from pathlib import Path
from typing import Annotated, Any

import typer

from augnet.base.number_format import counted
from augnet.cli import terminal
from augnet.cli.option_groups import FileOptions, SearchOptions
from augnet.cli.options import choice, output_option
from augnet.errors import SettingsError


def worksheet(
    reading: FileOptions,
    source: Annotated[
        str | None,
        typer.Argument(metavar="[SOURCE]", help="Write one sheet, on this file or example."),
    ] = None,
    students: Annotated[int | None, typer.Option(help="Write so many numbered sheets.")] = None,
    roster: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a sheet for each name in it.")
    ] = None,
    name_columns: Annotated[
        str | None, typer.Option(metavar="A,B", help="The roster's columns that hold the name.")
    ] = None,
    output: Annotated[Path, output_option("The folder. Default: class.")] = Path("class"),
    seed: Annotated[
        int | None, typer.Option(help="The same seed gives the same class. Default: a secret one.")
    ] = None,
    items: Annotated[int | None, typer.Option("--items", "-n", help="4 to 8. Default: 5.")] = None,
    resources: Annotated[
        int | None, typer.Option("--resources", "-m", help="1 to 3. Default: 2.")
    ] = None,
    heuristic: Annotated[
        str | None, choice(("kmw", "st", "FILE.py:NAME"), "Yours needs a formula. Default: kmw.")
    ] = None,
    strategy: Annotated[
        str | None, choice(("static", "FILE.py:NAME"), "Yours needs a formula. Default: static.")
    ] = None,
    alpha: Annotated[
        float | None, typer.Option(help="The learning coefficient. Default: to suit the sheet.")
    ] = None,
    moodle: Annotated[
        bool, typer.Option("--moodle", help="Also write moodle.xml: homework that marks itself.")
    ] = False,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the class that is in the folder.")
    ] = False,
) -> None:
    """Write sheets to work by hand, with their solutions and a key.

    Give one of SOURCE, --students and --roster. Each student gets a different problem.
    """
    from augnet import classroom
    from augnet.cli import sources
    from augnet.problem import Problem

    if [source, students, roster].count(None) != 2:
        raise SettingsError("Give one of --students 30, --roster names.csv, or a SOURCE.")
    if name_columns is not None and roster is None:
        raise SettingsError("--name-columns is for a --roster, so leave it out.")
    options: dict[str, Any] = SearchOptions(
        heuristic=heuristic, strategy=strategy, alpha=alpha
    ).given()
    if source is not None:
        found = sources.open_viewed(source, reading, SearchOptions())
        options["problem"] = found if isinstance(found, Problem) else found.problem
    else:
        _refuse_unused(reading, allowed="encoding" if roster else "")
        options["students"] = students
    if roster is not None:
        options["students"] = classroom.read_roster(roster, reading.encoding, name_columns)
    options |= {"seed": seed, "items": items, "resources": resources}
    with terminal.progress("Writing worksheets") as progress:
        inputs = filter(None, (source, roster))
        written = classroom.worksheets(
            output, moodle=moodle, overwrite=overwrite, inputs=inputs, progress=progress, **options
        )
    seed_file = output / "key-seed.txt"
    handouts = f"{output / 'students'}, or print {output / 'all-sheets.html'}"
    terminal.print_line(f"Wrote {counted(len(written.key), 'sheet')} in {output}.")
    terminal.print_line(f"  To hand out: {handouts}")
    terminal.print_line(f"  To keep:     {output / 'solutions'} and {output / 'key.csv'}")
    terminal.print_line(f"  Seed:        {written.seed} (keep it secret; it is in {seed_file})")
    if moodle:
        terminal.print_line(f"  To import:   {output / 'moodle.xml'} (Moodle XML format)")


def _refuse_unused(reading: FileOptions, allowed: str) -> None:
    for name, usual in vars(FileOptions()).items():
        if name != allowed and getattr(reading, name) != usual:
            raise SettingsError(f"--{name.replace('_', '-')} is for a SOURCE, so leave it out.")
