"""Base heuristics: each says how useful an item looks to the knapsack node."""

from augnet.heuristics.kmw import KMW
from augnet.heuristics.knapsack_state import Knapsack
from augnet.heuristics.priced import Priced
from augnet.heuristics.protocol import Heuristic, HeuristicInfo, describe, ratio
from augnet.heuristics.st import ST

BUILT_IN: dict[str, Heuristic] = {"kmw": KMW(), "st": ST(), "priced": Priced()}

__all__ = [
    "BUILT_IN",
    "KMW",
    "ST",
    "Heuristic",
    "HeuristicInfo",
    "Knapsack",
    "Priced",
    "describe",
    "ratio",
]
