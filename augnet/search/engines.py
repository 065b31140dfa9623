"""Choose who packs."""

from augnet.heuristics import KMW, ST, Priced
from augnet.network import Network, NodeTypes
from augnet.network.engine import Engine, NetworkEngine
from augnet.search.run import RunPlan
from augnet.search.settings import Settings


def has_kernels(settings: Settings) -> bool:
    """Whether the fast engine knows every part of this network."""
    built_in = all(type(heuristic) in (KMW, ST, Priced) for heuristic in settings.heuristics)
    return built_in and settings.node_types == NodeTypes()


def engine_for(plan: RunPlan) -> Engine:
    """The fast engine where it can stand in for the network."""
    settings = plan.settings
    if not has_kernels(settings):
        network = Network(plan.problem, plan.bound, settings.reading, settings.node_types)
        return NetworkEngine(network, plan.heuristic)
    from augnet.fast import FastEngine  # Numba loads only when it is needed

    return FastEngine(plan.problem, plan.bound, plan.heuristic, settings.reading)
