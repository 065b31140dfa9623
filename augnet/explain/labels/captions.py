"""The headings and labels of a frame, a slide or a plot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import counted, exact, rounded
from augnet.explain.epoch_comparison import ONLY_THE_ORDER, Comparison
from augnet.explain.explanation import before_and_after, join_names, node_and_name
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.labels.typeset import symbols_in
from augnet.explain.storyboard import Story
from augnet.network import events
from augnet.problem import Problem
from augnet.trace import Phase, State

PACKED, COMPETING, OFF = "in the knapsack", "competing", "switched off"
FIXED_IN, FIXED_OUT = "fixed in", "fixed out"
ENTERED, LEFT, EPOCH = "entered", "left", "epoch"
NEW, REPEAT, BEST = "new packing", "repeat", "best so far"
ROOM = "Room left (RC)"
VALUES = "Packed value (KV) by epoch"
VERDICT = "Did learning help?"
UNRANKED = "K has not ranked the offers yet."
OFFERING = "The competing items offer K their values, each times its weight."
GREEDY = "greedy: every weight is 1"
PRIMER = {
    "How AugNN packs": "In each pass, node K moves one item. It ranks them by utility (G): the "
    "weighted value, for the room that the item takes.",
    "How it learns": "An epoch makes one packing. With every weight (ω) at 1 that is plain greedy. "
    "Between epochs only the weights change.",
}
CHANGE, BEST_PACKING = "What learning changed", "The best packing"

_MOST_DIGITS = 10  # of an offer on its edge; a longer one is rounded
_OFFERED = (events.ItemOutput, events.KnapsackActivation, events.KnapsackOutput)


class Shift(NamedTuple):
    """A weight and what learning made of it. `share` runs from −1 to 1, for a bar."""

    item: int
    text: str
    share: float


def opening(problem: Problem) -> str:
    """The task, in a line."""
    limits = "its capacity" if problem.m == 1 else f"{problem.m} capacities"
    items = counted(problem.n, "item")
    return f"A knapsack, and {items} to choose from. Pack the greatest value within {limits}."


def symbols(formula: str) -> str:
    """A formula's symbols in words."""
    return " · ".join(GLOSSARY[key].label for key in symbols_in(formula) if key in GLOSSARY)


def question(phase: Phase) -> str:
    """What a signal's frame answers."""
    node, function = titles.actor(phase)
    if function:
        return f"What {'an item node' if node == 'items' else f'node {node}'} computes"
    return {"learning": "What learning does", "you": "A change by hand"}.get(node, "The epoch")


def edge_heading(kind: type, learning: bool = False) -> str:
    """What stands on the edges from the items to K, at an event of this kind."""
    if learning:
        return "weight (ω) → next"
    if kind is events.KnapsackInput:
        return "offer × weight = IFK"
    own: dict[type, str] = {events.ItemInput: "input (IFT)", events.ItemActivation: "state (θT)"}
    return "offer × weight (ω)" if kind in _OFFERED else own.get(kind, "weight (ω)")


def edge_label(kind: type, item: int, state: State, following: Sequence[float] | None) -> str:
    """One item's entry under `edge_heading`."""
    weight = rounded(state.ran_with[item])
    if following is not None:
        return before_and_after(state.ran_with[item], following[item])
    if kind is events.KnapsackOutput and state.ofkt[item]:
        return f"feedback (OFKT) = {exact(state.ofkt[item])}"
    if kind in (events.ItemInput, events.ItemActivation):
        return exact((state.ift if kind is events.ItemInput else state.theta)[item])
    sent = exact(state.oftk[item])
    offer = f"{sent if len(sent) <= _MOST_DIGITS else rounded(state.oftk[item])} × {weight}"
    if kind is events.KnapsackInput:
        return f"{offer} = {rounded(state.ifk[item])}"
    return offer if kind in _OFFERED else weight


def wake_label(kind: type, state: State) -> str:
    """What I sends, while it does."""
    waking = kind in (events.InitialOutput, events.ItemInput)
    return f"OFI = {exact(state.ofi.max())}" * waking


def control_label(kind: type, state: State) -> str:
    """What travels from K to I, while it does."""
    if kind not in (events.KnapsackOutput, events.InitialInput):
        return ""
    name, signal = ("IFI", state.ifi) if kind is events.InitialInput else ("OFKI", state.ofki)
    return f"{name} = {int(signal)}: {signal.name.lower().replace('_', ' ')}"


def packed_value(state: State) -> tuple[str, str]:
    """KV, in two lines."""
    return "value (KV)", exact(state.value)


def tightest(shown: int, count: int) -> str:
    """For resources too many to list."""
    return f"all {count}, and the tightest {shown}"


def shifts(
    k: int, weights: Sequence[float], following: Sequence[float] | None, most: int
) -> tuple[str, str, list[Shift]]:
    """A title, a remark, and the weights that move furthest after epoch `k`.

    The bars are to the scale of this one step, so that none looks flat beside a wilder epoch's.
    """
    was = np.array(weights)
    moves = was - 1 if following is None else np.array(following) - was
    items = sorted(np.argsort(-np.abs(moves), kind="stable")[:most].tolist())
    reach = float(np.abs(moves).max()) or 1
    rows = [
        Shift(i, before_and_after(was[i], (following or weights)[i]), float(moves[i] / reach))
        for i in items
    ]
    some = f"{len(items)} of {len(was)}" * (len(items) < len(was))
    if following is None:
        return f"Weights (ω) of epoch {k}", some, rows
    return f"Weights (ω), epoch {k} → {k + 1}", some, rows


def turning_point(change: Comparison) -> str:
    """For the ranking of the pass that decided a change."""
    new, old = change.rows
    return (
        f"Learning decides here. With {change.headings[0]}, K would pick {old.name}: "
        f"{old.utilities[0]} against {new.utilities[0]}."
    )


def reason(change: Comparison, state: State) -> str:
    """Why a change came about. It stands beside the rivals' numbers, so it needs only words."""
    steps = [float(np.log(rival.weights[1] / rival.weights[0])) for rival in change.rivals]
    in_doubt = len(change.contests) == 1 and not change.deciding_pass
    if in_doubt or not any(steps) or not change.rivals[0].fits:
        return change.account
    new, old = (row.name for row in change.rows)
    one, other = (("stayed", "rose", "fell")[int(np.sign(step))] for step in steps)
    moves = f"The weight (ω) of {new} {one} and that of {old} {other}"
    if one == other:
        further, less = (new, old) if abs(steps[0]) > abs(steps[1]) else (old, new)
        moves = f"The weight (ω) of {further} {one} by a larger share than that of {less}"
    verb = "comes out" if state.heuristic.starts_full else "goes in"
    said = f"{moves}, so {new} {verb} instead of {old} in pass {change.contests[0].t}."
    if {rival.item for rival in change.rivals}.isdisjoint(change.entered + change.left):
        said += f" {ONLY_THE_ORDER}"
    return said + f" It is the first of {len(change.contests)} such passes." * (
        not change.deciding_pass
    )


def contest_heading(change: Comparison, when: int) -> str:
    """Above the rivals' bars: 0 for the earlier weights, 1 for the later."""
    return f"utility (G) with {change.headings[when]}"


def weight(text: str) -> str:
    """Such as "ω 1.52"."""
    return f"ω {text}"


def packings(story: Story) -> dict[str, str]:
    """What stands behind each of the verdict's values."""
    problem, best, first = story.trace.problem, story.best, story.epochs[0]
    assert best and story.verdict
    said = {
        "greedy": "one epoch with every weight at 1",
        "AugNN": f"{join_names(problem, best.packed, most=5)}, in epoch {best.k}",
        "optimum": "the best possible, proven",
        "bound": "if items could be taken in part",
    }
    if set(first.weights) == {1} and first.value == story.verdict.greedy:
        said["greedy"] = join_names(problem, first.packed, most=5)
    return said


def item_label(state: State, item: int) -> tuple[str, str]:
    """An item's node, and its own name if it has one."""
    node = f"T{item + 1}"
    own = " ".join(state.problem.items[item].split())
    return node, own * (node_and_name(state.problem, item) != node)


def thinned(kept: int, count: int) -> str:
    """The notice in each frame of a movie that leaves some out."""
    return f"thinned to {kept:,} of {count:,} frames"


def next_steps(names: Sequence[str]) -> str:
    """The title of the learning steps that follow an epoch."""
    return f"Next: {', then '.join(names)}"


def against(change: Comparison) -> str:
    """Which epochs a change lies between."""
    return f"epoch {change.k1} → {change.k2}"


def best(story: Story) -> str:
    """The best packing, where no change led to it."""
    assert story.best
    packed = join_names(story.trace.problem, story.best.packed, most=8)
    alone = len(story.epochs) == 1
    ending = "This trace holds no other epoch." if alone else "No later epoch did better."
    return f"Epoch {story.best.k} packs {packed}. {ending}"


def room_sample(capacity: float) -> str:
    """As long as a resource's text gets, so that its bar keeps one length in every frame."""
    return f"{exact(capacity)} of {exact(capacity)} left"
