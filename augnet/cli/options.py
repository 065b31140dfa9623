"""The options that several commands share, declared once."""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, is_dataclass
from functools import cached_property, wraps
from typing import Annotated, Any

import typer

from augnet.base import choices, plugin_files
from augnet.base.atomic_files import check_writable

HEURISTICS = (*choices.HEURISTICS, "FILE.py:NAME")
STRATEGIES = (*choices.STRATEGIES, "FILE.py:NAME")


def choice(names: tuple[str, ...], help: str, *flags: str) -> Any:
    """Return an option that takes one of `names`. The library checks the value, not Typer."""
    return typer.Option(*flags, help=help, metavar="|".join(names), show_default=False)


def output_option(help: str) -> Any:
    """Return the option `-o PATH`."""
    return typer.Option("--output", "-o", help=help, metavar="PATH", show_default=False)


Source = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE", help="A file, - for standard input, or the name of a built-in example."
    ),
]
Level = Annotated[str, choice(choices.LEVELS, "How much one step is. Default: pass.")]
Best = Annotated[
    bool,
    typer.Option("--best", help="Run the full search as solve does, and show only its best epoch."),
]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")]
Jobs = Annotated[int, typer.Option(help="How many cores to use.")]


@dataclass
class SearchOptions:
    """The flags that set the fields of `Settings`. None leaves a field at its default."""

    heuristic: Annotated[
        str | None, choice(HEURISTICS, "The base heuristic; priced is our extension.")
    ] = None
    strategy: Annotated[
        str | None,
        choice(STRATEGIES, "How to learn; evolve is our extension. Default: static."),
    ] = None
    reading: Annotated[
        str | None, choice(choices.READINGS, "How to read the paper. Default: tables.")
    ] = None
    epochs: Annotated[
        int | None, typer.Option(help="Different packings a run; under evolve, epochs in all.")
    ] = None
    restarts: Annotated[int | None, typer.Option(help="Runs after the first.")] = None
    alpha: Annotated[float | None, typer.Option(help="The learning coefficient.")] = None
    rf: Annotated[float | None, typer.Option(help="The reinforcement factor. Default: 3.")] = None
    bf: Annotated[int | None, typer.Option(help="Idle epochs before a backtrack. Default: 10.")] = (
        None
    )
    seed: Annotated[int | None, typer.Option(help="The same seed repeats a run. Default: 0.")] = (
        None
    )
    engine: Annotated[
        str | None,
        choice(
            choices.ENGINES,
            "Both give the same result. Default: fast, but network for a small job.",
        ),
    ] = None
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each problem.")
    ] = None
    jobs: Annotated[int | None, typer.Option(help="How many cores to use. Default: 1.")] = None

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
        _protect_plugin_files(arguments)
        command(**arguments)

    signature = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])
    run.__dict__["__signature__"] = signature
    del run.__dict__["__wrapped__"]
    run.__annotations__ = {p.name: p.annotation for p in flat}
    return run


def _protect_plugin_files(arguments: dict[str, Any]) -> None:
    """Refuse an -o that would replace the file of a user's own heuristic or rule."""
    search, output = arguments.get("search"), arguments.get("output")
    if isinstance(search, SearchOptions) and str(output).lower().endswith(".py"):
        check_writable(str(output), plugin_files.files_in(search.heuristic, search.strategy))
