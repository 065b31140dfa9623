"""Find an installed font for every letter of a user's names, and split lines by script."""

import re
from functools import cache
from unicodedata import bidirectional

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.textpath import text_to_path

USUAL = "DejaVu Sans"  # it comes with matplotlib
# R is written from right to left, and + is an accent or a joiner.
_DIRECTIONS = {"R": "R", "AL": "R", "AN": "R", "NSM": "+", "BN": "+", "WS": " "}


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


def advance(piece: str, font: FontProperties) -> float:
    """Return a piece's width at size 1, with its letters joined and with any spaces at its ends."""
    enclosed, bars = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        for text in (f"|{piece}|", "||")  # the first of the font's families always has "|"
    )
    return (enclosed - bars) / font.get_size()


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
