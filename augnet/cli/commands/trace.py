"""The command `augnet trace`, which prints a run step by step."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import Best, Level, SearchOptions, Source, output_option
from augnet.cli.proof_options import ProofOptions
from augnet.cli.wrapping import say_lines


def trace(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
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
    from augnet.explain.labels import titles
    from augnet.view import text

    check_choice("level", level, choices.LEVELS)
    sources.check_output(output, source)
    recorded = sources.trace_of(sources.open_one(source, reading, search, best), search, best)
    if output is not None:
        recorded.save(output)
        terminal.print_note(f"Wrote {output}")
    terminal.print_line(
        f"{recorded.problem.name}: {titles.size(recorded)}; {titles.method(recorded)}\n"
    )
    say_lines(text.lines(recorded, level, repeats=repeats, prove=proving.seconds))
    if not repeats and level != "signal" and any(epoch.repeat for epoch in recorded.epochs):
        terminal.print_note("Note: repeats are folded. --repeats shows each in full.")
