"""Our extension, after Pirkul's surrogate prices: weigh each resource by its LP dual price."""

import math

from augnet.base.event import Origin
from augnet.base.ties import without_noise
from augnet.heuristics.knapsack_state import Knapsack


class Priced:
    """Our heuristic that starts empty and adds the item with the most value for its LP cost."""

    name = "priced"
    starts_full = False
    formula = "IFK{i} / Σ(uj · A{i}j)"
    term = "{rate}·{A}"
    origin = Origin.EXTENSION
    # An item that uses only unpriced resources costs this share of its value, not nothing. With
    # an infinite G it would go first whatever its weight, and learning could never drop it.
    least_cost = 2.0**-10

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Return Gᵢ = IFKᵢ / Σⱼ uⱼ·Aᵢⱼ, which stays the same all through an epoch.

        Every item that the LP takes in part has Gᵢ = ωᵢ. G is rounded to about eight digits, so
        that these items tie in spite of the noise in the prices.
        """
        if not any(knapsack.needs[item]):
            return math.inf
        cost = 0.0
        for need, price in zip(knapsack.needs[item], knapsack.prices, strict=True):
            cost += price * need
        return without_noise(signal / (max(cost, self.least_cost * knapsack.values[item]) or 1.0))

    def rates(self, knapsack: Knapsack) -> list[float]:
        """Return the dual prices uⱼ, which stand for {rate} in `term`."""
        return knapsack.prices
