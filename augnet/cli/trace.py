"""`augnet trace`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from augnet.base import choices
from augnet.base.checks import check_choice
from augnet.cli import terminal
from augnet.cli.options import Best, Level, Search, Source, output_option
from augnet.cli.reading import Reading

if TYPE_CHECKING:
    pass


def trace(
    source: Source,
    search: Search,
    reading: Reading,
    output: Annotated[Path | None, output_option("Also save the trace, as .jsonl.")] = None,
    level: Level = "pass",
    best: Best = False,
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
    terminal.say_lines(text.lines(recorded, level))
