"""Cut the plane of two weights into the regions in which one epoch packs the same items."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.network import Action
from augnet.network.engine import Engine, NetworkEngine

Point = tuple[float, float]
Polygon = tuple[Point, ...]
Side = tuple[float, float, float]  # the half-plane a·x + b·y + c ≥ 0
_SLIVER = 1e-6  # of the whole area: less than a pixel, and more than rounding G leaves along a tie


class Piece(NamedTuple):
    """A convex polygon all through which an epoch packs `packed`."""

    packed: tuple[int, ...]
    polygon: Polygon


def exact_pieces(
    engine: NetworkEngine,
    weights_at: Callable[[Point], Floats],
    items: tuple[int, int],
    box: Polygon,
) -> Iterator[Piece]:
    """For a G that is proportional to ω.

    The network makes an epoch at some point. Each of its choices holds up to a straight line, so
    those lines cut out the polygon in which the epoch stays the same. The rest is cut likewise.
    """
    todo, least = [box], _SLIVER * area(box)
    known: list[tuple[tuple[int, ...], Floats]] = []
    while todo:
        polygon = todo.pop()
        # Off centre, so that the point does not fall on a line of ties.
        shares = np.sqrt(np.arange(2, len(polygon) + 2))
        x, y = (shares @ np.array(polygon) / shares.sum()).tolist()
        epoch = next((one for one in known if (one[1] @ (x, y, 1) >= 0).all()), None)
        if epoch is None:
            known.append(epoch := _epoch(engine, weights_at((x, y)), items))
        for a, b, c in epoch[1].tolist():
            if area(outside := _clipped(polygon, (-a, -b, -c))) > least:
                todo.append(outside)
                polygon = _clipped(polygon, (a, b, c))
        if area(polygon) > least:
            yield Piece(epoch[0], polygon)


def sampled_pieces(
    engine: Engine, weights_at: Callable[[Point], Floats], low: float, high: float, cells: int
) -> Iterator[Piece]:
    """For any G and any size: an epoch at the centre of each cell of a grid."""
    edges = np.linspace(low, high, cells + 1).tolist()
    centres = np.convolve(edges, [0.5, 0.5], "valid").tolist()
    for row, y in enumerate(centres):
        packings = [_items(engine.pack(weights_at((x, y)))[0]) for x in centres]
        for packed, group in groupby(range(cells), key=packings.__getitem__):
            columns = list(group)
            yield Piece(
                packed, rectangle(edges[columns[0]], edges[columns[-1] + 1], *edges[row : row + 2])
            )


def rectangle(left: float, right: float, bottom: float, top: float) -> Polygon:
    """Its corners, anticlockwise."""
    return (left, bottom), (right, bottom), (right, top), (left, top)


def area(polygon: Polygon) -> float:
    """By the shoelace formula."""
    return abs(sum(x * v - y * u for (x, y), (u, v) in _edges(polygon))) / 2


def _epoch(
    engine: NetworkEngine, weights: Floats, items: tuple[int, int]
) -> tuple[tuple[int, ...], Floats]:
    """One epoch's packing, and the sides within which every pass would go the same way."""
    node, sides = engine.network.knapsack, set[Side]()

    def line(item: int, utility: float) -> Floats:
        """G as a function of (x, y, 1)."""
        on_axis = np.array([*(item == axis for axis in items), item not in items])
        return np.asarray(on_axis * utility / (weights[item] if item in items else 1))

    engine.network.prepare(engine.heuristic, weights)
    ended = engine.scheduler.epochs_ended
    while engine.scheduler.epochs_ended == ended:
        if engine.scheduler.position == 0 and node.epoch_over:
            node.begin_epoch()
        fitting = set(filter(node.knapsack.fits, range(len(weights))))
        engine.scheduler.run_pass()
        removing, tries_all = node.action == Action.REMOVE, node.reading == "tables"
        rivals = {
            item: -utility if removing else utility
            for item, utility in node.utilities.items()
            if np.isfinite(utility) or (utility > 0) != removing
            if removing or not tries_all or item in fitting
        }
        first = max(rivals, key=rivals.__getitem__, default=None)
        if first is not None and np.isfinite(rivals[first]):
            held = [item for item in rivals if item not in items]
            for other in {*items, max(held, key=rivals.__getitem__, default=first)} - {first}:
                if other in rivals:
                    side = line(first, rivals[first]) - line(other, rivals[other])
                    sides.add(tuple((side / (np.abs(side).max() or 1)).tolist()))
    return _items(np.array(node.knapsack.packed)), np.array(
        [(0, 0, 1), *sorted(sides - {(0, 0, 0)})]
    )


def _items(packed: Flags) -> tuple[int, ...]:
    return tuple(np.flatnonzero(packed).tolist())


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
