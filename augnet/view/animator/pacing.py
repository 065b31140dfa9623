"""How a movie or the window moves from stop to stop: what travels, and how long each is held."""

from typing import NamedTuple

import numpy as np

from augnet.base.arrays import Floats
from augnet.explain.labels import titles
from augnet.explain.storyboard import Stop
from augnet.learning.decisions import WeightChange
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.frame_layout import FrameLayout
from augnet.view.animator.panels.network_layout import NetworkLayout

TICK = 0.04  # seconds between two pictures of a travelling signal
_LEAST_TICKS = 3  # for each leg; with fewer, nothing is seen to move
_TRAVEL_SHARE, _LONGEST_TRAVEL = 0.45, 0.9  # of a stop's time, and in seconds
_LAST_PERIODS, _LEAST_LAST = 5, 3.0
_OPENING = 4.0  # seconds for the very first signals, while the viewer reads what this is about

Leg = list[Floats]  # the routes along which signals travel at the same time


class Transition(NamedTuple):
    """One stop in time. First the signals travel over `backdrop`, and then the stop is held."""

    stop: Stop
    backdrop: Stop
    pulses: list[Floats]  # where the signals are at each tick
    hold: float  # in seconds


def transition(
    scene: FrameLayout, level: str, stop: Stop, before: Stop | None, fps: float, last: bool
) -> Transition:
    """A stop lasts 1/fps seconds with its travel; a decision, and the last stop, last longer."""
    backdrop, legs = _approach(scene, stop, before)
    ticks = int(min(_TRAVEL_SHARE / fps, _LONGEST_TRAVEL) / TICK / max(len(legs), 1))
    ticks *= ticks >= _LEAST_TICKS
    seconds = max(_LAST_PERIODS / fps, _LEAST_LAST) if last else _periods(scene, level, stop) / fps
    hold = seconds - TICK * ticks * len(legs)
    if ticks and legs and scene.opens(stop):
        ticks = int(_OPENING / TICK / len(legs))
    shares = (np.arange(ticks) + 0.5) / max(ticks, 1)
    pulses = [
        points for leg in legs for points in np.stack([_along(route, shares) for route in leg], 1)
    ]
    return Transition(stop, backdrop, pulses, hold)


def _periods(scene: FrameLayout, level: str, stop: Stop) -> int:
    if stop.chapter:
        epoch = stop.chapter.last
        return (2 if epoch is scene.story.epochs[0] else 3 if epoch.improves else 1) + (
            level == "pass"
        )
    phase = scene.trace.phases[stop.phase]
    if stop.kind == "signal":
        return 1 + isinstance(phase, events.KnapsackActivation | events.EpochEnded | WeightChange)
    return 1 + bool(scene.turning_point(stop) and scene.trace.epoch(phase.k).improves)


def _approach(scene: FrameLayout, stop: Stop, before: Stop | None) -> tuple[Stop, list[Leg]]:
    """The offers of a pass travel over the pass before, so that K's choice is not given away."""
    if stop.kind not in ("signal", "pass"):
        return stop, []
    phases, wiring = scene.trace.phases, scene.wiring(stop)
    phase = phases[stop.phase]
    kind, state = titles.kind_of(phase), scene.story.state(stop.phase)
    if stop.kind == "signal":
        sends = kind in (events.InitialOutput, events.ItemOutput, events.KnapsackOutput)
        legs = [_sent(kind, wiring, state)] if sends else []
        return stop, [leg for leg in legs if leg]
    legs = [_sent(kind, wiring, state) for kind in (events.InitialOutput, events.ItemOutput)]
    if not (before and before.kind == "pass" and phases[before.phase].k == phase.k):
        before = Stop("pass", stop.phase - 1)
    return before, [leg for leg in legs if leg]


def _sent(kind: type, wiring: NetworkLayout, state: State) -> Leg:
    if kind is events.KnapsackOutput:
        return [wiring.control, *map(wiring.feedback, np.flatnonzero(state.ofkt).tolist())]
    routes, signals = wiring.offers, state.oftk
    if kind is events.InitialOutput:
        routes, signals = wiring.wakes, state.ofi
    if wiring.is_grid:
        return routes if signals.any() else []
    return [routes[item] for item in np.flatnonzero(signals)]


def _along(route: Floats, shares: Floats) -> Floats:
    """The points at these shares of a route's length."""
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(route, axis=0), axis=1)))
    return np.column_stack([np.interp(shares * lengths[-1], lengths, axis) for axis in route.T])
