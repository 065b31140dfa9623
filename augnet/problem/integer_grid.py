"""Count amounts in whole units, so that sums are exact and 0.1 + 0.2 fits into 0.3."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from augnet.base.arrays import Floats, Integers

_MOST_UNITS = 2.0**62  # a whole row must add up within int64
_SHORT_BINARY_BITS = 40
_SURE_DECIMAL_DIGITS = 15
_OVERSIZE = 1024.0


@dataclass(frozen=True)
class IntegerGrid:
    """One row of a problem in whole units, so that amount = units / scale."""

    units: Integers
    capacity: int
    scale: Fraction
    exact: bool  # if not, amounts were rounded up and the capacity down, about 18 digits in

    @property
    def divisor(self) -> int:
        """The greatest common divisor of `units`, or 1 if all are 0."""
        return int(np.gcd.reduce(self.units)) or 1


def as_written(number: float) -> Fraction:
    """Return the decimal that a person wrote: 0.1 is one tenth, not the float nearest to it."""
    return Fraction(Decimal(repr(float(number))))


def to_grid(amounts: Floats, capacity: float | None = None) -> IntegerGrid:
    """Choose the unit for one resource, or for the values when there is no capacity."""
    numbers = np.append(amounts, capacity or 0.0)
    scale = _exact_scale(numbers)
    if scale is None:
        return _finest_grid(amounts, capacity)
    units = np.rint(numbers * float(scale)).astype(np.int64)
    return IntegerGrid(units[:-1], int(units[-1]), scale, exact=True)


def _exact_scale(numbers: Floats) -> Fraction | None:
    largest = float(numbers.max())
    binary = Fraction(2) ** (_SHORT_BINARY_BITS - math.frexp(largest)[1])
    decimals = [
        Fraction(10**places)
        for places in range(1, 23)
        if largest * 10**places < 10**_SURE_DECIMAL_DIGITS
    ]
    for scale in (Fraction(1), binary, *decimals):
        units = np.rint(numbers * float(scale))
        if units.sum() < _MOST_UNITS and np.array_equal(units / float(scale), numbers):
            return scale
    return None


def _finest_grid(amounts: Floats, capacity: float | None) -> IntegerGrid:
    limit = math.inf if capacity is None else capacity
    # An item that can never fit must not coarsen the unit for the others.
    kept = np.minimum(amounts, _OVERSIZE * limit or 1.0)
    places = math.floor(math.log10(_MOST_UNITS / (kept.sum() + (capacity or 0.0))))
    room = Decimal(repr(capacity or 0.0)).scaleb(places)
    scaled = [Decimal(repr(amount)).scaleb(places) for amount in kept.tolist()]
    units = np.array([math.ceil(amount) for amount in scaled], dtype=np.int64)
    exact = np.array_equal(kept, amounts) and all(x == int(x) for x in (room, *scaled))
    if capacity is not None:
        # Rounding must not turn away an item that fills the resource by itself.
        units[(amounts <= capacity) & (units > int(room))] = int(room)
    return IntegerGrid(units, int(room), Fraction(10) ** places, exact)
