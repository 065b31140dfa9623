"""Word the headings and labels that the page, the animator, the slides and the plots share."""

from collections.abc import Sequence

from augnet.base.number_format import counted, exact, rounded
from augnet.explain.epoch_comparison import Comparison
from augnet.explain.explanation import before_and_after
from augnet.explain.steps.arithmetic import enough_digits
from augnet.network import Control, events
from augnet.problem import Problem
from augnet.trace import State

PACKED, COMPETING, OFF = "in the knapsack", "competing", "switched off"
FIXED_IN, FIXED_OUT = "fixed in", "fixed out"
ENTERED, LEFT, EPOCH = "came in", "dropped out", "epoch"
NEW, REPEAT, BEST = "new packing", "repeat", "best so far"
ROOM = "Room left (RC), before → after"
VALUES = "Packed value (KV) by epoch"
BEST_PACKING = "The best packing"

_MOST_DIGITS = 10  # of an offer on its edge; a longer one is rounded
_OWN_INPUT = "offer, weight (ω)", "{offer}, {weight}"
_WEIGHT = "weight (ω)", "{weight}"
_WEIGHTED_OFFER = "offer × weight (ω)", "{offer} × {weight}"
# The heading of the edges to K and the template of an edge's label, by the class of the event.
EDGE_LABELS = {
    "ItemInput": ("input (IFT)", "{ift}"),
    "ItemActivation": ("state (θT)", "{theta}"),
    "ItemOutput": _WEIGHTED_OFFER,
    "KnapsackInput": ("offer × weight = IFK", "{offer} × {factor} = {ifk}"),
    "KnapsackActivation": _WEIGHTED_OFFER,
    "KnapsackOutput": _WEIGHTED_OFFER,
    "weight": _WEIGHT,  # at any other event
    "offer": ("offer", "{offer}"),  # while a lesson hides the weights
    "learning": ("weight (ω) → next", "{weight} → {next}"),
    "feedback": ("", "feedback (OFKT) = {ofkt}"),
}
WAKE_SIGNAL, CONTROL_SIGNAL = "OFI = {signal}", "{name} = {signal}: {meaning}"
CONTROL_MEANINGS = {signal: signal.name.lower().replace("_", " ") for signal in Control}
VALUE = "value (KV)"


def opening(problem: Problem) -> str:
    """State the task in a line."""
    limits = "its capacity" if problem.m == 1 else f"{problem.m} capacities"
    items = counted(problem.n, "item")
    return f"A knapsack, and {items} to choose from. Pack the greatest value within {limits}."


def edge_labels(state: State) -> dict[str, tuple[str, str]]:
    """Return `EDGE_LABELS`, which claim no product if K's input is a user's own."""
    own = {kind: _OWN_INPUT for kind, (heading, _) in EDGE_LABELS.items() if "×" in heading}
    own["KnapsackInput"] = "offer, weight → IFK", "{offer}, {weight} → {ifk}"
    return EDGE_LABELS | own if state.override("K", "input") else EDGE_LABELS


def edge_heading(kind: type, state: State, learning: bool = False) -> str:
    """Say what stands on the edges from the items to K, at an event of this kind."""
    return edge_labels(state).get("learning" if learning else kind.__name__, _WEIGHT)[0]


def edge_label(kind: type, item: int, state: State, following: Sequence[float] | None) -> str:
    """Return one item's entry under `edge_heading`."""
    if following is not None:
        return before_and_after(state.ran_with[item], following[item])
    is_told = kind is events.KnapsackOutput and state.ofkt[item]
    _, template = edge_labels(state).get("feedback" if is_told else kind.__name__, _WEIGHT)
    signals = {"ift": state.ift, "theta": state.theta, "offer": state.oftk, "ofkt": state.ofkt}
    slots = {name: offer(signal[item]) for name, signal in signals.items()}
    weight, ifk = rounded(state.ran_with[item]), rounded(state.ifk[item])
    return template.format(**slots, weight=weight, factor=factor(item, state), ifk=ifk)


def offer(signal: float) -> str:
    """Format an item's offer for its edge, rounded only if it is long."""
    return exact(signal) if len(exact(signal)) <= _MOST_DIGITS else rounded(signal)


def factor(item: int, state: State) -> str:
    """Format an item's weight with enough digits that its printed offer times it gives IFK."""
    sent, weight = offer(state.oftk[item]), state.ran_with[item]
    return enough_digits(lambda show: f"{sent} · {show(weight)}", state.ifk[item])(weight)


def turning_point(change: Comparison) -> str:
    """Return the remark under the ranking of the pass that decided a change."""
    return f"The weights decide here. {change.earlier_choice}"
