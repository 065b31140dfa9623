"""The base heuristics. Each gives the utility G by which the knapsack node ranks the items.

To add one, write a class like that in `kmw.py`; `protocol.py` says what it needs. Pass it as
`heuristic=`, or give it a name in `BUILT_IN` and in `augnet.base.choices`. It runs on the network
engine, and every view explains it from its `name`, `formula` and `term`.
"""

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
