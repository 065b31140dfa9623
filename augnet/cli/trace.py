"""`augnet trace`."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.base import choices
from augnet.base.checks import check_choice
from augnet.cli import terminal
from augnet.cli.options import Best, Level, Search, Source, output_option
from augnet.cli.proving import Proving
from augnet.cli.reading import Reading
from augnet.cli.wrapping import say_lines


def trace(
    source: Source,
    search: Search,
    reading: Reading,
    proving: Proving,
    output: Annotated[Path | None, output_option("Also save the trace, as .jsonl.")] = None,
    level: Level = "pass",
    best: Best = False,
    repeats: Annotated[
        bool, typer.Option("--repeats", help="Show each repeated epoch, instead of folding them.")
    ] = False,
) -> None:
    """Print a run step by step, with every formula worked out.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.explain import titles
    from augnet.view import text

    check_choice("level", level, choices.LEVELS)
    sources.check_output(output, source)
    recorded = sources.trace_of(sources.open_one(source, reading, search, best), search, best)
    if output is not None:
        recorded.save(output)
        terminal.tell(f"Wrote {output}")
    terminal.say(f"{recorded.problem.name}: {titles.size(recorded)}; {titles.method(recorded)}\n")
    say_lines(text.lines(recorded, level, repeats=repeats, prove=proving.seconds))
    if not repeats and level != "signal" and any(epoch.repeat for epoch in recorded.epochs):
        terminal.tell("Note: repeats are folded. --repeats shows each in full.")
