"""The paper's Figure 1, with the live edges lit and labelled."""

from collections.abc import Sequence

import numpy as np

from augnet.base.arrays import Floats
from augnet.explain.labels import captions
from augnet.explain.tables import pass_tables
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.canvas import Canvas
from augnet.view.animator.panels import items
from augnet.view.animator.panels.common import BODY, SMALL
from augnet.view.animator.panels.network_layout import RADIUS, NetworkLayout
from augnet.view.palette import CREAM, FAINT, INK, MUTED, ORANGE, PAPER

_OF_I = (events.InitialInput, events.InitialActivation, events.InitialOutput)
_OF_K = (events.KnapsackInput, events.KnapsackActivation, events.KnapsackOutput)
_OFFER = (events.ItemOutput, events.KnapsackInput)


def draw(
    canvas: Canvas,
    wiring: NetworkLayout,
    state: State,
    kind: type,
    next_weights: Sequence[float] | None = None,
) -> None:
    """`kind` is the type of the current event: it says which edges and nodes are live."""
    if issubclass(kind, events.ItemEvent):
        x, y, width, height = wiring.layer
        canvas.pill((x - 6, y - 6, width + 12, height + 12), 6 if wiring.is_grid else 26, CREAM)
    _control(canvas, wiring, captions.control_label(kind, state))
    _wakes(canvas, wiring, state, captions.wake_label(kind, state))
    _offers(canvas, wiring, state, kind in _OFFER)
    if wiring.is_grid:
        items.grid(canvas, wiring.cells, state)
        x, census = wiring.box.x + wiring.box.width / 2, pass_tables.item_counts(state)
        y, room = wiring.layer.y - 20, wiring.box.width
        canvas.text(x, y, census, SMALL + 1, MUTED, align=0.5, most=room, whole=True)
    else:
        items.nodes(canvas, wiring.cells, state)
        _edge_labels(canvas, wiring, state, kind, next_weights)
    for item in np.flatnonzero(state.ofkt).tolist() if kind is events.KnapsackOutput else ():
        route = wiring.feedback(item)
        canvas.line(np.vstack([route[:-1], route[-1] + (10, 0)]), ORANGE, 5)
        canvas.arrowhead(route[-1] + (1, 0), route[-1], ORANGE, 20)
    for (x, y), name, own in ((wiring.initial, "I", _OF_I), (wiring.knapsack, "K", _OF_K)):
        canvas.circle(x, y, RADIUS, ORANGE if kind in own else PAPER, INK, 2.5)
        canvas.text(x, y, name, 28, align=0.5, bold=True)
    (x, y), (label, value) = wiring.knapsack, captions.packed_value(state)
    canvas.text(x + 6, y - 82, label, SMALL - 1, MUTED, align=0.5)
    canvas.text(x + 6, y - 55, value, 28, align=0.5, bold=True, most=90, whole=True)


def _edge_width(weight: float) -> float:
    """Steep near ω = 1, where learning does its work, and bounded far from it."""
    return float(2.6 * 3 ** np.tanh(2 * np.log(max(weight, 1e-9))))


def _arrow(canvas: Canvas, route: Floats, step: Sequence[float], colour: str, width: float) -> None:
    canvas.line(route, colour, width)
    canvas.arrowhead(route[-1], route[-1] + step, colour, 13)


def _control(canvas: Canvas, wiring: NetworkLayout, label: str) -> None:
    _arrow(canvas, wiring.control, (0, -9), ORANGE if label else FAINT, 4 if label else 1.5)
    if label:
        x, y = wiring.control[1:3].mean(axis=0)
        canvas.text(x, y, label, BODY - 2, align=0.5, bold=True, backed=True)


def _wakes(canvas: Canvas, wiring: NetworkLayout, state: State, label: str) -> None:
    for item, route in enumerate(wiring.wakes):
        live = label and (state.ofi.any() if wiring.is_grid else state.ofi[item])
        _arrow(canvas, route, (8, 0), ORANGE if live else FAINT, 3 if live else 1.5)
    x, y = wiring.initial
    canvas.text(x - RADIUS - 6, y - 55, label, BODY - 2, bold=True, most=74, whole=True)


def _offers(canvas: Canvas, wiring: NetworkLayout, state: State, live: bool) -> None:
    lit = ORANGE if live else MUTED
    if wiring.is_grid:
        for route in wiring.offers:
            canvas.line(route, lit, 2)
    else:
        active = (state.oftk if live else state.theta) > 0
        for item in np.argsort(active, kind="stable").tolist():
            colour = lit if active[item] else FAINT
            canvas.line(wiring.offers[item], colour, _edge_width(state.ran_with[item]))
    end = wiring.offers[0][-1]
    canvas.arrowhead(end, end + np.array([9, 0]), lit, 18)


def _edge_labels(
    canvas: Canvas,
    wiring: NetworkLayout,
    state: State,
    kind: type,
    following: Sequence[float] | None,
) -> None:
    x, room = wiring.layer.right + 14, wiring.merge - wiring.layer.right - 6
    size = min(BODY - 1, int(0.55 * wiring.cells[0, 3] + 1))
    title = captions.edge_heading(kind, following is not None)
    top = wiring.offers[0][0, 1] - size - 26
    canvas.text(x, top, title, SMALL - 1, MUTED)
    for item, route in enumerate(wiring.offers):
        label = captions.edge_label(kind, item, state, following)
        told = kind is events.KnapsackOutput and bool(state.ofkt[item])
        colour = INK if state.theta[item] or following or told else MUTED
        y = route[0, 1] - size / 2 - 6
        canvas.text(x, y, label, size, colour, most=room, whole=True)
