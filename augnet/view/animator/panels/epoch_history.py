"""Draw the epochs so far: a board of which items were packed when, and a chart of their values."""

from collections.abc import Sequence

import numpy as np

from augnet.base.number_format import exact
from augnet.explain import tables
from augnet.explain.labels import captions, titles
from augnet.explain.storyboard import EpochGroup, Story
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, SMALL, heading, item_name, legend
from augnet.view.animator.panels.network import MOST_NODES, grid
from augnet.view.fonts import text_width
from augnet.view.palette import BLUE, CREAM, FAINT, GREEN, INK, MUTED, ORANGE, PAPER, RED, SKY

_GUTTER = 190  # for names, left of the columns
_LEAST_COLUMNS, _MOST_COLUMNS, _MOST_ROWS = 4, 8, 8
_LINES = {"greedy": MUTED, "optimum": GREEN, "bound": INK}


def board(canvas: Canvas, box: Box, state: State, groups: Sequence[EpochGroup], now: int) -> None:
    """Draw the items of the latest groups up to `now`. If all fit, the columns are the chart's."""
    n = state.problem.n
    rows = n if n <= MOST_NODES else _MOST_ROWS
    table = tables.recent(n, groups[: now + 1], rows, _MOST_COLUMNS)
    if not table.items:  # of many items none has changed, so show them all
        boxes = grid(heading(canvas, box, tables.TITLE, tables.item_counts(state)), n)
        canvas.rectangles(boxes[state.packed], BLUE)
        canvas.rectangles(boxes[~state.packed], PAPER, FAINT)
        return
    x, y, width, height = heading(canvas, box, tables.TITLE, table.note)
    pitch = (width - _GUTTER) / np.clip(len(groups), _LEAST_COLUMNS, _MOST_COLUMNS)
    tall, top = min((height - 22) / len(table.items), 42), y + 20
    centres = x + _GUTTER + pitch * (np.arange(len(table.chapters)) + 0.5)
    marked = (centres[-1] - pitch / 2, y - 8, pitch, 30 + tall * len(table.items))
    canvas.rounded_box(marked, 8, CREAM)
    canvas.text(x, y + 6, captions.EPOCH, SMALL, MUTED)
    for at, group in zip(centres, table.chapters, strict=True):
        bold = group is table.chapters[-1]
        canvas.text(at, y + 6, group.span, SMALL, align=0.5, bold=bold, room=pitch - 6)
    for item, cells in zip(table.items, table.cells, strict=True):
        changed = cells[-1] in (tables.ENTERED, tables.LEFT)
        item_name(canvas, Box(x, top, _GUTTER - 8, tall), state, item, bold=changed)
        for at, group, cell in zip(centres, table.chapters, cells, strict=True):
            wide, gap = pitch - 10, min(4, tall / 10)
            _cell(canvas, Box(at - wide / 2, top + gap, wide, tall - 2 * gap), cell, group)
        top += tall


def _cell(canvas: Canvas, box: Box, cell: str, group: EpochGroup) -> None:
    x, y = box.x + box.width / 2, box.y + box.height / 2
    size = min(SMALL + 1, max(int(box.height) - 4, 13))
    fill, edge, ink = (SKY, "none", INK) if group.last.repeat else (BLUE, "none", PAPER)
    sign, word = "+", captions.ENTERED
    if cell == tables.LEFT:
        fill, edge, ink, sign, word = PAPER, RED, RED, "−", captions.LEFT
    if cell == tables.OUT:
        canvas.circle(x, y, 2.5, FAINT)
    else:
        canvas.rounded_box(box, 6, fill, edge, 2)
    if cell in (tables.ENTERED, tables.LEFT):
        label = word if text_width(captions.LEFT, 0.8 * size, True) < box.width - 8 else sign
        canvas.text(x, y, label, size, ink, align=0.5, bold=True, room=box.width - 8)


def chart(
    canvas: Canvas, box: Box, story: Story, groups: list[EpochGroup], state: State, now: int = -1
) -> None:
    """Draw KV up to the group `now` against the reference values, and ring the state's epoch."""
    marked = next(at for at, group in enumerate(groups) if group.last.k >= state.k)
    x, y, width, height = heading(canvas, box, captions.VALUES)
    plot = Box(x + _GUTTER, y + 24, width - _GUTTER, height - 84)
    references = story.verdict.benchmarks if story.verdict else ()
    lines = sorted((one for one in references if one.term in _LINES), key=lambda x: x.value)[::-1]
    shown = groups[: now + 1 or None]  # they set the scale, so that no later plunge flattens them
    values = [epoch.value for group in shown for epoch in group.epochs]
    values += [shown[-1].last.best, *(line.value for line in lines if line.term != "bound")]
    low, high = min(values), max(values)
    # A far bound would press the epochs flat, so it stands above a break in the scale.
    bound = max([high, *(line.value for line in lines)])
    broken = bound - high > 0.6 * (high - low) > 0
    high, top = (high, plot.y + 36) if broken else (bound, plot.y)
    low -= 0.08 * (high - low or abs(high) or 1)
    if broken:
        zigzag = [(8, -12), (8, -2), (1, 2), (15, 9), (8, 13), (8, 24)]
        canvas.line(np.add(zigzag, plot[:2]), MUTED, 1.5)

    def height_of(value: float) -> float:
        if value > high:
            return plot.y - 12
        return plot.bottom - (plot.bottom - top) * (value - low) / (high - low)

    pitch = plot.width / max(len(shown), np.clip(len(groups), _LEAST_COLUMNS, _MOST_COLUMNS))
    xs = plot.x + pitch * (np.arange(len(shown)) + 0.5)
    # The labels move down until they are a line apart, and up again if they pass the axis.
    steps = (BODY + 1) * np.arange(len(lines))
    places = np.maximum.accumulate([height_of(line.value) for line in lines] - steps) + steps
    places = np.minimum(places, plot.bottom + 4 - steps[::-1])
    for line, place in zip(lines, places, strict=True):
        colour, at, words = _LINES[line.term], height_of(line.value), f"{line.term} {line.text}"
        canvas.line([(plot.x - 18, place), (plot.x, at)], colour, 1)
        if line.term == "optimum":
            canvas.line([(plot.x, at), (plot.right, at)], colour, 2.5)
        else:
            canvas.dashes(plot.x, plot.right, at, colour)
        canvas.text(plot.x - 22, place, words, BODY - 2, colour, align=1, room=_GUTTER - 24)
    value = groups[marked].last.value
    radius = float(np.clip(pitch / 2.5, 2, 7))
    bests = np.repeat([height_of(max(group.last.best, low)) for group in shown], 2)
    canvas.line(np.column_stack([np.repeat(xs, 2)[1:], bests[:-1]]), BLUE, 2.5)
    canvas.circle(xs[marked], height_of(value), radius + 5, ORANGE)
    for at, group in zip(xs, shown, strict=True):
        look = (PAPER, MUTED, 1.5) if group.last.repeat else (BLUE, "none", 1)
        for one in {epoch.value for epoch in group.epochs}:
            canvas.circle(at, height_of(one), radius, *look)
    level, half = height_of(value), text_width(exact(value), BODY, True) / 2
    at = float(np.clip(xs[marked], plot.x + half, plot.right - half))
    if all(abs(level - 24 - height_of(line.value)) > 8 for line in lines):
        level -= 24
    else:  # on a benchmark's line the label would be taken for that line's value
        after = marked == len(shown) - 1 and xs[marked] + 2 * half + 20 < plot.right
        at = xs[marked] + (half + 18) * (1 if after or xs[marked] - 2 * half - 20 < plot.x else -1)
    canvas.label(at, level, exact(value), BODY)
    _axis(canvas, plot, xs, shown, box)


def _axis(canvas: Canvas, plot: Box, xs: np.ndarray, shown: Sequence[EpochGroup], box: Box) -> None:
    """Draw the epochs' numbers and the marks of learning's steps, as many as have room."""
    canvas.line([(plot.x, plot.bottom + 4), (plot.right, plot.bottom + 4)], FAINT, 1.5)
    free, used = plot.x - 8, dict[str, str]()
    for at, group in zip(xs, shown, strict=True):
        marks = dict(mark for epoch in group.epochs for mark in titles.marks(epoch))
        label = f"{group.span} {''.join(marks)}".rstrip()
        half = text_width(label, SMALL - 1) / 2
        if free <= at - half and at + half <= plot.right + 12:
            canvas.text(at, plot.bottom + 20, label, SMALL - 1, MUTED, align=0.5)
            free, used = at + half + (8 if len(xs) <= _MOST_COLUMNS else 22), used | marks
    keys = [(captions.NEW, "●", BLUE), (captions.REPEAT, "○", MUTED), (captions.BEST, "━", BLUE)]
    keys += [(name, mark, MUTED) for mark, name in used.items()]
    legend(canvas, box.x, box.bottom - 8, keys, box.width + 20)
