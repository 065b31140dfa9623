"""The command that sets the pinned run beside the current one."""

import numpy as np

from augnet.explain.explanation import name_of
from augnet.explain.labels import lab_labels
from augnet.explain.run_comparison import RunComparison, compare_runs, problem_differences
from augnet.lab.session.changes import BEFORE_OFFERS_ARE_READ, RunPosition
from augnet.lab.session.job import CommandJob
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.search import SearchRecord

_MOST_POINTS = 300  # of a line in the chart; a longer search shows its best so far


def compare(session: Session, request: Data, job: CommandJob) -> None:
    """Send the "pinned" run and the current one: what sets them apart, and where they part."""
    pinned = session.run_of(field(request, "pinned", dict), job)
    runs = pinned, current = pinned, session.requested_run(request, job)
    one, two = options = [session.config.methods.in_full(run.options) for run in runs]
    differing = [name for name in one | two if one.get(name) != two.get(name)]
    named = [name for name in differing if name in one and name in two]
    edits = problem_differences(pinned.problem, current.problem) or ("", "")
    is_long = any(len(run.record) > _MOST_POINTS or not run.record.complete for run in runs)
    sides = [
        {
            "apart": lab_labels.what_sets_apart(
                edit,
                {name: texts[name] for name in named},
                len(run.made) if pinned.made != current.made else 0,
            ),
            "outcome": lab_labels.best_epoch(run.record),
            "points": _points(run.record, is_long),
        }
        for run, texts, edit in zip(runs, options, edits, strict=True)
    ]
    k, t, sentence = _divergence(pinned, current)
    if k is None and not any(side["apart"] for side in sides):
        sentence = lab_labels.NOTHING_TO_COMPARE
    at = k and (RunPosition(k, t, BEFORE_OFFERS_ARE_READ) if t else RunPosition(k))
    last = max(run.record.attempts for run in runs)
    label = lab_labels.pin_chart(last, is_long) if last > 1 else None  # one epoch needs no chart
    job.send(sides=sides, k=k, at=at, sentence=sentence, label=label)


def _points(record: SearchRecord, shows_best: bool) -> list[tuple[int, float]]:
    if not shows_best:
        rows = record.feasible
        return list(zip(record.k[rows].tolist(), record.value[rows].tolist(), strict=True))
    rows = record.best > np.append(0, record.best[:-1])
    rises = zip(record.k[rows].tolist(), record.best[rows].tolist(), strict=True)
    return [*rises, (record.attempts, record.best[-1].item())]


def _divergence(pinned: LabRun, current: LabRun) -> RunComparison:
    """Compare short searches move by move, and long ones by their packings first."""
    if pinned.kept_trace is not None and current.kept_trace is not None:
        return compare_runs(pinned.kept_trace, current.kept_trace)
    one, two = pinned.record, current.record
    if not (one.complete and two.complete):
        return RunComparison(None, None, lab_labels.ONLY_IMPROVEMENTS_KEPT)
    shared = min(len(one), len(two))
    # Items are matched by name, since the two problems may differ.
    names = [[name_of(r.problem, item) for item in range(r.problem.n)] for r in (one, two)]
    column = {name: index for index, name in enumerate({*names[0], *names[1]})}
    packed = np.zeros((2, shared, len(column)), dtype=bool)
    for side, record, own in zip(packed, (one, two), names, strict=True):
        side[:, [column[name] for name in own]] = record.packed(slice(shared))
    rows = np.flatnonzero((packed[0] != packed[1]).any(axis=1))
    if not len(rows):
        return RunComparison(None, None, lab_labels.packings_agree(shared))
    k, values = int(one.k[rows[0]]), (one.value[rows[0]].item(), two.value[rows[0]].item())
    t = compare_runs(one.replay(k), two.replay(k)).t or 1
    return RunComparison(k, t, lab_labels.packings_differ(k, t, *values))


COMMANDS = {"compare": compare}
