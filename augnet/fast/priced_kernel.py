"""Compiled epochs of the priced heuristic, whose ranking is fixed, so that one sweep suffices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.jit import kernel
from augnet.fast.simd import ALL_LANES, LANES, load, splat, store, where

Units = NDArray[np.signedinteger[Any]]  # int32 where the capacities allow it, for speed
RESOURCE_STRIDE = 5  # resources tested between looks at the mask; m is padded to a multiple


@kernel
def sweep(order: Integers, tables: bool, units: Units, start_room: Units) -> Flags:
    """Take the items in `order`; a misfit is skipped under `tables` and ends a `printed` epoch."""
    room, packed = start_room.copy(), np.zeros(len(order), np.bool_)
    for item in order:
        short = 0
        for j in range(len(room)):
            short |= room[j] - units[item, j]
        if short >= 0:
            packed[item] = True
            for j in range(len(room)):
                room[j] -= units[item, j]
        elif not tables:
            break
    return packed


@kernel
def find_levels(weights: Floats, levels: Floats, high: Integers) -> bool:
    """Return whether `weights` (items × epochs) takes only two values.

    If so they are left in `levels`, and `high[group, item]` masks the epochs with the higher.
    """
    items, epochs = weights.shape
    low = top = weights[0, 0]
    for offset in range(items * epochs):
        other = weights.flat[offset]
        if other != low:
            low, top = min(low, other), max(low, other)
            break
    levels[0], levels[1] = low, top
    all_on_a_level = ALL_LANES
    for item in range(items):
        for group in range(epochs // LANES):
            weight = load(weights, item * epochs + group * LANES)
            is_high = weight == splat(top)
            all_on_a_level &= is_high | (weight == splat(low))
            high[group, item] = is_high
    return bool(all_on_a_level == ALL_LANES)


@kernel
def sweep_two_levels(
    high: Integers, order: Integers, units: Units, start_room: Units, value_units: Integers
) -> tuple[NDArray[np.int8], Integers]:
    """Sweep sixteen epochs at once, one to a lane. Returns items × epochs flags, and the scores.

    With two weights an item has two possible places in the ranking. `order` ranks all of them,
    as 2·item + (1 for the higher weight), and each epoch takes part in only its own.
    """
    groups, items = high.shape
    m, epochs = len(start_room), groups * LANES
    packed, scores = np.empty((items, epochs), np.int8), np.empty(epochs, np.int64)
    spare, taken = np.empty((m + 1) * LANES, start_room.dtype), np.empty(items, np.int64)
    room = spare[-np.int64(spare.ctypes.data) % 64 // spare.itemsize :]  # on a cache line
    for group in range(groups):
        for j in range(m):
            store(room, j * LANES, splat(start_room[j]))
        taken[:] = 0
        score = splat(0)
        for place in order:
            item = np.uint64(place >> 1)
            entering = high[group, item] ^ (0 if place & 1 else ALL_LANES)
            short = load(room, 0) - splat(units[item, 0])
            for first in range(0, m, RESOURCE_STRIDE):
                for step in range(RESOURCE_STRIDE):
                    at, need = (first + step) * LANES, units[item, np.uint64(first + step)]
                    short = short | (load(room, at) - splat(need))  # a sign bit survives the or
            entering &= (short - short) <= short
            if entering:
                for first in range(0, m, RESOURCE_STRIDE):
                    for step in range(RESOURCE_STRIDE):
                        at, need = (first + step) * LANES, units[item, np.uint64(first + step)]
                        left = load(room, at)
                        store(room, at, where(entering, left - splat(need), left))
                score = where(entering, score + splat(value_units[item]), score)
                taken[item] |= entering
        store(scores, group * LANES, score)
        for row in range(items):
            flags = where(taken[row], splat(np.int8(1)), splat(np.int8(0)))
            store(packed, row * epochs + group * LANES, flags)
    return packed, scores
