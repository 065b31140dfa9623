"""Find an installed font for every letter of a user's names."""

from functools import cache

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

USUAL = "DejaVu Sans"  # it comes with matplotlib


def families(words: str) -> list[str]:
    """The usual font, and then those needed for the letters that it lacks."""
    return list(dict.fromkeys(filter(None, [USUAL, *map(family_for, words)])))


@cache
def family_for(letter: str) -> str | None:
    """The first font that has the letter, if any has."""
    if letter.isspace() or _has(USUAL, letter):
        return USUAL
    return next((family for family in _installed() if _has(family, letter)), None)


def font_file(family: str, bold: bool = False) -> str:
    """Where a font lies. Its weight is the nearest that is installed."""
    weights = {entry.weight for entry in fontManager.ttflist if entry.name == family}
    weight = "bold" if bold and weights & {700, "bold"} else "normal"
    font = FontProperties(family=[family], weight=weight, style="normal", stretch="normal")
    return findfont(font, fallback_to_default=False)


def file_has(file: str, letter: str) -> bool:
    """Whether the font in a file has the letter."""
    return bool(get_font(file).get_char_index(ord(letter)))


@cache
def _installed() -> list[str]:
    """Plain sans-serif fonts first. Those for mathematics or placeholders are left out."""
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
