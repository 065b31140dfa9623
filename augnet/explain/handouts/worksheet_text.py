"""The wording of a worksheet, on paper and in Moodle. The glossary defines its symbols."""

from collections.abc import Collection, Sequence

from augnet.base.event import Origin
from augnet.base.number_format import exact
from augnet.explain.explanation import join_names, name_of
from augnet.explain.labels.titles import heuristic_name
from augnet.heuristics import HeuristicInfo
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses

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
FILL_IN = "Fill in one column for each pass, from the top. You may not need them all."
CAME_IN, DROPPED_OUT, GAIN = "Came in", "Dropped out", "Change in KV"
WHICH_PASS = "In which pass do the epochs first move different items?"
WHY = "Why? Each epoch moves one item in that pass. Give the G of both items there, in both epochs."
LEGEND = f"{MISFIT} does not fit; {MOVED} does not compete. By hand, a last digit may differ."
PLAYER = "Watch this run"
PLAYER_NOTE = "(it does not round, so its ω and G differ a little)."

# Only in Moodle, which on an English site reads 1,31 as 131.
DECIMALS = "Type decimals with a point, never a comma: 1.31, not 1,31."
SYMBOLS, PACKED_AT_THE_END, NO_ITEM = "What the symbols mean", "Packed at the end", "nothing"
ITS_UTILITY, UTILITY_IN, MOVED_BY = "its G", "G in epoch {}", "the item that epoch {} moves"


def introduction(digits: int, used: Collection[str]) -> str:
    """Say what the sheet is about, and how to round those of the `used` symbols that need it."""
    rounded = " and ".join(["each G", *(symbol for symbol in ("CS", "ε") if symbol in used)])
    return (
        "The aim is the greatest total value that fits within every capacity. A greedy "
        "heuristic always makes the same choices, so AugNN bends the values that it sees. Use a "
        f"calculator, round {rounded} to {digits} significant digits, and go on from what you "
        "wrote down. No choice is so close that rounding changes it."
    )


def marking(tolerance: float) -> str:
    """Say how Moodle marks. `tolerance` is the share by which a rounded number may be off."""
    return (
        "Work on paper first. Each field earns one mark. KV must be exact. Rounding may put ε and "
        f"G off by {exact(100 * tolerance)}%, and a weight by 1 in its last digit. A G that "
        "follows from such a weight is right too."
    )


def steps(heuristic: HeuristicInfo) -> tuple[str, str]:
    """Say how to work a pass: what comes before the formula of G, and what after."""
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
    """Return KMW's formula with an item's numbers put in, and what to say before it."""
    pairs = zip(problem.requirements[:, item], problem.capacities, strict=True)
    shares = " + ".join(f"{exact(need)}/{exact(capacity)}" for need, capacity in pairs)
    lead = f"for {name_of(problem, item)} in pass 1:"
    return lead, f"(1 · {exact(problem.values[item])}) / ({shares})"


def rule_title(heuristic: HeuristicInfo) -> str:
    """Return the heading of the rule, such as "One pass of KMW"."""
    return f"One pass of {heuristic_name(heuristic.name)}"


def move(removes: bool) -> str:
    """Return the heading of the row that names each pass's item."""
    return "item that comes out, or goes back" if removes else "item that goes in"


def choice(removes: bool) -> str:
    """Return the heading of the items that are chosen by their G."""
    return "item that comes out" if removes else "item that goes in"


def shortcut(heuristic: HeuristicInfo) -> str:
    """Return the hint for epoch 2, which holds only where G is proportional to ω."""
    if not heuristic.term:
        return ""
    return "A shortcut: while the same items are packed as in epoch 1, G is the old G times ω."


def update_hint(digits: int) -> str:
    """Say how to work the update."""
    return (
        f"Use epoch 1's KV and weights. Round the new weights to {digits - 1} decimals. Most "
        "updates leave the packing as it was; this one was picked to change it."
    )


def worked_error(bound: str, value: float) -> str:
    """Return the formula of ε with its numbers put in."""
    return f"ε = ({bound} − {exact(value)}) / {bound}"


def provenance(heuristic: HeuristicInfo, static: bool) -> str:
    """Say what is the paper's, what is our reading, and what is the course's own."""
    ours = ["the refill" if heuristic.starts_full else "passing over items that do not fit"]
    own = ["the heuristic"] if heuristic.origin == Origin.USER else []
    if static:
        ours.append("this form of the update")
    else:
        own.append("the update")
    credit = f"After Deane and Agarwal. From augnet's reading of their paper: {'; '.join(ours)}."
    return f"{credit} Your course's own: {' and '.join(own)}." if own else credit


def why(
    problem: Problem,
    second: EpochPasses,
    t: int,
    items: tuple[int, int],
    weights: tuple[str, str],
    utilities: Sequence[Sequence[str]],
) -> str:
    """Say why the `second` epoch diverges from the first in pass `t`, and what follows.

    `items` are those that the two epochs move there, and `utilities` has their Gs in each epoch.
    """
    old, new = (name_of(problem, item) for item in items)
    (old_then, new_then), (old_now, new_now) = utilities
    move = "comes out" if second.heuristic.starts_full else "goes in"
    endings = {
        (True, True): "both",
        (True, False): f"{old} and not {new}",
        (False, True): f"{new} and not {old}",
        (False, False): "neither",
    }
    return (
        f"In pass {t} of epoch 1, G is {old_then} for {old} and {new_then} for {new}, so {old} "
        f"{move}. With weights of {weights[0]} and {weights[1]}, it is {old_now} for {old} and "
        f"{new_now} for {new}, so {new} {move}. In the end, epoch 2 packs "
        f"{endings[items[0] in second.packed, items[1] in second.packed]}."
    )


def listing(problem: Problem, items: Collection[int]) -> str:
    """Name every one of some items, in the problem's order."""
    return join_names(problem, sorted(items), problem.n)


def standing(value: float, optimum: float) -> str:
    """Say whether epoch 2 reaches the optimum."""
    reached = "reaches it" if value == optimum else "does not reach it"
    return f"The optimum is {exact(optimum)}, and epoch 2 {reached}."
