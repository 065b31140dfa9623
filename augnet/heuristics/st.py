"""The dual-gradient heuristic of Senju and Toyoda."""

from math import fsum, inf

from augnet.base.event import Origin
from augnet.heuristics.knapsack_state import Knapsack
from augnet.heuristics.protocol import ratio


class ST:
    """Start full, and remove the item with the least value for its part in the overload."""

    name = "st"
    starts_full = True
    formula = "IFK{i} / Σ(CSj · A{i}j / bj)"
    term = "{rate}·{A}/{b}"
    origin = Origin.PAPER

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Gᵢ = IFKᵢ / Σⱼ CSⱼ·(Aᵢⱼ / bⱼ)."""
        surplus, capacity = knapsack.surplus, knapsack.capacities
        burdens = [
            surplus[j] * (need / capacity[j] if capacity[j] else inf)
            for j, need in enumerate(knapsack.needs[item])
            if need and surplus[j]
        ]
        return ratio(signal, fsum(burdens))

    def rates(self, knapsack: Knapsack) -> list[float]:
        """CSⱼ, the {rate} in each term."""
        return knapsack.surplus
