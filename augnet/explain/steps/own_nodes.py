"""Explain a changed graph by what happened alone, since the paper's formulas may not hold in it."""

from augnet.base.event import Origin
from augnet.base.number_format import exact, rounded
from augnet.explain.explanation import MOVES, Explanation, node_and_name
from augnet.network import events
from augnet.network.signals import item_name
from augnet.trace.phases import Phase, Sweep
from augnet.trace.state import State

_SYMBOLS = {events.ItemInput: "IFT", events.ItemActivation: "θT", events.ItemOutput: "OFTK"}
_MOST = 8  # results that are listed


def explain(phase: Phase, state: State) -> Explanation | None:
    """Explain a change of the graph or a node that it touched, and return None for all else."""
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
