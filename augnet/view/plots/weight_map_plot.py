"""Plot the weight map: what one epoch packs at each pair of two weights, and learning's path."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.path import Path

from augnet.base.number_format import exact
from augnet.explain import weight_map as planes
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.weight_map import TITLE, WeightMap
from augnet.search import Search, Settings, record_of
from augnet.view.palette import INK, ORANGE, PANEL, PAPER, SKY
from augnet.view.plots import axes
from augnet.view.short_names import NameShortener

_SHADES = LinearSegmentedColormap.from_list("value", [PANEL, SKY, "#4aa5dc"])
_LEAST_LABELLED = 0.005  # a region with a smaller share of the map gets no label
_CELLS = 80  # labels are placed on a grid with so many cells a side
_MOST_DOTS = 30  # a longer path is a plain line
_MOST_BORDERED = 40  # with more regions, their borders would hide them
_BACKING = {"boxstyle": "round,pad=0.15", "fc": PAPER, "ec": "none", "alpha": 0.85}

Obstacle = tuple[float, float, float]  # x, y and half a width, in shares of the map's side


def weight_map(
    trace: Search,
    ax: Axes | None = None,
    *,
    items: Sequence[int | str] | None = None,
    settings: Settings | None = None,
) -> Axes:
    """Plot the value that one epoch packs at each pair of weights of two items.

    The other weights are held. The epochs of the best run are drawn on the map as a path.

    Parameters
    ----------
    trace : Result, SearchRecord or Trace
        The search.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.
    items : pair of int or str, optional
        The items of the two axes, by name, as "T4", or by index from 0. The default is the two
        that decided the best improvement.
    settings : Settings, optional
        The search's settings. The map runs the heuristic again, so a trace needs them if it was
        made with a heuristic or a node of your own.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    SettingsError
        If the search has no whole epoch, or if `items` are not two of the problem's.
    """
    record = record_of(trace)
    plane = planes.weight_map(record, items, settings)
    ax = draw(plane, axes.axes_or_new(ax), NameShortener(record.problem))
    ax.set_aspect("auto" if axes.is_narrow(ax) else "equal")  # or the caption is cut off
    axes.add_caption(ax, plane.caption, below=ax.xaxis.label)
    return axes.finish(ax, TITLE, record.problem.name)


def draw(plane: WeightMap, ax: Axes, shorten: NameShortener) -> Axes:
    """Draw a map's regions and path, without a title or a caption."""
    ax.set(xlim=(plane.low, plane.high), ylim=(plane.low, plane.high), aspect="equal")
    for axis, label in zip((ax.xaxis, ax.yaxis), map(shorten, plane.labels), strict=True):
        axis.set_label_text(label, **axes.literal(label))
    values = [region.value for region in plane.regions]
    shades = ScalarMappable(Normalize(min(values), max(values)), _SHADES)
    has_borders = len(values) <= _MOST_BORDERED
    for region in plane.regions:
        fill = shades.to_rgba(np.array([region.value]))[0]
        # A wide white edge below and a thin one above leave a border, but no seams within.
        for edge, width in [(PAPER, 3), (fill, 1)] if has_borders else [(fill, 1)]:
            pieces = PolyCollection(region.polygons, fc=[fill], ec=[edge], lw=width)
            ax.add_collection(pieces, autolim=False)
    labelled = _label_regions(plane, ax, _draw_path(plane, ax))
    if len(set(values)) > 1 and not labelled >= set(values):
        bar = ax.figure.colorbar(shades, ax=ax, label=GLOSSARY["KV"].label, shrink=0.8)
        axes.fit_type(bar.ax)
    return ax


def _draw_path(plane: WeightMap, ax: Axes) -> list[Obstacle]:
    """Draw the way to the best epoch, and later ones as dots. Return what labels must avoid."""
    if not plane.path:  # the map is true of no epoch, as when they ran on a core
        return []
    best = max(plane.path, key=lambda point: point.value)
    way = [point for point in plane.path if point.k <= best.k]
    points, size = np.array([point.at for point in way]), axes.type_size(ax)
    shares = np.clip((points - plane.low) / (plane.high - plane.low), 0, 1).tolist()
    taken = [(x, y, 0.0) for x, y in shares]
    later = np.reshape([point.at for point in plane.path[len(way) :]], (-1, 2))
    small = (0.5 if len(later) <= _MOST_DOTS else 0.25) * size
    ax.plot(*later.T, "o", color=INK, alpha=0.35, ms=small, mew=0, label="later epochs")
    dot, width = (0.6, 0.15) if len(way) <= _MOST_DOTS else (0, 0.07)
    label = "way to the best epoch"
    ax.plot(*points.T, "-o", color=INK, lw=width * size, ms=dot * size, mfc=PAPER, label=label)
    ax.plot(*way[0].at, "s", color=INK, ms=0.7 * size)
    ax.plot(*best.at, "*", color=ORANGE, mec=INK, ms=1.9 * size, clip_on=False)
    rises = best.at[1] > way[0].at[1]
    for point, ((x, y), up) in {way[0]: (shares[0], not rises), best: (shares[-1], rises)}.items():
        sign = 1 if (up or y < 0.1) and y < 0.9 else -1
        inward, align = (1, "left") if x < 0.2 else (-1, "right") if x > 0.8 else (0, "center")
        words, shift = f"epoch {point.k}: {exact(point.value)}", (0, 1.2 * sign * size)
        note = ax.annotate(words, point.at, shift, textcoords="offset points", bbox=_BACKING)
        note.set(ha=align, va="bottom" if sign > 0 else "top")
        taken.append((x + 0.15 * inward, y + 0.05 * sign, 0.16))
    if len(later):
        ax.legend(loc="upper right", fontsize=0.85 * size, framealpha=0.9, edgecolor="none")
        taken += [(0.75, 0.96, 0.25), (0.75, 0.9, 0.25)]
    return taken


def _label_regions(plane: WeightMap, ax: Axes, taken: list[Obstacle]) -> set[float]:
    """Write each region's value where it has the most room, if any, and return those values."""
    from scipy.ndimage import distance_transform_edt  # slow to import, and only needed here

    xs, ys = np.meshgrid(*[(np.arange(_CELLS) + 0.5) / _CELLS] * 2)
    points = plane.low + (plane.high - plane.low) * np.column_stack([xs.ravel(), ys.ravel()])
    free, labelled = np.ones(xs.shape, dtype=bool), set()
    for x, y, half in taken:
        free &= (np.abs(xs - x) > half + 0.02) | (np.abs(ys - y) > 0.03)
    for region in (region for region in plane.regions if region.share >= _LEAST_LABELLED):
        pieces = [Path(piece).contains_points(points, radius=1e-9) for piece in region.polygons]
        # Distances count in the label's own proportions.
        stretch = 1, 1.5 / max(len(region.text), 1.5)
        open_ground = np.pad(np.any(pieces, axis=0).reshape(xs.shape) & free, 1)
        room = distance_transform_edt(open_ground, stretch)[1:-1, 1:-1]
        if (most := room.max() / _CELLS) >= 0.024:
            roomiest = points[room.ravel() >= 0.95 * room.max()]
            x, y = roomiest[len(roomiest) // 2]
            size = "xx-large" if most > 0.06 else "large" if most > 0.03 else "medium"
            ax.text(x, y, region.text, ha="center", va="center", fontsize=size, weight="bold")
            labelled.add(region.value)
    return labelled
