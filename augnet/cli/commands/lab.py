"""The command `augnet lab`, which serves the lab to a browser."""

from contextlib import suppress
from pathlib import Path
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
        str | None,
        typer.Argument(
            metavar="[SOURCE]",
            help="A file, - for standard input, or the name of a built-in example.",
        ),
    ] = None,
    lesson: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Open on a lesson of your own.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(help="0 picks a free one. Default: 8642 if it is free.")
    ] = None,
    public_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The address at which a proxy offers the lab."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Change anything in a browser, and watch the network answer. Ctrl-C ends it.

    With no SOURCE and no option of the method it opens on a lesson. SOURCE may also be a saved
    trace or search. The default is one run of KMW, with 3 epochs, on one core and with no time
    limit.
    """
    import gc
    import threading
    import webbrowser

    from augnet.cli import sources
    from augnet.explain.lesson.source import load_lesson
    from augnet.lab.session.config import LabConfig
    from augnet.lab.web.server import Server
    from augnet.problem.duals import load_solver

    found = sources.open_one(source or "first", reading, search)
    is_bare = source is None and reading == FileOptions() and not search.given()
    named = {"heuristic": search.heuristic, "strategy": search.strategy}
    config = LabConfig(
        None if is_bare else found,
        search.given(),
        spellings={role: text for role, text in named.items() if text},
        path=source if source != "-" and reading == FileOptions() else None,
        prove=proving.seconds,
        lesson=load_lesson(lesson) if lesson else None,
    )
    load_solver()
    gc.freeze()  # or every few edits would wait while the collector walks through SciPy
    with suppress(KeyboardInterrupt), Server(config, port, public_url) as server:
        terminal.print_line(server.address)
        reach = "through your proxy" if public_url else "for this computer only"
        terminal.print_note(f"The lab is at that address, {reach}. Ctrl-C ends it.")
        if not (no_browser or public_url):
            # Some browsers keep the call waiting until they are closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.wait()
