"""The signs ≤, ≥ and =, in symbols or in words. AugNN handles upper limits only."""

import re
from enum import Enum

from augnet.io.cell_numbers import is_number
from augnet.io.sheet import Cell, CellError, Sheet, SheetRow
from augnet.io.table.words import LEAST, Vocabulary, plain_name

UPPER_ONLY = "AugNN handles upper limits only"


class Sign(Enum):
    """Which way a limit binds."""

    UPPER = "an upper limit"
    LOWER = "a lower limit"
    EQUAL = "an amount to be met exactly"


_SYMBOLS = {
    **dict.fromkeys(["<=", "=<", "≤", "≦", "⩽", "<", "\\le", "\\leq"], Sign.UPPER),
    **dict.fromkeys([">=", "=>", "≥", "≧", "⩾", ">", "\\ge", "\\geq"], Sign.LOWER),
    **dict.fromkeys(["=", "=="], Sign.EQUAL),
}
_UPPER = Vocabulary(
    "max|maximum|maximal|at most|up to|no more than|not more than|less than|upper (bound|limit)"
    "|le|leq|höchstens|au plus|máximo|como máximo|massimo|hoogstens|максимум|上限"
)
_LOWER = Vocabulary("ge|geq|more than|greater than|como mínimo")
_EQUAL = Vocabulary("eq|equals?|equal to|exact|exactly|genau|exactement|exactamente")
_LOWER_PHRASE = re.compile(
    r">=|≥|⩾|≧|\b(at least|no less than|minimum|mindestens|au moins|al menos|almeno|exactly)\b"
)


def sign_of(cell: Cell) -> Sign | None:
    """The sign that a cell is."""
    if not isinstance(cell, str) or not 0 < len(cell) < 30:
        return None
    if symbol := _SYMBOLS.get(re.sub(r"""[\s'"$]""", "", plain_name(cell))):
        return symbol
    if LEAST.are(cell) or _LOWER.are(cell):
        return Sign.LOWER
    return Sign.UPPER if _UPPER.are(cell) else Sign.EQUAL if _EQUAL.are(cell) else None


def split_sign(cell: Cell) -> tuple[Sign | None, Cell]:
    """ "<= 46" as its sign and its number. Any other cell comes back whole."""
    found = isinstance(cell, str) and re.fullmatch(r"(\D{1,20}?)\s*([$€£¥]?\s*\d.{0,40})", cell)
    if found and (sign := sign_of(found[1])) and is_number(found[2]):
        return sign, found[2]
    return None, cell


def speaks_of_lower_limit(cell: Cell) -> bool:
    """Whether some text has "at least", ≥ or the like in it. "min" may be minutes."""
    return isinstance(cell, str) and _LOWER_PHRASE.search(cell[:500].casefold()) is not None


def not_upper(
    sheet: Sheet, row: SheetRow, column: int, resource: str, sign: Sign, cure: str
) -> CellError:
    """The error for a limit that is not an upper one."""
    message = f"{resource} has {sign.value}, and {UPPER_ONLY}. To solve without it, give {cure}."
    return sheet.error(row, column, resource, message)
