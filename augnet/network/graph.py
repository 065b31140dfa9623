"""Build the network's graph, and wire its nodes together as in Figure 1."""

from dataclasses import dataclass

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.user_errors import is_augnet_code
from augnet.bound import Bound
from augnet.core import Core
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic, Knapsack
from augnet.network.knapsack_probe import KnapsackProbe
from augnet.network.layered import LayeredNetwork
from augnet.network.node import Node
from augnet.network.nodes import InitialNode, ItemNode, KnapsackNode
from augnet.network.plugin_errors import heuristic_failure, named_item, node_failure
from augnet.network.signals import QUIET, Control, item_name
from augnet.problem import Problem


@dataclass(frozen=True)
class NodeTypes:
    """The classes from which a network's nodes are made.

    Parameters
    ----------
    initial : type[InitialNode], default InitialNode
        The class of the initial node I.
    item : type[ItemNode], default ItemNode
        The class of the item nodes Tᵢ.
    knapsack : type[KnapsackNode], default KnapsackNode
        The class of the knapsack node K.
    """

    initial: type[InitialNode] = InitialNode
    item: type[ItemNode] = ItemNode
    knapsack: type[KnapsackNode] = KnapsackNode


class Network(LayeredNetwork):
    """The network of one problem, with the edges I→Tᵢ, Tᵢ→K, K→Tᵢ and K→I.

    Parameters
    ----------
    problem : Problem
        The problem, which gives one node for each item.
    bound : Bound
        Its LP bound, at which the knapsack node may stop.
    reading : str
        The reading of the paper, "tables" or "printed".
    types : NodeTypes, optional
        The node classes, if they are not the built-in ones.

    Attributes
    ----------
    graph : networkx.DiGraph
        The wiring. Each node holds its object as "node", and each edge its latest "signal". What
        you change in it takes effect when a scheduler resumes.
    initial : InitialNode
        The node I.
    items : list of ItemNode
        The nodes Tᵢ.
    knapsack : KnapsackNode
        The node K.
    control : dict
        The edge K→I.
    """

    def __init__(
        self, problem: Problem, bound: Bound, reading: str, types: NodeTypes | None = None
    ) -> None:
        import networkx as nx  # here, so that a search on the kernels starts without it

        types = types or NodeTypes()
        self.item_numbers = {item_name(item): item for item in range(problem.n)}
        self.most_passes, self._core = 1000 + 10 * problem.n, Core.whole(problem)
        self._whole = self._core
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_node("I", layer=0)
        graph.add_nodes_from(names := self.item_numbers, layer=1)
        graph.add_node("K", layer=2)
        graph.add_edges_from((("I", t) for t in names), t=0, name="OFI", signal=0)
        graph.add_edges_from(((t, "K") for t in names), t=0, name="OFTK", signal=0.0, weight=1.0)
        graph.add_edges_from((("K", t) for t in names), t=0, name="OFKT", signal=QUIET)
        graph.add_edge("K", "I", t=0, name="OFKI", signal=Control.NEXT_PASS)

        wake, control = list(graph["I"].values()), graph["K"]["I"]
        offer, feedback = list(graph.pred["K"].values()), [graph["K"][name] for name in names]
        graph.nodes["I"]["node"] = types.initial(control, wake)
        for (name, i), value in zip(names.items(), problem.values.tolist(), strict=True):
            graph.nodes[name]["node"] = types.item(i, value, wake[i], feedback[i], offer[i])
        graph.nodes["K"]["node"] = types.knapsack(
            Knapsack(problem, bound.prices), reading, bound.target, offer, feedback, control
        )
        super().__init__(graph)

    @property
    def weights(self) -> Floats:
        """The weights ω, as they stand on the edges Tᵢ→K."""
        return np.array([edge["weight"] for edge in self.knapsack.from_items], dtype=np.float64)

    def prepare(self, heuristic: Heuristic, weights: Floats, core: Core | None = None) -> None:
        """Set up the next epoch.

        Parameters
        ----------
        heuristic : Heuristic
            The heuristic by which K ranks the items.
        weights : ndarray of float
            A weight for each item, or for each free item of `core`.
        core : Core, optional
            The items to decide on. The nodes of the others begin the epoch switched off.
        """
        if core:
            weights = core.full_weights(weights)
        self.knapsack.heuristic = heuristic
        if (core or self._whole) is not self._core:
            self._core = core or self._whole
            self._open_the_core()
        numbers = np.asarray(weights, float).tolist()
        for edge, weight in zip(self.knapsack.from_items, numbers, strict=True):
            edge["weight"] = weight

    def new_probe(self) -> KnapsackProbe:
        """Return the observer that makes the paper's typed events."""
        return KnapsackProbe(self)

    def _failure(self, error: Exception, node: Node, when: str) -> str | None:
        if node is self.knapsack and (message := heuristic_failure(error, self.knapsack, when)):
            return message
        item, problem = self.item_numbers.get(node.name), self.knapsack.knapsack.problem
        place = node.name if item is None else named_item(item, problem)
        parts = [self.knapsack.heuristic, *self.nodes.values()]
        return node_failure(error, node, place, when, parts)

    def _open_the_core(self) -> None:
        free, knapsack = self._core.free.tolist(), self.knapsack.knapsack
        knapsack.items = [item for item in free if item not in self.knapsack.unheard]
        knapsack.others_packed, is_free = self._core.packed, set(free)
        for node in self.items:
            node.first_state = 1 if self.item_numbers[node.name] in is_free else 0

    def _wire(self) -> None:
        for name, kind in (("I", InitialNode), ("K", KnapsackNode)):
            if not isinstance(self.nodes.get(name), kind):
                raise SettingsError(
                    f"The graph has no {kind.__name__} called {name}, and the knapsack's network "
                    "cannot run without one."
                )
        if not self.graph.has_edge("K", "I"):
            raise SettingsError("The graph has no edge K → I, so nothing could end an epoch.")
        super()._wire()

    def _connected(self) -> None:
        self.knapsack: KnapsackNode = self.graph.nodes["K"]["node"]
        present = map(self.nodes.get, self.item_numbers)
        self.items = [node for node in present if isinstance(node, ItemNode)]
        self._open_the_core()
        read = {id(edge) for edge in self.knapsack.from_items}
        read.update(id(edge) for t in self.items for edge in (t.from_initial, t.from_knapsack))
        for node in (self.knapsack, *self.items):
            for source, edge in node.incoming.items():
                if id(edge) not in read and is_augnet_code(type(node)):
                    raise SettingsError(
                        f"{node.name} would not read the edge {source} → {node.name}. An item node "
                        "reads the edges from I and K. K reads one edge for each item: that from "
                        "its node, or in its place one with item=its number from 0. A subclass "
                        "can read others from self.incoming."
                    )
