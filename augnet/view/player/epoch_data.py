"""Build what the page shows of whole epochs: their frames, the items by epoch, and the chart."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from augnet.base.number_format import apart, exact, rounded
from augnet.explain import Comparison
from augnet.explain.labels import captions, titles
from augnet.explain.storyboard import Stop, Story, folds
from augnet.explain.tables.items_by_epoch import ENTERED, IN, LEFT, OUT, board
from augnet.learning import decisions
from augnet.trace.epochs import Epoch
from augnet.view.player.text_table import TextTable
from augnet.view.short_names import NameShortener

_MOST_ROWS = 8  # of the board
_LETTERS = {OUT: "o", IN: "i", ENTERED: "e", LEFT: "l"}


def frame(story: Story, stop: Stop, texts: TextTable, shorten: NameShortener) -> dict[str, Any]:
    """Return what a stop at an epoch's end shows, beyond the state of the network."""
    moment = story.moment(stop)
    following = moment.next_weights
    return {
        "position": moment.position,
        "headline": moment.headline,
        "change": moment.comparison and _change(moment.comparison, shorten),
        "learning": [[name, texts.explanation(step)] for name, step in moment.steps],
        "next": list(map(rounded, following)) if following else None,
        "bars": _bars(moment.state.ran_with.tolist(), following or ()),
    }


def _change(change: Comparison, shorten: NameShortener) -> dict[str, Any]:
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


def _bars(weights: Sequence[float], following: Sequence[float]) -> dict[str, Any]:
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


def point(epoch: Epoch, has_passes: bool) -> dict[str, Any]:
    """Return an epoch's place in the chart and among the phases."""
    return {
        "k": epoch.k,
        "value": epoch.value,
        "text": exact(epoch.value),
        "best": epoch.best,
        "repeat": epoch.repeat,
        "improves": epoch.improves,
        "feasible": epoch.feasible,
        "isFolded": folds(epoch),
        "hasPasses": has_passes,
        "marks": titles.marks(epoch),
        "phases": [epoch.first_phase, epoch.end_phase, epoch.last_phase],
        "backtracks": any(isinstance(d, decisions.Backtracked) for d in epoch.decisions),
    }


def columns(story: Story, repeats: bool) -> dict[str, Any]:
    """Return the table of items by epoch. Its columns are also those of the chart."""
    found = board(story, _MOST_ROWS, repeats)
    return {
        "items": found.items,
        "note": found.note,
        "columns": [
            [c.span, c.epochs[0].k, c.last.k, "".join(_LETTERS[row[place]] for row in found.cells)]
            for place, c in enumerate(found.chapters)
        ],
    }
