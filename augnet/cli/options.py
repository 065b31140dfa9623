"""The options that several commands share, declared once."""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, is_dataclass
from functools import cached_property, wraps
from typing import Annotated, Any

import typer

from augnet.base import choices, plugin_files

HEURISTICS = (*choices.HEURISTICS, "FILE.py:NAME")
STRATEGIES = (*choices.STRATEGIES, "FILE.py:NAME")


def option(help: str, metavar: str | None = None, *flags: str) -> Any:
    """Return an option whose `help` states its default, where that needs saying."""
    return typer.Option(*flags, help=help, metavar=metavar, show_default=False)


def choice(names: tuple[str, ...], help: str) -> Any:
    """Return an option that takes one of `names`. The library checks the value, not Typer."""
    return option(help, "|".join(names))


def output_option(help: str) -> Any:
    """Return the option `-o PATH`."""
    return option(help, "PATH", "--output", "-o")


_SOURCE = "A file, - for standard input, or the name of a built-in example."
Source = Annotated[str, typer.Argument(metavar="SOURCE", help=_SOURCE)]
Best = Annotated[
    bool, typer.Option("--best", help="Run the full search as solve does, and show its best epoch.")
]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace a file that exists.")]


@dataclass
class SearchOptions:
    """The flags that set the fields of `Settings`. None leaves a field at its default."""

    heuristic: Annotated[
        str | None, choice(HEURISTICS, "The base heuristic; priced is our extension.")
    ] = None
    strategy: Annotated[
        str | None, choice(STRATEGIES, "How to learn; evolve is our extension. Default: static.")
    ] = None
    reading: Annotated[
        str | None, choice(choices.READINGS, "How to read the paper. Default: tables.")
    ] = None
    epochs: Annotated[
        int | None, option("Different packings a run; under evolve, epochs in all.")
    ] = None
    restarts: Annotated[int | None, option("Runs after the first.")] = None
    alpha: Annotated[float | None, option("The learning coefficient.")] = None
    rf: Annotated[float | None, option("The reinforcement factor. Default: 3.")] = None
    bf: Annotated[int | None, option("Idle epochs before a backtrack. Default: 10.")] = None
    seed: Annotated[int | None, option("The same seed repeats a run. Default: 0.")] = None
    engine: Annotated[
        str | None,
        choice(choices.ENGINES, "The result is the same. Default: network only for a small job."),
    ] = None
    time_limit: Annotated[float | None, option("For each problem.", "SECONDS")] = None
    jobs: Annotated[int | None, option("How many cores to use. Default: 1.")] = None

    def given(self) -> dict[str, Any]:
        """Return the options that were given, with each FILE.py:NAME loaded as an object."""
        given = {name: value for name, value in asdict(self).items() if value is not None}
        return given | self._loaded

    @cached_property
    def _loaded(self) -> dict[str, Any]:
        named = {"heuristic": self.heuristic, "strategy": self.strategy}
        loader = plugin_files.PluginLoader()
        return {role: loader.one(role, text) for role, text in named.items() if text}


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Turn the fields of a command's dataclass parameters into flags, for Typer."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: p.annotation for name, p in own.items() if is_dataclass(p.annotation)
    }
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}
    flat = [p for name, p in own.items() if name not in groups]
    flat += [p for parameters in members.values() for p in parameters.values()]

    @wraps(command)
    def run(**arguments: Any) -> None:
        for name, group in groups.items():
            arguments[name] = group(**{field: arguments.pop(field) for field in members[name]})
        command(**arguments)

    signature = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])
    run.__dict__["__signature__"] = signature
    del run.__dict__["__wrapped__"]
    run.__annotations__ = {p.name: p.annotation for p in flat}
    return run
