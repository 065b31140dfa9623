"""Word a packing made by hand: how it fits, and how it compares with greedy's and AugNN's."""

from collections.abc import Sequence

import numpy as np

from augnet.base.arrays import Flags
from augnet.base.number_format import exact, rounded
from augnet.errors import InputError
from augnet.explain.explanation import join_names
from augnet.explain.quiz.question import WORDS, bar
from augnet.problem import Problem
from augnet.problem.optimum import Optimum
from augnet.search import SearchRecord


def attempt(problem: Problem, packed: Sequence[int]) -> dict[str, object]:
    """Return a packing's value, a gauge for each resource, and the items that would still fit."""
    every = np.arange(problem.n)
    x = np.isin(every, packed)
    value, fits, gauges, exceeded = problem.value_of(x), problem.is_feasible(x), [], []
    amounts = problem.resources, problem.usage(x), problem.capacities.tolist()
    for name, used, capacity in zip(*amounts, strict=True):
        share = used / capacity if capacity else 2.0 * (used > 0)
        text, over = f"{exact(used)} of {exact(capacity)}", bool(not fits and used > capacity)
        gauges.append({"name": name, "share": share, "text": text, "over": over})
        if over:
            exceeded.append(f"{text} {name}")
    fitting = [item for item in every[~x].tolist() if problem.is_feasible(x | (every == item))]
    sentence = f"Worth **{exact(value)}**, and nothing else fits. Try another packing, or go on."
    if not fits:
        too_much = ", ".join(exceeded[:3])
        sentence = f"No room: that makes {too_much}. Click a packed item to take it out."
    elif not x.any():
        sentence = ""
    elif fitting:
        sentence = f"Worth **{exact(value)}**, with room for more."
    outcome = {"value": value, "text": exact(value), "fits": fits, "sentence": sentence}
    return outcome | {"packed": every[x].tolist(), "gauges": gauges, "fitting": fitting}


def standings(
    packed: Sequence[int], greedy: SearchRecord, network: SearchRecord, optimum: Optimum | None
) -> dict[str, object]:
    """Return a bar for each contender, and a sentence on how the packing by hand did."""
    problem = network.problem
    yours = np.isin(np.arange(problem.n), packed)
    if not problem.is_feasible(yours):
        raise InputError("That does not fit. Take something out first.")
    rivals = {WORDS["greedy"]: _best_packing(greedy), "AugNN": _best_packing(network)}
    packings = {WORDS["you"]: yours} | rivals
    if optimum:
        packings[WORDS["optimum"]] = np.array(optimum.x, dtype=bool)
    bars = []
    for who, x in packings.items():
        items = join_names(problem, np.flatnonzero(x).tolist(), most=8)
        bars.append(bar(who, problem.value_of(x), exact(problem.value_of(x)), x is yours, items))
    value = problem.value_of(yours)
    one, other = (_compared(value, problem.value_of(x)) for x in rivals.values())
    sentence = f"You {one} greedy, and {other} the network."
    if one == other:
        sentence = f"You {one} both greedy and the network."
    if optimum is None:
        best = f"The optimum is not proven, but no packing beats {rounded(network.upper_bound)}."
    elif value >= optimum.value:
        best = "Yours is the optimum: nobody can do better."
    else:
        best = f"The optimum is {optimum.value - value:.12g} more than yours."
    return {"bars": bars, "sentence": f"{sentence} {best}"}


def _best_packing(record: SearchRecord) -> Flags:
    if record.best_epoch is None:
        return np.zeros(record.problem.n, dtype=bool)
    return record.packed(record.row(record.best_epoch))


def _compared(yours: float, other: float) -> str:
    if yours == other:
        return "matched"
    return "beat" if yours > other else "fell short of"
