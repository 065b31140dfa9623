"""Letters as outlines, and lines of them measured, cut and wrapped.

Cached outlines are some ten times quicker to draw than Text artists, and no name can be taken for
math text.
"""

from functools import cache, lru_cache
from typing import Any

import numpy as np
from matplotlib import ft2font
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from augnet.view import fonts

_EM = 100.0
_UNHINTED: Any = getattr(getattr(ft2font, "LoadFlags", None), "NO_HINTING", 2)  # 2 before 3.10
_TIED = (" = ", " → ", " × ", "(ω ")  # no line breaks around these


def text_width(words: str, size: float, bold: bool = False) -> float:
    """The width of a line in pixels."""
    return _unit_width(words, bold) * size


def shortened(words: str, most: float, size: float, bold: bool = False) -> str:
    """A line cut to `most` pixels. The middle goes, since long names often differ at the end."""
    words = words if len(words) < 800 else words[:400] + words[-400:]
    if text_width(words, size, bold) <= most:
        return words
    widths = np.array([_unit_letter(letter, bold)[1] for letter in words]) * size
    room = most - text_width("…", size, bold)
    tail = int(np.searchsorted(np.cumsum(widths[::-1]), room / 3))
    head = int(np.searchsorted(np.cumsum(widths), room - widths[len(words) - tail :].sum()))
    return f"{words[:head].rstrip()}…{words[len(words) - tail :].lstrip()}" if head else ""


def wrapped(words: str, most: float, size: float, bold: bool = False) -> list[str]:
    """Break at spaces. A single word may still be too wide."""
    for tie in _TIED:
        words = words.replace(tie, tie.replace(" ", "\0"))
    rows = [""]
    for word in (word.replace("\0", " ") for word in words.split()):
        if rows[-1] and text_width(f"{rows[-1]} {word}", size, bold) > most:
            rows.append(word)
        else:
            rows[-1] = f"{rows[-1]} {word}".lstrip()
    return rows


@lru_cache(maxsize=8192)
def glyph(letter: str, size: float, bold: bool) -> tuple[Path | None, float]:
    """A letter's outline, with y running down, and how far it advances the line."""
    outline, advance = _unit_letter(letter, bold)
    return _scaled(outline, size), advance * size


@lru_cache(maxsize=4096)
def glyph_from(file: str, letter: str, size: float) -> Path | None:
    """A letter's outline from a given font."""
    return _scaled(_outline(file, letter), size)


@lru_cache(maxsize=4096)
def _unit_width(words: str, bold: bool) -> float:
    return sum(_unit_letter(letter, bold)[1] for letter in words)


def _scaled(outline: Path | None, size: float) -> Path | None:
    return outline and Path(np.asarray(outline.vertices) * (size, -size), outline.codes)


@cache
def _unit_letter(letter: str, bold: bool) -> tuple[Path | None, float]:
    family = fonts.family_for(letter)
    letter = " " if letter.isspace() else letter if family else "\ufffd"
    file = fonts.font_file(family or fonts.USUAL, bold)
    if bold and not fonts.file_has(file, letter):
        file = fonts.font_file(family or fonts.USUAL)
    font = FontProperties(fname=file, size=_EM)

    def width(words: str) -> float:
        return text_to_path.get_text_width_height_descent(words, font, ismath=False)[0]

    return _outline(file, letter), (width(f"|{letter}|") - width("||")) / _EM


@cache
def _outline(file: str, letter: str) -> Path | None:
    font = get_font(file)
    font.set_size(_EM, 72)
    font.load_char(ord(letter), flags=_UNHINTED)
    vertices, codes = font.get_path()
    return Path(vertices / _EM, codes) if len(vertices) else None
