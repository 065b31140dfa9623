"""The groups of options that several commands share: the search, the file and the proof."""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, is_dataclass
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from augnet.base import choices, plugin_files
from augnet.cli import terminal
from augnet.cli.options import HEURISTICS, STRATEGIES, choice, option
from augnet.errors import SettingsError

if TYPE_CHECKING:
    from augnet import Optimum, Problem
    from augnet.io import ReadOptions

_COLUMNS = "Headings for a table that has none, such as item,weight,value. skip leaves one out."
_LAYOUT = (
    'The order of bare numbers, such as "n capacities each(requirements value)". '
    "The words are n, m, optimum, values, requirements, capacities, packing and skip."
)


@dataclass
class SearchOptions:
    """The flags that set the fields of `Settings`. None leaves a field at its default."""

    heuristic: Annotated[
        str | None, choice(HEURISTICS, "The base heuristic; priced is our extension.")
    ] = None
    strategy: Annotated[
        str | None,
        choice(STRATEGIES, "How to learn; noise, elite and evolve are ours. Default: static."),
    ] = None
    node: Annotated[list[str] | None, option("Your node class. Repeatable.", "FILE.py:NAME")] = None
    reading: Annotated[
        str | None, choice(choices.READINGS, "How to read the paper. Default: tables.")
    ] = None
    epochs: Annotated[
        int | None, option("Different packings a run; under evolve, epochs in all.")
    ] = None
    restarts: Annotated[int | None, option("Runs after the first.")] = None
    attempts: Annotated[int | None, option("Epochs in all, repeats included.")] = None
    alpha: Annotated[float | None, option("The learning coefficient.")] = None
    rf: Annotated[float | None, option("The reinforcement factor; 0 is off. Default: 3.")] = None
    bf: Annotated[int | None, option("Idle epochs to a backtrack; 0 is off. Default: 10.")] = None
    error: Annotated[str | None, choice(choices.SWITCH, "off keeps the first epoch's error.")] = (
        None
    )
    spread: Annotated[float | None, option("Of noise and elite. Default: by the size.")] = None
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
        given.pop("node", None)
        return given | {role: loaded for role, (_, loaded) in self.plug_ins.items()}

    @cached_property
    def plug_ins(self) -> dict[str, tuple[str, Any]]:
        """The heuristic, the strategy and the nodes by their option, as typed and as loaded."""
        named = {"heuristic": self.heuristic, "strategy": self.strategy}
        loader = plugin_files.PluginLoader()
        found = {role: (text, loader.one(role, text)) for role, text in named.items() if text}
        for text in self.node or ():
            if (role := plugin_files.node_option(node := loader.one("node", text))) in found:
                raise SettingsError(f"{found[role][0]} and {text} are of one kind. Give one.")
            found[role] = text, node
        return found


@dataclass
class FileOptions:
    """The options that say which problem to take from a source, and how to read it."""

    index: Annotated[int | None, option("One problem of a file that holds several, from 0.")] = None
    format: Annotated[
        str | None,
        option(f"One of {', '.join(choices.READ_FORMATS)}. Default: told by the content.", "NAME"),
    ] = None
    sheet: Annotated[str | None, option("One sheet of a workbook, or its position.", "NAME")] = None
    encoding: Annotated[str | None, option("Such as cp1250 or shift_jis.", "NAME")] = None
    separator: Annotated[str | None, option("comma, semicolon, tab, bar or space.", "NAME")] = None
    decimal: Annotated[str | None, choice((".", ","), "A table's decimal mark.")] = None
    capacity: Annotated[
        list[str] | None, option("Give or replace a capacity. Repeatable.", "NAME=NUMBER")
    ] = None
    value_column: Annotated[str | None, option("The column that holds the values.", "NAME")] = None
    ignore_column: Annotated[
        list[str] | None, option("Leave a column out. Repeatable.", "NAME")
    ] = None
    ignore_row: Annotated[list[int] | None, option("Leave a row out. Repeatable.", "LINE")] = None
    blank_is_zero: Annotated[
        bool, typer.Option("--blank-is-zero", help="An item's empty cell or dash means 0.")
    ] = False
    columns: Annotated[str | None, option(_COLUMNS, "NAMES")] = None
    rows: Annotated[
        str | None, option("The same for the rows, if the items run across.", "NAMES")
    ] = None
    range: Annotated[str | None, option("The table's cells, such as A3:D10.", "FIRST:LAST")] = None
    layout: Annotated[str | None, option(_LAYOUT, "WORDS")] = None
    copies_column: Annotated[str | None, option("Pack up to so many of each item.", "NAME")] = None
    group_column: Annotated[
        str | None, option("Pack at most one of the items that share a label.", "NAME")
    ] = None

    def read_options(self) -> "ReadOptions":
        """Return these options as the library takes them."""
        from augnet.io import ReadOptions

        return ReadOptions(
            capacities=dict(map(_parse_capacity, self.capacity or ())),
            ignore_columns=self.ignore_column or (),
            ignore_rows=self.ignore_row or (),
            **{name: value for name, value in vars(self).items() if hasattr(ReadOptions, name)},
        )


def _parse_capacity(given: str) -> tuple[str, float]:
    """Split the value of --capacity into a resource's name and a number."""
    from augnet.io.cell_numbers import numbers_by_mark

    name, _, amount = given.rpartition("=")
    found = set(numbers_by_mark(amount.strip()).values())
    if len(found) > 1 and "," in amount:
        raise SettingsError(f"--capacity {given} is ambiguous. Leave out any thousands separator.")
    if not name or not found:
        raise SettingsError(f'--capacity takes NAME=NUMBER, such as budget=9500, not "{given}".')
    return name.strip(), min(found)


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


class CommandWithSections(TyperCommand):
    """A command whose help lists the options for reading a file last, under their own heading."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[Any]] = {"Arguments": [], "Options": [], "File options": []}
        parameters = self.get_params(ctx)
        reads_files = {*FileOptions.__annotations__} <= {one.name for one in parameters}
        for one in parameters:
            title = "Arguments" if one.param_type_name == "argument" else "Options"
            is_for_files = reads_files and one.name in FileOptions.__annotations__
            sections["File options" if is_for_files else title].append(one.get_help_record(ctx))
        for title, records in sections.items():
            if any(records):
                with formatter.section(title):
                    formatter.write_dl(list(filter(None, records)))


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
