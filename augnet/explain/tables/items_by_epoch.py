"""Build the small table of items by epoch, which shows who was packed when."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from augnet.base.number_format import counted
from augnet.explain.storyboard import EpochGroup, Story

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
