"""All that a worksheet says. Its symbols are defined by the glossary."""

from collections.abc import Sequence

from augnet.base.event import Origin
from augnet.base.number_format import exact
from augnet.explain.explanation import join_names, name_of
from augnet.explain.labels.titles import heuristic_name
from augnet.heuristics import HeuristicInfo
from augnet.problem import Problem

UPDATE = "ω{i} + α · c̃{i} · ε · r{i}"
ERROR = "ε = (UB − KV)/UB"
OVERLOAD = "CSj = ERUj / bj"

TITLE, SOLVED_TITLE = "AugNN by hand", "AugNN by hand: solution"
NAME, PAGE = "Name", "page {} of 2"
PROBLEM = "The problem"
ITEM, IN_PASS = "item", "pass {}"
INDICES = "Here i is the item and j a resource; Σ adds over the resources."
BY_ZERO = "A need of 0 adds nothing to Σ; if Σ is 0, G is ∞."
EQUAL_VALUES = "Of two equal values, try the one higher in the table first."
PACKED, NOTHING, BACK = "Packed", "none fits", "{} back"
MISFIT, MOVED = "×", "–"
NEW_WEIGHT, CHANGE = "new weight (ω)", "change of weight"
HEADINGS = (
    "Epoch 1: greedy, with every weight at 1",
    "Update the weights",
    "Epoch 2: start afresh, with the new weights",
    "What did learning change?",
)
WHAT_CHANGED = ("Came in", "Dropped out", "Change in KV")
WHICH_PASS = "In which pass do the epochs first move different items?"
WHY = "Why? Give the G of those two items in both epochs."
LEGEND = f"{MISFIT} does not fit; {MOVED} does not compete. By hand, a last digit may differ."
PLAYER = "Watch this run"
CHOSEN_DRAWS = "Most updates leave the packing as it was; this one was picked to change it."


def introduction(digits: int) -> str:
    """What the sheet is about, and how exactly to work."""
    return (
        "The aim is the greatest total value that fits within every capacity. A greedy "
        "heuristic always makes the same choices, so AugNN bends the values that it sees. Use a "
        f"calculator and keep {digits} significant digits: no choice is so close that this matters."
    )


def steps(heuristic: HeuristicInfo) -> tuple[str, str]:
    """How to work a pass: what comes before the formula of G, and what after."""
    if heuristic.starts_full:
        return (
            "Start with every item packed. Note each resource's excess: what the packed items "
            "need, less the capacity (0 if that is negative). For each packed item, work out",
            "The smallest G comes out. Once no excess is left, refill: try the removed items, "
            "greatest value (c) first, and put back each that fits.",
        )
    return (
        "Start empty, so that the room left is the capacity. Mark with × each item that needs more "
        "of a resource than is left. For the other unpacked items, work out",
        "The largest G goes in, and its needs come off the room left. The epoch ends when no "
        "item fits.",
    )


def example(problem: Problem, item: int) -> tuple[str, str]:
    """KMW's formula with an item's numbers put in, and what to say before it."""
    pairs = zip(problem.requirements[:, item], problem.capacities, strict=True)
    shares = " + ".join(f"{exact(need)}/{exact(capacity)}" for need, capacity in pairs)
    lead = f"for {name_of(problem, item)} in pass 1:"
    return lead, f"(1 · {exact(problem.values[item])}) / ({shares})"


def rule_title(heuristic: HeuristicInfo) -> str:
    """Such as "One pass of KMW"."""
    return f"One pass of {heuristic_name(heuristic.name)}"


def move(removes: bool) -> str:
    """The heading of the row that names each pass's item."""
    return "item that comes out, or goes back" if removes else "item that goes in"


def table_hint(epoch: int, proportional: bool) -> str:
    """Above an epoch's table."""
    if epoch == 1:
        return "Fill in one column for each pass, from the top. You may not need them all."
    shortcut = "A shortcut: while the same items are packed as in epoch 1, G is the old G times ω."
    return shortcut * proportional


def update_hint(digits: int) -> str:
    """Above the update."""
    return f"Use epoch 1's KV and weights. Give the new weights to {digits - 1} decimals."


def provenance(heuristic: HeuristicInfo, static: bool) -> str:
    """What is the paper's, and what is not."""
    ours = ["the refill" if heuristic.starts_full else "passing over items that do not fit"]
    ours += ["this form of the update"] * static
    own = ["the heuristic"] * (heuristic.origin == Origin.USER) + ["the update"] * (not static)
    return (
        f"After Deane and Agarwal. From augnet's reading of their paper: {'; '.join(ours)}."
        + f" Your course's own: {' and '.join(own)}." * bool(own)
    )


def why(
    problem: Problem,
    items: tuple[int, int],
    weights: Sequence[str],
    utilities: Sequence[Sequence[str]],
    removes: bool,
) -> str:
    """`items` are those moved in epoch 1 and in epoch 2; `utilities` has their Gs in each."""
    old, new = (name_of(problem, item) for item in items)
    (old_then, new_then), (old_now, new_now) = utilities
    return (
        f"In epoch 1, G was {old_then} for {old} and {new_then} for {new}. With weights of "
        f"{weights[items[0]]} and {weights[items[1]]}, it is {old_now} for {old} and {new_now} "
        f"for {new}, so {new} {'comes out' if removes else 'goes in'} instead."
    )


def listing(problem: Problem, items: Sequence[int]) -> str:
    """Every one of some items, by name."""
    return join_names(problem, items, problem.n)


def standing(value: float, optimum: float) -> str:
    """For whoever marks."""
    reached = "reaches it" if value == optimum else "does not reach it"
    return f"The optimum is {exact(optimum)}, and epoch 2 {reached}."
