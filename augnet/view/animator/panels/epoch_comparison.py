"""Draw what learning changed: the deciding pass, the weights' moves, and the verdict."""

from collections.abc import Callable, Sequence

import numpy as np

from augnet.explain import Comparison
from augnet.explain.labels import captions
from augnet.explain.storyboard import Story
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, SMALL, heading, item_name
from augnet.view.animator.text_layout import text_width
from augnet.view.palette import BLUE, CREAM, FAINT, GREEN, INK, MUTED, ORANGE, PAPER, SKY

CONTEST_HEIGHT = 250
_ROW = 36
_BARS = {"greedy": (FAINT, "none"), "AugNN": (BLUE, "none"), "optimum": (GREEN, "none")}


def contest(canvas: Canvas, box: Box, change: Comparison, state: State) -> None:
    """Draw the two rivals of the deciding pass, under the old weights and under the new."""
    x, y, width, _ = heading(canvas, box, change.title)
    utilities = np.array([rival.utilities for rival in change.rivals])
    longest = utilities[np.isfinite(utilities)].max(initial=0) or 1
    shares = np.clip(np.nan_to_num(utilities / longest), 0, 1)
    numbers = [text_width(g, BODY, True) for row in change.rows for g in row.utilities]
    start = x + 0.54 * width
    length = x + width - start - min(max(numbers), 110) - 34
    for when in (0, 1):
        canvas.text(x, y + 8, f"utility (G) with {change.headings[when]}", SMALL + 1, MUTED)
        y += 22
        for row, share in zip(change.rows, shares[:, when], strict=True):
            won, middle = row.chosen[when], y + _ROW / 2
            if won:
                canvas.rounded_box((x - 10, y + 1, width + 20, _ROW - 2), 8, CREAM)
                canvas.text(x + width, middle, "◀", SMALL, align=1)
            item_name(canvas, Box(x, y, 0.35 * width, _ROW), state, row.item, bold=won)
            weight, room = f"ω = {row.weights[when]}", 0.17 * width
            canvas.text(x + 0.36 * width, middle, weight, BODY - 1, room=room)
            canvas.rounded_box(
                (start, middle - 11, max(share * length, 2), 22), 3, ORANGE if won else SKY
            )
            end, number = start + share * length + 8, row.utilities[when]
            canvas.text(end, middle, number, BODY, bold=won, room=110)
            y += _ROW
        y += 14


def weights(
    canvas: Canvas, box: Box, state: State, following: Sequence[float] | None, most: int
) -> None:
    """Draw the weights of the state's epoch, and which way each moves."""
    title, remark, rows = captions.shifts(state.k, state.ran_with.tolist(), following, most)
    x, y, width, height = heading(canvas, box, title, remark)
    tall, centre, reach = min(height / len(rows), _ROW + 4), x + 0.52 * width, 0.14 * width
    for item, text, share in rows:
        middle, size = y + tall / 2, min(BODY, int(0.8 * tall))
        item_name(canvas, Box(x, y, 0.36 * width, tall), state, item)
        if abs(share * reach) > 1:
            tip, colour = centre + share * reach, BLUE if share > 0 else MUTED
            head = min(14, abs(share * reach))
            canvas.line([(centre, middle), (tip - np.sign(share) * head * 0.9, middle)], colour, 5)
            canvas.arrowhead((centre, middle), (tip, middle), colour, head)
        canvas.text(x + 0.69 * width, middle, text, size, room=0.31 * width)
        y += tall
    canvas.line([(centre, y - tall * len(rows)), (centre, y)], FAINT, 1.5)


def verdict(canvas: Canvas, box: Box, story: Story, shorten: Callable[[str], str]) -> None:
    """Draw greedy, AugNN, the optimum and the bound, as bars from zero."""
    assert story.verdict
    marks, said = story.verdict.benchmarks, captions.packings(story)
    x, y, width, height = box
    tall, longest = min(height / len(marks), 84), max(mark.value for mark in marks) or 1
    numbers = min(max(text_width(mark.text, 26, True) for mark in marks), 190)
    start, length = x + 124, width - 124 - numbers - 12
    for term, value, text in marks:
        ours, end = term == "AugNN", start + length * value / longest
        canvas.text(x, y + 16, term, BODY + 2, bold=ours)
        canvas.rounded_box(
            (start, y + 3, max(end - start, 2), 26), 4, *_BARS.get(term, (PAPER, MUTED))
        )
        canvas.text(end + 10, y + 16, text, 26, bold=ours, room=190)
        line = Box(start, y + 32, width - 124, 26)
        canvas.paragraph(line, shorten(said[term]), BODY - 1, INK if ours else MUTED)
        y += tall
