"""Cut the plane of two weights into the regions in which one epoch packs the same items."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from augnet.base import ties
from augnet.base.arrays import Floats
from augnet.trace.passes import EpochPasses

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
