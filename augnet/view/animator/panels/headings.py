"""Draw the text that frames share: the title bar, headings, an item's name and the legend."""

from collections.abc import Sequence

from augnet.explain.explanation import node_and_name
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.fonts import text_width
from augnet.view.palette import BLUE, FAINT, INK, MUTED

HEADLINE = Box(32, 48, 1216, 76)  # where a frame says what it shows
HEADING = 38  # the height of a panel's heading
BODY, SMALL = 20, 16  # sizes of type

# A meaning, then a sign and its colour, or else "", the edge of a swatch and its fill.
LegendEntry = tuple[str, ...]


def title_bar(canvas: Canvas, name: str, method: str, position: str, tag: str = "") -> None:
    """Draw the top line of a frame: the problem and the method, and at the right the position."""
    x, right, y = HEADLINE.x, HEADLINE.right, 23
    right -= canvas.text(right, y, position, BODY - 1, align=1, bold=True) + 24
    if tag:
        right -= canvas.text(right, y, tag, BODY - 1, BLUE, align=1, bold=True) + 24
    x += canvas.text(x, y, name, BODY - 1, bold=True, room=300, least=BODY - 1) + 14
    canvas.text(x, y + 1, method, SMALL - 1, MUTED, room=right - x, least=11)
    canvas.line([(HEADLINE.x, 43), (HEADLINE.right, 43)], FAINT, 1)


def heading(canvas: Canvas, box: Box, title: str, remark: str = "") -> Box:
    """Draw a panel's title with a quieter remark, and return the room that is left below."""
    used = canvas.text(box.x, box.y + 12, title, BODY, bold=True, room=box.width) + 12
    if text_width(remark, SMALL * 0.75) <= box.width - used:
        canvas.text(box.x + used, box.y + 13, remark, SMALL, MUTED, room=box.width - used)
    return box.split(HEADING)[1]


def item_name(
    canvas: Canvas, line: Box, state: State, item: int, colour: str = INK, bold: bool = False
) -> None:
    """Draw an item's node and name. The node tells apart names that are cut alike."""
    node, name = f"T{item + 1}", " ".join(state.problem.items[item].split())
    size, y = min(BODY, int(0.8 * line.height)), line.y + line.height / 2
    if node_and_name(state.problem, item) == node:
        canvas.text(line.x, y, node, size, colour, bold=bold)
        return
    quiet = MUTED if colour == INK else colour
    canvas.text(line.x, y + 1, node, size - 4, quiet)
    indent = text_width(f"T{state.problem.n}", size - 4) + 8
    room, least = line.width - indent, round(0.8 * size)
    canvas.text(line.x + indent, y, name, size, colour, bold=bold, room=room, least=least)


def legend(canvas: Canvas, x: float, y: float, entries: Sequence[LegendEntry], most: float) -> None:
    """Draw a row of entries, as far as they fit into the width `most`."""
    end = x + most
    for meaning, sign, colour, *fill in entries:
        if x + 24 + text_width(meaning, SMALL - 1) > end:
            return
        if sign:
            canvas.text(x + 9, y, sign, SMALL, colour, align=0.5, bold=True)
        else:
            canvas.rounded_box((x + 1, y - 8, 16, 16), 5, *fill, colour, 2)
        x += 24 + canvas.text(x + 24, y, meaning, SMALL - 1, MUTED) + 18
