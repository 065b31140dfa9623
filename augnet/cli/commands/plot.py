"""`augnet plot`: draw a problem or a search, in a window or into a picture."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from augnet.base.argument_checks import check_choice, check_whole
from augnet.cli import terminal
from augnet.cli.option_groups import FileOptions, ProofOptions, SearchOptions
from augnet.cli.options import Source, choice, option, output_option
from augnet.cli.outputs import check_output
from augnet.errors import SettingsError

if TYPE_CHECKING:  # the rest is imported where it is used, so that --help stays quick
    from augnet.bench import SeedSweep
    from augnet.problem import Problem
    from augnet.search import Settings

KINDS = {  # with the size of the figure, in inches
    "all": (13, 9.6),
    "network": (8, 5),
    "convergence": (9, 6),
    "weights": (8, 5),
    "packings": (8, 5),
    "search": (12.8, 7.2),
    "map": (7, 6.4),
    "sweep": (9, 6),
    "strategies": (9, 6),
    "race": (9, 6),
}
_SHORT_RUN_EPOCHS, _STRATEGY_EPOCHS = 10, 100
_WINDOW_HEIGHT = 600  # in pixels, which fits a laptop's screen with the toolbar
_VARIED = {"alpha": float, "rf": float, "bf": int, "error": str, "spread": float}
_VARIED |= {"heuristic": str, "strategy": str}


@dataclass
class SweepOptions:
    """The flags that say what a sweep compares, and with how many seeds."""

    vary: Annotated[
        str | None,
        choice(tuple(_VARIED), "The option that a sweep compares. Default: only the seed."),
    ] = None
    values: Annotated[
        str | None, option("The values of --vary. Default: a usual range.", "A,B,…")
    ] = None
    seeds: Annotated[
        int | None, option("The seeds of a sweep or a race, from --seed on. Default: 20.")
    ] = None

    def run(
        self, problem: "Problem", search: SearchOptions, epochs: int, saved: "Settings | None"
    ) -> "SeedSweep":
        """Run the sweep with a progress bar. Ctrl-C keeps the searches that have finished.

        It repeats the method of a `saved` search, or else the one that the flags describe.
        """
        from augnet.bench.seed_sweep.runner import SEEDS, SeedSweep
        from augnet.cli.sources import viewing_settings

        count, first = SEEDS if self.seeds is None else self.seeds, search.seed or 0
        check_whole("seeds", count, least=1)
        methods = {
            label: saved.from_options(saved, jobs=1, **SearchOptions(**changed).given())
            if saved
            else viewing_settings(replace(search, jobs=None, **changed), epochs)
            for label, changed in self._variants(search).items()
        }
        sweep = SeedSweep(problem, methods, range(first, first + count), self.vary)
        try:
            with terminal.progress(f"Running {problem.name}") as progress:
                sweep.run(1 if search.jobs is None else search.jobs, progress)
        except KeyboardInterrupt:
            if not any(group.results for group in sweep.summary().groups):
                raise
            terminal.print_note("Note: interrupted, so these are the searches so far.")
        return sweep

    def as_race(
        self, search: SearchOptions, saved: "Settings | None"
    ) -> tuple["SweepOptions", SearchOptions, "Settings | None"]:
        """Return the options of a race, whose methods share a heuristic and a number of epochs."""
        from augnet.bench.seed_sweep.runner import RACE_EPOCHS, RACERS

        if search.epochs is not None:
            raise SettingsError("A race counts every epoch, repeats too. Give --attempts instead.")
        sweeping, attempts = self, RACE_EPOCHS if search.attempts is None else search.attempts
        if self.vary in (None, "strategy") and not (search.strategy and self.values):
            racers = search.strategy or self.values or ",".join(RACERS)
            sweeping = replace(self, vary="strategy", values=racers)
            search = replace(search, strategy=None)
        if saved:
            saved = replace(saved, attempts=saved.attempts or attempts, epochs=None, restarts=None)
        heuristic = search.heuristic or "kmw"
        return sweeping, replace(search, heuristic=heuristic, attempts=attempts), saved

    def _variants(self, search: SearchOptions) -> dict[str, dict[str, Any]]:
        """Return the label of each method, with the option that sets it apart."""
        from augnet.bench.seed_sweep.runner import USUAL_VALUES, check_values

        if (varied := self.vary) is None:
            if self.values is not None:
                raise SettingsError("Say what --values are values of, as in --vary alpha.")
            return {"": {}}
        check_choice("option to vary", varied, _VARIED)
        if getattr(search, varied) is not None:
            raise SettingsError(f"This sweep varies --{varied}. List its values with --values.")
        texts = check_values(self.values.split(",") if self.values else USUAL_VALUES[varied])
        try:
            return {text: {varied: _VARIED[varied](text)} for text in texts}
        except ValueError:
            kind = "whole numbers" if varied == "bf" else "numbers"
            raise SettingsError(f"--values must be {kind} here, not {self.values}.") from None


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
        str | None, option("The map's two items. Default: those that decided the best gain.", "A,B")
    ] = None,
    run: Annotated[
        int | None, option("The run that --kind search shows. Default: the best.")
    ] = None,
    weights: Annotated[
        bool, option("Show the weights too, in --kind search or race.", None, "--weights")
    ] = False,
) -> None:
    """Plot a whole search, its convergence, weights, packings or map, the network, or many seeds.

    SOURCE may also be a saved trace or search. The default is one run of KMW with 10 epochs, but
    --kind search runs what solve does. --kind sweep repeats the search with many seeds, and
    --kind strategies does so for static and dynamic, with 100 epochs. --kind race gives each of
    --strategy A,B,… the same --attempts: by default static, noise and elite, 2,000 epochs each.
    """
    from matplotlib import pyplot, style
    from matplotlib.figure import Figure

    from augnet.cli import sources
    from augnet.problem import Problem
    from augnet.search import check_record_size
    from augnet.view import figures, plots

    check_choice("kind of plot", kind, tuple(KINDS))
    for flag, is_given, *its_kinds in (
        ("--items", items is not None, "map"),
        ("--run", run is not None, "search"),
        ("--weights", weights, "search", "race"),
        ("--vary", sweeping.vary is not None, "sweep", "race"),
        ("--values", sweeping.values is not None, "sweep", "race"),
        ("--seeds", sweeping.seeds is not None and kind != "strategies", "sweep", "race"),
    ):
        if is_given and kind not in its_kinds:
            raise SettingsError(f"{flag} needs --kind {' or '.join(its_kinds)}.")
    if output is None:
        figures.require_screen()
    else:
        figures.check_picture_path(output)
        check_output(output, source)
    found = sources.open_viewed(source, reading, search)
    problem = found if isinstance(found, Problem) else found.problem
    if kind in ("sweep", "strategies", "race"):
        saved, epochs = None, _SHORT_RUN_EPOCHS
        if found is not problem:
            record = sources.search_of(found, search)
            record.header.require_figure_1("A sweep")
            if not (saved := record.settings):
                raise SettingsError(
                    "This search was made with classes of your own, which its file only names. "
                    "To repeat it, give the problem and the options."
                )
        if kind == "strategies":
            if search.strategy:
                raise SettingsError("This plot runs both static and dynamic. Leave out --strategy.")
            sweeping, epochs = replace(sweeping, vary="strategy"), _STRATEGY_EPOCHS
        elif kind == "race":
            sweeping, search, saved = sweeping.as_race(search, saved)
            if weights:
                check_record_size(problem, saved or sources.viewing_settings(search))
        sweep = sweeping.run(problem, search, epochs, saved)
    elif kind == "convergence" and found is problem:  # it alone has no size limit
        settings = sources.viewing_settings(search, _SHORT_RUN_EPOCHS)
        record = sources.run_search(problem, settings).record
    elif kind != "network":
        short = None if kind == "search" else sources.viewing_settings(search, _SHORT_RUN_EPOCHS)
        record = sources.search_of(found, search, short)
    names, grid, size = [kind], (1, 1), KINDS[kind]
    if kind == "all":
        names, grid = list(KINDS)[1:5], (2, 2)
    elif kind == "race" and weights:
        names, grid, size = ["race", "beside"], (2, 1), (10, 9.6)
    optimum = partial(proving.optimum, problem)
    layout: Literal["compressed", "constrained"] = "compressed" if kind == "map" else "constrained"
    with style.context("default"):  # our colours are made for it, whatever matplotlibrc says
        if output is None:
            figure = pyplot.figure(None, size, min(100, _WINDOW_HEIGHT / size[1]), layout=layout)
        else:
            figure = Figure(size, layout=layout)
        for place, name in enumerate(names, start=1):
            ax = figure.add_subplot(*grid, place)
            match name:
                case "network":
                    plots.network(found, ax)
                case "convergence":
                    plots.convergence(record, ax, prove=optimum())
                case "weights":
                    plots.weights(record, ax)
                case "packings":
                    plots.packings(record, ax)
                case "search":
                    plots.search(record, ax, run=run, weights=weights, prove=optimum())
                case "map":
                    with terminal.progress("Mapping the weights"):
                        plots.weight_map(record, ax, items=items.split(",") if items else None)
                case "race":
                    plots.race(sweep.summary(optimum()), ax)
                case "beside":
                    plots.weights_beside(sweep.first_searches(), ax)
                case _:
                    plots.sweep(sweep.summary(optimum()), ax)
        if output is None:
            pyplot.show()
        else:
            figures.save_figure(figure, output)
            terminal.print_line(f"Wrote {output}")
