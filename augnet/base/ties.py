"""Let numbers that are equal but for rounding noise compare as equal."""

from typing import TypeVar

from augnet.base.arrays import Floats

Numbers = TypeVar("Numbers", float, Floats)


def without_noise(numbers: Numbers) -> Numbers:
    """Round finite numbers to 26 bits, about eight digits, by Veltkamp's splitting.

    The last bits of whatever comes from an LP solver or from BLAS depend on the processor.
    """
    spread = numbers * (2.0**27 + 1)
    return spread - (spread - numbers)
