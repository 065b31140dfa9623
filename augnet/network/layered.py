"""A network of any kind: a graph whose nodes lie in layers."""

from collections.abc import Iterator
from itertools import chain
from numbers import Real
from operator import is_
from typing import TYPE_CHECKING, Any

from augnet.errors import AugnetError, SettingsError
from augnet.network.events import GraphChanged
from augnet.network.node import Node
from augnet.network.nodes import InitialNode
from augnet.network.overrides import overrides
from augnet.network.plugin_errors import node_failure
from augnet.network.probe import Probe
from augnet.network.signals import Control, Edge

if TYPE_CHECKING:
    import networkx as nx


class LayeredNetwork:
    """A networkx graph that a `Scheduler` can run.

    Parameters
    ----------
    graph : networkx.DiGraph
        Each node holds its object as "node" and a number as "layer". One object is an
        `InitialNode`, and the one edge that enters it carries the `Control` signal.

    Attributes
    ----------
    layers : dict of float to list of Node
        The nodes of each layer, from the first layer to the last.
    initial, final : Node
        The node that keeps the clock, and the node that tells it what follows.
    control : dict
        The edge from `final` to `initial`.
    changes : list of GraphChanged
        What has been done to the graph since the network was made.
    """

    most_passes = 100_000  # an epoch that takes more is taken to be endless

    def __init__(self, graph: "nx.DiGraph[str]") -> None:
        self.graph = graph
        self.changes: list[GraphChanged] = []
        self._nodes: dict[str, dict[str, Any]] = {}
        self._wire()

    @property
    def nodes(self) -> dict[str, Node]:
        """The node objects that the graph holds, by name."""
        return {name: held["node"] for name, held in self.graph.nodes(data=True) if "node" in held}

    def rewire(self) -> bool:
        """Follow the changes to the graph's nodes and edges, and return whether there were any.

        Raises
        ------
        SettingsError
            If the graph cannot run. Once it is mended, the network goes on.
        """
        if self._is_as_wired():
            return False
        changes = list(self._differences())
        self._wire()
        self.changes += changes
        return True

    def new_probe(self) -> Probe:
        """Return the observer that makes this network's events."""
        return Probe(self)

    def raise_if_users(self, error: Exception, node: Node, when: str) -> None:
        """Raise an error from `node` again with its place, if a user's code caused it."""
        is_told = isinstance(error, AugnetError | MemoryError)
        if not is_told and (message := self._failure(error, node, when)):
            raise SettingsError(message) from error

    def _failure(self, error: Exception, node: Node, when: str) -> str | None:
        return node_failure(error, node, node.name, when, self.nodes.values())

    def _wire(self) -> None:
        import networkx as nx

        graph = self.graph
        for name, held in graph.nodes(data=True):
            if not isinstance(held.get("node"), Node) or not isinstance(held.get("layer"), Real):
                raise SettingsError(
                    f"The node {name} needs a Node object and the number of its layer, as in "
                    f"graph.add_node({name!r}, node=MyNode(), layer=1)."
                )
        nodes = self.nodes
        if len(set(map(id, nodes.values()))) < len(nodes):
            raise SettingsError("One object stands for two nodes. Make an object for each.")
        clocks = {name: node for name, node in nodes.items() if isinstance(node, InitialNode)}
        if len(clocks) != 1:
            raise SettingsError(f"The graph needs one InitialNode, and has {len(clocks)}.")
        first, self.initial = clocks.popitem()
        if graph.in_degree(first) != 1:
            raise SettingsError(
                f"One edge must lead to {first}, for the signal that ends an epoch. The graph has "
                f"{graph.in_degree(first)}."
            )
        (last,) = graph.pred[first]
        layer = nx.get_node_attributes(graph, "layer")
        forward = nx.subgraph_view(graph, filter_edge=lambda a, b: layer[a] < layer[b])
        if first == last or not nx.has_path(forward, first, last):
            raise SettingsError(f"No edges lead from {first}, layer by layer, to {last}.")
        self.final, self.control = nodes[last], graph[last][first]
        self.control.setdefault("signal", Control.NEXT_PASS)
        for edge in self._edges():
            edge.setdefault("signal", 0)
            edge.setdefault("t", 0)
        self.layers: dict[float, list[Node]] = {number: [] for number in sorted({*layer.values()})}
        for name, node in nodes.items():
            if old := self._nodes.get(name):  # so that a replacement goes on where the old one was
                shared = {*node.inherits} & {*old["node"].inherits} & vars(old["node"]).keys()
                vars(node).update({key: vars(old["node"])[key] for key in shared})
            node.connect(graph, name)
            self.layers[layer[name]].append(node)
        self._connected()
        self._nodes = {name: held.copy() for name, held in graph.nodes(data=True)}
        self._targets = {name: dict(targets) for name, targets in graph.adjacency()}
        self.edges = list(self._edges())

    def _connected(self) -> None:
        """Note what this kind of network needs to know of its nodes, or refuse them."""

    def _edges(self) -> Iterator[Edge]:
        return chain.from_iterable([targets.values() for _, targets in self.graph.adjacency()])

    def _is_as_wired(self) -> bool:
        return (
            dict(iter(self.graph.nodes(data=True))) == self._nodes
            and dict(self.graph.adjacency()) == self._targets
            and all(map(is_, self._edges(), self.edges))  # one that was cut and laid again is new
        )

    def _differences(self) -> Iterator[GraphChanged]:
        graph, before = self.graph, self._nodes
        yield from (GraphChanged("removed", (str(name),)) for name in before if name not in graph)
        for name, held in graph.nodes(data=True):
            node, old = held.get("node"), before.get(name, {})
            if old.get("node") is not node or old.get("layer") != held.get("layer"):
                how = "moved" if old.get("node") is node else "replaced" if old else "added"
                now = type(node).__name__, held.get("layer", 0), overrides(type(node))
                yield GraphChanged(how, (str(name),), *now)
        edges = dict.fromkeys((a, b) for a, targets in self._targets.items() for b in targets)
        for edge in edges | dict.fromkeys(graph.edges):
            if (edge in edges) != graph.has_edge(*edge):
                yield GraphChanged("removed" if edge in edges else "added", tuple(map(str, edge)))
