"""Turn a search into the page's data: its problem and method, and the overview of its runs.

The shape of the overview is set out in web/search/types.js.
"""

import base64
from dataclasses import fields

import numpy as np

from augnet.base.number_format import apart
from augnet.explain.overview import ItemGrid, Overview, RunOverview
from augnet.problem.optimum import Optimum
from augnet.search import SearchRecord
from augnet.view.player.page_data import Data, Progress, shared_data

_PACKED, _NEUTRAL = 32, 15  # a cell's flag, and the shade of ω = 1 on a scale from 0 to 30


def search_data(
    record: SearchRecord, optimum: Optimum | None, progress: Progress, every_grid: bool = True
) -> Data:
    """Return the data of a page that holds no epoch yet. The best run's items always come along."""
    is_excerpt = record.trace is None
    opening = {"isExcerpt": is_excerpt, "level": "search" if is_excerpt else "pass"}
    if record.best_epoch is None and not is_excerpt:  # a trace that has only begun
        return shared_data(record.header, None) | opening
    overview, runs = Overview(record, optimum), []
    for run in overview.runs:
        progress((run.number - 1) / len(overview.runs))
        grid = grid_data(run.items()) if every_grid or run is overview.best_run else None
        runs.append(_run_data(run) | {"items": grid})
    whole = {
        "position": overview.size,
        "sentence": overview.sentence,
        "verdict": overview.verdict.sentence,
        "isComplete": record.complete,
        "bestEpoch": overview.best_epoch,
        "held": None,
        "runs": runs,
    }
    return shared_data(record.header, overview.verdict) | opening | {"overview": whole}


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
