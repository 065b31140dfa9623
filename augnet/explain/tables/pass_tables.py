"""Why this item? One pass as two small tables: the ranking, and the room that is left."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import DIGITS, counted, digits_apart, exact, rounded
from augnet.explain.explanation import name_of
from augnet.explain.steps import knapsack_node
from augnet.network import Action
from augnet.trace import State

MISFIT = "does not fit"
MOVES = {Action.ASSIGN: "goes in", Action.REMOVE: "comes out", Action.RESTORE: "goes back in"}


class RankingRow(NamedTuple):
    """A line of the ranking. `share` is its number over the largest on show, for a bar."""

    item: int
    name: str
    weight: str
    number: str
    share: float
    moved: bool
    misfit: bool
    remark: str


@dataclass(frozen=True)
class Ranking:
    """The head of K's ranking. `symbol` is what it ranks by: G, or c in ST's refill."""

    t: int
    title: str
    rule: str
    symbol: str
    rows: tuple[RankingRow, ...]
    rest: str  # about the items that are not among the rows


class Room(NamedTuple):
    """One resource: the share of its capacity in use, before and after the pass."""

    name: str
    share_before: float
    share: float
    text: str


def ranking(state: State, most: int = 8) -> Ranking | None:
    """The ranking of the state's own pass, always with the moved item; None before K has chosen."""
    choice, problem = state.choice, state.problem
    if choice is None or choice.t != state.t:
        return None
    order, numbers, symbol = knapsack_node.ranking(state), state.utilities, "G"
    title, rule = "Utility (G)", "the largest that fits goes in"
    if choice.action == Action.RESTORE:
        removed = np.flatnonzero((state.moved_in_pass > 0) & ~state.packed).tolist()
        numbers, symbol = problem.values, "c"
        order = sorted([choice.item or 0, *removed], key=lambda i: (-numbers[i], i))
        title, rule = "Value (c)", "the largest removed that fits goes back in"
    elif state.heuristic.starts_full:
        rule = "the smallest comes out"
    elif state.header.settings.get("reading") == "printed":
        rule = "the largest goes in, if it fits"

    shown = order[:most]
    if choice.item is not None and choice.item in order[most:]:
        shown[-1] = choice.item
    eligible = [numbers[item] for item in order if not state.misfits[item]][:2]
    digits = digits_apart(*eligible) if len(eligible) == 2 else DIGITS
    longest = max((numbers[item] for item in shown if math.isfinite(numbers[item])), default=0)
    rows = tuple(
        RankingRow(
            item,
            name_of(problem, item),
            rounded(state.ran_with[item], digits),
            rounded(numbers[item], digits) if symbol == "G" else exact(numbers[item]),
            float(np.clip(numbers[item] / longest, 0, 1)) if longest > 0 else 1.0,
            moved := item == choice.item,
            misfit := bool(state.misfits[item]),
            MOVES[choice.action] if moved else MISFIT * misfit,
        )
        for item in shown
    )
    hidden = sorted({*order} - {*shown})
    misfits = int(state.misfits[hidden].sum())
    rest = f"and {len(hidden)} more" + f", {misfits} too large" * bool(misfits) if hidden else ""
    return Ranking(choice.t, title, rule, symbol, rows, rest if order else "No item competes.")


def room(state: State) -> list[Room]:
    """Every resource, as it stands."""
    problem = state.problem
    before = state.residual if state.moved is None else state.residual_before

    def share(left: float, capacity: float) -> float:
        return float(1 - left / capacity) if capacity else 2.0 * (left < 0)

    return [
        Room(
            name,
            share(was, capacity),
            share(left, capacity),
            f"{exact(-left)} over {exact(capacity)}"
            if left < 0
            else f"{exact(left)} of {exact(capacity)} left",
        )
        for name, was, left, capacity in zip(
            problem.resources, before, state.residual, problem.capacities, strict=True
        )
    ]


def item_counts(state: State) -> str:
    """Where the items are. Each is counted once, so the counts add up to n."""
    packed, fixed = int(state.packed.sum()), int(state.fixed.sum())
    counts = f"{counted(state.problem.n, 'item')}: {packed} in the knapsack, "
    return counts + f"{state.problem.n - packed} out" + f"; {fixed} of them fixed" * bool(fixed)
