"""The signals that travel on the network's edges, and the names of its nodes."""

from enum import IntEnum, StrEnum
from typing import Any

# networkx's own attribute dict for an edge. "signal" is what it carries now, "t" the pass in
# which that was sent, and on Tᵢ→K "weight" is ωᵢ.
Edge = dict[str, Any]

# OFKTᵢ. The paper has 0 and 1; −1 exists only under the `tables` reading.
QUIET, CHOSEN, RESTORED = 0, 1, -1


class Control(IntEnum):
    """The signal OFKI, which the initial node receives as IFI: stop, next pass or next epoch."""

    STOP = 0
    NEXT_PASS = 1
    NEXT_EPOCH = 2


class Action(StrEnum):
    """What the knapsack node did in a pass: assign, remove or restore an item, or nothing."""

    ASSIGN = "assign"
    REMOVE = "remove"
    RESTORE = "restore"
    NOTHING = "nothing"


# Python 3.11 is slow to look these up on their classes.
STOP, NEXT_PASS, NEXT_EPOCH = Control.STOP, Control.NEXT_PASS, Control.NEXT_EPOCH
ASSIGN, REMOVE, RESTORE, NOTHING = Action.ASSIGN, Action.REMOVE, Action.RESTORE, Action.NOTHING


def loose() -> Edge:
    """Return an edge that leads nowhere, as a node holds in place of one that is cut."""
    return {"signal": QUIET, "t": 0, "weight": 1.0}


def item_name(item: int) -> str:
    """Return the name of an item's node. Arrays count from 0, and names from T1."""
    return f"T{item + 1}"
