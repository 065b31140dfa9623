"""Figure 1, with the live edges lit and labelled."""

import numpy as np

from augnet.base.numerals import exact, rounded
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels import symbols
from augnet.view.palette import FAINT, INK, MUTED, ORANGE, PAPER, RED

MOST_NODES = 12  # beyond this the items become a grid
_RADIUS = 28
_WAKE = (events.InitialOutput, events.ItemInput)
_OFFER = (events.ItemOutput, events.KnapsackInput)
_CONTROL = (events.KnapsackOutput, events.InitialInput)


def draw(canvas: Canvas, box: Box, state: State, kind: type) -> None:
    """`kind` is the type of the current event: it says which edges and nodes are live."""
    layer = Box(box.x, box.y + 30, box.width, box.height - 62)
    middle = layer.y + layer.height / 2
    initial, knapsack = (box.x + _RADIUS + 6, middle), (box.right - _RADIUS - 6, middle)
    _control_edge(canvas, box, initial, knapsack, state, kind)
    if state.problem.n <= MOST_NODES:
        _item_column(canvas, layer, initial, knapsack, state, kind)
    else:
        _item_grid(canvas, layer, initial, knapsack, state, kind)
    for (x, y), name, live in (
        (initial, "I", kind is events.InitialActivation),
        (knapsack, "K", kind is events.KnapsackActivation),
    ):
        canvas.circle(x, y, _RADIUS, ORANGE if live else PAPER, INK, 4 if live else 2.5)
        canvas.text(x, y, name, 24, align=0.5, bold=True)


def _edge_width(weight: float) -> float:
    """Steep near ω = 1, where learning does its work, and bounded far from it."""
    return float(2 * 3.5 ** np.tanh(4 * np.log(max(weight, 1e-9))))


def _control_edge(
    canvas: Canvas,
    box: Box,
    initial: tuple[float, float],
    knapsack: tuple[float, float],
    state: State,
    kind: type,
) -> None:
    live, y = kind in _CONTROL, box.bottom - 10
    colour, tip = ORANGE if live else FAINT, (initial[0], initial[1] + _RADIUS + 2)
    route = [knapsack, (knapsack[0], y), (initial[0], y), (tip[0], tip[1] + 8)]
    canvas.line(route, colour, 4 if live else 1.5)
    canvas.arrowhead(route[2], tip, colour, 14)
    label = "OFKI"
    if live:
        name, signal = ("IFI", state.ifi) if kind is events.InitialInput else ("OFKI", state.ofki)
        label = f"{name} = {int(signal)}: {signal.name.lower().replace('_', ' ')}"
    x = box.x + box.width / 2
    canvas.text(x, y, label, 15, INK if live else MUTED, align=0.5, bold=live, backed=True)


def _item_column(
    canvas: Canvas,
    box: Box,
    initial: tuple[float, float],
    knapsack: tuple[float, float],
    state: State,
    kind: type,
) -> None:
    n = state.problem.n
    pitch = min(box.height / n, 72)
    radius = min(21, pitch / 2 - 2.5)
    bend, x, weight_x, merge = box.x + 122, box.x + 312, box.x + 392, box.right - 132
    for label, at in (
        ("from I", bend + 62),
        ("θT", x + radius + 13),
        ("ω", weight_x + 12),
        ("to K", merge - 62),
    ):
        canvas.text(at, box.y - 22, label, 13, MUTED, align=0.5)
    for item in range(n):
        y = initial[1] + (item - (n - 1) / 2) * pitch
        woken, offered = kind in _WAKE and state.ofi[item], kind in _OFFER and state.oftk[item]
        colour, tip = ORANGE if woken else FAINT, (x - radius - 2, y)
        canvas.line([initial, (bend, y), (tip[0] - 6, y)], colour, 3 if woken else 1.5)
        canvas.arrowhead((bend, y), tip, colour)
        colour = ORANGE if offered else MUTED if state.theta[item] else FAINT
        canvas.line([(x, y), (merge, y), knapsack], colour, _edge_width(state.weights[item]))
        canvas.arrowhead((x, y), (merge + 3, y), colour, 11)
        fed_back = kind is events.KnapsackOutput and state.ofkt[item]
        route = [knapsack, (merge, y + 9), (x + radius + 8, y + 9)]
        if fed_back:
            canvas.line(route, ORANGE, 3.5)
        else:
            canvas.dashes(route[1], route[2], FAINT)
        canvas.arrowhead(
            route[1], (x + radius, y + 9), ORANGE if fed_back else FAINT, 14 if fed_back else 8
        )
        symbols.item_node(canvas, x, y, radius, item, state)

        i, size = item + 1, 14 if pitch > 36 else 13
        above, name = y - size / 2 - 4, state.problem.items[item]
        room = x - radius - bend - 14
        if kind in _WAKE:
            signal = (
                f"OFI = {exact(state.ofi[item])}"
                if kind is events.InitialOutput
                else f"IFT{i} = {exact(state.ift[item])}"
            )
            room -= canvas.text(bend + 2, above, signal, 13, bold=True) + 8
        if name != f"T{i}":
            canvas.text(x - radius - 12, above, name, size, align=1, most=room)
        switching = kind is events.ItemActivation
        theta = exact(state.theta[item])
        canvas.text(
            x + radius + 13,
            above,
            theta,
            size,
            INK if switching else MUTED,
            align=0.5,
            bold=switching,
        )
        canvas.text(
            weight_x + 12,
            above,
            f"×{rounded(state.weights[item], 3)}",
            13,
            MUTED,
            align=0.5,
            most=76,
            whole=True,
        )
        label, colour = _offer_label(item, state, kind, bool(fed_back))
        canvas.text(
            merge - 8,
            above,
            label,
            13,
            colour,
            align=1,
            bold=colour == INK,
            most=merge - weight_x - 46,
            whole=True,
        )


def _offer_label(item: int, state: State, kind: type, fed_back: bool) -> tuple[str, str]:
    i, colour = item + 1, INK if state.oftk[item] else MUTED
    if fed_back:
        return f"OFKT{i} = {exact(state.ofkt[item])}", INK
    if kind is events.ItemOutput:
        return f"OFTK{i} = {rounded(state.oftk[item])}", colour
    if kind is events.KnapsackInput:
        return f"IFK{i} = {rounded(state.ifk[item])}", colour
    if kind is events.KnapsackActivation and state.misfits[item]:
        return "✕ does not fit", RED
    if kind is events.KnapsackActivation and state.ifk[item]:
        return f"IFK{i} = {rounded(state.ifk[item])}", MUTED
    return "", MUTED


def _item_grid(
    canvas: Canvas,
    box: Box,
    initial: tuple[float, float],
    knapsack: tuple[float, float],
    state: State,
    kind: type,
) -> None:
    n, y = state.problem.n, initial[1]
    area = Box(box.x + 112, box.y, box.width - 224, box.height)
    cells = symbols.grid_cells(area, n)
    left, right = cells[0, 0] - 6, cells[:, 0].max() + cells[0, 2] + 6
    switching = kind is events.ItemActivation
    top, bottom = cells[0, 1] - 6, cells[-1, 1] + cells[0, 2] + 6
    canvas.rectangles(
        [left, top, right - left, bottom - top],
        "none",
        ORANGE if switching else FAINT,
        3 if switching else 1,
    )
    symbols.item_grid(canvas, cells, state, state.theta > 0, state.misfits)
    active = int(np.count_nonzero(state.theta))
    title = f"T1 to T{n}, row by row: {active} active, {int(state.packed.sum())} in the knapsack"
    canvas.text(area.x + area.width / 2, box.y - 22, title, 14, MUTED, align=0.5)
    if (choice := state.choice) and choice.item is not None and choice.t == state.t:
        canvas.rectangles(cells[choice.item] + np.array([-2, -2, 4, 4]), "none", ORANGE, 4)

    fed_back = kind is events.KnapsackOutput and bool(state.ofkt.any())
    for start, tip, live in (
        (initial, (left, y), kind in _WAKE),
        ((right, y - 10), (knapsack[0] - _RADIUS, y - 10), kind in _OFFER),
        ((knapsack[0], y + 10), (right, y + 10), fed_back),
    ):
        colour, shaft_end = (
            ORANGE if live else FAINT,
            (tip[0] + np.sign(start[0] - tip[0]) * 8, tip[1]),
        )
        canvas.line([start, shaft_end], colour, 5 if live else 2)
        canvas.arrowhead(start, tip, colour, 15)
    wake = f"{'IFT' if kind is events.ItemInput else 'OFI'} = {exact(state.ofi.max())}"
    canvas.text(
        left - 8,
        y - 44,
        wake if kind in _WAKE else "OFI",
        14,
        INK if kind in _WAKE else MUTED,
        align=1,
        bold=kind in _WAKE,
    )
    offer = ["IFK =", "OFTK · ω"] if kind is events.KnapsackInput else ["OFTK =", "θT · c"]
    for row, words in enumerate(offer if kind in _OFFER else ["", "OFTK"]):
        canvas.text(
            right + 8,
            y - 62 + 18 * row,
            words,
            14,
            INK if kind in _OFFER else MUTED,
            bold=kind in _OFFER,
        )
    told = int(np.abs(state.ofkt).argmax())
    for row, words in enumerate(
        [f"OFKT{told + 1}", f"= {exact(state.ofkt[told])}"] if fed_back else ["OFKT"]
    ):
        canvas.text(
            right + 5, y + 44 + 18 * row, words, 13, INK if fed_back else MUTED, bold=fed_back
        )
