"""Choose which epochs of a long trace or search a page holds, so that it stays small and quick.

The size of an epoch's passes, and the time to replay them, both go with items × passes.
"""

from collections.abc import Sequence
from itertools import accumulate

from augnet.explain.labels import titles
from augnet.explain.overview import Overview
from augnet.explain.storyboard import Story
from augnet.search import SearchRecord

TRACE_BUDGET = 450_000  # items × passes, for a page of under 3 MB
REPLAY_BUDGET = 75_000  # for a second or two of work
_PASS_IN_ITEMS = 150  # a pass or a frame costs as much as its items and this many more
_MOST_REPLAYED = 40  # epochs


def of_trace(story: Story) -> tuple[set[int], set[int]]:
    """Return the epochs whose frames fit, and those whose passes do: the best and first lead."""
    ends, problem = {group.last.k for group in story.chapters()}, story.trace.problem
    by_interest = sorted(
        story.epochs,
        key=lambda e: (e is not story.best, e is not story.epochs[0], not e.improves, e.repeat),
    )
    frame = 2 * problem.n + _PASS_IN_ITEMS
    room = TRACE_BUDGET - 8 * len(story.epochs) - 2 * problem.n * problem.m  # the chart and table
    notable = [e.k for e in by_interest if e.k in ends or titles.marks(e) or e is story.epochs[0]]
    framed = notable[: max(2, int(0.6 * room / frame))]
    room -= frame * len(framed)
    return set(framed), set(_fitting(story.record, [e.k for e in by_interest], room))


def of_search(overview: Overview) -> list[int]:
    """Return as many of the most telling epochs as are quick to run again."""
    return _fitting(overview.record, overview.key_epochs[:_MOST_REPLAYED], REPLAY_BUDGET)


def _fitting(record: SearchRecord, epochs: Sequence[int], budget: int) -> list[int]:
    """Return the first epochs whose passes stay within the budget together, and at least one."""
    n = record.problem.n
    removes = {info.name: info.starts_full for info in record.header.heuristics}

    def cost(k: int) -> int:
        packed = int(record.packed(record.row(k)).sum())
        moves = n - packed if removes[record.run_of(k).heuristic] else packed
        return (moves + 1) * (n + _PASS_IN_ITEMS)

    fitting = sum(total <= budget for total in accumulate(map(cost, epochs)))
    return list(epochs[: max(fitting, 1)])
