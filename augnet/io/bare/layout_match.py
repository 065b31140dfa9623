"""The one reader of bare numbers: it follows a layout through a stream of numbers."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property
from itertools import accumulate

import numpy as np

from augnet.base.arrays import Integers
from augnet.io.bare.layouts import LayoutPart, NumberLayout
from augnet.io.bare.number_stream import NumberStream
from augnet.io.entry import Entry, packable_problem
from augnet.io.read_errors import short_list
from augnet.problem import Problem

Positions = dict[str, Integers]  # by a layout's word, where its numbers stand in the stream
_NOUNS = {
    "optimum": "stated optimum",
    "values": "value",
    "requirements": "requirement",
    "capacities": "capacity",
}


class LineAgreement(IntEnum):
    """How well a file's line breaks agree with a layout."""

    NOT = 0
    PARTS = 1  # the header and every part end with their lines
    ROWS = 2  # so does every row or item
    EXACT = 3  # and no line ends anywhere else


class LayoutMatch:
    """One attempt to read a stream in a layout.

    `lines` and `parts_agreed` say how well the line breaks suited it, even after a failure.
    """

    def __init__(self, stream: NumberStream, layout: NumberLayout, name: str) -> None:
        self.stream, self.layout, self.name = stream, layout, name
        self.lines = LineAgreement.ROWS
        self.parts_agreed = 0  # how many parts, from the first, ended with their line
        self.line_ends: set[int] = set()  # where in the stream the layout would end a line
        self._problems: list[Positions] = []

    def read(self, label: str = "the problem") -> "LayoutMatch":
        """Follow the layout through the whole stream, or raise an `InputError` about `label`."""
        stream = self.stream
        stream.position, count = 0, 1
        if self.layout.is_counted:
            count, label = stream.count("problems", "the file"), "the first problem"
            self._expect_line_ends([1])
        labels = (f"problem {i + 1} of {count}" if i else label for i in range(count))
        found = {label: self._locate_problem(label) for label in labels}
        stream.finish()
        for where, positions in found.items():
            for word in filter(_NOUNS.get, positions):
                stream.check(positions[word].ravel(), _NOUNS[word], where)
        if self.lines == LineAgreement.ROWS and len(self.line_ends) == len(stream.lines):
            self.lines = LineAgreement.EXACT
        self._problems = list(found.values())
        return self

    @cached_property
    def entries(self) -> list[Entry]:
        """The problems. A set of one size gets Chu and Beasley's names, such as 5.100-00."""
        if len(self._problems) == 1:
            return [self._entry(self._problems[0], self.name)]
        sizes = {"{}.{}".format(*one["requirements"].shape) for one in self._problems}
        prefix = sizes.pop() if len(sizes) == 1 else self.name
        return [self._entry(one, f"{prefix}-{i:02d}") for i, one in enumerate(self._problems)]

    @property
    def problem(self) -> Problem:
        """The first problem."""
        return self.entries[0].problem

    def describe_first_item(self) -> str:
        """Say how the first item was read, so that the file's owner can tell if that is right."""
        first, words = self._problems[0], self.stream.words
        needs, capacities = (
            short_list((words[position] for position in positions), 5)
            for positions in (first["requirements"][:, 0], first["capacities"])
        )
        return (
            f"the first item is worth {words[first['values'][0]]} and needs {needs} of {capacities}"
        )

    def _locate_problem(self, label: str) -> Positions:
        """Take the numbers of one problem from the stream."""
        stream, layout = self.stream, self.layout
        header_size = len(layout.header)
        if header_size:
            end = stream.position + header_size
            # A course file may give n and the capacity a line each.
            is_split = "capacities" in layout.header and stream.breaks_at([end - 1])
            self._expect_line_ends([end - 1, end] if is_split else [end])
        n, m, positions = 0, 1, Positions()
        for index, part in enumerate(layout.parts):
            start = stream.position
            if index == header_size:
                n = n if "n" in layout.words else self._items_that_fill(layout.parts[index:], m)
                stream.check_promise(n, m, label)
            if part.words == ("n",):
                n = stream.count("items", label)
            elif part.words == ("m",):
                m = stream.count("resources", label)
            else:
                what = "items" if len(part.words) > 1 else part.words[0]
                where = f"the {'header' if index < header_size else what} of {label}"
                still_due = sum(later.size(n, m) for later in layout.parts[index + 1 :])
                stream.take(part.size(n, m), where, still_due)
            if index >= header_size:
                self._expect_line_ends(self._line_ends_of(part, start, n, m))
            positions |= self._positions_in(part, start, n, m)
        return positions

    def _items_that_fill(self, parts: list[LayoutPart], m: int) -> int:
        """Return how many items the numbers that are left make, for a layout without n."""
        fixed, with_one = (sum(part.size(n, m) for part in parts) for n in (0, 1))
        return max((self.stream.left - fixed) // (with_one - fixed), 1)

    def _positions_in(self, part: LayoutPart, start: int, n: int, m: int) -> Positions:
        """Share out the part that was just taken among its words."""
        stream = self.stream
        taken = np.arange(start, stream.position, dtype=np.int64)
        if part.is_each:
            widths = [m if word == "requirements" else 1 for word in part.words]
            blocks = np.split(taken.reshape(n, -1).T, np.cumsum(widths)[:-1])
        else:
            blocks = [taken]
        found = {
            word: block.reshape(m, n) if word == "requirements" else block.ravel()
            for word, block in zip(part.words, blocks, strict=True)
        }
        if "packing" in found and not np.isin(stream.numbers[found["packing"]], (0, 1)).all():
            raise stream.error(start, "a packing would begin here, but these are not 0s and 1s.")
        if self.layout.is_numbered and "skip" in found:
            numbers = stream.numbers[found["skip"]]
            if n < 2 or numbers[0] not in (0, 1) or (np.diff(numbers) != 1).any():
                raise stream.error(start, "the items are not numbered in order.")
        return found

    def _entry(self, positions: Positions, name: str) -> Entry:
        numbers = self.stream.numbers
        values, needs, capacities = (
            numbers[positions[word]] for word in ("values", "requirements", "capacities")
        )
        unsigned = Problem(np.abs(values), needs, capacities, name=name)
        problem, notes = packable_problem(self.stream.source, unsigned, values)
        optimum = float(numbers[positions["optimum"][0]]) if "optimum" in positions else None
        return Entry(problem, self.layout.format, optimum or None, notes)

    def _line_ends_of(self, part: LayoutPart, start: int, n: int, m: int) -> Sequence[int]:
        """Return where the lines of the part that was just taken should end."""
        stream, end = self.stream, self.stream.position
        lines = n if part.is_each else m if part.words == ("requirements",) else 1
        step = (end - start) // lines
        if len(part.words) == 2 and n > 1:
            # An item may run over several lines, such as its value and then its requirements.
            first = stream.widths_between(start, start + step)
            if len(set(first)) > 1 and stream.widths_between(start, end) == first * n:
                return list(accumulate(first * n, initial=start))[1:]
        return range(start + step, end + 1, step)

    def _expect_line_ends(self, ends: Sequence[int]) -> None:
        """Record how well the file's line breaks agree with those of one part."""
        if not self.stream.breaks_at(ends):
            ends_with_line = self.stream.breaks_at(ends[-1:])
            self.lines = min(
                self.lines, LineAgreement.PARTS if ends_with_line else LineAgreement.NOT
            )
        if self.lines > LineAgreement.NOT:
            self.parts_agreed += 1
        self.line_ends.update(ends)
