"""Work out the formulas that have no event of their own: CS, RC, ERU, KV, ε and c̃.

`workings_before` gives those that a step draws on, and `workings_after` those that follow from it.
Both take the state just after the step.
"""

import math
from collections.abc import Iterable, Iterator

from augnet.base.event import Origin
from augnet.base.number_format import DIGITS, exact
from augnet.explain.explanation import MOVES, Explanation, name_of
from augnet.explain.steps.arithmetic import worked_sum
from augnet.explain.steps.between_epochs import furthest_moved
from augnet.learning import decisions
from augnet.learning.static import TYPICAL_VALUE, scaled_values
from augnet.network import Action, events
from augnet.trace.phases import Phase
from augnet.trace.state import State

_OPERAND_DIGITS = DIGITS + 1  # these results go into another formula


def workings_before(phase: Phase, state: State) -> list[Explanation]:
    """Return CSⱼ for a choice by ST, and the error and c̃ᵢ for an update of the weights."""
    if isinstance(phase, events.KnapsackActivation) and phase.action == Action.REMOVE:
        return [_surplus(state)] if state.heuristic.origin == Origin.PAPER else []
    if isinstance(phase, decisions.WeightsUpdated):
        return list(_update_factors(phase, state))
    return []


def workings_after(phase: Phase, state: State) -> list[Explanation]:
    """Return the first ERUⱼ of an epoch that starts full, and RCⱼ, ERUⱼ and KV after a move."""
    if isinstance(phase, events.EpochStarted) and state.heuristic.starts_full:
        return [] if state.override("K", "begin_epoch") else [_first_excess(state)]
    if isinstance(phase, events.KnapsackActivation) and phase.item is not None:
        if phase.also_moved or state.override("K", "activation"):
            return []
        return [_room(phase.action, phase.item, state), _value(phase.action, phase.item, state)]
    return []


def _surplus(state: State) -> Explanation:
    def one(room: float, capacity: float) -> str:
        if not capacity:  # no sum to print
            return "∞, as its capacity is 0" if room < 0 else "0"
        share = f"max(0, {exact(0.0 - room)}/{exact(capacity)})"
        return worked_sum(lambda show: share, max(0.0, -room / capacity), _OPERAND_DIGITS)

    pairs = zip(state.residual_before.tolist(), state.problem.capacities.tolist(), strict=True)
    sentence = "The overload of a resource is its excess as a share of its capacity."
    return Explanation(
        "CSj = max(0, ERUj / bj)", _each("CS", "=", (one(*p) for p in pairs)), sentence
    )


def _first_excess(state: State) -> Explanation:
    problem = state.problem
    amounts = zip(problem.usage(state.packed), problem.capacities, state.residual, strict=True)
    sums = (f"{exact(used)} − {exact(b)} = {exact(0.0 - room)}" for used, b, room in amounts)
    sentence = "The excess of a resource is what the packed items need of it, less its capacity."
    return Explanation("ERUj = Σ Aij − bj", _each("ERU", "=", sums), sentence)


def _room(action: Action, item: int, state: State) -> Explanation:
    """Explain the update of RCⱼ, or of ERUⱼ = −RCⱼ for a heuristic that starts full."""
    symbol, factor = ("ERU", -1) if state.heuristic.starts_full else ("RC", 1)
    sign = "+" if action == Action.RESTORE else "−"
    needs = state.problem.requirements[:, item]
    sums = (
        f"{exact(factor * before)} {sign} {exact(need)} = {exact(factor * after)}"
        for before, need, after in zip(state.residual_before, needs, state.residual, strict=True)
    )
    what = "excess" if state.heuristic.starts_full else "room left"
    return Explanation(
        f"{symbol}j ← {symbol}j {sign} A{item + 1}j",
        _each(symbol, "←", sums),
        f"{name_of(state.problem, item)} {MOVES[action]}, so the {what} "
        f"{'grows' if action == Action.RESTORE else 'falls'} by what it needs.",
        Origin.TABLES if action == Action.RESTORE else Origin.PAPER,
    )


def _value(action: Action, item: int, state: State) -> Explanation:
    problem, packed_before = state.problem, state.packed.copy()
    packed_before[item] = action == Action.REMOVE
    sign, verb = ("−", "loses") if action == Action.REMOVE else ("+", "gains")
    before, value = exact(problem.value_of(packed_before)), exact(problem.values[item])
    return Explanation(
        f"KV ← KV {sign} c{item + 1}",
        f"KV ← {before} {sign} {value} = {exact(state.value)}",
        f"The knapsack {verb} the item's own value, whatever its weight.",
        Origin.TABLES if action == Action.RESTORE else Origin.PAPER,
    )


def _update_factors(update: decisions.WeightsUpdated, state: State) -> Iterator[Explanation]:
    bound, value, error = state.header.upper_bound, exact(state.value), update.error
    # A user's rule may report an error of its own making.
    if not bound or not math.isclose(error * (bound if update.draws else 1), bound - state.value):
        return
    if not update.draws:
        numbers = worked_sum(lambda show: f"{show(bound)} − {value}", error, _OPERAND_DIGITS)
        sentence = "The error is how far this epoch's value lies below the upper bound."
        yield Explanation("ε = UB − KV", f"ε = {numbers}", sentence)
        return
    numbers = worked_sum(
        lambda show: f"({show(bound)} − {value}) / {show(bound)}", error, _OPERAND_DIGITS
    )
    sentence = "The error is the share of the upper bound by which this epoch fell short of it."
    yield Explanation("ε = (UB − KV) / UB", f"ε = {numbers}", sentence, Origin.TABLES)
    item, values = furthest_moved(state), state.problem.values
    numbers = worked_sum(
        lambda show: f"{TYPICAL_VALUE} · {exact(values[item])} / {show(values.mean())}",
        scaled_values(state.problem)[item],
        _OPERAND_DIGITS,
    )
    yield Explanation(
        f"c̃{item + 1} = {TYPICAL_VALUE} · c{item + 1} / mean(c)",
        f"c̃{item + 1} = {numbers}",
        "Values are scaled, so that α means the same in any currency.",
        Origin.TABLES,
    )


def _each(symbol: str, sign: str, sums: Iterable[str]) -> str:
    """Set out one sum for each resource, such as "RC1 ← 20 − 5 = 15; RC2 ← 9 − 2 = 7"."""
    return "; ".join(f"{symbol}{j} {sign} {text}" for j, text in enumerate(sums, start=1))
