"""Lay out a problem's numbers in the arrays that the kernels need, and call the kernels."""

from abc import ABC, abstractmethod
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.ties import without_noise
from augnet.core import Core
from augnet.fast import kmw_st_kernel, priced_kernel
from augnet.fast.simd import LANES
from augnet.heuristics import Priced
from augnet.problem import Problem

Number = TypeVar("Number", np.float64, np.int64)


def fits_int32(problem: Problem) -> bool:
    """Return whether every capacity, counted in its largest possible unit, fits into 32 bits."""
    return all(grid.capacity // grid.divisor < 2**31 - 1 for grid in problem.resource_grids)


class Packer(ABC):
    """The base of the classes that pack the free items of one core with one kernel."""

    def __init__(self, problem: Problem, core: Core, reading: str) -> None:
        units = np.array([grid.units for grid in problem.resource_grids])
        capacities = np.array([grid.capacity for grid in problem.resource_grids], np.int64)
        self.tables = reading == "tables"
        self.values = problem.values[core.free]
        self.needs = problem.requirements[:, core.free]
        self.units = np.ascontiguousarray(units[:, core.free].T)
        self.room = capacities - units[:, core.packed].sum(axis=1)
        self.value_units = problem.value_grid.units[core.free]
        self.fixed_score = int(problem.value_grid.units[core.packed].sum())

    @abstractmethod
    def pack(self, weights: Floats) -> tuple[Flags, int]:
        """Return one epoch's packing and score."""

    def pack_batch(self, weights: Floats) -> tuple[Flags, Integers]:
        """Return the packing and score for each row of weights."""
        packed, scores = zip(*map(self.pack, np.ascontiguousarray(weights)), strict=True)
        return np.array(packed), np.array(scores, np.int64)


class GradientPacker(Packer):
    """A packer that runs KMW if `adding` is true, and ST otherwise."""

    def __init__(self, problem: Problem, core: Core, reading: str, adding: bool) -> None:
        super().__init__(problem, core, reading)
        self.adding = adding
        if not adding:
            self.room = self.room - self.units.sum(axis=0)
        scales = np.array([float(grid.scale) for grid in problem.resource_grids])
        st_rates = -1 / (scales * np.maximum(problem.capacities, 1e-70) ** 2)
        resources = [problem.capacities, scales, 1 / scales, self.needs.max(axis=1), st_rates]
        self.resources = _padded(np.array(resources))

        sizes = (self.needs / np.maximum(problem.capacities, 1e-70)[:, None]).sum(axis=0)
        worth = self.values / np.maximum(sizes, 1e-130)
        rough_order = np.argsort(-worth if adding else worth, kind="stable")
        self._moves = np.empty(len(self.values), np.int64)  # the kernel lists its moves here
        self._lay_out(rough_order)
        *_, moved = kmw_st_kernel.epoch(np.ones(len(self.values)), *self._arguments)
        moves = self._moves[:moved]
        self._lay_out(np.concatenate([rough_order[moves], np.delete(rough_order, moves)]))

    def pack(self, weights: Floats) -> tuple[Flags, int]:
        packed, score, _ = kmw_st_kernel.epoch(weights, *self._arguments)
        return packed, self.fixed_score + score

    def _lay_out(self, item_at: Integers) -> None:
        """Arrange the kernel's arguments so that slot s holds the item `item_at[s]`."""
        m, n = self.needs.shape
        padded = np.pad(self.needs[:, item_at], ((0, m % 2), (0, -n % LANES)))
        blocks = _aligned(padded.reshape(len(padded), -1, LANES).transpose(1, 0, 2))
        values = self.values[item_at]
        self._arguments = (
            self.adding,
            self.tables,
            item_at,
            values,
            blocks,
            _padded(self.units[item_at]),
            self.resources,
            _padded(self.room),
            np.lexsort((item_at, -values)),
            self.value_units,
            self._moves,
        )


class PricedPacker(Packer):
    """A packer that runs the priced heuristic."""

    def __init__(self, problem: Problem, core: Core, reading: str, prices: Floats) -> None:
        super().__init__(problem, core, reading)
        costs = np.zeros(len(self.values))
        for price, row in zip(prices, self.needs, strict=True):  # the network's order of adding
            costs += price * row
        costs = np.maximum(costs, Priced.least_cost * self.values)
        self.needs_nothing = ~self.needs.any(axis=0)
        self.costs = np.where(costs > 0, costs, 1.0)

        unit = np.array([grid.divisor for grid in problem.resource_grids])
        width = np.int32 if fits_int32(problem) else np.int64
        room, padding = self.room // unit, (0, -problem.m % priced_kernel.RESOURCE_STRIDE)
        units = np.minimum(self.units // unit, room + 1)
        dearest_first = np.argsort(-prices * problem.capacities)  # misfits show there soonest
        self.units = np.pad(units[:, dearest_first], ((0, 0), padding)).astype(width, order="C")
        self.room = np.pad(room[dearest_first], padding).astype(width)
        self._orders: dict[bytes, Integers] = {}

    def pack(self, weights: Floats) -> tuple[Flags, int]:
        order = self._ranking(weights[:, None])
        packed = priced_kernel.sweep(order, self.tables, self.units, self.room)
        return packed, self.fixed_score + int(packed @ self.value_units)

    def pack_batch(self, weights: Floats) -> tuple[Flags, Integers]:
        count, by_item = len(weights), weights.T
        if count % LANES:
            by_item = np.pad(by_item, ((0, 0), (0, -count % LANES)), mode="edge")
        levels, high = np.empty(2), np.empty((by_item.shape[1] // LANES, len(by_item)), np.int64)
        if not (
            self.tables and priced_kernel.find_levels(np.ascontiguousarray(by_item), levels, high)
        ):
            return super().pack_batch(weights)
        if (order := self._orders.get(levels.tobytes())) is None:
            order = self._ranking(levels[None, :])
            self._orders = {levels.tobytes(): order}
        packed, scores = priced_kernel.sweep_two_levels(
            high, order, self.units, self.room, self.value_units
        )
        return packed.view(np.bool_).T[:count], self.fixed_score + scores[:count]

    def _ranking(self, weights: Floats) -> Integers:
        """Rank items × alternatives by falling G, as flat indices; ties go to the lowest item."""
        utilities = without_noise(self.values[:, None] * weights / self.costs[:, None])
        utilities[self.needs_nothing] = np.inf
        return np.argsort(-utilities, axis=None, kind="stable")


def _padded(array: NDArray[Number]) -> NDArray[Number]:
    """Fill up the last axis with zeros, to whole vectors."""
    return _aligned(np.pad(array, [(0, 0)] * (array.ndim - 1) + [(0, -array.shape[-1] % LANES)]))


def _aligned(array: NDArray[Number]) -> NDArray[Number]:
    """Return a copy that starts on a cache line, so that no vector load straddles two."""
    spare = np.empty(array.size + 8, array.dtype)
    start = -spare.ctypes.data % 64 // 8
    copy = spare[start : start + array.size].reshape(array.shape)
    copy[...] = array
    return copy
