"""The orders in which files give their numbers, and how to read a stream in one of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import accumulate, permutations

import numpy as np

from augnet.base.arrays import Floats, Integers
from augnet.io.bare.number_stream import NumberStream
from augnet.io.entry import Entry, without_negative_values
from augnet.problem import Problem

Places = dict[str, Integers]  # where in the stream each kind of number stands
_WORDS = {
    "values": "the values",
    "rows": "m rows of requirements",
    "columns": "n lines of requirements",
    "capacities": "the capacities",
    "items": "each item's value and then its requirements",
    "numbered": "each item's number, value and requirement",
    "optimum": "the optimum",
    "packing": "a packing, which is passed over",
}
_NAMES = {"rows": "requirements", "columns": "requirements", "numbered": "items"}


class LineAgreement(IntEnum):
    """How well a file's line breaks agree with a layout."""

    NOT = 0
    PARTS = 1  # the header and every part end with their lines
    ROWS = 2  # so does every row or item
    EXACT = 3  # and no line ends anywhere else


@dataclass(frozen=True)
class Layout:
    """A header and the parts that follow it. Without an m there is one resource."""

    format: str
    header: str
    parts: str
    counted: bool = False  # a count of problems comes first

    @property
    def states_optimum(self) -> bool:
        """Whether there is a place for the optimum."""
        return "optimum" in self.header + self.parts

    @property
    def is_by_item(self) -> bool:
        """Whether it is the line breaks that make this layout: an item to a line."""
        return "rows" not in self.parts

    def __str__(self) -> str:
        parts = [_WORDS[part] for part in self.parts.split()]
        if "m" not in self.header.split():
            parts = [part.replace("ies", "y").replace("ments", "ment") for part in parts]
        count = "a count of problems, then for each " * self.counted
        return ", ".join([f'{count}"{self.header}"', *parts])


COUNTED = Layout("orlib", "n m optimum", "values rows capacities", counted=True)
ORLIB = Layout("orlib", "n m optimum", "values rows capacities")
SAC94 = Layout("sac94", "m n", "values capacities rows optimum")
LAYOUTS = (
    COUNTED,
    ORLIB,
    SAC94,
    Layout("sac94", "m n", "values capacities rows"),
    Layout("nm", "n m", "values rows capacities"),
    Layout("nm", "n m", "values rows capacities optimum"),
    Layout("nm-by-item", "n m", "values columns capacities"),
    Layout("nm-by-item", "n m optimum", "values columns capacities"),
    Layout("items", "n m", "capacities items"),
    Layout("items", "n m optimum", "capacities items"),
    Layout("items", "n m", "capacities items optimum"),
    Layout("items", "n m optimum", "capacities items", counted=True),
    Layout("gk", "n m", "items capacities"),
    Layout("gk", "n m optimum", "items capacities"),
    Layout("pairs", "n capacity", "items"),
    Layout("pairs", "capacity n", "items"),
    Layout("pairs", "n capacity", "items optimum"),
    Layout("pairs", "n capacity", "items packing"),
    Layout("pairs", "n", "items capacities"),
    Layout("pairs", "n", "numbered capacities"),
)
# The other orders of the same parts are never read, but a file in one must not pass for a layout.
UNKNOWN = tuple(
    Layout("", f"{counts}{first}", " ".join(parts) + last)
    for counts in ("n m", "m n")
    for first, last in (("", ""), (" optimum", ""), ("", " optimum"))
    for parts in permutations(["values", "rows", "capacities"])
)


class LayoutMatch:
    """One attempt to read a stream in a layout. `lines` and `agreed` outlast a failure."""

    def __init__(self, stream: NumberStream, layout: Layout, name: str) -> None:
        self.stream, self.layout, self.name = stream, layout, name
        self.lines = LineAgreement.ROWS
        self.agreed = 0  # how many parts, from the first, ended with their line
        self.ends: set[int] = set()  # where in the stream the layout has a line end
        self._found: list[Places] = []

    def read(self, owner: str = "the problem") -> "LayoutMatch":
        """Go through the whole stream, or raise InputError."""
        stream = self.stream
        stream.position, count = 0, 1
        if self.layout.counted:
            count, owner = stream.count("problems", "the file"), "the first problem"
            self._agree([1])
        owners = (f"problem {i + 1} of {count}" if i else owner for i in range(count))
        found = {owner: self._locate(owner) for owner in owners}
        stream.finish()
        for where, places in found.items():
            for noun, numbers in places.items():
                stream.check(numbers.ravel(), noun, where)
        if self.lines == LineAgreement.ROWS and len(self.ends) == len(stream.lines):
            self.lines = LineAgreement.EXACT
        self._found = list(found.values())
        return self

    @cached_property
    def entries(self) -> list[Entry]:
        """The problems. A set of one size gets Chu and Beasley's names, such as 5.100-00."""
        if len(self._found) == 1:
            return [self._entry(self._found[0], self.name)]
        sizes = {"{}.{}".format(*places["requirement"].shape) for places in self._found}
        prefix = sizes.pop() if len(sizes) == 1 else self.name
        return [self._entry(places, f"{prefix}-{i:02d}") for i, places in enumerate(self._found)]

    @property
    def problem(self) -> Problem:
        """The first problem."""
        return self.entries[0].problem

    def _locate(self, owner: str) -> Places:
        """Take one problem's numbers."""
        stream = self.stream
        n, m, places = self._header(owner)
        parts = self.layout.parts.split()
        sizes = [_size_of(part, n, m) for part in parts]
        for i, part in enumerate(parts):
            start = stream.position
            stream.take(sizes[i], f"the {_NAMES.get(part, part)} of {owner}", sum(sizes[i + 1 :]))
            self._agree(self._ends_of(part, start, n, m))
            places |= self._places(part, np.arange(start, stream.position, dtype=np.int64), n, m)
        return places

    def _entry(self, places: Places, name: str) -> Entry:
        stream = self.stream
        values, needs, capacities = (
            stream.numbers[places[noun]] for noun in ("value", "requirement", "capacity")
        )
        problem, notes = without_negative_values(
            stream.source, Problem(np.abs(values), needs, capacities, name=name), values
        )
        stated = places.get("stated optimum")
        optimum = None if stated is None else float(stream.numbers[stated[0]])
        return Entry(problem, self.layout.format, optimum or None, notes)

    def _header(self, owner: str) -> tuple[int, int, Places]:
        stream, fields = self.stream, self.layout.header.split()
        end = stream.position + len(fields)
        # A course file may give n and the capacity a line each.
        is_split = "capacity" in fields and stream.breaks_at([end - 1])
        self._agree([end - 1, end] if is_split else [end])
        counts, places = {"m": 1}, {}
        for field in fields:
            if field in ("n", "m"):
                counts[field] = stream.count("items" if field == "n" else "resources", owner)
            else:
                noun = "stated optimum" if field == "optimum" else field
                places[noun] = np.array([stream.position], dtype=np.int64)
                stream.take(1, f"the header of {owner}")
        stream.expect(counts["n"], counts["m"], owner)
        return counts["n"], counts["m"], places

    def _places(self, part: str, places: Integers, n: int, m: int) -> Places:
        numbers = self.stream.numbers
        if part == "packing" and not np.isin(numbers[places], (0, 1)).all():
            raise self.stream.error(places[0], "numbers are left over after the last item.")
        if part == "numbered" and not _count_up(numbers[places[::3]]):
            raise self.stream.error(places[0], "the items are not numbered in order.")
        if part in ("items", "numbered"):
            table = places.reshape(n, -1)[:, -m - 1 :]
            return {"value": table[:, 0], "requirement": table[:, 1:].T}
        if part in ("rows", "columns"):
            return {"requirement": places.reshape(m, n, order="C" if part == "rows" else "F")}
        nouns = {"values": "value", "capacities": "capacity", "optimum": "stated optimum"}
        return {nouns[part]: places} if part in nouns else {}

    def _ends_of(self, part: str, start: int, n: int, m: int) -> Sequence[int]:
        """Where the lines of the part just taken should end."""
        stream, end = self.stream, self.stream.position
        count = {"rows": m, "columns": n, "items": n, "numbered": n}.get(part, 1)
        step = (end - start) // count
        if part == "items" and n > 1:
            # An item may run over several lines, such as its value and then its requirements.
            first = stream.widths_between(start, start + step)
            if len(set(first)) > 1 and stream.widths_between(start, end) == first * n:
                return list(accumulate(first * n, initial=start))[1:]
        return range(start + step, end + 1, step)

    def _agree(self, ends: Sequence[int]) -> None:
        if not self.stream.breaks_at(ends):
            found = LineAgreement.PARTS if self.stream.breaks_at(ends[-1:]) else LineAgreement.NOT
            self.lines = min(self.lines, found)
        self.agreed += bool(self.lines)
        self.ends.update(ends)


def _count_up(numbers: Floats) -> bool:
    return len(numbers) > 1 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def _size_of(part: str, n: int, m: int) -> int:
    sizes = {"values": n, "packing": n, "capacities": m, "optimum": 1, "numbered": 3 * n}
    return sizes.get(part, n * (m + (part == "items")))
