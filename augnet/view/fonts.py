"""Find an installed font for every letter of a user's names, and keep lines in reading order."""

import re
from functools import cache
from unicodedata import bidirectional

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

USUAL = "DejaVu Sans"  # it comes with matplotlib
_LEFT_TO_RIGHT_MARK = "\u200e"


def left_to_right(line: str) -> str:
    """Add invisible marks that keep a line in order when it holds Arabic or Hebrew names.

    Without them, a line that begins with such a name is laid out from the right, and any numbers
    that follow one are drawn before it.
    """
    # One code for each letter: R for right to left, and + for an accent or a joiner.
    codes = {"R": "R", "AL": "R", "AN": "R", "NSM": "+", "BN": "+", "WS": " "}
    directions = "".join(codes.get(bidirectional(letter), ".") for letter in line)
    ends = [name.end() for name in re.finditer(r"R(?:[+R]| +R)*", directions)]
    if not ends:
        return line
    pieces = (line[start:end] for start, end in zip([0, *ends], [*ends, len(line)], strict=True))
    return _LEFT_TO_RIGHT_MARK + _LEFT_TO_RIGHT_MARK.join(pieces)


def families(words: str) -> list[str]:
    """Return the usual font family, and then those needed for the letters that it lacks."""
    return list(dict.fromkeys(filter(None, [USUAL, *map(family_for, words)])))


@cache
def family_for(letter: str) -> str | None:
    """Return the first font family that has the letter, or None if none has it."""
    if letter.isspace() or _has(USUAL, letter):
        return USUAL
    return next((family for family in _installed() if _has(family, letter)), None)


def font_file(family: str, bold: bool = False) -> str:
    """Return the path of a family's font file: the bold one if asked for and installed."""
    weights = {entry.weight for entry in fontManager.ttflist if entry.name == family}
    weight = "bold" if bold and weights & {700, "bold"} else "normal"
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
