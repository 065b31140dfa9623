"""The weight map: what one epoch packs at each pair of two weights, with the others held."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from augnet.base import ties
from augnet.base.arrays import Floats
from augnet.base.event import Origin
from augnet.base.number_format import counted, exact
from augnet.errors import SettingsError
from augnet.explain.explanation import TIE, find_item, join, name_of
from augnet.explain.labels import titles
from augnet.explain.storyboard import Story
from augnet.heuristics import describe
from augnet.network import Network, NodeTypes
from augnet.network.engine import Engine, NetworkEngine
from augnet.problem import Problem
from augnet.search import SearchRecord, Settings
from augnet.search.execution.engines import engine_for, has_kernels
from augnet.search.record.replay import NETWORK_OPTIONS, settings_in
from augnet.search.run import RunPlan
from augnet.trace.passes import EpochPasses, run_epoch

Point = tuple[float, float]
Polygon = tuple[Point, ...]
Side = tuple[float, float, float]  # the half-plane a·x + b·y + c ≥ 0
_SLIVER = 1e-6  # of the whole area: less than a pixel, and more than rounding G leaves along a tie
_SHORTEST_EDGE = 1e-12  # clipping can leave an edge that has no direction

Piece = tuple[tuple[int, ...], Polygon]  # what an epoch packs all through a convex polygon


def exact_pieces(
    epoch_at: Callable[[Point], EpochPasses], items: tuple[int, int], box: Polygon
) -> Iterator[Piece]:
    """Cut up the box exactly, for a G that is proportional to ω.

    An epoch is run at some point. Each of its choices holds up to a straight line, so
    those lines cut out the polygon in which the epoch stays the same. The rest is cut likewise.
    """
    todo, least = [box], _SLIVER * area(box)
    known: list[tuple[tuple[int, ...], Floats]] = []
    while todo:
        polygon = todo.pop()
        # Off centre, so that the point does not fall on a line of ties.
        shares = np.sqrt(np.arange(2, len(polygon) + 2))
        x, y = (shares @ np.array(polygon) / shares.sum()).tolist()
        packed, sides = next((e for e in known if (e[1] @ (x, y, 1) >= 0).all()), ((), None))
        if sides is None:
            packed, sides = tuple(sorted((epoch := epoch_at((x, y))).packed)), _sides(epoch, items)
            known.append((packed, sides))
        for a, b, c in sides.tolist():
            if area(outside := _clipped(polygon, (-a, -b, -c))) > least:
                todo.append(outside)
                polygon = _clipped(polygon, (a, b, c))
        if area(polygon) > least:
            yield packed, polygon


def sampled_pieces(
    packing_at: Callable[[Point], tuple[int, ...]], edges: list[float], through: Point
) -> Iterator[Piece]:
    """Cut up a square grid, for any G and any size, by running one epoch in each cell.

    That epoch is at the cell's centre, or at `through` for a cell that holds this point.
    """

    def packing(across: Point, up: Point) -> tuple[int, ...]:
        holds = across[0] <= through[0] <= across[1] and up[0] <= through[1] <= up[1]
        return packing_at(through if holds else (sum(across) / 2, sum(up) / 2))

    for up in pairwise(edges):
        for packed, group in groupby(pairwise(edges), partial(packing, up=up)):
            cells = [*group]
            yield packed, rectangle(cells[0][0], cells[-1][1], *up)


def rectangle(left: float, right: float, bottom: float, top: float) -> Polygon:
    """Return the corners of a rectangle, anticlockwise."""
    return (left, bottom), (right, bottom), (right, top), (left, top)


def area(polygon: Polygon) -> float:
    """Return the area of a polygon, by the shoelace formula."""
    return abs(sum(x * v - y * u for (x, y), (u, v) in _edges(polygon))) / 2


def depth(polygon: Polygon, point: Point) -> float:
    """Return how far a point lies inside a convex, anticlockwise polygon; outside it is below 0."""
    x, y = point
    return min(
        ((u - a) * (y - b) - (v - b) * (x - a)) / length
        for (a, b), (u, v) in _edges(polygon)
        if (length := math.hypot(u - a, v - b)) > _SHORTEST_EDGE
    )


def _sides(epoch: EpochPasses, items: tuple[int, int]) -> Floats:
    """Return the sides within which every pass of an epoch would go the same way."""
    sides = set[Side]()

    def line(item: int, utility: float) -> Floats:
        """Return G as a function of (x, y, 1)."""
        on_axis = np.array([*(item == axis for axis in items), item not in items])
        return np.asarray(on_axis * utility / (epoch.weights[item] if item in items else 1))

    for made in epoch.passes:
        # No weight changes an infinite G, or the order of two items whose weights are held.
        finite = {i: g for i, g in made.considered(epoch.reading).items() if math.isfinite(g)}
        if (first := min(made.leaders(epoch.reading), default=-1)) not in finite:
            continue
        rivals = {item for item in items if item in finite}
        if first in items:
            held = {item: g for item, g in finite.items() if item not in items}
            rivals.update(ties.leaders(held, smallest=made.removes)[:1])
        for other in rivals - {first}:
            side = line(first, finite[first]) - line(other, finite[other])
            side = -side if made.removes else side
            sides.add(tuple((side / (np.abs(side).max() or 1)).tolist()))
    return np.array([(0, 0, 1), *sorted(sides - {(0, 0, 0)})])


def _edges(polygon: Polygon) -> Iterator[tuple[Point, Point]]:
    return zip(polygon, polygon[1:] + polygon[:1], strict=True)


def _clipped(polygon: Polygon, side: Side) -> Polygon:
    (a, b, c), kept = side, list[Point]()
    for (x, y), (u, v) in _edges(polygon):
        here, there = a * x + b * y + c, a * u + b * v + c
        if here >= 0:
            kept.append((x, y))
        if here * there < 0:
            share = here / (here - there)
            kept.append((x + share * (u - x), y + share * (v - y)))
    return tuple(kept)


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
    if (settings := settings or settings_in(record.header, NETWORK_OPTIONS)) is None:
        raise SettingsError(
            "A weight map runs your heuristic or node again, and this trace only names it. Give "
            "the problem and your class instead; in Python, pass settings= as well."
        )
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
        pieces = exact_pieces(epoch_at, axes, rectangle(low, high, low, high))
    else:
        cells = _CELLS[has_kernels(settings)]
        engine = engine_for(RunPlan(problem, bound, settings, heuristic, 0, 1), cells**2)
        edges, how = np.linspace(low, high, cells + 1).tolist(), f", on a grid of {cells}²"
        pieces = sampled_pieces(partial(packing_at, engine), edges, best.at)
    found = _regions(problem, pieces, check)
    by_packing = {region.packed: region for region in found}

    def is_in_place(epoch: PathPoint) -> bool:
        inside = _depth(by_packing.get(epoch.packed), epoch.at)
        # On a border a tie decides, and may even give a packing that has no region.
        in_doubt = inside > -_ON_BORDER or epoch is best
        return inside > _ON_BORDER or (in_doubt and on_network(epoch.at) == epoch.packed)

    path = tuple(filter(is_in_place, epochs))
    name = titles.heuristic_name(info.name, record.header.own_nodes)
    caption = f"The value that one epoch of {name} packs{how}."
    caption += f" The other weights are held at {'1' if at_one else f'those of epoch {k}'}."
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
    return max(depth(one, point) for one in region.polygons) if region else -math.inf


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
    whole = sum(area(one) for polygons in by_packing.values() for one in polygons)
    found = []
    for packed, polygons in by_packing.items():
        fits = problem.is_feasible(flags := np.isin(np.arange(problem.n), packed))
        value = problem.value_of(flags) if fits else 0  # a user's node may overfill the knapsack
        areas = np.array([*map(area, polygons)])
        centres = np.array([np.mean(polygon, 0) for polygon in polygons])
        # The centre of a piece lies inside the region, which the region's own centre may not.
        far = np.linalg.norm(centres - areas @ centres / areas.sum(), axis=1)
        x, y = centres[np.argmax(np.sqrt(areas) - far)].tolist()
        share = float(areas.sum() / whole)
        found.append(
            Region(value, exact(value) if fits else "void", packed, tuple(polygons), (x, y), share)
        )
    return tuple(sorted(found))
