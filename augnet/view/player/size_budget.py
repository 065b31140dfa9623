"""How much of a long run a page holds."""

from collections.abc import Collection
from typing import NamedTuple

from augnet.explain.labels import titles
from augnet.explain.storyboard import Story
from augnet.network import events

BUDGET = 2_700_000  # bytes of page, estimated by the costs below
_UTILITY, _RATE, _MISFIT, _PASS = 7, 4.5, 9, 620
_WEIGHT, _EPOCH, _POINT = 13, 650, 40
_ITEM_IN_DETAIL, _NEED = 60, 10


class Coverage(NamedTuple):
    """The epochs that have a frame, and those among them that have their passes too."""

    told: set[int]
    detailed: set[int]


def within_budget(story: Story) -> Coverage:
    """The best and the first epoch come first, then improvements, and repeats last."""
    problem, ends = story.trace.problem, {chapter.last.k for chapter in story.chapters()}
    by_interest = sorted(
        story.epochs,
        key=lambda e: (e is not story.best, e is not story.epochs[0], not e.improves, e.repeat),
    )
    frame = _EPOCH + _WEIGHT * problem.n
    room: float = BUDGET - _POINT * len(story.epochs) - _NEED * problem.n * problem.m
    notable = [e.k for e in by_interest if e.k in ends or titles.marks(e)]
    told, detailed = set(notable[: max(2, int(0.6 * room / frame))]), set[int]()
    room -= frame * len(told)
    for epoch in by_interest:
        room -= _ITEM_IN_DETAIL * problem.n + frame * (epoch.k not in told)
        for phase in story.trace.phases[epoch.first_phase : epoch.end_phase]:
            if isinstance(phase, events.KnapsackActivation):
                room -= _PASS + _UTILITY * len(phase.utilities) + _RATE * problem.m
                room -= _MISFIT * len(phase.misfits)
        if room < 0 and detailed:
            break
        detailed.add(epoch.k)
    return Coverage(told | detailed, detailed)


def only(story: Story, detailed: Collection[int]) -> Coverage:
    """A frame for each chapter, and passes for just these epochs."""
    return Coverage({chapter.last.k for chapter in story.chapters()} | {*detailed}, {*detailed})
