"""A core (our extension): the items the network decides on, all others being fixed."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.errors import SettingsError
from augnet.problem import Problem
from augnet.problem.bound import Bound


@dataclass(frozen=True, eq=False)
class Core:
    """`free` lists the open items in rising order; `packed` flags those fixed in the knapsack."""

    free: Integers
    packed: Flags

    @classmethod
    def whole(cls, problem: Problem) -> Self:
        """No item is fixed."""
        return cls(np.arange(problem.n), np.zeros(problem.n, dtype=bool))

    @classmethod
    def around_lp(cls, problem: Problem, bound: Bound, size: int) -> Self:
        """Leave open the `size` items whose reduced cost is nearest zero.

        The others keep their LP value: in if the reduced cost is positive, out if not.
        """
        if size >= problem.n:
            return cls.whole(problem)
        reduced_costs = bound.reduced_costs(problem)
        doubt = np.where(problem.fits_alone, np.abs(reduced_costs), np.inf)
        by_doubt = np.argsort(doubt, kind="stable")
        free, fixed = by_doubt[:size], by_doubt[size:]
        surest_first = fixed[(reduced_costs[fixed] > 0) & problem.fits_alone[fixed]][::-1]
        # With rough prices the favourites may not all fit; those that do not stay open.
        fitting = np.ones(len(surest_first), dtype=bool)
        for grid in problem.resource_grids:
            fitting &= np.cumsum(grid.units[surest_first]) <= grid.capacity
        packed = np.zeros(problem.n, dtype=bool)
        packed[surest_first[fitting]] = True
        return cls(np.sort(np.concatenate([free, surest_first[~fitting]])), packed)

    def check(self, problem: Problem) -> None:
        """Refuse a core, made by hand, that does not suit `problem`."""
        free, packed = np.asarray(self.free), np.asarray(self.packed)
        if not (
            (packed.shape, packed.dtype.kind) == ((problem.n,), "b")
            and (free.ndim, free.dtype.kind) == (1, "i")
            and np.array_equal(free, np.intersect1d(free, np.flatnonzero(~packed)))
            and all(grid.units[packed].sum() <= grid.capacity for grid in problem.resource_grids)
        ):
            raise SettingsError(
                "A core needs its free items as an array in rising order, and n flags for the "
                "items fixed in the knapsack, which must fit together and not be free."
            )

    def full_packing(self, chosen: Flags) -> Flags:
        """Extend a choice among the free items to all n."""
        packed = self.packed.copy()
        packed[self.free] = chosen
        return packed

    def full_weights(self, weights: Floats) -> Floats:
        """Extend the free items' weights to all n; a fixed item's weight plays no part."""
        full = np.ones(len(self.packed))
        full[self.free] = weights
        return full
