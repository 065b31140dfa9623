"""Our extension, after Pirkul's surrogate prices: weigh each resource by its LP dual price."""

import math

from augnet.base.event import Origin
from augnet.base.ties import without_noise
from augnet.heuristics.knapsack_state import Knapsack


class Priced:
    """Start empty, and add the item with the most value for its cost at the LP's prices."""

    name = "priced"
    starts_full = False
    formula = "IFK{i} / Σ(uj · A{i}j)"
    term = "{rate}·{A}"
    origin = Origin.EXTENSION
    # An item that uses only unpriced resources costs this share of its value, not nothing. With
    # an infinite G it would go first whatever its weight, and learning could never drop it.
    least_cost = 2.0**-10

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Gᵢ = IFKᵢ / Σⱼ uⱼ·Aᵢⱼ. It stays the same all through an epoch.

        Every item that the LP takes in part has Gᵢ = ωᵢ. G is settled, so that these truly tie.
        """
        if not any(knapsack.needs[item]):
            return math.inf
        cost = 0.0
        for need, price in zip(knapsack.needs[item], knapsack.prices, strict=True):
            cost += price * need
        return without_noise(signal / (max(cost, self.least_cost * knapsack.values[item]) or 1.0))

    def rates(self, knapsack: Knapsack) -> list[float]:
        """uⱼ, the {rate} in each term."""
        return knapsack.prices
