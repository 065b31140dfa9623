"""Split a text into its numbers, and keep where its lines end."""

import re
from bisect import bisect_right
from itertools import accumulate

import numpy as np

from augnet.base.arrays import Integers
from augnet.base.limits import SMALLEST_NUMBER
from augnet.errors import InputError
from augnet.io.bare.layouts import VALUE_FIRST, WEIGHT_FIRST
from augnet.io.csv_format import separator_of
from augnet.io.read_errors import ReadError, Remedy
from augnet.problem.validation import why_invalid

COMMENT = re.compile(r"//.*|#.*")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|[-+]?(nan|inf|infinity)", re.IGNORECASE)
_NO_WORDS = "Correct or remove it. augnet reads only knapsack problems."
NumberedLine = tuple[int, list[str]]


def is_plain_number(word: str) -> bool:
    """Tell whether a word is a number as programs write them."""
    return len(word) < 400 and _NUMBER.fullmatch(word) is not None


def split_lines(text: str, separator: str | None = None) -> list[NumberedLine]:
    """Return the words of each line that holds more than a comment, with its line number."""
    text = re.sub(f"{VALUE_FIRST}|{WEIGHT_FIRST}", "", COMMENT.sub("", text))
    separator = separator or separator_of(re.sub(r"(?m)^[^\W\d].*", "", text[:500_000]))
    if separator == ";" and not re.search(r"\d\.\d+,", text):
        text = text.replace(",", ".")
    # Only one of them separates, so that "3,5 4" is never three numbers.
    mark = None if separator.isspace() else separator
    split = ([word.strip() for word in line.split(mark)] for line in text.split("\n"))
    return [(i, list(filter(None, words))) for i, words in enumerate(split, start=1) if any(words)]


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
