"""Time the frames of a movie or the window: which signals travel, and how long a frame stays."""

from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Floats
from augnet.explain.labels import titles
from augnet.explain.storyboard import Stop
from augnet.learning.decisions import WeightChange
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.frame_layout import FrameLayout
from augnet.view.animator.panels.network import NetworkLayout
from augnet.view.animator.search_layout import SearchLayout

TICK = 0.04  # seconds between two pictures of a travelling signal
_LEAST_TICKS = 3  # for each leg; with fewer, nothing is seen to move
_TRAVEL_SHARE, _LONGEST_TRAVEL = 0.45, 0.9  # of a stop's time, and in seconds
_LAST_PERIODS, _LEAST_LAST = 5, 3.0
_OPENING = 4.0  # seconds for the very first signals, while the viewer reads what this is about

Leg = list[Floats]  # the routes along which signals travel at the same time


class Transition(NamedTuple):
    """How a stop is reached: signals travel over `backdrop`, and then the stop is held."""

    stop: Stop
    backdrop: Stop
    pulses: list[Floats]  # where the signals are at each tick
    hold: float  # in seconds


def transition(
    layout: FrameLayout | SearchLayout, stop: Stop, before: Stop | None, fps: float, last: bool
) -> Transition:
    """Time a stop: 1/fps seconds with its signals, and longer for a decision or the last stop."""
    last_seconds = max(_LAST_PERIODS / fps, _LEAST_LAST)
    if isinstance(layout, SearchLayout):
        periods = 2 if layout.improves(stop) else 1
        return Transition(stop, stop, [], last_seconds if last else periods / fps)
    backdrop, legs = _signal_routes(layout, stop, before)
    ticks = int(min(_TRAVEL_SHARE / fps, _LONGEST_TRAVEL) / TICK / max(len(legs), 1))
    if ticks < _LEAST_TICKS:
        ticks = 0
    seconds = last_seconds if last else _periods(layout, stop) / fps
    hold = seconds - TICK * ticks * len(legs)
    if ticks and legs and layout.opens(stop):
        ticks = int(_OPENING / TICK / len(legs))
    shares = (np.arange(ticks) + 0.5) / max(ticks, 1)
    pulses = [
        points for leg in legs for points in np.stack([_along(route, shares) for route in leg], 1)
    ]
    return Transition(stop, backdrop, pulses, hold)


def _periods(layout: FrameLayout, stop: Stop) -> int:
    """Return how many times 1/fps seconds a stop lasts."""
    if stop.chapter:
        epoch = stop.chapter.last
        periods = 2 if epoch is layout.story.epochs[0] else 3 if epoch.improves else 1
        return periods + 1 if layout.level == "pass" else periods
    phase = layout.trace.phases[stop.phase]
    if stop.kind == "signal":
        decides = isinstance(phase, events.KnapsackActivation | events.EpochEnded | WeightChange)
    else:
        decides = bool(layout.turning_point(stop)) and layout.trace.epoch(phase.k).improves
    return 2 if decides else 1


def _signal_routes(layout: FrameLayout, stop: Stop, before: Stop | None) -> tuple[Stop, list[Leg]]:
    """Return the frame over which signals travel to a stop, and their routes.

    The offers of a pass travel over the pass before, so that K's choice is not given away.
    """
    if stop.kind not in ("signal", "pass"):
        return stop, []
    phases, network = layout.trace.phases, layout.network_layout(stop)
    phase = phases[stop.phase]
    kind, state = titles.kind_of(phase), layout.story.trace.state_after(stop.phase)
    if stop.kind == "signal":
        sends = kind in (events.InitialOutput, events.ItemOutput, events.KnapsackOutput)
        legs = [_routes_of(kind, network, state)] if sends else []
        return stop, [leg for leg in legs if leg]
    legs = [_routes_of(kind, network, state) for kind in (events.InitialOutput, events.ItemOutput)]
    if not (before and before.kind == "pass" and phases[before.phase].k == phase.k):
        before = Stop("pass", stop.phase - 1)
    return before, [leg for leg in legs if leg]


def _routes_of(kind: type, network: NetworkLayout, state: State) -> Leg:
    if kind is events.KnapsackOutput:
        return [network.control, *map(network.feedback, np.flatnonzero(state.ofkt).tolist())]
    routes, signals = network.to_knapsack, state.oftk
    if kind is events.InitialOutput:
        routes, signals = network.from_initial, state.ofi
    if network.is_grid:
        return routes if signals.any() else []
    return [routes[item] for item in np.flatnonzero(signals)]


def _along(route: Floats, shares: Floats) -> Floats:
    """Return the points at these shares of a route's length."""
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(route, axis=0), axis=1)))
    return np.column_stack([np.interp(shares * lengths[-1], lengths, axis) for axis in route.T])
