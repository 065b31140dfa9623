"""Draw the panels made of bars: a pass's ranking and room, a contest, the weights, the verdict."""

from collections.abc import Callable, Sequence

import numpy as np

from augnet.base.number_format import exact
from augnet.explain import Comparison, tables
from augnet.explain.explanation import before_and_after, join_names
from augnet.explain.labels import captions
from augnet.explain.storyboard import Story
from augnet.trace import State
from augnet.view import palette
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, HEADING, SMALL, heading, item_name
from augnet.view.fonts import shortened, text_width
from augnet.view.palette import BLUE, CREAM, FAINT, INK, MUTED, ORANGE, PANEL, PAPER, RED, SKY
from augnet.view.short_names import distinct

_ROW, _CONTEST_ROW, _ROOM_ROW = 38, 36, 30
_MOST_RESOURCES, _TIGHTEST = 5, 2
_NOTE, CONTEST_HEIGHT = 62, 250
_BARS = {"greedy": (FAINT,), "AugNN": (BLUE,), "optimum": (palette.GREEN,)}


def ranking(canvas: Canvas, box: Box, state: State, note: str = "") -> None:
    """Draw the head of the ranking, as bars. A `note` stands out below it."""
    room = box.height - HEADING - (_NOTE if note else 0)
    table = tables.ranking(state, int(room / _ROW))
    if table is None:
        canvas.text(box.x, box.y + 12, "K has not ranked the offers yet.", BODY, MUTED)
        return
    if table.rest:
        table = tables.ranking(state, max(int((room - 22) / _ROW), 2)) or table
    x, y, width, _ = heading(canvas, box, table.title, table.rule)
    named = any(row.name != f"T{row.item + 1}" for row in table.rows)
    start = x + (0.36 * width if named else 76)
    numbers = min(max((text_width(row.number, BODY, True) for row in table.rows), default=0), 110)
    longest = x + width - start - numbers - 140
    for row in table.rows:
        line, colour = Box(x, y, width, _ROW), MUTED if row.misfit else INK
        _bar(canvas, line, start, row.share * longest, row.number, row.moved, row.misfit)
        item_name(canvas, line._replace(width=start - x - 8), state, row.item, colour, row.moved)
        sign, colour = ("✕ ", RED) if row.misfit and not row.moved else ("", INK)
        remark = sign + row.remark
        canvas.text(x + width, y + _ROW / 2, remark, SMALL + 1, colour, align=1, bold=row.moved)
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
    rooms = tables.room(state)
    shown, many = list(range(len(rooms))), len(rooms) > _MOST_RESOURCES
    remark = f"all {len(rooms)}, and the tightest {_TIGHTEST}" if many else ""
    x, y, width, _ = heading(canvas, box, captions.ROOM, remark)
    y -= 6
    reach = max(1, *(max(one.share, one.share_before) for one in rooms))
    if many:
        shown = sorted(sorted(shown, key=lambda j: -rooms[j].share)[:_TIGHTEST])
        pitch, unit, foot = width / len(rooms), (2 * _ROOM_ROW - 10) / reach, y + 2 * _ROOM_ROW - 8
        for j, one in enumerate(rooms):
            for share, fill in ((1, PANEL), (one.share, RED), (min(one.share, 1), BLUE)):
                canvas.rectangles((x + j * pitch, foot, 0.75 * pitch, -max(share, 0) * unit), fill)
        canvas.line([(x, foot - unit), (x + width, foot - unit)], INK, 1.5)
        y += 2 * _ROOM_ROW
    names = distinct(state.problem.resources, lambda name: shortened(name, 0.34 * width, BODY - 2))
    start = x + max(text_width(name, BODY - 2) for name in names) + 14
    capacities = state.problem.capacities  # the longest text, so that no bar changes its length
    widest = max(text_width(f"{b} over → {b} left", BODY - 2) for b in map(exact, capacities))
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
            won, middle = row.chosen[when], y + _CONTEST_ROW / 2
            line = Box(x, y, width, _CONTEST_ROW)
            _bar(canvas, line, start, share * length, row.utilities[when], won)
            canvas.text(x + width, middle, "◀" if won else "", SMALL, align=1)
            item_name(canvas, line._replace(width=0.35 * width), state, row.item, bold=won)
            weight = f"ω = {row.weights[when]}"
            canvas.text(x + 0.36 * width, middle, weight, BODY - 1, room=0.17 * width)
            y += _CONTEST_ROW
        y += 14


def weights(canvas: Canvas, box: Box, state: State, following: Sequence[float] | None) -> None:
    """Draw the weights that move furthest after the state's epoch, to the scale of this step."""
    k, was = state.k, state.ran_with
    after = was if following is None else np.array(following)
    moves = was - 1 if following is None else after - was
    items = sorted(np.argsort(-np.abs(moves), kind="stable")[:8].tolist())
    title = f"Weights (ω), epoch {k} → {k + 1}" if following else f"Weights (ω) of epoch {k}"
    x, y, width, height = heading(canvas, box, title, f"8 of {len(was)}" if len(was) > 8 else "")
    tall, centre = min(height / len(items), _ROW + 2), x + 0.52 * width
    for item in items:
        middle, size = y + tall / 2, min(BODY, int(0.8 * tall))
        item_name(canvas, Box(x, y, 0.36 * width, tall), state, item)
        if abs(length := 0.14 * width * moves[item] / (np.abs(moves).max() or 1)) > 1:
            way, head, colour = np.sign(length), min(14, abs(length)), BLUE if length > 0 else MUTED
            canvas.line([(centre, middle), (centre + length - way * head * 0.9, middle)], colour, 5)
            canvas.arrowhead((centre + length, middle), (way, 0), colour, head)
        text = before_and_after(was[item], after[item])
        canvas.text(x + 0.69 * width, middle, text, size, room=0.31 * width)
        y += tall
    canvas.line([(centre, y - tall * len(items)), (centre, y)], FAINT, 1.5)


def verdict(canvas: Canvas, box: Box, story: Story, shorten: Callable[[str], str]) -> None:
    """Draw greedy, AugNN, the optimum and the bound, as bars from zero."""
    assert story.verdict and story.best
    marks, problem, first = story.verdict.benchmarks, story.trace.problem, story.epochs[0]
    said = {
        "greedy": "one epoch with every weight at 1",
        "AugNN": f"{join_names(problem, story.best.packed, most=5)}, in epoch {story.best.k}",
        "optimum": "the best possible, proven",
        "bound": "if items could be taken in part",
    }
    if first.is_greedy and first.value == story.verdict.greedy:
        said["greedy"] = join_names(problem, first.packed, most=5)
    x, y, width, height = box
    tall, longest = min(height / len(marks), 84), max(mark.value for mark in marks) or 1
    numbers = min(max(text_width(mark.text, 26, True) for mark in marks), 190)
    start, length = x + 124, width - 124 - numbers - 12
    for term, value, text in marks:
        ours, end = term == "AugNN", start + length * value / longest
        canvas.text(x, y + 16, term, BODY + 2, bold=ours)
        look = _BARS.get(term, (PAPER, MUTED))
        canvas.rounded_box((start, y + 3, max(end - start, 2), 26), 4, *look)
        canvas.text(end + 10, y + 16, text, 26, bold=ours, room=190)
        line = Box(start, y + 32, width - 124, 26)
        canvas.paragraph(line, shorten(said[term]), BODY - 1, INK if ours else MUTED)
        y += tall


def _bar(
    canvas: Canvas, line: Box, x: float, length: float, number: str, lit: bool, pale: bool = False
) -> None:
    """Draw a bar from `x` with its number, in a line that is `lit` if its item wins."""
    if lit:
        canvas.rounded_box((line.x - 10, line.y + 1, line.width + 20, line.height - 2), 8, CREAM)
    fill, edge = (PAPER, FAINT) if pale else (ORANGE if lit else SKY, "none")
    middle = line.y + line.height / 2
    canvas.rounded_box((x, middle - 11, max(length, 2), 22), 3, fill, edge, 1.5)
    canvas.text(x + length + 8, middle, number, BODY, MUTED if pale else INK, bold=lit, room=110)
