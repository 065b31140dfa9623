"""The commands `lab`, which serves the lab or writes it as one file, and `lesson`."""

import gc
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from augnet.cli import terminal
from augnet.cli.option_groups import FileOptions, ProofOptions, SearchOptions
from augnet.cli.options import Overwrite, choice, option, output_option
from augnet.cli.outputs import check_output
from augnet.errors import SettingsError

_LEVELS = ("search",)
_SOURCE = "A file, - for standard input, or the name of a built-in example."


def lab(
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    source: Annotated[str | None, typer.Argument(metavar="[SOURCE]", help=_SOURCE)] = None,
    level: Annotated[
        str | None, choice(_LEVELS, "Open on the whole search, with the defaults of solve.")
    ] = None,
    lesson: Annotated[Path | None, option("Open on a lesson of your own.", "FILE")] = None,
    output: Annotated[
        Path | None, output_option("Write the lab as one .html file that needs no server.")
    ] = None,
    runtime: Annotated[
        Path | None, option("With -o: Pyodide's files, in place of a download.", "DIR")
    ] = None,
    port: Annotated[
        int | None, typer.Option(help="0 picks a free one. Default: 8642 if it is free.")
    ] = None,
    public_url: Annotated[
        str | None, option("The address at which a proxy offers the lab.", "URL")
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
    from augnet.base.argument_checks import check_choice
    from augnet.cli import sources
    from augnet.lab.config import LabConfig
    from augnet.lab.lesson.screens import check_lesson
    from augnet.lab.lesson.source import load_lesson
    from augnet.lab.session.method_form import budget_of
    from augnet.problem import Problem
    from augnet.search import Settings

    if runtime and not output:
        raise SettingsError("--runtime is for the lab as one file. Give -o lab.html as well.")
    if output and (port is not None or public_url):
        raise SettingsError("The lab as one file has no server. Leave out --port and --public-url.")
    check_output(output, source, lesson, suffixes=(".html", ".htm"))
    if own_lesson := load_lesson(lesson) if lesson else None:
        check_lesson(own_lesson)
    found = sources.open_viewed(source or "first", reading, search)
    options = search.given()
    if level is not None:
        check_choice("level", level, _LEVELS)
        if isinstance(found, Problem):
            solves = Settings.from_options(**options | {"time_limit": None})
            options = {"heuristic": solves.heuristic} | options | budget_of(solves)
    has_source = source is not None or reading != FileOptions() or bool(options)
    config = LabConfig(
        found if has_source else None,
        options,
        spellings={role: text for role, (text, _) in search.plug_ins.items()},
        path=source if source != "-" and reading == FileOptions() else None,
        prove=proving.seconds,
        lesson=own_lesson,
    )
    if output:
        from augnet.lab.standalone.export import write_lab

        with terminal.progress("Writing the lab") as progress:
            write_lab(output, config, runtime, terminal.print_note, progress)
        terminal.print_line(f"Wrote {output}")
        return
    from augnet.lab.web.server import Server
    from augnet.problem.duals import load_solver

    load_solver()
    gc.freeze()  # or every few edits would wait while the collector walks through SciPy
    with suppress(KeyboardInterrupt), Server(config, port, public_url) as server:
        terminal.print_line(server.address)
        reach = "through your proxy" if public_url else "for this computer only"
        terminal.print_note(f"The lab is at that address, {reach}. Ctrl-C ends it.")
        server.wait(opens_browser=not (no_browser or public_url))


def lesson(
    source: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A lesson of your own. Default: the built-in one."),
    ] = None,
    output: Annotated[
        Path | None, output_option("A .toml to reword, or a .md to read on paper.")
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Check the lab's lesson against its runs, and copy it to reword or to print.

    Teach with your copy by: augnet lab --lesson FILE
    """
    from augnet.base.atomic_files import write_text
    from augnet.lab.lesson.screens import check_lesson
    from augnet.lab.lesson.source import load_lesson

    check_output(output, source, suffixes=(".toml", ".md"), overwrite=overwrite)
    loaded = load_lesson(source)
    course = check_lesson(loaded)
    if output:
        write_text(output, course if output.suffix.lower() == ".md" else loaded.source)
    done = f"Wrote {output}." if output else f"Every step of {loaded.name} agrees with its run."
    terminal.print_line(done)
