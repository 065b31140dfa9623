"""Recognise the signs ≤, ≥ and =, in symbols or in words. AugNN handles upper limits only."""

import re
from enum import Enum

from augnet.io.cell_numbers import is_number
from augnet.io.read_errors import UPPER_ONLY, CellError, Remedy
from augnet.io.sheet import Cell, Sheet, SheetRow
from augnet.io.table.words import LEAST, Vocabulary, plain_name


class Sign(Enum):
    """The way in which a limit binds."""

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
    """Return the sign that a cell is, or None."""
    if not isinstance(cell, str) or not 0 < len(cell) < 30:
        return None
    if symbol := _SYMBOLS.get(re.sub(r"""[\s'"$]""", "", plain_name(cell))):
        return symbol
    if LEAST.are(cell) or _LOWER.are(cell):
        return Sign.LOWER
    return Sign.UPPER if _UPPER.are(cell) else Sign.EQUAL if _EQUAL.are(cell) else None


def split_sign(cell: Cell) -> tuple[Sign | None, Cell]:
    """Split a cell such as "<= 46" into its sign and its number. Any other comes back whole."""
    found = isinstance(cell, str) and re.fullmatch(r"(\D{1,20}?)\s*([$€£¥]?\s*\d.{0,40})", cell)
    if found and (sign := sign_of(found[1])) and is_number(found[2]):
        return sign, found[2]
    return None, cell


def speaks_of_lower_limit(cell: Cell) -> bool:
    """Tell whether text has "at least", ≥ or the like in it. "min" may be minutes."""
    return isinstance(cell, str) and _LOWER_PHRASE.search(cell[:500].casefold()) is not None


def not_upper(
    sheet: Sheet, row: SheetRow, column: int, resource: str, sign: Sign, skip: Remedy
) -> CellError:
    """Return the error for a limit that is not an upper one. `skip` leaves that limit out."""
    message = f"{resource} has {sign.value}, and {UPPER_ONLY}."
    return sheet.cell_error(
        row, column, resource, message, skip._replace(purpose="solve without it")
    )
