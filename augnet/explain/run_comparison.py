"""Say how two runs differ, and where they first diverge."""

from collections.abc import Iterator
from typing import NamedTuple

from augnet.base.number_format import exact
from augnet.explain.epoch_comparison import move_in_words
from augnet.explain.explanation import name_of
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.trace.divergence import first_divergence
from augnet.trace.passes import recorded_epoch


class RunComparison(NamedTuple):
    """The first pass in which two runs move differently. `k` is None if there is none."""

    k: int | None
    t: int | None
    sentence: str


def compare_runs(pinned: Trace, other: Trace) -> RunComparison:
    """Find where two runs diverge. Items are matched by name, so the two problems may differ."""
    for one, two in zip(pinned.epochs, other.epochs, strict=False):
        epochs = recorded_epoch(pinned, one.k), recorded_epoch(other, two.k)
        if parted := first_divergence(*epochs, by_name=True):
            sentence = (
                f"They part in epoch {one.k}, pass {parted.t}: the pinned run "
                f"{move_in_words(pinned.problem, parted.first)}, and this one "
                f"{move_in_words(other.problem, parted.second)}. {_packings(pinned, other, one.k)}"
            )
            return RunComparison(one.k, parted.t, sentence)
    shorter, longer = sorted(len(trace.epochs) for trace in (pinned, other))
    if shorter == longer:
        return RunComparison(None, None, "They never part: every pass moves the same item.")
    who = "the pinned run" if len(pinned.epochs) == shorter else "this one"
    return RunComparison(shorter, None, f"They move alike until {who} ends, after epoch {shorter}.")


def problem_differences(before: Problem, after: Problem) -> tuple[str, str] | None:
    """Say in a few words what sets each of two problems apart, or None if only names do."""
    if (before.n, before.m) != (after.n, after.m):
        one, two = (f"{p.name}, {p.n} items × {p.m} resources" for p in (before, after))
        return one, two
    pairs = zip(_cells(before), _cells(after), strict=True)
    changed = [(old, new) for old, new in pairs if old[1] != new[1]]
    if not changed:
        return None
    if len(changed) > 2:
        same_name = before.name == after.name
        return (
            before.name,
            f"{after.name}, {len(changed)} cells changed" if same_name else after.name,
        )
    one, two = (
        ", ".join(f"{what} {exact(number)}" for what, number in side)
        for side in zip(*changed, strict=True)
    )
    return one, two


def _cells(problem: Problem) -> Iterator[tuple[str, float]]:
    columns = [problem.values.tolist(), *problem.requirements.tolist()]
    names = [name_of(problem, item) for item in range(problem.n)]
    for heading, column in zip(["value", *problem.resources], columns, strict=True):
        yield from zip((f"{name}'s {heading}" for name in names), column, strict=True)
    headings = (f"capacity of {resource}" for resource in problem.resources)
    yield from zip(headings, problem.capacities.tolist(), strict=True)


def _packings(pinned: Trace, other: Trace, k: int) -> str:
    """Moves in another order may come to the same packing; say when the packings first differ."""
    for one, two in zip(pinned.epochs, other.epochs, strict=False):
        ours = {name_of(pinned.problem, item) for item in one.packed}
        if ours != {name_of(other.problem, item) for item in two.packed}:
            lead = (
                "That epoch ends on" if one.k == k else f"Packings first differ in epoch {one.k}:"
            )
            return f"{lead} {exact(one.value)} against {exact(two.value)}."
    return "Still, epoch for epoch they pack the same."
