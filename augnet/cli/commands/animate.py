"""`augnet animate`."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.base.number_format import counted
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import Best, Level, SearchOptions, Source, output_option
from augnet.cli.proof_options import ProofOptions


def animate(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[
        Path | None,
        output_option("A .gif or .mp4; or one frame as .png, .svg or .pdf. Default: a window."),
    ] = None,
    level: Level = "pass",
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
    """Animate a run, in a window or into a file.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.view import animator, figures

    animator.check_options(level, fps, max_frames)
    if output is None:
        figures.require_screen()
    else:
        animator.check_output(output, frame)
        sources.check_output(output, source)
    recorded = sources.trace_of(sources.open_one(source, reading, search, best), search, best)
    optimum = proving.optimum(recorded.problem)
    animation = animator.animate(
        recorded, level, fps=fps, max_frames=max_frames, repeats=repeats, prove=optimum
    )
    if output is None:
        animation.show()
        return
    with terminal.progress(f"Drawing {output}") as progress:
        animation.save(output, frame, progress)
    terminal.print_line(
        f"Wrote {output}. The run has {counted(len(animation), 'frame')} at level {level}."
    )
