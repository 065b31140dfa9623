"""Turn letters into outlines, and measure, shorten and wrap lines of text.

Cached outlines are some ten times quicker to draw than Text artists, and no name can be taken for
math text.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from unicodedata import bidirectional, category

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from augnet.view import fonts

_EM = text_to_path.FONT_SCALE  # the size at which outlines are loaded
_TIED = (" = ", " → ", " × ", "(ω ")  # no line breaks around these


def text_width(words: str, size: float, bold: bool = False) -> float:
    """Return the width of a line in pixels."""
    return _unit_width(words, bold) * size


def shortened(words: str, most: float, size: float, bold: bool = False) -> str:
    """Cut a line to `most` pixels by dropping its middle, as long names often differ at the end."""
    words = words if len(words) < 800 else words[:400] + words[-400:]
    if text_width(words, size, bold) <= most:
        return words
    widths = np.array([text_width(letter, size, bold) for letter in words])
    room = most - text_width("…", size, bold)
    tail = int(np.searchsorted(np.cumsum(widths[::-1]), room / 3))
    head = int(np.searchsorted(np.cumsum(widths), room - widths[len(words) - tail :].sum()))
    return f"{words[:head].rstrip()}…{words[len(words) - tail :].lstrip()}" if head else ""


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
    return outline(piece, fonts.font_for(piece, _EM, bold), size), text_width(piece, size, bold)


@lru_cache(maxsize=4096)
def outline(piece: str, font: FontProperties, size: float) -> Path | None:
    """Return the outline of some letters in a font. A space has none."""
    vertices, codes = text_to_path.get_text_path(font, piece)
    return Path(np.multiply(vertices, (size / _EM, -size / _EM)), codes) if len(vertices) else None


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
