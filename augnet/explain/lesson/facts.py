"""The facts of a run that a lesson may quote or ask for, such as {G of Tent at pass 2}."""

import math
import re
from collections.abc import Callable

from augnet.base.number_format import exact, rounded
from augnet.errors import InputError, unknown
from augnet.explain.epoch_comparison import compare
from augnet.explain.explanation import find_item, join_names, name_of
from augnet.explain.lesson.places import Place
from augnet.problem.optimum import prove
from augnet.trace import State, Trace

_SLOT = re.compile(r"\{([^{}]*)\}")
_FACT = re.compile(r"(?P<name>.*?)(?: of (?P<item>.+?))?(?: at (?P<place>.+))?", re.DOTALL)


def fill_facts(text: str, trace: Trace, place: Place) -> str:
    """Replace each {fact} in a text by its value."""
    return _SLOT.sub(lambda slot: read_fact(slot[1], trace, place), text)


def read_fact(fact: str, trace: Trace, place: Place) -> str:
    """Return a fact as text. It is read at `place`, unless it names a place of its own."""
    match = _FACT.fullmatch(fact)
    assert match
    name, item = match["name"], match["item"]
    place = Place.parse(match["place"]) if match["place"] else place
    state = trace.state_after(place.phase_in(trace))
    if item and name in _OF_ITEM:
        number = _OF_ITEM[name](state, find_item(item, trace.problem))
        text = None if math.isnan(number) else rounded(number)
    elif not item and name in _OF_RUN:
        text = _OF_RUN[name](state, trace)
    else:
        raise InputError(unknown("fact", fact, [*_OF_RUN, *(f"{n} of ITEM" for n in _OF_ITEM)]))
    if text is None:
        raise InputError(f'The run has no "{fact}" at "{place.text}".')
    return text


def _moved(state: State, trace: Trace) -> str | None:
    return None if state.moved is None else name_of(trace.problem, state.moved)


def _packed(state: State, trace: Trace) -> str:
    return join_names(trace.problem, state.packed.nonzero()[0].tolist(), most=6)


def _optimum(state: State, trace: Trace) -> str | None:
    optimum = prove(trace.problem)
    return exact(optimum.value) if optimum else None


def _deciding_pass(state: State, trace: Trace) -> str | None:
    t = compare(trace, state.k - 1, state.k).deciding_pass if state.k > 1 else None
    return f"Pass {t}" if t else None


_OF_RUN: dict[str, Callable[[State, Trace], str | None]] = {
    "value": lambda state, _: exact(state.value),
    "packed": _packed,
    "moved": _moved,
    "best": lambda state, _: None if state.best_value is None else exact(state.best_value),
    "best epoch": lambda state, _: None if state.best_epoch is None else str(state.best_epoch),
    "epochs": lambda state, _: str(state.k),
    "alpha": lambda state, _: None if state.alpha is None else rounded(state.alpha),
    "control signal": lambda state, _: str(int(state.ofki)),
    "deciding pass": _deciding_pass,
    "optimum": _optimum,
    "bound": lambda _, trace: rounded(trace.header.upper_bound),
}
_OF_ITEM: dict[str, Callable[[State, int], float]] = {
    "G": lambda state, item: state.utilities[item],
    "size": lambda state, item: state.ifk[item] / state.utilities[item],
    "weight": lambda state, item: state.weights[item],
    "offer": lambda state, item: state.oftk[item],
    "weighted offer": lambda state, item: state.ifk[item],
}
