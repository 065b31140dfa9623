"""Turn a search into the page's data: the overview, and single epochs that are run again.

The shape of the overview is set out in web/search/types.js.
"""

import base64
from collections.abc import Collection
from dataclasses import fields

import numpy as np

from augnet.base.number_format import apart
from augnet.explain.overview import ItemGrid, Overview, RunOverview
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Verdict
from augnet.search import SearchRecord
from augnet.view.player.page_data import Data, Progress, shared_data, steps_data
from augnet.view.player.size_budget import HeldEpochs

_PACKED, _NEUTRAL = 32, 15  # a cell's flag, and the shade of ω = 1 on a scale from 0 to 30


def search_data(overview: Overview, with_items: Collection[int], progress: Progress) -> Data:
    """Return the data of a page that opens at the search level and holds no epoch yet."""
    whole = overview_data(overview, overview.verdict, with_items, progress)
    shared = shared_data(overview.record.header, overview.verdict)
    return shared | {"overview": whole, "level": "search", "isExcerpt": True}


def overview_data(
    overview: Overview,
    verdict: Verdict,
    with_items: Collection[int],
    progress: Progress = lambda share: None,
) -> Data:
    """Return the search level's data, with the item grids of the runs numbered in `with_items`."""
    runs = []
    for run in overview.runs:
        progress((run.number - 1) / len(overview.runs))
        grid = grid_data(run.items()) if run.number in with_items else None
        runs.append(_run_data(run) | {"items": grid})
    return {
        "position": overview.size,
        "sentence": overview.sentence,
        "verdict": verdict.sentence,
        "isComplete": overview.record.complete,
        "bestEpoch": overview.best_epoch,
        "held": None,
        "runs": runs,
    }


def grid_data(grid: ItemGrid) -> Data:
    """Return a run's items by epochs, with a byte for each cell."""
    low, high = grid.weight_range
    lean = np.zeros(grid.packed.shape)
    if grid.weights is not None and high > 1:
        lean = np.clip(np.log(grid.weights) / np.log(high), -1, 1)
    cells = _PACKED * grid.packed + np.rint(_NEUTRAL * (1 + lean))
    return {
        "groups": grid.groups,
        "always": grid.always_label,
        "never": grid.never_label,
        "cells": base64.b64encode(cells.astype(np.uint8).tobytes()).decode(),
        "range": None if grid.weights is None else apart(low, high),
    }


def excerpt_data(record: SearchRecord, k: int, with_passes: bool, progress: Progress) -> Data:
    """Run epoch `k` again, with the one before it to compare with, and return its steps."""
    follows = k - 1 in record and record.run_of(k - 1) is record.run_of(k)
    trace = record.replay(k - 1, k) if follows and record.complete else record.replay(k)
    held = HeldEpochs({k}, {k} if with_passes else set())
    return steps_data(Story(trace, prove=False), held, progress, alone=k)


def _run_data(run: RunOverview) -> Data:
    columns = {}
    for field in fields(run.columns):
        numbers = np.nan_to_num(getattr(run.columns, field.name).astype(float)).tolist()
        columns[field.name] = [int(x) if x.is_integer() and x < 1e15 else x for x in numbers]
    columns["alpha"] = [float(f"{alpha:.3g}") for alpha in columns["alpha"]]
    return {
        "number": run.number,
        "heuristic": run.heuristic,
        "title": run.title,
        "sentence": run.sentence,
        "best": run.best,
        "bestEpoch": run.best_epoch,
        "bestSoFar": run.best_so_far,
        "variesAlpha": run.varies_alpha,
        "columns": columns,
    }
