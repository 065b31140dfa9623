"""Format numbers for people to read."""

import math
from collections.abc import Mapping

from augnet.base.ties import tied

DIGITS = 3  # more are shown only where a decision turns on them


def exact(number: float) -> str:
    """Format a number from the problem, or a sum of such numbers, with every digit given."""
    if math.isnan(number):
        return "NaN"
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    if number == int(number) and abs(number) < 1e19:
        return str(int(number))
    return f"{number:.15g}"


def rounded(number: float, digits: int = DIGITS) -> str:
    """Format a computed number to `digits` significant digits, or one decimal if that is more."""
    if not math.isfinite(number) or (number == int(number) and abs(number) < 1e9):
        return exact(number)
    if 10 ** (digits - 1) <= abs(number) < 1e9:
        return f"{number:.1f}"
    return f"{number:.{digits}g}"


def operand(number: float) -> str:
    """Format a number in a worked formula, with one digit more than the formula's result."""
    return rounded(number, DIGITS + 1)


def digits_apart(first: float, second: float) -> int:
    """Return how many digits it takes to tell two numbers apart, or `DIGITS` if they tie."""
    if tied(first, second) or not math.isfinite(first - second):
        return DIGITS
    # The texts are compared as numbers, since "200.0" and "200" tell nothing apart.
    return next(
        (d for d in range(DIGITS, 17) if float(rounded(first, d)) != float(rounded(second, d))), 17
    )


def apart(first: float, second: float) -> tuple[str, str]:
    """Format two computed numbers with enough digits to tell them apart, or alike if they tie."""
    if tied(first, second):
        return (min(rounded(first), rounded(second), key=len),) * 2
    digits = digits_apart(first, second)
    return rounded(first, digits), rounded(second, digits)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Return a count with its noun, such as "2 items"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def as_text(thing: object) -> str:
    """Write a state or a signal, with its numbers rounded and without quotation marks."""
    thing = thing.tolist() if hasattr(thing, "tolist") else thing
    if isinstance(thing, Mapping):
        return "{" + ", ".join(f"{as_text(k)}: {as_text(x)}" for k, x in thing.items()) + "}"
    if isinstance(thing, list | tuple):
        inside = ", ".join(map(as_text, thing))
        return f"[{inside}]" if isinstance(thing, list) else f"({inside})"
    return rounded(thing) if isinstance(thing, float) else str(thing)
