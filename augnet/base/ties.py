"""The rule for ties: numbers that differ only by rounding are equal, and the lowest index wins.

The network, the compiled kernels and all explanations compare utilities through this module.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:  # `augnet --help` imports this module, and must not load NumPy
    from augnet.base.arrays import Floats

Numbers = TypeVar("Numbers", float, "Floats")

# Sixteen roundings. A built-in G of whole numbers has at most five, however many resources there
# are. A wider tolerance would make a tie of values that differ in their fifteenth digit.
TOLERANCE = 2.0**-49


def tied(first: float, second: float) -> bool:
    """Return whether two numbers are equal but for rounding.

    Examples
    --------
    >>> tied(0.1 + 0.2, 0.3), tied(400_000_000_000_001, 400_000_000_000_000)
    (True, False)
    """
    return first == second or abs(first - second) < TOLERANCE * min(abs(first), abs(second))


def leaders(
    scores: Mapping[int, float],
    *,
    smallest: bool = False,
    among: Callable[[int], bool] | None = None,
) -> list[int]:
    """Return the indices that tie for the best score, in rising order, of those that pass `among`.

    Examples
    --------
    >>> leaders({0: 5.0, 1: 6.0, 2: 6.000000000000001})
    [1, 2]
    """
    found: list[int] = []
    for index in sorted(scores, key=scores.__getitem__, reverse=not smallest):
        if found and not tied(float(scores[found[0]]), float(scores[index])):
            break
        if among is None or among(index):
            found.append(index)
    return sorted(found)


def winner(
    scores: Mapping[int, float],
    *,
    smallest: bool = False,
    among: Callable[[int], bool] | None = None,
) -> int | None:
    """Return the lowest index among the `leaders`, or None if no index takes part."""
    return min(leaders(scores, smallest=smallest, among=among), default=None)


def ranking(scores: Mapping[int, float], *, smallest: bool = False) -> list[int]:
    """Return all indices from the best score to the worst, with each tie in rising order."""
    ties: list[list[int]] = []
    for index in sorted(scores, key=scores.__getitem__, reverse=not smallest):
        if ties and tied(float(scores[ties[-1][0]]), float(scores[index])):
            ties[-1].append(index)
        else:
            ties.append([index])
    return [index for tie in ties for index in sorted(tie)]


def without_noise(numbers: Numbers) -> Numbers:
    """Round finite numbers to 26 bits, about eight digits, by Veltkamp's splitting.

    This is for results of an LP solver or of BLAS. Their noise is far above `TOLERANCE`, and it
    depends on the processor.
    """
    spread = numbers * (2.0**27 + 1)
    return spread - (spread - numbers)
