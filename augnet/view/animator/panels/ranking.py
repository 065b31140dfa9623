"""Draw why a pass chose its item: the ranking by G, and the room that is left."""

import numpy as np

from augnet.base.number_format import exact
from augnet.explain.labels import captions
from augnet.explain.tables import pass_tables
from augnet.explain.tables.pass_tables import Room
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, HEADING, SMALL, heading, item_name
from augnet.view.animator.text_layout import shortened, text_width
from augnet.view.palette import BLUE, CREAM, FAINT, INK, MUTED, ORANGE, PANEL, PAPER, RED, SKY
from augnet.view.short_names import distinct

_ROW, _ROOM_ROW = 38, 30
_MOST_RESOURCES, _TIGHTEST = 5, 2
_NOTE = 62


def ranking(canvas: Canvas, box: Box, state: State, note: str = "") -> None:
    """Draw the head of the ranking, as bars. A `note` stands out below it."""
    room = box.height - HEADING - (_NOTE if note else 0)
    table = pass_tables.ranking(state, int(room / _ROW))
    if table is None:
        canvas.text(box.x, box.y + 12, captions.UNRANKED, BODY, MUTED, room=box.width)
        return
    if table.rest:
        table = pass_tables.ranking(state, max(int((room - 22) / _ROW), 2)) or table
    x, y, width, _ = heading(canvas, box, table.title, table.rule)
    named = any(captions.item_label(state, row.item)[1] for row in table.rows)
    start = x + (0.36 * width if named else 76)
    numbers = min(max((text_width(row.number, BODY, True) for row in table.rows), default=0), 130)
    longest = x + width - start - numbers - 140
    for row in table.rows:
        middle, colour = y + _ROW / 2, MUTED if row.misfit else INK
        if row.moved:
            canvas.rounded_box((x - 10, y + 1, width + 20, _ROW - 2), 8, CREAM)
        item_name(canvas, Box(x, y, start - x - 8, _ROW), state, row.item, colour, row.moved)
        fill, edge = (PAPER, FAINT) if row.misfit else (ORANGE if row.moved else SKY, "none")
        canvas.rounded_box(
            (start, middle - 11, max(row.share * longest, 2), 22), 3, fill, edge, 1.5
        )
        end = start + row.share * longest + 8
        canvas.text(end, middle, row.number, BODY, colour, bold=row.moved, room=130)
        sign, colour = ("✕ ", RED) if row.misfit and not row.moved else ("", INK)
        remark = sign + row.remark
        canvas.text(x + width, middle, remark, SMALL + 1, colour, align=1, bold=row.moved)
        y += _ROW
    canvas.text(x, y + 12, table.rest, SMALL, MUTED)
    if note:
        y += 28 if table.rest else 8
        canvas.rectangles((x - 10, y, 4, _NOTE - 12), ORANGE)
        canvas.paragraph(Box(x + 4, y, width - 4, _NOTE - 10), note, BODY - 1)


def room_height(m: int) -> float:
    """Return the height that `room` needs for m resources."""
    return HEADING + _ROOM_ROW * (m if m <= _MOST_RESOURCES else 2 + _TIGHTEST) - 6


def room(canvas: Canvas, box: Box, state: State) -> None:
    """Draw a bar for each resource, with this pass's part lit. Of many, name only the tightest."""
    rooms = pass_tables.room(state)
    shown, many = list(range(len(rooms))), len(rooms) > _MOST_RESOURCES
    remark = f"all {len(rooms)}, and the tightest {_TIGHTEST}" if many else ""
    x, y, width, _ = heading(canvas, box, captions.ROOM, remark)
    y -= 6
    reach = max(1, *(max(one.share, one.share_before) for one in rooms))
    if many:
        shown = sorted(sorted(shown, key=lambda j: -rooms[j].share)[:_TIGHTEST])
        _columns(canvas, Box(x, y + 2, width, 2 * _ROOM_ROW - 10), rooms, reach)
        y += 2 * _ROOM_ROW
    names = distinct(state.problem.resources, lambda name: shortened(name, 0.34 * width, BODY - 2))
    start = x + max(text_width(name, BODY - 2) for name in names) + 14
    capacities = state.problem.capacities  # the longest text, so that no bar changes its length
    widest = max(text_width(f"{b} used, {b} left", BODY - 2) for b in map(exact, capacities))
    length = max(x + width - start - widest - 14, 0.16 * width)
    for j in shown:
        one, middle, unit = rooms[j], y + _ROOM_ROW / 2, length / reach
        canvas.text(x, middle, names[j], BODY - 2)
        low, high = sorted(max(share, 0) * unit for share in (one.share, one.share_before))
        canvas.rectangles((start, middle - 9, unit, 18), PANEL)
        canvas.rectangles((start, middle - 9, low, 18), BLUE)
        look = (ORANGE, "none") if one.share > one.share_before else (CREAM, ORANGE)
        if high > low:
            canvas.rectangles((start + low, middle - 9, high - low, 18), *look)
        canvas.line([(start + unit, middle - 13), (start + unit, middle + 13)], INK, 2)
        colour, most = RED if one.share > 1 else INK, x + width - start - length - 10
        canvas.text(x + width, middle, one.text, BODY - 2, colour, align=1, room=most)
        y += _ROOM_ROW


def _columns(canvas: Canvas, box: Box, rooms: list[Room], reach: float) -> None:
    pitch, unit = box.width / len(rooms), box.height / reach
    shares = np.maximum([one.share for one in rooms], 0)
    x, wide = box.x + pitch * np.arange(len(rooms)), np.full(len(rooms), 0.75 * pitch)
    full = np.ones(len(rooms))
    for heights, fill in ((full, PANEL), (shares, RED), (np.minimum(shares, 1), BLUE)):
        tall = heights * unit
        canvas.rectangles(np.column_stack([x, box.bottom - tall, wide, tall]), fill)
    canvas.line([(box.x, box.bottom - unit), (box.right, box.bottom - unit)], INK, 1.5)
