"""A table on a slide, in type as large as its room allows."""

from collections.abc import Callable

from augnet.explain.lecture_tables import Table
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.lettering import text_width
from augnet.view.labels import cut, distinct
from augnet.view.palette import INK, MUTED, SKY

_LARGEST, _GAP = 28, 1.3  # the size of type, and the gap between columns in units of it


def draw(canvas: Canvas, box: Box, table: Table, brief: Callable[[str], str]) -> None:
    """Names at the left, and numbers flush right."""
    long = len(table.header) > 5
    header = [*table.header[:2], *distinct(table.header[2:], lambda x: cut(x, 11 if long else 18))]
    header = list(table.header) if len(set(table.header)) < len(table.header) else header
    lines = [header, *([brief(name), *rest] for name, *rest in (*table.rows, *table.totals))]
    widths = [
        max(text_width(cell, 1, True) for cell in column) for column in zip(*lines, strict=True)
    ]
    across = sum(widths) + _GAP * (len(widths) - 1)
    pitch = min((box.height - 24 * bool(table.note)) / len(lines), 1.8 * _LARGEST)
    size = int(2 * min(_LARGEST, box.width / across, 0.74 * pitch)) / 2
    gap = min(_GAP + (box.width / size - across) / (len(widths) - 1), 3.5) * size
    width = sum(widths) * size + gap * (len(widths) - 1)
    left = box.x + (box.width - width) / 2
    start = box.y + (box.height - 24 * bool(table.note) - pitch * len(lines)) / 3
    canvas.text(left, start + pitch * len(lines) + 14, table.note, 18, MUTED)
    for place, line in enumerate(lines):
        x, top, total = left, start + place * pitch, place > len(table.rows)
        if place - 1 in table.lit:
            canvas.pill((left - 10, top + 2, width + 20, pitch - 4), 6, SKY)
        if place in (1, len(table.rows) + 1):
            canvas.line([(left - 10, top), (left + width + 10, top)], INK, 1.2)
        for column, (cell, wide) in enumerate(zip(line, widths, strict=True)):
            at, colour = x + wide * size * bool(column), INK if place else MUTED
            canvas.text(at, top + pitch / 2, cell, size, colour, align=bool(column), bold=total)
            x += wide * size + gap
