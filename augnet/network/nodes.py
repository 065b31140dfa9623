"""The paper's three kinds of node. Each equation of its section 2.3 is one method.

`input`, `activation` and `output` return a result, and are the ones to override.
"""

from math import isnan
from typing import TYPE_CHECKING

from augnet.base.ties import winner
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic, Knapsack
from augnet.network.node import Node
from augnet.network.signals import (
    ASSIGN,
    CHOSEN,
    NEXT_EPOCH,
    NEXT_PASS,
    NOTHING,
    QUIET,
    REMOVE,
    RESTORE,
    RESTORED,
    STOP,
    Action,
    Control,
    Edge,
    item_name,
    loose,
)

if TYPE_CHECKING:
    import networkx as nx


class InitialNode(Node):
    """The node I, which keeps the clock and starts each pass (section 2.3.1).

    Parameters
    ----------
    from_knapsack : dict, optional
        The edge K→I. In a graph, a node gets its edges from there.
    to_items : list of dict, optional
        The edges I→Tᵢ.

    Attributes
    ----------
    t, k : int
        The pass and the epoch, which together are the state θI.
    """

    inherits = "t", "k", "ifi", "ofi"

    def __init__(
        self, from_knapsack: Edge | None = None, to_items: list[Edge] | None = None
    ) -> None:
        self.from_knapsack, self.to_items = from_knapsack or loose(), to_items or []
        self.ifi, self.ofi = NEXT_PASS, 0
        self.t, self.k = 0, 1

    def input(self) -> Control:
        """Return IFI(t) = OFKI(t − 1), where IFI(0) = 1."""
        signal: Control = self.from_knapsack["signal"]
        return signal

    def activation(self) -> tuple[int, int]:
        """Return θI = (t, k): the next pass, the next epoch, or (0, 0) to stop."""
        if self.ifi == NEXT_PASS:
            return self.t + 1, self.k
        if self.ifi == NEXT_EPOCH:
            return 1, self.k + 1
        return 0, 0

    def output(self) -> int:
        """Return OFI = 1 if t > 0, else 0."""
        return 1 if self.t > 0 else 0

    @property
    def stopped(self) -> bool:
        """Whether the clock stands at t = 0, as it does once IFI = 0 has come."""
        return self.t == 0

    def receive(self) -> None:
        """Keep the result of `input` as `ifi`."""
        self.ifi = self.received = self.input()

    def activate(self) -> None:
        """Keep the result of `activation` as `t` and `k`."""
        self.t, self.k = self.state = self.activation()

    def send(self) -> None:
        """Put the result of `output` on the edges I→Tᵢ."""
        self.ofi = self.sent = self.output()
        for edge in self.to_items:
            edge["signal"], edge["t"] = self.ofi, self.t

    def connect(self, graph: "nx.DiGraph[str]", name: str) -> None:
        """Take the edges K→I and I→Tᵢ from the graph."""
        super().connect(graph, name)
        (self.from_knapsack,), self.to_items = self.incoming.values(), [*self.outgoing.values()]


class ItemNode(Node):
    """The node Tᵢ, which offers its item's value until K chooses the item (section 2.3.2).

    Parameters
    ----------
    item : int
        The item i, counted from 0.
    value : float
        Its value cᵢ.
    from_initial, from_knapsack, to_knapsack : dict, optional
        The edges I→Tᵢ, K→Tᵢ and Tᵢ→K. In a graph, a node gets its edges from there.

    Attributes
    ----------
    state : int
        The state θTᵢ: 1 while the item is on offer, and 0 afterwards.
    """

    state: int
    inherits = "t", "ift", "ofkt", "state", "first_state", "oftk"

    def __init__(
        self,
        item: int,
        value: float,
        from_initial: Edge | None = None,
        from_knapsack: Edge | None = None,
        to_knapsack: Edge | None = None,
    ) -> None:
        self.item, self.value = item, value  # i, counted from 0, and cᵢ
        self.from_initial, self.from_knapsack = from_initial or loose(), from_knapsack or loose()
        self.to_knapsack = to_knapsack or loose()
        self._to_all = [self.to_knapsack]
        self.t, self.ift, self.ofkt = 0, 0, QUIET
        self.state = self.first_state = 1  # θTᵢ, now and as an epoch begins
        self.oftk = 0.0

    def input(self) -> int:
        """Return IFTᵢ = OFI."""
        signal: int = self.from_initial["signal"]
        return signal

    def activation(self) -> int:
        """Return θTᵢ, which is 1 when an epoch begins and 0 once OFKTᵢ = 1."""
        if not self.ift:  # not woken
            return self.state
        if self.t == 1:  # how IFI = 2 reaches a node with no edge to hear it on
            return self.first_state
        if self.ofkt == CHOSEN:
            return 0
        return 1 if self.ofkt == RESTORED else self.state

    def output(self) -> float:
        """Return OFTKᵢ = θTᵢ·cᵢ."""
        return self.state * self.value

    def receive(self) -> None:
        """Keep the result of `input` as `ift`, and read OFKTᵢ."""
        self.t, self.ofkt = self.from_initial["t"], self.from_knapsack["signal"]
        self.ift = self.input()

    def activate(self) -> None:
        """Keep the result of `activation` as `state`."""
        self.state = self.activation()

    def send(self) -> None:
        """Put the result of `output` on the edge Tᵢ→K, and on any other that leaves this node."""
        self.oftk = self.output()
        for edge in self._to_all:
            edge["signal"], edge["t"] = self.oftk, self.t

    def connect(self, graph: "nx.DiGraph[str]", name: str) -> None:
        """Take the edges I→Tᵢ, K→Tᵢ and Tᵢ→K from the graph. One that is cut stays silent."""
        super().connect(graph, name)
        self.from_initial = self.incoming.get("I") or loose()
        self.from_knapsack = self.incoming.get("K") or loose()
        self.to_knapsack, self._to_all = (
            self.outgoing.get("K") or loose(),
            [*self.outgoing.values()],
        )


class KnapsackNode(Node):
    """The node K, which ranks the items, moves one and says what follows (section 2.3.3).

    Utilities that are equal but for rounding tie, and a tie goes to the lowest item number.

    Parameters
    ----------
    knapsack : Knapsack
        The state of the knapsack, which this node changes.
    reading : str
        The reading of the paper, "tables" or "printed".
    target : float
        The KV, in whole units, that proves a packing optimal.
    from_items, to_items : list of dict, optional
        The edges Tᵢ→K and K→Tᵢ. In a graph, a node gets its edges from there.
    to_initial : dict, optional
        The edge K→I.

    Attributes
    ----------
    heuristic : Heuristic
        The heuristic that gives Gᵢ in this epoch.
    utilities : dict of int to float
        The utility Gᵢ of each item that competes in this pass.
    unheard : set of int
        The items from which no edge leads here. K cannot move them.
    last_epoch : bool
        Set it, and K sends 0 at the end of this epoch.
    """

    heuristic: Heuristic
    begun = False  # a recorder begins an epoch ahead of pass 1, so as to read how it starts
    inherits = (
        "t",
        "knapsack",
        "heuristic",
        "from_items",
        "ifk",
        "open_items",
        "removed_items",
        "utilities",
        "action",
        "item",
        "epoch_over",
    )

    def __init__(
        self,
        knapsack: Knapsack,
        reading: str,
        target: float,
        from_items: list[Edge] | None = None,
        to_items: list[Edge] | None = None,
        to_initial: Edge | None = None,
    ) -> None:
        self.knapsack, self.reading, self.target = knapsack, reading, target
        self.from_items = self._forward = from_items or [loose() for _ in knapsack.values]
        self.to_items = to_items or [loose() for _ in knapsack.values]
        self.to_initial = to_initial or loose()
        self._to_others = [self.to_initial]
        self.unheard: set[int] = set()
        self.t = 0
        self.ifk = [0.0] * len(knapsack.values)
        self.open_items: list[int] = []  # SUAI under KMW, SURI under ST
        self.removed_items: list[int] = []  # SRI
        self.utilities: dict[int, float] = {}  # Gᵢ of the items that compete
        self.action: Action = NOTHING
        self.item: int | None = None
        self.asked: int | None = None
        self.epoch_over = self.last_epoch = False
        self.ofki, self.ofkt = NEXT_PASS, [QUIET] * len(knapsack.values)

    def input(self) -> list[float]:
        """Return IFKᵢ = OFTKᵢ·ωᵢ for each item."""
        return [edge["signal"] * edge["weight"] for edge in self.from_items]

    def activation(self) -> tuple[Action, int | None]:
        """Return θK: the kind of move, and the item to move or None."""
        if not self.starts_full:
            return ASSIGN, self.assign()
        if self.knapsack.overfull:
            return REMOVE, self.remove()
        return RESTORE, self.restore()

    def utility(self) -> dict[int, float]:
        """Return Gᵢ for each open item. One that has a value and sends 0 does not compete."""
        ifk, knapsack, utilities = self.ifk, self.knapsack, {}
        for item in self.open_items:
            if ifk[item] or not (knapsack.values[item] or item in self.unheard):
                self.asked = item  # for the message, should the heuristic fail
                utilities[item] = self.heuristic.utility(item, ifk[item], knapsack)
        self.asked = None
        return utilities

    def assign(self) -> int | None:
        """Return argmax G if it fits, or under `tables` argmax G among those that fit."""
        if self.reading == "tables":
            return winner(self.utilities, among=self.knapsack.fits)
        item = winner(self.utilities)
        return item if item is not None and self.knapsack.fits(item) else None

    def remove(self) -> int | None:
        """Return argmin G, the item to remove while ERUⱼ > 0 for any j."""
        return winner(self.utilities, smallest=True)

    def restore(self) -> int | None:
        """Return the removed item with the greatest cᵢ that fits again (`tables` only)."""
        if self.reading != "tables":
            return None
        fitting = filter(self.knapsack.fits, sorted({*self.removed_items} - self.unheard))
        return max(fitting, key=self.knapsack.values.__getitem__, default=None)

    def output(self) -> tuple[Control, list[int]]:
        """Return OFKI and every OFKTᵢ."""
        return self.output_to_initial(), self.output_to_items()

    def output_to_initial(self) -> Control:
        """Return OFKI: 1 within an epoch and 2 at its end, or 0 if it is the last.

        Only the search knows about repeats and restarts, so it is what turns the last 2 into 0.
        """
        if not self.epoch_over:
            return NEXT_PASS
        return STOP if self.last_epoch else NEXT_EPOCH

    def output_to_items(self) -> list[int]:
        """Return OFKTᵢ: 1 for the item assigned or removed, −1 for one restored, else 0."""
        signals = [QUIET] * len(self.to_items)
        if self.item is not None:
            signals[self.item] = RESTORED if self.action == RESTORE else CHOSEN
        return signals

    def receive(self) -> None:
        """Keep the result of `input` as `ifk`. In pass 1, begin the epoch first."""
        self.t = self._heard_pass()
        if self.t == 1 and not self.begun:
            self.begin_epoch()
        self.ifk, self.begun = self.input(), False

    def activate(self) -> None:
        """Work out the utilities, and make the move that `activation` chooses."""
        ranking = not self.starts_full or self.knapsack.overfull
        self.utilities = self.utility() if ranking else {}
        _check(self.utilities)
        action, self.item = self.activation()
        self.action = NOTHING if self.item is None else action
        if self.item is not None:
            self._move(self.item)
        self.epoch_over = self.item is None or self._nothing_follows()

    def send(self) -> None:
        """Put the results of `output` on the edges K→I and K→Tᵢ."""
        self.ofki, self.ofkt = self.output()
        for edge, signal in zip(self.to_items, self.ofkt, strict=True):
            edge["signal"], edge["t"] = signal, self.t
        for edge in self._to_others:
            edge["signal"], edge["t"] = self.ofki, self.t

    def connect(self, graph: "nx.DiGraph[str]", name: str) -> None:
        """Take the edges from the graph. Any node may speak for an item on an edge with "item".

        A cut edge stays silent, and keeps its weight for one that is laid again. An edge to a node
        that is no item carries OFKI.
        """
        super().connect(graph, name)
        self.begun = False
        items = {item_name(item): item for item in range(len(self.from_items))}
        heard = {
            edge.get("item", items.get(source)): edge for source, edge in self.incoming.items()
        }
        self.unheard, before = {*items.values()} - heard.keys(), self.from_items
        self.from_items = [heard.get(item, {"signal": 0.0, "t": 0}) for item in items.values()]
        for edge, old in zip(self.from_items, before, strict=True):
            edge.setdefault("weight", old["weight"])
        self.to_items = [self.outgoing.get(target) or loose() for target in items]
        self.to_initial = self.outgoing.get("I") or loose()
        self._to_others = [edge for target, edge in self.outgoing.items() if target not in items]

    @property
    def starts_full(self) -> bool:
        """Whether the heuristic removes items, as ST does, or adds them, as KMW does."""
        return bool(getattr(self.heuristic, "starts_full", False))

    def begin_epoch(self) -> None:
        """Set RCⱼ = bⱼ under KMW, and ERUⱼ = Σᵢ Aᵢⱼ − bⱼ under ST."""
        self.knapsack.begin(full=self.starts_full)
        self.open_items, self.removed_items = list(self.knapsack.items), []

    def _move(self, item: int) -> None:
        (self.removed_items if self.action == RESTORE else self.open_items).remove(item)
        if self.action == REMOVE:
            self.removed_items.append(item)
            self.knapsack.remove(item)
        else:
            self.knapsack.add(item)

    def _nothing_follows(self) -> bool:
        knapsack = self.knapsack
        if self.starts_full:
            return not knapsack.overfull and self.restore() is None
        # OFKI = 0 outranks 1: no further pass once SUAI is empty or KV = UB.
        done = all(knapsack.packed) or knapsack.value_units >= self.target
        return done and not any(map(knapsack.fits, self.open_items))


def _check(utilities: dict[int, float]) -> None:
    if any(map(isnan, utilities.values())):
        item = next(item for item, utility in utilities.items() if isnan(utility))
        raise SettingsError(
            f"The heuristic gave nan as the utility of {item_name(item)}; it must return a number."
        )
