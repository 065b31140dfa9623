"""Turn a trace into the page's data on epochs: their steps and frames, the board and the chart.

A page holds only as many epochs as keep it small and quick. The size of an epoch's passes, and the
time to replay them, both go with items × passes.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from augnet.base.number_format import apart, exact, rounded
from augnet.explain import Comparison
from augnet.explain.labels import captions, titles
from augnet.explain.overview import Overview
from augnet.explain.storyboard import Moment, Story, folds
from augnet.explain.tables import board
from augnet.learning import decisions
from augnet.network import events
from augnet.search import SearchRecord
from augnet.trace import Sweep
from augnet.trace.epochs import Epoch
from augnet.view.player.patches import PatchWriter, TextTable, utility_templates
from augnet.view.short_names import NameShortener

Data = dict[str, Any]
Progress = Callable[[float], None]
_MOST_ROWS = 8  # of the board
TRACE_BUDGET = 450_000  # items × passes, for a page of under 3 MB
REPLAY_BUDGET = 75_000  # for a second or two of work
_PASS_IN_ITEMS = 150  # a pass or a frame costs as much as its items and this many more
_MOST_REPLAYED = 40  # epochs


def steps_data(
    story: Story, framed: set[int], detailed: set[int], progress: Progress, alone: bool = False
) -> Data:
    """Return the frames of the `framed` epochs, and the frames and passes of the `detailed` ones.

    If the framed epoch is shown `alone`, the rest of the trace serves only to compare it with.
    `progress` is told the share that is done, and may raise to cancel.
    """
    trace, writer = story.trace, PatchWriter(texts := TextTable())
    without_passes = {epoch.k for epoch in story.epochs} - detailed  # an unfinished one has them
    for index, (phase, state) in enumerate(trace.walk_phases()):
        is_start = index == 0 and not isinstance(phase, Sweep | events.NodeEvent)
        is_bound = is_start or isinstance(phase, events.EpochEnded)
        if phase.k not in without_passes or (is_bound and phase.k in framed):
            progress(0.8 * index / len(trace.phases))
            writer.add(index, trace.last_index(index), phase, state)
    phases = {step[0] for step in writer.steps}
    stops = {
        name: [
            stop
            for stop in story.stops(name.rstrip("+"), repeats=name.endswith("+") or alone)
            if stop.phase in phases and not (alone and stop.kind == "result")
        ]
        for name in ("pass", "pass+", "epoch", "epoch+")
    }
    ends = {f"{stop.kind}:{stop.phase}": stop for stop in stops["epoch"] + stops["epoch+"]}
    frames, shorten = Data(), NameShortener(trace.problem)
    for key in sorted(ends, key=lambda key: ends[key].phase):
        progress(0.8 + 0.2 * len(frames) / len(ends))
        frames[key] = _frame(story.moment(ends[key]), texts, shorten)
    epochs = [epoch for epoch in story.epochs if not alone or epoch.k in framed]
    return {
        "steps": writer.steps,
        "stops": {name: [[s.kind, s.phase] for s in found] for name, found in stops.items()},
        "frames": frames,
        "epochs": [_point(epoch, epoch.k in detailed) for epoch in epochs],
        "boards": [_columns(story, repeats or alone) for repeats in (False, True)],
        "utilities": utility_templates(trace.header, texts),
    } | texts.tables()


def excerpt_data(record: SearchRecord, k: int, with_passes: bool, progress: Progress) -> Data:
    """Run epoch `k` again, with the one before it to compare with, and return its steps."""
    follows = record.complete and k - 1 in record and k > record.run_of(k).first_epoch
    story = Story(record.replay(k - 1 if follows else k, k), prove=False)
    return steps_data(story, {k}, {k} if with_passes else set(), progress, alone=True)


def _frame(moment: Moment, texts: TextTable, shorten: NameShortener) -> Data:
    """Return what a stop at an epoch's end shows, beyond the state of the network."""
    following = moment.next_weights
    return {
        "position": moment.position,
        "headline": moment.headline,
        "change": moment.comparison and _change(moment.comparison, shorten),
        "learning": [[name, texts.explanation(step)] for name, step in moment.steps],
        "next": list(map(rounded, following)) if following else None,
        "bars": _bars(moment.state.ran_with.tolist(), following or ()),
    }


def _change(change: Comparison, shorten: NameShortener) -> Data:
    return {
        "entered": change.entered,
        "left": change.left,
        "title": change.title,
        "reason": shorten(change.brief),
        "room": shorten(change.table_note),
        "turn": shorten(captions.turning_point(change)) if change.deciding_pass else "",
        "pass": change.contests[0].t if change.contests else None,
        "headings": change.headings,
        "rows": [row._asdict() for row in change.rows],
    }


def _bars(weights: Sequence[float], following: Sequence[float]) -> Data:
    """Return heights from 0 to 100 on a log scale that fits this frame, and the scale's ends."""
    every = np.clip([1, *weights, *following], 1e-300, 1e300)
    logs = np.log(every)
    span = np.ptp(logs)
    heights = np.rint(100 * (logs - logs.min()) / span if span else logs + 50).astype(int).tolist()
    return {
        "one": heights[0],
        "now": heights[1 : len(weights) + 1],
        "next": heights[len(weights) + 1 :],
        "ends": apart(every.min(), every.max()),
    }


def _point(epoch: Epoch, has_passes: bool) -> Data:
    """Return an epoch's place in the chart and among the phases."""
    plain = "k", "value", "best", "repeat", "improves", "feasible"
    return {name: getattr(epoch, name) for name in plain} | {
        "text": exact(epoch.value),
        "isFolded": folds(epoch),
        "hasPasses": has_passes,
        "marks": titles.marks(epoch),
        "phases": [epoch.first_phase, epoch.end_phase, epoch.last_phase],
        "backtracks": any(isinstance(d, decisions.Backtracked) for d in epoch.decisions),
    }


def _columns(story: Story, repeats: bool) -> Data:
    """Return the table of items by epoch. The chart has its columns too. A cell is its initial."""
    found = board(story, _MOST_ROWS, repeats)
    return {
        "items": found.items,
        "note": found.note,
        "columns": [
            [c.span, c.epochs[0].k, c.last.k, "".join(row[place][0] for row in found.cells)]
            for place, c in enumerate(found.chapters)
        ],
    }


def epochs_of_trace(story: Story) -> tuple[set[int], set[int]]:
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


def epochs_of_search(overview: Overview) -> list[int]:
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
