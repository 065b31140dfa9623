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
        """Return Gᵢ = IFKᵢ / Σⱼ CSⱼ·(Aᵢⱼ / bⱼ).

        Parameters
        ----------
        item : int
            The item i, counted from 0.
        signal : float
            Its weighted value IFKᵢ.
        knapsack : Knapsack
            The state of the knapsack in this pass.

        Returns
        -------
        float
            The utility. It is infinite for an item that needs no overloaded resource.
        """
        surplus, shares = knapsack.surplus, knapsack.shares[item]  # CSⱼ and Aᵢⱼ / bⱼ
        burden = fsum(map(mul, surplus, shares))
        if isnan(burden):  # a capacity of 0 gave a term 0·∞, which counts as 0
            burden = fsum(term for term in map(mul, surplus, shares) if term > 0)
        return ratio(signal, burden)

    def rates(self, knapsack: Knapsack) -> list[float]:
        """Return the numbers that stand for {rate} in `term`.

        Parameters
        ----------
        knapsack : Knapsack
            The state of the knapsack in this pass.

        Returns
        -------
        list of float
            The constraint surplus CSⱼ of each resource.
        """
        return knapsack.surplus
