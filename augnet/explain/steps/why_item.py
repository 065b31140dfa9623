"""Say why an item was or was not moved in the latest pass."""

import math

from augnet.base.event import Origin
from augnet.base.number_format import apart, rounded
from augnet.base.ties import tied
from augnet.explain.explanation import TIE, Explanation, node_and_name
from augnet.explain.steps import knapsack_node
from augnet.network import Action
from augnet.trace.state import State

UNRANKED = "K has not ranked the items yet in this epoch."
# The page fills these in itself, for each of many items.
OUTRANKED = "{name} fits, but its G of {G} does not beat {winner}'s {best}."
SPARED = "{name} stays in: its G of {G} does not undercut {winner}'s {best}."
PASSED_OVER = "{name} has a G of {G}, and your knapsack node chose {winner}."


def why_sentence(item: int, state: State) -> str:
    """Return the sentence of `why`, without working out the item's formula."""
    choice, packed, name = state.choice, state.packed[item], node_and_name(state.problem, item)
    if state.fixed[item]:
        where = "in" if packed else "out of"
        return f"{name} is outside the core: it is fixed {where} the knapsack, as in the LP."
    if choice is None:
        return UNRANKED
    if choice.item == item:
        return knapsack_node.activation(choice, state).sentence
    if state.misfits[item]:
        return f"{name} does not fit: {knapsack_node.shortfall(item, state)}."
    if not math.isnan(state.utilities[item]):
        return _lost(item, name, choice.item, state)
    if "K" in state.own or (f"T{item + 1}", "K") in state.rewired:
        return f"{name} is {'in' if packed else 'out of'} the knapsack, and has no G in this pass."
    if not (t := state.moved_in_pass[item]):
        if packed and choice.action != Action.REMOVE:
            return f"{name} was never removed, and the knapsack is no longer overfull."
        return f"{name} sent no signal, so it does not compete."
    if packed:
        return f"{name} went in at pass {t}, so it no longer competes."
    if choice.action != Action.RESTORE or choice.item is None:
        until = " while the knapsack is overfull" if choice.action == Action.REMOVE else ""
        return f"{name} came out at pass {t}, and stays out{until}."
    if state.problem.values[item] == state.problem.values[choice.item]:
        return f"{name} would fit again, but ties with T{choice.item + 1} in value, and {TIE}."
    return f"{name} would fit again, but T{choice.item + 1} is worth more and goes first."


def _lost(item: int, name: str, winner: int | None, state: State) -> str:
    """Say why an item that competed, and fits, was not moved."""
    if knapsack_node.own_choice(state):
        chosen = "no item" if winner is None else f"T{winner + 1}"
        return PASSED_OVER.format(name=name, G=rounded(state.utilities[item]), winner=chosen)
    if winner is None and item in knapsack_node.leaders(state):
        lead = f"{name} fits and ties for the largest G"
        return f"{lead}, but {TIE}, and as printed no other is tried."
    if winner is None:
        return f"{name} fits, but as printed only the largest G is tried."
    ours, best = apart(*(pair := state.utilities[[item, winner]].tolist()))
    if tied(*pair):
        rule = TIE if winner < item else "should have won"
        return f"{name} ties with T{winner + 1} at a G of {best}, and {rule}."
    template = SPARED if state.packed[item] else OUTRANKED
    return template.format(name=name, G=ours, winner=f"T{winner + 1}", best=best)


def why(item: int, state: State) -> Explanation:
    """Say why K chose an item in the latest pass, or why it did not.

    Parameters
    ----------
    item : int
        The item's index, from 0.
    state : State
        The state of the network, as from `Trace.state_at`.

    Returns
    -------
    Explanation
        The item's G with its numbers, if it competed, and the reason in a sentence.
    """
    if (choice := state.choice) and choice.item == item:
        return knapsack_node.activation(choice, state)
    sentence = why_sentence(item, state)
    if not math.isnan(state.utilities[item]):
        return Explanation(*knapsack_node.utility(item, state), sentence, state.heuristic.origin)
    origin = Origin.EXTENSION if state.fixed[item] else Origin.PAPER
    may_return = state.moved_in_pass[item] and not (state.packed[item] or state.misfits[item])
    if choice and choice.action == Action.RESTORE and may_return:
        origin = Origin.TABLES
    return Explanation("", f"G{item + 1} is not worked out in this pass", sentence, origin)
