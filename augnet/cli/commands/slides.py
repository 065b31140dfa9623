"""The command `augnet slides`, which draws a run as a deck for a lecture."""

from pathlib import Path
from typing import Annotated

from augnet.base.number_format import counted
from augnet.cli import terminal
from augnet.cli.option_groups import FileOptions, ProofOptions, SearchOptions
from augnet.cli.options import Best, Source, output_option
from augnet.cli.outputs import check_output


def slides(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path, output_option("A .pdf. Default: slides.pdf.")] = Path("slides.pdf"),
    best: Best = False,
) -> None:
    """Make a deck of slides of a run, with questions for the class.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.classroom import slides as decks
    from augnet.cli import sources
    from augnet.problem import Problem
    from augnet.search import Settings

    decks.check_output(output)
    check_output(output, source)
    found = sources.open_viewed(source, reading, search, best)
    trace = sources.trace_of(found, search, best)
    settings = None
    if isinstance(found, Problem):
        settings = (
            Settings.from_options(**search.given()) if best else sources.viewing_settings(search)
        )
    optimum = proving.optimum(trace.problem)
    with terminal.progress(f"Drawing {output}") as progress:
        deck = decks.slides(trace, prove=optimum, settings=settings)
        deck.save(output, progress)
    verdict = deck.story.verdict
    if verdict and verdict.value == verdict.greedy and trace.settings["strategy"] != "none":
        cure = "More --epochs or a larger --alpha may do better"
        cure = "It is optimal; try generate --shows greedy-misses" if verdict.optimal else cure
        terminal.print_note(f"Note: nothing in this run beats greedy. {cure}.")
    terminal.print_line(f"Wrote {output}: {counted(len(deck), 'slide')}.")
