"""An epoch as a student sees it, pass by pass, and whether rounding could change it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from augnet.base.number_format import exact
from augnet.network import Action, events
from augnet.trace import Trace

DIGITS = 3  # what is kept by hand
_WEIGHTS = 0.2, 3.0  # far from the floor, which a sheet can thus leave out
_STEP = 0.005  # the most that one rounding to three digits changes a number, as a share of it
_ROUNDINGS_IN_G, _ROUNDINGS_IN_CHANGE = 6, 4


def kept(number: float, digits: int) -> str:
    """A number as it is written by hand: `digits` significant digits, and no exponent."""
    return (
        f"{Decimal(f'{number:.{digits - 1}e}'):f}" if 0 < abs(number) < math.inf else exact(number)
    )


class Pass(NamedTuple):
    """`room` is RCⱼ before the move, and `value` is KV after it."""

    action: Action
    item: int | None
    utilities: dict[int, float]  # Gᵢ of the items that K could choose
    misfits: frozenset[int]  # those that it could not, for lack of room
    room: tuple[float, ...]
    value: float


@dataclass(frozen=True)
class WorkedEpoch:
    """One whole epoch."""

    weights: tuple[float, ...]
    passes: tuple[Pass, ...]
    packed: frozenset[int]

    @property
    def value(self) -> float:
        """KV."""
        return self.passes[-1].value

    @property
    def chosen(self) -> list[int]:
        """The items that were moved for their G, in order."""
        return [one.item for one in self.passes if one.utilities and one.item is not None]

    @property
    def effort(self) -> int:
        """How many Gs there are to work out."""
        return sum(len(one.utilities) for one in self.passes)

    @property
    def is_moderate(self) -> bool:
        """Whether the weights bend the values, without drowning them."""
        return _WEIGHTS[0] <= min(self.weights) and max(self.weights) <= _WEIGHTS[1]

    def is_clear(self, digits: int = DIGITS) -> bool:
        """Whether every choice stands, however each step on the way is rounded to `digits`."""
        step = _STEP / 10 ** (digits - DIGITS)
        slack = [_slack(weight, step) for weight in self.weights]
        return all(_is_clear(one, slack) for one in self.passes)


def _slack(weight: float, step: float) -> float:
    """How far off a G may be, as a share. A weight is written with one decimal less than digits."""
    error = 0 if weight == 1 else step * (1 + _ROUNDINGS_IN_CHANGE * abs(weight - 1))
    return _ROUNDINGS_IN_G * step + (error / weight if weight > 0 else math.inf)


def _is_clear(one: Pass, slack: Sequence[float]) -> bool:
    if one.item not in one.utilities:
        return True
    winner = one.utilities[one.item]

    def blur(item: int) -> float:
        return abs(utility) * slack[item] if math.isfinite(utility := one.utilities[item]) else 0

    return all(
        abs(winner - rival) > blur(one.item) + blur(item)
        for item, rival in one.utilities.items()
        if item != one.item
    )


def worked(trace: Trace) -> list[WorkedEpoch]:
    """The finished epochs of a trace."""
    epochs, passes = [], list[Pass]()
    utilities: dict[int, float | None] = {}
    misfits: dict[int, bool] = {}
    for phase in trace.phases:
        if isinstance(phase, events.EpochStarted):
            weights, room, passes, utilities, misfits = phase.weights, phase.residual, [], {}, {}
        elif isinstance(phase, events.KnapsackActivation):
            utilities, misfits = utilities | phase.utilities, misfits | phase.misfits
            ranked = {item: g for item, g in sorted(utilities.items()) if g is not None}
            large = frozenset(item for item in ranked if misfits.get(item))
            open_to_k = {item: g for item, g in ranked.items() if item not in large}
            passes.append(Pass(phase.action, phase.item, open_to_k, large, room, phase.value))
            room = phase.residual
        elif isinstance(phase, events.EpochEnded):
            rest = frozenset(range(trace.problem.n)) - {*phase.packed}
            if rest and passes[-1].action == Action.ASSIGN:
                # At the bound K stops at once, where a student goes on to see that nothing fits.
                passes.append(Pass(Action.NOTHING, None, {}, rest, room, phase.value))
            epochs.append(WorkedEpoch(weights, tuple(passes), frozenset(phase.packed)))
    return epochs
