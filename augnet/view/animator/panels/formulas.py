"""Draw formulas with the numbers of the current step, as matplotlib's mathtext lays them out."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib import ft2font
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.mathtext import MathTextParser
from matplotlib.path import Path

from augnet.explain import Explanation
from augnet.explain.labels import typeset
from augnet.explain.labels.glossary import GLOSSARY
from augnet.view import fonts
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import BODY, SMALL, heading
from augnet.view.palette import CREAM, INK, MUTED, PANEL
from augnet.view.short_names import NameShortener

_EM = 100.0
_DIGIT = re.compile("[0-9]")
_PARSER = MathTextParser("path")
_UNHINTED: Any = getattr(getattr(ft2font, "LoadFlags", None), "NO_HINTING", 2)  # 2 before 3.10


Steps = Sequence[tuple[str, Explanation]]


def band(canvas: Canvas, box: Box, step: Explanation, size: float = 24) -> None:
    """Draw one equation across the frame."""
    canvas.rounded_box(box, 10, PANEL)
    y = box.y + box.height / 2
    mark = canvas.text(box.right - 16, y, step.label, SMALL, MUTED, align=1)
    inner = Box(box.x + 18, box.y + 5, box.width - mark - 50, box.height - 10)
    if not step.numbers or _is_chain(step):
        used = draw(canvas, inner, step.equation if step.numbers else step.formula, size)
        symbols = typeset.symbols_in(step.formula)
        key = " · ".join(GLOSSARY[symbol].label for symbol in symbols if symbol in GLOSSARY)
        if used + 40 + fonts.text_width(key, SMALL) <= inner.width:
            canvas.text(inner.right, y, key, SMALL, MUTED, align=1)
        return
    share = len(step.formula) / (len(step.formula) + len(step.numbers))
    left = inner._replace(width=min(max(share, 0.3), 0.7) * (inner.width - 40))
    used = draw(canvas, left, step.formula, size, MUTED) + 40
    right = inner._replace(x=inner.x + used, width=inner.width - used)
    draw(canvas, right, step.numbers, size)


def cards(canvas: Canvas, box: Box, steps: Steps) -> Box:
    """Draw a card for each function that a node has run, and return the room that is left."""
    tall = (box.height + 10) / 3 - 10
    for place, (name, step) in enumerate(steps, start=1):
        card, box = box.split(tall, 10)
        now = place == len(steps)
        canvas.rounded_box(card, 10, CREAM if now else PANEL)
        x, width = card.x + 16, card.width - 32
        canvas.text(x, card.y + 18, name, SMALL + 1, INK if now else MUTED, bold=True)
        canvas.text(x + width, card.y + 18, step.label, SMALL - 1, MUTED, align=1)
        body = Box(x, card.y + 32, width, tall - 38)
        if "/" in step.formula and _is_chain(step):
            draw(canvas, body, step.equation, 25, INK if now else MUTED)
            continue
        above, below = body.split(0.46 * body.height)
        draw(canvas, above, step.formula, 21, MUTED)
        draw(canvas, below, step.numbers, 25, INK if now else MUTED)
    return box


def workings(canvas: Canvas, box: Box, sums: Sequence[Explanation]) -> None:
    """Draw the sums that go with a step, such as the new RC, each under its formula."""
    tall = min(box.height / max(2 * len(sums), 1), 38)
    box = Box(box.x + 16, box.y, box.width - 32, box.height)
    for step in sums:
        parts = step.numbers.split("; ")  # one for each resource, of which a line holds only some
        count = max(1, int(len(parts) * box.width / (fonts.text_width(step.numbers, 12) or 1)))
        numbers = "; ".join(parts if count >= len(parts) else [*parts[:count], "…"])
        for formula, colour in ((step.formula, MUTED), (numbers, INK)):
            line, box = box.split(tall)
            draw(canvas, line._replace(height=tall - 3), formula, BODY - 2, colour)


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
        draw(canvas, line, formula, BODY, colour)
    canvas.paragraph(inner, shorten(step.sentence), SMALL + 2, at=0.5)


def _is_chain(step: Explanation) -> bool:
    return step.equation.startswith(f"{step.formula} = ")


def draw(canvas: Canvas, box: Box, formula: str, size: float, colour: str = INK) -> float:
    """Set a formula at the left of a box, halfway up, and return its width.

    To fit, a long sum loses its middle terms, and then the type gets smaller.
    """
    parts = typeset.parse(formula)
    try:
        for most_terms in (6, 4, 3) if formula.count("+") < 6 else (4, 3):
            source = typeset.mathtext(typeset.shortened(parts, most_terms), display=True)
            width, height, depth, glyphs, bars = _layout(_DIGIT.sub("0", source))
            if width / _EM * size * 0.85 <= box.width:
                break
    except ValueError:  # a user's formula that mathtext cannot set
        canvas.paragraph(box, formula, int(size), colour)
        return box.width
    width, ascent = max(width / _EM, 0.1), max((height - depth) / _EM, 0.8)
    tall = ascent + max(depth / _EM, 0.25)
    size = int(2 * min(size, box.width / width, box.height / tall)) / 2
    top, scale = box.y + (box.height - tall * size) / 2, size / _EM
    baseline, digits = round(top + ascent * size), iter(_DIGIT.findall(source))
    for font, points, code, *_, x, y in glyphs:
        path = _outline(font.fname, next(digits) if chr(code) == "0" else chr(code), points * scale)
        canvas.letter(path, box.x + x * scale, baseline - y * scale, colour)
    for x, y, long, thick in np.reshape(bars, (-1, 4)) * scale:
        canvas.rectangles([box.x + x, baseline - y - thick, long, max(thick, 1)], colour)
    canvas.texts.append((formula, Box(box.x, top, width * size, tall * size)))
    return float(width * size)


@lru_cache(maxsize=4096)
def _outline(file: str, letter: str, size: float) -> Path | None:
    """Return one glyph as its font has it. Set as text, a lone accent would get a dotted circle."""
    font = get_font(file)
    font.set_size(_EM, 72)
    font.load_char(ord(letter), flags=_UNHINTED)
    vertices, codes = font.get_path()
    return Path(np.multiply(vertices, (size, -size)) / _EM, codes) if len(vertices) else None


@lru_cache(maxsize=512)
def _layout(source: str) -> Any:
    """Lay a formula out at the size `_EM`, or raise `ValueError` if mathtext cannot.

    Parsing takes as long as a whole frame. All digits are equally wide, so one layout with zeros
    serves for every formula of its shape.
    """
    if not source or any(fonts.family_for(letter) != fonts.USUAL for letter in source):
        raise ValueError(source)
    font = FontProperties(family=[fonts.USUAL], size=_EM, math_fontfamily="dejavusans")
    source = re.sub(r"\\mathrm\{(0+)\}", r"\1", source)  # upright anyway, and quicker to parse
    return _PARSER.parse(f"${source}$", 72, font)
