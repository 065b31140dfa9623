"""Find an installed font for every letter of a user's names, and measure and wrap lines of text.

The animator draws cached outlines, which are some ten times quicker than Text artists, and in which
no name can be taken for math text.
"""

import re
from bisect import bisect
from collections.abc import Iterable
from functools import cache, lru_cache
from unicodedata import bidirectional, category

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from augnet.view.short_names import cut

USUAL = "DejaVu Sans"  # it comes with matplotlib
_EM = text_to_path.FONT_SCALE  # the size at which outlines are loaded
_LONGEST = 400  # letters; no line of a frame has room for more
_TIED = (" = ", " → ", " × ", "(ω ")  # no line breaks around these
# R is written from right to left, and + is an accent or a joiner.
_DIRECTIONS = {"R": "R", "AL": "R", "AN": "R", "NSM": "+", "BN": "+", "WS": " "}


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
    parts = split_by_script(drawable(line))
    return [one for part in parts for one in ([part] if any(map(_needs_shaping, part)) else part)]


@lru_cache(maxsize=8192)
def glyph(piece: str, size: float, bold: bool) -> tuple[Path | None, float]:
    """Return the outline of one of `pieces`, with y running down, and how far it advances."""
    piece = drawable(piece)
    vertices, codes = text_to_path.get_text_path(font_for(piece, _EM, bold), piece)
    outline = Path(np.multiply(vertices, (size, -size)) / _EM, codes) if len(vertices) else None
    return outline, text_width(piece, size, bold)


def split_by_script(line: str) -> list[str]:
    """Split a line into the pieces that are to be drawn one after the other, from the left.

    An Arabic or Hebrew name is a piece of its own, or it would turn the whole line around. So is a
    name in another font than the usual one, since that font may have no bold.
    """
    kinds = "".join(
        _DIRECTIONS.get(bidirectional(letter), "L" if family_for(letter) == USUAL else "F")
        for letter in line
    )
    pieces = re.finditer(r"R(?:[R+]| +R)*|F[F+]*|[L+ ]+", kinds)
    return [line[piece.start() : piece.end()] for piece in pieces]


def left_to_right(line: str) -> str:
    """Keep a line that begins with an Arabic or Hebrew name from being turned around as a whole."""
    return f"\u200e{line}" if line and bidirectional(line[0]) in ("R", "AL") else line


def drawable(line: str) -> str:
    """Return a line with plain spaces, and a placeholder for each letter that no font has."""
    return "".join(" " if c.isspace() else c if family_for(c) else "\ufffd" for c in line)


def font_for(piece: str, size: float, bold: bool) -> FontProperties:
    """Return the font for a piece in one script. It is bold only if all its letters can be."""
    can_be_bold = all(_has(family_for(letter) or USUAL, letter, "bold") for letter in piece)
    weight = "bold" if bold and can_be_bold else "normal"
    return FontProperties(family=families(piece), weight=weight, style="normal", size=size)


def families(words: str) -> list[str]:
    """Return the usual font family, and then those needed for the letters that it lacks."""
    return list(dict.fromkeys(filter(None, [USUAL, *map(family_for, words)])))


@cache
def family_for(letter: str) -> str | None:
    """Return the first font family that has the letter, or None if none has it."""
    if letter.isspace() or _has(USUAL, letter):
        return USUAL
    return next((family for family in _installed() if _has(family, letter)), None)


@cache
def _installed() -> list[str]:
    """List the installed families, sans-serif first, without those for math or placeholders."""
    names = {
        entry.name
        for entry in fontManager.ttflist
        if entry.style == "normal" and entry.weight in (400, "normal", "regular", "book")
        if not entry.name.startswith(("cm", "STIX", "Last Resort", ".", "LastResort"))
        if "Emoji" not in entry.name
    }
    return sorted(names, key=lambda name: ("Serif" in name, "Mono" in name, "SC" not in name, name))


@cache
def _has(family: str, letter: str, weight: str = "normal") -> bool:
    bolds = (font.name for font in fontManager.ttflist if font.weight in (700, "bold"))
    if weight == "bold" and family not in bolds:
        return False
    font = FontProperties(family=[family], weight=weight, style="normal", stretch="normal")
    try:
        return bool(get_font(findfont(font, fallback_to_default=False)).get_char_index(ord(letter)))
    except (OSError, RuntimeError, ValueError):  # a font that is gone, or that has no outlines
        return False


@lru_cache(maxsize=4096)
def _unit_width(words: str, bold: bool) -> float:
    if (parts := list(pieces(words))) != [words]:
        return sum(_unit_width(part, bold) for part in parts)
    piece = drawable(words)
    font, extent = font_for(piece, _EM, bold), text_to_path.get_text_width_height_descent
    # Between bars, which the usual font has, any spaces at its ends count too.
    enclosed, bars = (extent(text, font, ismath=False)[0] for text in (f"|{piece}|", "||"))
    return float(enclosed - bars) / _EM


@cache
def _needs_shaping(letter: str) -> bool:
    """Return whether a letter is written from right to left, or is a mark on another."""
    return bidirectional(letter) in ("R", "AL") or category(letter).startswith("M")
