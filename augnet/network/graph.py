"""Build the network's graph, and wire its nodes together as in Figure 1."""

from dataclasses import dataclass

import numpy as np

from augnet.base.arrays import Floats
from augnet.bound import Bound
from augnet.core import Core
from augnet.heuristics import Heuristic, Knapsack
from augnet.network.nodes import InitialNode, ItemNode, KnapsackNode
from augnet.network.signals import QUIET, Control, Edge, item_name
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


class Network:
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
        The wiring. Each node holds its object as "node", and each edge its latest "signal".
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
        names = [item_name(item) for item in range(problem.n)]
        self.graph: nx.DiGraph[str] = nx.DiGraph()
        self.graph.add_node("I", layer=0)
        self.graph.add_nodes_from(names, layer=1)
        self.graph.add_node("K", layer=2)

        wake = [self._connect("I", name, name="OFI", signal=0) for name in names]
        offer = [self._connect(name, "K", name="OFTK", signal=0.0, weight=1.0) for name in names]
        feedback = [self._connect("K", name, name="OFKT", signal=QUIET) for name in names]
        control = self._connect("K", "I", name="OFKI", signal=Control.NEXT_PASS)

        self.initial = types.initial(control, wake)
        self.items = [
            types.item(item, value, wake[item], feedback[item], offer[item])
            for item, value in enumerate(problem.values.tolist())
        ]
        self.knapsack = types.knapsack(
            Knapsack(problem, bound.prices), reading, bound.target, offer, feedback, control
        )
        for name, node in zip(self.graph, [self.initial, *self.items, self.knapsack], strict=True):
            self.graph.nodes[name]["node"] = node
        self.control, self._weighted_edges, self._whole = control, offer, Core.whole(problem)

    @property
    def weights(self) -> Floats:
        """The weights ω, as they stand on the edges Tᵢ→K."""
        return np.array([edge["weight"] for edge in self._weighted_edges], dtype=np.float64)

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
        core, knapsack = core or self._whole, self.knapsack.knapsack
        self.knapsack.heuristic = heuristic
        knapsack.items, knapsack.others_packed = core.free.tolist(), core.packed
        free = set(knapsack.items)
        for node in self.items:
            node.first_state = 1 if node.item in free else 0
        numbers = np.asarray(weights, float).tolist()
        for edge, weight in zip(self._weighted_edges, numbers, strict=True):
            edge["weight"] = weight

    def _connect(self, source: str, target: str, **attributes: object) -> Edge:
        self.graph.add_edge(source, target, t=0, **attributes)
        return self.graph[source][target]
