"""Build the weight map of a run: choose its two items and its range, and place the epochs on it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.event import Origin
from augnet.base.number_format import counted, exact
from augnet.bound import lp_bound
from augnet.errors import SettingsError
from augnet.explain.explanation import TIE, find_item, join, name_of
from augnet.explain.labels import titles
from augnet.explain.storyboard import Story
from augnet.explain.weight_map.regions import (
    Piece,
    Point,
    Polygon,
    area,
    depth,
    exact_pieces,
    packed_items,
    rectangle,
    sampled_pieces,
)
from augnet.heuristics import describe
from augnet.network import Network, NodeTypes
from augnet.network.engine import NetworkEngine
from augnet.search import SearchRecord, Settings
from augnet.search.execution.engines import engine_for, has_kernels
from augnet.search.run import RunPlan
from augnet.trace.epochs import Epoch
from augnet.trace.passes import EpochPasses, run_epoch

TITLE = "The weight map"
MOST_EXACT_ITEMS = 16  # with more, the regions are too many to cut out one by one
_ON_BORDER = 1e-7  # a weight this near to a border is on it
_USUAL_RANGE = 0.2, 2.4
_CELLS = {True: 64, False: 24}  # of a sampled map's side, with the fast engine and without


class Region(NamedTuple):
    """All of the map in which an epoch packs `packed`: convex polygons, and a place for a label."""

    value: float
    text: str
    packed: tuple[int, ...]
    polygons: tuple[Polygon, ...]
    label_at: Point
    share: float  # of the map's area


class RecordedEpoch(NamedTuple):
    """What a map needs to know of an epoch, as the record of a search has it."""

    k: int
    weights: Floats
    packed: tuple[int, ...]
    value: float
    repeat: bool


class PathPoint(NamedTuple):
    """An epoch on learning's path. The map at that point packs what the epoch packed."""

    k: int
    at: Point
    value: float
    repeat: bool


@dataclass(frozen=True)
class WeightMap:
    """A map on which ω of `items[0]` runs across and ω of `items[1]` up, from `low` to `high`."""

    items: tuple[int, int]
    labels: tuple[str, str]
    low: float
    high: float
    regions: tuple[Region, ...]
    path: tuple[PathPoint, ...]  # those epochs of the best run that the map is true of; maybe none
    held: tuple[float, ...]  # all n weights, of which the two on the axes play no part
    caption: str


def weight_map(
    story: Story,
    items: Sequence[int | str] | None = None,
    settings: Settings | None = None,
    check: Callable[[], None] = lambda: None,
    run: Sequence[Epoch | RecordedEpoch] = (),
) -> WeightMap:
    """Map what one epoch packs at each pair of weights of two `items`.

    By default they are the rivals that decided the best improvement; for another change, give its
    `map_items`. The other weights are held at 1, or at the best epoch's if the slice at 1 would
    misplace that epoch. A trace only names a user's heuristic or node, so give the `settings` too.
    `check` is called as the work goes on, and may raise to cancel it. `run` is the best epoch's
    whole run, if the story holds only a part of that.
    """
    trace, best, problem = story.trace, story.best, story.trace.problem
    if best is None or problem.n < 2:
        raise SettingsError("A weight map needs two items, and a trace with a whole epoch.")
    if settings is None and not titles.is_built_in(trace):
        raise SettingsError(
            "A weight map runs the heuristic again, and this trace only names it. Give the problem "
            "and the heuristic instead; in Python, pass settings= as well."
        )
    settings = settings or Settings(heuristic=best.heuristic, reading=trace.settings["reading"])
    heuristic = next(h for h in settings.heuristics if describe(h).name == best.heuristic)
    axes = _deciding_items(story) if items is None else _chosen(story, items)
    run = run or [epoch for epoch in story.epochs if epoch.run == best.run]
    low, high = _range([epoch for epoch in run if epoch.k <= best.k], axes, problem.n)
    bound, held = lp_bound(problem), np.ones(problem.n)

    def weights_at(point: Point) -> Floats:
        weights = held.copy()
        weights[list(axes)] = point
        return weights

    network = NetworkEngine(
        Network(problem, bound, settings.reading, settings.node_types), heuristic
    )

    def packs_as(epoch: Epoch | RecordedEpoch) -> bool:
        return packed_items(network.pack(weights_at(_at(epoch, axes)))[0]) == epoch.packed

    def epoch_at(point: Point) -> EpochPasses:
        return run_epoch(
            problem, heuristic, weights_at(point), settings.reading, prices=bound.prices
        )

    if not (at_one := packs_as(best)):
        held = np.array(best.weights)
    info, how = describe(heuristic), ""
    proportional = info.origin != Origin.USER and settings.node_types == NodeTypes()
    if is_exact := proportional and problem.n <= MOST_EXACT_ITEMS:
        pieces = exact_pieces(epoch_at, axes, rectangle(low, high, low, high))
    else:
        cells = _CELLS[has_kernels(settings)]
        engine = engine_for(RunPlan(problem, bound, settings, heuristic, 0, 1), cells**2)
        edges, how = np.linspace(low, high, cells + 1).tolist(), f", on a grid of {cells}²"
        pieces = sampled_pieces(engine, weights_at, edges, _at(best, axes))
    cut_out = []
    for piece in pieces:
        check()
        cut_out.append(piece)
    regions = _regions(story, cut_out)
    by_packing = {region.packed: region for region in regions}

    def is_in_place(epoch: Epoch | RecordedEpoch) -> bool:
        inside = _depth(by_packing.get(epoch.packed), _at(epoch, axes))
        # On a border a tie decides, and may even give a packing that has no region.
        in_doubt = inside > -_ON_BORDER or epoch.k == best.k
        return inside > _ON_BORDER or (in_doubt and packs_as(epoch))

    path = tuple(PathPoint(e.k, _at(e, axes), e.value, e.repeat) for e in run if is_in_place(e))
    caption = (
        f"The value that one epoch of {titles.heuristic_name(info.name)} packs{how}. The other "
        f"weights are held at {'1' if at_one else f'those of epoch {best.k}'}."
    )
    within = sum(all(low <= weight <= high for weight in _at(epoch, axes)) for epoch in run)
    caption += _not_drawn(within - len(path), len(run) - within)
    if is_exact and path and sum(_depth(r, path[0].at) > -_ON_BORDER for r in regions) > 1:
        caption += f" Epoch {path[0].k} lies on a border, where Gs tie and {TIE}."
    across, up = (f"weight (ω) of {name_of(problem, item)}" for item in axes)
    return WeightMap(axes, (across, up), low, high, regions, path, tuple(held.tolist()), caption)


def search_weight_map(
    record: SearchRecord, items: Sequence[int | str] | None = None, settings: Settings | None = None
) -> WeightMap:
    """Build the weight map of a recorded search. Only two of its epochs are replayed."""
    best = record.best_epoch or int(record.k[0])
    run = record.run_of(best)
    rows = run.rows
    story = Story(record.replay(int(record.k[rows.start]), best), prove=False)
    columns = (
        record.k[rows].tolist(),
        record.weights(run.number),
        map(packed_items, record.packed(rows)),
        record.value[rows].tolist(),
        record.repeat[rows].tolist(),
    )
    epochs = [RecordedEpoch(*row) for row in zip(*columns, strict=True)]
    return weight_map(story, items, settings or record.settings, run=epochs)


def path_label(point: PathPoint) -> str:
    """Return the label of an epoch on the path, such as "epoch 4: 80"."""
    return f"epoch {point.k}: {exact(point.value)}"


def _not_drawn(misplaced: int, outside: int) -> str:
    """Count the epochs that a map leaves out, in a sentence to follow its caption."""
    counts = {"whose packing differs from the map's": misplaced, "beyond the edge": outside}
    parts = [f"{counted(count, 'epoch')} {why}" for why, count in counts.items() if count > 0]
    return f" Not drawn: {join(parts)}." if parts else ""


def _depth(region: Region | None, point: Point) -> float:
    return max(depth(polygon, point) for polygon in region.polygons) if region else -math.inf


def _at(epoch: Epoch | RecordedEpoch, axes: tuple[int, int]) -> Point:
    return epoch.weights[axes[0]], epoch.weights[axes[1]]


def _chosen(story: Story, items: Sequence[int | str]) -> tuple[int, int]:
    found = [] if isinstance(items, str) else [find_item(i, story.trace.problem) for i in items]
    if len(found) != 2 or found[0] == found[1]:
        raise SettingsError("A weight map takes two different items, such as T4,T2.")
    return found[0], found[1]


def _deciding_items(story: Story) -> tuple[int, int]:
    """Return the rivals of the best change, or failing that two valuable items."""
    assert story.best
    others = (story.change(epoch) for epoch in story.epochs if not epoch.repeat)
    change = story.best_change() or next(filter(None, others), None)
    candidates = list(change.map_items) if change else []
    values, packed = story.trace.problem.values, story.best.packed
    by_value = np.argsort(-values, kind="stable").tolist()
    candidates += [*[item for item in by_value if item not in packed][:1], *packed[::-1], *by_value]
    across, up, *_ = dict.fromkeys(candidates)
    return across, up


def _range(
    epochs: list[Epoch | RecordedEpoch], axes: tuple[int, int], n: int
) -> tuple[float, float]:
    """Return a range that holds the way to the best epoch. A large problem turns on small steps."""
    weights = [weight for epoch in epochs for weight in _at(epoch, axes)]
    reach = 3 * max(abs(weight - 1) for weight in weights)
    if n > MOST_EXACT_ITEMS and 0 < reach < 0.8:
        return 1 - reach, 1 + reach
    low, high = _USUAL_RANGE
    return low if min(weights) >= low else 0.5 * min(weights), max(high, 1.1 * max(weights))


def _regions(story: Story, pieces: list[Piece]) -> tuple[Region, ...]:
    problem, by_packing = story.trace.problem, dict[tuple[int, ...], list[Polygon]]()
    for packed, polygon in pieces:
        by_packing.setdefault(packed, []).append(polygon)
    whole = sum(area(polygon) for _, polygon in pieces)
    regions = []
    for packed, polygons in by_packing.items():
        value = problem.value_of(np.isin(np.arange(problem.n), packed))
        areas, centres = (
            np.array([*map(area, polygons)]),
            np.array([np.mean(p, 0) for p in polygons]),
        )
        # The centre of a piece lies inside the region, which the region's own centre may not.
        far = np.linalg.norm(centres - areas @ centres / areas.sum(), axis=1)
        x, y = centres[np.argmax(np.sqrt(areas) - far)].tolist()
        share = float(areas.sum() / whole)
        regions.append(Region(value, exact(value), packed, tuple(polygons), (x, y), share))
    return tuple(sorted(regions))
