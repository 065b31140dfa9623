"""The interface of the compiled kernels: weights go in, and a packing comes out."""

from collections.abc import Iterable
from functools import cache, cached_property
from weakref import WeakKeyDictionary

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.bound import Bound
from augnet.core import Core
from augnet.fast.packers import GradientPacker, Packer, PricedPacker, fits_int32
from augnet.heuristics import BUILT_IN, KMW, Heuristic, Priced
from augnet.problem import Problem, check_problem


class FastEngine:
    """An engine that runs the epochs of a built-in heuristic in compiled code.

    It gives the same packing as the network for the same weights, and emits no events.

    Parameters
    ----------
    problem : Problem
        The problem to pack.
    bound : Bound
        Its LP bound, whose prices the priced heuristic uses.
    heuristic : Heuristic
        An instance of `KMW`, `ST` or `Priced`.
    reading : str
        The reading of the paper, "tables" or "printed".
    """

    def __init__(self, problem: Problem, bound: Bound, heuristic: Heuristic, reading: str) -> None:
        check_problem(problem)
        self.problem, self.bound, self.heuristic, self.reading = problem, bound, heuristic, reading
        self._packers: WeakKeyDictionary[Core, Packer] = WeakKeyDictionary()

    def pack(self, weights: Floats) -> tuple[Flags, int]:
        """Run one epoch.

        Parameters
        ----------
        weights : ndarray of float
            The weight ωᵢ of each item.

        Returns
        -------
        tuple of (ndarray of bool, int)
            A flag for each packed item, and KV in the units of `problem.value_grid`.
        """
        return self._whole.pack(weights)

    def pack_batch(self, weights: Floats, core: Core) -> tuple[Flags, Integers]:
        """Run several epochs on the free items of a core.

        Parameters
        ----------
        weights : ndarray of float
            A row for each epoch, and a column for each free item.
        core : Core
            The items that are free, and those that are fixed in the knapsack.

        Returns
        -------
        tuple of (ndarray of bool, ndarray of int)
            The packings, shaped as `weights`, and each KV in the units of `problem.value_grid`.
        """
        return self._packer(core).pack_batch(weights)

    @cached_property
    def _whole(self) -> Packer:
        return self._packer(Core.whole(self.problem))

    def _packer(self, core: Core) -> Packer:
        packer = self._packers.get(core)
        if packer is None:
            if isinstance(self.heuristic, Priced):
                packer = PricedPacker(self.problem, core, self.reading, self.bound.prices)
            else:
                adding = isinstance(self.heuristic, KMW)
                packer = GradientPacker(self.problem, core, self.reading, adding)
            self._packers[core] = packer
        return packer


def warm_up(problem: Problem, heuristics: Iterable[Heuristic]) -> None:
    """Compile or load the kernels that a search will need, so that no clock counts that time."""
    for heuristic in heuristics:
        _warm_up("priced" if isinstance(heuristic, Priced) else "kmw", fits_int32(problem))


@cache  # it takes a millisecond even when the kernels are loaded
def _warm_up(heuristic: str, narrow: bool) -> None:
    size = 1 if narrow else 2**32  # the priced kernels come in two integer widths
    tiny = Problem([1, 2], [[size, size + 1]], [size + 1])
    bound = Bound(2.0, np.array([1 / size]), 2)  # any will do, and the LP would load SciPy
    engine = FastEngine(tiny, bound, BUILT_IN[heuristic], "tables")
    engine.pack(np.ones(2))
    engine.pack_batch(np.ones((1, 2)), Core.whole(tiny))
