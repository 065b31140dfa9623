"""`augnet play`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from augnet.cli import terminal
from augnet.cli.options import Best, Search, Source, output_option
from augnet.cli.reading import Reading

if TYPE_CHECKING:
    pass


def play(
    source: Source,
    search: Search,
    reading: Reading,
    output: Annotated[Path | None, output_option("The page. Default: NAME.html.")] = None,
    best: Best = False,
) -> None:
    """Write a run as one web page that works offline, with a quiz.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.view import player

    output = output or Path(f"{'run' if source == '-' else Path(source).stem}.html")
    sources.check_output(output, source)
    recorded = sources.trace_of(sources.open_one(source, reading, search, best), search, best)
    player.play(recorded).save(output)
    terminal.say(f"Wrote {output}. Open it in a browser.")
