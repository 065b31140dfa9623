"""`augnet download`: fetch the OR-Library benchmark files."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.cli.options import output_option
from augnet.cli.terminal import print_line


def download(
    output: Annotated[Path | None, output_option("The folder. Default: your cache.")] = None,
    url: Annotated[
        str | None,
        typer.Option("--url", metavar="URL", help="A mirror of OR-Library's files folder."),
    ] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="For each file.")] = 60,
) -> None:
    """Fetch the OR-Library benchmark files, for reproduce and bench."""
    from augnet.bench import orlibrary

    def report(name: str, fetched: bool) -> None:
        print_line(f"{name}: {'fetched' if fetched else 'already here'}")

    folder = orlibrary.download(output, orlibrary.HOME if url is None else url, timeout, report)
    print_line(f"The files are in {folder}")
