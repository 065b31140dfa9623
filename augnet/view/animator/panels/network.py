"""Draw the network as the paper's Figure 1 does, with the live edges lit and labelled.

A few items are named nodes, and many are a grid of cells.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from matplotlib.bezier import BezierSegment

from augnet.base.arrays import Floats
from augnet.base.number_format import exact
from augnet.explain import tables
from augnet.explain.labels import captions
from augnet.explain.labels.glossary import GLOSSARY
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, SMALL, LegendEntry, item_name
from augnet.view.palette import BLUE, CREAM, FAINT, INK, MUTED, ORANGE, PANEL, PAPER, RED, SKY

MOST_NODES = 12  # beyond this the items become a grid
RADIUS = 30
_BUNDLE = 7  # edges that stand for all of a grid's
_TENS = 1.35  # rows of ten are easier to count in, and worth this much of a cell's size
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
_GROW = np.array([-1, -1, 2, 2])  # added to a box, it gives it a margin of 1
_CROSS = np.array([(0, 0), (1, 1), (0.5, 0.5), (1, 0), (0, 1)])


class NetworkPanel:
    """The network in a `state`, within a box. `kind`, the class of an event, says what is live.

    `cells` has each item's box. `from_initial` has the edges from I to the items, `to_knapsack`
    those from the items to K, and `control` the edge from K back to I, each as a row of points.
    """

    def __init__(self, box: Box, state: State, kind: type, most_nodes: int = MOST_NODES) -> None:
        self.state, self.kind, n = state, kind, state.problem.n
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
        self.to_knapsack = [np.vstack([(right, h), _curve((self.merge, h), end)]) for h in heights]
        (from_x, _), (to_x, _), low = self.knapsack, self.initial, box.bottom - 10
        under = y + RADIUS + 44  # the names of I and K
        self.control = np.array([(from_x, under), (from_x, low), (to_x, low), (to_x, under + 10)])
        # Before the nodes switch on, all free ones compete.
        competing = (state.theta > 0) | (state.moved_in_pass == 0) & (state.t <= 1)
        competing &= ~(state.heuristic.starts_full & (state.moved_in_pass > 0))
        cases = [state.fixed & state.packed, state.fixed, state.packed, competing]
        self.styles = np.select(cases, [3, 4, 0, 1], 2)  # each item's index in _STYLES
        has_chosen = state.choice is not None and state.choice.t == state.t
        self.misfits = state.misfits & ~state.packed & has_chosen

    def routes(self, kind: type) -> list[Floats]:
        """Return the routes of the signals that an event of this kind sends, if any."""
        state = self.state
        if kind is events.KnapsackOutput:
            return [self.control, *map(self._feedback, np.flatnonzero(state.ofkt).tolist())]
        wakes, offers = (self.from_initial, state.ofi), (self.to_knapsack, state.oftk)
        routes, sent = wakes if kind is events.InitialOutput else offers
        if kind not in (events.InitialOutput, events.ItemOutput) or not sent.any():
            return []
        return routes if self.is_grid else [routes[item] for item in np.flatnonzero(sent)]

    def legend(self) -> list[LegendEntry]:
        """Return the legend of the item layer."""
        shown = sorted({0, 2 if self.state.heuristic.starts_full else 1, *self.styles.tolist()})
        swatches = [(name, "", edge, fill) for name, fill, edge, _ in (_STYLES[i] for i in shown)]
        return [*swatches, (tables.MISFIT, "✕", RED)]

    def draw(self, canvas: Canvas, next_weights: Sequence[float] | None = None) -> None:
        """Draw the edges and the nodes."""
        state, kind = self.state, self.kind
        if issubclass(kind, events.ItemEvent):
            canvas.rounded_box(self.layer + 6 * _GROW, 6 if self.is_grid else 26, CREAM)
        self._draw_edges(canvas)
        if self.is_grid:
            self._draw_cells(canvas)
        else:
            self._draw_nodes(canvas, next_weights)
        for route in self.routes(kind)[1:] if kind is events.KnapsackOutput else ():
            canvas.line(np.vstack([route[:-1], route[-1] + (10, 0)]), ORANGE, 5)
            canvas.arrowhead(route[-1], (-1, 0), ORANGE, 20)
        for (x, y), name, own in ((self.initial, "I", _OF_I), (self.knapsack, "K", _OF_K)):
            canvas.circle(x, y, RADIUS, ORANGE if kind in own else PAPER, INK, 2.5)
            canvas.text(x, y, name, 28, align=0.5, bold=True)
            for line, word in enumerate(GLOSSARY[name].words.split()):
                canvas.text(x, y + RADIUS + 13 + 18 * line, word, SMALL - 1, MUTED, align=0.5)
        canvas.text(x + 6, y - 82, captions.VALUE, SMALL - 1, MUTED, align=0.5)
        canvas.text(x + 6, y - 55, exact(state.value), 28, align=0.5, bold=True, room=90)

    def _feedback(self, item: int) -> Floats:
        x, y, width, height = self.cells[item]
        to_cell = _curve(tuple(self.to_knapsack[0][-1]), (x + width, y + height / 2))
        return to_cell if self.is_grid else self.to_knapsack[item][::-1]

    def _draw_edges(self, canvas: Canvas) -> None:
        state, kind, (x, y) = self.state, self.kind, self.initial
        live = kind in (events.KnapsackOutput, events.InitialInput)
        canvas.line(self.control, ORANGE if live else FAINT, 4 if live else 1.5)
        canvas.arrowhead(self.control[-1] - (0, 9), (0, -1), ORANGE if live else FAINT, 13)
        if live:
            name, sent = ("IFI", state.ifi) if kind is events.InitialInput else ("OFKI", state.ofki)
            meaning = captions.CONTROL_MEANINGS[sent]
            label = captions.CONTROL_SIGNAL.format(name=name, signal=int(sent), meaning=meaning)
            canvas.label((x + self.knapsack[0]) / 2, self.control[1, 1], label, BODY - 2)
        if wakes := kind in (events.InitialOutput, events.ItemInput):
            label = captions.WAKE_SIGNAL.format(signal=exact(state.ofi.max()))
            canvas.text(x - RADIUS - 6, y - 55, label, BODY - 2, bold=True, room=74)
        for item, route in enumerate(self.from_initial):
            live = wakes and bool(state.ofi.any() if self.is_grid else state.ofi[item])
            canvas.line(route, ORANGE if live else FAINT, 3 if live else 1.5)
            canvas.arrowhead(route[-1] + (8, 0), (1, 0), ORANGE if live else FAINT, 13)
        lit, active = (ORANGE, state.oftk > 0) if kind in _OFFER else (MUTED, state.theta > 0)
        # The width changes quickly near ω = 1, and is bounded far from it.
        widths = 2.6 * 3 ** np.tanh(2 * np.log(np.maximum(state.ran_with, 1e-9)))
        if self.is_grid:
            active, widths = np.full(_BUNDLE, True), np.full(_BUNDLE, 2)
        for item in np.argsort(active, kind="stable").tolist():
            canvas.line(self.to_knapsack[item], lit if active[item] else FAINT, widths[item])
        canvas.arrowhead(self.to_knapsack[0][-1] + (9, 0), (1, 0), lit, 18)

    def _draw_nodes(self, canvas: Canvas, following: Sequence[float] | None) -> None:
        """Draw a node for each item, round unless it is fixed, and label its edge to K."""
        state, kind, layer = self.state, self.kind, self.layer
        size, left = min(BODY - 1, int(0.55 * self.cells[0, 3] + 1)), layer.right + 14
        title = captions.edge_heading(kind, state, following is not None)
        canvas.text(left, self.to_knapsack[0][0, 1] - size - 26, title, SMALL - 1, MUTED)
        for item, cell in enumerate(self.cells):
            (x, y, width, height), (_, fill, edge, ink) = cell, _STYLES[self.styles[item]]
            radius, middle = 3 if state.fixed[item] else height / 2, y + height / 2
            if item == state.moved:
                canvas.rounded_box(cell + 5 * _GROW, radius + 5, ORANGE)
            canvas.rounded_box(cell, radius, fill, edge, 2)
            item_name(canvas, Box(x + 13, y, width - 44, height), state, item, ink)
            sign, ink = ("✕", RED) if self.misfits[item] else ("✓" * int(state.packed[item]), ink)
            tall = min(18, int(0.8 * height))
            canvas.text(x + width - 19, middle, sign, tall, ink, align=0.5, bold=True)
            label = captions.edge_label(kind, item, state, following)
            told = kind is events.KnapsackOutput and state.ofkt[item]
            ink = INK if state.theta[item] or following or told else MUTED
            canvas.text(left, middle - size / 2 - 6, label, size, ink, room=self.merge - left + 8)

    def _draw_cells(self, canvas: Canvas) -> None:
        """Draw a cell for each item, row by row from T1. A fixed item is a smaller square."""
        state, cells, side, misfits = self.state, self.cells, self.cells[0, 2], self.misfits
        boxes, pen = cells - np.outer(state.fixed, _GROW) * side / 6, min(1.5, side / 14)
        numbered = side >= 26
        for number, (_, fill, edge, _) in enumerate(_STYLES):
            edge = MUTED if edge == INK and not numbered else edge
            canvas.rectangles(boxes[(self.styles == number) & ~misfits], fill, edge, pen)
        canvas.rectangles(boxes[misfits], PAPER, FAINT, pen)
        corner, share = ((0.76 * side - 2, 2), 0.24) if numbered else (0.3 * side, 0.4)
        for cell in cells[misfits]:
            canvas.line(cell[:2] + corner + _CROSS * share * side, RED, min(2, side / 10))
        if state.moved is not None:
            canvas.rectangles(cells[state.moved] + 2 * _GROW, "none", ORANGE, 5)
        for item in np.flatnonzero(~state.fixed).tolist() if numbered else ():
            x, y = cells[item, :2] + side * np.array([0.5, 0.56])
            ink, size = _STYLES[self.styles[item]][-1], min(20, int(0.44 * side))
            canvas.text(x, y, str(item + 1), size, ink, align=0.5)
        x, counts = self.box.x + self.box.width / 2, tables.item_counts(state)
        canvas.text(x, self.layer.y - 20, counts, SMALL + 1, MUTED, align=0.5, room=self.box.width)


@lru_cache(maxsize=1024)
def _curve(start: tuple[float, ...], end: tuple[float, ...]) -> Floats:
    """Return an S-shaped curve that leaves and arrives level."""
    middle = (start[0] + end[0]) / 2
    curve = BezierSegment(np.array([start, (middle, start[1]), (middle, end[1]), end]))
    return np.asarray(curve(np.linspace(0, 1, 24)))


def grid(box: Box, count: int) -> Floats:
    """Return `count` square cells that fill a box row by row, as x, y, width, height."""

    def pitch_of(columns: int) -> float:
        return min(box.width / columns, box.height / math.ceil(count / columns), 64)

    columns = max(range(1, count + 1), key=lambda c: (pitch_of(c) * (1 if c % 10 else _TENS), -c))
    pitch = pitch_of(columns)
    pitch = math.floor(pitch) if pitch > 6 else pitch
    rows, places = np.divmod(np.arange(count), columns)
    gap = min(6, max(1, round(pitch / 6))) if pitch > 3 else 0
    side = np.full(count, pitch - gap)
    left = box.x + (box.width - columns * pitch) // 2
    top = box.y + (box.height - (rows[-1] + 1) * pitch + pitch - side[0]) // 2
    return np.column_stack([left + places * pitch, top + rows * pitch, side, side])
