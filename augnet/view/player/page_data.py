"""Turn a search into the page's data: its problem and method, its overview and its weight map.

Every number and sentence comes ready worded. The page only applies patches and fills in templates;
it knows nothing of the algorithm. The shapes are set out in web/types.js and web/search/types.js.
"""

import base64
import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from augnet.base.event import Origin
from augnet.base.number_format import apart, exact
from augnet.errors import SettingsError
from augnet.explain.explanation import node_and_name
from augnet.explain.labels import captions, titles
from augnet.explain.labels.glossary import GLOSSARY, Term
from augnet.explain.overview import ItemGrid, Overview, RunOverview
from augnet.explain.weight_map import MOST_EXACT_ITEMS, weight_map
from augnet.problem import Problem
from augnet.problem.optimum import Optimum
from augnet.search import SearchRecord, Settings
from augnet.trace import State, Trace
from augnet.view.player import labels
from augnet.view.player.epoch_data import Data, Progress
from augnet.view.short_names import cut, distinct

_PACKED, _NEUTRAL = 32, 15  # a cell's flag, and the shade of ω = 1 on a scale from 0 to 30
_LONGEST_ITEM, _LONGEST_RESOURCE = 18, 22
_AS_IN_PAPER = re.compile(" = .*|ranks by G, and ")  # what a user's node may do otherwise


def search_data(
    record: SearchRecord, optimum: Optimum | None, progress: Progress, every_grid: bool = True
) -> Data:
    """Return the data of a page that holds no epoch yet. The best run's items always come along."""
    header, is_excerpt = record.header, record.trace is None
    data: Data = {
        "name": header.problem.name,
        "method": titles.method(Trace(header)),
        "opening": captions.opening(header.problem),
        "words": labels.WORDS | (labels.EXCERPT if header.excerpt else {}),
        "edgeLabels": captions.edge_labels(State(header)),
        "outline": [
            (depth, _AS_IN_PAPER.sub("", words) if header.own_network else words, kinds)
            for depth, words, kinds in labels.OUTLINE
        ],
        "glossary": {key: _term(term, header.own_network) for key, term in GLOSSARY.items()},
        "problem": _problem(header.problem),
        "isExcerpt": is_excerpt,
        "level": "search" if is_excerpt else "pass",
    }
    data |= {"references": [], "overview": None, "quiz": None, "map": None}
    data |= {"excerpts": {}, "steps": [], "stops": {}, "epochs": []}
    if record.best_epoch is None and not is_excerpt:  # a trace that has only begun
        return data
    overview, runs = Overview(record, optimum), []
    for run in overview.runs:
        progress((run.number - 1) / len(overview.runs))
        grid = grid_data(run.items()) if every_grid or run is overview.best_run else None
        runs.append(_run_data(run) | {"items": grid})
    data["overview"] = {
        "position": overview.size,
        "sentence": overview.sentence,
        "verdict": overview.verdict.sentence,
        "isComplete": record.complete,
        "bestEpoch": overview.best_epoch,
        "held": None,
        "runs": runs,
    }
    return data | {"references": [one._asdict() for one in overview.verdict.benchmarks]}


def grid_data(grid: ItemGrid) -> Data:
    """Return a run's items by epochs, with a byte for each cell."""
    low, high = grid.weight_range
    lean = np.zeros(grid.packed.shape)
    if grid.weights is not None and high > 1:
        lean = np.clip(np.log(grid.weights) / np.log(high), -1, 1)
    cells = _PACKED * 2 * grid.packed + np.rint(_NEUTRAL * (1 + lean))
    return {
        "groups": grid.groups,
        "always": grid.always_label,
        "never": grid.never_label,
        "cells": base64.b64encode(cells.astype(np.uint8).tobytes()).decode(),
        "range": None if grid.weights is None else apart(low, high),
    }


def _term(term: Term, has_own_nodes: bool) -> list[str]:
    meaning = f"With the built-in nodes: {term.meaning}" if has_own_nodes else term.meaning
    return [term.label, meaning, "" if term.origin == Origin.PAPER else term.origin]


def _run_data(run: RunOverview) -> Data:
    columns = {}
    for name, array in vars(run.columns).items():
        numbers = np.nan_to_num(array.astype(float)).tolist()
        columns[name] = [int(x) if x.is_integer() and x < 1e15 else x for x in numbers]
    columns["alpha"] = [float(f"{alpha:.3g}") for alpha in columns["alpha"]]
    plain = "number", "heuristic", "title", "sentence", "best"
    return {name: getattr(run, name) for name in plain} | {
        "bestEpoch": run.best_epoch,
        "bestSoFar": run.best_so_far,
        "variesAlpha": run.varies_alpha,
        "columns": columns,
    }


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
    regions = [region._asdict() for region in found.regions]
    for region in regions:
        region["polygons"] = [np.round(polygon, 4).tolist() for polygon in region["polygons"]]
        region["labelAt"] = region.pop("label_at")
    path = [[visit.k, *visit.at] for visit in found.path]
    plain = {name: getattr(found, name) for name in ("items", "labels", "held", "caption")}
    return plain | {"range": [found.low, found.high], "regions": regions, "path": path}
