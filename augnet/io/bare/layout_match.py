"""The one reader of bare numbers: it splits a text into numbers, and follows a layout in them."""

import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

import numpy as np

from augnet.base.arrays import Integers
from augnet.base.limits import SMALLEST_NUMBER
from augnet.base.number_format import counted
from augnet.errors import InputError
from augnet.io.bare.layouts import PLURALS, LayoutPart, NumberLayout
from augnet.io.csv_format import separator_of
from augnet.io.entry import Entry, packable_problem
from augnet.io.read_errors import ReadError, Remedy, short_list
from augnet.problem import Problem
from augnet.problem.validation import why_invalid

Positions = dict[str, Integers]  # by a layout's word, where its numbers stand in the stream
COMMENT = re.compile(r"//.*|#.*")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|[-+]?(nan|inf|infinity)", re.IGNORECASE)
_NO_WORDS = "Correct or remove it. augnet reads only knapsack problems."
NumberedLine = tuple[int, list[str]]


def is_plain_number(word: str) -> bool:
    """Tell whether a word is a number as programs write them."""
    return len(word) < 400 and _NUMBER.fullmatch(word) is not None


def split_lines(text: str, separator: str | None = None) -> list[NumberedLine]:
    """Return the words of each line that holds more than a comment, with its line number."""
    text = COMMENT.sub("", text)
    separator = separator or separator_of(re.sub(r"(?m)^[^\W\d].*", "", text[:500_000]))
    if separator == ";" and not re.search(r"\d\.\d+,", text):
        text = text.replace(",", ".")
    # Only one of them separates, so that "3,5 4" is never three numbers.
    word = r"\S+" if separator.isspace() else rf"[^{separator}\s]+(?:\s+[^{separator}\s]+)*"
    split = map(re.compile(word).findall, text.split("\n"))
    return [(number, words) for number, words in enumerate(split, start=1) if words]


class NumberStream:
    """The numbers of some lines. A title before them and prose after them are passed over."""

    def __init__(self, lines: list[NumberedLine], source: str) -> None:
        numeric = [i for i, (_, words) in enumerate(lines) if is_plain_number(words[0].split()[0])]
        if not numeric:
            raise InputError(f"{source} has no line of bare numbers.")
        self.source, self.lines = source, lines[numeric[0] : numeric[-1] + 1]
        after = lines[numeric[-1] + 1 :]
        self.passed_over = [line for line, words in after if re.search(r"\d", "".join(words))]
        self.words = [word for _, words in self.lines for word in words]
        self.widths = [len(words) for _, words in self.lines]
        self.line_ends = list(accumulate(self.widths))
        self.breaks = set(self.line_ends)
        try:
            self.numbers = np.array(self.words, dtype=np.float64)
        except ValueError:
            place = next(i for i, word in enumerate(self.words) if not is_plain_number(word))
            word = self.words[place][:40]
            cure = "Write decimals with a point." if "," in word else _NO_WORDS
            raise self.error(place, f'"{word}" is not a number. {cure}') from None

    @property
    def counts_its_lines(self) -> bool:
        """Whether a number of the first line counts the other lines, which are equally long."""
        first, *others = self.widths
        return len(others) > 1 and len(set(others)) == 1 and len(others) in self.numbers[:first]

    def error(self, place: int, message: str, *remedies: Remedy) -> ReadError:
        """Return an error that names the line of the number at `place`."""
        line = self.lines[min(bisect_right(self.line_ends, place), len(self.lines) - 1)][0]
        return ReadError(f"{self.source}, line {line}: {message}", *remedies)

    def count_at(self, place: int, what: str) -> int:
        """Return the whole number above 0 that stands at a place."""
        number = self.numbers[place]
        if not (1 <= number < np.inf and number == int(number)):
            message = f"the number of {what} must be a whole number above 0, not {number:g}."
            raise self.error(place, message)
        return int(number)

    def check(self, places: Integers, noun: str, where: str) -> None:
        """Require that the numbers at these places could be a `noun`."""
        numbers = np.abs(self.numbers[places]) if noun == "value" else self.numbers[places]
        plain = (numbers == 0) | ((numbers >= SMALLEST_NUMBER) & (numbers < 2.0**53))
        for place in places[~plain].tolist():
            word = self.words[place].lstrip("-") if noun == "value" else self.words[place]
            whole = word.isdecimal() and is_plain_number(word)
            if fault := why_invalid(int(word) if whole else float(word), noun):
                raise self.error(place, f"{fault} (found {self.words[place][:40]} in {where}).")


class LayoutMatch:
    """One attempt to read a stream in a layout. What it says of lines holds after a failure too."""

    def __init__(self, stream: NumberStream, layout: NumberLayout, name: str) -> None:
        self.stream, self.layout, self.name = stream, layout, name
        self.part_ends: list[int] = []  # where in the stream the header and each part end
        self.row_ends: set[int] = set()  # the same, with the end of every row or item
        self.strays: set[int] = set()  # where a line ends within a row or an item
        self.positions: list[Positions] = []  # of each problem
        self._taken = 0

    def read(self, label: str = "the problem") -> "LayoutMatch":
        """Follow the layout through the whole stream, or raise an `InputError` about `label`."""
        stream, count = self.stream, 1
        if self.layout.is_counted:
            count, label, self._taken = stream.count_at(0, "problems"), "the first problem", 1
            self._end_part(range(1, 2))
        labels = (f"problem {i + 1} of {count}" if i else label for i in range(count))
        found = {label: self._locate_problem(label) for label in labels}
        if left := len(stream.words) - self._taken:
            fact = f"{counted(left, 'number')} left over after the last problem."
            raise stream.error(self._taken, f"{fact} Check the counts in the header.")
        for where, positions in found.items():
            for word in (word for word in positions if word not in ("skip", "packing")):
                stream.check(positions[word].ravel(), word, where)
        self.positions = list(found.values())
        # A course file may give n and the capacity a line each.
        in_header = range(len(self.layout.header) * ("capacity" in self.layout.header))
        self.strays = stream.breaks.difference(self.row_ends, in_header)
        return self

    @property
    def ends_rows(self) -> bool:
        """Whether the header and every row or item end with a line of the file."""
        return self.row_ends <= self.stream.breaks

    @property
    def is_exact(self) -> bool:
        """Whether the layout's rows or items are just the file's lines."""
        return self.ends_rows and not self.strays

    @property
    def parts_agreed(self) -> int:
        """How many parts, from the first, end with a line of the file."""
        return [*(end in self.stream.breaks for end in self.part_ends), False].index(False)

    @cached_property
    def entries(self) -> list[Entry]:
        """The problems. A set of one size gets Chu and Beasley's names, such as 5.100-00."""
        if len(self.positions) == 1:
            return [self._entry(self.positions[0], self.name)]
        sizes = {"{}.{}".format(*one["requirement"].shape) for one in self.positions}
        prefix = sizes.pop() if len(sizes) == 1 else self.name
        return [self._entry(one, f"{prefix}-{i:02d}") for i, one in enumerate(self.positions)]

    @property
    def first_item(self) -> str:
        """How the first item was read, so that the file's owner can tell if that is right."""
        first, words = self.positions[0], np.array(self.stream.words, dtype=object)
        value, needs = words[first["value"][0, 0]], short_list(words[first["requirement"][:, 0]], 5)
        capacities = short_list(words[first["capacity"]].ravel(), 5)
        return f"the first item is worth {value} and needs {needs} of {capacities}"

    def _locate_problem(self, label: str) -> Positions:
        """Take the numbers of one problem from the stream."""
        stream, layout, header = self.stream, self.layout, self.layout.header
        if header:
            self._end_part(range(end := self._taken + len(header), end + 1))
        n, m, positions = 0, 1, Positions()
        for index, part in enumerate(layout.parts):
            start, left = self._taken, len(stream.words) - self._taken
            fixed, with_one = (sum(x.size(i, m) for x in layout.parts[index:]) for i in (0, 1))
            if not n and "n" not in layout.words and part.size(0, m) == 0:
                n = max((left - fixed) // (with_one - fixed), 1)
            if (size := part.size(n, m)) > left:
                missing = counted(count := fixed + n * (with_one - fixed) - left, "number")
                what = (
                    "header" if index < len(header) else PLURALS.get(" ".join(part.words), "items")
                )
                whole = "the problem" if label == self.name else "the file"  # it may be one of many
                fact = f"{whole} ends {missing} early, in the {what} of {label}."
                if count > 10 * left + 1000:
                    fact = f"the header of {label} promises far more numbers than the file holds."
                raise stream.error(start + left, f"{fact} Fetch all of it, or correct the header.")
            self._taken += size
            if index >= len(header):
                step = size // (n if part.is_each else m if part.words == ["requirement"] else 1)
                self._end_part(range(start + step, self._taken + 1, step))
            if part.words == ["n"]:
                n = stream.count_at(start, "items")
            elif part.words == ["m"]:
                m = stream.count_at(start, "resources")
            else:
                positions |= self._positions_in(part, start, m)
        return positions

    def _end_part(self, row_ends: range) -> None:
        self.part_ends.append(row_ends[-1])
        self.row_ends.update(row_ends)

    def _positions_in(self, part: LayoutPart, start: int, m: int) -> Positions:
        """Share out the part that was just taken among its words. Each gets a row, or m rows."""
        stream = self.stream
        owners = np.repeat(part.words, [m if word == "requirement" else 1 for word in part.words])
        taken = np.arange(start, self._taken, dtype=np.int64)
        rows = taken.reshape(len(owners), -1, order="F" if part.is_each else "C")
        found = {word: rows[owners == word] for word in part.words}
        if "packing" in found and not np.isin(stream.numbers[found["packing"]], (0, 1)).all():
            raise stream.error(start, "a packing would begin here, but these are not 0s and 1s.")
        if self.layout.heading and "skip" in found:  # pairs may only skip the items' numbers
            numbers = stream.numbers[found["skip"][0]]
            if len(numbers) < 2 or numbers[0] not in (0, 1) or (np.diff(numbers) != 1).any():
                raise stream.error(start, "the items are not numbered in order.")
        return found

    def _entry(self, positions: Positions, name: str) -> Entry:
        found = {word: self.stream.numbers[places] for word, places in positions.items()}
        values = found["value"][0]
        unsigned = Problem(np.abs(values), found["requirement"], found["capacity"][0], name=name)
        problem, notes = packable_problem(self.stream.source, unsigned, values)
        optimum = found["optimum"].item() if "optimum" in found else None
        return Entry(problem, self.layout.format, optimum or None, notes)
