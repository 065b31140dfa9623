"""`augnet reproduce`: run the paper's experiments, and print its tables beside ours."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.cli import terminal
from augnet.cli.options import output_option
from augnet.cli.resume_hint import resumable
from augnet.cli.terminal import print_line, print_table


def reproduce(
    data: Annotated[
        Path | None,
        typer.Argument(
            metavar="[DATA_DIR]", help="Default: where `augnet download` puts the files."
        ),
    ] = None,
    output: Annotated[
        Path, output_option("The folder to write to. Default: augnet-reproduction.")
    ] = Path("augnet-reproduction"),
    quick: Annotated[bool, typer.Option("--quick", help="Only 27 of the 270 problems.")] = False,
    seed: Annotated[int, typer.Option(help="The seed.")] = 0,
    jobs: Annotated[int | None, typer.Option(help="How many cores to use. Default: all.")] = None,
) -> None:
    """Reproduce the paper's Tables 1 to 3 beside its own figures."""
    from joblib import cpu_count

    from augnet.bench.paper import reproduce as library

    with resumable(output), terminal.progress("Reproducing") as progress:
        workers = cpu_count() if jobs is None else jobs
        found = library.reproduce(
            data, output, quick=quick, seed=seed, jobs=workers, progress=progress
        )
    written = found.save(output)
    print_line(found.preamble)
    for table in found.tables():
        print_line(f"\n{table.title}\n", bold=True)
        print_table(table.headings, table.rows)
        print_line(table.note)
    print_line(f"\nWrote {', '.join(map(str, written))}")
