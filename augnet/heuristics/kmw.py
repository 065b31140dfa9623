"""The primal-gradient heuristic of Kochenberger, McCarl and Wyman."""

from math import fsum, inf

from augnet.base.event import Origin
from augnet.heuristics.knapsack_state import Knapsack
from augnet.heuristics.protocol import ratio


class KMW:
    """Start empty, and add the item with the most value for its share of the room that is left."""

    name = "kmw"
    starts_full = False
    formula = "IFK{i} / Σ(A{i}j / RCj)"
    term = "{A}/{rate}"
    origin = Origin.PAPER

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Gᵢ = IFKᵢ / Σⱼ (Aᵢⱼ / RCⱼ)."""
        room = knapsack.residual_capacity
        shares = [
            need / room[j] if room[j] else inf
            for j, need in enumerate(knapsack.needs[item])
            if need
        ]
        return ratio(signal, fsum(shares))  # fsum rounds once, so equal Gs stay within a tie

    def rates(self, knapsack: Knapsack) -> list[float]:
        """RCⱼ, the {rate} in each term."""
        return knapsack.residual_capacity
