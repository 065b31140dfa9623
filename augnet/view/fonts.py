"""Find an installed font for every letter of a user's names, and split lines by script."""

import re
from functools import cache
from unicodedata import bidirectional

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

USUAL = "DejaVu Sans"  # it comes with matplotlib
# R is written from right to left, and + is an accent or a joiner.
_DIRECTIONS = {"R": "R", "AL": "R", "AN": "R", "NSM": "+", "BN": "+", "WS": " "}


def runs(line: str) -> list[str]:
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
def has_bold(family: str) -> bool:
    """Return whether a family's bold font is installed."""
    return any(font.name == family and font.weight in (700, "bold") for font in fontManager.ttflist)


def font_file(family: str, bold: bool = False) -> str:
    """Return the path of a family's font file: the bold one if asked for and installed."""
    weight = "bold" if bold and has_bold(family) else "normal"
    font = FontProperties(family=[family], weight=weight, style="normal", stretch="normal")
    return findfont(font, fallback_to_default=False)


def file_has(file: str, letter: str) -> bool:
    """Return whether the font in a file has the letter."""
    return bool(get_font(file).get_char_index(ord(letter)))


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


def _has(family: str, letter: str) -> bool:
    try:
        return file_has(font_file(family), letter)
    except (OSError, RuntimeError, ValueError):  # a font that is gone, or that has no outlines
        return False
