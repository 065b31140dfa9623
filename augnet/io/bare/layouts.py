"""Layouts, which say in what order a file gives its numbers, and the named formats as layouts."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, takewhile
from typing import NamedTuple

from augnet.errors import SettingsError, unknown

WORDS = ("n", "m", "optimum", "values", "requirements", "capacities", "packing", "skip")
USER_FORMAT = "layout"  # the format's name for a layout that the file's owner gave
_SINGULARS = {"value": "values", "requirement": "requirements", "capacity": "capacities"}
_WORDS_OF_AN_ITEM = ("values", "requirements", "packing", "skip")


class LayoutPart(NamedTuple):
    """One word of a layout, or the words within one each(…)."""

    words: tuple[str, ...]
    is_each: bool

    def size(self, n: int, m: int) -> int:
        """Return how many numbers the part has with n items and m resources."""
        if self.is_each:
            return n * sum(m if word == "requirements" else 1 for word in self.words)
        sizes = {"values": n, "packing": n, "requirements": n * m, "capacities": m}
        return sizes.get(self.words[0], 1)


@dataclass(frozen=True)
class NumberLayout:
    """An order of numbers, such as "n capacities each(value requirements)"."""

    format: str  # the name of the format that it belongs to, or "" for none
    text: str
    is_counted: bool = False  # a count of problems comes first, and the layout repeats
    is_numbered: bool = False  # what each item skips must count the items

    @cached_property
    def parts(self) -> list[LayoutPart]:
        """The parts in order. Singular words such as "value" are given as plurals."""
        found = re.findall(r"each\s*\(([^()]*)\)|([^\s,]+)", self.text.lower())
        split = (((each or word).replace(",", " ").split(), not word) for each, word in found)
        return [
            LayoutPart(tuple(_SINGULARS.get(word, word) for word in words), is_each)
            for words, is_each in split
        ]

    @cached_property
    def words(self) -> list[str]:
        """All the words, also those within each(…)."""
        return [word for part in self.parts for word in part.words]

    @cached_property
    def header(self) -> list[str]:
        """The words at the start that stand for one number each, and usually share a line."""
        m = 2 if "m" in self.words else 1
        return [part.words[0] for part in takewhile(lambda part: part.size(2, m) == 1, self.parts)]

    @property
    def is_by_item(self) -> bool:
        """Whether the requirements come item by item, rather than resource by resource."""
        return any(part.is_each and "requirements" in part.words for part in self.parts)

    def __str__(self) -> str:
        return f'a count of problems, then "{self.text}"' if self.is_counted else f'"{self.text}"'


COUNTED_ORLIB = NumberLayout("orlib", "n m optimum values requirements capacities", is_counted=True)
ORLIB = NumberLayout("orlib", "n m optimum values requirements capacities")
SAC94 = NumberLayout("sac94", "m n values capacities requirements optimum")
NAMED_LAYOUTS = (
    COUNTED_ORLIB,
    ORLIB,
    SAC94,
    NumberLayout("sac94", "m n values capacities requirements"),
    NumberLayout("nm", "n m values requirements capacities"),
    NumberLayout("nm", "n m values requirements capacities optimum"),
    NumberLayout("nm-by-item", "n m values each(requirements) capacities"),
    NumberLayout("nm-by-item", "n m optimum values each(requirements) capacities"),
    NumberLayout("items", "n m capacities each(value requirements)"),
    NumberLayout("items", "n m optimum capacities each(value requirements)"),
    NumberLayout("items", "n m capacities each(value requirements) optimum"),
    NumberLayout("items", "n m optimum capacities each(value requirements)", is_counted=True),
    NumberLayout("gk", "n m each(value requirements) capacities"),
    NumberLayout("gk", "n m optimum each(value requirements) capacities"),
    NumberLayout("pairs", "n capacities each(value requirements)"),
    NumberLayout("pairs", "capacities n each(value requirements)"),
    NumberLayout("pairs", "n capacities each(value requirements) optimum"),
    NumberLayout("pairs", "n capacities each(value requirements) packing"),
    NumberLayout("pairs", "n each(value requirements) capacities"),
    NumberLayout("pairs", "n each(skip value requirements) capacities", is_numbered=True),
)
# These are never chosen, but a file in one of them must not pass for a named layout.
UNNAMED_LAYOUTS = tuple(
    NumberLayout("", f"{counts}{first} {' '.join(parts)}{last}")
    for counts in ("n m", "m n")
    for first, last in (("", ""), (" optimum", ""), ("", " optimum"))
    for parts in permutations(["values", "requirements", "capacities"])
)


def user_layout(text: str) -> NumberLayout:
    """Return the layout that a user wrote, or raise a `SettingsError` that says what is wrong."""
    layout = NumberLayout(USER_FORMAT, " ".join(text.split()))
    seen: set[str] = set()
    for part in layout.parts:
        if not part.words:
            raise SettingsError("each() is empty. Write, for example, each(value requirements).")
        for word in part.words:
            if word not in WORDS:
                raise SettingsError(unknown("layout word", word[:40], [*WORDS, "each(…)"]))
            if word in seen and word != "skip":
                raise SettingsError(f'The layout has "{word}" twice. Write skip for one of them.')
            if part.is_each and word not in _WORDS_OF_AN_ITEM:
                raise SettingsError(f'"{word}" does not repeat, so it stands outside each(…).')
            seen.add(word)
        for count, size in (("n", part.size(2, 1)), ("m", part.size(1, 2))):
            if size != part.size(1, 1) and count in layout.words and count not in seen:
                raise SettingsError(f'In a layout, "{count}" must come before what it counts.')
    if "m" in seen and "n" not in seen and "m" not in layout.header:
        raise SettingsError('In a layout without "n", "m" must come before the lists of numbers.')
    for word in ("values", "requirements", "capacities"):
        if word not in seen:
            raise SettingsError(
                f'The layout has no "{word}". It needs values, requirements and capacities. Add '
                "what the file lacks, or name its columns if it has a line for each item."
            )
    return layout
