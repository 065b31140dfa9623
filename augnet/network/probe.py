"""Read a node after each function and say what happened, as an event."""

from numbers import Real
from typing import TYPE_CHECKING, Any, Protocol

from augnet.base.event import Event
from augnet.base.number_format import as_text
from augnet.network import events
from augnet.network.node import Node
from augnet.network.nodes import ItemNode
from augnet.network.overrides import overrides
from augnet.network.signals import Control, Edge

if TYPE_CHECKING:
    from augnet.network.layered import LayeredNetwork

RESULTS = {"input": "received", "activation": "state", "output": "sent"}
_ITEM_RESULTS = {"input": "ift", "activation": "state", "output": "oftk"}


def code(signal: float) -> float:
    """Return a signal as an int, unless a user's node has sent a fraction."""
    return float(signal) if signal % 1 else int(signal)


def signal_text(signal: Any) -> str:
    """Write a signal. A number keeps all its digits."""
    return str(signal * 1) if isinstance(signal, Real) else as_text(signal)


def _signals(edges: dict[str, Edge]) -> dict[str, str]:
    return {str(name): signal_text(edge["signal"]) for name, edge in edges.items()}


class Recorder(Protocol):
    """A recorder keeps the events of a network, as a trace does."""

    def append(self, event: Event) -> None:
        """Record an event."""

    def append_layer(
        self, kind: type[events.ItemEvent], k: int, t: int, values: list[float]
    ) -> None:
        """Record an event of this kind for every item."""


class Probe:
    """An observer that makes an event of any node's function. The nodes know nothing of it."""

    def __init__(self, network: "LayeredNetwork") -> None:
        self.network = network

    def event(self, function: str, node: Node, k: int, t: int) -> Event:
        """Return the event of the function that `node` has just run."""
        if node is not (initial := self.network.initial):
            kept = _ITEM_RESULTS if isinstance(node, ItemNode) else RESULTS
            received, state, _ = (str(getattr(node, name)) for name in kept.values())
            inputs = {"received": received} | ({"state": state} if function == "output" else {})
            inputs = _signals(node.incoming) if function == "input" else inputs
            sent = _signals(node.outgoing) if function == "output" else {}
            formula = overrides(type(node)).get(function, "")
            result = str(getattr(node, kept[function]))
            return events.NodeRan(str(node.name), function, result, inputs, sent, formula, k=k, t=t)
        if function == "input":
            return events.InitialInput(Control(initial.ifi), k=k, t=t)
        if function == "activation":
            return events.InitialActivation(int(initial.t), int(initial.k), k=k, t=t)
        return events.InitialOutput(code(initial.ofi), k=k, t=t)

    def record(self, recorder: Recorder, function: str, nodes: list[Node], k: int, t: int) -> None:
        """Record the function that all these nodes have just run."""
        for node in nodes:
            recorder.append(self.event(function, node, k, t))

    def epoch_started(self, k: int) -> Event | None:
        """Return the event that marks the start of an epoch, if this network has one."""
        return None

    def epoch_ended(self) -> Event | None:
        """Return the event that marks the end of an epoch, if this network has one."""
        return None
