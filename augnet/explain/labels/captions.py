"""Word the headings and labels that the page, the animator, the slides and the plots share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import counted, exact, rounded
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import before_and_after, join_names, node_and_name
from augnet.explain.labels import titles
from augnet.explain.steps.arithmetic import enough_digits
from augnet.explain.storyboard import Story
from augnet.network import Control, events
from augnet.problem import Problem
from augnet.trace import Phase, State

PACKED, COMPETING, OFF = "in the knapsack", "competing", "switched off"
FIXED_IN, FIXED_OUT = "fixed in", "fixed out"
ENTERED, LEFT, EPOCH = "came in", "dropped out", "epoch"
NEW, REPEAT, BEST = "new packing", "repeat", "best so far"
ROOM = "Room used, and room left (RC)"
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
_WEIGHTED_OFFER = "offer × weight (ω)", "{offer} × {weight}"
# The heading of the edges to K and the template of an edge's label, by the class of the event.
EDGE_LABELS = {
    "ItemInput": ("input (IFT)", "{ift}"),
    "ItemActivation": ("state (θT)", "{theta}"),
    "ItemOutput": _WEIGHTED_OFFER,
    "KnapsackInput": ("offer × weight = IFK", "{offer} × {factor} = {ifk}"),
    "KnapsackActivation": _WEIGHTED_OFFER,
    "KnapsackOutput": _WEIGHTED_OFFER,
    "weight": ("weight (ω)", "{weight}"),  # at any other event
    "offer": ("offer", "{offer}"),  # while a lesson hides the weights
    "learning": ("weight (ω) → next", "{weight} → {next}"),
    "feedback": ("", "feedback (OFKT) = {ofkt}"),
}
WAKE_SIGNAL, CONTROL_SIGNAL = "OFI = {signal}", "{name} = {signal}: {meaning}"
CONTROL_MEANINGS = {signal: signal.name.lower().replace("_", " ") for signal in Control}
VALUE = "value (KV)"


class Shift(NamedTuple):
    """A weight and what learning made of it. `share` runs from −1 to 1, for a bar."""

    item: int
    text: str
    share: float


def opening(problem: Problem) -> str:
    """State the task in a line."""
    limits = "its capacity" if problem.m == 1 else f"{problem.m} capacities"
    items = counted(problem.n, "item")
    return f"A knapsack, and {items} to choose from. Pack the greatest value within {limits}."


def question(phase: Phase) -> str:
    """Return the question that a signal's frame answers."""
    node, function = titles.actor(phase)
    if function:
        return f"What {'an item node' if node == 'items' else f'node {node}'} computes"
    return {"learning": "What learning does", "you": "A change by hand"}.get(node, "The epoch")


def edge_heading(kind: type, learning: bool = False) -> str:
    """Say what stands on the edges from the items to K, at an event of this kind."""
    return EDGE_LABELS.get("learning" if learning else kind.__name__, EDGE_LABELS["weight"])[0]


def edge_label(kind: type, item: int, state: State, following: Sequence[float] | None) -> str:
    """Return one item's entry under `edge_heading`."""
    if following is not None:
        return before_and_after(state.ran_with[item], following[item])
    is_told = kind is events.KnapsackOutput and state.ofkt[item]
    _, template = EDGE_LABELS.get("feedback" if is_told else kind.__name__, EDGE_LABELS["weight"])
    return template.format(
        ift=exact(state.ift[item]),
        theta=exact(state.theta[item]),
        offer=offer(state.oftk[item]),
        weight=rounded(state.ran_with[item]),
        factor=factor(item, state),
        ifk=rounded(state.ifk[item]),
        ofkt=exact(state.ofkt[item]),
    )


def offer(signal: float) -> str:
    """Format an item's offer for its edge, rounded only if it is long."""
    return exact(signal) if len(exact(signal)) <= _MOST_DIGITS else rounded(signal)


def factor(item: int, state: State) -> str:
    """Format an item's weight with enough digits that its printed offer times it gives IFK."""
    sent, weight = offer(state.oftk[item]), state.ran_with[item]
    return enough_digits(lambda show: f"{sent} · {show(weight)}", state.ifk[item])(weight)


def wake_label(kind: type, state: State) -> str:
    """Say what I sends, while it does."""
    if kind not in (events.InitialOutput, events.ItemInput):
        return ""
    return WAKE_SIGNAL.format(signal=exact(state.ofi.max()))


def control_label(kind: type, state: State) -> str:
    """Say what travels from K to I, while it does."""
    if kind not in (events.KnapsackOutput, events.InitialInput):
        return ""
    name, signal = ("IFI", state.ifi) if kind is events.InitialInput else ("OFKI", state.ofki)
    return CONTROL_SIGNAL.format(name=name, signal=int(signal), meaning=CONTROL_MEANINGS[signal])


def shifts(
    k: int, weights: Sequence[float], following: Sequence[float] | None, most: int
) -> tuple[str, str, list[Shift]]:
    """Return a title, a remark, and the weights that move furthest after epoch `k`.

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
    some = f"{len(items)} of {len(was)}" if len(items) < len(was) else ""
    if following is None:
        return f"Weights (ω) of epoch {k}", some, rows
    return f"Weights (ω), epoch {k} → {k + 1}", some, rows


def turning_point(change: Comparison) -> str:
    """Return the remark under the ranking of the pass that decided a change."""
    return f"Learning decides here. {change.earlier_choice}"


def packings(story: Story) -> dict[str, str]:
    """Say what stands behind each of the verdict's values."""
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
    """Return an item's node, and its own name if it has one."""
    node = f"T{item + 1}"
    own = " ".join(state.problem.items[item].split())
    return node, own if node_and_name(state.problem, item) != node else ""


def thinned(kept: int, count: int) -> str:
    """Return the notice in each frame of a movie that leaves some out."""
    return f"thinned to {kept:,} of {count:,} frames"


def best(story: Story) -> str:
    """Describe the best packing, where no change led to it."""
    assert story.best
    packed = join_names(story.trace.problem, story.best.packed, most=8)
    alone = len(story.epochs) == 1
    ending = "This trace holds no other epoch." if alone else "No later epoch did better."
    return f"Epoch {story.best.k} packs {packed}. {ending}"
