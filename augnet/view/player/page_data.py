"""Turn a story into the player's script: every number and sentence it will show, ready worded.

The page only applies patches and fills in templates; it knows nothing of the algorithm. The shape
of a script is set out in web/types.js.
"""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from augnet.base.event import Origin
from augnet.base.number_format import exact
from augnet.errors import SettingsError
from augnet.explain.explanation import node_and_name
from augnet.explain.labels import captions, player_labels, titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.quiz import selection
from augnet.explain.steps import knapsack_node
from augnet.explain.storyboard import Story
from augnet.explain.weight_map.builder import MOST_EXACT_ITEMS, weight_map
from augnet.network import events
from augnet.search import Settings
from augnet.trace import Sweep
from augnet.view.player import epoch_data, size_budget
from augnet.view.player.patches import PatchWriter
from augnet.view.player.text_table import TextTable
from augnet.view.short_names import NameShortener, cut, distinct

Progress = Callable[[float], None]
_LONGEST_ITEM, _LONGEST_RESOURCE = 18, 22
_TERMS = {
    symbol: [term.label, term.meaning, "" if term.origin == Origin.PAPER else str(term.origin)]
    for symbol, term in GLOSSARY.items()
}


def build_page_data(
    story: Story, detailed: Collection[int] | None = None, progress: Progress = lambda share: None
) -> dict[str, Any]:
    """All that the page needs but the weight map, as JSON-ready data.

    `detailed` makes a quick draft, with passes for just those epochs (and an unfinished one) and
    no quiz. By default the script holds as much as keeps a page under about 3 MB. `progress` is
    told the share that is done, and may raise to cancel.
    """
    trace, phrases, epochs = story.trace, TextTable(), story.epochs
    held = (
        size_budget.within_budget(story) if detailed is None else size_budget.only(story, detailed)
    )
    steps = _steps(story, held, phrases, lambda share: progress(0.8 * share))
    phases = {step[0] for step in steps}
    stops = {
        f"{level}{'+' * repeats}": [s for s in story.stops(level, repeats) if s.phase in phases]
        for level in ("pass", "epoch")
        for repeats in (False, True)
    }
    told = {f"{stop.kind}:{stop.phase}": stop for stop in stops["epoch"] + stops["epoch+"]}
    shown, brief = dict[str, Any](), NameShortener(trace.problem)
    for key in sorted(told, key=lambda key: told[key].phase):
        progress(0.8 + 0.2 * len(shown) / len(told))
        shown[key] = epoch_data.frame(story, told[key], phrases, brief)
    missing = len(epochs) - len(held.detailed), len(epochs) - len(held.told)
    script = {
        "name": trace.problem.name,
        "method": titles.method(trace),
        "opening": captions.opening(trace.problem),
        "notice": player_labels.left_out(len(epochs), *missing)
        * (detailed is None and any(missing)),
        "words": player_labels.WORDS | (player_labels.EXCERPT if trace.header.excerpt else {}),
        "outline": player_labels.OUTLINE,
        "glossary": _TERMS,
        "problem": _problem(story),
        "utilities": _utility_templates(story, phrases) if phases - _ends(story) else {},
        "steps": steps,
        "stops": {name: [[s.kind, s.phase] for s in found] for name, found in stops.items()},
        "frames": shown,
        "epochs": epoch_data.points(story),
        "boards": [epoch_data.columns(story, repeats) for repeats in (False, True)],
        "references": [b._asdict() for b in story.verdict.benchmarks] if story.verdict else [],
        "quiz": _quiz(story, held, phrases) if detailed is None else None,
        "map": None,
    }
    return script | phrases.tables()


def build_map_data(
    story: Story,
    settings: Settings | None = None,
    items: Sequence[int | str] | None = None,
    check: Callable[[], None] = lambda: None,
) -> dict[str, Any] | None:
    """The script's `map`; None if the problem is too large, or its network cannot be run again."""
    if story.trace.problem.n > MOST_EXACT_ITEMS:
        return None
    try:
        found = weight_map(story, items, settings, check)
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


def _quiz(story: Story, held: size_budget.Coverage, phrases: TextTable) -> dict[str, Any] | None:
    def formula(text: str) -> int | None:
        return phrases.formula(text) if text else None

    asked = [
        vars(question)
        | {
            "formula": formula(question.formula),
            "options": [
                option._asdict()
                | {"formula": formula(option.formula), "why": phrases.said(option.why)}
                for option in question.options
            ],
        }
        for question in selection.quiz(story, held.detailed)
    ]
    return {"words": selection.WORDS, "questions": asked} if asked else None


def _ends(story: Story) -> set[int]:
    return {0, *(epoch.end_phase for epoch in story.epochs)}


def _steps(
    story: Story, held: size_budget.Coverage, phrases: TextTable, progress: Progress
) -> list[list[Any]]:
    """Every phase of a detailed or an unfinished epoch, and the end of each other that is told."""
    trace, writer = story.trace, PatchWriter(phrases)
    brief = {epoch.k for epoch in story.epochs} - held.detailed
    for index, (phase, state) in enumerate(trace.walk_phases()):
        is_end = isinstance(phase, events.EpochEnded) and phase.k in held.told
        is_node = isinstance(phase, Sweep | events.NodeEvent)
        if phase.k not in brief or is_end or (index == 0 and not is_node):
            progress(index / len(trace.phases))
            writer.add(index, trace.last_index(index), phase, state)
    return writer.steps


def _problem(story: Story) -> dict[str, Any]:
    problem = story.trace.problem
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


def _utility_templates(story: Story, phrases: TextTable) -> dict[str, list[list[int]]]:
    header = story.trace.header
    return {
        info.name: [
            [phrases.formula(text) for text in knapsack_node.utility_template(header, info, item)]
            for item in range(header.problem.n)
        ]
        for info in header.heuristics
    }
