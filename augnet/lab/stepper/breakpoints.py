"""Conditions for the stepper to stop on."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from augnet.base.event import Event
from augnet.base.number_format import exact, operand, rounded
from augnet.errors import SettingsError, unknown
from augnet.explain.explanation import find_item
from augnet.learning import decisions
from augnet.network import events
from augnet.problem import Problem
from augnet.trace import State

DECISIONS: dict[str, type[Event]] = {
    "improvement": decisions.Improved,
    "improved": decisions.Improved,
    "reinforced": decisions.Reinforced,
    "repeat": decisions.RepeatDiscarded,
    "backtrack": decisions.Backtracked,
    "alpha": decisions.AlphaRaised,
    "stage2": decisions.StageTwo,
    "restart": decisions.Restarted,
    "stop": decisions.Stopped,
}
# Each signal, with the event that carries it. Its lower-case name is its place in a State.
SIGNALS: dict[str, type[Event]] = {
    "IFI": events.InitialInput,
    "OFI": events.InitialOutput,
    "IFT": events.ItemInput,
    "OFTK": events.ItemOutput,
    "IFK": events.KnapsackInput,
    "OFKT": events.KnapsackOutput,
    "OFKI": events.KnapsackOutput,
}


@dataclass(frozen=True)
class Breakpoint:
    """A condition to stop on. `holds` is asked of each event and the state after it."""

    description: str
    holds: Callable[[Event, State], bool]


def parse(what: str, value: float | None, problem: Problem) -> Breakpoint:
    """Return a breakpoint on a decision, on an item's move, or with `value` on a signal."""
    if value is not None:
        return _on_signal(what, value, problem)
    if what.lower() == "improvement":
        return Breakpoint("improvement", _is_improvement)
    if kind := DECISIONS.get(what.lower().removesuffix("ed")) or DECISIONS.get(what.lower()):
        return Breakpoint(what.lower(), lambda event, _: isinstance(event, kind))
    try:
        item = find_item(what, problem)
    except SettingsError:
        choices = [*DECISIONS, f"T1 to T{problem.n}", "a signal such as OFKI=2"]
        raise SettingsError(unknown("breakpoint", what, choices)) from None
    return Breakpoint(
        f"K moves T{item + 1}",
        lambda event, _: isinstance(event, events.KnapsackActivation) and event.item == item,
    )


def _is_improvement(event: Event, state: State) -> bool:
    """Return whether learning beat all earlier epochs; `improved` also takes a run's first."""
    if not isinstance(event, decisions.Improved):
        return False
    return event.previous is not None and event.epoch == state.best_epoch


def _on_signal(what: str, value: float, problem: Problem) -> Breakpoint:
    parts = re.fullmatch(r"([A-Z]+)(\d*)", what.upper())
    if not parts or parts[1] not in SIGNALS:
        raise SettingsError(unknown("signal", what, SIGNALS))
    name, kind = parts[1], SIGNALS[parts[1]]
    items = [find_item(f"T{parts[2]}", problem)] if parts[2] else range(problem.n)

    def holds(event: Event, state: State) -> bool:
        if not isinstance(event, kind):
            return False
        signals = getattr(state, name.lower())
        if name in ("IFI", "OFKI"):
            return bool(signals == value)
        fired = [event.item] if isinstance(event, events.ItemEvent) else items
        return any(i in items and _shown_as(signals[i], value) for i in fired)

    return Breakpoint(f"{what.upper()} = {exact(value)}", holds)


def _shown_as(signal: float, value: float) -> bool:
    close = math.isclose(signal, value, rel_tol=5e-5)
    return close or value in (float(rounded(signal)), float(operand(signal)))
