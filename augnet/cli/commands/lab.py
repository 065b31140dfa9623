"""`augnet lab`."""

from contextlib import suppress
from typing import Annotated

import typer

from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import SearchOptions
from augnet.cli.proof_options import ProofOptions


def lab(
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    source: Annotated[
        str,
        typer.Argument(
            metavar="[SOURCE]",
            help="A file, - for standard input, or the name of a built-in example.",
        ),
    ] = "first",
    port: Annotated[
        int | None, typer.Option(help="0 picks a free one. Default: 8642 if it is free.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Change anything in a browser, and watch the network answer. Ctrl-C ends it.

    SOURCE may also be a saved trace. It opens with one run of KMW, with 3 epochs. It always runs
    the network itself, on one core and with no time limit.
    """
    import gc
    import sys
    import threading
    import webbrowser

    from augnet.cli import sources
    from augnet.lab.session.config import LabConfig
    from augnet.lab.web.server import Server
    from augnet.problem.duals import load_solver

    found = sources.open_one(source, reading, search)
    named = {"heuristic": search.heuristic, "strategy": search.strategy}
    opening = LabConfig(
        found,
        search.given(),
        spellings={role: text for role, text in named.items() if text},
        path=source if source != "-" and reading == FileOptions() else None,
        prove=proving.seconds,
    )
    load_solver()
    gc.freeze()  # or every few edits would wait while the collector walks through SciPy
    sys.setswitchinterval(0.001)  # so that work under way hears at once of the edit that ends it
    with suppress(KeyboardInterrupt), Server(opening, port) as server:
        terminal.print_line(server.address)
        terminal.print_note("The lab is at that address, for this computer only. Ctrl-C ends it.")
        if not no_browser:  # some browsers keep the call waiting until they are closed
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.wait()
