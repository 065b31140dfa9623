"""Draw the item layer: a named node for each of a few items, and a grid of cells for many."""

from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.explain.labels import captions
from augnet.explain.tables.pass_tables import MISFIT
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import LegendEntry, item_name
from augnet.view.palette import BLUE, FAINT, INK, MUTED, ORANGE, PANEL, PAPER, RED, SKY


class _Style(NamedTuple):
    """How an item in some state is drawn, and what the legend calls that state."""

    meaning: str
    fill: str
    edge: str
    ink: str


_STYLES = (
    _Style(captions.PACKED, BLUE, BLUE, PAPER),
    _Style(captions.COMPETING, PAPER, INK, INK),
    _Style(captions.OFF, PANEL, FAINT, MUTED),
    _Style(captions.FIXED_IN, SKY, "none", INK),
    _Style(captions.FIXED_OUT, FAINT, "none", INK),
)


def legend_entries(state: State) -> list[LegendEntry]:
    """Return the legend of the item layer."""
    usual = {0, 2 if state.heuristic.starts_full else 1}
    styles = [_STYLES[style] for style in sorted(usual | {*_styles(state).tolist()})]
    return [*(LegendEntry(*style[:3]) for style in styles), LegendEntry(MISFIT, edge=RED, sign="✕")]


def nodes(canvas: Canvas, cells: Floats, state: State) -> None:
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


def grid(canvas: Canvas, cells: Floats, state: State) -> None:
    """Draw a cell for each item, row by row from T1. A fixed item is a smaller square."""
    styles, side, misfits = _styles(state), cells[0, 2], _misfits(state)
    boxes = np.where(state.fixed[:, None], cells + np.array([1, 1, -2, -2]) * side / 6, cells)
    for number, (_, fill, edge, _) in enumerate(_STYLES):
        edge = MUTED if edge == INK and side < 26 else edge
        canvas.rectangles(boxes[(styles == number) & ~misfits], fill, edge, min(1.5, side / 14))
    canvas.rectangles(boxes[misfits], PAPER, FAINT, min(1.5, side / 14))
    x, y, w, h = cells[misfits].T
    if numbered := side >= 26:
        x, y, w, h = x + 0.76 * w - 2, y + 2, 0.24 * w, 0.24 * h
    else:
        x, y, w, h = x + 0.3 * w, y + 0.3 * h, 0.4 * w, 0.4 * h
    for ends in ([[x, y + h], [x + w, y]], [[x, y], [x + w, y + h]]):
        canvas.segments(np.array(ends).transpose(2, 0, 1), RED, min(2, side / 10))
    if (item := state.moved) is not None:
        canvas.rectangles(cells[item] + np.array([-2, -2, 4, 4]), "none", ORANGE, 5)
    for item in np.flatnonzero(~state.fixed).tolist() if numbered else ():
        x, y = cells[item, :2] + side * np.array([0.5, 0.56])
        ink, size = _STYLES[styles[item]].ink, min(20, int(0.44 * side))
        canvas.text(x, y, str(item + 1), size, ink, align=0.5)


def _styles(state: State) -> np.ndarray:
    """Return each item's index in `_STYLES`. Before the nodes switch on, all free ones compete."""
    competing = (state.theta > 0) | (state.moved_in_pass == 0) & (state.t <= 1)
    competing &= ~(state.heuristic.starts_full & (state.moved_in_pass > 0))
    cases = [state.fixed & state.packed, state.fixed, state.packed, competing]
    return np.select(cases, [3, 4, 0, 1], 2)


def _misfits(state: State) -> Flags:
    return state.misfits & ~state.packed & (state.choice is not None and state.choice.t == state.t)
