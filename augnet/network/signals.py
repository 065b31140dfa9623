"""What travels on the edges."""

from enum import IntEnum, StrEnum
from typing import Any

# networkx's own attribute dict for an edge. "signal" is what it carries now, "t" the pass in
# which that was sent, and on Tᵢ→K "weight" is ωᵢ.
Edge = dict[str, Any]

# OFKTᵢ. The paper has 0 and 1; −1 exists only under the `tables` reading.
QUIET, CHOSEN, RESTORED = 0, 1, -1


class Control(IntEnum):
    """OFKI, which the initial node receives as IFI."""

    STOP = 0
    NEXT_PASS = 1
    NEXT_EPOCH = 2


class Action(StrEnum):
    """What the knapsack node did in a pass."""

    ASSIGN = "assign"
    REMOVE = "remove"
    RESTORE = "restore"
    NOTHING = "nothing"


def item_name(item: int) -> str:
    """The node name of an item: arrays count from 0, names from T1."""
    return f"T{item + 1}"
