"""Find the exact optimum by branch and bound, a block of partial packings at a time.

A MILP solver accepts what is within its tolerances, about the sixth digit, and so calls the wrong
packing optimal when values are close or mixed in size. Here what fits and what is better are
decided on integers. Floats serve only for bounds, which hold at any prices of 0 or more and are
widened by more than their rounding.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags, Floats, Integers
from augnet.problem import Problem
from augnet.problem.integer_grid import as_written

_ENUMERATED = 16  # items; so few need neither an LP nor a clock
_BLOCK = 2048
_NUMBERS_HELD = 2**23  # on one path from the root to a leaf
_PRICE_LISTS = 96  # kept for each depth
_SAMPLE = 24  # partial packings for which new prices are sought


@dataclass(frozen=True)
class _Block:
    """Partial packings, in each of which the first `depth` items are decided."""

    depth: int
    values: NDArray[Any]
    rooms: Integers  # resources × partial packings
    took: Flags  # whether each took the item decided last
    origins: Integers  # which of the parent's each one continues
    parent: "_Block | None" = None

    def __len__(self) -> int:
        return len(self.values)

    def only(self, kept: Integers) -> "_Block":
        parts = self.values[kept], self.rooms.take(kept, 1), self.took[kept], self.origins[kept]
        return _Block(self.depth, *parts, self.parent)


class BranchAndBound:
    """The search for a problem's best packing, until `deadline` on `time.perf_counter`."""

    def __init__(self, problem: Problem, deadline: float, stop: Callable[[], bool] | None) -> None:
        self._problem, self._stop = problem, stop
        items = np.flatnonzero(problem.fits_alone & (problem.values > 0))
        prices = np.zeros(problem.m)
        self._deadline = math.inf
        if len(items) > _ENUMERATED:
            from augnet.bound import lp_bound  # SciPy is slow to load

            self._deadline = deadline
            prices = lp_bound(problem, max(deadline - time.perf_counter(), 1e-3)).prices.clip(0)
        # The surest items come first, so the tree is narrow until its last levels.
        sureness = np.abs(problem.values - prices @ problem.requirements)
        keys = np.vstack([problem.requirements, problem.values, -sureness])[:, items]
        order = np.lexsort(keys)
        self._items = items = items[order]
        self._is_copy = [False, *(np.diff(keys[:-1, order]) == 0).all(axis=0).tolist()]

        self._values = _whole_values(problem, items)
        self._needs, self._capacities = _whole_resources(problem, items)
        self._worths = self._values.astype(float)
        self._sizes = np.maximum(self._capacities, 1).astype(float)
        self._shares = self._needs / self._sizes[:, None]
        self._rounding = (len(items) + problem.m + 8) * 2.0**-50
        unit = self._worths.sum() / (problem.values[items].sum() or 1.0)
        self._first_prices = np.stack([unit * prices * problem.capacities, np.zeros(problem.m)])
        self._price_lists: dict[int, tuple[Floats, Floats]] = {}
        self._visits = [0] * (len(items) + 1)
        self._random = np.random.default_rng(0)
        self._best_value, self._best = 0, np.zeros(problem.n, dtype=bool)

    def best_packing(self) -> Flags | None:
        """Return an optimal packing, or None if time ran out."""
        cells = max(len(self._items), 1) * (self._problem.m + 3)
        width = min(max(_NUMBERS_HELD // cells, 1), _BLOCK)
        # Narrow dives first: a good packing found early cuts most of the tree away.
        for beam in (16, 256):
            if self._explore(min(beam, width), backtrack=False):
                return self._best
        return self._best if self._explore(width, backtrack=True) else None

    def _explore(self, width: int, *, backtrack: bool) -> bool:
        """Search depth first, best bound first, and return whether the search was complete."""
        nothing = np.zeros(1, dtype=np.int64)
        values = nothing.astype(self._values.dtype)
        waiting = [_Block(0, values, self._capacities[:, None], nothing > 0, nothing)]
        whole = True
        while waiting:
            if time.perf_counter() > self._deadline or (self._stop and self._stop()):
                return False
            block = waiting.pop()
            if block.depth == len(self._items):
                self._keep_best(block)
                continue
            block = self._branch(block)
            margins = self._margins(block, reprice=backtrack)
            alive = np.flatnonzero(margins >= 0)
            if len(alive) > width:
                alive = alive[np.argsort(-margins[alive], kind="stable")]
                if backtrack:
                    waiting.append(block.only(alive[len(alive) // 2 :]))
                whole &= backtrack
                alive = alive[: len(alive) // 2 if backtrack else width]
            if len(alive):
                waiting.append(block.only(alive))
        return whole

    def _branch(self, block: _Block) -> _Block:
        """Extend each partial packing with the next item, where it fits, and without it."""
        depth = block.depth
        need = self._needs[:, depth, None]
        fits = (block.rooms >= need).all(axis=0)
        # Of items that are alike, only the first few need be tried.
        takers = np.flatnonzero(fits & block.took if self._is_copy[depth] else fits)
        origins = np.concatenate([takers, np.arange(len(block))])
        values, rooms = block.values[origins], block.rooms.take(origins, 1)
        values[: len(takers)] += self._values[depth]
        rooms[:, : len(takers)] -= need
        took = np.arange(len(origins)) < len(takers)
        return _Block(depth + 1, values, rooms, took, origins, block)

    def _margins(self, block: _Block, *, reprice: bool) -> Floats:
        """Bound how far each partial packing could beat the best; below 0 if it cannot."""
        depth = block.depth
        wanted = (self._best_value + 1 - block.values).astype(float)
        rooms = block.rooms / self._sizes[:, None]
        prices, gains = self._price_lists.get(depth) or self._priced(self._first_prices, depth)
        bounds = prices @ rooms
        bounds += gains[:, None]
        margins: Floats = bounds.min(axis=0) * (1 + self._rounding) - wanted
        alive = np.flatnonzero((margins >= 0) & (wanted > 0))
        if reprice and len(alive) > 20 * _SAMPLE:
            self._visits[depth] += 1
            if self._visits[depth] <= 4 or self._visits[depth] % 16 == 0:
                some = self._random.choice(alive, _SAMPLE)
                start = prices[bounds[:, some].argmin(axis=0)]
                found = self._lowered(start, rooms[:, some].T, wanted[some], depth)
                first, rest = prices[:2], prices[2 : _PRICE_LISTS - _SAMPLE]
                self._priced(np.vstack([first, found, rest]), depth)
        return margins

    def _priced(self, prices: Floats, depth: int) -> tuple[Floats, Floats]:
        """Keep price lists, each with what the undecided items would gain at those prices."""
        worths = self._worths[depth:] * (1 + self._rounding)
        gains = np.maximum(worths - prices @ self._shares[:, depth:], 0).sum(axis=1)
        self._price_lists[depth] = prices, gains
        return prices, gains

    @np.errstate(over="ignore", invalid="ignore")  # a step that runs away is never the best
    def _lowered(self, prices: Floats, rooms: Floats, wanted: Floats, depth: int) -> Floats:
        """Find prices that tighten each room's bound, by subgradient steps of Polyak's length."""
        worths, shares = self._worths[depth:], self._shares[:, depth:]
        best, lowest = prices.copy(), np.full(len(prices), np.inf)
        for step in range(20):
            gains = np.maximum(worths - prices @ shares, 0)
            bounds = (prices * rooms).sum(axis=1) + gains.sum(axis=1)
            lower = bounds < lowest
            best[lower], lowest[lower] = prices[lower], bounds[lower]
            slopes = rooms - (gains > 0) @ shares.T
            slopes[(slopes > 0) & (prices == 0)] = 0
            drops = np.maximum(bounds - 0.97 * wanted, 0) * 1.5 * 0.92**step
            lengths = drops / np.maximum((slopes**2).sum(axis=1), 1e-30)
            prices = np.maximum(prices - lengths[:, None] * slopes, 0)
        return best

    def _keep_best(self, leaves: _Block) -> None:
        for leaf in np.argsort(-leaves.values, kind="stable").tolist():
            if leaves.values[leaf] <= self._best_value:
                return
            packed, block, place = np.zeros(self._problem.n, dtype=bool), leaves, leaf
            while block.parent is not None:
                packed[self._items[block.depth - 1]] = block.took[place]
                block, place = block.parent, block.origins[place]
            if _fits_as_written(self._problem, packed):
                self._best_value, self._best = int(leaves.values[leaf]), packed


def _whole_values(problem: Problem, items: Integers) -> NDArray[Any]:
    """Return the values in their largest common unit, as Python ints if 64 bits are too few."""
    units = problem.value_grid.units[items].tolist()
    if not problem.value_grid.exact:
        written = [as_written(value) for value in problem.values[items].tolist()]
        scale = math.lcm(*(value.denominator for value in written))
        units = [int(value * scale) for value in written]
    divisor = math.gcd(*units)
    units = [unit // divisor for unit in units]
    return np.array(units, dtype=np.int64 if sum(units) < 2**62 else object)


def _whole_resources(problem: Problem, items: Integers) -> tuple[Integers, Integers]:
    """Return needs and capacities that turn away no packing that fits.

    A grid whose amounts were rounded is given slack.
    """
    grids = problem.resource_grids
    needs = np.array([grid.units[items] for grid in grids], dtype=np.int64)
    capacities = [grid.capacity + (0 if grid.exact else len(items) + 1) for grid in grids]
    divisors = np.maximum(np.gcd.reduce(needs, axis=1), 1)
    return needs // divisors[:, None], np.array(capacities, dtype=np.int64) // divisors


def _fits_as_written(problem: Problem, packed: Flags) -> bool:
    """Check a packing exactly on the resources whose grids were given slack."""
    rows = zip(problem.resource_grids, problem.requirements, problem.capacities, strict=True)
    return all(
        grid.exact or sum(map(as_written, needs[packed].tolist())) <= as_written(capacity)
        for grid, needs, capacity in rows
    )
