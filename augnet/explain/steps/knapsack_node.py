"""Explain the functions of the knapsack node."""

import re
from dataclasses import replace

import numpy as np

from augnet.base.event import Origin
from augnet.base.number_format import apart, exact, operand, rounded
from augnet.explain.explanation import CHANGED, Explanation, node_and_name
from augnet.heuristics import HeuristicInfo
from augnet.network import Action, Control, events
from augnet.network.signals import RESTORED
from augnet.trace.phases import Header
from augnet.trace.state import State

_SLOT = re.compile(r"\{(\w+)\}")
_OFKI = "OFKI = 1 to go on; 2 to end the epoch; 0 to stop"


def fill_slots(template: str, **slots: str) -> str:
    """Fill the named {slots} and leave any others."""
    return _SLOT.sub(lambda slot: slots.get(slot[1], slot[0]), template)


def one_input(item: int, state: State) -> Explanation:
    """IFKᵢ."""
    i, sent, weight, received = item + 1, state.oftk[item], state.weights[item], state.ifk[item]
    sentence = (
        f"The edge from {node_and_name(state.problem, item)} multiplies its signal by its weight."
    )
    as_printed = received == sent * weight
    return Explanation(
        f"IFK{i} = OFTK{i} · ω{i}",
        f"IFK{i} = {exact(sent)} · {operand(weight)} = {rounded(received)}",
        sentence if as_printed else CHANGED,
        Origin.PAPER if as_printed else Origin.USER,
    )


def input_focus(state: State) -> int:
    """The item that best shows what the weights do: the active one furthest from ω = 1."""
    return int(np.argmax(np.where(state.oftk > 0, np.abs(state.weights - 1), -1)))


def all_inputs(event: events.KnapsackInput, state: State) -> Explanation:
    """IFK, worked through for one item."""
    one = one_input(input_focus(state), state)
    if one.origin != Origin.PAPER:
        return one
    return replace(one, sentence="K receives each value multiplied by the weight of its edge.")


def utility_template(header: Header, info: HeuristicInfo, item: int) -> tuple[str, str]:
    """The formula for Gᵢ, and its numbers with slots {IFK}, {G} and {r0}, {r1}… for the rates."""
    problem, i = header.problem, item + 1
    formula = f"G{i} = {fill_slots(info.formula, i=str(i))}"
    if not info.term:
        return formula, f"IFK{i} = {{IFK}}, so G{i} = {{G}}"
    needs = problem.requirements[:, item]
    total = " + ".join(
        fill_slots(info.term, A=exact(need), b=exact(capacity), rate=f"{{r{j}}}") if need else "0"
        for j, (need, capacity) in enumerate(zip(needs, problem.capacities, strict=True))
    )
    floor = info.least_cost * problem.values[item]
    if needs.any() and needs @ header.prices < floor:
        total = f"max({total}, c{i}/{rounded(1 / info.least_cost)})"
    return formula, f"G{i} = {{IFK}} / ({total}) = {{G}}"


def rate_texts(choice: events.KnapsackActivation, state: State) -> list[str]:
    """The rates of a pass as text. RCⱼ keeps every digit; CSⱼ and uⱼ are rounded."""
    is_residual = choice.rates == tuple(state.residual_before)
    return [exact(rate) if is_residual else operand(rate) for rate in choice.rates]


def utility(item: int, state: State) -> tuple[str, str]:
    """The formula and the numbers for Gᵢ in the latest pass."""
    formula, numbers = utility_template(state.header, state.heuristic, item)
    rates = rate_texts(state.choice, state) if state.choice else []
    slots = {f"r{j}": rate for j, rate in enumerate(rates)}
    signal, result = operand(state.ifk[item]), rounded(state.utilities[item])
    return formula, fill_slots(numbers, IFK=signal, G=result, **slots)


def ranking(state: State) -> list[int]:
    """The competing items, the one K would most like to move first."""
    competing = np.flatnonzero(~np.isnan(state.utilities))
    sign = 1 if state.heuristic.starts_full else -1
    order: list[int] = competing[
        np.argsort(sign * state.utilities[competing], kind="stable")
    ].tolist()
    return order


def tightest_resource(item: int, state: State) -> int:
    """The resource in which a misfit is furthest from fitting."""
    needs = state.problem.requirements[:, item]
    return int(np.argmax((needs - state.residual_before) / np.where(needs > 0, needs, np.inf)))


def shortfall(item: int, state: State) -> str:
    """What a misfit needs and cannot have."""
    j, problem = tightest_resource(item, state), state.problem
    need, room = exact(problem.requirements[j, item]), exact(state.residual_before[j])
    return f"it needs {need} of {problem.resources[j]} and {room} is left"


def activation(choice: events.KnapsackActivation, state: State) -> Explanation:
    """θK: the winner's G, and why it won."""
    if choice.item is None:
        return _nothing_moved(state)
    item, name = choice.item, node_and_name(state.problem, choice.item)
    if choice.action == Action.RESTORE:
        return Explanation(
            "restore the removed item with the greatest ci that fits",
            f"c{item + 1} = {exact(state.problem.values[item])}",
            f"{name} is the most valuable of the removed items that fit again, so it goes back "
            f"in. KV = {exact(choice.value)}.",
            Origin.TABLES,
        )
    order = ranking(state)
    if item not in order:
        return Explanation("θK", f"K moves T{item + 1}", CHANGED, Origin.USER)
    eligible = [other for other in order if not state.misfits[other]]
    removing = choice.action == Action.REMOVE
    claim = "has the smallest G" if removing else "has the largest G"
    lead = ""
    if choice.tables_only:
        lead = f"{node_and_name(state.problem, order[0])} ranks first, but {shortfall(order[0], state)}. "
        claim += " of those that fit"
    if len(eligible) > 1:
        ours, theirs = apart(state.utilities[item], state.utilities[eligible[1]])
        rival = f"T{eligible[1] + 1}"
        tie = f"tied with {rival}: the lower number wins"
        skips = not choice.tables_only and order[1] != eligible[1]
        runner_up = f"{ours}; next{' to fit' * skips} is {rival} with {theirs}"
        claim += f" ({tie if ours == theirs else runner_up})"
    else:
        claim = "is the only item left to remove" if removing else "is the only item left that fits"
    sentence = f"{lead}{name} {claim}, so it {'comes out' if removing else 'goes in'}."
    origin = Origin.TABLES if choice.tables_only else state.heuristic.origin
    if eligible[:1] != [item]:
        sentence, origin = f"K moves {name}. {CHANGED}", Origin.USER
    return Explanation(*utility(item, state), f"{sentence} KV = {exact(choice.value)}.", origin)


def output(event: events.KnapsackOutput, state: State) -> Explanation:
    """OFKI and OFKTᵢ."""
    sent = [f"OFKT{item + 1} = {signal}" for item, signal in event.feedback.items()]
    told = "".join(
        f"K tells T{item + 1} to switch {'on' if signal == RESTORED else 'off'}. "
        for item, signal in event.feedback.items()
    )
    origin = Origin.TABLES if RESTORED in event.feedback.values() else Origin.PAPER
    overfull = bool((state.residual < 0).any())
    if not state.heuristic.starts_full:
        reason = "An item went in" if event.signal == Control.NEXT_PASS else "No more goes in"
    elif overfull:
        reason = "A resource is still over its capacity"
    elif event.signal == Control.NEXT_PASS:
        reason, origin = "All fits, and there is room for a removed item", Origin.TABLES
    else:
        reason = "All fits"
    outcome = {
        Control.NEXT_PASS: "so K asks I for another pass",
        Control.NEXT_EPOCH: "so K tells I that the epoch is over",
        Control.STOP: "and this was the last epoch, so K tells I to stop",
    }[event.signal]
    numbers = f"OFKI = {int(event.signal)}, {', '.join(sent) or 'every OFKT = 0'}"
    return Explanation(_OFKI, numbers, f"{told}{reason}, {outcome}.", origin)


def feedback(item: int, state: State) -> Explanation:
    """OFKTᵢ."""
    i, signal, name = item + 1, int(state.ofkt[item]), node_and_name(state.problem, item)
    verb = "removed" if state.heuristic.starts_full else "assigned"
    happened = "put back" if signal == RESTORED else verb if signal else f"not {verb}"
    return Explanation(
        f"OFKT{i} = 1 if T{i} is {verb} in this pass, else 0",
        f"OFKT{i} = {signal}",
        f"{name} was {happened} in this pass.",
        Origin.TABLES if signal == RESTORED else Origin.PAPER,
    )


def _nothing_moved(state: State) -> Explanation:
    order = ranking(state)
    if state.heuristic.starts_full:
        worst = exact(0.0 - state.residual.min())
        fits = state.residual.min() >= 0
        sentence = "Everything fits, so nothing is removed." if fits else CHANGED
        return Explanation("remove while any ERUj > 0", f"the largest ERUj is {worst}", sentence)
    formula = "assign the largest G if RCj ≥ Aij for all j"
    if not order:
        return Explanation(formula, "no item competes", "There is no item left to add.")
    first, j = order[0], tightest_resource(order[0], state)
    if not state.misfits[first]:
        return Explanation(formula, "nothing is assigned", CHANGED, Origin.USER)
    need, room = exact(state.problem.requirements[j, first]), exact(state.residual_before[j])
    all_misfit = state.misfits[order].all()
    rest = "No other item fits either." if all_misfit else "As printed, no other item is tried."
    return Explanation(
        formula,
        f"RC{j + 1} = {room} < A{first + 1},{j + 1} = {need}",
        f"{node_and_name(state.problem, first)} has the largest G, but {shortfall(first, state)}."
        + f" {rest}" * (len(order) > 1),
    )
