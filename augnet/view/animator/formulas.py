"""Draw formulas on a canvas, as matplotlib's mathtext lays them out."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib import ft2font
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.mathtext import MathTextParser
from matplotlib.path import Path

from augnet.explain.labels import typeset
from augnet.view import fonts
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.palette import INK

_EM = 100.0
_DIGIT = re.compile("[0-9]")
_PARSER = MathTextParser("path")
_UNHINTED: Any = getattr(getattr(ft2font, "LoadFlags", None), "NO_HINTING", 2)  # 2 before 3.10


class _Typeset(NamedTuple):
    """A typeset formula, in units of the font's size, with y running up from the baseline."""

    width: float
    ascent: float
    descent: float
    glyphs: list[tuple[Any, str, float, float, float]]  # font file, letter, size, x, y
    bars: list[tuple[float, float, float, float]]


def draw(canvas: Canvas, box: Box, formula: str, size: float, colour: str = INK) -> float:
    """Set a formula at the left of a box, halfway up, and return its width.

    To fit, a long sum loses its middle terms, and then the type gets smaller.
    """
    parts = typeset.parse(formula)
    try:
        for most_terms in (6, 4, 3) if formula.count("+") < 6 else (4, 3):
            source = typeset.mathtext(typeset.shortened(parts, most_terms), display=True)
            layout = _layout(_DIGIT.sub("0", source))
            if layout.width * size * 0.85 <= box.width:
                break
    except ValueError:  # a user's formula that mathtext cannot set
        canvas.paragraph(box, formula, size, colour)
        return box.width
    tall = layout.ascent + layout.descent
    size = int(2 * min(size, box.width / layout.width, box.height / tall)) / 2
    box = box._replace(y=box.y + (box.height - tall * size) / 2)
    baseline, digits = round(box.y + layout.ascent * size), iter(_DIGIT.findall(source))
    for file, letter, scale, x, y in layout.glyphs:
        path = _outline(file, next(digits) if letter == "0" else letter, scale * size)
        canvas.letter(path, box.x + x * size, baseline - y * size, colour)
    for x, y, width, height in layout.bars:
        top = baseline - (y + height) * size
        canvas.rectangles([box.x + x * size, top, width * size, max(height * size, 1)], colour)
    canvas.texts.append((formula, Box(box.x, box.y, layout.width * size, tall * size)))
    return layout.width * size


@lru_cache(maxsize=4096)
def _outline(file: str, letter: str, size: float) -> Path | None:
    """Return one glyph as its font has it. Set as text, a lone accent would get a dotted circle."""
    font = get_font(file)
    font.set_size(_EM, 72)
    font.load_char(ord(letter), flags=_UNHINTED)
    vertices, codes = font.get_path()
    return Path(np.multiply(vertices, (size, -size)) / _EM, codes) if len(vertices) else None


@lru_cache(maxsize=512)
def _layout(source: str) -> _Typeset:
    """Lay a formula out, or raise `ValueError` if mathtext cannot.

    Parsing takes as long as a whole frame. All digits are equally wide, so one layout with zeros
    serves for every formula of its shape.
    """
    if not source or any(fonts.family_for(letter) != fonts.USUAL for letter in source):
        raise ValueError(source)
    font = FontProperties(family=[fonts.USUAL], size=_EM, math_fontfamily="dejavusans")
    source = re.sub(r"\\mathrm\{(0+)\}", r"\1", source)  # upright anyway, and quicker to parse
    width, height, depth, glyphs, bars = _PARSER.parse(f"${source}$", 72, font)
    return _Typeset(
        max(width / _EM, 0.1),
        max((height - depth) / _EM, 0.8),
        max(depth / _EM, 0.25),
        [(g[0].fname, chr(g[2]), g[1] / _EM, g[-2] / _EM, g[-1] / _EM) for g in glyphs],
        [(x / _EM, y / _EM, w / _EM, h / _EM) for x, y, w, h in bars],
    )
