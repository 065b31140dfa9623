"""Split a text into its numbers, and keep where its lines end."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from augnet.base.arrays import Integers
from augnet.base.limits import SMALLEST_NUMBER
from augnet.errors import InputError
from augnet.io.read_errors import ReadError, Remedy
from augnet.problem.validation import why_invalid

_COMMENT = re.compile(r"//.*|#.*")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|[-+]?(nan|inf|infinity)", re.IGNORECASE)
NumberedLine = tuple[int, list[str]]


def is_plain_number(word: str) -> bool:
    """Tell whether a word is a number as programs write them."""
    return len(word) < 400 and _NUMBER.fullmatch(word) is not None


def split_lines(text: str) -> list[NumberedLine]:
    """Return the words of each line that holds more than a comment, with its line number."""
    text = _COMMENT.sub("", text) if "#" in text or "/" in text else text
    lines = enumerate(_spaced(text).split("\n"), start=1)
    return [(number, words) for number, line in lines if (words := line.split())]


def _spaced(text: str) -> str:
    """Put spaces between numbers that a spreadsheet separated by commas or semicolons."""
    if ";" in text and re.search(r"\d *; *\d", text) and not re.search(r"\d[ \t]+\d+[ \t;]", text):
        return (text if re.search(r"\d\.\d+,", text) else text.replace(",", ".")).replace(";", " ")
    if "," in text and not re.search(r"(?m)^[ \t]*[\d.,]*\d[ \t]+\d", text):
        return text.replace(",", " ")
    return text


class NumberStream:
    """The numbers of some lines. A title before them and prose after them are passed over."""

    def __init__(self, lines: list[NumberedLine], source: str) -> None:
        places = range(len(lines))
        first = next((i for i in places if is_plain_number(lines[i][1][0])), len(lines))
        end = next((i + 1 for i in reversed(places) if is_plain_number(lines[i][1][0])), len(lines))
        self.source, self.lines = source, lines[first:end]
        # The lines after the numbers that have digits in their text
        self.passed_over = [line for line, words in lines[end:] if re.search(r"\d", "".join(words))]
        if not self.lines:
            raise InputError(f"{source} has no line of bare numbers.")
        self.words = [word for _, words in self.lines for word in words]
        self.widths = [len(words) for _, words in self.lines]
        self.line_ends = list(accumulate(self.widths))
        self._breaks = {0, *self.line_ends}
        try:
            self.numbers = np.array(self.words, dtype=np.float64)
        except ValueError:
            place = next(i for i, word in enumerate(self.words) if not is_plain_number(word))
            word = self.words[place][:40]
            cure = "Write decimals with a point." if "," in word else "Correct or remove it."
            raise self.error(place, f'"{word}" is not a number. {cure}') from None

    @property
    def counts_its_lines(self) -> bool:
        """Whether a number of the first line counts the other lines, which are equally long."""
        first, *others = self.widths
        return len(others) > 1 and len(set(others)) == 1 and len(others) in self.numbers[:first]

    def breaks_at(self, places: Iterable[int]) -> bool:
        """Tell whether a line ends after each of these counts of numbers."""
        return self._breaks.issuperset(places)

    def widths_between(self, start: int, end: int) -> list[int]:
        """Return the count of numbers on each line that ends between two positions."""
        return self.widths[bisect_right(self.line_ends, start) : bisect_right(self.line_ends, end)]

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
