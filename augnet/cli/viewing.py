"""The commands that show a run: `trace`, `animate`, `play` and `plot`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.base import choices
from augnet.base.checks import check_choice
from augnet.base.numerals import counted
from augnet.cli import terminal
from augnet.cli.options import Best, Level, Search, Source, choice, output_option
from augnet.cli.reading import Reading
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from augnet.problem import Problem
    from augnet.trace import Trace

PLOTS = ("all", "network", "convergence", "weights", "packings", "strategies")
_PLOT_EPOCHS = 10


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


def animate(
    source: Source,
    search: Search,
    reading: Reading,
    output: Annotated[
        Path | None,
        output_option("A .gif or .mp4; or one frame as .png, .svg or .pdf. Default: a window."),
    ] = None,
    level: Level = "pass",
    best: Best = False,
    frame: Annotated[
        int | None, typer.Option(help="The frame for a picture, from 0. Default: the last.")
    ] = None,
    fps: Annotated[float, typer.Option(help="Frames a second.")] = 1.0,
    max_frames: Annotated[int, typer.Option(help="A longer run is thinned to this many.")] = 400,
) -> None:
    """Animate a run, in a window or into a file.

    SOURCE may also be a saved trace. The default is one run of KMW, with 3 epochs.
    """
    from augnet.cli import sources
    from augnet.view import animator
    from augnet.view.animator import window

    animator.check_options(level, fps, max_frames)
    if output is None:
        window.require_screen()
    else:
        animator.check_output(output, frame)
        sources.check_output(output, source)
    recorded = sources.trace_of(sources.open_one(source, reading, search, best), search, best)
    animation = animator.animate(recorded, level, fps=fps, max_frames=max_frames)
    if output is None:
        animation.show()
        return
    with terminal.progress(f"Drawing {output}") as progress:
        animation.save(output, frame, progress)
    terminal.say(
        f"Wrote {output}. The run has {counted(len(animation), 'frame')} at level {level}."
    )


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


def plot(
    source: Source,
    search: Search,
    reading: Reading,
    output: Annotated[
        Path | None, output_option("A .png, .svg or .pdf. Default: a window.")
    ] = None,
    kind: Annotated[str, choice(PLOTS, "Default: all, which is the first four together.")] = "all",
) -> None:
    """Plot the network, convergence, weights or packings, or static beside dynamic.

    SOURCE may also be a saved trace. The default is one run of KMW, with 10 epochs (100 for
    --kind strategies).
    """
    from matplotlib.figure import Figure

    from augnet.cli import sources
    from augnet.view import figures
    from augnet.view.animator import window

    check_choice("kind of plot", kind, PLOTS)
    if output is None:
        window.require_screen()
    else:
        figures.check_picture_path(output)
        sources.check_output(output, source)
    found = sources.open_one(source, reading, search)
    if kind == "all":
        found = sources.trace_of(found, search, False, _PLOT_EPOCHS)

    from matplotlib import pyplot

    kinds = PLOTS[1:5] if kind == "all" else [kind]
    size, side = ((13, 9), 2) if kind == "all" else ((8, 5), 1)
    figure = (pyplot.figure if output is None else Figure)(figsize=size, layout="constrained")
    for place, one in enumerate(kinds, start=1):
        _draw(one, found, search, figure.add_subplot(side, side, place))
    if output is None:
        pyplot.show()
    else:
        figures.save_figure(figure, output)
        terminal.say(f"Wrote {output}")


def _draw(kind: str, found: "Problem | Trace", search: Search, ax: "Axes") -> None:
    from augnet.cli import sources
    from augnet.search import solve
    from augnet.trace import Trace
    from augnet.view import plots

    if kind == "network":
        plots.network(found, ax)
    elif kind == "strategies":
        if search.strategy:
            raise SettingsError("This plot runs both static and dynamic. Leave out --strategy.")
        problem = found.problem if isinstance(found, Trace) else found
        settings = sources.viewing_settings(search, epochs=100)
        static, dynamic = (solve(problem, settings, strategy=s) for s in ("static", "dynamic"))
        plots.strategies(static, dynamic, ax)
    elif kind == "convergence" and not isinstance(found, Trace):
        plots.convergence(solve(found, sources.viewing_settings(search, _PLOT_EPOCHS)), ax)
    else:
        getattr(plots, kind)(sources.trace_of(found, search, False, _PLOT_EPOCHS), ax)
