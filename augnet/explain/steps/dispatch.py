"""Explain any event or phase, given the state just after it."""

from augnet.base.event import Origin
from augnet.base.number_format import exact
from augnet.explain.explanation import Explanation
from augnet.explain.steps import (
    between_epochs,
    initial_and_item_nodes,
    knapsack_node,
    own_functions,
)
from augnet.network import events
from augnet.trace.phases import Phase, Sweep
from augnet.trace.state import State


def explain(phase: Phase, state: State) -> Explanation:
    """Explain one step of a run.

    Parameters
    ----------
    phase : Event or Sweep
        An event of a trace, or one of its `phases`.
    state : State
        The state of the network just after it.

    Returns
    -------
    Explanation
        The formula, the same with this run's numbers, and a plain sentence.

    Raises
    ------
    TypeError
        If `phase` is not one of augnet's events.
    """
    match phase:
        case Sweep():
            return initial_and_item_nodes.sweep(phase, state)
        case events.ItemEvent(item):
            return initial_and_item_nodes.item_function(type(phase), item, state)
        case events.InitialInput() | events.InitialActivation() | events.InitialOutput():
            return initial_and_item_nodes.initial_function(phase, state)
        case events.KnapsackInput():
            return knapsack_node.all_inputs(state)
        case events.KnapsackActivation():
            return knapsack_node.activation(phase, state)
        case events.KnapsackOutput():
            return knapsack_node.output(phase, state)
        case events.NodeRan():
            return own_functions.node_function(phase)
        case events.GraphChanged(change, nodes, kind):
            what = f"the {'edge' if len(nodes) > 1 else 'node'} {' → '.join(nodes)} is {change}"
            now = f" It is a {kind} in layer {exact(phase.layer)}." if kind else ""
            return Explanation("", what, f"You changed the graph.{now}", Origin.USER)
    return between_epochs.explain(phase, state)
