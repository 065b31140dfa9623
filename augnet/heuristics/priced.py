"""Our extension, after Pirkul's surrogate prices: weigh each resource by its LP dual price."""

from augnet.base.event import Origin
from augnet.heuristics.knapsack import Knapsack
from augnet.heuristics.protocol import ratio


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
        """Gᵢ = IFKᵢ / Σⱼ uⱼ·Aᵢⱼ. It stays the same all through an epoch."""
        cost = 0.0
        for need, price in zip(knapsack.needs[item], knapsack.prices, strict=True):
            cost += price * need
        if any(knapsack.needs[item]):
            cost = max(cost, self.least_cost * knapsack.values[item]) or 1.0
        return ratio(signal, cost)

    def rates(self, knapsack: Knapsack) -> list[float]:
        """uⱼ, the {rate} in each term."""
        return knapsack.prices
