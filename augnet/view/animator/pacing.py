"""Time the frames of a movie or the window: which signals travel, and how long a frame stays."""

from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Floats
from augnet.explain.storyboard import Stop

TICK = 0.04  # seconds between two pictures of a travelling signal
_LEAST_TICKS = 3  # for each leg; with fewer, nothing is seen to move
_TRAVEL_SHARE, _LONGEST_TRAVEL = 0.45, 0.9  # of a stop's time, and in seconds
_LAST_PERIODS, _LEAST_LAST = 5, 3.0
_OPENING = 4.0  # seconds for the very first signals, while the viewer reads what this is about

Leg = list[Floats]  # the routes along which signals travel at the same time


class Transition(NamedTuple):
    """How a stop is reached: signals travel over `backdrop`, and then the stop is held."""

    backdrop: Stop
    pulses: list[Floats]  # where the signals are at each tick
    hold: float  # in seconds


def hold(periods: int, fps: float, last: bool) -> float:
    """Return the seconds of a stop that lasts so many times 1/fps. The last one lasts longest."""
    return max(_LAST_PERIODS / fps, _LEAST_LAST) if last else periods / fps


def travel(backdrop: Stop, legs: list[Leg], seconds: float, fps: float, opens: bool) -> Transition:
    """Let signals travel in the first part of a stop's `seconds`, or slowly if it `opens` a run."""
    ticks = int(min(_TRAVEL_SHARE / fps, _LONGEST_TRAVEL) / TICK / max(len(legs), 1))
    if ticks < _LEAST_TICKS or not legs:
        return Transition(backdrop, [], seconds)
    shown = int(_OPENING / TICK / len(legs)) if opens else ticks
    shares = (np.arange(shown) + 0.5) / shown
    pulses = [at for leg in legs for at in np.stack([along(route, shares) for route in leg], 1)]
    return Transition(backdrop, pulses, seconds - TICK * ticks * len(legs))


def along(route: Floats, shares: Floats) -> Floats:
    """Return the points at these shares of a route's length."""
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(route, axis=0), axis=1)))
    return np.column_stack([np.interp(shares * lengths[-1], lengths, axis) for axis in route.T])
