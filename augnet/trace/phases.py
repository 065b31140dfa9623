"""What a trace stores beside events."""

from dataclasses import dataclass, field
from typing import Any

from augnet.base.event import Event
from augnet.heuristics import HeuristicInfo
from augnet.network.events import ItemEvent
from augnet.problem import Problem


@dataclass(frozen=True)
class Header:
    """What holds for a whole trace."""

    problem: Problem
    settings: dict[str, Any]
    upper_bound: float
    prices: tuple[float, ...]
    heuristics: tuple[HeuristicInfo, ...]
    excerpt: bool = False  # one epoch of a longer search


@dataclass(slots=True)
class Sweep:
    """The same function of the item nodes `first`…`first + count − 1`, stored as what changed."""

    kind: type[ItemEvent]
    k: int
    t: int
    first: int
    count: int = 0
    changes: dict[int, float] = field(default_factory=dict)

    @property
    def items(self) -> range:
        """The items whose function ran."""
        return range(self.first, self.first + self.count)


# One line of a saved trace, and one frame of a signal-level animation.
Phase = Event | Sweep
