"""Turn letters into outlines, and measure, shorten and wrap lines of text.

Cached outlines are some ten times quicker to draw than Text artists, and no name can be taken for
math text.
"""

from bisect import bisect
from collections.abc import Iterable
from functools import cache, lru_cache
from unicodedata import bidirectional, category

import numpy as np
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from augnet.view import fonts
from augnet.view.short_names import cut

_EM = text_to_path.FONT_SCALE  # the size at which outlines are loaded
_LONGEST = 400  # letters; no line of a frame has room for more
_TIED = (" = ", " → ", " × ", "(ω ")  # no line breaks around these


def text_width(words: str, size: float, bold: bool = False) -> float:
    """Return the width of a line in pixels."""
    return _unit_width(words, bold) * size


def shortened(words: str, most: float, size: float, bold: bool = False) -> str:
    """Cut a line to `most` pixels by dropping its middle, as long names often differ at the end."""
    if len(words) < _LONGEST and text_width(words, size, bold) <= most:
        return words
    letters = bisect(range(3, _LONGEST), most, key=lambda n: text_width(cut(words, n), size, bold))
    return cut(words, letters + 2) if letters else ""


def wrapped(words: str, most: float, size: float, bold: bool = False) -> list[str]:
    """Break text at spaces into lines of `most` pixels. A single word may still be too wide."""
    for tie in _TIED:
        words = words.replace(tie, tie.replace(" ", "\0"))
    rows = [""]
    for word in (word.replace("\0", " ") for word in words.split()):
        if rows[-1] and text_width(f"{rows[-1]} {word}", size, bold) > most:
            rows.append(word)
        else:
            rows[-1] = f"{rows[-1]} {word}".lstrip()
    return rows


def pieces(line: str) -> Iterable[str]:
    """Split a line into what `glyph` draws: letters, and whole names whose letters join or turn."""
    if line.isascii() or not any(map(_needs_shaping, line)):
        return line
    parts = fonts.split_by_script(fonts.drawable(line))
    return [one for part in parts for one in ([part] if any(map(_needs_shaping, part)) else part)]


@lru_cache(maxsize=8192)
def glyph(piece: str, size: float, bold: bool) -> tuple[Path | None, float]:
    """Return the outline of one of `pieces`, with y running down, and how far it advances."""
    piece = fonts.drawable(piece)
    vertices, codes = text_to_path.get_text_path(fonts.font_for(piece, _EM, bold), piece)
    outline = Path(np.multiply(vertices, (size, -size)) / _EM, codes) if len(vertices) else None
    return outline, text_width(piece, size, bold)


@lru_cache(maxsize=4096)
def _unit_width(words: str, bold: bool) -> float:
    if (parts := list(pieces(words))) != [words]:
        return sum(_unit_width(part, bold) for part in parts)
    piece = fonts.drawable(words)
    return fonts.advance(piece, fonts.font_for(piece, _EM, bold))


@cache
def _needs_shaping(letter: str) -> bool:
    """Return whether a letter is written from right to left, or is a mark on another."""
    return bidirectional(letter) in ("R", "AL") or category(letter).startswith("M")
