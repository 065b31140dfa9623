"""Draw the network as the paper's Figure 1 does, with the live edges lit and labelled."""

from collections.abc import Sequence

import numpy as np

from augnet.base.arrays import Floats
from augnet.explain.labels import captions
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.tables import pass_tables
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.canvas import Canvas
from augnet.view.animator.panels import item_layer
from augnet.view.animator.panels.headings import BODY, SMALL
from augnet.view.animator.panels.network_layout import RADIUS, NetworkLayout
from augnet.view.palette import CREAM, FAINT, INK, MUTED, ORANGE, PAPER

_OF_I = (events.InitialInput, events.InitialActivation, events.InitialOutput)
_OF_K = (events.KnapsackInput, events.KnapsackActivation, events.KnapsackOutput)
_OFFER = (events.ItemOutput, events.KnapsackInput)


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
        item_layer.grid(canvas, layout.cells, state)
        x, counts = layout.box.x + layout.box.width / 2, pass_tables.item_counts(state)
        y, room = layout.layer.y - 20, layout.box.width
        canvas.text(x, y, counts, SMALL + 1, MUTED, align=0.5, max_width=room, shrink=True)
    else:
        item_layer.nodes(canvas, layout.cells, state)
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
    (x, y), (label, value) = layout.knapsack, captions.packed_value(state)
    canvas.text(x + 6, y - 82, label, SMALL - 1, MUTED, align=0.5)
    canvas.text(x + 6, y - 55, value, 28, align=0.5, bold=True, max_width=90, shrink=True)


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
    canvas.text(x - RADIUS - 6, y - 55, label, BODY - 2, bold=True, max_width=74, shrink=True)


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
        canvas.text(x, y, label, size, colour, max_width=room, shrink=True)
