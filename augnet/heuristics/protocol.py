"""What a heuristic must provide, and what it may provide to have its formula explained."""

import math
from dataclasses import dataclass
from typing import Protocol

from augnet.base.event import Origin
from augnet.heuristics.knapsack_state import Knapsack


class Heuristic(Protocol):
    """A heuristic is any object with a `utility` method.

    It may also set the fields of `HeuristicInfo`, and have a method `rates(knapsack)` that returns
    the number for {rate} of each resource.
    """

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Return the utility Gᵢ of an item. It is called for every open item in every pass.

        Parameters
        ----------
        item : int
            The item i, counted from 0.
        signal : float
            Its weighted value IFKᵢ.
        knapsack : Knapsack
            The state of the knapsack in this pass, to be read and not changed.

        Returns
        -------
        float
            The utility. Items whose utilities are equal but for rounding tie, and the lowest number
            wins.
        """


@dataclass(frozen=True)
class HeuristicInfo:
    """What a trace keeps of a heuristic, so that it can explain G without the heuristic's code.

    Parameters
    ----------
    name : str
        The name that is shown.
    starts_full : bool, default False
        Whether an epoch starts with every item and removes the smallest G, instead of starting
        empty and adding the largest.
    formula : str, default "utility(IFK{i})"
        G in symbols, where {i} stands for the item's number.
    term : str, default ""
        If G = IFK / Σⱼ term, that term, written with {A}, {b} and {rate}.
    origin : Origin, default Origin.USER
        Whose idea the heuristic is.
    least_cost : float, default 0.0
        The share of cᵢ below which the sum never falls.
    """

    name: str
    starts_full: bool = False
    formula: str = "utility(IFK{i})"
    term: str = ""
    origin: Origin = Origin.USER
    least_cost: float = 0.0


def describe(heuristic: Heuristic) -> HeuristicInfo:
    """Collect the optional fields of a heuristic.

    Parameters
    ----------
    heuristic : Heuristic
        A built-in heuristic or one of your own.

    Returns
    -------
    HeuristicInfo
        Its fields, with defaults for those that it does not set.
    """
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
    """Divide two numbers, and give infinity where the divisor is 0.

    Parameters
    ----------
    top, bottom : float
        The dividend and the divisor.

    Returns
    -------
    float
        The quotient.

    Examples
    --------
    >>> ratio(6, 4), ratio(6, 0)
    (1.5, inf)
    """
    return top / bottom if bottom else math.inf
