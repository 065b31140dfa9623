"""Layouts, which say in what order a file gives its numbers, and the named formats as layouts."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, product, takewhile
from typing import NamedTuple

from augnet.errors import SettingsError, unknown

WORDS = ("n", "m", "optimum", "values", "requirements", "capacities", "packing", "skip")
_SINGULARS = {"values": "value", "requirements": "requirement", "capacities": "capacity"}
PLURALS = {_SINGULARS.get(word, word): word for word in WORDS}
# A line or a comment that is just these two words says which comes first in a pair.
_HEADING = r"(?mi:(^|#|//)[ \t(]*{}s?[ \t,;]+{}s?[ \t):]*$)"
VALUE_FIRST = _HEADING.format("(value|profit)", "weight")
WEIGHT_FIRST = _HEADING.format("weight", "(value|profit)")


class LayoutPart(NamedTuple):
    """One word of a layout, or the words within one each(…)."""

    words: list[str]
    is_each: bool

    def size(self, n: int, m: int) -> int:
        """Return how many numbers the part has with n items and m resources."""
        if self.is_each:
            return n * sum(m if word == "requirement" else 1 for word in self.words)
        return {"value": n, "packing": n, "requirement": n * m, "capacity": m}.get(self.words[0], 1)


@dataclass(frozen=True)
class NumberLayout:
    """An order of numbers, such as "n capacities each(value requirements)"."""

    format: str  # the name of the format that it belongs to, or "" for none
    text: str
    is_counted: bool = False  # a count of problems comes first, and the layout repeats
    heading: str = ""  # a pattern for a title or a comment that speaks for it

    @cached_property
    def parts(self) -> list[LayoutPart]:
        """The parts in order. Their words are in the singular."""
        text = re.sub(r"\w+", lambda word: _SINGULARS.get(word[0], word[0]), self.text.lower())
        found = re.findall(r"each\s*\(([^()]*)\)|(\S+)", text.replace(",", " "))
        return [LayoutPart((each or word).split(), not word) for each, word in found]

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
        return any(part.is_each and "requirement" in part.words for part in self.parts)

    def __str__(self) -> str:
        return f'a count of problems, then "{self.text}"' if self.is_counted else f'"{self.text}"'


ORLIB = NumberLayout("orlib", "n m optimum values requirements capacities")
COUNTED_ORLIB = NumberLayout("orlib", ORLIB.text, is_counted=True)
SAC94 = NumberLayout("sac94", "m n values capacities requirements optimum", heading="// sac94")
GK = NumberLayout("gk", "n m each(value requirements) capacities", heading=r"(?i)gk_?\d")
_PAIRS = (
    "n capacities each({})",
    "capacities n each({})",
    "n capacities each({}) optimum",
    "n capacities each({}) packing",
    "n capacities each({}) optimum packing",
    "n capacities optimum each({})",
    "n each({}) capacities",
    "n each(skip {}) capacities",
)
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
    GK,
    NumberLayout("gk", "n m optimum each(value requirements) capacities"),
    *(NumberLayout("pairs", x.format("value requirements"), heading=VALUE_FIRST) for x in _PAIRS),
    *(NumberLayout("layout", x.format("requirements value"), heading=WEIGHT_FIRST) for x in _PAIRS),
)
# These are offered but never chosen. A file in one of them must not pass for a named layout.
UNNAMED_LAYOUTS = tuple(
    NumberLayout("", frame.format(counts, " ".join(parts)))
    for counts, frame in product(("n m", "m n", "n"), ("{} {}", "{} optimum {}", "{} {} optimum"))
    for parts in permutations(["values", "requirements", "capacities"])
)


def user_layout(text: str) -> NumberLayout:
    """Return the layout that a user wrote, or raise a `SettingsError` that says what is wrong."""
    layout = NumberLayout("layout", " ".join(text.split()))
    for word in layout.words:
        if word not in PLURALS:
            raise SettingsError(unknown("layout word", word[:40], [*WORDS, "each(…)"]))
        if word != "skip" and layout.words.count(word) > 1:
            raise SettingsError(f'The layout has "{word}" twice. Write skip for one of them.')
    if missing := [word for word in _SINGULARS if _SINGULARS[word] not in layout.words]:
        raise SettingsError(
            f'The layout has no "{missing[0]}". Add what the file lacks, or name its columns if it '
            "has a line for each item."
        )
    for index, part in enumerate(layout.parts):
        if part.is_each and (not part.words or {"n", "m", "optimum", "capacity"} & {*part.words}):
            raise SettingsError("each(…) holds only value, requirements, packing and skip.")
        later = [word for one in layout.parts[index:] for word in one.words]
        # Without n, the first list needs m in order to count the items.
        needs_n = part.size(2, 1) > part.size(1, 1)
        needs_m = part.size(1, 2) > part.size(1, 1) or (needs_n and "n" not in layout.words)
        if (needs_n and "n" in later) or (needs_m and "m" in later):
            raise SettingsError('In a layout, "n" and "m" must come before what they count.')
    return layout
