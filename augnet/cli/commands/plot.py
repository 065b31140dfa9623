"""`augnet plot`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.base.argument_checks import check_choice
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import SearchOptions, Source, choice, output_option
from augnet.cli.proof_options import ProofOptions
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from augnet.problem import Problem
    from augnet.trace import Trace

PLOTS = ("all", "network", "convergence", "weights", "packings", "strategies", "map")
_PLOT_EPOCHS = 10
_SIZES = {"all": (13, 9), "map": (7, 6.4)}  # in inches


def plot(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    output: Annotated[
        Path | None, output_option("A .png, .svg or .pdf. Default: a window.")
    ] = None,
    kind: Annotated[str, choice(PLOTS, "Default: all, which is the first four together.")] = "all",
    items: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="The two items of the map. Default: those that decided the best improvement.",
        ),
    ] = None,
) -> None:
    """Plot the network, convergence, weights, packings or weight map, or static beside dynamic.

    SOURCE may also be a saved trace. The default is one run of KMW, with 10 epochs (100 for
    --kind strategies).
    """
    from matplotlib.figure import Figure

    from augnet.cli import sources
    from augnet.view import figures
    from augnet.view.animator import window

    check_choice("kind of plot", kind, PLOTS)
    if items is not None and kind != "map":
        raise SettingsError("--items chooses the axes of the weight map. Add --kind map.")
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
    size, side = _SIZES.get(kind, (8, 5)), 2 if kind == "all" else 1
    # A window is at most 600 pixels tall, to fit a laptop with its toolbar.
    make, dpi = (pyplot.figure, min(100, 600 / size[1])) if output is None else (Figure, 100)
    figure = make(figsize=size, dpi=dpi, layout="compressed" if kind == "map" else "constrained")
    for place, one in enumerate(kinds, start=1):
        _draw(one, found, search, proving, items, figure.add_subplot(side, side, place))
    if output is None:
        pyplot.show()
    else:
        figures.save_figure(figure, output)
        terminal.print_line(f"Wrote {output}")


def _draw(
    kind: str,
    found: "Problem | Trace",
    search: SearchOptions,
    proving: ProofOptions,
    items: str | None,
    ax: "Axes",
) -> None:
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
        plots.strategies(static, dynamic, ax, prove=proving.optimum(problem))
    elif kind == "convergence":
        settings = sources.viewing_settings(search, _PLOT_EPOCHS)
        run = found if isinstance(found, Trace) else solve(found, settings)
        plots.convergence(run, ax, prove=proving.optimum(run.problem))
    elif kind == "map":
        own = None if isinstance(found, Trace) else sources.viewing_settings(search, _PLOT_EPOCHS)
        trace = sources.trace_of(found, search, False, _PLOT_EPOCHS)
        with terminal.progress("Mapping the weights"):
            plots.weight_map(
                trace, ax, items=None if items is None else items.split(","), settings=own
            )
    else:
        getattr(plots, kind)(sources.trace_of(found, search, False, _PLOT_EPOCHS), ax)
