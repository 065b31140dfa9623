"""Turn the arguments of `Problem` into checked arrays and names, or say what is wrong."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.limits import LARGEST_NUMBER, SMALLEST_NUMBER, check_size
from augnet.errors import InputError
from augnet.problem.integer_grid import as_written

_EXACT_INTEGERS = 2**53


class Origin(NamedTuple):
    """The row of a table that an item is a copy of, and how many copies the item stands for."""

    row: int
    name: str
    copies: int


def why_invalid(number: float, noun: str) -> str | None:
    """Say why `number` cannot be a value, requirement or capacity; None if it can."""
    if isinstance(number, float) and math.isnan(number):
        return f"a {noun} cannot be NaN (missing); write 0 if there is none"
    if number < 0:
        return f"a {noun} cannot be negative, as AugNN handles only amounts of 0 or more"
    if number == math.inf:
        return f"a {noun} cannot be infinite; use a finite number"
    if number > LARGEST_NUMBER or 0 < number < SMALLEST_NUMBER:
        return (
            f"a {noun} must be 0 or lie between {SMALLEST_NUMBER:g} and {LARGEST_NUMBER:g}; "
            "change its unit"
        )
    if isinstance(number, Integral) and number not in (int(float(number)), as_written(number)):
        return f"a {noun} of {number} has more digits than can be held exactly; round it to 15"
    return None


def checked_arrays(
    values: Any, requirements: Any, capacities: Any
) -> tuple[Floats, Floats, Floats]:
    """Return read-only copies shaped (n,), (m, n) and (m,)."""
    given_values, given_capacities = _vector(values, "values"), _vector(capacities, "capacities")
    n, m = len(given_values), len(given_capacities)
    if n == 0:
        raise InputError("values is empty: a problem needs at least one item.")
    if m == 0:
        raise InputError("capacities is empty: a problem needs at least one resource.")
    check_size(n, m)
    matrix = _matrix(requirements, m, n)
    return (
        _numbers(given_values, "values", "value"),
        _numbers(matrix, "requirements", "requirement"),
        _numbers(given_capacities, "capacities", "capacity"),
    )


def checked_names(
    names: Iterable[object] | None, count: int, field: str, default: Callable[[int], str]
) -> tuple[str, ...]:
    """Return `count` names as text, numbered from 1 by `default` when none are given."""
    if names is None:
        return tuple(default(number) for number in range(1, count + 1))
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"{field} must be a list of {count} names.")
    texts = tuple(str(name).encode("utf-8", "replace").decode() for name in names)
    if len(texts) != count:
        raise InputError(f"{field} has {len(texts)} names, but the problem has {count} {field}.")
    return texts


def checked_origins(origins: Iterable[Any] | None, count: int) -> tuple[Origin | None, ...]:
    """Return the origin of each of `count` items, which is None unless the item is a copy."""
    with suppress(TypeError):
        found = tuple(one if one is None else Origin(*one) for one in origins or ())
        if not any(found):
            return (None,) * count
        kinds = {tuple(map(type, one)) for one in found if one}
        if len(found) == count and kinds <= {(int, str, int)}:
            return found
    raise InputError(f"origins must give null or [row, name, copies] for each of {count} items.")


def _array(given: Any, field: str) -> np.ndarray[Any, Any]:
    if hasattr(given, "toarray"):  # a SciPy sparse matrix, as A_ub may be
        check_size(given.shape[-1], given.shape[0])
        given = given.toarray()
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(
            f"{field} is ragged: its rows differ in length. Give one number for each item."
        ) from None
    # In a mixed list NumPy would quietly round long integers, or turn numbers into text.
    mixed = array.dtype.kind in "US" or (
        array.dtype.kind == "f" and bool((np.abs(array) >= float(_EXACT_INTEGERS)).any())
    )
    return np.asarray(given, dtype=object) if mixed else array


def _vector(given: Any, field: str) -> np.ndarray[Any, Any]:
    array = np.atleast_1d(_array(given, field))
    if array.ndim == 2 and 1 in array.shape:
        array = array.ravel()
    if array.ndim != 1:
        raise InputError(f"{field} must be a flat list of numbers, not shaped {array.shape}.")
    return array


def _matrix(given: Any, m: int, n: int) -> np.ndarray[Any, Any]:
    matrix = np.atleast_2d(_array(given, "requirements"))
    if matrix.shape == (m, n):
        return matrix
    wanted = f"{m} × {n}, a row for each resource and a column for each item"
    if matrix.shape == (n, m):
        raise InputError(
            f"requirements looks transposed: it is {n} × {m} and must be {wanted}. "
            "Pass its transpose (.T)."
        )
    shape = " × ".join(map(str, matrix.shape))
    raise InputError(f"requirements is {shape}. With these values and capacities it is {wanted}.")


def _numbers(given: np.ndarray[Any, Any], field: str, noun: str) -> Floats:
    if given.dtype.kind in "biuf":
        # Widening a short float by way of its text keeps float32(0.1) at one tenth.
        short = given.dtype.kind == "f" and given.dtype.itemsize < 8
        numbers = np.array(given.astype(str) if short else given, dtype=np.float64, order="C")
        plain = (numbers == 0) | ((numbers >= SMALLEST_NUMBER) & (numbers < _EXACT_INTEGERS))
    else:
        numbers = np.zeros(given.shape)
        plain = np.zeros(given.shape, dtype=bool)
    for place in map(tuple, np.argwhere(~plain).tolist()):
        where = field + "".join(f"[{index}]" for index in place)
        numbers[place] = _number(given[place], where, noun)
    numbers += 0.0  # -0.0 becomes 0.0
    numbers.flags.writeable = False
    return numbers


def _number(given: Any, where: str, noun: str) -> float:
    try:
        if isinstance(given, str | bytes | complex):
            raise TypeError
        number = int(given) if isinstance(given, Integral) else float(given)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{where}: {given!r:.40} is not a number.") from None
    if fault := why_invalid(number, noun):
        raise InputError(f"{where}: {fault}.")
    return float(number)
