"""The compiled kernel that runs one epoch of KMW or ST.

Items lie in blocks of sixteen, in the order an epoch at ω = 1 moves them. Successive epochs move
them in nearly that order, so in any pass only a few blocks hold contenders. The others are skipped
on the strength of a stale G, by two exact bounds:

    KMW   Gᵢ(t) ≤ Gᵢ(t₀) · maxⱼ RCⱼ(t)/RCⱼ(t₀)
    ST    Gᵢ(t) ≥ Gᵢ(t₀) / maxⱼ CSⱼ(t)/CSⱼ(t₀)

An item's key is −G under KMW and G under ST, so the smallest key wins under both. Vector sums only
screen: contenders within NEAR_TIE of the best are compared as the network compares them.
"""

from typing import Any

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.jit import helper, kernel
from augnet.base.ties import tied
from augnet.fast.simd import LANES, first_lane, least, load, splat, store, to_float, where

NEAR_TIE = 1e-9  # far above the rounding in a sum of a million terms, or in `drift`
CLOSED = -1.0  # in place of IFK, for an item that no longer competes
HUGE = 1e300
_FIT_SLACK = 1 + 1e-6  # floats only rule out clear misfits; whole units have the last word

# The rows of `resources`: bⱼ, units in 1, its inverse, maxᵢ Aᵢⱼ, and CSⱼ/bⱼ for one unit of RCⱼ.
CAPACITY, SCALE, UNIT, LARGEST_NEED, ST_RATE = range(5)

_tied = helper(tied)


@kernel
def epoch(
    weights: Floats,
    adding: bool,
    tables: bool,
    item_at: Integers,
    values: Floats,
    needs: Floats,
    units: Integers,
    resources: Floats,
    start_room: Integers,
    refill_order: Integers,
    value_units: Integers,
    moves: Integers,
) -> tuple[Flags, int, int]:
    """Return the packing, its value in whole units, and how many slots it has listed in `moves`.

    `weights` and `value_units` go by item, and the other arrays by slot; `item_at` maps a slot to
    its item. `needs` is blocks × m × 16. Resources that no item needs pad it to an even m, and the
    other arrays to a multiple of 16.
    """
    blocks, m, _ = needs.shape
    n = len(weights)
    signals, keys = np.full(blocks * LANES, CLOSED), np.empty(blocks * LANES)
    for slot in range(n):
        signals[slot] = values[slot] * weights[item_at[slot]]
    stale = np.full(blocks + LANES, np.inf)  # a block's best key when last seen, over `drift`
    stale[:blocks] = -np.inf
    room = start_room.copy()
    rates, limits = np.empty(len(room)), np.empty(len(room))
    live, tight, flagged = np.arange(m), np.empty(m, np.int64), np.full(len(room) // LANES, -1)
    live_count, tight_count, screening = m, 0, True
    seen, contenders = np.empty(blocks, np.int64), np.empty(n, np.int64)
    sign = -1.0 if adding else 1.0
    drift, moved, slot = 1.0, 0, 0

    while moved < n:
        if adding:
            if _kmw_rates(room, resources, rates, limits, flagged) and tables:
                tight_count = _list_lanes(flagged, tight)
            for j in range(0 if tables else m):  # misfits compete, and RCⱼ = 0 has no rate
                screening &= room[j] > 0 or resources[LARGEST_NEED, j] == 0
        elif _st_rates(room, resources, rates, flagged):
            live_count, screening = _list_lanes(flagged, live), True
            if live_count == 0:
                break
            for j in live[:live_count]:  # a capacity of 0 makes CSⱼ infinite
                screening &= resources[CAPACITY, j] > 0
        if screening:
            block, looked, threshold = slot // LANES, 0, HUGE
            group, due = -LANES, 0  # the last winner's block first, then any that could beat it
            while block >= 0:
                if tight_count:
                    _close_misfits(block, signals, needs, limits, tight, tight_count)
                if 2 * live_count > m:
                    sums = _sums_over_all(block, needs, rates)
                else:
                    sums = _sums_over_some(block, needs, rates, live, live_count)
                key = _store_keys(block, sign, signals, sums, keys)
                stale[block], seen[looked] = key / drift, block
                looked += 1
                threshold = min(threshold, key * (1 + sign * NEAR_TIE) + 1 / HUGE)
                block, bar = -1, min(threshold / drift, HUGE)
                while block < 0 and (due or group + LANES < blocks):
                    if due:
                        other = group + first_lane(due)
                        due &= due - 1
                        if other != seen[0] and stale[other] <= bar:
                            block = other
                    else:
                        group += LANES
                        due = load(stale, group) <= splat(bar)
        else:
            looked, threshold = blocks, 0.0
            for block in range(blocks):
                seen[block] = block
                is_open = splat(0.0) <= load(signals, block * LANES)
                store(keys, block * LANES, where(is_open, splat(0.0), splat(np.inf)))
        count = _list_contenders(seen, looked, threshold, keys, contenders)
        if count == 0:
            break
        slot = contenders[0]
        if count > 1:
            for index in range(count):
                other = contenders[index]
                keys[other] = _network_key(other, adding, signals, needs, room, resources)
            slot = _winner(contenders, count, keys, item_at, adding and tables, units, room)
        signals[slot] = CLOSED
        if adding and not _fits(units, slot, room):
            if tables:
                continue
            break
        drift *= _move(units, slot, room, adding)
        moves[moved] = slot
        moved += 1

    packed = np.full(n, not adding)
    for move in range(moved):
        packed[item_at[moves[move]]] = adding
    if tables and not adding:
        for slot in refill_order:
            if not packed[item_at[slot]] and _fits(units, slot, room):
                packed[item_at[slot]] = True
                _move(units, slot, room, True)
    score = 0
    for item in range(n):
        score += packed[item] * value_units[item]
    return packed, score, moved


@helper
def _kmw_rates(
    room: Integers, resources: Floats, rates: Floats, limits: Floats, flagged: Integers
) -> bool:
    """Set the rates 1/RCⱼ, flag the resources that some item exceeds, and say if flags changed."""
    changed, width = 0, len(room)
    for j in range(0, width, LANES):
        left = to_float(load(room, j)) * load(resources, UNIT * width + j)
        store(rates, j, where(splat(0.0) < left, splat(1.0) / left, splat(1e200)))
        store(limits, j, left * splat(_FIT_SLACK))
        flags = left < load(resources, LARGEST_NEED * width + j)
        changed |= flags ^ flagged[j // LANES]
        flagged[j // LANES] = flags
    return changed != 0


@helper
def _st_rates(room: Integers, resources: Floats, rates: Floats, flagged: Integers) -> bool:
    """Set the rates CSⱼ/bⱼ, flag the overloaded resources, and say if the flags changed."""
    changed, width = 0, len(room)
    for j in range(0, width, LANES):
        left = load(room, j)
        flags = left < splat(0)
        rate = to_float(left) * load(resources, ST_RATE * width + j)
        store(rates, j, where(flags, rate, splat(0.0)))
        changed |= flags ^ flagged[j // LANES]
        flagged[j // LANES] = flags
    return changed != 0


@helper
def _list_lanes(masks: Integers, listed: Integers) -> int:
    """List the positions of the bits that are set in `masks`, and return their number."""
    count = 0
    for group in range(len(masks)):
        mask = masks[group]
        while mask:
            listed[count] = group * LANES + first_lane(mask)
            count += 1
            mask &= mask - 1
    return count


@helper
def _close_misfits(
    block: int, signals: Floats, needs: Floats, limits: Floats, tight: Integers, count: int
) -> None:
    """Close a block's items that clearly exceed one of the first `count` tight resources."""
    start, signal = block * needs.shape[1] * LANES, load(signals, block * LANES)
    for index in range(count):
        j = tight[index]
        fitting = load(needs, start + j * LANES) <= splat(limits[np.uint64(j)])
        signal = where(fitting, signal, splat(CLOSED))
    store(signals, block * LANES, signal)


@helper
def _sums_over_all(block: int, needs: Floats, rates: Floats) -> Any:
    """Return the vector of a block's denominators of G."""
    start = block * needs.shape[1] * LANES
    even = odd = splat(0.0)  # two sums, so that neither waits for the other
    for pair in range(needs.shape[1] // 2):
        j = 2 * pair
        even = even + load(needs, start + j * LANES) * splat(rates[np.uint64(j)])
        odd = odd + load(needs, start + (j + 1) * LANES) * splat(rates[np.uint64(j + 1)])
    return even + odd


@helper
def _sums_over_some(block: int, needs: Floats, rates: Floats, live: Integers, count: int) -> Any:
    """Return the same vector where only the first `count` live resources have a rate."""
    start, total = block * needs.shape[1] * LANES, splat(0.0)
    for index in range(count):
        j = live[np.uint64(index)]
        total = total + load(needs, start + j * LANES) * splat(rates[np.uint64(j)])
    return total


@helper
def _store_keys(block: int, sign: float, signals: Floats, sums: Any, keys: Floats) -> float:
    """Store a block's keys, and return the smallest."""
    signal, zero = load(signals, block * LANES), splat(0.0)
    utility = where(zero < sums, signal / sums, splat(np.inf))
    key = where(zero <= signal, utility * splat(sign), splat(np.inf))
    store(keys, block * LANES, key)
    smallest: float = least(key)
    return smallest


@helper
def _list_contenders(
    seen: Integers, looked: int, threshold: float, keys: Floats, contenders: Integers
) -> int:
    """List the slots of the blocks just seen whose keys are within `threshold`, and count them."""
    count = 0
    for index in range(looked):
        first = seen[index] * LANES
        mask = load(keys, first) <= splat(threshold)
        while mask:
            contenders[count] = first + first_lane(mask)
            count += 1
            mask &= mask - 1
    return count


@helper
def _winner(
    contenders: Integers,
    count: int,
    keys: Floats,
    item_at: Integers,
    must_fit: bool,
    units: Integers,
    room: Integers,
) -> int:
    """Return the slot of the lowest item that ties for the smallest key, as `ties.winner` does."""
    best: int = contenders[0]
    for index in range(1, count):
        if keys[contenders[index]] < keys[best]:
            best = contenders[index]
    if must_fit and not _fits(units, best, room):
        return best  # the caller closes it, and asks again: ties count from the best that fits
    winner = best
    for index in range(count):
        slot = contenders[index]
        if item_at[slot] < item_at[winner] and _tied(keys[slot], keys[best]):
            winner = slot
    return winner


@helper
def _network_key(
    slot: int, adding: bool, signals: Floats, needs: Floats, room: Integers, resources: Floats
) -> float:
    """Return a slot's key, with G worked out as `KMW.utility` and `ST.utility` do it."""
    total = lost = 0.0
    for j in range(needs.shape[1]):
        need = needs[slot // LANES, j, slot % LANES]
        if need and (adding or room[j] < 0):
            left, capacity = room[j] / resources[SCALE, j], resources[CAPACITY, j]
            term = need / left if adding else (-left / capacity) * (need / capacity)
            larger, smaller = max(total, term), min(total, term)
            total += term
            lost += (larger - total) + smaller  # Neumaier's summation, to match math.fsum
    if total < np.inf:
        total += lost
    utility: float = signals[slot] / total if total else np.inf
    return -utility if adding else utility


@helper
def _fits(units: Integers, slot: int, room: Integers) -> bool:
    short = 0
    for j in range(0, len(room), LANES):
        short |= load(room, j) < load(units, slot * len(room) + j)
    return short == 0


@helper
def _move(units: Integers, slot: int, room: Integers, adding: bool) -> float:
    """Move an item, and return the factor that keeps every stale key a true bound."""
    lost = splat(1.0)
    for j in range(0, len(room), LANES):
        need, left = load(units, slot * len(room) + j), load(room, j)
        before = left if adding else splat(0) - left  # RCⱼ or ERUⱼ
        store(room, j, left - need if adding else left + need)
        share = to_float(need) / to_float(before)
        lost = where((splat(0) < before) & (share < lost), share, lost)
    # 1 − share loses its digits when next to nothing is kept, so allow for that.
    least_lost: float = least(lost)
    kept = 1 - least_lost * (1 - 1e-15) if least_lost < 1 else 1.0
    return kept if adding else 1 / kept
