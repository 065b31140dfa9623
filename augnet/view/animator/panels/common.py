"""What several panels draw alike: headings, an item's name, and the legend."""

from collections.abc import Sequence
from typing import NamedTuple

from augnet.explain.labels import captions
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.text_layout import text_width
from augnet.view.palette import INK, MUTED

HEADING = 38  # the height of a panel's heading
BODY, SMALL = 20, 16  # sizes of type


class LegendEntry(NamedTuple):
    """An entry of the legend: a swatch, or a sign in the colour `edge`."""

    meaning: str
    fill: str = "none"
    edge: str = "none"
    sign: str = ""


def heading(canvas: Canvas, box: Box, title: str, remark: str = "") -> Box:
    """A panel's title with a quieter remark, and the room that is left below."""
    used = canvas.text(box.x, box.y + 12, title, BODY, bold=True, most=box.width, whole=True) + 12
    if text_width(remark, SMALL * 0.75) <= box.width - used:
        room = box.width - used
        canvas.text(box.x + used, box.y + 13, remark, SMALL, MUTED, most=room, whole=True)
    return box.split(HEADING)[1]


def item_name(
    canvas: Canvas, line: Box, state: State, item: int, colour: str = INK, bold: bool = False
) -> None:
    """An item's node and name. The node tells apart names that are cut alike."""
    node, name = captions.item_label(state, item)
    size, y = min(BODY, int(0.8 * line.height)), line.y + line.height / 2
    if not name:
        canvas.text(line.x, y, node, size, colour, bold=bold)
        return
    quiet = MUTED if colour == INK else colour
    canvas.text(line.x, y + 1, node, size - 4, quiet)
    indent = text_width(f"T{state.problem.n}", size - 4) + 8
    room = line.width - indent
    snug = text_width(name, size * 0.8, bold) <= room
    size = size if snug else round(size * 0.85)
    canvas.text(line.x + indent, y, name, size, colour, bold=bold, most=room, whole=snug)


def legend(canvas: Canvas, x: float, y: float, keys: Sequence[LegendEntry], most: float) -> None:
    """A row of keys, as far as they fit."""
    end = x + most
    for meaning, fill, edge, sign in keys:
        if x + 24 + text_width(meaning, SMALL - 1) > end:
            return
        if sign:
            canvas.text(x + 9, y, sign, SMALL, edge, align=0.5, bold=True)
        else:
            canvas.pill((x + 1, y - 8, 16, 16), 5, fill, edge, 2)
        x += 24 + canvas.text(x + 24, y, meaning, SMALL - 1, MUTED) + 18
