"""Beat the network: a packing made by hand, held against greedy, AugNN and the optimum."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from augnet.base.number_format import exact, rounded
from augnet.explain.explanation import join_names
from augnet.problem import Problem


class Gauge(NamedTuple):
    """How much of a resource is used."""

    name: str
    share: float
    text: str
    over: bool


class Attempt(NamedTuple):
    """A packing by hand. `open` lists the items that would still go in."""

    value: float
    fits: bool
    gauges: list[Gauge]
    open: list[int]
    sentence: str


def attempt(problem: Problem, packed: Sequence[int]) -> Attempt:
    """What a packing is worth, and the room that it leaves."""
    every = np.arange(problem.n)
    x = np.isin(every, packed)
    value, fits, gauges = problem.value_of(x), problem.is_feasible(x), []
    amounts = problem.resources, problem.usage(x), problem.capacities.tolist()
    for name, used, capacity in zip(*amounts, strict=True):
        share = min(used / capacity, 1) if capacity else float(used > 0)
        text, over = f"{exact(used)} of {exact(capacity)}", not fits and used > capacity
        gauges.append(Gauge(name, share, text + ": too much" * over, over))
    more = [item for item in every[~x].tolist() if problem.is_feasible(x | (every == item))]
    if not fits:
        sentence = "That does not fit. Take something out."
    elif not packed:
        sentence = "Choose items worth as much as you can, within every capacity."
    else:
        sentence = f"Worth {exact(value)}. {'There is room for more' if more else 'It is full'}."
    return Attempt(value, fits, gauges, more, sentence)


def standings(problem: Problem, packings: dict[str, Sequence[int]]) -> list[dict[str, object]]:
    """Each contender's value and items."""
    values = {who: _value(problem, packed) for who, packed in packings.items()}
    top = max(values.values()) or 1
    return [
        {"who": who, "value": exact(values[who]), "share": values[who] / top}
        | {"packed": packed, "items": join_names(problem, packed, most=8)}
        for who, packed in packings.items()
    ]


def judgement(problem: Problem, packings: dict[str, Sequence[int]], bound: float) -> str:
    """How "you" did against "greedy", "AugNN" and, if it is known, the "optimum"."""
    values = {who: _value(problem, packed) for who, packed in packings.items()}
    yours, greedy, network = values["you"], values["greedy"], values["AugNN"]

    def against(other: float) -> str:
        return "beat" if yours > other else "matched" if yours == other else "fell short of"

    if against(greedy) == against(network):
        said = f"You {against(network)} both greedy and the network."
    else:
        said = f"You {against(greedy)} greedy, and {against(network)} the network."
    if "optimum" not in values:
        return f"{said} The optimum is not proven, but no packing beats {rounded(bound)}."
    if yours >= values["optimum"]:
        return f"{said} Yours is the optimum: nobody can do better."
    return f"{said} The optimum is {values['optimum'] - yours:.12g} more than yours."


def _value(problem: Problem, packed: Sequence[int]) -> float:
    return problem.value_of(np.isin(np.arange(problem.n), packed))
