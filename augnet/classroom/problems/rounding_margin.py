"""Judge whether an epoch can be worked by hand: rounding must not be able to change a choice."""

import math
from collections.abc import Sequence

from augnet.trace.passes import EpochPasses, Pass

DIGITS = 3  # the significant digits that a student keeps
_LEAST_WEIGHT, _GREATEST_WEIGHT = 0.2, 3.0  # far from the floor, which a sheet can thus leave out
_ROUNDING_ERROR = 0.005  # the most that one rounding to three digits changes a number, as a share
_ROUNDINGS_IN_G, _ROUNDINGS_IN_CHANGE = 6, 4


def count_utilities(epoch: EpochPasses) -> int:
    """Return how many Gs a student has to work out in an epoch."""
    return sum(len(one.candidates) for one in epoch.passes)


def has_moderate_weights(epoch: EpochPasses) -> bool:
    """Return whether every weight is near enough to 1 that the values still matter."""
    return min(epoch.weights) >= _LEAST_WEIGHT and max(epoch.weights) <= _GREATEST_WEIGHT


def survives_rounding(epoch: EpochPasses, digits: int = DIGITS) -> bool:
    """Return whether every choice stands, however each step on the way is rounded to `digits`."""
    rounding_error = _ROUNDING_ERROR / 10 ** (digits - DIGITS)
    errors = [_relative_error(weight, rounding_error) for weight in epoch.weights]
    return all(_has_clear_winner(one, errors) for one in epoch.passes)


def _relative_error(weight: float, rounding_error: float) -> float:
    """Return how far off a G may be, as a share. A weight has one decimal less than `digits`."""
    error = 0 if weight == 1 else rounding_error * (1 + _ROUNDINGS_IN_CHANGE * abs(weight - 1))
    return _ROUNDINGS_IN_G * rounding_error + (error / weight if weight > 0 else math.inf)


def _has_clear_winner(one: Pass, errors: Sequence[float]) -> bool:
    utilities, winner = one.candidates, one.item
    if winner not in utilities:
        return True

    def error(item: int) -> float:
        return abs(utilities[item]) * errors[item] if math.isfinite(utilities[item]) else 0

    return all(
        abs(utilities[winner] - utilities[rival]) > error(winner) + error(rival)
        for rival in utilities.keys() - {winner}
    )
