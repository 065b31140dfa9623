"""The command that sets the pinned run beside the current one."""

import numpy as np

from augnet.base.number_format import counted, exact
from augnet.base.typed_data import Data
from augnet.explain.explanation import name_of
from augnet.explain.labels.titles import heuristic_name, option_name
from augnet.explain.run_comparison import RunComparison, compare_runs, problem_differences
from augnet.lab.session.changes import BEFORE_OFFERS_ARE_READ, RunPosition
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Job
from augnet.search import SearchRecord

_MOST_POINTS = 300  # of a line in the chart; a longer search shows its best so far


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
    k, t, sentence = _divergence(earlier, current)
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


def _divergence(pinned: LabRun, current: LabRun) -> RunComparison:
    """Compare short searches move by move, and long ones by their packings first."""
    if pinned.record.trace is not None and current.record.trace is not None:
        return compare_runs(pinned.record.trace, current.record.trace)
    one, two = pinned.record, current.record
    if not (one.complete and two.complete):
        sentence = "Only improving epochs are kept, so where the two part is not known."
        return RunComparison(None, None, sentence)
    shared = min(len(one), len(two))
    # Items are matched by name, since the two problems may differ.
    names = [[name_of(r.problem, item) for item in range(r.problem.n)] for r in (one, two)]
    column = {name: index for index, name in enumerate({*names[0], *names[1]})}
    packed = np.zeros((2, shared, len(column)), dtype=bool)
    for side, record, own in zip(packed, (one, two), names, strict=True):
        side[:, [column[name] for name in own]] = record.packed(slice(shared))
    rows = np.flatnonzero((packed[0] != packed[1]).any(axis=1))
    if not len(rows):
        sentence = f"They pack the same in the {counted(shared, 'epoch')} that both have."
        return RunComparison(None, None, sentence)
    k, values = int(one.k[rows[0]]), " against ".join(exact(r.value[rows[0]]) for r in (one, two))
    t = compare_runs(one.replay(k), two.replay(k)).t or 1
    return RunComparison(
        k, t, f"Their packings first differ in epoch {k:,}, from pass {t} on: {values}."
    )


COMMANDS = {"compare": compare}
