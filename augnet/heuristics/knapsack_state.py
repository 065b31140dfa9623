"""The state of the knapsack within an epoch: what is packed, and how much room is left."""

import math
from collections.abc import Sequence
from functools import cached_property
from operator import add, le, sub, truediv

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.problem import Problem


class Knapsack:
    """The state that the knapsack node keeps, and that a heuristic may read.

    Sums are kept exactly in whole units (see `augnet.problem.integer_grid`), and shown in the
    problem's own units. Items and resources count from 0.

    Parameters
    ----------
    problem : Problem
        The problem that is being packed.
    prices : ndarray of float
        The LP's dual price uⱼ of each resource.

    Attributes
    ----------
    values : list of float
        The value cᵢ of each item.
    needs : list of list of float
        The requirements: ``needs[i][j]`` is Aᵢⱼ.
    capacities : list of float
        The capacity bⱼ of each resource.
    packed : list of bool
        Whether each item is in the knapsack.
    residual_capacity : list of float
        The room RCⱼ that is left of each resource. Below 0 it is −ERUⱼ.
    surplus : list of float
        The constraint surplus CSⱼ = max(0, ERUⱼ / bⱼ) of each resource.
    value_units : int
        KV in the units of `problem.value_grid`.
    """

    packed: list[bool]
    residual_capacity: list[float]
    surplus: list[float]
    overfull = False  # whether ERUⱼ > 0 for any j
    value_units: int

    def __init__(self, problem: Problem, prices: Floats) -> None:
        self.problem = problem
        self.values: list[float] = problem.values.tolist()  # cᵢ
        self.needs: list[list[float]] = problem.requirements.T.tolist()  # needs[i][j] is Aᵢⱼ
        self.capacities: list[float] = problem.capacities.tolist()  # bⱼ
        self.prices: list[float] = prices.tolist()  # uⱼ, the LP's dual prices
        grids = problem.resource_grids
        self._units = np.array([grid.units for grid in grids])
        self._item_units: list[list[int]] = self._units.T.tolist()
        self._value_units: list[int] = problem.value_grid.units.tolist()
        self._scales = [float(grid.scale) for grid in grids]
        self.items = list(range(problem.n))  # those that an epoch decides on
        self.others_packed = np.zeros(problem.n, dtype=bool)
        self.reset(self.others_packed)
        self._start: tuple[object, list[bool], int, Sequence[int]] = None, [], 0, []

    @cached_property
    def shares(self) -> list[list[float]]:
        """Each need as a share of its capacity: ``shares[i][j]`` is Aᵢⱼ / bⱼ, or 0 for 0/0."""
        needs = self.problem.requirements.T
        with np.errstate(all="ignore"):  # a capacity may be 0
            shares: list[list[float]] = np.where(needs, needs / self.problem.capacities, 0).tolist()
        return shares

    @property
    def value(self) -> float:
        """The sum KV of the packed items' values."""
        return self.problem.value_from_units(self.value_units)

    @property
    def excess(self) -> list[float]:
        """The use ERUⱼ of each resource beyond its capacity."""
        return [0.0 - room for room in self.residual_capacity]

    def fits(self, item: int) -> bool:
        """Test exactly whether an item fits into the room that is left: RCⱼ ≥ Aᵢⱼ for all j."""
        return all(map(le, self._item_units[item], self._room))

    def begin(self, full: bool) -> None:
        """Begin an epoch with all the items that it decides on, if `full`, or with none."""
        wanted = full, self.items.copy(), self.others_packed.tobytes()
        if wanted != self._start[0]:  # most epochs begin as the last one did
            flags = self.others_packed.copy()
            flags[self.items] = full
            self.reset(flags)
            self._start = wanted, self.packed, self.value_units, self._room
        _, packed, self.value_units, room = self._start
        self.packed = packed.copy()
        self._set_room(room)

    def reset(self, packed: Flags) -> None:
        """Make the knapsack hold exactly the flagged items."""
        self.packed = packed.tolist()
        self.value_units = int(self.problem.value_grid.units[packed].sum())
        capacities = [grid.capacity for grid in self.problem.resource_grids]
        self._set_room(list(map(sub, capacities, self._units[:, packed].sum(axis=1).tolist())))

    def add(self, item: int) -> None:
        """Put an item in: RCⱼ ← RCⱼ − Aᵢⱼ and KV ← KV + cᵢ."""
        self.packed[item] = True
        self.value_units += self._value_units[item]
        self._set_room(list(map(sub, self._room, self._item_units[item])))

    def remove(self, item: int) -> None:
        """Take an item out: ERUⱼ ← ERUⱼ − Aᵢⱼ and KV ← KV − cᵢ."""
        self.packed[item] = False
        self.value_units -= self._value_units[item]
        self._set_room(list(map(add, self._room, self._item_units[item])))

    def _set_room(self, room: Sequence[int]) -> None:
        self._room, self.overfull = room, min(room) < 0
        self.residual_capacity = list(map(truediv, room, self._scales))
        self.surplus = [0.0] * len(room)
        if self.overfull:
            for j, left in enumerate(self.residual_capacity):
                if left < 0:
                    self.surplus[j] = -left / self.capacities[j] if self.capacities[j] else math.inf
