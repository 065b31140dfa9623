"""The primal-gradient heuristic of Kochenberger, McCarl and Wyman."""

from math import fsum
from operator import truediv

from augnet.base.event import Origin
from augnet.heuristics.knapsack_state import Knapsack
from augnet.heuristics.protocol import ratio


class KMW:
    """The heuristic that starts empty and adds the item with the most value for its share of room.

    Examples
    --------
    >>> import augnet
    >>> augnet.solve(augnet.example("first"), heuristic=KMW(), strategy="none").value
    75
    """

    name = "kmw"
    starts_full = False
    formula = "IFK{i} / Σ(A{i}j / RCj)"
    term = "{A}/{rate}"
    origin = Origin.PAPER

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Return Gᵢ = IFKᵢ / Σⱼ (Aᵢⱼ / RCⱼ), which is infinite for an item that needs nothing."""
        needs, room = knapsack.needs[item], knapsack.residual_capacity
        try:
            share = fsum(map(truediv, needs, room))  # fsum rounds once, so equal Gs stay tied
        except ZeroDivisionError:  # a resource is used up, which matters only if the item needs it
            share = fsum(ratio(need, left) for need, left in zip(needs, room, strict=True) if need)
        return ratio(signal, share)

    def rates(self, knapsack: Knapsack) -> list[float]:
        """Return the residual capacities RCⱼ, which stand for {rate} in `term`."""
        return knapsack.residual_capacity
