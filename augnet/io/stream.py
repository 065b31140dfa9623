"""A file of bare numbers, read in order, whatever its line wrapping."""

import re
from bisect import bisect_right
from itertools import accumulate

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.limits import SMALLEST_NUMBER, check_size
from augnet.base.numerals import counted, exact
from augnet.errors import InputError, LimitError
from augnet.problem.validation import number_fault

_COMMENT = re.compile(r"//.*|#.*")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|[-+]?(nan|inf|infinity)", re.IGNORECASE)
Line = tuple[int, list[str]]


def is_number(word: str) -> bool:
    """Whether a word is a number as programs write them."""
    return len(word) < 400 and _NUMBER.fullmatch(word) is not None


def split_lines(text: str) -> list[Line]:
    """The numbered lines that hold anything but a comment, as words."""
    lines = enumerate(_COMMENT.sub("", text).split("\n"), start=1)
    return [(number, words) for number, line in lines if (words := line.split())]


class Stream:
    """The numbers of some lines. A title before them and prose after them are passed over."""

    def __init__(self, lines: list[Line], source: str) -> None:
        numeric = [i for i, (_, words) in enumerate(lines) if is_number(words[0])]
        self.lines = lines[numeric[0] : numeric[-1] + 1] if numeric else []
        self.source, self.position = source, 0
        self.words = [word for _, words in self.lines for word in words]
        self.line_ends = list(accumulate(len(words) for _, words in self.lines))
        self.aligned = True  # every part so far ended with its line
        try:
            self.numbers = np.array(self.words, dtype=np.float64)
        except ValueError:
            place = next(i for i, word in enumerate(self.words) if not is_number(word))
            word = self.words[place][:40]
            cure = "Write decimals with a point." if "," in word else "Correct or remove it."
            raise self.error(place, f'"{word}" is not a number. {cure}') from None

    @property
    def left(self) -> int:
        """How many numbers have not been taken."""
        return len(self.words) - self.position

    def rewind(self) -> None:
        """Start again, to try another dialect."""
        self.position, self.aligned = 0, True

    def error(self, place: int, message: str) -> InputError:
        """An error that names the line of the number at `place`."""
        if not self.lines:
            return InputError(f"{self.source}: {message}")
        line = self.lines[min(bisect_right(self.line_ends, place), len(self.lines) - 1)][0]
        return InputError(f"{self.source}, line {line}: {message}")

    def count(self, what: str, owner: str) -> int:
        """Take one whole number above 0."""
        self._need(1, f"the header of {owner}")
        number = self.numbers[self.position]
        if not (1 <= number < np.inf and number == int(number)):
            message = f"the number of {what} must be a whole number above 0, not {number:g}."
            raise self.error(self.position, message)
        self.position += 1
        return int(number)

    def expect(self, n: int, m: int, owner: str) -> None:
        """Check a header's promise before anything is built on it."""
        promised = n + n * m + m
        if promised > 10 * self.left + 1000:
            raise self.error(
                self.position - 1,
                f"the header of {owner} promises {n:,} items and {m:,} resources: far more "
                f"numbers ({promised:,}) than the file holds ({self.left:,}). Correct the header, "
                "or fetch the whole file.",
            )
        try:
            check_size(n, m)
        except LimitError as error:
            raise LimitError(f"{self.source}: {error}") from None

    def take(self, count: int, part: str, noun: str, owner: str, still_due: int = 0) -> Floats:
        """Take the `count` numbers of one part, which `still_due` more must follow."""
        self._need(count, f"the {part} of {owner}", still_due)
        start, self.position = self.position, self.position + count
        numbers = self.numbers[start : self.position]
        plain = (numbers == 0) | ((numbers >= SMALLEST_NUMBER) & (numbers < 2**53))
        for place in (start + np.flatnonzero(~plain)).tolist():
            word = self.words[place]
            whole = word.isdecimal() and is_number(word)
            if fault := number_fault(int(word) if whole else float(word), noun):
                raise self.error(place, f"{fault} (found {word[:40]} in the {part} of {owner}).")
        end = bisect_right(self.line_ends, self.position) - 1
        self.aligned &= self.line_ends[end] == self.position
        return numbers

    def finish(self) -> None:
        """Require that nothing is left over."""
        if self.left:
            raise self.error(
                self.position,
                f"{counted(self.left, 'number')} left over after the last problem. Check the "
                "counts in the header, or give --format.",
            )

    def _need(self, count: int, where: str, still_due: int = 0) -> None:
        if count > self.left:
            missing = counted(count + still_due - self.left, "number")
            raise self.error(
                len(self.words),
                f"the file ends {missing} early, in {where}. It may be cut short: fetch it again, "
                "or correct the header.",
            )


def number_line(numbers: Floats) -> str:
    """Numbers as a line of such a file, with every digit."""
    return " ".join(exact(x) if x.is_integer() and x < 2**53 else repr(x) for x in numbers.tolist())
