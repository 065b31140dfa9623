"""The fast engine: Numba kernels that give the same packing as the network for the same weights."""

from collections.abc import Iterable
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.fast.packers import GradientPacker, Packer, PricedPacker, fits_int32
from augnet.heuristics import BUILT_IN, KMW, Heuristic, Priced
from augnet.problem import Problem
from augnet.problem.bound import Bound
from augnet.problem.core import Core

__all__ = ["FastEngine", "warm_up"]


class FastEngine:
    """Weights in, packing out, for one of the built-in heuristics."""

    def __init__(self, problem: Problem, bound: Bound, heuristic: Heuristic, reading: str) -> None:
        self.problem, self.bound, self.heuristic, self.reading = problem, bound, heuristic, reading
        self._whole = Core.whole(problem)
        self._packers: WeakKeyDictionary[Core, Packer] = WeakKeyDictionary()

    def pack(self, weights: Floats) -> tuple[Flags, int]:
        """Run one epoch; return the packing and its score."""
        return self._packer(self._whole).pack(weights)

    def pack_batch(self, weights: Floats, core: Core) -> tuple[Flags, Integers]:
        """Run an epoch for each row of weights, on the core's free items alone."""
        return self._packer(core).pack_batch(weights)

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
    """Compile or load the kernels that a search will need, so that no clock counts it."""
    for heuristic in heuristics:
        _warm_up("priced" if isinstance(heuristic, Priced) else "kmw", fits_int32(problem))


@cache
def _warm_up(heuristic: str, narrow: bool) -> None:
    size = 1 if narrow else 2**32
    problem = Problem([1, 2], [[size, size + 1]], [size + 1])
    bound = Bound(2.0, np.array([1 / size]), 2)  # any will do, and the LP would load SciPy
    engine = FastEngine(problem, bound, BUILT_IN[heuristic], "tables")
    engine.pack(np.ones(2))
    engine.pack_batch(np.ones((1, 2)), Core.whole(problem))
