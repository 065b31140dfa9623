"""The commands that show a run: `trace`, `animate`, `play`, `step` and `slides`."""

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
from augnet.errors import SettingsError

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
        # A trace only names the user's own classes, and the weight map runs them again.
        settings = sources.viewing_settings(search) if search.plug_ins else None
        player.play(shown, optimum, settings, level=level, progress=progress).save(output)
    terminal.print_line(f"Wrote {output}. Open it in a browser.")


def step(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    best: Best = False,
) -> None:
    """Step through a run as in a debugger. Type help at its prompt.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.cli.stepper_prompt import Prompt
    from augnet.lab.stepper.stepper import Stepper
    from augnet.problem import Problem

    if source == "-":
        raise SettingsError("step reads its commands from standard input. Give the problem's file.")
    found = sources.open_viewed(source, reading, search, best)
    if best or not isinstance(found, Problem):
        stepper = Stepper(sources.trace_of(found, search, best), prove=proving.seconds)
    else:
        stepper = Stepper(found, sources.viewing_settings(search), prove=proving.seconds)
    Prompt(stepper, source).run()


def slides(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[Path, output_option("A .pdf. Default: slides.pdf.")] = Path("slides.pdf"),
    best: Best = False,
    full: Annotated[
        bool, option("Go on to the rest of the paper, and ask whether it learns.", None, "--full")
    ] = False,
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
        deck = decks.slides(trace, prove=optimum, settings=settings, full=full)
        deck.save(output, progress)
    verdict = deck.story.verdict
    if verdict and verdict.value == verdict.greedy and trace.settings["strategy"] != "none":
        cure = "More --epochs or a larger --alpha may do better"
        cure = "It is optimal; try generate --shows greedy-misses" if verdict.optimal else cure
        terminal.print_note(f"Note: nothing in this run beats greedy. {cure}.")
    terminal.print_line(f"Wrote {output}: {counted(len(deck), 'slide')}.")
