"""Why an item was or was not moved in the latest pass."""

import math
from enum import StrEnum

from augnet.base.event import Origin
from augnet.base.numerals import apart, exact
from augnet.explain import knapsack
from augnet.explain.explanation import Explanation, called
from augnet.network import Action
from augnet.trace.state import State


class Standing(StrEnum):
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


def standing(item: int, state: State) -> Standing:
    """Classify an item by what the trace recorded of the latest pass."""
    choice, packed = state.choice, state.packed[item]
    if state.fixed[item]:
        return Standing.FIXED_IN if packed else Standing.FIXED_OUT
    if choice is None:
        return Standing.WAITING
    if choice.item == item:
        return Standing.MOVED
    if state.misfits[item]:
        return Standing.MISFIT
    if not math.isnan(state.utilities[item]):
        if choice.item is None:
            return Standing.UNTRIED
        return Standing.SPARED if packed else Standing.OUTRANKED
    if state.moved_in_pass[item] and packed:
        return Standing.PACKED
    if state.moved_in_pass[item]:
        by_action = {Action.REMOVE: Standing.REMOVED, Action.RESTORE: Standing.LESS_VALUABLE}
        return by_action.get(choice.action, Standing.LEFT_OUT)
    return Standing.KEPT if packed and choice.action != Action.REMOVE else Standing.SILENT


def why(item: int, state: State) -> Explanation:
    """Answer "why was this item chosen, or not?" for the latest pass."""
    where, choice, problem = standing(item, state), state.choice, state.problem
    if choice and where == Standing.MOVED:
        return knapsack.activation(choice, state)
    j = knapsack.tightest_resource(item, state)
    slots = {
        "name": called(problem, item),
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
    sentence = knapsack.fill(where.value, **slots)
    if competes:
        return Explanation(*knapsack.utility(item, state), sentence, state.heuristic.origin)
    origin = Origin.EXTENSION if state.fixed[item] else Origin.PAPER
    if where == Standing.LESS_VALUABLE:
        origin = Origin.TABLES
    return Explanation(f"G{item + 1}", "not worked out in this pass", sentence, origin)
