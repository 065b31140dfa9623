"""The title above a frame, and the formula and sentence below it."""

from collections.abc import Sequence

from augnet.explain import Explanation
from augnet.view.animator.canvas import Box, Canvas, text_width, wrapped
from augnet.view.palette import INK, MUTED, PANEL


def title(canvas: Canvas, box: Box, name: str, method: str, position: str) -> None:
    """The problem on the left, and where the run stands on the right."""
    y = box.y + box.height / 2
    room = box.width - canvas.text(box.right, y, position, 19, align=1, bold=True) - 24
    used = canvas.text(box.x, y, name, 19, bold=True, most=min(260, room)) + 14
    canvas.text(box.x + used, y + 1, method, 14, MUTED, most=room - used)


def explanation(canvas: Canvas, box: Box, step: Explanation) -> None:
    """One step in full."""
    canvas.rectangles(box, PANEL)
    x, width = box.x + 16, box.width - 32
    canvas.text(x, box.y + 24, _fitted(step.equation, width, 19), 19, most=width)
    for row, words in enumerate(wrapped(f"{step.sentence} {step.label}", width, 16, 2)):
        canvas.text(x, box.y + 55 + 22 * row, words, 16, INK, most=width)


def story(canvas: Canvas, box: Box, steps: Sequence[Explanation]) -> None:
    """Several steps, a line each: the sentence, then as much of the equation as fits."""
    canvas.rectangles(box, PANEL)
    x, width = box.x + 16, box.width - 32
    pitch = min(24, (box.height - 8) / len(steps))
    size = min(15, int(pitch) - 1)
    for row, step in enumerate(steps):
        y = box.y + 4 + (row + 0.5) * pitch
        used = canvas.text(x, y, f"{step.sentence} {step.label}".strip(), size, most=width) + 16
        for numbers in (step.equation, step.numbers):
            if text_width(numbers, size - 1) <= width - used:
                canvas.text(box.right - 16, y, numbers, size - 1, MUTED, align=1)
                break


def _fitted(equation: str, width: float, size: float) -> str:
    """Drop terms from the middle of a long sum, keeping the formula and the result."""
    terms = equation.split(" + ")
    widths = [text_width(term + " + ", size) for term in terms]
    if sum(widths) <= width or len(terms) < 3:
        return equation
    kept, room = 1, width - widths[0] - widths[-1] - text_width("…", size)
    while kept < len(terms) - 2 and (room := room - widths[kept]) > 0:
        kept += 1
    return " + ".join([*terms[:kept], "…", terms[-1]])
