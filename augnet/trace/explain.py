"""Explain any event or phase, given the state just after it."""

from augnet.learning.decisions import Decision
from augnet.network import events
from augnet.trace import explain_knapsack, explain_learning, explain_nodes
from augnet.trace.explanation import Explanation
from augnet.trace.records import Phase, Sweep
from augnet.trace.state import State


def explain(phase: Phase, state: State) -> Explanation:
    """The formula, the formula with this run's numbers, and a plain sentence."""
    match phase:
        case Sweep():
            return explain_nodes.sweep(phase, state)
        case events.ItemEvent(item):
            return explain_nodes.item_function(type(phase), item, state)
        case events.InitialInput() | events.InitialActivation() | events.InitialOutput():
            return explain_nodes.initial_function(phase, state)
        case events.KnapsackInput():
            return explain_knapsack.all_inputs(phase, state)
        case events.KnapsackActivation():
            return explain_knapsack.activation(phase, state)
        case events.KnapsackOutput():
            return explain_knapsack.output(phase, state)
        case Decision():
            return explain_learning.decision(phase, state)
    return explain_learning.milestone(phase, state)
