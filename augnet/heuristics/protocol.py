"""The shape of a heuristic."""

import math
from dataclasses import dataclass
from typing import Protocol

from augnet.base.event import Origin
from augnet.heuristics.knapsack_state import Knapsack


class Heuristic(Protocol):
    """Any object with a `utility` method. It may also set the fields of `HeuristicInfo`."""

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Gᵢ, from the item's weighted value IFKᵢ (`signal`) and the state of the knapsack."""


@dataclass(frozen=True)
class HeuristicInfo:
    """What a trace keeps of a heuristic, so that it can explain G without the code."""

    name: str
    starts_full: bool = False  # remove the smallest G, instead of adding the largest
    formula: str = "utility(IFK{i})"  # G in symbols; {i} is the item's number
    term: str = ""  # if G = IFK / Σⱼ term: that term, from {A}, {b} and {rate}
    origin: Origin = Origin.USER
    least_cost: float = 0.0  # the Σ is never less than this share of cᵢ


def describe(heuristic: Heuristic) -> HeuristicInfo:
    """Collect a heuristic's optional fields."""
    # A subclass with a G of its own must not inherit the name and formula of another.
    own = heuristic if "utility" not in vars(type(heuristic)) else None
    fields = {**vars(type(heuristic)), **getattr(heuristic, "__dict__", {})}

    def field(name: str, default: str) -> str:
        return str(fields.get(name, getattr(own, name, default)))

    return HeuristicInfo(
        field("name", type(heuristic).__name__),
        bool(getattr(heuristic, "starts_full", False)),
        field("formula", HeuristicInfo.formula),
        field("term", ""),
        Origin(field("origin", Origin.USER)),
        float(field("least_cost", "0")),
    )


def ratio(top: float, bottom: float) -> float:
    """top / bottom, and infinity where bottom is 0."""
    return top / bottom if bottom else math.inf
