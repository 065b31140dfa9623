"""Say why an item was or was not moved in the latest pass."""

import math
from enum import StrEnum

import numpy as np

from augnet.base.event import Origin
from augnet.base.number_format import apart
from augnet.base.ties import tied
from augnet.explain.explanation import TIE, Explanation, node_and_name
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
    MISFIT = "{name} does not fit: {shortfall}."
    OUTRANKED = "{name} fits, but its G of {G} does not beat {winner}'s {best}."
    SPARED = "{name} stays in: its G of {G} does not undercut {winner}'s {best}."
    TIED = "{name} ties with {winner} at a G of {best}, and " + TIE + "."
    TIED_BUT_PASSED_OVER = "{name} ties with {winner} at a G of {best}, and should have won."
    TIED_WITH_MISFIT = (
        "{name} fits and ties for the largest G, but " + TIE + ", and as printed no other is tried."
    )
    UNTRIED = "{name} fits, but as printed only the largest G is tried."
    LESS_VALUABLE = "{name} would fit again, but {winner} is worth more and goes first."
    EQUALLY_VALUABLE = "{name} would fit again, but ties with {winner} in value, and " + TIE + "."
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
            is_tied = item in knapsack_node.leaders(state)
            return ItemStatus.TIED_WITH_MISFIT if is_tied else ItemStatus.UNTRIED
        if tied(state.utilities[item], state.utilities[choice.item]):
            return ItemStatus.TIED if choice.item < item else ItemStatus.TIED_BUT_PASSED_OVER
        return ItemStatus.SPARED if packed else ItemStatus.OUTRANKED
    if state.moved_in_pass[item] and packed:
        return ItemStatus.PACKED
    if state.moved_in_pass[item] and choice.action == Action.RESTORE:
        is_tied = state.problem.values[item] == state.problem.values[choice.item]
        return ItemStatus.EQUALLY_VALUABLE if is_tied else ItemStatus.LESS_VALUABLE
    if state.moved_in_pass[item]:
        return ItemStatus.REMOVED if choice.action == Action.REMOVE else ItemStatus.LEFT_OUT
    return ItemStatus.KEPT if packed and choice.action != Action.REMOVE else ItemStatus.SILENT


def why_sentence(item: int, state: State) -> str:
    """Return the sentence of `why`, without working out the item's formula."""
    status, choice, problem = item_status(item, state), state.choice, state.problem
    if choice and status == ItemStatus.MOVED:
        return knapsack_node.activation(choice, state).sentence
    slots = {"name": node_and_name(problem, item), "moved": str(state.moved_in_pass[item])}
    if status == ItemStatus.MISFIT:
        slots["shortfall"] = knapsack_node.shortfall(item, state)
    if choice and choice.item is not None:
        slots["winner"] = f"T{choice.item + 1}"
        if not np.isnan(pair := state.utilities[[item, choice.item]]).any():
            slots["G"], slots["best"] = apart(*pair.tolist())
    return knapsack_node.fill_slots(status.value, **slots)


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
    status = item_status(item, state)
    if state.choice and status == ItemStatus.MOVED:
        return knapsack_node.activation(state.choice, state)
    sentence = why_sentence(item, state)
    if not math.isnan(state.utilities[item]):
        return Explanation(*knapsack_node.utility(item, state), sentence, state.heuristic.origin)
    origin = Origin.EXTENSION if state.fixed[item] else Origin.PAPER
    if status in (ItemStatus.LESS_VALUABLE, ItemStatus.EQUALLY_VALUABLE):
        origin = Origin.TABLES
    return Explanation("", f"G{item + 1} is not worked out in this pass", sentence, origin)
