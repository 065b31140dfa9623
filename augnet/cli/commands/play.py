"""`augnet play`: write a run or a whole search as one web page."""

from pathlib import Path
from typing import Annotated

from augnet.base.choices import VIEW_LEVELS
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import Best, SearchOptions, Source, choice, output_option
from augnet.cli.proof_options import ProofOptions
from augnet.errors import SettingsError


def play(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path | None, output_option("The page. Default: NAME.html.")] = None,
    level: Annotated[
        str | None, choice(VIEW_LEVELS, "The level at which the page opens. Default: pass.")
    ] = None,
    best: Best = False,
) -> None:
    """Write a run or a whole search as one web page that works offline.

    SOURCE may also be a saved trace or search. The default is one run of KMW, with 3 epochs and a
    quiz. With --level search the defaults are those of solve, and Ctrl-C keeps what has run.
    """
    from augnet.base.argument_checks import check_choice
    from augnet.cli import searches, sources
    from augnet.explain.labels import titles
    from augnet.search import SearchRecord
    from augnet.trace import Trace
    from augnet.view import player

    if level is not None:
        check_choice("level", level, VIEW_LEVELS)
    if best and level == "search":
        raise SettingsError("--best shows one epoch, and --level search all of them. Give one.")
    output = output or Path(f"{'run' if source == '-' else Path(source).stem}.html")
    sources.check_output(output, source)
    found = sources.open_viewed(source, reading, search, best)
    shown: Trace | SearchRecord
    if level == "search" and not isinstance(found, Trace):
        shown = searches.search_of(found, search)
    else:
        shown = searches.trace_or_search(found, search, best)
    # A trace only names a heuristic of the user's, and the weight map runs it again.
    needs_settings = (
        isinstance(shown, Trace) and shown is not found and not titles.is_built_in(shown)
    )
    settings = sources.viewing_settings(search) if needs_settings else None
    optimum = proving.optimum(shown.problem)
    with terminal.progress("Writing the page") as progress:
        player.play(shown, optimum, settings, level=level, progress=progress).save(output)
    terminal.print_line(f"Wrote {output}. Open it in a browser.")
