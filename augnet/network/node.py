"""What every node has: three functions, and the edges on which it hears and speaks."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from augnet.network.signals import Edge

if TYPE_CHECKING:
    import networkx as nx

# A node's functions in the order in which they run, each with the method that keeps its result.
FUNCTIONS = {"input": "receive", "activation": "activate", "output": "send"}


class Node(ABC):
    """The base class of nodes, which run an input, an activation and an output in that order.

    Write `input`, `activation` and `output`, which each return a result. The scheduler calls
    `receive`, `activate` and `send`, which keep that result or put it on the edges. A node knows
    its own edges and nothing of any other node.

    Attributes
    ----------
    name : str
        Its name in the graph.
    incoming, outgoing : dict of str to dict
        Its edges, by the name of the node at the other end. Each holds its latest "signal".
    t : int
        The pass, as it came with the signals from earlier layers. It is 1 as an epoch begins.
    received, state, sent
        The latest results of the three functions, at first 0.
    formulas : dict of str to str, optional
        A class may state the formula of each function, which the trace then shows.
    """

    name: str
    inherits: tuple[str, ...] = ("t",)  # the attributes that it takes from a node that it replaces
    t: int
    received: Any
    state: Any
    sent: Any

    @abstractmethod
    def input(self) -> Any:
        """Read the incoming edges."""

    @abstractmethod
    def activation(self) -> Any:
        """Work out the new state."""

    @abstractmethod
    def output(self) -> Any:
        """Return one signal for all outgoing edges, or a dict from node names to signals."""

    def signals(self, layer: float | None = None) -> dict[str, Any]:
        """Return the incoming signals by sender, each times the weight of its edge if it has one.

        Parameters
        ----------
        layer : float, optional
            The layer of the senders. The default is all.

        Returns
        -------
        dict
        """
        return {
            source: edge["signal"] * edge["weight"] if "weight" in edge else edge["signal"]
            for source, edge in self.incoming.items()
            if layer is None or self._layer_of[source] == layer
        }

    def receive(self) -> None:
        """Keep the result of `input` as `received`."""
        self.t = self._heard_pass()
        self.received = self.input()

    def activate(self) -> None:
        """Keep the result of `activation` as `state`."""
        self.state = self.activation()

    def send(self) -> None:
        """Put the result of `output` on the outgoing edges. Those that a dict leaves out get 0."""
        self.sent = sent = self.output()
        for target, edge in self.outgoing.items():
            edge["signal"] = sent.get(target, 0) if isinstance(sent, Mapping) else sent
            edge["t"] = self.t

    def connect(self, graph: "nx.DiGraph[str]", name: str) -> None:
        """Take the edges that the graph has for this node. It is called whenever they change."""
        self.name, self.layer = name, graph.nodes[name]["layer"]
        for result in ("t", "received", "state", "sent"):  # so that no subclass needs an __init__
            setattr(self, result, getattr(self, result, 0))
        self.incoming: dict[str, Edge] = dict(graph.pred[name])
        self.outgoing: dict[str, Edge] = dict(graph.succ[name])
        self._layer_of = {source: graph.nodes[source]["layer"] for source in self.incoming}
        earlier = (source for source, layer in self._layer_of.items() if layer < self.layer)
        self._forward = [self.incoming[source] for source in earlier]

    def _heard_pass(self) -> int:
        for edge in self._forward:
            if edge["t"]:  # a node that hears no clock sends 0
                return int(edge["t"])
        return 0
