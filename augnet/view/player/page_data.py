"""Turn a trace into the page's data: every number and sentence that it will show, ready worded.

The page only applies patches and fills in templates; it knows nothing of the algorithm. The shape
of the data is set out in web/types.js.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from augnet.base.event import Origin
from augnet.base.number_format import exact
from augnet.errors import SettingsError
from augnet.explain.explanation import node_and_name
from augnet.explain.labels import captions, titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.steps import knapsack_node
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Verdict
from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS, weight_map
from augnet.network import events
from augnet.problem import Problem
from augnet.search import SearchRecord, Settings
from augnet.trace import Header, Sweep, Trace
from augnet.view.player import epoch_data, labels
from augnet.view.player.patches import MOST_WORKED_ITEMS, PatchWriter
from augnet.view.player.text_table import TextTable
from augnet.view.short_names import NameShortener, cut, distinct

Data = dict[str, Any]
Progress = Callable[[float], None]
_LONGEST_ITEM, _LONGEST_RESOURCE = 18, 22
_TERMS = {
    symbol: [term.label, term.meaning, "" if term.origin == Origin.PAPER else str(term.origin)]
    for symbol, term in GLOSSARY.items()
}


def shared_data(header: Header, verdict: Verdict | None) -> Data:
    """Return the data of a page with no epoch in it: the problem, the method and the labels."""
    return {
        "name": header.problem.name,
        "method": titles.method(Trace(header)),
        "opening": captions.opening(header.problem),
        "words": labels.WORDS | (labels.EXCERPT if header.excerpt else {}),
        "edgeLabels": captions.EDGE_LABELS,
        "outline": labels.OUTLINE,
        "glossary": _TERMS,
        "problem": _problem(header.problem),
        "references": [one._asdict() for one in verdict.benchmarks] if verdict else [],
        "excerpts": {},
        "overview": None,
        "quiz": None,
        "map": None,
        "steps": [],
        "stops": {},
        "epochs": [],
    }


def steps_data(
    story: Story, framed: set[int], detailed: set[int], progress: Progress, alone: bool = False
) -> Data:
    """Return the frames of the `framed` epochs, and the frames and passes of the `detailed` ones.

    If the framed epoch is shown `alone`, the rest of the trace serves only to compare it with.
    `progress` is told the share that is done, and may raise to cancel.
    """
    texts = TextTable()
    steps = _steps(story, framed | detailed, detailed, texts, lambda share: progress(0.8 * share))
    phases = {step[0] for step in steps}
    stops = {
        name: [
            stop
            for stop in story.stops(name.rstrip("+"), repeats=name.endswith("+") or alone)
            if stop.phase in phases and not (alone and stop.kind == "result")
        ]
        for name in ("pass", "pass+", "epoch", "epoch+")
    }
    ends = {f"{stop.kind}:{stop.phase}": stop for stop in stops["epoch"] + stops["epoch+"]}
    frames, shorten = Data(), NameShortener(story.trace.problem)
    for key in sorted(ends, key=lambda key: ends[key].phase):
        progress(0.8 + 0.2 * len(frames) / len(ends))
        frames[key] = epoch_data.frame(story, ends[key], texts, shorten)
    epochs = [epoch for epoch in story.epochs if not alone or epoch.k in framed]
    return {
        "steps": steps,
        "stops": {name: [[s.kind, s.phase] for s in found] for name, found in stops.items()},
        "frames": frames,
        "epochs": [epoch_data.point(epoch, epoch.k in detailed) for epoch in epochs],
        "boards": [epoch_data.columns(story, repeats or alone) for repeats in (False, True)],
        "utilities": _utility_templates(story.trace.header, texts),
    } | texts.tables()


def excerpt_data(record: SearchRecord, k: int, with_passes: bool, progress: Progress) -> Data:
    """Run epoch `k` again, with the one before it to compare with, and return its steps."""
    follows = record.complete and k - 1 in record and k > record.run_of(k).first_epoch
    story = Story(record.replay(k - 1 if follows else k, k), prove=False)
    return steps_data(story, {k}, {k} if with_passes else set(), progress, alone=True)


def build_map_data(
    record: SearchRecord,
    settings: Settings | None = None,
    items: Sequence[int | str] | None = None,
    check: Callable[[], None] = lambda: None,
    k: int | None = None,
) -> Data | None:
    """Return the weight map; None if the problem is too large, or cannot be run again."""
    if record.problem.n > MOST_EXACT_ITEMS:
        return None
    try:
        found = weight_map(record, items, settings, check, k)
    except SettingsError:
        if items is None:
            return None
        raise
    regions = [
        {
            "value": region.value,
            "text": region.text,
            "packed": region.packed,
            "polygons": [[[round(x, 4), round(y, 4)] for x, y in p] for p in region.polygons],
            "labelAt": region.label_at,
            "share": region.share,
        }
        for region in found.regions
    ]
    return {
        "items": found.items,
        "labels": found.labels,
        "range": [found.low, found.high],
        "held": found.held,
        "regions": regions,
        "path": [[visit.k, *visit.at] for visit in found.path],
        "caption": found.caption,
    }


def _steps(
    story: Story, framed: set[int], detailed: set[int], texts: TextTable, progress: Progress
) -> list[list[Any]]:
    """Write each phase of an epoch that has its passes or is unfinished, and the others' ends."""
    trace, writer = story.trace, PatchWriter(texts)
    without_passes = {epoch.k for epoch in story.epochs} - detailed
    for index, (phase, state) in enumerate(trace.walk_phases()):
        is_start = index == 0 and not isinstance(phase, Sweep | events.NodeEvent)
        is_bound = is_start or isinstance(phase, events.EpochEnded)
        if phase.k not in without_passes or (is_bound and phase.k in framed):
            progress(index / len(trace.phases))
            writer.add(index, trace.last_index(index), phase, state)
    return writer.steps


def _problem(problem: Problem) -> Data:
    return {
        "items": [" ".join(name.split()) for name in problem.items],
        "shortItems": distinct(problem.items, partial(cut, most=_LONGEST_ITEM)),
        "called": [node_and_name(problem, item) for item in range(problem.n)],
        "resources": problem.resources,
        "shortResources": distinct(problem.resources, partial(cut, most=_LONGEST_RESOURCE)),
        "values": list(map(exact, problem.values.tolist())),
        "needs": [list(map(exact, row)) for row in problem.requirements.T.tolist()],
        "capacities": list(map(exact, problem.capacities.tolist())),
    }


def _utility_templates(header: Header, texts: TextTable) -> dict[str, list[int]]:
    """Return each item's sum for G with slots, by heuristic, unless the sums are stored in full."""
    items = range(header.problem.n)
    return {
        info.name: [
            texts.formula(knapsack_node.utility_template(header, info, i)[1]) for i in items
        ]
        for info in header.heuristics
        if len(items) > MOST_WORKED_ITEMS
    }
