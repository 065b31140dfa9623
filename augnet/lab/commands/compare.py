"""The command that sets the pinned run beside the current one."""

from collections.abc import Iterator

import numpy as np

from augnet.base.number_format import counted, exact
from augnet.base.typed_data import Data
from augnet.explain.epoch_comparison import move_in_words
from augnet.explain.explanation import name_of
from augnet.explain.labels.titles import heuristic_name, option_name
from augnet.lab.session.method_form import TYPED_RULE
from augnet.lab.session.recipe import BEFORE_OFFERS_ARE_READ, RunPosition
from augnet.lab.session.session import Job
from augnet.problem import Problem
from augnet.search import SearchRecord
from augnet.trace.divergence import first_divergence
from augnet.trace.passes import recorded_epoch

_MOST_POINTS = 300  # of a line in the chart; a longer search shows its best so far
# The epoch and the pass in which two runs first move differently, if any, and a sentence on it.
Parting = tuple[int | None, int | None, str]


def compare(job: Job, pinned: Data, recipe: Data) -> None:
    """Send the "pinned" run and the current one: what sets them apart, and where they part."""
    runs = earlier, current = job.run_of(_renamed(pinned, recipe)), job.run_of(recipe)
    one, two = options = [job.config.methods.in_full(run.options) for run in runs]
    differing = [name for name in one if two.get(name, one[name]) != one[name]]
    edits = problem_differences(earlier.problem, current.problem)
    codes = {each["method"].get("code") for each in (pinned, recipe)}
    is_recoded = one["heuristic"] == two["heuristic"] == TYPED_RULE and len(codes) > 1
    is_long = any(len(run.record) > _MOST_POINTS or not run.record.complete for run in runs)
    sides = []
    for run, texts, edit in zip(runs, options, edits, strict=True):
        words = [edit, *(_option(name, texts[name]) for name in differing)]
        words += ["other code"] if is_recoded and run is earlier else []
        if run.made and earlier.made != current.made:
            words.append(f"{counted(len(run.made), 'change')} by hand")
        apart, points = ", ".join(filter(None, words)), _points(run.record, is_long)
        sides.append({"apart": apart, "outcome": _outcome(run.record), "points": points})
    k, t, sentence = compare_runs(earlier.record, current.record)
    if k is None and not any(side["apart"] for side in sides):
        sentence = "Now change anything, and see where the two runs part."
    at = k and (RunPosition(k, t, BEFORE_OFFERS_ARE_READ) if t else RunPosition(k))
    last = max(run.record.attempts for run in runs)
    label = f"{'best' if is_long else 'value'} in epochs 1 to {last:,}" if last > 1 else None
    job.send(sides=sides, k=k, at=at, sentence=sentence, label=label)


def _renamed(pinned: Data, recipe: Data) -> Data:
    """Give the pinned run's items the names that they have now, since items are matched by name."""
    old, new = pinned["table"]["rows"], recipe["table"]["rows"]
    only_names_differ = [row[1:] for row in old] == [row[1:] for row in new]
    kept = set() if only_names_differ else {row[0] for row in old} & {row[0] for row in new}
    rows, fresh = [*old], {j: row for j, row in enumerate(new) if row[0] not in kept}
    for i, (name, *numbers) in enumerate(old):
        # A new name with the same numbers, or else in the same row, is that of the same item.
        j = next((j for j, row in fresh.items() if row[1:] == numbers), i)
        if name not in kept and j in fresh:
            rows[i] = [fresh.pop(j)[0], *numbers]
    return pinned | {"table": pinned["table"] | {"rows": rows}}


def _option(name: str, text: str) -> str:
    return heuristic_name(text) if name == "heuristic" else f"{option_name(name)} {text}"


def _outcome(record: SearchRecord) -> str:
    if (k := record.best_epoch) is None:
        return "no packing that fits"
    return f"{exact(record.value[record.row(k)].item())} in epoch {k:,}"


def _points(record: SearchRecord, shows_best: bool) -> list[tuple[int, float]]:
    rows = record.best > np.append(0, record.best[:-1]) if shows_best else record.feasible
    points = list(zip(record.k[rows].tolist(), record.value[rows].tolist(), strict=True))
    return [*points, (record.attempts, record.best[-1].item())] if shows_best else points


def compare_runs(pinned: SearchRecord, other: SearchRecord) -> Parting:
    """Find where two searches part: move by move if their traces are kept, or else by packings."""
    if not (pinned.complete and other.complete):
        return None, None, "Only improving epochs are kept, so where the two part is not known."
    shared, differing = min(len(pinned), len(other)), _first_other_packing(pinned, other)
    packings = "Still, epoch for epoch they pack the same."
    if differing:
        values = " against ".join(exact(r.value[differing - 1]) for r in (pinned, other))
        packings = f"Packings first differ in epoch {differing}: {values}."
    is_traced = pinned.trace is not None and other.trace is not None
    for k in range(1, shared + 1) if is_traced else filter(None, [differing]):
        if parted := first_divergence(*(recorded_epoch(r.signals(k), k) for r in (pinned, other))):
            sentence = (
                f"{'They part' if is_traced else 'Packings first differ'} in epoch {k:,}, pass "
                f"{parted.t}: the pinned run {move_in_words(pinned.problem, parted.first)}, and "
                f"this one {move_in_words(other.problem, parted.second)}."
            )
            packings = f"That epoch ends on {values}." if k == differing else packings
            return k, parted.t, f"{sentence} {packings}"
    if not is_traced:
        alike = f"They pack the same in the {counted(shared, 'epoch')} that both have."
        return differing, None, packings if differing else alike
    if len(pinned) == len(other):
        return None, None, "They never part: every pass moves the same item."
    who = "the pinned run" if len(pinned) == shared else "this one"
    return shared, None, f"They move alike until {who} ends, after epoch {shared}."


def _first_other_packing(*records: SearchRecord) -> int | None:
    """Return the first epoch in which they pack items of other names: the problems may differ."""
    names = [np.array([name_of(r.problem, i) for i in range(r.problem.n)]) for r in records]
    for row in range(min(map(len, records))):
        one, two = (set(own[r.packed(row)]) for own, r in zip(names, records, strict=True))
        if one != two:
            return row + 1
    return None


def problem_differences(before: Problem, after: Problem) -> list[str]:
    """Say in a few words what sets each of two problems apart. Names alone do not."""
    if (before.n, before.m) != (after.n, after.m):
        return [f"{p.name}, {p.n} items × {p.m} resources" for p in (before, after)]
    pairs = zip(_cells(before), _cells(after), strict=True)
    changed = [(old, new) for old, new in pairs if old[1] != new[1]]
    if len(changed) > 2:
        count = f", {len(changed)} cells changed" if before.name == after.name else ""
        return [before.name, after.name + count]
    return [", ".join(f"{c[side][0]} {exact(c[side][1])}" for c in changed) for side in (0, 1)]


def _cells(problem: Problem) -> Iterator[tuple[str, float]]:
    columns = [problem.values.tolist(), *problem.requirements.tolist()]
    names = [name_of(problem, item) for item in range(problem.n)]
    for heading, column in zip(["value", *problem.resources], columns, strict=True):
        yield from zip((f"{name}'s {heading}" for name in names), column, strict=True)
    headings = (f"capacity of {resource}" for resource in problem.resources)
    yield from zip(headings, problem.capacities.tolist(), strict=True)


COMMANDS = {"compare": compare}
