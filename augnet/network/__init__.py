"""Nodes on a graph, the scheduler that runs them, and the network of the paper's Figure 1.

It is the definition of the method: all else reads its events, or is tested to be equal to it.
"""

from augnet.network.graph import Network, NodeTypes
from augnet.network.layered import LayeredNetwork
from augnet.network.node import Node
from augnet.network.nodes import InitialNode, ItemNode, KnapsackNode
from augnet.network.scheduler import Scheduler
from augnet.network.signals import Action, Control

__all__ = [
    "Action",
    "Control",
    "InitialNode",
    "ItemNode",
    "KnapsackNode",
    "LayeredNetwork",
    "Network",
    "Node",
    "NodeTypes",
    "Scheduler",
]
