"""The command that sets the pinned run beside the current one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import counted, exact
from augnet.base.typed_data import Data
from augnet.explain.epoch_comparison import move_in_words
from augnet.explain.explanation import name_of
from augnet.explain.labels.titles import heuristic_name, option_name
from augnet.lab.session.changes import BEFORE_OFFERS_ARE_READ, RunPosition
from augnet.lab.session.session import Job
from augnet.problem import Problem
from augnet.search import SearchRecord
from augnet.trace.divergence import Divergence, first_divergence
from augnet.trace.passes import recorded_epoch

_MOST_POINTS = 300  # of a line in the chart; a longer search shows its best so far


class Parting(NamedTuple):
    """The first pass in which two runs move differently. `k` is None if there is none."""

    k: int | None
    t: int | None
    sentence: str


def compare(job: Job, pinned: Data, recipe: Data) -> None:
    """Send the "pinned" run and the current one: what sets them apart, and where they part."""
    runs = earlier, current = job.run_of(pinned), job.run_of(recipe)
    one, two = options = [job.config.methods.in_full(run.options) for run in runs]
    differing = [name for name in one | two if one.get(name) != two.get(name)]
    named = [name for name in differing if name in one and name in two]
    edits = problem_differences(earlier.problem, current.problem) or ("", "")
    is_long = any(len(run.record) > _MOST_POINTS or not run.record.complete for run in runs)
    sides = [
        {
            "apart": _what_sets_apart(
                edit,
                {name: texts[name] for name in named},
                len(run.made) if earlier.made != current.made else 0,
            ),
            "outcome": _outcome(run.record),
            "points": _points(run.record, is_long),
        }
        for run, texts, edit in zip(runs, options, edits, strict=True)
    ]
    k, t, sentence = compare_runs(earlier.record, current.record)
    if k is None and not any(side["apart"] for side in sides):
        sentence = "Now change anything, and see where the two runs part."
    at = k and (RunPosition(k, t, BEFORE_OFFERS_ARE_READ) if t else RunPosition(k))
    last = max(run.record.attempts for run in runs)
    label = f"{'best' if is_long else 'value'} in epochs 1 to {last:,}" if last > 1 else None
    job.send(sides=sides, k=k, at=at, sentence=sentence, label=label)


def _what_sets_apart(edit: str, options: dict[str, str], changes: int) -> str:
    """List the edit, options and number of changes by hand in which a run differs from another."""
    words = [
        heuristic_name(text) if name == "heuristic" else f"{option_name(name)} {text}"
        for name, text in options.items()
    ]
    by_hand = f"{counted(changes, 'change')} by hand" if changes else ""
    return ", ".join(filter(None, [edit, *words, by_hand]))


def _outcome(record: SearchRecord) -> str:
    if (k := record.best_epoch) is None:
        return "no packing that fits"
    return f"{exact(record.value[record.row(k)].item())} in epoch {k:,}"


def _points(record: SearchRecord, shows_best: bool) -> list[tuple[int, float]]:
    if not shows_best:
        rows = record.feasible
        return list(zip(record.k[rows].tolist(), record.value[rows].tolist(), strict=True))
    rows = record.best > np.append(0, record.best[:-1])
    rises = zip(record.k[rows].tolist(), record.best[rows].tolist(), strict=True)
    return [*rises, (record.attempts, record.best[-1].item())]


def compare_runs(pinned: SearchRecord, other: SearchRecord) -> Parting:
    """Find where two searches part: move by move if their traces are kept, or else by packings."""
    if not (pinned.complete and other.complete):
        sentence = "Only improving epochs are kept, so where the two part is not known."
        return Parting(None, None, sentence)
    shared, differing = min(len(pinned), len(other)), _first_other_packing(pinned, other)
    packings = "Still, epoch for epoch they pack the same."
    if differing:
        values = " against ".join(exact(r.value[differing - 1]) for r in (pinned, other))
        packings = f"Packings first differ in epoch {differing}: {values}."

    def divergence(k: int) -> Divergence | None:
        return first_divergence(*(recorded_epoch(r.signals(k), k) for r in (pinned, other)))

    if pinned.trace is None or other.trace is None:
        if not differing:
            sentence = f"They pack the same in the {counted(shared, 'epoch')} that both have."
            return Parting(None, None, sentence)
        t = parted.t if (parted := divergence(differing)) else 1
        sentence = f"Their packings first differ in epoch {differing:,}, from pass {t} on"
        return Parting(differing, t, f"{sentence}: {values}.")
    for k in range(1, shared + 1):
        if parted := divergence(k):
            sentence = (
                f"They part in epoch {k}, pass {parted.t}: the pinned run "
                f"{move_in_words(pinned.problem, parted.first)}, and this one "
                f"{move_in_words(other.problem, parted.second)}."
            )
            packings = f"That epoch ends on {values}." if k == differing else packings
            return Parting(k, parted.t, f"{sentence} {packings}")
    if len(pinned) == len(other):
        return Parting(None, None, "They never part: every pass moves the same item.")
    who = "the pinned run" if len(pinned) == shared else "this one"
    return Parting(shared, None, f"They move alike until {who} ends, after epoch {shared}.")


def _first_other_packing(*records: SearchRecord) -> int | None:
    """Return the first epoch in which they pack items of other names: the problems may differ."""
    names = [np.array([name_of(r.problem, i) for i in range(r.problem.n)]) for r in records]
    for row in range(min(map(len, records))):
        one, two = (set(own[r.packed(row)]) for own, r in zip(names, records, strict=True))
        if one != two:
            return row + 1
    return None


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


COMMANDS = {"compare": compare}
