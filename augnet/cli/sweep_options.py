"""The flags of `augnet plot --kind sweep`, and the sweep that they describe."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from augnet.base.argument_checks import check_choice, check_whole
from augnet.cli import terminal
from augnet.cli.options import SearchOptions, choice
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.bench import SeedSweep
    from augnet.problem import Problem
    from augnet.search import Settings

_OPTION_TYPES = {"alpha": float, "rf": float, "bf": int, "heuristic": str, "strategy": str}


@dataclass
class SweepOptions:
    """The flags that say what a sweep compares, and with how many seeds."""

    vary: Annotated[
        str | None,
        choice(tuple(_OPTION_TYPES), "The option that a sweep compares. Default: only the seed."),
    ] = None
    values: Annotated[
        str | None,
        typer.Option(metavar="A,B,…", help="The values of --vary. Default: a usual range."),
    ] = None
    seeds: Annotated[
        int | None, typer.Option(help="How many seeds a sweep runs, from --seed on. Default: 20.")
    ] = None

    def run(
        self, problem: "Problem", search: SearchOptions, epochs: int, saved: "Settings | None"
    ) -> "SeedSweep":
        """Run the sweep with a progress bar. Ctrl-C keeps the searches that have finished.

        It repeats the method of a `saved` search, or else the one that the flags describe.
        """
        from augnet.bench.seed_sweep import SEEDS, SeedSweep
        from augnet.cli.sources import viewing_settings
        from augnet.search import Settings

        count, first = SEEDS if self.seeds is None else self.seeds, search.seed or 0
        check_whole("seeds", count, least=1)
        methods = {
            label: Settings.from_options(saved, jobs=1, **changed)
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

    def _variants(self, search: SearchOptions) -> dict[str, dict[str, Any]]:
        """Return the label of each method, with the option that sets it apart."""
        from augnet.bench.seed_sweep import USUAL_VALUES, check_values

        if (option := self.vary) is None:
            if self.values is not None:
                raise SettingsError("Say what --values are values of, as in --vary alpha.")
            return {"": {}}
        check_choice("option to vary", option, _OPTION_TYPES)
        if getattr(search, option) is not None:
            raise SettingsError(f"This sweep varies --{option}. List its values with --values.")
        texts = USUAL_VALUES[option] if self.values is None else self.values.split(",")
        try:
            return {text: {option: _OPTION_TYPES[option](text)} for text in check_values(texts)}
        except SettingsError:
            raise
        except ValueError:
            kind = "whole numbers" if option == "bf" else "numbers"
            raise SettingsError(f"--values must be {kind} here, not {self.values}.") from None
