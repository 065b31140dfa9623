"""Numbers as people read them."""

import math


def exact(number: float) -> str:
    """A number from the problem, or a sum of them: every digit that was given."""
    if math.isnan(number):
        return "NaN"
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    if number == int(number) and abs(number) < 1e19:
        return str(int(number))
    return f"{number:.15g}"


def rounded(number: float, digits: int = 5) -> str:
    """A computed number: `digits` significant digits, and one decimal while that is short."""
    if not math.isfinite(number) or (number == int(number) and abs(number) < 1e9):
        return exact(number)
    if 10 ** (digits - 1) <= abs(number) < 1e9:
        return f"{number:.1f}"
    return f"{number:.{digits}g}"


def apart(first: float, second: float) -> tuple[str, str]:
    """Two computed numbers, with enough digits to tell them apart if they differ."""
    digits = next((d for d in range(5, 18) if rounded(first, d) != rounded(second, d)), 5)
    return rounded(first, digits), rounded(second, digits)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`counted(2, "item")` is "2 items"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
