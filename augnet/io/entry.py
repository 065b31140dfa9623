"""What goes into a reader, and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from augnet.base import choices
from augnet.base.checks import check_choice, check_number
from augnet.problem import Problem


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Ways to overrule or settle what a reader would work out by itself."""

    format: str | None = None
    encoding: str | None = None
    decimal: str | None = None  # "." or ","
    capacities: Mapping[str, float] = field(default_factory=dict)  # by resource name
    value_column: str | None = None
    ignore_columns: Sequence[str] = ()
    ignore_rows: Sequence[int] = ()  # by line number

    def __post_init__(self) -> None:
        if self.format is not None:
            check_choice("format", self.format, choices.FORMATS)
        if self.decimal is not None:
            check_choice("decimal mark", self.decimal, (".", ","))
        for name, capacity in self.capacities.items():
            check_number(f"The capacity of {name}", capacity)
        if isinstance(self.ignore_columns, str):
            object.__setattr__(self, "ignore_columns", [self.ignore_columns])


@dataclass(frozen=True)
class Entry:
    """A problem as found in a file. Its stated optimum stays here, out of the solver's sight."""

    problem: Problem
    format: str
    stated_optimum: float | None = None
    notes: tuple[str, ...] = ()  # what the reader assumed or left out
