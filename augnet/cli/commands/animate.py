"""`augnet animate`: show a run or a whole search in a window, or write it as a movie."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.base.choices import VIEW_LEVELS
from augnet.base.number_format import counted
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import Best, SearchOptions, Source, choice, output_option
from augnet.cli.proof_options import ProofOptions
from augnet.errors import SettingsError


def animate(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[
        Path | None,
        output_option("A .gif or .mp4; or one frame as .png, .svg or .pdf. Default: a window."),
    ] = None,
    level: Annotated[str, choice(VIEW_LEVELS, "How much one frame is. Default: pass.")] = "pass",
    best: Best = False,
    frame: Annotated[
        int | None, typer.Option(help="The frame for a picture, from 0. Default: the last.")
    ] = None,
    fps: Annotated[
        float, typer.Option(help="Frames a second. A decision is held for longer.")
    ] = 1.0,
    max_frames: Annotated[int, typer.Option(help="A longer run is thinned to this many.")] = 400,
    repeats: Annotated[
        bool, typer.Option("--repeats", help="Show every repeated epoch, instead of folding them.")
    ] = False,
) -> None:
    """Animate a run or a whole search, in a window or into a file.

    SOURCE may also be a saved trace or search. The default is one run of KMW with 3 epochs, but
    --level search runs what solve does.
    """
    from augnet.cli import searches, sources
    from augnet.view import animator, figures

    animator.check_options(level, fps, max_frames)
    if best and level == "search":
        raise SettingsError("--best shows one epoch, and --level search all. Leave one out.")
    if output is None:
        figures.require_screen()
    else:
        animator.check_output(output, frame)
        sources.check_output(output, source)
    found = sources.open_viewed(source, reading, search, best)
    recorded = (
        searches.search_of(found, search)
        if level == "search"
        else searches.trace_or_search(found, search, best)
    )
    optimum = proving.optimum(recorded.problem)
    with terminal.progress("Preparing the frames"):
        animation = animator.Animation(recorded, level, fps, max_frames, repeats, optimum)
    if animation.selection:
        terminal.print_note(
            f"Note: this shows {animation.selection}, which matter most. --level search shows all."
        )
    if output is None:
        animation.show()
        return
    with terminal.progress(f"Drawing {output}") as progress:
        animation.save(output, frame, progress)
    terminal.print_line(
        f"Wrote {output}. The run has {counted(len(animation), 'frame')} at level {level}."
    )
