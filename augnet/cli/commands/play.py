"""`augnet play`."""

from pathlib import Path
from typing import Annotated

from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import Best, SearchOptions, Source, output_option
from augnet.cli.proof_options import ProofOptions


def play(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path | None, output_option("The page. Default: NAME.html.")] = None,
    best: Best = False,
) -> None:
    """Write a run as one web page that works offline, with a quiz.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.explain.labels import titles
    from augnet.view import player

    output = output or Path(f"{'run' if source == '-' else Path(source).stem}.html")
    sources.check_output(output, source)
    found = sources.open_one(source, reading, search, best)
    recorded = sources.trace_of(found, search, best)
    # A trace only names a heuristic of the user's, and the weight map runs it again.
    is_ours = recorded is found or titles.is_built_in(recorded)
    settings = None if is_ours else sources.viewing_settings(search)
    player.play(recorded, proving.optimum(recorded.problem), settings).save(output)
    terminal.print_line(f"Wrote {output}. Open it in a browser.")
