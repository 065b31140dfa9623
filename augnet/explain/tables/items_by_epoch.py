"""Build the small table of items by epoch, which shows who was packed when."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from augnet.base.number_format import counted
from augnet.explain.storyboard import EpochGroup, Story

TITLE = "Who was packed when"
OUT, IN, ENTERED, LEFT = "out", "in", "entered", "left"


@dataclass(frozen=True)
class Board:
    """A table with a row for each item on show, and a column for each group of epochs."""

    items: tuple[int, ...]
    chapters: tuple[EpochGroup, ...]
    cells: tuple[tuple[str, ...], ...]  # [row][column]: OUT, IN, ENTERED or LEFT
    note: str  # about the items that have no row


def board(story: Story, most_rows: int = 12, repeats: bool = False) -> Board:
    """Return the table for all epochs. Of too many items, those of the best change come first."""
    chapters, n = story.chapters(repeats), story.trace.problem.n
    change = story.best_change() if n > most_rows else None
    decisive = {*change.entered, *change.left} if change else set()
    return _board(n, chapters, chapters[:1], decisive, most_rows, "never change")


def recent(n: int, chapters: Sequence[EpochGroup], most_rows: int, most_columns: int) -> Board:
    """Return the table for the last epochs. Of many items, those that just moved come first."""
    shown = chapters[-most_columns:]
    before = chapters[-most_columns - 1 :][:1]
    decisive = {*chapters[-1].last.packed} ^ {*chapters[-2:][0].last.packed}
    return _board(n, shown, before, decisive, most_rows, "do not change here")


def _board(
    n: int,
    chapters: Sequence[EpochGroup],
    before: Sequence[EpochGroup],
    decisive: set[int],
    most_rows: int,
    still: str,
) -> Board:
    packings = [set(chapter.last.packed) for chapter in (*before, *chapters)]
    steps = list(pairwise(packings))
    moves = Counter(item for was, now in steps for item in was ^ now)
    items, note = list(range(n)), ""
    if n > most_rows:
        moving = sorted(moves, key=lambda item: (item not in decisive, -moves[item], item))
        items, more = sorted(moving[:most_rows]), len(moving[most_rows:])
        note = f"{counted(n - len(moving), 'item')} {still}"
        note += f"; {more} more do" if more else ""
    marks = {(False, False): OUT, (True, True): IN, (False, True): ENTERED, (True, False): LEFT}
    cells = tuple(tuple(marks[i in was, i in now] for was, now in steps) for i in items)
    return Board(tuple(items), tuple(chapters), cells, note)
