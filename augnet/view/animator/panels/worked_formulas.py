"""Draw formulas together with the numbers of the current step."""

from collections.abc import Sequence

from augnet.explain import Explanation
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.labels.typeset import symbols_in
from augnet.view.animator import formulas
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, SMALL, heading
from augnet.view.animator.text_layout import text_width
from augnet.view.palette import CREAM, INK, MUTED, PANEL
from augnet.view.short_names import NameShortener

Steps = Sequence[tuple[str, Explanation]]


def band(canvas: Canvas, box: Box, step: Explanation, size: float = 24) -> None:
    """Draw one equation across the frame."""
    canvas.rounded_box(box, 10, PANEL)
    y = box.y + box.height / 2
    mark = canvas.text(box.right - 16, y, step.label, SMALL, MUTED, align=1)
    inner = Box(box.x + 18, box.y + 5, box.width - mark - 50, box.height - 10)
    if not step.numbers or _is_chain(step):
        used = formulas.draw(canvas, inner, step.equation if step.numbers else step.formula, size)
        key = " · ".join(GLOSSARY[s].label for s in symbols_in(step.formula) if s in GLOSSARY)
        if used + 40 + text_width(key, SMALL) <= inner.width:
            canvas.text(inner.right, y, key, SMALL, MUTED, align=1)
        return
    share = len(step.formula) / (len(step.formula) + len(step.numbers))
    left = inner._replace(width=min(max(share, 0.3), 0.7) * (inner.width - 40))
    used = formulas.draw(canvas, left, step.formula, size, MUTED) + 40
    right = inner._replace(x=inner.x + used, width=inner.width - used)
    formulas.draw(canvas, right, step.numbers, size)


def cards(canvas: Canvas, box: Box, steps: Steps, slots: int = 3, size: float = 25) -> Box:
    """Draw a card for each function that a node has run, and return the room that is left."""
    tall = (box.height + 10) / slots - 10
    for place, (name, step) in enumerate(steps, start=1):
        card, box = box.split(tall, 10)
        now = place == len(steps)
        canvas.rounded_box(card, 10, CREAM if now else PANEL)
        x, width = card.x + 16, card.width - 32
        canvas.text(x, card.y + 18, name, SMALL + 1, INK if now else MUTED, bold=True)
        canvas.text(x + width, card.y + 18, step.label, SMALL - 1, MUTED, align=1)
        body = Box(x, card.y + 32, width, tall - 38)
        if "/" in step.formula and _is_chain(step):
            formulas.draw(canvas, body, step.equation, size, INK if now else MUTED)
            continue
        above, below = body.split(0.46 * body.height)
        formulas.draw(canvas, above, step.formula, size - 4, MUTED)
        formulas.draw(canvas, below, step.numbers, size, INK if now else MUTED)
    return box


def workings(canvas: Canvas, box: Box, sums: Sequence[Explanation]) -> None:
    """Draw the sums that go with a step, such as the new RC, each under its formula."""
    tall = min(box.height / max(2 * len(sums), 1), 38)
    box = Box(box.x + 16, box.y, box.width - 32, box.height)
    for step in sums:
        for formula, colour in ((step.formula, MUTED), (_first_sums(step.numbers, box), INK)):
            line, box = box.split(tall)
            formulas.draw(canvas, line._replace(height=tall - 3), formula, BODY - 2, colour)


def learning(canvas: Canvas, box: Box, steps: Steps, worked: bool, shorten: NameShortener) -> None:
    """Name the steps after an epoch at the foot of a box, and tell one, in numbers if `worked`."""
    if not steps:
        return
    step = steps[-1 if worked else 0][1]
    box = box.split(box.height - (196 if worked else 112))[1]
    mark = canvas.text(box.right, box.y + 13, step.label, SMALL - 2, MUTED, align=1)
    title = f"Next: {', then '.join(name for name, _ in steps)}"
    card = heading(canvas, box._replace(width=box.width - mark - 8), title)
    card = Box(box.x, card.y - 6, box.width, card.height + 6)
    canvas.rounded_box(card, 10, PANEL)
    inner = Box(card.x + 16, card.y + 12, card.width - 32, card.height - 18)
    for formula, colour in ((step.formula, MUTED), (step.numbers, INK)) if worked else ():
        line, inner = inner.split(30, 8)
        formulas.draw(canvas, line, formula, BODY, colour)
    canvas.paragraph(inner, shorten(step.sentence), SMALL + 2, middle=True)


def _first_sums(numbers: str, box: Box) -> str:
    """Of a sum for each resource, keep as many as a line has room for."""
    sums = numbers.split("; ")
    count = max(1, int(len(sums) * box.width / text_width(numbers, 12)))
    return numbers if count >= len(sums) else "; ".join([*sums[:count], "…"])


def _is_chain(step: Explanation) -> bool:
    return step.equation.startswith(f"{step.formula} = ")
