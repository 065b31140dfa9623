"""The weight map, with learning's path on it."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.path import Path
from scipy.ndimage import distance_transform_edt

from augnet.explain.labels import plot_labels as words
from augnet.explain.storyboard import Story
from augnet.explain.weight_map import builder as maps
from augnet.explain.weight_map.builder import WeightMap
from augnet.search import Settings
from augnet.trace import Trace
from augnet.view.palette import INK, MUTED, ORANGE, PANEL, PAPER, SKY
from augnet.view.plots.common import axes_or_new, epochs_of, plain, titled
from augnet.view.short_names import NameShortener

_SHADES = LinearSegmentedColormap.from_list("value", [PANEL, SKY, "#4aa5dc"])
_LEAST_LABELLED = 0.005  # share of the map
_CELLS = 80  # of the side of the grid on which labels are placed
_MOST_DOTS = 30  # a longer path is a plain line


def weight_map(
    trace: Trace,
    ax: Axes | None = None,
    *,
    items: Sequence[int | str] | None = None,
    settings: Settings | None = None,
) -> Axes:
    """What one epoch packs at each pair of weights of two `items`, such as ("T4", "T2").

    By default they are the two that decided the best improvement. A heuristic or a node of your
    own has to be run again, so give its `settings` too.
    """
    epochs_of(trace)
    found = maps.weight_map(Story(trace, prove=False), items, settings)
    ax = draw(found, axes_or_new(ax), NameShortener(trace.problem))
    caption = textwrap.fill(found.caption, 76)
    place: dict[str, Any] = {"xycoords": ax.xaxis.label, "textcoords": "offset points"}
    place |= {"ha": "center", "va": "top", "color": MUTED, "fontsize": "small"}
    ax.annotate(caption, (0.5, 0), (0, -8), **place, **plain(caption))
    return titled(ax, maps.TITLE, trace.problem.name)


def draw(found: WeightMap, ax: Axes, brief: NameShortener) -> Axes:
    """The regions and the path, without a title or a caption."""
    across, up = map(brief, found.labels)
    span = found.low, found.high
    ax.set(xlim=span, ylim=span, aspect="equal")
    ax.set_xlabel(across, **plain(across))
    ax.set_ylabel(up, **plain(up))
    values = [region.value for region in found.regions]
    shades = ScalarMappable(Normalize(min(values), max(values)), _SHADES)
    for region in found.regions:
        fill = shades.to_rgba(np.array([region.value]))[0]
        # A wide white edge below and a thin one above leave a border, but no seams within.
        for edge, width in ((PAPER, 3), (fill, 1))[len(values) > 40 :]:
            pieces = PolyCollection(
                region.polygons, facecolors=[fill], edgecolors=[edge], linewidths=width
            )
            ax.add_collection(pieces, autolim=False)
    labelled = _label_regions(found, ax, _path(found, ax))
    if len(set(values)) > 1 and not labelled >= set(values):
        ax.figure.colorbar(shades, ax=ax, label=words.VALUE, shrink=0.8)
    return ax


def _path(found: WeightMap, ax: Axes) -> list[tuple[float, float, float]]:
    """The way to the best epoch; later ones are only dots.

    Returns the places that it takes, as x, y and half a width, all in shares of the map's side.
    """
    if not found.path:  # the map is true of no epoch, as when they ran on a core
        return []
    best = max(found.path, key=lambda visit: visit.value)
    way = [visit for visit in found.path if visit.k <= best.k]
    points, size = np.array([visit.at for visit in way]), rcParams["font.size"]
    shares = np.clip((points - found.low) / (found.high - found.low), 0, 1).tolist()
    taken = [(x, y, 0.0) for x, y in shares]
    later = np.reshape([visit.at for visit in found.path[len(way) :]], (-1, 2))
    small = (0.5 if len(later) <= _MOST_DOTS else 0.25) * size
    ax.plot(*later.T, "o", color=INK, alpha=0.35, ms=small, mew=0, label=words.LATER)
    dot, width = (0.6, 0.15) if len(way) <= _MOST_DOTS else (0, 0.07)
    ax.plot(*points.T, "-o", color=INK, lw=width * size, ms=dot * size, mfc=PAPER, label=words.PATH)
    ax.plot(*way[0].at, "s", color=INK, ms=0.7 * size)
    ax.plot(*best.at, "*", color=ORANGE, mec=INK, ms=1.9 * size, clip_on=False)
    rises = best.at[1] > way[0].at[1]
    for visit, ((x, y), up) in {way[0]: (shares[0], not rises), best: (shares[-1], rises)}.items():
        sign = 1 if (up or y < 0.1) and y < 0.9 else -1
        inward = (x < 0.2) - (x > 0.8)
        ax.annotate(
            maps.path_label(visit),
            visit.at,
            (0, 1.2 * sign * size),
            textcoords="offset points",
            ha=("center", "left", "right")[inward],
            va="bottom" if sign > 0 else "top",
            bbox={"boxstyle": "round,pad=0.15", "fc": PAPER, "ec": "none", "alpha": 0.85},
        )
        taken.append((x + 0.15 * inward, y + 0.05 * sign, 0.16))
    if len(later):
        ax.legend(loc="upper right", fontsize="small", framealpha=0.9, edgecolor="none")
        taken += [(0.75, 0.96, 0.25), (0.75, 0.9, 0.25)]
    return taken


def _label_regions(
    found: WeightMap, ax: Axes, taken: list[tuple[float, float, float]]
) -> set[float]:
    """Write each region's value where it has the most room, if any, and return those values."""
    xs, ys = np.meshgrid(*[(np.arange(_CELLS) + 0.5) / _CELLS] * 2)
    points = found.low + (found.high - found.low) * np.column_stack([xs.ravel(), ys.ravel()])
    free, labelled = np.ones(xs.shape, dtype=bool), set()
    for x, y, half in taken:
        free &= (np.abs(xs - x) > half + 0.02) | (np.abs(ys - y) > 0.03)
    for region in (region for region in found.regions if region.share >= _LEAST_LABELLED):
        inside = np.any(
            [Path(piece).contains_points(points, radius=1e-9) for piece in region.polygons], 0
        )
        # Distances count in the label's own proportions.
        stretch = 1, 1.5 / max(len(region.text), 1.5)
        open_ground = np.pad(inside.reshape(xs.shape) & free, 1)
        room = distance_transform_edt(open_ground, stretch)[1:-1, 1:-1]
        if (most := room.max() / _CELLS) >= 0.024:
            roomiest = points[room.ravel() >= 0.95 * room.max()]
            x, y = roomiest[len(roomiest) // 2]
            size = "xx-large" if most > 0.06 else "large" if most > 0.03 else "medium"
            ax.text(x, y, region.text, ha="center", va="center", fontsize=size, weight="bold")
            labelled.add(region.value)
    return labelled
