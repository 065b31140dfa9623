"""The one reader of bare numbers: it follows a layout through a stream of numbers."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Integers
from augnet.base.number_format import counted
from augnet.io.bare.layouts import LayoutPart, NumberLayout
from augnet.io.bare.number_stream import NumberStream
from augnet.io.entry import Entry, packable_problem
from augnet.io.read_errors import ReadError, short_list
from augnet.problem import Problem

Positions = dict[str, Integers]  # by a layout's word, where its numbers stand in the stream


class LineAgreement(IntEnum):
    """How well a file's line breaks agree with a layout."""

    NOT = 0
    PARTS = 1  # the header and every part end with their lines
    ROWS = 2  # so does every row or item
    EXACT = 3  # and no line ends anywhere else


class Failure(NamedTuple):
    """A layout that the numbers did not fill, and why."""

    match: "LayoutMatch"
    error: ReadError


class LayoutMatch:
    """One attempt to read a stream in a layout.

    `lines` and `parts_agreed` say how well the line breaks suited it, even after a failure.
    """

    def __init__(self, stream: NumberStream, layout: NumberLayout, name: str) -> None:
        self.stream, self.layout, self.name = stream, layout, name
        self.lines = LineAgreement.ROWS
        self.parts_agreed = 0  # how many parts, from the first, ended with their line
        self.line_ends: set[int] = set()  # where in the stream the layout would end a line
        self._taken = 0
        self._problems: list[Positions] = []

    def read(self, label: str = "the problem") -> "LayoutMatch":
        """Follow the layout through the whole stream, or raise an `InputError` about `label`."""
        stream, count = self.stream, 1
        if self.layout.is_counted:
            count, label, self._taken = stream.count_at(0, "problems"), "the first problem", 1
            self._expect_line_ends([1])
        labels = (f"problem {i + 1} of {count}" if i else label for i in range(count))
        found = {label: self._locate_problem(label) for label in labels}
        if left := len(stream.words) - self._taken:
            fact = f"{counted(left, 'number')} left over after the last problem."
            raise stream.error(self._taken, f"{fact} Check the counts in the header.")
        for where, positions in found.items():
            for word in (word for word in positions if word not in ("skip", "packing")):
                stream.check(positions[word].ravel(), word, where)
        if self.lines == LineAgreement.ROWS and len(self.line_ends) == len(stream.lines):
            self.lines = LineAgreement.EXACT
        self._problems = list(found.values())
        return self

    @cached_property
    def entries(self) -> list[Entry]:
        """The problems. A set of one size gets Chu and Beasley's names, such as 5.100-00."""
        if len(self._problems) == 1:
            return [self._entry(self._problems[0], self.name)]
        sizes = {"{}.{}".format(*one["requirement"].shape) for one in self._problems}
        prefix = sizes.pop() if len(sizes) == 1 else self.name
        return [self._entry(one, f"{prefix}-{i:02d}") for i, one in enumerate(self._problems)]

    @property
    def problem(self) -> Problem:
        """The first problem."""
        return self.entries[0].problem

    def describe_first_item(self) -> str:
        """Say how the first item was read, so that the file's owner can tell if that is right."""
        first, words = self._problems[0], np.array(self.stream.words, dtype=object)
        value, needs = words[first["value"][0, 0]], short_list(words[first["requirement"][:, 0]], 5)
        capacities = short_list(words[first["capacity"]].ravel(), 5)
        return f"the first item is worth {value} and needs {needs} of {capacities}"

    def _locate_problem(self, label: str) -> Positions:
        """Take the numbers of one problem from the stream."""
        stream, layout, header = self.stream, self.layout, self.layout.header
        if header:
            end = self._taken + len(header)
            # A course file may give n and the capacity a line each.
            is_split = "capacity" in header and stream.breaks_at([end - 1])
            self._expect_line_ends([end - 1, end] if is_split else [end])
        n, m, positions = 0, 1, Positions()
        for index, part in enumerate(layout.parts):
            start, left = self._taken, len(stream.words) - self._taken
            fixed, with_one = (sum(x.size(i, m) for x in layout.parts[index:]) for i in (0, 1))
            if not n and "n" not in layout.words and part.size(0, m) == 0:
                n = max((left - fixed) // (with_one - fixed), 1)
            if part.size(n, m) > left:
                missing = fixed + n * (with_one - fixed) - left
                what = "header" if index < len(header) else part.plural
                whole = "the problem" if label == self.name else "the file"  # it may be one of many
                fact = f"{whole} ends {counted(missing, 'number')} early, in the {what} of {label}."
                if missing > 10 * left + 1000:
                    fact = f"the header of {label} promises far more numbers than the file holds."
                raise stream.error(start + left, f"{fact} Fetch all of it, or correct the header.")
            self._taken += part.size(n, m)
            if index >= len(header):
                self._expect_line_ends(self._line_ends_of(part, start, n, m))
            if part.words == ["n"]:
                n = stream.count_at(start, "items")
            elif part.words == ["m"]:
                m = stream.count_at(start, "resources")
            else:
                positions |= self._positions_in(part, start, n, m)
        return positions

    def _positions_in(self, part: LayoutPart, start: int, n: int, m: int) -> Positions:
        """Share out the part that was just taken among its words. Each gets a row, or m rows."""
        stream = self.stream
        owners = np.repeat(part.words, [m if word == "requirement" else 1 for word in part.words])
        taken = np.arange(start, self._taken, dtype=np.int64)
        rows = taken.reshape(len(owners), -1, order="F" if part.is_each else "C")
        found = {word: rows[owners == word] for word in part.words}
        if "packing" in found and not np.isin(stream.numbers[found["packing"]], (0, 1)).all():
            raise stream.error(start, "a packing would begin here, but these are not 0s and 1s.")
        if self.layout.is_numbered and "skip" in found:
            numbers = stream.numbers[found["skip"][0]]
            if n < 2 or numbers[0] not in (0, 1) or (np.diff(numbers) != 1).any():
                raise stream.error(start, "the items are not numbered in order.")
        return found

    def _entry(self, positions: Positions, name: str) -> Entry:
        found = {word: self.stream.numbers[places] for word, places in positions.items()}
        values = found["value"][0]
        unsigned = Problem(np.abs(values), found["requirement"], found["capacity"][0], name=name)
        problem, notes = packable_problem(self.stream.source, unsigned, values)
        optimum = found["optimum"].item() if "optimum" in found else None
        return Entry(problem, self.layout.format, optimum or None, notes)

    def _line_ends_of(self, part: LayoutPart, start: int, n: int, m: int) -> Sequence[int]:
        """Return where the lines of the part that was just taken should end."""
        stream, end = self.stream, self._taken
        lines = n if part.is_each else m if part.words == ["requirement"] else 1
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
