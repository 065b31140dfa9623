"""Turn letters into outlines, and measure, shorten and wrap lines of text.

Cached outlines are some ten times quicker to draw than Text artists, and no name can be taken for
math text.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any
from unicodedata import bidirectional, category

import numpy as np
from matplotlib import ft2font
from matplotlib.font_manager import get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from augnet.view import fonts

_EM = text_to_path.FONT_SCALE  # the size at which outlines are loaded
_FIXED_POINT = 65536  # FreeType gives an advance in 16.16 fixed point
_UNHINTED: Any = getattr(getattr(ft2font, "LoadFlags", None), "NO_HINTING", 2)  # 2 before 3.10
_TIED = (" = ", " → ", " × ", "(ω ")  # no line breaks around these


def text_width(words: str, size: float, bold: bool = False) -> float:
    """Return the width of a line in pixels."""
    return _unit_width(words, bold) * size


def shortened(words: str, most: float, size: float, bold: bool = False) -> str:
    """Cut a line to `most` pixels by dropping its middle, as long names often differ at the end."""
    words = words if len(words) < 800 else words[:400] + words[-400:]
    if text_width(words, size, bold) <= most:
        return words
    widths = np.array([_unit_piece(letter, bold)[1] for letter in words]) * size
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
    outline, advance = _unit_piece(piece, bold)
    return _scaled(outline, size), advance * size


@lru_cache(maxsize=4096)
def glyph_from(file: str, letter: str, size: float) -> Path | None:
    """Return a letter's outline from the font in `file`."""
    return _scaled(_load_letter(file, letter)[0], size)


@lru_cache(maxsize=4096)
def _unit_width(words: str, bold: bool) -> float:
    return sum(_unit_piece(piece, bold)[1] for piece in pieces(words))


@cache
def _needs_shaping(letter: str) -> bool:
    """Return whether a letter is written from right to left, or is a mark on another."""
    return bidirectional(letter) in ("R", "AL") or category(letter).startswith("M")


@lru_cache(maxsize=4096)
def _unit_piece(piece: str, bold: bool) -> tuple[Path | None, float]:
    if len(piece) == 1:
        return _unit_letter(piece, bold)
    font = fonts.font_for(piece, _EM, bold)
    vertices, codes = text_to_path.get_text_path(font, piece)
    outline = Path(np.divide(vertices, _EM), codes) if len(vertices) else None
    return outline, fonts.advance(piece, font)


def _scaled(outline: Path | None, size: float) -> Path | None:
    return outline and Path(np.asarray(outline.vertices) * (size, -size), outline.codes)


def _unit_letter(letter: str, bold: bool) -> tuple[Path | None, float]:
    family = fonts.family_for(letter)
    letter = " " if letter.isspace() else letter if family else "\ufffd"
    file = fonts.font_file(family or fonts.USUAL, bold)
    if bold and not fonts.file_has(file, letter):
        file = fonts.font_file(family or fonts.USUAL)
    return _load_letter(file, letter)


@cache
def _load_letter(file: str, letter: str) -> tuple[Path | None, float]:
    """Return a letter's outline and advance at size 1. The font need have no other letter."""
    font = get_font(file)
    font.set_size(_EM, 72)
    advance = font.load_char(ord(letter), flags=_UNHINTED).linearHoriAdvance / _FIXED_POINT
    vertices, codes = font.get_path()
    return Path(vertices / _EM, codes) if len(vertices) else None, advance / _EM
