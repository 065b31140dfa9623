"""Tell what a label or a sign says about a number: that it is a limit, a result, or neither."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from augnet.io.cell_numbers import is_number, numbers_by_mark, spreadsheet_fault
from augnet.io.sheet import Cell, SheetRow
from augnet.io.table import words
from augnet.io.table.words import Vocabulary, bare_words, plain_name


class Kind(Enum):
    """What a number is. Where its label and its title differ, the earlier of these counts."""

    RESULT = "worked out from the items"
    EQUAL = "an amount to be met exactly"
    LOWER = "a lower limit"
    UPPER = "an upper limit"


NOT_UPPER = (Kind.LOWER, Kind.EQUAL)
_SYMBOLS = {
    **dict.fromkeys(["<=", "=<", "≤", "≦", "⩽", "<", "\\le", "\\leq"], Kind.UPPER),
    **dict.fromkeys([">=", "=>", "≥", "≧", "⩾", ">", "\\ge", "\\geq"], Kind.LOWER),
    **dict.fromkeys(["=", "=="], Kind.EQUAL),
}
_UPPER = Vocabulary(
    "max|maximum|maximal|at most|up to|not? more than|less than|upper (bound|limit)|le|leq"
    "|höchstens|au plus|(como )?máximo|massimo|hoogstens|максимум|上限"
)
_LOWER = Vocabulary("ge|geq|more than|greater than")
_EQUAL = Vocabulary("eq|equals?|equal to|exact|exactly|genau|exactement|exactamente")
_KNOWN = (words.LEAST, words.USED, words.CAPACITY, words.TOTAL, words.VALUE, words.FILLERS)
LOWER_PHRASE = re.compile(
    r"(?i)>=|[≥⩾≧]|\b(at least|no less than|minimum|mindestens|au moins|al menos|almeno|exactly)\b"
)


def sign_of(cell: Cell) -> Kind | None:
    """Return the sign that a cell is, in symbols or in words, or None."""
    if not isinstance(cell, str) or not 0 < len(cell) < 30:
        return None
    if symbol := _SYMBOLS.get(re.sub(r"""[\s'"$]""", "", plain_name(cell))):
        return symbol
    if words.LEAST.are(cell) or _LOWER.are(cell):
        return Kind.LOWER
    return Kind.UPPER if _UPPER.are(cell) else Kind.EQUAL if _EQUAL.are(cell) else None


def split_sign(cell: Cell) -> tuple[Kind | None, Cell]:
    """Split a cell such as "<= 46" into its sign and its number. Any other comes back whole."""
    found = isinstance(cell, str) and re.fullmatch(r"(\D{1,20}?)\s*([$€£¥]?\s*\d.{0,40})", cell)
    if found and (sign := sign_of(found[1])) and is_number(found[2]):
        return sign, found[2]
    return None, cell


def is_figure(cell: Cell) -> bool:
    """Tell whether a cell holds a number or is meant to, as "≤ 4", "4 kg" and #REF! are."""
    if is_number(cell) or is_number(split_sign(cell)[1]) or spreadsheet_fault(cell):
        return True
    return bool(re.fullmatch(r"\d[\d.,]{0,20} ?(?!st|nd|rd|th)[^\W\d_]{1,6}[23]?", str(cell)))


def is_nonzero(cell: Cell) -> bool:
    """Tell whether a cell holds a figure other than 0."""
    return is_figure(cell) and 0 not in numbers_by_mark(cell).values()


class Meaning(NamedTuple):
    """What a label says: the column that it names, and the kind of number that it announces."""

    resource: int | None = None
    kind: Kind | None = None
    is_general: bool = False  # "Budget" may be one resource, and also the label of all capacities

    def __bool__(self) -> bool:
        return self.resource is not None or self.kind is not None


def kind_of(label: Cell) -> Kind | None:
    """Return what a label such as "Funds available" announces, if each of its words is known."""
    rest = bare_words(label)
    for kind in _KNOWN:
        rest = kind.within.sub("", rest)
    if rest.strip():
        return None
    if words.LEAST.occur_in(label):
        return Kind.LOWER
    if bare_words(label).startswith("max") and words.VALUE.occur_in(label):
        return Kind.RESULT
    if words.CAPACITY.occur_in(label) and not words.USED.occur_in(label):
        return Kind.UPPER
    return Kind.RESULT if words.USED.occur_in(label) or words.TOTAL.occur_in(label) else None


class Headings:
    """A header's columns, to be found by labels such as "Weight" or "Max weight (kg)"."""

    def __init__(self, header: SheetRow, columns: Iterable[int]) -> None:
        self.columns: dict[str, int] = {}
        for column in sorted(columns, reverse=True):  # of equal headings, the first counts
            self.columns[bare_words(header.at(column))] = column
            self.columns[plain_name(header.at(column))] = column
        self.columns.pop("", None)

    def meaning(self, label: Cell) -> Meaning:
        """Return what a label says. One with an unknown word in it says nothing."""
        text, general = bare_words(label), kind_of(label)
        upper = general if general is Kind.UPPER else None
        if (column := self.columns.get(plain_name(label), self.columns.get(text))) is not None:
            return Meaning(column, upper, bool(general))
        for name in words.mentioned(label, self.columns):
            if kind := kind_of(re.sub(rf"\b{name}\b", "", text, count=1)):
                return Meaning(self.columns[name], upper or kind, bool(general))
        return Meaning(None, general)
