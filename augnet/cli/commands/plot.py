"""`augnet plot`: draw a problem or a search, in a window or into a picture."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

import typer

from augnet.base.argument_checks import check_choice
from augnet.cli import terminal
from augnet.cli.file_options import FileOptions
from augnet.cli.options import SearchOptions, Source, choice, output_option
from augnet.cli.proof_options import ProofOptions
from augnet.cli.sweep_options import SweepOptions
from augnet.errors import SettingsError

if TYPE_CHECKING:  # the rest is imported where it is used, so that --help stays quick
    from matplotlib.axes import Axes

    from augnet.problem import Problem
    from augnet.problem.optimum import Optimum
    from augnet.search import SearchRecord
    from augnet.trace import Trace

_SHORT_RUN_EPOCHS = 10
_WINDOW_HEIGHT = 600  # in pixels, which fits a laptop's screen with the toolbar


@dataclass
class PlotRequest:
    """What the command was given, and what several kinds of plot work out from that."""

    kind: str
    found: "Problem | Trace | SearchRecord"
    search: SearchOptions
    proving: ProofOptions
    sweeping: SweepOptions
    items: str | None
    run: int | None
    weights: bool

    @property
    def problem(self) -> "Problem":
        """The problem, also of a saved trace or search."""
        from augnet.problem import Problem

        return self.found if isinstance(self.found, Problem) else self.found.problem

    @property
    def optimum(self) -> "Optimum | None":
        """The problem's optimum, if it is wanted and can be proven in time."""
        return self.proving.optimum(self.problem)

    @cached_property
    def record(self) -> "SearchRecord":
        """The saved search, or else one short run of KMW, unless the options ask for more."""
        from augnet.cli import searches, sources

        settings = sources.viewing_settings(self.search, _SHORT_RUN_EPOCHS)
        if self.kind == "convergence" and self.found is self.problem:  # it has no size limit
            return searches.run_search(self.problem, settings)
        return searches.search_of(self.found, self.search, settings)


def _network(request: PlotRequest, ax: "Axes") -> None:
    from augnet.view import plots

    plots.network(request.problem, ax)


def _convergence(request: PlotRequest, ax: "Axes") -> None:
    from augnet.view import plots

    plots.convergence(request.record, ax, prove=request.optimum)


def _weights(request: PlotRequest, ax: "Axes") -> None:
    from augnet.view import plots

    plots.weights(request.record, ax)


def _packings(request: PlotRequest, ax: "Axes") -> None:
    from augnet.view import plots

    plots.packings(request.record, ax)


def _search(request: PlotRequest, ax: "Axes") -> None:
    from augnet.cli import searches
    from augnet.view import plots

    record = searches.search_of(request.found, request.search)
    plots.search(record, ax, run=request.run, weights=request.weights, prove=request.optimum)


def _weight_map(request: PlotRequest, ax: "Axes") -> None:
    from augnet.view import plots

    record, items = request.record, None if request.items is None else request.items.split(",")
    with terminal.progress("Mapping the weights"):
        plots.weight_map(record, ax, items=items)


def _sweep(request: PlotRequest, ax: "Axes", epochs: int = _SHORT_RUN_EPOCHS) -> None:
    from augnet.view import plots

    saved = None
    if request.found is not request.problem and not (saved := request.record.settings):
        raise SettingsError(
            "This search was made with classes of your own, which its file only names. "
            "To repeat it, give the problem and the options."
        )
    sweep = request.sweeping.run(request.problem, request.search, epochs, saved)
    plots.sweep(sweep.summary(request.optimum), ax)


def _strategies(request: PlotRequest, ax: "Axes") -> None:
    if request.search.strategy:
        raise SettingsError("This plot runs both static and dynamic. Leave out --strategy.")
    _sweep(replace(request, sweeping=replace(request.sweeping, vary="strategy")), ax, epochs=100)


class PlotKind(NamedTuple):
    """One value of --kind: a function for each subplot, and the figure's size in inches."""

    subplots: list[Callable[[PlotRequest, "Axes"], None]]
    size: tuple[float, float] = (8, 5)
    layout: Literal["constrained", "compressed"] = "constrained"


KINDS = {
    "all": PlotKind([_network, _convergence, _weights, _packings], (13, 9.6)),
    "network": PlotKind([_network]),
    "convergence": PlotKind([_convergence], (9, 6)),
    "weights": PlotKind([_weights]),
    "packings": PlotKind([_packings]),
    "search": PlotKind([_search], (12.8, 7.2)),
    "map": PlotKind([_weight_map], (7, 6.4), "compressed"),
    "sweep": PlotKind([_sweep], (9, 6)),
    "strategies": PlotKind([_strategies], (9, 6)),
}


def plot(
    source: Source,
    search: SearchOptions,
    reading: FileOptions,
    proving: ProofOptions,
    sweeping: SweepOptions,
    output: Annotated[
        Path | None, output_option("A .png, .svg or .pdf. Default: a window.")
    ] = None,
    kind: Annotated[
        str, choice(tuple(KINDS), "Default: all, which is the next four together.")
    ] = "all",
    items: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="The two items of the map. Default: those that decided the best improvement.",
        ),
    ] = None,
    run: Annotated[
        int | None, typer.Option(help="The run that --kind search shows. Default: the best.")
    ] = None,
    weights: Annotated[
        bool, typer.Option("--weights", help="Colour the items of --kind search by their weights.")
    ] = False,
) -> None:
    """Plot a whole search, its convergence, weights, packings or map, the network, or many seeds.

    SOURCE may also be a saved trace or search. The default is one run of KMW with 10 epochs, but
    --kind search runs what solve does. --kind sweep repeats the search with many seeds, and
    --kind strategies does so for static and dynamic, with 100 epochs.
    """
    from matplotlib import pyplot, style
    from matplotlib.figure import Figure

    from augnet.cli import sources
    from augnet.view import figures

    check_choice("kind of plot", kind, tuple(KINDS))
    for flag, is_given, its_kind in (
        ("--items", items is not None, "map"),
        ("--run", run is not None, "search"),
        ("--weights", weights, "search"),
        ("--vary", sweeping.vary is not None, "sweep"),
        ("--values", sweeping.values is not None, "sweep"),
        ("--seeds", sweeping.seeds is not None and kind != "strategies", "sweep"),
    ):
        if is_given and kind != its_kind:
            raise SettingsError(f"{flag} is an option of one plot only. Add --kind {its_kind}.")
    if output is None:
        figures.require_screen()
    else:
        figures.check_picture_path(output)
        sources.check_output(output, source)
    found = sources.open_viewed(source, reading, search)
    request = PlotRequest(kind, found, search, proving, sweeping, items, run, weights)
    subplots, size, layout = KINDS[kind]
    with style.context("default"):  # our colours are made for it, whatever matplotlibrc says
        if output is None:
            figure = pyplot.figure(None, size, min(100, _WINDOW_HEIGHT / size[1]), layout=layout)
        else:
            figure = Figure(size, layout=layout)
        side = 1 if len(subplots) == 1 else 2
        for place, draw in enumerate(subplots, start=1):
            draw(request, figure.add_subplot(side, side, place))
        if output is None:
            pyplot.show()
        else:
            figures.save_figure(figure, output)
            terminal.print_line(f"Wrote {output}")
