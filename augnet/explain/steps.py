"""Explain any event or phase, given the state just after it."""

from augnet.explain import knapsack, learning, nodes
from augnet.explain.explanation import Explanation
from augnet.learning.decisions import Decision
from augnet.network import events
from augnet.trace.records import Phase, Sweep
from augnet.trace.state import State


def explain(phase: Phase, state: State) -> Explanation:
    """The formula, the formula with this run's numbers, and a plain sentence."""
    match phase:
        case Sweep():
            return nodes.sweep(phase, state)
        case events.ItemEvent(item):
            return nodes.item_function(type(phase), item, state)
        case events.InitialInput() | events.InitialActivation() | events.InitialOutput():
            return nodes.initial_function(phase, state)
        case events.KnapsackInput():
            return knapsack.all_inputs(phase, state)
        case events.KnapsackActivation():
            return knapsack.activation(phase, state)
        case events.KnapsackOutput():
            return knapsack.output(phase, state)
        case Decision():
            return learning.decision(phase, state)
    return learning.milestone(phase, state)
