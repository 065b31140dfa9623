"""What goes into a reader, and what comes out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from augnet.base import choices
from augnet.base.argument_checks import check_choice, check_number
from augnet.errors import InputError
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
    sheet: str | int | None = None  # a workbook's sheet, by name or by position from 1
    blank_is_zero: bool = False

    def __post_init__(self) -> None:
        if self.format is not None:
            check_choice("format", self.format, choices.READ_FORMATS)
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


class Caution(str):
    """A note about something that could change the answer. `load` also warns of it."""

    __slots__ = ()


def short_list(names: Iterable[object], most: int = 8) -> str:
    """The first few of some names, for a message."""
    rest = iter(names)
    shown = ", ".join(map(str, islice(rest, most)))
    return shown + (f" and {more:,} more" if (more := sum(1 for _ in rest)) else "")


def without_negative_values(
    source: str, sizes: Problem, signed_values: ArrayLike
) -> tuple[Problem, tuple[str, ...]]:
    """Leave out the items of negative value. `sizes` is the problem with the signs dropped."""
    losing = np.asarray(signed_values, dtype=np.float64) < 0
    if not losing.any():
        return sizes, ()
    if losing.all():
        raise InputError(
            f"{source}: every value is negative, so nothing would be packed. AugNN finds the "
            "greatest total value: give each item's gain as a positive number."
        )
    names = np.array(sizes.items, dtype=object)
    problem = Problem(
        sizes.values[~losing],
        sizes.requirements[:, ~losing],
        sizes.capacities,
        items=names[~losing],
        resources=sizes.resources,
        name=sizes.name,
    )
    note = f"An item of negative value is never packed. Left out: {short_list(names[losing])}."
    return problem, (Caution(note),)
