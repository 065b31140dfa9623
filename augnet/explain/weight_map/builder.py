"""Build the weight map of a run: choose its two items and its range, and place the epochs on it."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.event import Origin
from augnet.base.number_format import counted, exact
from augnet.errors import SettingsError
from augnet.explain.explanation import TIE, find_item, join, name_of
from augnet.explain.labels import titles
from augnet.explain.storyboard import Story
from augnet.explain.weight_map import regions
from augnet.explain.weight_map.regions import Piece, Point, Polygon
from augnet.heuristics import describe
from augnet.network import Network, NodeTypes
from augnet.network.engine import Engine, NetworkEngine
from augnet.problem import Problem
from augnet.search import SearchRecord, Settings
from augnet.search.execution.engines import engine_for, has_kernels
from augnet.search.run import RunPlan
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


class PathPoint(NamedTuple):
    """An epoch on learning's path. The map at that point packs what the epoch packed."""

    k: int
    at: Point
    value: float
    packed: tuple[int, ...]


class WeightMap(NamedTuple):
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
    record: SearchRecord,
    items: Sequence[int | str] | None = None,
    settings: Settings | None = None,
    check: Callable[[], None] = lambda: None,
    k: int | None = None,
) -> WeightMap:
    """Map what one epoch packs at each pair of weights of two `items`, true of epoch `k`.

    That is the best epoch by default, and the items are the rivals that decided its gain. The other
    weights are held at 1, or at that epoch's if the slice at 1 would misplace it. A file only names
    a user's heuristic or node, so give the `settings` too. `check` may raise to cancel the work.
    """
    record.header.require_figure_1("A weight map")
    problem, k = record.problem, k or record.best_epoch
    if k is None or problem.n < 2:
        raise SettingsError("A weight map needs two items, and a trace with a whole epoch.")
    run, settings = record.run_of(k), settings or record.settings
    trace = record.signals(int(record.k[run.rows.start]), k)
    if settings is None and not titles.is_built_in(trace):
        raise SettingsError(
            "A weight map runs the heuristic again, and this trace only names it. Give the problem "
            "and the heuristic instead; in Python, pass settings= as well."
        )
    settings = settings or Settings(heuristic=run.heuristic, reading=trace.settings["reading"])
    heuristic = next(h for h in settings.heuristics if describe(h).name == run.heuristic)
    axes = _deciding_items(Story(trace, False), k) if items is None else _chosen(problem, items)
    points = record.weights(run.number)[:, axes].tolist()
    epochs = [
        PathPoint(int(record.k[row]), (x, y), float(record.value[row]), record.items_in(row))
        for row, (x, y) in enumerate(points, run.rows.start)
    ]
    best = next(epoch for epoch in epochs if epoch.k == k)
    low, high = _range([w for epoch in epochs if epoch.k <= k for w in epoch.at], problem.n)
    bound, reading, held = record.bound, settings.reading, np.ones(problem.n)

    def weights_at(point: Point) -> Floats:
        weights = held.copy()
        weights[list(axes)] = point
        return weights

    def packing_at(engine: Engine, point: Point) -> tuple[int, ...]:
        return tuple(np.flatnonzero(engine.pack(weights_at(point))[0]).tolist())

    nodes = Network(problem, bound, reading, settings.node_types)
    on_network = partial(packing_at, NetworkEngine(nodes, heuristic))

    def epoch_at(point: Point) -> EpochPasses:
        return run_epoch(problem, heuristic, weights_at(point), reading, prices=bound.prices)

    if not (at_one := on_network(best.at) == best.packed):
        held = np.array(trace.epoch(k).weights)
    info, how = describe(heuristic), ""
    proportional = info.origin != Origin.USER and settings.node_types == NodeTypes()
    if is_exact := proportional and problem.n <= MOST_EXACT_ITEMS:
        pieces = regions.exact_pieces(epoch_at, axes, regions.rectangle(low, high, low, high))
    else:
        cells = _CELLS[has_kernels(settings)]
        engine = engine_for(RunPlan(problem, bound, settings, heuristic, 0, 1), cells**2)
        edges, how = np.linspace(low, high, cells + 1).tolist(), f", on a grid of {cells}²"
        pieces = regions.sampled_pieces(partial(packing_at, engine), edges, best.at)
    found = _regions(problem, pieces, check)
    by_packing = {region.packed: region for region in found}

    def is_in_place(epoch: PathPoint) -> bool:
        inside = _depth(by_packing.get(epoch.packed), epoch.at)
        # On a border a tie decides, and may even give a packing that has no region.
        in_doubt = inside > -_ON_BORDER or epoch is best
        return inside > _ON_BORDER or (in_doubt and on_network(epoch.at) == epoch.packed)

    path = tuple(filter(is_in_place, epochs))
    caption = (
        f"The value that one epoch of {titles.heuristic_name(info.name)} packs{how}. The other "
        f"weights are held at {'1' if at_one else f'those of epoch {k}'}."
    )
    within = sum(low <= min(epoch.at) and max(epoch.at) <= high for epoch in epochs)
    differ, outside = within - len(path), len(epochs) - within
    counts = {"whose packing differs from the map's": differ, "beyond the edge": outside}
    if left_out := [f"{counted(n, 'epoch')} {why}" for why, n in counts.items() if n > 0]:
        caption += f" Not drawn: {join(left_out)}."
    if is_exact and path and sum(_depth(r, path[0].at) > -_ON_BORDER for r in found) > 1:
        caption += f" Epoch {path[0].k} lies on a border, where Gs tie and {TIE}."
    across, up = (f"weight (ω) of {name_of(problem, item)}" for item in axes)
    return WeightMap(axes, (across, up), low, high, found, path, tuple(held.tolist()), caption)


def _depth(region: Region | None, point: Point) -> float:
    return max(regions.depth(one, point) for one in region.polygons) if region else -math.inf


def _chosen(problem: Problem, items: Sequence[int | str]) -> tuple[int, int]:
    found = [] if isinstance(items, str) else [find_item(i, problem) for i in items]
    if len(found) != 2 or found[0] == found[1]:
        raise SettingsError("A weight map takes two different items, such as T4,T2.")
    return found[0], found[1]


def _deciding_items(story: Story, k: int) -> tuple[int, int]:
    """Return the rivals that set an epoch apart, or failing that two valuable items."""
    story.best = story.trace.epoch(k)
    others = (story.change(epoch) for epoch in story.epochs if not epoch.repeat)
    change = story.best_change() or next(filter(None, others), None)
    candidates = list(change.map_items) if change else []
    values, packed = story.trace.problem.values, story.best.packed
    by_value = np.argsort(-values, kind="stable").tolist()
    candidates += [*[item for item in by_value if item not in packed][:1], *packed[::-1], *by_value]
    across, up, *_ = dict.fromkeys(candidates)
    return across, up


def _range(weights: list[float], n: int) -> tuple[float, float]:
    """Return a range that holds these weights. A large problem turns on small steps."""
    reach = 3 * max(abs(weight - 1) for weight in weights)
    if n > MOST_EXACT_ITEMS and 0 < reach < 0.8:
        return 1 - reach, 1 + reach
    low, high = _USUAL_RANGE
    return low if min(weights) >= low else 0.5 * min(weights), max(high, 1.1 * max(weights))


def _regions(
    problem: Problem, pieces: Iterable[Piece], check: Callable[[], None]
) -> tuple[Region, ...]:
    by_packing: dict[tuple[int, ...], list[Polygon]] = {}
    for packed, polygon in pieces:
        check()
        by_packing.setdefault(packed, []).append(polygon)
    whole = sum(regions.area(one) for polygons in by_packing.values() for one in polygons)
    found = []
    for packed, polygons in by_packing.items():
        value = problem.value_of(np.isin(np.arange(problem.n), packed))
        areas = np.array([*map(regions.area, polygons)])
        centres = np.array([np.mean(polygon, 0) for polygon in polygons])
        # The centre of a piece lies inside the region, which the region's own centre may not.
        far = np.linalg.norm(centres - areas @ centres / areas.sum(), axis=1)
        x, y = centres[np.argmax(np.sqrt(areas) - far)].tolist()
        share = float(areas.sum() / whole)
        found.append(Region(value, exact(value), packed, tuple(polygons), (x, y), share))
    return tuple(sorted(found))
