"""The dual-gradient heuristic of Senju and Toyoda."""

from math import fsum, isnan
from operator import mul

from augnet.base.event import Origin
from augnet.heuristics.knapsack_state import Knapsack
from augnet.heuristics.protocol import ratio


class ST:
    """The heuristic that starts full and removes the item with the least value for its overload."""

    name = "st"
    starts_full = True
    formula = "IFK{i} / Σ(CSj · A{i}j / bj)"
    term = "{rate}·{A}/{b}"
    origin = Origin.PAPER

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        """Return Gᵢ = IFKᵢ / Σⱼ CSⱼ·(Aᵢⱼ / bⱼ), or infinity if it needs no overloaded resource."""
        surplus, shares = knapsack.surplus, knapsack.shares[item]  # CSⱼ and Aᵢⱼ / bⱼ
        burden = fsum(map(mul, surplus, shares))
        if isnan(burden):  # a capacity of 0 gave a term 0·∞, which counts as 0
            burden = fsum(term for term in map(mul, surplus, shares) if term > 0)
        return ratio(signal, burden)

    def rates(self, knapsack: Knapsack) -> list[float]:
        """Return the constraint surpluses CSⱼ, which stand for {rate} in `term`."""
        return knapsack.surplus
