"""Explain any event or phase, given the state just after it."""

from augnet.base.event import Origin
from augnet.base.number_format import exact, rounded
from augnet.explain.explanation import MOVES, Explanation, node_and_name
from augnet.explain.steps import between_epochs, initial_and_item_nodes, knapsack_node
from augnet.network import events
from augnet.network.signals import item_name
from augnet.trace.phases import Phase, Sweep
from augnet.trace.state import State

_SYMBOLS = {events.ItemInput: "IFT", events.ItemActivation: "θT", events.ItemOutput: "OFTK"}
_MOST = 8  # results that are listed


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
    if own := _own_nodes(phase, state):
        return own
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
    return between_epochs.explain(phase, state)


def _own_nodes(phase: Phase, state: State) -> Explanation | None:
    """Say only what happened at a change of the graph, where the paper's formulas may not hold."""
    changed = "The graph was changed here, so no formula is given."
    match phase:
        case events.GraphChanged(change, nodes, kind):
            what = f"the {'edge' if len(nodes) > 1 else 'node'} {' → '.join(nodes)}"
            now = f" It is a {kind} in layer {exact(phase.layer)}." if kind else ""
            return _yours(f"{what} is {change}", f"You changed the graph.{now}")
        case events.NodeRan(node, function, result):
            return _yours(f"{function} = {result}", f"Your node {node} ran its {function}.")
        case Sweep(kind) if state.rewired & {*map(item_name, phase.items)}:
            return _yours(_listed(_SYMBOLS[kind], phase.items, state.layer(kind).tolist()), changed)
        case events.ItemEvent(item, value) if item_name(item) in state.rewired:
            return _yours(f"{_SYMBOLS[type(phase)]}{item + 1} = {rounded(value)}", changed)
        case events.InitialOutput(signal) if "I" in state.rewired:
            return _yours(f"OFI = {signal}", changed)
        case events.KnapsackInput() if state.rewired:
            return _yours(_listed("IFK", range(state.problem.n), state.ifk.tolist()), changed)
        case events.KnapsackActivation(action, item) if state.rewired:
            move = "No item moves"
            if item is not None:
                move = f"{node_and_name(state.problem, item)} {MOVES[action]}"
            return _yours(f"KV = {exact(phase.value)}", f"{move}. {changed}")
        case events.KnapsackOutput(signal, feedback) if state.rewired:
            sent = "".join(f", OFKT{item + 1} = {code}" for item, code in feedback.items())
            return _yours(f"OFKI = {int(signal)}{sent}", changed)
    return None


def _listed(symbol: str, items: range, values: list[float]) -> str:
    shown = [f"{symbol}{item + 1} = {rounded(values[item])}" for item in items[:_MOST]]
    return ", ".join(shown + ["…"] * (len(items) > _MOST))


def _yours(numbers: str, sentence: str) -> Explanation:
    return Explanation("", numbers, sentence, Origin.USER)
