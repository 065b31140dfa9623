"""Why an item was or was not moved in the latest pass."""

import math
from enum import StrEnum

from augnet.base.event import Origin
from augnet.base.number_format import apart, exact
from augnet.explain.explanation import Explanation, node_and_name
from augnet.explain.steps import knapsack_node
from augnet.network import Action
from augnet.trace.state import State


class ItemStatus(StrEnum):
    """Where an item stands after a pass. Each value is the sentence that says so."""

    WAITING = "K has not ranked the items yet in this epoch."
    MOVED = "{name} was moved in this pass."
    FIXED_IN = "{name} is outside the core: it is fixed in the knapsack, as in the LP."
    FIXED_OUT = "{name} is outside the core: it is fixed out of the knapsack, as in the LP."
    PACKED = "{name} went in at pass {moved}, so it no longer competes."
    REMOVED = "{name} came out at pass {moved}, and stays out while the knapsack is overfull."
    MISFIT = "{name} does not fit: it needs {need} of {resource} and {room} is left."
    OUTRANKED = "{name} fits, but its G of {G} does not beat {winner}'s {best}."
    SPARED = "{name} stays in: its G of {G} does not undercut {winner}'s {best}."
    UNTRIED = "{name} fits, but as printed only the largest G is tried."
    LESS_VALUABLE = "{name} would fit again, but {winner} is worth at least as much and goes first."
    KEPT = "{name} was never removed, and the knapsack is no longer overfull."
    LEFT_OUT = "{name} came out at pass {moved}, and stays out."
    SILENT = "{name} sent no signal, so it does not compete."


def item_status(item: int, state: State) -> ItemStatus:
    """Classify an item by what the trace recorded of the latest pass."""
    choice, packed = state.choice, state.packed[item]
    if state.fixed[item]:
        return ItemStatus.FIXED_IN if packed else ItemStatus.FIXED_OUT
    if choice is None:
        return ItemStatus.WAITING
    if choice.item == item:
        return ItemStatus.MOVED
    if state.misfits[item]:
        return ItemStatus.MISFIT
    if not math.isnan(state.utilities[item]):
        if choice.item is None:
            return ItemStatus.UNTRIED
        return ItemStatus.SPARED if packed else ItemStatus.OUTRANKED
    if state.moved_in_pass[item] and packed:
        return ItemStatus.PACKED
    if state.moved_in_pass[item]:
        by_action = {Action.REMOVE: ItemStatus.REMOVED, Action.RESTORE: ItemStatus.LESS_VALUABLE}
        return by_action.get(choice.action, ItemStatus.LEFT_OUT)
    return ItemStatus.KEPT if packed and choice.action != Action.REMOVE else ItemStatus.SILENT


def why(item: int, state: State) -> Explanation:
    """Answer "why was this item chosen, or not?" for the latest pass."""
    where, choice, problem = item_status(item, state), state.choice, state.problem
    if choice and where == ItemStatus.MOVED:
        return knapsack_node.activation(choice, state)
    j = knapsack_node.tightest_resource(item, state)
    slots = {
        "name": node_and_name(problem, item),
        "moved": str(state.moved_in_pass[item]),
        "need": exact(problem.requirements[j, item]),
        "resource": problem.resources[j],
        "room": exact(state.residual_before[j]),
    }
    competes = not math.isnan(state.utilities[item])
    if choice and choice.item is not None:
        slots["winner"] = f"T{choice.item + 1}"
        if competes and not math.isnan(state.utilities[choice.item]):
            slots["G"], slots["best"] = apart(state.utilities[item], state.utilities[choice.item])
    sentence = knapsack_node.fill_slots(where.value, **slots)
    if competes:
        return Explanation(*knapsack_node.utility(item, state), sentence, state.heuristic.origin)
    origin = Origin.EXTENSION if state.fixed[item] else Origin.PAPER
    if where == ItemStatus.LESS_VALUABLE:
        origin = Origin.TABLES
    return Explanation(f"G{item + 1}", "not worked out in this pass", sentence, origin)
