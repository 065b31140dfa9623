"""Find the passes in which one epoch's weights chose differently from another's.

The later epoch is followed pass by pass, asking each time what the earlier weights would have
chosen there. A different choice that only reorders items which both epochs move counts only
if there is no other: it acts through the room that it leaves for later passes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.network import Action, events
from augnet.trace.phases import Phase


class Rival(NamedTuple):
    """An item in a deciding pass. Each pair is under the earlier and the later epoch's weights."""

    item: int
    weights: tuple[float, float]  # ω
    utilities: tuple[float, float]  # G, both with the room that the later epoch had in that pass
    fits: bool


class Contest(NamedTuple):
    """In pass `t` the later weights put `winner` first, and the earlier ones `loser`."""

    t: int
    winner: Rival
    loser: Rival


@dataclass(frozen=True)
class RankedPass:
    """A pass in which K ranked the items. G is NaN for an item that did not compete."""

    t: int
    moved: int | None
    moved_before: frozenset[int]
    weights: Floats
    utilities: Floats
    misfits: Flags


def ranked_passes(phases: Sequence[Phase]) -> list[RankedPass]:
    """The passes of one epoch, from its `EpochStarted` on. ST's refill ranks nothing."""
    start = phases[0]
    assert isinstance(start, events.EpochStarted)
    edges = weights = np.array(start.weights)
    utilities, misfits = np.full(len(edges), math.nan), np.zeros(len(edges), dtype=bool)
    passes: list[RankedPass] = []
    moved: frozenset[int] = frozenset()
    for phase in phases:
        if isinstance(phase, events.WeightSet):
            edges = edges.copy()
            edges[phase.item] = phase.weight
        elif isinstance(phase, events.KnapsackInput):
            weights = edges
        elif isinstance(phase, events.KnapsackActivation) and phase.action != Action.RESTORE:
            utilities, misfits = utilities.copy(), misfits.copy()
            utilities[list(phase.utilities)] = np.array([*phase.utilities.values()], dtype=float)
            misfits[list(phase.misfits)] = list(phase.misfits.values())
            if not np.isnan(utilities).all():
                passes.append(RankedPass(phase.t, phase.item, moved, weights, utilities, misfits))
            moved |= set() if phase.item is None else {phase.item}
    return passes


def scales_with_weight(earlier: Sequence[RankedPass], later: Sequence[RankedPass]) -> bool:
    """Whether G was proportional to ω wherever the two epochs stood alike."""
    return all(
        np.allclose(_rescaled(two, one.weights), one.utilities, rtol=1e-9, atol=0, equal_nan=True)
        for one, two in zip(earlier, later, strict=False)
        if one.moved_before == two.moved_before
    )


def contests(
    earlier: Sequence[RankedPass], later: Sequence[RankedPass], removes: bool, tries_all: bool
) -> list[Contest]:
    """The passes of `later` that decided something.

    Where G is not proportional to ω, only passes that both epochs reached alike can be judged.
    Without `tries_all`, as printed, a first item that does not fit ends the epoch.
    """
    if not earlier or not later:
        return []
    ours, theirs = ({one.moved for one in passes} for passes in (later, earlier))
    proportional = scales_with_weight(earlier, later)

    def first(utilities: Floats, misfits: Flags) -> int | None:
        eligible = np.flatnonzero(~np.isnan(utilities) & ~(misfits & tries_all))
        order = utilities[eligible] if removes else -utilities[eligible]
        return int(eligible[order.argmin()]) if len(eligible) else None

    found, reorderings = list[Contest](), list[Contest]()
    for place, now in enumerate(later):
        then = earlier[min(place, len(earlier) - 1)]
        alike = then.moved_before == now.moved_before
        if alike:
            reorderings.clear()  # the epochs have met again, so those had no effect
        elif not proportional:
            continue
        old = then.utilities if alike else _rescaled(now, then.weights)
        winner, loser = first(now.utilities, now.misfits), first(old, now.misfits)
        if winner is None or loser is None or winner == loser:
            continue
        last_chance = place + 1 == len(later) or later[place + 1].misfits[loser]
        decides = winner in ours - theirs or (loser in theirs - ours and last_chance)
        contest = Contest(now.t, *(_rival(item, then, old, now) for item in (winner, loser)))
        (found if decides else reorderings).append(contest)
    return found or reorderings


def _rescaled(ranked: RankedPass, weights: Floats) -> Floats:
    return ranked.utilities / ranked.weights * weights


def _rival(item: int, then: RankedPass, old: Floats, now: RankedPass) -> Rival:
    weights = float(then.weights[item]), float(now.weights[item])
    utilities = float(old[item]), float(now.utilities[item])
    return Rival(item, weights, utilities, not now.misfits[item])
