"""The board of items × epochs: who was packed when."""

from dataclasses import dataclass

from augnet.base.numerals import counted
from augnet.explain.story import Chapter, Story

TITLE = "Who was packed when"
OUT, IN, ENTERED, LEFT = "out", "in", "entered", "left"


@dataclass(frozen=True)
class Board:
    """A row for each item on show, and a column for each chapter."""

    items: tuple[int, ...]
    chapters: tuple[Chapter, ...]
    cells: tuple[tuple[str, ...], ...]  # [row][column]: OUT, IN, ENTERED or LEFT
    note: str  # about the items that have no row


def board(story: Story, most_rows: int = 12, repeats: bool = False) -> Board:
    """Where the items are too many, those of the best change come first, then the most restless."""
    chapters, n = story.chapters(repeats), story.trace.problem.n
    packings = [set(chapter.last.packed) for chapter in chapters]
    befores = packings[:1] + packings[:-1]
    moves = [0] * n
    for before, now in zip(befores, packings, strict=True):
        for item in before ^ now:
            moves[item] += 1
    items, note = list(range(n)), ""
    if n > most_rows:
        change = story.best_change()
        decisive = {*change.entered, *change.left} if change else set()
        moving = [item for item in items if moves[item]]
        moving.sort(key=lambda item: (item not in decisive, -moves[item]))
        items, more = sorted(moving[:most_rows]), len(moving[most_rows:])
        note = f"{counted(n - len(moving), 'item')} never change" + f"; {more} more do" * bool(more)
    marks = {(False, False): OUT, (True, True): IN, (False, True): ENTERED, (True, False): LEFT}
    cells = tuple(
        tuple(marks[i in before, i in now] for before, now in zip(befores, packings, strict=True))
        for i in items
    )
    return Board(tuple(items), tuple(chapters), cells, note)
