"""Work out the formulas that have no event of their own: CS, RC, ERU, KV, ε and c̃.

`workings_before` gives those that a step draws on, and `workings_after` those that follow from it.
Both take the state just after the step.
"""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import starmap

from augnet.base.event import Origin
from augnet.base.number_format import DIGITS, exact
from augnet.explain.explanation import MOVES, Explanation, name_of
from augnet.explain.steps.arithmetic import worked_sum
from augnet.explain.steps.between_epochs import furthest_moved
from augnet.learning import decisions
from augnet.learning.static import TYPICAL_VALUE, scaled_values
from augnet.network import Action, events
from augnet.trace import Phase, State

_worked = partial(worked_sum, digits=DIGITS + 1)  # these results go into another formula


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
        is_own = phase.also_moved or state.override("K", "activation")
        return [] if is_own else list(_move(phase.action, phase.item, state))
    return []


def _surplus(state: State) -> Explanation:
    def one(room: float, capacity: float) -> str:
        if not capacity:  # no sum to print
            return "∞, as its capacity is 0" if room < 0 else "0"
        share = f"max(0, {exact(0.0 - room)}/{exact(capacity)})"
        return _worked(lambda show: share, max(0.0, -room / capacity))

    pairs = zip(state.residual_before.tolist(), state.problem.capacities.tolist(), strict=True)
    sentence = "The overload of a resource is its excess as a share of its capacity."
    return Explanation("CSj = max(0, ERUj / bj)", _each("CS", "=", starmap(one, pairs)), sentence)


def _first_excess(state: State) -> Explanation:
    problem = state.problem
    amounts = zip(problem.usage(state.packed), problem.capacities, state.residual, strict=True)
    sums = (f"{exact(used)} − {exact(b)} = {exact(0.0 - room)}" for used, b, room in amounts)
    sentence = "The excess of a resource is what the packed items need of it, less its capacity."
    return Explanation("ERUj = Σ Aij − bj", _each("ERU", "=", sums), sentence)


def _move(action: Action, item: int, state: State) -> Iterator[Explanation]:
    """Explain the updates of RCⱼ, or of ERUⱼ = −RCⱼ for a heuristic that starts full, and of KV."""
    problem, origin = state.problem, Origin.TABLES if action == Action.RESTORE else Origin.PAPER
    symbol, factor = ("ERU", -1) if state.heuristic.starts_full else ("RC", 1)
    sign, verb = ("+", "grows") if action == Action.RESTORE else ("−", "falls")
    rows = factor * state.residual_before, problem.requirements[:, item], factor * state.residual
    sums = (f"{exact(a)} {sign} {exact(b)} = {exact(c)}" for a, b, c in zip(*rows, strict=True))
    what = "excess" if state.heuristic.starts_full else "room left"
    said = f"{name_of(problem, item)} {MOVES[action]}, so the {what} {verb} by what it needs."
    formula = f"{symbol}j ← {symbol}j {sign} A{item + 1}j"
    yield Explanation(formula, _each(symbol, "←", sums), said, origin)

    packed_before = state.packed.copy()
    packed_before[item] = action == Action.REMOVE
    sign, verb = ("−", "loses") if action == Action.REMOVE else ("+", "gains")
    before, value = exact(problem.value_of(packed_before)), exact(problem.values[item])
    numbers = f"KV ← {before} {sign} {value} = {exact(state.value)}"
    said = f"The knapsack {verb} the item's own value, whatever its weight."
    yield Explanation(f"KV ← KV {sign} c{item + 1}", numbers, said, origin)


def _update_factors(update: decisions.WeightsUpdated, state: State) -> Iterator[Explanation]:
    bound, value, error = state.header.upper_bound, exact(state.value), update.error
    # A user's rule may report an error of its own making.
    if not bound or not math.isclose(error * (bound if update.draws else 1), bound - state.value):
        return
    if not update.draws:
        numbers = _worked(lambda show: f"{show(bound)} − {value}", error)
        sentence = "The error is how far this epoch's value lies below the upper bound."
        yield Explanation("ε = UB − KV", f"ε = {numbers}", sentence)
        return
    numbers = _worked(lambda show: f"({show(bound)} − {value}) / {show(bound)}", error)
    sentence = "The error is the share of the upper bound by which this epoch fell short of it."
    yield Explanation("ε = (UB − KV) / UB", f"ε = {numbers}", sentence, Origin.TABLES)
    i, values = furthest_moved(state) + 1, state.problem.values
    product, scaled = f"{TYPICAL_VALUE} · {exact(values[i - 1])}", scaled_values(state.problem)
    numbers = _worked(lambda show: f"{product} / {show(values.mean())}", scaled[i - 1])
    formula = f"c̃{i} = {TYPICAL_VALUE} · c{i} / mean(c)"
    sentence = "Values are scaled, so that α means the same in any currency."
    yield Explanation(formula, f"c̃{i} = {numbers}", sentence, Origin.TABLES)


def _each(symbol: str, sign: str, sums: Iterable[str]) -> str:
    """Set out one sum for each resource, such as "RC1 ← 20 − 5 = 15; RC2 ← 9 − 2 = 7"."""
    return "; ".join(f"{symbol}{j} {sign} {text}" for j, text in enumerate(sums, start=1))
