"""Explain the functions of the knapsack node, and why it did or did not move an item."""

import math
import re
from dataclasses import replace

import numpy as np

from augnet.base import ties
from augnet.base.event import Origin
from augnet.base.number_format import apart, exact, operand, rounded
from augnet.explain.explanation import MOVES, TIE, Explanation, amount_of, join_nodes, node_and_name
from augnet.explain.steps.arithmetic import Show, enough_digits, worked_sum
from augnet.explain.steps.own_functions import listed, own_step
from augnet.heuristics import HeuristicInfo
from augnet.network import Action, Control, events
from augnet.network.signals import RESTORED
from augnet.trace import Header
from augnet.trace.passes import Pass
from augnet.trace.state import Override, State

_SLOT = re.compile(r"\{(\w+)\}")
_OUTCOMES = "tells I to stop", "asks I for another pass", "tells I that the epoch is over"
_UTILITY = "G{i} = utility(IFK{i})"
_OFKI = "OFKI = 1 to go on; 2 to end the epoch; 0 to stop"
UNRANKED = "K has not ranked the items yet in this epoch."
# The page fills these in itself, for each of many items.
OUTRANKED = "{name} fits, but its G of {G} does not beat {winner}'s {best}."
SPARED = "{name} stays in: its G of {G} does not undercut {winner}'s {best}."
PASSED_OVER = "{name} has a G of {G}, and your knapsack node chose {winner}."


def fill_slots(template: str, **slots: str) -> str:
    """Fill the named {slots} of a template, and leave any others."""
    return _SLOT.sub(lambda slot: slots.get(slot[1], slot[0]), template)


def one_input(item: int, state: State) -> Explanation:
    """Explain IFKᵢ, what K receives from one item."""
    i, sent, weight, got = item + 1, state.oftk[item], state.weights[item], state.ifk[item]
    formula, name = f"IFK{i} = OFTK{i} · ω{i}", node_and_name(state.problem, item)
    if (own := state.override("K", "input", (f"T{i}", "K"))) or got != sent * weight:
        call, lead = "IFK{i} = input(OFTK{i}, ω{i})", f"K takes {rounded(got)} for {name}."
        return own_step(state, own, call, got, lead, item)
    given = sent == state.problem.values[item]  # and so shown in full
    product = worked_sum(lambda show: f"{(exact if given else show)(sent)} · {show(weight)}", got)
    sentence = f"The edge from {name} multiplies its signal by its weight."
    return Explanation(formula, f"IFK{i} = {product}", sentence)


def input_focus(state: State) -> int:
    """Return an item whose IFK is not the paper's, or else the active one furthest from ω = 1."""
    if (odd := state.ifk != state.oftk * state.weights).any():
        return int(odd.argmax())
    return int(np.argmax(np.where(state.oftk > 0, np.abs(state.weights - 1), -1)))


def all_inputs(state: State) -> Explanation:
    """Explain K's input, worked through for one item."""
    one = one_input(input_focus(state), state)
    if one.origin != Origin.PAPER:
        return one
    what = "offer" if state.is_changed else "value"
    return replace(one, sentence=f"K receives each {what} multiplied by the weight of its edge.")


def utility_template(header: Header, info: HeuristicInfo, item: int) -> tuple[str, str]:
    """Return the formula for Gᵢ, and its numbers with slots {IFK}, {G} and the rates {r0}, {r1}…

    The numbers are no sum to print where G is 0 or ∞; `utility` words those cases.
    """
    i = item + 1
    formula = f"G{i} = {fill_slots(info.formula, i=str(i))}"
    if not info.term:
        return formula, f"IFK{i} = {{IFK}}, so G{i} = {{G}}"
    return formula, f"G{i} = {{IFK}} / ({_divisor(header, info, item)}) = {{G}}"


def _divisor(header: Header, info: HeuristicInfo, item: int) -> str:
    problem = header.problem
    needs, value = problem.requirements[:, item], problem.values[item]
    total = " + ".join(
        fill_slots(info.term, A=exact(need), b=exact(capacity), rate=f"{{r{j}}}") if need else "0"
        for j, (need, capacity) in enumerate(zip(needs, problem.capacities, strict=True))
    )
    if needs.any() and needs @ header.prices < info.least_cost * value:
        return f"max({total}, {exact(value)}/{exact(1 / info.least_cost)})"
    return total


def rate_texts(choice: events.KnapsackActivation, state: State, show: Show = operand) -> list[str]:
    """Return the rates of a pass as text. RCⱼ keeps every digit; CSⱼ and uⱼ go through `show`."""
    is_residual = choice.rates == tuple(state.residual_before)
    return [exact(rate) if is_residual else show(rate) for rate in choice.rates]


def utility(item: int, state: State) -> tuple[str, str]:
    """Return the formula for Gᵢ in the latest pass, and numbers that give it on a calculator."""
    info, signal, result = state.heuristic, state.ifk[item], float(state.utilities[item])
    if own := state.override("K", "utility"):
        said = own_step(state, own, _UTILITY, result, "", item)
        return said.formula, said.numbers
    formula, numbers = utility_template(state.header, info, item)
    if not (info.term and state.choice):
        return formula, fill_slots(numbers, IFK=operand(signal), G=rounded(result))
    if cause := _no_plain_sum(item, state):
        return formula, f"{cause}, so G{item + 1} = {rounded(result)}"
    choice, fraction = state.choice, f"{{IFK}} / ({_divisor(state.header, info, item)})"
    value, weight = state.problem.values[item], state.ran_with[item]
    # A rounded product would not match the value and the rounded weight that stand beside it.
    as_product = weight != 1 and signal == value * weight

    def write(show: Show) -> str:
        rates = {f"r{j}": rate for j, rate in enumerate(rate_texts(choice, state, show))}
        numerator = f"({exact(value)} · {show(weight)})" if as_product else show(signal)
        return fill_slots(fraction, IFK=numerator, **rates)

    return formula, f"G{item + 1} = {write(enough_digits(write, result))} = {rounded(result)}"


def _no_plain_sum(item: int, state: State) -> str:
    """Say why Gᵢ is 0 or ∞, where its formula would divide by 0."""
    problem, result, i = state.problem, state.utilities[item], item + 1
    if state.heuristic.origin == Origin.USER or 0 < result < math.inf:
        return ""
    if result == math.inf:
        return "the divisor is 0"
    symbol, limits = "RC", state.residual_before
    if state.heuristic.starts_full:
        symbol, limits = "b", problem.capacities
    lacking = np.flatnonzero((problem.requirements[:, item] > 0) & (limits == 0))
    if state.ifk[item] and len(lacking):
        j = lacking[0]
        return f"{symbol}{j + 1} = 0 and A{i},{j + 1} = {exact(problem.requirements[j, item])}"
    return "" if state.ifk[item] else f"IFK{i} = 0"


def _tightest_resource(item: int, state: State) -> int:
    """Return the resource in which a misfit is furthest from fitting."""
    needs = state.problem.requirements[:, item]
    return int(np.argmax((needs - state.residual_before) / np.where(needs > 0, needs, np.inf)))


def shortfall(item: int, state: State) -> str:
    """Say what a misfit needs and cannot have."""
    j, problem = _tightest_resource(item, state), state.problem
    need = amount_of(problem.requirements[j, item], problem.resources[j])
    return f"it needs {need} and {exact(state.residual_before[j])} is left"


def own_choice(state: State) -> Override | None:
    """Return why K's latest choice was not made by the paper's rule, if it was not."""
    move = "remove" if (state.residual_before < 0).any() else "restore"
    return state.override("K", move if state.heuristic.starts_full else "assign")


def leaders(state: State) -> list[int]:
    """Return the items that tie for K's latest choice: by G, or by value in ST's refill."""
    if (made := Pass.of(state)) is None or own_choice(state):
        return []
    if made.action != Action.RESTORE:
        return made.leaders(state.header.settings.get("reading", "tables"))
    values, out = state.problem.values, np.flatnonzero(~state.fixed & ~state.misfits).tolist()
    return [i for i in out if i not in made.packed and values[i] == values[made.item]]


def activation(choice: events.KnapsackActivation, state: State) -> Explanation:
    """Explain θK: the G of the item that K moved, and why it won."""
    made = Pass.of(state)
    assert made is not None
    item, best, own = choice.item, leaders(state), own_choice(state)
    value = f"KV = {exact(choice.value)}."
    name = "" if item is None else node_and_name(state.problem, item)
    if own or choice.also_moved or item not in (None, *best):
        room = [f"RC{j + 1}" for j in range(state.problem.m)]
        inputs = [f"G{i + 1}" for i in made.utilities] or room
        lead = f"{name} {MOVES[choice.action]}." if name else "No item is chosen."
        lead += f" K has also moved {join_nodes([*choice.also_moved])}." * bool(choice.also_moved)
        call, chosen = f"θK = activation({listed(inputs)})", name.partition(" ")[0] or "none"
        return own_step(state, own, call, chosen, f"{lead} {value}", item or 0)
    if item is None:
        return _nothing_moved(made, state)
    if choice.action == Action.RESTORE:
        tie = f" ({_tie(item, best)})" if len(best) > 1 else ""
        formula = "restore the removed item with the greatest ci that fits"
        numbers = f"c{item + 1} = {exact(state.problem.values[item])}"
        lead = f"{name} is the most valuable of the removed items that fit again{tie}"
        return Explanation(formula, numbers, f"{lead}, so it goes back in. {value}", Origin.TABLES)
    first = ties.winner(made.utilities, smallest=made.removes)
    skipped = first if first in made.misfits else None
    sentence = f"{name} {_claim(item, made, state, skipped is not None)}, so it"
    sentence = f"{sentence} {MOVES[choice.action]}. {value}"
    if own := state.override("K", "utility"):
        return own_step(state, own, _UTILITY, made.utilities[item], sentence, item)
    if skipped is None:
        return Explanation(*utility(item, state), sentence, state.heuristic.origin)
    lead = f"{node_and_name(state.problem, skipped)} ranks first, but {shortfall(skipped, state)}."
    return Explanation(*utility(item, state), f"{lead} {sentence}", Origin.TABLES)


def _claim(item: int, made: Pass, state: State, skipped: bool) -> str:
    """Say what sets the winner apart from the other items that K could choose."""
    reading = state.header.settings.get("reading", "tables")
    others = {other: g for other, g in made.considered(reading).items() if other != item}
    if (second := ties.winner(others, smallest=made.removes)) is None:
        return f"is the only item left {'to remove' if made.removes else 'that fits'}"
    claim = "has the smallest G" if made.removes else "has the largest G"
    if skipped:
        claim += " of those that fit"
    if len(best := made.leaders(reading)) > 1:
        return f"{claim} ({_tie(item, best)})"
    ours, theirs = apart(made.utilities[item], others[second])
    rank = "next" if skipped or made.ranking[1] == second else "next to fit"
    return f"{claim} ({ours}; {rank} is T{second + 1} with {theirs})"


def _tie(item: int, best: list[int]) -> str:
    # Earlier releases let rounding settle some ties, and their traces still open.
    rule = TIE if item == best[0] else f"by the rule T{best[0] + 1} should have won"
    return f"tied with {join_nodes([other for other in best if other != item], 4)}: {rule}"


def output(event: events.KnapsackOutput, state: State) -> Explanation:
    """Explain OFKI and every OFKTᵢ, the signals that K sends."""
    sent = [f"OFKT{item + 1} = {signal}" for item, signal in event.feedback.items()]
    numbers = f"OFKI = {int(event.signal)}, {listed(sent) or 'every OFKT = 0'}"
    if own := state.override("K", "output_to_initial"):
        if event.signal == Control.STOP:
            own = own._replace(formula="", reason=f"{own.reason} The search may turn a 2 into 0.")
        return own_step(state, own, "OFKI = output(θK)", int(event.signal), f"K sends {numbers}.")
    if state.override("K", "output_to_items"):
        said = feedback(next(iter(event.feedback), state.moved or 0), state)
        return replace(said, sentence=f"K sends {numbers}. {said.sentence}")
    told = "".join(
        f"K tells T{item + 1} to switch {'on' if signal == RESTORED else 'off'}. "
        for item, signal in event.feedback.items()
        if ("K", f"T{item + 1}") not in state.rewired
    )
    origin = Origin.TABLES if RESTORED in event.feedback.values() else Origin.PAPER
    if not state.heuristic.starts_full:
        reason = "An item went in" if event.signal == Control.NEXT_PASS else "No more goes in"
    elif (state.residual < 0).any():
        reason = "A resource is still over its capacity"
    elif event.signal == Control.NEXT_PASS:
        reason, origin = "All fits, and there is room for a removed item", Origin.TABLES
    else:
        reason = "All fits"
    reason += ", and this was the last epoch, so " if event.signal == Control.STOP else ", so "
    sentence = f"{told}{'' if own_choice(state) else reason}K {_OUTCOMES[event.signal]}."
    return Explanation(_OFKI, numbers, sentence, origin, by_cases=True)


def feedback(item: int, state: State) -> Explanation:
    """Explain OFKTᵢ, what K sends to one item."""
    i, signal, name = item + 1, state.ofkt[item], node_and_name(state.problem, item)
    if own := state.override("K", "output_to_items"):
        return own_step(state, own, "OFKT{i} = output(θK)", signal, "", item)
    verb = "removed" if state.heuristic.starts_full else "assigned"
    happened = "put back" if signal == RESTORED else verb if signal else f"not {verb}"
    formula = f"OFKT{i} = 1 if T{i} is {verb} in this pass, else 0"
    numbers, sentence = f"OFKT{i} = {exact(signal)}", f"{name} was {happened} in this pass."
    origin = Origin.TABLES if signal == RESTORED else Origin.PAPER
    return Explanation(formula, numbers, sentence, origin, by_cases=True)


def _nothing_moved(made: Pass, state: State) -> Explanation:
    if made.removes:
        worst = exact(0.0 - state.residual.min())
        fits = state.residual.min() >= 0
        sentence = "Everything fits, so nothing is removed." if fits else "No item competes."
        return Explanation("remove while any ERUj > 0", f"the largest ERUj is {worst}", sentence)
    formula = "assign the largest G if RCj ≥ Aij for all j"
    if not made.utilities:
        sentence = "No item has a G." if state.is_changed else "There is no item left to add."
        return Explanation(formula, "no item competes", sentence)
    best = ties.leaders(made.utilities)
    if (first := next((item for item in best if item in made.misfits), None)) is None:
        return own_step(state, None, "θK = activation(G)", "none", "No item is chosen.")
    j, name = _tightest_resource(first, state), node_and_name(state.problem, first)
    need, room = exact(state.problem.requirements[j, first]), exact(state.residual_before[j])
    tie = f" ({_tie(first, best)})" if len(best) > 1 else ""
    sentence = f"{name} has the largest G{tie}, but {shortfall(first, state)}."
    if made.candidates:
        sentence += " As printed, no other item is tried."
    elif len(made.utilities) > 1:
        sentence += " No other item fits either."
    return Explanation(formula, f"RC{j + 1} = {room} < A{first + 1},{j + 1} = {need}", sentence)


def why_sentence(item: int, state: State) -> str:
    """Return the sentence of `why`, without working out the item's formula."""
    choice, packed, name = state.choice, state.packed[item], node_and_name(state.problem, item)
    if state.fixed[item]:
        where = "in" if packed else "out of"
        return f"{name} is outside the core: it is fixed {where} the knapsack, as in the LP."
    if choice is None:
        return UNRANKED
    if choice.item == item:
        return activation(choice, state).sentence
    if state.misfits[item]:
        return f"{name} does not fit: {shortfall(item, state)}."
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
    if own_choice(state):
        chosen = "no item" if winner is None else f"T{winner + 1}"
        return PASSED_OVER.format(name=name, G=rounded(state.utilities[item]), winner=chosen)
    if winner is None and item in leaders(state):
        lead = f"{name} fits and ties for the largest G"
        return f"{lead}, but {TIE}, and as printed no other is tried."
    if winner is None:
        return f"{name} fits, but as printed only the largest G is tried."
    ours, best = apart(*(pair := state.utilities[[item, winner]].tolist()))
    if ties.tied(*pair):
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
        return activation(choice, state)
    sentence = why_sentence(item, state)
    if not math.isnan(state.utilities[item]):
        return Explanation(*utility(item, state), sentence, state.heuristic.origin)
    origin = Origin.EXTENSION if state.fixed[item] else Origin.PAPER
    may_return = state.moved_in_pass[item] and not (state.packed[item] or state.misfits[item])
    if choice and choice.action == Action.RESTORE and may_return:
        origin = Origin.TABLES
    return Explanation("", f"G{item + 1} is not worked out in this pass", sentence, origin)
