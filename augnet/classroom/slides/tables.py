"""Draw a table on a slide, in type as large as its room allows."""

import textwrap
from collections.abc import Callable, Sequence

from augnet.explain.handouts.slide_tables import SlideTable
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.text_layout import text_width
from augnet.view.palette import INK, MUTED, SKY
from augnet.view.short_names import cut, distinct

_LARGEST, _GAP = 28, 1.3  # the size of type, and the gap between columns in units of it


def draw(canvas: Canvas, box: Box, table: SlideTable, shorten: Callable[[str], str]) -> None:
    """Draw a table with its names at the left and its numbers flush right."""
    header = _header(table.header)
    lines = [*header, *([shorten(name), *rest] for name, *rest in (*table.rows, *table.totals))]
    widths = [
        max(text_width(cell, 1, True) for cell in column) for column in zip(*lines, strict=True)
    ]
    across = sum(widths) + _GAP * (len(widths) - 1)
    height = box.height - 24 if table.note else box.height
    pitch = min(height / len(lines), 1.8 * _LARGEST)
    size = int(2 * min(_LARGEST, box.width / across, 0.74 * pitch)) / 2
    gap = min(_GAP + (box.width / size - across) / (len(widths) - 1), 3.5) * size
    width = sum(widths) * size + gap * (len(widths) - 1)
    left = box.x + (box.width - width) / 2
    start = box.y + (height - pitch * len(lines)) / 3
    canvas.text(left, start + pitch * len(lines) + 14, table.note, 18, MUTED)
    for place, line in enumerate(lines):
        x, top, row = left, start + place * pitch, place - len(header)
        total = row >= len(table.rows)
        if row in table.lit:
            canvas.rounded_box((left - 10, top + 2, width + 20, pitch - 4), 6, SKY)
        if row in (0, len(table.rows)):
            canvas.line([(left - 10, top), (left + width + 10, top)], INK, 1.2)
        for column, (cell, wide) in enumerate(zip(line, widths, strict=True)):
            at, colour = x + wide * size if column else x, MUTED if row < 0 else INK
            canvas.text(at, top + pitch / 2, cell, size, colour, align=bool(column), bold=total)
            x += wide * size + gap


def _header(headings: Sequence[str]) -> list[Sequence[str]]:
    """Fold long headings into two lines, so that they do not shrink the whole table."""
    most = 10 if len(headings) > 5 else 13

    def folded(heading: str) -> str:
        first, *rest = textwrap.wrap(heading, most, break_long_words=False) or [""]
        return "\n".join(cut(line, most) for line in (first, " ".join(rest)) if line)

    names = [*dict.fromkeys(headings)]
    short = dict(zip(names, distinct(names, folded), strict=True))
    upper, _, lower = zip(*(short[heading].rpartition("\n") for heading in headings), strict=True)
    return [upper, lower] if any(upper) else [lower]
