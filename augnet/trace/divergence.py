"""Find where two epochs diverge, and the passes in which the weights decided the packing.

The later epoch is followed pass by pass, asking each time what the earlier weights would have
chosen with the same room. A pass in which they would have chosen otherwise is a contest. It decides
something only if that other choice, with the later weights in every other pass, leads to another
packing.
"""

from collections.abc import Hashable, Iterable
from itertools import zip_longest
from typing import NamedTuple

from augnet.trace.passes import EpochPasses, Pass, Weights


class Divergence(NamedTuple):
    """The first pass in which two epochs move differently. An epoch that has finished has None."""

    t: int
    first: Pass | None
    second: Pass | None


class Rival(NamedTuple):
    """An item in a contest. Each pair is under the earlier and the later epoch's weights."""

    item: int
    weights: tuple[float, float]  # ω
    utilities: tuple[float, float]  # G, both with the room that the later epoch had in that pass
    fits: bool


class Contest(NamedTuple):
    """In pass `t` the later weights put `winner` first, and the earlier ones `loser`."""

    t: int
    winner: Rival
    loser: Rival


def first_divergence(one: EpochPasses, other: EpochPasses) -> Divergence | None:
    """Return the first pass that moves differently. Items match by name, so problems may differ."""

    def move(epoch: EpochPasses, made: Pass | None) -> Hashable:
        if made is None or made.item is None:
            return None
        names = epoch.problem.items
        return made.action, names[made.item], names[: made.item].count(names[made.item])

    moving = ([made for made in epoch.passes if made.item is not None] for epoch in (one, other))
    for t, (first, second) in enumerate(zip_longest(*moving), start=1):
        if move(one, first) != move(other, second):
            return Divergence(t, first, second)
    return None


def last_common_pass(earlier: EpochPasses, later: EpochPasses) -> int:
    """Return the last pass that both epochs began with the same items packed, or else 1."""
    return max((now.t for now in later.passes if stood_alike(earlier, now)), default=1)


def _contests(earlier: EpochPasses, later: EpochPasses, passes: Iterable[Pass]) -> list[Contest]:
    """Return those passes of `later` in which the earlier weights would put another item first.

    If the heuristic cannot be run, those that the two epochs did not begin alike are skipped.
    """
    found = []
    for now in passes:
        if stood_alike(earlier, now):
            then = earlier.passes[now.t - 1]
        elif later.rule is None:
            continue
        else:
            then = next(later.rerun(lambda t: _pass_or_last(earlier, t).weights, now))
        winner, loser = (made.leaders(later.reading)[:1] for made in (now, then))
        if winner and loser and winner != loser:
            found.append(Contest(now.t, _rival(winner[0], then, now), _rival(loser[0], then, now)))
    return found


def deciding_contests(earlier: EpochPasses, later: EpochPasses) -> list[Contest]:
    """Return the contests that account for the difference between two packings.

    Each of them `decides`, and moves an item that the earlier epoch never moved, or is the last
    chance for one that it did. If none does, those count that only reorder the items, from the pass
    in which the epochs part for good: they act through the room that they leave.
    """
    ours, theirs = set(later.chosen), set(earlier.chosen)
    gained, lost = ours - theirs, theirs - ours
    ranked = [now for now in later.passes[last_common_pass(earlier, later) - 1 :] if now.utilities]

    def last_chances(now: Pass) -> set[int]:
        return lost if now is ranked[-1] else lost & later.passes[now.t].misfits - now.misfits

    telling = [now for now in ranked if now.item in gained or last_chances(now)]
    direct = [
        contest
        for contest in _contests(earlier, later, telling)
        if contest.winner.item in gained
        or contest.loser.item in last_chances(later.passes[contest.t - 1])
        if decides(earlier, later, contest)
    ]
    return direct or [c for c in _contests(earlier, later, ranked) if decides(earlier, later, c)]


def stood_alike(earlier: EpochPasses, now: Pass) -> bool:
    """Return whether the earlier epoch began the same pass with the same items packed."""
    then = _pass_or_last(earlier, now.t)
    return (then.t, then.packed) == (now.t, now.packed)


def decides(earlier: EpochPasses, later: EpochPasses, contest: Contest) -> bool | None:
    """Return whether the earlier weights, in that pass alone, would give another packing.

    The answer is None if it takes a run to tell, and the heuristic cannot be run.
    """
    _, winner, loser = contest
    if later.own_nodes:
        return None
    if not (winner.fits and loser.fits):  # as printed, a misfit ends the epoch
        return winner.fits or loser.fits
    if not later.heuristic.starts_full and loser.item not in later.packed:
        return True  # what goes in stays in
    if later.heuristic.starts_full and later.reading == "printed" and loser.item in later.packed:
        return True  # as printed, what comes out stays out
    packing = packing_without(earlier, later, contest)
    return None if packing is None else packing != later.packed


def packing_without(
    earlier: EpochPasses, later: EpochPasses, contest: Contest
) -> frozenset[int] | None:
    """Return what `later` packs with the earlier weights in that pass alone, if it can be run."""
    if later.rule is None:
        return None

    def weights_in(t: int) -> Weights:
        return _pass_or_last(earlier if t == contest.t else later, t).weights

    for made in later.rerun(weights_in, later.passes[contest.t - 1]):
        if made.packed_after == _pass_or_last(later, made.t).packed_after:
            return later.packed  # the two have met again, and go on alike
    return made.packed_after


def _pass_or_last(epoch: EpochPasses, t: int) -> Pass:
    return epoch.passes[min(t, len(epoch.passes)) - 1]


def _rival(item: int, then: Pass, now: Pass) -> Rival:
    weights = then.weights[item], now.weights[item]
    utilities = then.utilities.get(item, 0.0), now.utilities.get(item, 0.0)
    return Rival(item, weights, utilities, item not in now.misfits)
