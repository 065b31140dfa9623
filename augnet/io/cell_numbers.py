"""Read numbers as people type them in cells: 4500, "$4,500.00", "4.500,00 €", "4 500"."""

import re
from decimal import Decimal
from functools import lru_cache

from augnet.io.read_errors import Remedy
from augnet.io.sheet import Cell, Formula

_CURRENCY = re.compile(
    r"(?:US|[ACR])?[$€£¥₹₩₽₺₪₫฿¤]|\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|kr|zł|Kč)\b\.?"
)
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity|∞)", re.IGNORECASE)
_ERROR = re.compile(r"#[¡¿]?[A-ZА-Я][A-ZА-Я_/0]+[!?]|#(N/A|NV|N/D|N/B|Н/Д)|Err:\d+")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    gap = f"[{thousands}'’ \u00a0\u202f\u2009]"
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{gap}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"  # the last in lakhs
    return re.compile(
        rf"(?P<whole>{whole})?(?:[{decimal}](?P<part>\d*))?(?P<power>[eE][-+]?\d{{1,3}})?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def numbers_by_mark(cell: Cell) -> dict[str, float]:
    """Return a cell's number under each decimal mark that suits it. Text gives an empty dict."""
    if not isinstance(cell, str):
        return {".": cell, ",": cell}
    return _numbers_in_text(cell) if 0 < len(cell) < 100 else {}


def number_in(cell: Cell, decimal: str) -> float | None:
    """Return a cell's number under one decimal mark, or None."""
    return numbers_by_mark(cell).get(decimal)


def is_number(cell: Cell) -> bool:
    """Tell whether a cell holds a number under either decimal mark."""
    return bool(numbers_by_mark(cell))


def spreadsheet_fault(cell: Cell) -> str | None:
    """Say what is wrong if a cell holds an error, or a formula in place of its result."""
    if isinstance(cell, Formula):
        return "this formula has no stored result. Open the workbook and save it"
    if isinstance(cell, str) and _ERROR.fullmatch(cell):
        return f"this cell holds the error {cell}. Repair its formula"
    return None


def decimal_remedies(numbers: dict[str, float]) -> list[Remedy]:
    """Return the option that chooses each of the numbers which a cell could hold."""
    return [Remedy(f"read it as {number:g}", "decimal", mark) for mark, number in numbers.items()]


@lru_cache(maxsize=4096)
def _numbers_in_text(text: str) -> dict[str, float]:
    if text.isdecimal():
        return dict.fromkeys(".,", int(text))
    if _NOT_FINITE.fullmatch(text):
        return dict.fromkeys(".,", float(text.replace("∞", "inf")))
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    bare, currencies = _CURRENCY.subn("", text.lstrip("'").replace("−", "-"))
    bare = bare.strip()
    if currencies and bare == "-":  # how the accounting format shows 0
        return dict.fromkeys(".,", 0)
    negative = bare.startswith(("-", "(")) or bare.endswith("-")
    percent = bare.endswith("%")
    digits = re.sub(r"^[-+]|^\((.*)\)$|[-%]$", r"\1", bare).strip()
    found: dict[str, float] = {}
    for mark, pattern in _PATTERNS.items():
        if (match := pattern.fullmatch(digits)) and (match["whole"] or match["part"]):
            whole, part = re.sub(r"\D", "", match["whole"] or "0"), match["part"] or ""
            exponent = int((match["power"] or "e0")[1:]) - (2 if percent else 0)
            number = Decimal(f"{'-' if negative else ''}{whole}.{part}e{exponent}")
            is_whole = not match["power"] and number == int(number)
            found[mark] = int(number) if is_whole else float(number)
    if len(found) == 2 and found["."] != found[","] and text[0] in "$£" and "," in text:
        del found[","]
    return found
