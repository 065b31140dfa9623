"""The small tables that the views draw: a ranking, the room left, weights and packings."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import DIGITS, counted, digits_apart, exact, rounded
from augnet.explain.explanation import MOVES, TIE, before_and_after, name_of, node_and_name
from augnet.explain.steps import knapsack_node
from augnet.explain.storyboard import EpochGroup, Story
from augnet.network import Action
from augnet.trace import State
from augnet.trace.passes import Pass

MISFIT = "does not fit"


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
    """Return the ranking of the state's pass, with the moved item, or None before K has chosen."""
    choice, problem = Pass.of(state), state.problem
    if choice is None or choice.t != state.t:
        return None
    order, numbers, symbol = choice.ranking, state.utilities, "G"
    printed = state.header.settings.get("reading") == "printed"
    title, rule = "Utility (G)", "K packs the best that fits"
    if choice.action == Action.RESTORE:
        removed = np.flatnonzero((state.moved_in_pass > 0) & ~state.packed).tolist()
        numbers, symbol = problem.values, "c"
        order = sorted([choice.item or 0, *removed], key=lambda i: (-numbers[i], i))
        title, rule = "Value (c)", "K puts back the best that fits"
    elif state.heuristic.starts_full:
        rule = "K takes out the worst"
    elif printed:
        rule = "K packs the best, if it fits"

    if knapsack_node.own_choice(state):
        rule = "your knapsack node chooses"

    shown, best = order[:most], knapsack_node.leaders(state)
    if choice.item is not None and choice.item in order[most:]:
        shown[-1] = choice.item
    tie = best if len(best) > 1 and not state.misfits[best].all() else []
    if tie:
        rule = f"a tie: {TIE}"
    # As printed, a misfit takes part in the decision too.
    others = (i for i in order if i not in best and (printed or not state.misfits[i]))
    pair = [numbers[item] for item in [*best[:1], *others][:2]]
    digits = digits_apart(*pair) if len(pair) == 2 else DIGITS
    longest = max((numbers[item] for item in shown if math.isfinite(numbers[item])), default=0)

    def row(item: int) -> RankingRow:
        moved, misfit = item == choice.item, bool(state.misfits[item])
        number = numbers[tie[0] if item in tie else item]  # tied numbers must read the same
        weight = rounded(state.ran_with[item], digits)
        text = rounded(number, digits) if symbol == "G" else exact(number)
        share = float(np.clip(number / longest, 0, 1)) if longest > 0 else 1.0
        remark = MISFIT if misfit else "loses the tie" if item in tie else ""
        remark = MOVES[choice.action] if moved else remark
        return RankingRow(item, name_of(problem, item), weight, text, share, moved, misfit, remark)

    hidden = sorted({*order} - {*shown})
    rest = f"and {len(hidden)} more" if hidden else ""
    if misfits := int(state.misfits[hidden].sum()):
        rest += f", {misfits} too large"
    rows = tuple(map(row, shown))
    return Ranking(choice.t, title, rule, symbol, rows, rest if order else "No item competes.")


def room(state: State) -> list[Room]:
    """Return how full each resource is, before K's choice in this pass and after it."""
    problem, rooms = state.problem, []
    before = state.residual if state.moved is None else state.residual_before
    for j, capacity in enumerate(problem.capacities):
        amounts = before[j], state.residual[j]
        was, now = (float(1 - x / capacity if capacity else 2 * (x < 0)) for x in amounts)
        old, text = (f"{exact(abs(x))} {'over' if x < 0 else 'left'}" for x in amounts)
        if old != text:
            text = f"{old.removesuffix(text[-5:])} → {text}"  # "5 → 2 left", "1 over → 4 left"
        rooms.append(Room(problem.resources[j], was, now, text))
    return rooms


def item_counts(state: State) -> str:
    """Say how many items are in the knapsack, and how many are not."""
    packed, fixed = int(state.packed.sum()), int(state.fixed.sum())
    counts = f"{counted(state.problem.n, 'item')}: {packed} in the knapsack, "
    counts += f"{state.problem.n - packed} out"
    return f"{counts}; {fixed} of them fixed" if fixed else counts


class WeightRow(NamedTuple):
    """An item's row. `weight` is "1.52", or "1.52 → 2.14" once learning has changed it."""

    item: int
    name: str
    weight: str
    packed: bool


def weight_rows(state: State) -> list[WeightRow]:
    """Return the table's rows, one for each item."""
    weights = map(before_and_after, state.ran_with, state.weights)
    return [
        WeightRow(item, node_and_name(state.problem, item), weight, bool(state.packed[item]))
        for item, weight in enumerate(weights)
    ]


TITLE = "Who was packed when"
OUT, IN, ENTERED, LEFT = "out", "in", "entered", "left"
_CELLS = {(False, False): OUT, (True, True): IN, (False, True): ENTERED, (True, False): LEFT}


class Board:
    """A row for each item on show, and a column for each group of epochs but the first.

    The first column is marked against that group. Of more items than `most`, only those that move
    get a row, the `decisive` ones first, and the `note` says that the others are `still`.
    """

    def __init__(
        self, n: int, groups: Sequence[EpochGroup], decisive: set[int], most: int, still: str
    ) -> None:
        steps = list(pairwise({*group.last.packed} for group in groups))
        moves = Counter(item for was, now in steps for item in was ^ now)
        self.chapters, self.items, self.note = groups[1:], list(range(n)), ""
        if n > most:
            moving = sorted(moves, key=lambda item: (item not in decisive, -moves[item], item))
            self.items, more = sorted(moving[:most]), len(moving[most:])
            self.note = f"{counted(n - len(moving), 'item')} {still}"
            self.note += f"; {more} more do" if more else ""
        self.cells = [tuple(_CELLS[i in was, i in now] for was, now in steps) for i in self.items]


def board(story: Story, most_rows: int = 12, repeats: bool = False) -> Board:
    """Return the table for all epochs. Of too many items, those of the best change come first."""
    chapters, n = story.chapters(repeats), story.trace.problem.n
    change = story.best_change() if n > most_rows else None
    decisive = {*change.entered, *change.left} if change else set()
    return Board(n, chapters[:1] + chapters, decisive, most_rows, "never change")


def recent(n: int, chapters: Sequence[EpochGroup], most_rows: int, most_columns: int) -> Board:
    """Return the table for the last epochs. Of many items, those that just moved come first."""
    groups = [chapters[0], *chapters][-most_columns - 1 :]
    decisive = {*groups[-1].last.packed} ^ {*groups[-2].last.packed}
    return Board(n, groups, decisive, most_rows, "do not change here")
