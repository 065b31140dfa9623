"""The class `Problem`: a multidimensional knapsack problem as validated, immutable data."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

import augnet
from augnet.base.arrays import Flags, Floats
from augnet.base.atomic_files import PathLike
from augnet.errors import InputError
from augnet.problem.integer_grid import IntegerGrid, as_written, to_grid
from augnet.problem.validation import Origin, checked_arrays, checked_names, checked_origins


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """A choice of items with the greatest total value that exceeds no resource's capacity.

    A problem has no field for a known optimum, so the solver cannot see one.

    Parameters
    ----------
    values : array_like
        The value cᵢ of each of the n items.
    requirements : array_like
        What the items need, with a row for each resource as in SciPy's `A_ub`. So ``requirements[j,
        i]`` is the paper's Aᵢⱼ.
    capacities : array_like
        The capacity bⱼ of each of the m resources.
    items : iterable, optional
        The names of the items. The default is T1, T2 and so on.
    resources : iterable, optional
        The names of the resources. The default is R1, R2 and so on.
    name : str, default "problem"
        The name of the problem.
    origins : iterable, optional
        For each item None, or if it stands for copies of a table's row, that row's number, its name
        and how many copies. ``load(copies_column=...)`` fills this in, and packings are listed by
        it, as in "Van × 2". It has no effect on a search.

    Raises
    ------
    InputError
        If the shapes disagree, or a number is negative, missing or out of range.
    LimitError
        If there are more than 20 million requirements.

    Examples
    --------
    >>> problem = Problem([8, 10], [[1, 3], [6, 4]], [3, 6], items=["Tent", "Stove"])
    >>> problem.is_feasible([1, 1]), problem.value_of([0, 1])
    (False, 10)
    """

    values: Floats
    requirements: Floats
    capacities: Floats
    items: tuple[str, ...]
    resources: tuple[str, ...]
    name: str
    origins: tuple[Origin | None, ...]

    def __init__(
        self,
        values: ArrayLike,
        requirements: ArrayLike,
        capacities: ArrayLike,
        *,
        items: Iterable[object] | None = None,
        resources: Iterable[object] | None = None,
        name: str = "problem",
        origins: Iterable[Any] | None = None,
    ) -> None:
        c, a, b = checked_arrays(values, requirements, capacities)
        self.__dict__.update(
            values=c,
            requirements=a,
            capacities=b,
            items=checked_names(items, len(c), "items", "T{}".format),
            resources=checked_names(resources, len(b), "resources", "R{}".format),
            name=str(name).encode("utf-8", "replace").decode(),
            origins=checked_origins(origins, len(c)),
        )

    @property
    def n(self) -> int:
        """The number of items."""
        return len(self.values)

    @property
    def m(self) -> int:
        """The number of resources."""
        return len(self.capacities)

    @cached_property
    def fits_alone(self) -> Flags:
        """For each item, whether it fits into the empty knapsack."""
        return np.asarray((self.requirements <= self.capacities[:, None]).all(axis=0))

    @cached_property
    def value_grid(self) -> IntegerGrid:
        """The values in whole units."""
        return to_grid(self.values)

    @cached_property
    def resource_grids(self) -> tuple[IntegerGrid, ...]:
        """Each resource in whole units. Both engines decide on these what fits."""
        return tuple(map(to_grid, self.requirements, self.capacities.tolist()))

    def value_from_units(self, units: int) -> float:
        """Turn a sum of the units of `value_grid` into a value.

        Parameters
        ----------
        units : int
            The sum, such as an epoch's score.

        Returns
        -------
        int or float
            The value, as an int if it is a whole number.
        """
        scale = self.value_grid.scale
        return units if scale == 1 else _plain(units / scale)

    def value_of(self, x: ArrayLike) -> float:
        """Add up the values of a packing exactly.

        Parameters
        ----------
        x : array_like
            The packing, as n zeros and ones.

        Returns
        -------
        int or float
            The total value, as an int if it is a whole number.

        Raises
        ------
        InputError
            If `x` is not n zeros and ones.
        """
        return _plain(_total(self.values[self._chosen(x)]))

    def usage(self, x: ArrayLike) -> list[float]:
        """Add up exactly how much of each resource a packing uses.

        Parameters
        ----------
        x : array_like
            The packing, as n zeros and ones.

        Returns
        -------
        list of float
            The amount of each resource.

        Raises
        ------
        InputError
            If `x` is not n zeros and ones.
        """
        return [_plain(_total(row)) for row in self.requirements[:, self._chosen(x)]]

    def is_feasible(self, x: ArrayLike) -> bool:
        """Check a packing against the original numbers, in exact arithmetic.

        Parameters
        ----------
        x : array_like
            The packing, as n zeros and ones.

        Returns
        -------
        bool
            Whether it stays within every capacity.

        Raises
        ------
        InputError
            If `x` is not n zeros and ones.
        """
        rows = self.requirements[:, self._chosen(x)]
        return all(map(_within, rows, self.capacities.tolist()))

    def to_dict(self) -> dict[str, Any]:
        """Convert the problem to data that JSON can hold.

        Returns
        -------
        dict
            The arguments from which ``Problem(**data)`` makes it again.
        """
        return {
            "name": self.name,
            "values": _listed(self.values),
            "requirements": [_listed(row) for row in self.requirements],
            "capacities": _listed(self.capacities),
            "items": list(self.items),
            "resources": list(self.resources),
        } | ({"origins": [one and list(one) for one in self.origins]} if any(self.origins) else {})

    def renamed(self, name: str) -> Self:
        """Copy the problem under another name.

        Parameters
        ----------
        name : str
            The new name.

        Returns
        -------
        Problem
            The copy.
        """
        return replace(self, name=name)

    def save(self, path: PathLike, format: str | None = None) -> None:
        """Write the problem to a file.

        Parameters
        ----------
        path : str or path
            The file to write.
        format : str, optional
            The format, if it is not the one that the suffix names. See `augnet.save`.

        Raises
        ------
        OutputError
            If the file cannot be written.
        """
        augnet.save(self, path, format=format)

    def _chosen(self, x: ArrayLike) -> Flags:
        flags = np.asarray(x)
        if flags.shape != (self.n,) or not np.isin(flags, (0, 1)).all():
            raise InputError(f"A packing is {self.n} zeros and ones, one for each item.")
        return flags.astype(bool)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.name, self.values.tobytes()))

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.n} items, {self.m} resources>"

    def _repr_html_(self) -> str:
        return augnet.to_html(self)


def _total(numbers: Floats) -> Fraction:
    if (numbers == np.rint(numbers)).all() and numbers.sum() < 2**53:
        return Fraction(int(numbers.sum()))
    return sum(map(as_written, numbers.tolist()), Fraction())


def _within(needs: Floats, capacity: float) -> bool:
    total = float(needs.sum())
    if abs(total - capacity) > 1e-9 * capacity:  # far beyond any rounding in that sum
        return total < capacity
    # Binary fractions such as 3/2³⁰ are exact as floats, though their decimals are cut short.
    return _total(needs) <= as_written(capacity) or sum(map(Fraction, needs.tolist())) <= capacity


def _plain(number: Fraction) -> float:
    return int(number) if number.denominator == 1 else float(number)


def _listed(numbers: Floats) -> list[float]:
    return [int(x) if x.is_integer() and x < 2**53 else x for x in numbers.tolist()]


def check_problem(problem: object) -> None:
    """Refuse anything but a `Problem`. The commonest slip is to pass a file name."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"Expected a Problem, not {type(problem).__name__}: this stays with the knapsack. Make "
            "one with augnet.load(path), augnet.example(name) or augnet.Problem(values, "
            "requirements, capacities). augnet.network.NetworkSimulation runs any other network."
        )
