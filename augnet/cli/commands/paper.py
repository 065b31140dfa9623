"""The commands `download` and `reproduce`, which fetch the paper's problems and redo its tables."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from augnet.cli.options import Overwrite, option, output_option
from augnet.cli.outputs import check_output
from augnet.cli.terminal import print_line, print_table, progress
from augnet.cli.termination import resumable

_FOLDER = Path("augnet-reproduction")


def reproduce(
    data: Annotated[
        Path | None, typer.Argument(metavar="[DATA_DIR]", help="Default: the folder of download.")
    ] = None,
    output: Annotated[Path, output_option(f"The folder. Default: {_FOLDER}.")] = _FOLDER,
    overwrite: Overwrite = False,
    quick: Annotated[bool, typer.Option("--quick", help="Only 27 of the 270 problems.")] = False,
    seed: Annotated[int, typer.Option(help="The seed.")] = 0,
    jobs: Annotated[int | None, option("How many cores to use. Default: all.")] = None,
) -> None:
    """Reproduce the paper's Tables 1 to 3 beside its own figures."""
    from augnet.base.processes import cpu_count
    from augnet.bench.paper.reproduce import reproduce as run

    for tables in filter(Path.exists, (output / "tables.md", output / "tables.csv")):
        check_output(tables, overwrite=overwrite)
    workers = cpu_count() if jobs is None else jobs
    with resumable(output), progress("Reproducing") as update:
        found = run(data, output, quick=quick, seed=seed, jobs=workers, progress=update)
    written = found.save(output)
    print_line(found.preamble)
    for table in found.tables():
        print_line(f"\n{table.title}\n", bold=True)
        print_table(table.headings, table.rows)
        print_line(table.note)
    print_line(f"\nWrote {', '.join(map(str, written))}")


def download(
    output: Annotated[Path | None, output_option("The folder. Default: your cache.")] = None,
    overwrite: Overwrite = False,
    url: Annotated[str | None, option("A mirror of OR-Library's files.", "URL", "--url")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="For each file.")] = 60,
) -> None:
    """Fetch the OR-Library benchmark files, for reproduce and bench."""
    from augnet.bench import orlibrary

    def report(name: str, fetched: bool) -> None:
        print_line(f"{name}: {'fetched' if fetched else 'already here'}")

    # A file that is not OR-Library's may be the user's own, unless it is in our cache.
    check = partial(check_output, overwrite=overwrite or output is None)
    home = orlibrary.HOME if url is None else url
    print_line(f"The files are in {orlibrary.download(output, home, timeout, report, check)}")
