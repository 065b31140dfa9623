"""Draw the network as the paper's Figure 1 does, with the live edges lit and labelled.

A few items are named nodes, and many are a grid of cells.
"""

import math
from collections.abc import Sequence

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.base.number_format import exact
from augnet.explain.labels import captions
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.tables import pass_tables
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, SMALL, LegendEntry, item_name
from augnet.view.palette import BLUE, CREAM, FAINT, INK, MUTED, ORANGE, PANEL, PAPER, RED, SKY

MOST_NODES = 12  # beyond this the items become a grid
RADIUS = 30
_BUNDLE = 7  # edges that stand for all of a grid's
_TENS = 1.35  # rows of ten are easier to count in, and worth this much of a cell's size
_STEPS = np.linspace(0, 1, 24)[:, None]
_OF_I = (events.InitialInput, events.InitialActivation, events.InitialOutput)
_OF_K = (events.KnapsackInput, events.KnapsackActivation, events.KnapsackOutput)
_OFFER = (events.ItemOutput, events.KnapsackInput)
_STYLES = (  # of an item: what the legend calls it, its fill, its edge and its ink
    (captions.PACKED, BLUE, BLUE, PAPER),
    (captions.COMPETING, PAPER, INK, INK),
    (captions.OFF, PANEL, FAINT, MUTED),
    (captions.FIXED_IN, SKY, "none", INK),
    (captions.FIXED_OUT, FAINT, "none", INK),
)
_CROSS = np.array([(0, 0), (1, 1), (0.5, 0.5), (1, 0), (0, 1)])


class NetworkLayout:
    """The positions of the network's parts within a box.

    `cells` has each item's box. `from_initial` has the edges from I to the items, `to_knapsack`
    those from the items to K, and `control` the edge from K back to I, each as a row of points.
    """

    def __init__(self, box: Box, n: int, most_nodes: int = MOST_NODES) -> None:
        self.box, self.is_grid = box, n > most_nodes
        layer = Box(box.x, box.y + 30, box.width, box.height - 56)
        y = layer.y + layer.height / 2
        self.initial, self.knapsack = (box.x + RADIUS + 2, y), (box.right - RADIUS - 12, y)
        if self.is_grid:
            self.cells = grid(Box(box.x + 118, layer.y + 6, box.width - 262, layer.height - 12), n)
            left, right = self.cells[0, 0] - 6, self.cells[:, 0].max() + self.cells[0, 2] + 6
            top, bottom = self.cells[0, 1] - 6, self.cells[-1, 1] + self.cells[0, 3] + 6
            heights, self.merge = np.linspace(top + 12, bottom - 12, _BUNDLE), right
        else:
            pitch = min(layer.height / n, 74)
            heights, tall = y + (np.arange(n) - (n - 1) / 2) * pitch, min(44, pitch - 6)
            left, right = box.x + 0.2 * box.width, box.x + 0.53 * box.width
            top, bottom = heights[0] - tall / 2, heights[-1] + tall / 2
            self.cells = np.array([(left, at - tall / 2, right - left, tall) for at in heights])
            self.merge = box.x + 0.76 * box.width
        self.layer = Box(left, top, right - left, bottom - top)
        start, end = (self.initial[0] + RADIUS, y), (self.knapsack[0] - RADIUS - 8, y)
        self.from_initial = [_curve(start, (left - 8, at)) for at in heights]
        self.to_knapsack = [
            np.vstack([(right, at), _curve((self.merge, at), end)]) for at in heights
        ]
        (from_x, _), (to_x, _), low = self.knapsack, self.initial, box.bottom - 10
        under = y + RADIUS + 44  # the names of I and K
        self.control = np.array([(from_x, under), (from_x, low), (to_x, low), (to_x, under + 10)])

    def feedback(self, item: int) -> Floats:
        """Return the route from K back to an item."""
        if not self.is_grid:
            return self.to_knapsack[item][::-1]
        x, y, width, height = self.cells[item]
        return _curve(tuple(self.to_knapsack[0][-1]), (x + width, y + height / 2))


def _curve(start: tuple[float, ...], end: tuple[float, ...]) -> Floats:
    """Return an S-shaped curve that leaves and arrives level."""
    middle, s = (start[0] + end[0]) / 2, _STEPS
    points = np.array([start, (middle, start[1]), (middle, end[1]), end])
    shares = np.hstack([(1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s**2 * (1 - s), s**3])
    return np.asarray(shares @ points)


def grid(box: Box, count: int, largest: float = 64) -> Floats:
    """Return `count` square cells that fill a box row by row, as x, y, width, height."""

    def pitch_of(columns: int) -> float:
        return min(box.width / columns, box.height / math.ceil(count / columns), largest)

    columns = max(range(1, count + 1), key=lambda c: (pitch_of(c) * (1 if c % 10 else _TENS), -c))
    pitch = pitch_of(columns)
    pitch = math.floor(pitch) if pitch > 6 else pitch
    rows, places = np.divmod(np.arange(count), columns)
    gap = min(6, max(1, round(pitch / 6))) if pitch > 3 else 0
    side = np.full(count, pitch - gap)
    left = box.x + (box.width - columns * pitch) // 2
    top = box.y + (box.height - (rows[-1] + 1) * pitch + pitch - side[0]) // 2
    return np.column_stack([left + places * pitch, top + rows * pitch, side, side])


def draw(
    canvas: Canvas,
    layout: NetworkLayout,
    state: State,
    kind: type,
    next_weights: Sequence[float] | None = None,
) -> None:
    """Draw the network. `kind`, the class of the current event, says which parts are live."""
    if issubclass(kind, events.ItemEvent):
        x, y, width, height = layout.layer
        canvas.rounded_box(
            (x - 6, y - 6, width + 12, height + 12), 6 if layout.is_grid else 26, CREAM
        )
    _control_edge(canvas, layout, captions.control_label(kind, state))
    _edges_from_i(canvas, layout, state, captions.wake_label(kind, state))
    _edges_to_k(canvas, layout, state, kind in _OFFER)
    if layout.is_grid:
        _cells(canvas, layout.cells, state)
        x, counts = layout.box.x + layout.box.width / 2, pass_tables.item_counts(state)
        y, room = layout.layer.y - 20, layout.box.width
        canvas.text(x, y, counts, SMALL + 1, MUTED, align=0.5, room=room)
    else:
        _nodes(canvas, layout.cells, state)
        _edge_labels(canvas, layout, state, kind, next_weights)
    for item in np.flatnonzero(state.ofkt).tolist() if kind is events.KnapsackOutput else ():
        route = layout.feedback(item)
        canvas.line(np.vstack([route[:-1], route[-1] + (10, 0)]), ORANGE, 5)
        canvas.arrowhead(route[-1] + (1, 0), route[-1], ORANGE, 20)
    for (x, y), name, own in ((layout.initial, "I", _OF_I), (layout.knapsack, "K", _OF_K)):
        canvas.circle(x, y, RADIUS, ORANGE if kind in own else PAPER, INK, 2.5)
        canvas.text(x, y, name, 28, align=0.5, bold=True)
        for line, word in enumerate(GLOSSARY[name].words.split()):
            canvas.text(x, y + RADIUS + 13 + 18 * line, word, SMALL - 1, MUTED, align=0.5)
    (x, y), label, value = layout.knapsack, captions.VALUE, exact(state.value)
    canvas.text(x + 6, y - 82, label, SMALL - 1, MUTED, align=0.5)
    canvas.text(x + 6, y - 55, value, 28, align=0.5, bold=True, room=90)


def _edge_width(weight: float) -> float:
    """Return a width that changes quickly near ω = 1, and is bounded far from it."""
    return float(2.6 * 3 ** np.tanh(2 * np.log(max(weight, 1e-9))))


def _arrow(canvas: Canvas, route: Floats, step: Sequence[float], colour: str, width: float) -> None:
    canvas.line(route, colour, width)
    canvas.arrowhead(route[-1], route[-1] + step, colour, 13)


def _control_edge(canvas: Canvas, layout: NetworkLayout, label: str) -> None:
    _arrow(canvas, layout.control, (0, -9), ORANGE if label else FAINT, 4 if label else 1.5)
    if label:
        x, y = layout.control[1:3].mean(axis=0)
        canvas.text(x, y, label, BODY - 2, align=0.5, bold=True, clear_behind=True)


def _edges_from_i(canvas: Canvas, layout: NetworkLayout, state: State, label: str) -> None:
    for item, route in enumerate(layout.from_initial):
        live = label and (state.ofi.any() if layout.is_grid else state.ofi[item])
        _arrow(canvas, route, (8, 0), ORANGE if live else FAINT, 3 if live else 1.5)
    x, y = layout.initial
    canvas.text(x - RADIUS - 6, y - 55, label, BODY - 2, bold=True, room=74)


def _edges_to_k(canvas: Canvas, layout: NetworkLayout, state: State, live: bool) -> None:
    lit = ORANGE if live else MUTED
    if layout.is_grid:
        for route in layout.to_knapsack:
            canvas.line(route, lit, 2)
    else:
        active = (state.oftk if live else state.theta) > 0
        for item in np.argsort(active, kind="stable").tolist():
            colour = lit if active[item] else FAINT
            canvas.line(layout.to_knapsack[item], colour, _edge_width(state.ran_with[item]))
    end = layout.to_knapsack[0][-1]
    canvas.arrowhead(end, end + np.array([9, 0]), lit, 18)


def _edge_labels(
    canvas: Canvas,
    layout: NetworkLayout,
    state: State,
    kind: type,
    following: Sequence[float] | None,
) -> None:
    x, room = layout.layer.right + 14, layout.merge - layout.layer.right - 6
    size = min(BODY - 1, int(0.55 * layout.cells[0, 3] + 1))
    title = captions.edge_heading(kind, following is not None)
    top = layout.to_knapsack[0][0, 1] - size - 26
    canvas.text(x, top, title, SMALL - 1, MUTED)
    for item, route in enumerate(layout.to_knapsack):
        label = captions.edge_label(kind, item, state, following)
        told = kind is events.KnapsackOutput and bool(state.ofkt[item])
        colour = INK if state.theta[item] or following or told else MUTED
        y = route[0, 1] - size / 2 - 6
        canvas.text(x, y, label, size, colour, room=room)


def legend_entries(state: State) -> list[LegendEntry]:
    """Return the legend of the item layer."""
    usual = {0, 2 if state.heuristic.starts_full else 1}
    styles = [_STYLES[style] for style in sorted(usual | {*_styles(state).tolist()})]
    return [
        *(LegendEntry(*style[:3]) for style in styles),
        LegendEntry(pass_tables.MISFIT, edge=RED, sign="✕"),
    ]


def _nodes(canvas: Canvas, cells: Floats, state: State) -> None:
    """Draw a node for each item: round unless it is fixed, and ticked while it is packed."""
    misfits = _misfits(state)
    for item, style in enumerate(_styles(state).tolist()):
        (x, y, width, height), (_, fill, edge, ink) = cells[item], _STYLES[style]
        radius = 3 if state.fixed[item] else height / 2
        if item == state.moved:
            canvas.rounded_box((x - 5, y - 5, width + 10, height + 10), radius + 5, ORANGE)
        canvas.rounded_box(cells[item], radius, fill, edge, 2)
        item_name(canvas, Box(x + 13, y, width - 44, height), state, item, ink)
        sign, colour = ("✕", RED) if misfits[item] else ("✓" if state.packed[item] else "", ink)
        size = min(18, int(0.8 * height))
        canvas.text(x + width - 19, y + height / 2, sign, size, colour, align=0.5, bold=True)


def _cells(canvas: Canvas, cells: Floats, state: State) -> None:
    """Draw a cell for each item, row by row from T1. A fixed item is a smaller square."""
    styles, side, misfits = _styles(state), cells[0, 2], _misfits(state)
    boxes = np.where(state.fixed[:, None], cells + np.array([1, 1, -2, -2]) * side / 6, cells)
    for number, (_, fill, edge, _) in enumerate(_STYLES):
        edge = MUTED if edge == INK and side < 26 else edge
        canvas.rectangles(boxes[(styles == number) & ~misfits], fill, edge, min(1.5, side / 14))
    canvas.rectangles(boxes[misfits], PAPER, FAINT, min(1.5, side / 14))
    numbered = side >= 26
    corner, share = ((0.76 * side - 2, 2), 0.24) if numbered else (0.3 * side, 0.4)
    for cell in cells[misfits]:
        canvas.line(cell[:2] + corner + _CROSS * share * side, RED, min(2, side / 10))
    if (item := state.moved) is not None:
        canvas.rectangles(cells[item] + np.array([-2, -2, 4, 4]), "none", ORANGE, 5)
    for item in np.flatnonzero(~state.fixed).tolist() if numbered else ():
        x, y = cells[item, :2] + side * np.array([0.5, 0.56])
        ink, size = _STYLES[styles[item]][-1], min(20, int(0.44 * side))
        canvas.text(x, y, str(item + 1), size, ink, align=0.5)


def _styles(state: State) -> np.ndarray:
    """Return each item's index in `_STYLES`. Before the nodes switch on, all free ones compete."""
    competing = (state.theta > 0) | (state.moved_in_pass == 0) & (state.t <= 1)
    competing &= ~(state.heuristic.starts_full & (state.moved_in_pass > 0))
    cases = [state.fixed & state.packed, state.fixed, state.packed, competing]
    return np.select(cases, [3, 4, 0, 1], 2)


def _misfits(state: State) -> Flags:
    return state.misfits & ~state.packed & (state.choice is not None and state.choice.t == state.t)
