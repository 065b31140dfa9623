"""The primal-gradient heuristic of Kochenberger, McCarl and Wyman."""

from math import fsum, inf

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
        """Return Gᵢ = IFKᵢ / Σⱼ (Aᵢⱼ / RCⱼ).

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
            The utility. It is infinite for an item that needs nothing.
        """
        shares, room = [], knapsack.residual_capacity
        for j, need in enumerate(knapsack.needs[item]):
            if need:
                shares.append(need / room[j] if room[j] else inf)
        return ratio(signal, fsum(shares))  # fsum rounds once, so equal Gs stay within a tie

    def rates(self, knapsack: Knapsack) -> list[float]:
        """Return the numbers that stand for {rate} in `term`.

        Parameters
        ----------
        knapsack : Knapsack
            The state of the knapsack in this pass.

        Returns
        -------
        list of float
            The residual capacity RCⱼ of each resource.
        """
        return knapsack.residual_capacity
