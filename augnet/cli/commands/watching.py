"""The commands `trace`, `animate` and `play`, which show a run as text, a movie or a page."""

from pathlib import Path
from typing import Annotated

import typer

from augnet.base.argument_checks import check_choice
from augnet.base.choices import LEVELS, VIEW_LEVELS
from augnet.base.number_format import counted
from augnet.cli import terminal
from augnet.cli.option_groups import FileOptions, ProofOptions, SearchOptions
from augnet.cli.options import Best, Source, choice, option, output_option
from augnet.cli.outputs import check_output
from augnet.cli.terminal import say_lines

Repeats = Annotated[
    bool, typer.Option("--repeats", help="Show each repeated epoch, instead of folding them.")
]


def trace(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path | None, output_option("Also save the trace, as .jsonl.")] = None,
    level: Annotated[str, choice(LEVELS, "How much one step is. Default: pass.")] = "pass",
    best: Best = False,
    repeats: Repeats = False,
) -> None:
    """Print a run step by step, with every formula worked out.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.explain.labels import titles
    from augnet.view import text

    check_choice("level", level, LEVELS)
    check_output(output, source, suffixes=(".jsonl",))
    recorded = sources.trace_of(sources.open_viewed(source, reading, search, best), search, best)
    if output is not None:
        recorded.save(output)
        terminal.print_note(f"Wrote {output}")
    terminal.print_line(
        f"{recorded.problem.name}: {titles.size(recorded)}; {titles.method(recorded)}\n"
    )
    say_lines(text.lines(recorded, level, repeats=repeats, prove=proving.seconds))
    if not repeats and level != "signal" and any(epoch.repeat for epoch in recorded.epochs):
        terminal.print_note("Note: repeats are folded. --repeats shows each in full.")


def animate(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[
        Path | None, output_option("A .gif or .mp4, or a .png, .svg or .pdf. Default: a window.")
    ] = None,
    level: Annotated[str, choice(VIEW_LEVELS, "How much one frame is. Default: pass.")] = "pass",
    best: Best = False,
    frame: Annotated[int | None, option("A picture's frame, from 0. Default: the last.")] = None,
    fps: Annotated[float, option("Frames a second; a decision lasts longer. Default: 1.")] = 1.0,
    max_frames: Annotated[int, typer.Option(help="A longer run is thinned to this many.")] = 400,
    repeats: Repeats = False,
) -> None:
    """Animate a run or a whole search, in a window or into a file.

    SOURCE may also be a saved trace or search. The default is one run of KMW with 3 epochs, but
    --level search runs what solve does.
    """
    from augnet.cli import sources
    from augnet.view import animator, figures

    animator.check_options(level, fps, max_frames)
    if output is None:
        figures.require_screen()
    else:
        animator.check_output(output, frame)
        check_output(output, source)
    recorded = sources.open_shown(source, reading, search, best, level)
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


def play(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path | None, output_option("The page. Default: NAME.html.")] = None,
    level: Annotated[str | None, choice(VIEW_LEVELS, "Open at this level. Default: pass.")] = None,
    best: Best = False,
) -> None:
    """Write a run or a whole search as one web page that works offline.

    SOURCE may also be a saved trace or search. The default is one run of KMW, with 3 epochs and a
    quiz. With --level search the defaults are those of solve, and Ctrl-C keeps what has run.
    """
    from augnet.cli import sources
    from augnet.view import player

    if level is not None:
        check_choice("level", level, VIEW_LEVELS)
    output = output or Path(f"{'run' if source == '-' else Path(source).stem}.html")
    check_output(output, source, suffixes=(".html", ".htm"))
    shown = sources.open_shown(source, reading, search, best, level)
    optimum = proving.optimum(shown.problem)
    with terminal.progress("Writing the page") as progress:
        # A trace only names a heuristic of the user's, and the weight map runs it again.
        is_own = not isinstance(search.given().get("heuristic", ""), str)
        settings = sources.viewing_settings(search) if is_own else None
        player.play(shown, optimum, settings, level=level, progress=progress).save(output)
    terminal.print_line(f"Wrote {output}. Open it in a browser.")
