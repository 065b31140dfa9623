"""Nodes on a graph, the scheduler that runs them, and the network of the paper's Figure 1.

It is the definition of the method: all else reads its events, or is tested to be equal to it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from augnet.network.graph import Network, NodeTypes
from augnet.network.layered import LayeredNetwork
from augnet.network.node import Node
from augnet.network.nodes import InitialNode, ItemNode, KnapsackNode
from augnet.network.scheduler import Scheduler
from augnet.network.signals import Action, Control

if TYPE_CHECKING:
    from augnet.search.any_network import NetworkSimulation
    from augnet.trace.any_network import EpochResult, NetworkTrace

__all__ = [
    "Action",
    "Control",
    "EpochResult",
    "InitialNode",
    "ItemNode",
    "KnapsackNode",
    "LayeredNetwork",
    "Network",
    "NetworkSimulation",
    "NetworkTrace",
    "Node",
    "NodeTypes",
    "Scheduler",
]


__dir__ = __all__.copy


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'augnet.network' has no attribute {name!r}")
    return getattr(import_module("augnet.search.any_network"), name)  # which imports this package
