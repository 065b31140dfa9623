"""The core of a problem (our extension): the items to decide on, all others being fixed."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.bound import Bound
from augnet.errors import SettingsError
from augnet.problem import Problem

__all__ = ["Core"]


@dataclass(frozen=True, eq=False)
class Core:
    """A division of the items into free ones, which the network decides on, and fixed ones.

    Parameters
    ----------
    free : ndarray of int
        The free items, in rising order.
    packed : ndarray of bool
        For each of the n items, whether it is fixed in the knapsack.
    """

    free: Integers
    packed: Flags

    @classmethod
    def whole(cls, problem: Problem) -> Self:
        """Make the core in which no item is fixed.

        Parameters
        ----------
        problem : Problem
            The problem.

        Returns
        -------
        Core
            The core of all n items.
        """
        return cls(np.arange(problem.n, dtype=np.int64), np.zeros(problem.n, dtype=bool))

    @classmethod
    def around_lp(cls, problem: Problem, bound: Bound, size: int) -> Self:
        """Make the core of the items whose reduced cost is nearest to zero.

        The others keep their LP value: they are in if the reduced cost is positive, and out if not.

        Parameters
        ----------
        problem : Problem
            The problem.
        bound : Bound
            Its LP bound.
        size : int
            The number of free items. More stay free if the fixed ones would not fit together.

        Returns
        -------
        Core
            The core.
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
        """Refuse a core, made by hand, that does not suit a problem.

        Parameters
        ----------
        problem : Problem
            The problem.

        Raises
        ------
        SettingsError
            If an array has the wrong shape or order, or the fixed items do not fit.
        """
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
        """Extend a choice among the free items to all n items.

        Parameters
        ----------
        chosen : ndarray of bool
            A flag for each free item.

        Returns
        -------
        ndarray of bool
            A flag for each item of the problem.
        """
        packed = self.packed.copy()
        packed[self.free] = chosen
        return packed

    def full_weights(self, weights: Floats) -> Floats:
        """Extend the weights of the free items to all n items.

        Parameters
        ----------
        weights : ndarray of float
            A weight for each free item.

        Returns
        -------
        ndarray of float
            A weight for each item of the problem. That of a fixed item is 1, and plays no part.
        """
        full = np.ones(len(self.packed))
        full[self.free] = weights
        return full
