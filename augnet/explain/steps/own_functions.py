"""Explain a function that is not the paper's: by its inputs, its result, and any stated formula."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from augnet.base.event import Origin
from augnet.base.number_format import rounded
from augnet.explain.explanation import Explanation
from augnet.explain.steps.arithmetic import Show, adds_up, enough_digits
from augnet.network import events
from augnet.network.probe import RESULTS
from augnet.trace.state import Override, State

_CHANGED = "This is not what the paper's equation gives: a signal or a node was changed."
_SYMBOL = re.compile(r"\b([^\W\d]+)((?<=\bA)\d+,\d+|\d*)\b")  # such as IFI, c3 or A3,1


def own_step(
    state: State, own: Override | None, call: str, result: Any, lead: str = "", item: int = 0
) -> Explanation:
    """Explain a `call` such as "OFTK{i} = output(θT{i}, c{i})". With no `own`, a check failed."""
    left, function, inputs = re.split(r" = |(?=\()", call)
    function, formula, reason = own or (function, "", _CHANGED)
    problem, has_chosen = state.problem, state.choice and state.choice.t == state.t
    known = {"IFI": state.ifi, "OFI": state.ofi[item], "OFKI": state.ofki, "IFT": state.ift}
    known |= {"OFTK": state.oftk, "IFK": state.ifk, "OFKT": state.ofkt, "G": state.utilities}
    known |= {"c": problem.values, "A": problem.requirements.T, "b": problem.capacities}
    known |= {"ω": state.ran_with, "RC": state.residual_before if has_chosen else state.residual}
    known |= {} if left == "θI" else {"t": state.clock, "k": state.k}  # θI has just moved them
    known["θT"] = state.theta_before if left == "θT{i}" else state.theta
    known["θK"] = "none" if state.moved is None else f"T{state.moved + 1}"

    def value(symbol: re.Match[str]) -> Any:
        place = tuple(int(number) - 1 for number in symbol[2].split(",") if number)
        return np.asarray(known[symbol[1]])[place].item()

    call, i = function + inputs, str(item + 1)
    left, call, formula = (text.replace("{i}", i) for text in (left, call, formula))
    return _worked(left, call, formula, value, result, f"{lead} {reason}".strip())


def node_function(event: events.NodeRan) -> Explanation:
    """Explain a function of a node that is none of the paper's."""
    left, call = RESULTS[event.function], f"{event.function}({listed([*event.inputs])})"
    known = {name: events.value_of(text) for name, text in event.inputs.items()}
    result, said = events.value_of(event.result), f"{event.node} is a node of your own."
    return _worked(left, call, event.formula, lambda symbol: known[symbol[0]], result, said)


def listed(texts: list[str]) -> str:
    """Join a few texts with commas, or the first of many."""
    return ", ".join(texts if len(texts) <= 6 else [*texts[:5], "…"])


def _worked(
    left: str, call: str, stated: str, value: Callable[[Any], Any], result: Any, sentence: str
) -> Explanation:
    """Fill in the stated formula, or the call if there is none or it does not give the result."""

    def filled(show: Show, symbol: re.Match[str]) -> str:
        with suppress(LookupError, ValueError):  # a word, which stays
            found = value(symbol)
            return found if isinstance(found, str) else re.sub("^-.*", r"(\g<0>)", show(found))
        return symbol[0]

    def write(show: Show) -> str:
        return _SYMBOL.sub(partial(filled, show), stated or call)

    is_sum = stated and not isinstance(result, str)
    if stated and (holds := adds_up(write, result) if is_sum else None) is None:
        sentence = f"{sentence} Its stated formula is no plain sum, so it was not checked."
    elif stated and not holds:
        stated, sentence = "", f"{sentence} Its stated formula does not give this result."
    worked = write(enough_digits(write, result) if is_sum else rounded)
    shown, formula = result if isinstance(result, str) else rounded(result), stated or call
    numbers = shown if worked in (formula, shown) else f"{worked} = {shown}"
    return Explanation(f"{left} = {formula}", f"{left} = {numbers}", sentence, Origin.USER)
