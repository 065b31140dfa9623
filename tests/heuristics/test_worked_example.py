"""The docs' worked example, derived here in exact fractions with none of the package."""

from fractions import Fraction

import pytest
from support import ROOT, simulated

import augnet
from augnet.network import events

VALUES = [13, 30, 7, 23, 24]
NEEDS = [(1, 1), (2, 8), (4, 4), (4, 5), (9, 8)]
CAPACITIES = (10, 13)


def room_for(packed):
    return [b - sum(NEEDS[i][j] for i in packed) for j, b in enumerate(CAPACITIES)]


def fitting(items, packed):
    return [i for i in items if min(room_for([*packed, i])) >= 0]


def row(t, before, utilities, misfits, action, item, value, ofki):
    marks = [
        f"{float(utilities[i]):.2f}{' ✕' * (i in misfits)}" if i in utilities else "–"
        for i in range(5)
    ]
    deed = "nothing" if item is None else f"{action} T{item + 1}"
    return (
        f"| {t} | {before[0]:g}, {before[1]:g} | {' | '.join(marks)} | {deed} | {value} | {ofki} |"
    )


def kmw_by_hand():
    packed = []
    for t in range(1, 7):
        room, out = room_for(packed), [i for i in range(5) if i not in packed]
        utilities = {i: min(room) and VALUES[i] / sum(map(Fraction, NEEDS[i], room)) for i in out}
        misfits = set(out) - set(fitting(out, packed))
        item = max(fitting(out, packed), key=utilities.get, default=None)
        packed += [item] * (item is not None)
        value = sum(VALUES[i] for i in packed)
        yield row(t, room, utilities, misfits, "assign", item, value, 2 if item is None else 1)
        if item is None:
            return


def st_by_hand():
    packed, ofki, t = set(range(5)), 1, 0
    while ofki == 1:
        t, excess, utilities = t + 1, [-left for left in room_for(packed)], {}
        if max(excess) > 0:
            rates = [Fraction(max(e, 0), b * b) for e, b in zip(excess, CAPACITIES, strict=True)]
            utilities = {
                i: VALUES[i] / (rates[0] * NEEDS[i][0] + rates[1] * NEEDS[i][1]) for i in packed
            }
            action, item = "remove", min(packed, key=utilities.get)
        else:
            action, item = (
                "restore",
                max(fitting(set(range(5)) - packed, packed), key=VALUES.__getitem__),
            )
        packed ^= {item}
        ofki = 1 if min(room_for(packed)) < 0 or fitting(set(range(5)) - packed, packed) else 2
        yield row(t, excess, utilities, (), action, item, sum(VALUES[i] for i in packed), ofki)


def by_network(heuristic):
    for phase, state in simulated(
        augnet.example("worked"), heuristic=heuristic
    ).trace.walk_phases():
        if isinstance(phase, events.KnapsackOutput) and phase.k == 1:
            before = state.residual_before * (-1 if heuristic == "st" else 1)
            utilities = {i: g for i, g in enumerate(state.utilities) if g == g}
            move = state.choice.action, state.choice.item
            yield row(
                phase.t,
                before,
                utilities,
                state.misfits.nonzero()[0],
                *move,
                state.value,
                int(phase.signal),
            )


@pytest.mark.parametrize(("heuristic", "by_hand"), [("kmw", kmw_by_hand), ("st", st_by_hand)])
def test_the_page_and_the_network_agree_with_the_derivation(heuristic, by_hand):
    rows = list(by_hand())
    assert list(by_network(heuristic)) == rows
    assert "\n".join(rows) in (ROOT / "docs" / "worked-example.md").read_text(encoding="utf-8")


def test_the_printed_reading_ends_earlier():
    options = {"strategy": "none", "reading": "printed"}
    found = [
        simulated(augnet.example("worked"), heuristic=h, **options).result.value
        for h in ("kmw", "st")
    ]
    assert found == [43, 36]
