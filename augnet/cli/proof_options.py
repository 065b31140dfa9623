"""The options `--prove SECONDS` and `--no-prove`, of each command that shows the optimum."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from augnet.cli import terminal
from augnet.cli.options import option
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet.problem import Problem
    from augnet.problem.optimum import Optimum


@dataclass
class ProofOptions:
    """The options that say how long to look for the optimum, which the search never sees."""

    prove: Annotated[
        float | None, option("Time for a proof. Default: 2, for small problems only.", "SECONDS")
    ] = None
    no_prove: Annotated[bool, typer.Option("--no-prove", help="Do not look for one.")] = False

    def __post_init__(self) -> None:
        if self.prove is not None:
            from augnet.problem.optimum import check_seconds

            check_seconds(self.prove)
            if self.no_prove:
                raise SettingsError("Give either --prove or --no-prove.")

    @property
    def seconds(self) -> float | bool:
        """The time as `solve(prove=...)` takes it: False for none, and True for the default."""
        return not self.no_prove if self.prove is None else self.prove

    def optimum(self, problem: "Problem") -> "Optimum | None":
        """Return the problem's optimum, or None if it is not wanted, or not proven in time."""
        from augnet.problem.optimum import prove

        if self.no_prove:
            return None
        with terminal.progress("Proving the optimum"):
            return prove(problem, self.prove)
