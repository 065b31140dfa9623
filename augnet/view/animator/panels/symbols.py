"""How an item is drawn, as a node or as a cell of a grid, and the legend that says so."""

import math
from collections.abc import Iterable

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas, text_width
from augnet.view.palette import BLUE, FAINT, INK, MUTED, ORANGE, PAPER, RED, SKY


def item_node(canvas: Canvas, x: float, y: float, radius: float, item: int, state: State) -> None:
    """A disc: dark when packed, ringed in ink while θT = 1, square when fixed."""
    packed, active = state.packed[item], state.theta[item]
    fill = BLUE if packed else SKY if active else PAPER
    edge, width = (INK, 2.5) if active else (FAINT, 1.5)
    if (
        state.choice
        and state.choice.item == item
        and state.choice.t == state.t
        and not state.epoch_over
    ):
        canvas.circle(x, y, radius + 4, ORANGE)
    if state.fixed[item]:
        canvas.rectangles([x - radius, y - radius, 2 * radius, 2 * radius], fill, MUTED)
    else:
        canvas.circle(x, y, radius, fill, edge, width)
    colour = PAPER if packed else INK if active else MUTED
    canvas.text(
        x, y, f"T{item + 1}", 15, colour, align=0.5, bold=True, most=1.6 * radius, whole=True
    )


def grid_cells(box: Box, count: int, largest: float = 46) -> Floats:
    """`count` square cells that fill a box row by row, as x, y, width, height."""
    columns = max(
        range(1, count + 1),
        key=lambda c: (min(box.width / c, box.height / math.ceil(count / c), largest), c),
    )
    pitch = min(box.width / columns, box.height / math.ceil(count / columns), largest)
    pitch = math.floor(pitch) if pitch > 6 else pitch
    rows, places = np.divmod(np.arange(count), columns)
    side = np.full(count, pitch - min(4, max(1, round(pitch / 6))) * (pitch > 3))
    left = box.x + (box.width - min(columns, count) * pitch) // 2
    top = box.y + (box.height - (rows[-1] + 1) * pitch) // 2
    return np.column_stack([left + places * pitch, top + rows * pitch, side, side])


def item_grid(canvas: Canvas, cells: Floats, state: State, active: Flags, misfits: Flags) -> None:
    """Every item as a cell, drawn as its node would be; a fixed item is a small square."""
    packed, side = state.packed, cells[0, 2]
    small = cells + np.array([1, 1, -2, -2]) * side / 4
    for inside, fill in ((packed, BLUE), (~packed, FAINT)):
        canvas.rectangles(small[state.fixed & inside], fill)
    free, outline = ~state.fixed, min(1.5, side / 10)
    canvas.rectangles(cells[free & ~active & ~packed], PAPER, FAINT, outline)
    canvas.rectangles(cells[free & ~active & packed], BLUE)
    canvas.rectangles(cells[free & active & ~packed], SKY, INK, outline)
    canvas.rectangles(cells[free & active & packed], BLUE, INK, outline)
    x, y, w, h = cells[misfits].T
    if side < 26:
        canvas.segments(np.array([[x, y + h], [x + w, y]]).transpose(2, 0, 1), RED, 1.5)
        return
    corner = np.array([[x + w, y], [x + w, y + h / 2.6], [x + w / 1.6, y]])
    canvas.polygons(corner.transpose(2, 0, 1), RED)
    for item in np.flatnonzero(free).tolist():
        x, y, w, h = cells[item]
        colour = PAPER if packed[item] else INK
        canvas.text(
            x + w / 2, y + h / 2 + 1, str(item + 1), 12 if side < 34 else 14, colour, align=0.5
        )


def legend(canvas: Canvas, y: float, entries: Iterable[tuple[str, str, str]]) -> None:
    """A row of (symbol, colour, meaning), centred."""
    entries = list(entries)
    widths = [text_width(meaning, 13) + 21 for _, _, meaning in entries]
    gap = min(24, (1250 - sum(widths)) / len(widths))
    x = 640 - (sum(widths) + gap * (len(widths) - 1)) / 2
    for (symbol, colour, meaning), width in zip(entries, widths, strict=True):
        if symbol == "ring":
            canvas.circle(x + 8, y, 7, colour, INK, 2)
        else:
            canvas.text(x + 8, y, symbol, 17, colour, align=0.5, bold=True)
        canvas.text(x + 21, y, meaning, 13, MUTED)
        x += width + gap


def heading(canvas: Canvas, box: Box, title: str, remark: str = "", whole: bool = True) -> None:
    """A panel's title, with a quieter remark after it."""
    used = canvas.text(box.x, box.y + 8, title, 15, bold=True, most=box.width) + 10
    canvas.text(box.x + used, box.y + 8, remark, 13, MUTED, most=box.width - used, whole=whole)
