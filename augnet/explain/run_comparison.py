"""Two runs side by side: how they differ, and where they first part."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from augnet.base.number_format import exact
from augnet.explain.explanation import join_names, name_of
from augnet.network import Action, events
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.trace.epochs import Epoch

_VERBS = {Action.ASSIGN: "packs", Action.REMOVE: "takes out", Action.RESTORE: "puts back"}


class RunComparison(NamedTuple):
    """The first pass in which two runs move differently. `k` is None if there is none."""

    k: int | None
    t: int | None
    sentence: str


def compare_runs(pinned: Trace, other: Trace) -> RunComparison:
    """Items are matched by name, so the two problems may differ."""
    for one, two in zip(pinned.epochs, other.epochs, strict=False):
        moves = zip_longest(_moves(pinned, one), _moves(other, two), fillvalue="has finished")
        for t, (first, second) in enumerate(moves, start=1):
            if first != second:
                said = f"They part in epoch {one.k}, pass {t}: the pinned run {first}, and this one"
                return RunComparison(
                    one.k, t, f"{said} {second}. {_packings(pinned, other, one.k)}"
                )
    shorter, longer = sorted(len(trace.epochs) for trace in (pinned, other))
    if shorter == longer:
        return RunComparison(None, None, "They never part: every pass moves the same item.")
    who = "the pinned run" if len(pinned.epochs) == shorter else "this one"
    return RunComparison(shorter, None, f"They move alike until {who} ends, after epoch {shorter}.")


def outcome(trace: Trace) -> str:
    """Such as "80 in epoch 4: Tent, Stove and Food"."""
    best = max((e for e in trace.epochs if e.feasible), key=lambda e: e.value, default=None)
    if best is None:
        return "no packing that fits"
    return f"{exact(best.value)} in epoch {best.k}: {join_names(trace.problem, best.packed, 4)}"


def problem_differences(before: Problem, after: Problem) -> tuple[str, str] | None:
    """What sets each of two problems apart, in a few words; None if only names do."""
    if (before.n, before.m) != (after.n, after.m):
        one, two = (f"{p.name}, {p.n} items × {p.m} resources" for p in (before, after))
        return one, two
    pairs = zip(_cells(before), _cells(after), strict=True)
    changed = [(old, new) for old, new in pairs if old[1] != new[1]]
    if not changed:
        return None
    if len(changed) > 2:
        return before.name, after.name + f", {len(changed)} cells changed" * (
            before.name == after.name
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


def _moves(trace: Trace, epoch: Epoch) -> Iterator[str]:
    for phase in trace.phases[epoch.first_phase : epoch.end_phase]:
        if isinstance(phase, events.KnapsackActivation) and phase.item is not None:
            yield f"{_VERBS[phase.action]} {name_of(trace.problem, phase.item)}"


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
