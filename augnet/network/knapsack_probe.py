"""Read the paper's nodes after each function, and say what happened as their typed events."""

from collections.abc import Callable, Mapping
from itertools import filterfalse
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from augnet.base.event import Event
from augnet.base.ties import winner
from augnet.heuristics import describe
from augnet.network import events
from augnet.network.node import Node
from augnet.network.nodes import ItemNode, KnapsackNode
from augnet.network.probe import Probe, Recorder, code
from augnet.network.signals import Action, Control

if TYPE_CHECKING:
    from augnet.network.graph import Network

Value = TypeVar("Value")


def _offer(node: ItemNode) -> float:
    """Read the edge, on which an overridden `send` may have put something else."""
    return float(node.to_knapsack["signal"] if "K" in node.outgoing else node.oftk)


_ITEM_EVENTS: dict[str, tuple[type[events.ItemEvent], Callable[[Any], float]]] = {
    "input": (events.ItemInput, attrgetter("ift")),
    "activation": (events.ItemActivation, attrgetter("state")),
    "output": (events.ItemOutput, _offer),
}


class KnapsackProbe(Probe):
    """The observer of the paper's network. K's events hold what changed since the pass before."""

    network: "Network"

    def __init__(self, network: "Network") -> None:
        super().__init__(network)
        self._ifk: dict[int, float] = {}
        self._utilities: dict[int, float] = {}
        self._misfits: dict[int, bool] = {}
        self._rates: tuple[float, ...] = ()
        self._too_large: list[int] = []
        self._inside: set[int] = set()

    def event(self, function: str, node: Node, k: int, t: int) -> Event:
        if isinstance(node, ItemNode) and node.name in self.network.item_numbers:
            kind, result = _ITEM_EVENTS[function]
            return kind(self.network.item_numbers[node.name], float(result(node)), k=k, t=t)
        if node is not self.network.knapsack:
            return super().event(function, node, k, t)
        if function == "input":
            return self._knapsack_input(k, t)
        return self._activation(k, t) if function == "activation" else self._output(k, t)

    def record(self, recorder: Recorder, function: str, nodes: list[Node], k: int, t: int) -> None:
        if len(nodes) == len(self.network.item_numbers) and nodes == self.network.items:
            kind, result = _ITEM_EVENTS[function]  # an event for each item would take much longer
            recorder.append_layer(kind, k, t, list(map(float, map(result, nodes))))
        else:
            super().record(recorder, function, nodes, k, t)

    def _knapsack_input(self, k: int, t: int) -> events.KnapsackInput:
        node = self.network.knapsack
        # The next function moves an item, so note now what G and the fit are judged on.
        rates = getattr(node.heuristic, "rates", None)
        self._rates = tuple(map(float, rates(node.knapsack))) if rates else ()
        self._too_large = too_large(node)

        before, self._ifk = self._ifk, dict(enumerate(map(float, node.ifk)))
        return events.KnapsackInput(_changes(before, self._ifk, 0.0), k=k, t=t)

    def _activation(self, k: int, t: int) -> events.KnapsackActivation:
        node = self.network.knapsack
        utilities = {item: float(utility) for item, utility in node.utilities.items()}
        misfits = dict.fromkeys(self._too_large, True)
        skipped_a_misfit = node.action == Action.ASSIGN and winner(utilities) in misfits
        before = self._inside ^ (set() if node.item is None else {int(node.item)})
        self._inside = before if type(node) is KnapsackNode else {*self._packed()}
        event = events.KnapsackActivation(
            Action(node.action),
            None if node.item is None else int(node.item),
            _changes(self._utilities, utilities, None),
            _changes(self._misfits, misfits, False),
            self._rates,
            tuple(node.knapsack.residual_capacity),
            node.knapsack.value,
            skipped_a_misfit or node.action == Action.RESTORE,
            tuple(sorted(before ^ self._inside)),
            k=k,
            t=t,
        )
        self._utilities, self._misfits = utilities, misfits
        return event

    def _output(self, k: int, t: int) -> events.KnapsackOutput:
        node = self.network.knapsack
        feedback = {
            i: code(edge["signal"]) for i, edge in enumerate(node.to_items) if edge["signal"]
        }
        return events.KnapsackOutput(Control(node.to_initial["signal"]), feedback, k=k, t=t)

    def epoch_started(self, k: int) -> events.EpochStarted:
        node = self.network.knapsack
        node.begin_epoch()
        node.begun = True
        self._utilities, self._misfits, self._inside = {}, {}, {*self._packed()}
        fixed = (self.network.item_numbers[t.name] for t in self.network.items if not t.first_state)
        return events.EpochStarted(
            describe(node.heuristic).name,
            tuple(self.network.weights.tolist()),
            tuple(fixed),
            self._packed(),
            tuple(node.knapsack.residual_capacity),
            node.knapsack.value,
            k=k,
            t=0,
        )

    def epoch_ended(self) -> events.EpochEnded:
        knapsack = self.network.knapsack.knapsack
        return events.EpochEnded(knapsack.value, self._packed(), not knapsack.overfull)

    def _packed(self) -> tuple[int, ...]:
        packed = self.network.knapsack.knapsack.packed
        return tuple(item for item, inside in enumerate(packed) if inside)


def too_large(node: KnapsackNode) -> list[int]:
    """Return the items that might go in now, but for the room. ST adds none while overfull."""
    waiting = node.open_items
    if node.starts_full:
        waiting = [] if node.knapsack.overfull else node.removed_items
    return list(filterfalse(node.knapsack.fits, waiting))


def _changes(
    before: Mapping[int, Value], after: Mapping[int, Value], absent: Value
) -> dict[int, Value]:
    changed = {item: new for item, new in after.items() if new != before.get(item, absent)}
    return changed | dict.fromkeys(sorted(before.keys() - after.keys()), absent)
