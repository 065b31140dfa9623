"""Choose which epochs of a long trace or search a page holds, so that it stays small and quick."""

from collections.abc import Collection
from typing import NamedTuple

from augnet.explain.labels import titles
from augnet.explain.overview import Overview
from augnet.explain.storyboard import Story
from augnet.network import events
from augnet.search import SearchRecord

BUDGET = 2_500_000  # bytes of page, estimated by the costs below
_UTILITY, _RATE, _MISFIT, _PASS = 7, 4.5, 9, 620
_WEIGHT, _EPOCH, _POINT = 13, 650, 40
_ITEM_IN_DETAIL, _NEED = 60, 10
# A search's epochs must be run again. A pass takes about as long as its items and this many more.
_PASS_IN_ITEMS = 150
_REPLAY_BUDGET = 75_000  # items × passes, for a second or two of work
_MOST_REPLAYED = 40  # epochs


class HeldEpochs(NamedTuple):
    """The epochs that have a frame at the epoch level, and those of them that have passes too."""

    with_frame: set[int]
    with_passes: set[int]


def fitting(story: Story) -> HeldEpochs:
    """Return what fits: the best and the first epoch, then improvements, and repeats last."""
    problem, ends = story.trace.problem, {group.last.k for group in story.chapters()}
    by_interest = sorted(
        story.epochs,
        key=lambda e: (e is not story.best, e is not story.epochs[0], not e.improves, e.repeat),
    )
    frame = _EPOCH + _WEIGHT * problem.n
    room: float = BUDGET - _POINT * len(story.epochs) - _NEED * problem.n * problem.m
    notable = [e.k for e in by_interest if e.k in ends or titles.marks(e)]
    with_frame, with_passes = set(notable[: max(2, int(0.6 * room / frame))]), set[int]()
    with_frame.update(epoch.k for epoch in story.epochs[:1])
    room -= frame * len(with_frame)
    for epoch in by_interest:
        room -= _ITEM_IN_DETAIL * problem.n + (0 if epoch.k in with_frame else frame)
        for phase in story.trace.phases[epoch.first_phase : epoch.end_phase]:
            if isinstance(phase, events.KnapsackActivation):
                room -= _PASS + _UTILITY * len(phase.utilities) + _RATE * problem.m
                room -= _MISFIT * len(phase.misfits)
        if room < 0 and with_passes:
            break
        with_passes.add(epoch.k)
    return HeldEpochs(with_frame | with_passes, with_passes)


def only(story: Story, with_passes: Collection[int]) -> HeldEpochs:
    """Return a frame for each epoch that is not folded away, and passes for just these."""
    ends = {group.last.k for group in story.chapters()} | {e.k for e in story.epochs[:1]}
    return HeldEpochs(ends | {*with_passes}, {*with_passes})


def key_epochs_that_fit(overview: Overview) -> list[int]:
    """Return as many of the most telling epochs as are quick to run again, and at least one."""
    epochs, work = overview.key_epochs[:_MOST_REPLAYED], 0
    for count, k in enumerate(epochs):
        work += _work(overview.record, k)
        if count and work > _REPLAY_BUDGET:
            return epochs[:count]
    return epochs


def _work(record: SearchRecord, k: int) -> int:
    """Estimate the work of putting an epoch's passes into a page, in items × passes."""
    n, packed = record.problem.n, int(record.packed(record.row(k)).sum())
    name = record.run_of(k).heuristic
    removes = next(info.starts_full for info in record.header.heuristics if info.name == name)
    passes = 1 + (n - packed if removes else packed)
    return passes * (n + _PASS_IN_ITEMS)
