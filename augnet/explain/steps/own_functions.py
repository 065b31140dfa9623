"""Explain a function that is not the paper's: by its inputs, its result, and any stated formula."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from augnet.base.event import Origin
from augnet.base.number_format import rounded
from augnet.explain.explanation import CHANGED, Explanation
from augnet.explain.steps.arithmetic import Show, adds_up, enough_digits
from augnet.network import events
from augnet.trace.state import Override, State

_SYMBOL = re.compile(r"\b([^\W\d]+)((?<=\bA)\d+,\d+|\d*)\b")
_TYPED = {"**": "^", "*": "·", "theta{i}": "θT{i}", "w{i}": "ω{i}"}
MOST_INPUTS = 5


def step(
    state: State, own: Override | None, call: str, result: Any, item: int = 0, lead: str = ""
) -> Explanation:
    """Explain a `call` such as "OFTK{i} = output(θT{i}, c{i})". With no `own`, a check failed."""
    left, _, inputs = call.partition(" = ")
    own = own or Override(inputs.partition("(")[0], "", CHANGED)
    choice, problem = state.choice, state.problem
    has_chosen = choice is not None and choice.t == state.t
    known = {"IFI": state.ifi, "OFI": state.ofi[item], "OFKI": state.ofki, "IFT": state.ift}
    known |= {"OFTK": state.oftk, "IFK": state.ifk, "OFKT": state.ofkt, "G": state.utilities}
    known |= {"c": problem.values, "A": problem.requirements.T, "b": problem.capacities}
    known |= {"ω": state.ran_with, "t": state.clock, "k": state.k}
    known["θT"] = state.theta_before if left == "θT{i}" else state.theta
    known["RC"] = state.residual_before if has_chosen else state.residual
    known["θK"] = "none" if state.moved is None else f"T{state.moved + 1}"
    if left == "θI":  # the clock has moved already
        del known["t"], known["k"]

    def value(symbol: re.Match[str]) -> Any:
        place = tuple(int(number) - 1 for number in symbol[2].split(",") if number)
        return np.asarray(known[symbol[1]])[place].item()

    call = f"{left} = {own.function}({inputs.partition('(')[2]}"
    return _worked(call, own._replace(reason=f"{lead} {own.reason}".strip()), value, result, item)


def node_function(event: events.NodeRan) -> Explanation:
    """Explain a function of a node that is none of the paper's."""
    names, numbers = list(event.inputs), _as_numbers(event.inputs | {"": event.result})
    own = Override(
        event.function, event.formula, f"Your node {event.node} ran its {event.function}."
    )
    left = {"input": "received", "activation": "state", "output": "sent"}[event.function]
    call = f"{left} = {event.function}({listed(names)})"
    return _worked(call, own, lambda symbol: numbers[symbol[0]], numbers[""], 0)


def listed(inputs: list[str]) -> str:
    """Join the first few inputs with commas."""
    return ", ".join(inputs[:MOST_INPUTS] + ["…"] * (len(inputs) > MOST_INPUTS))


def _as_numbers(texts: Mapping[str, str]) -> dict[str, Any]:
    numbers = {name: events.number(text) for name, text in texts.items()}
    return {name: events.brief(texts[name]) if np.isnan(x) else x for name, x in numbers.items()}


def _worked(
    call: str, own: Override, value: Callable[[re.Match[str]], Any], result: Any, item: int
) -> Explanation:
    """Fill in the stated formula, unless there is none or it does not give the result."""

    def write(formula: str, show: Show) -> str:
        def filled(symbol: re.Match[str]) -> str:
            with suppress(LookupError, ValueError):  # a word, which stays
                found = value(symbol)
                return found if isinstance(found, str) else re.sub("^-.*", r"(\g<0>)", show(found))
            return symbol[0]

        return _SYMBOL.sub(filled, formula)

    stated, reason, show = own.formula, own.reason, rounded
    for typed, printed in _TYPED.items():
        stated = stated.replace(typed, printed)
    left, _, right = call.replace("{i}", str(item + 1)).partition(" = ")
    stated, is_number = stated.replace("{i}", str(item + 1)), not isinstance(result, str)
    if stated and is_number and not adds_up(partial(write, stated), result):
        reason += " Its stated formula does not give this result."
    elif stated:
        right, show = stated, enough_digits(partial(write, stated), result) if is_number else show
    chain = dict.fromkeys([right, write(right, show), rounded(result) if is_number else result])
    numbers = " = ".join([left, *list(chain)[len(chain) > 1 :]])
    return Explanation(f"{left} = {right}", numbers, reason, Origin.USER)
