"""The places and the facts of a run that a lesson may name, as in {G of Tent at pass 2}."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple, Self

from augnet.base.number_format import exact, rounded
from augnet.errors import InputError, unknown
from augnet.explain.epoch_comparison import compare
from augnet.explain.explanation import find_item, join_names, name_of
from augnet.explain.labels import titles
from augnet.learning import decisions
from augnet.network import events
from augnet.problem.optimum import prove
from augnet.trace import State, Trace

_SLOT = re.compile(r"\{([^{}]*)\}")
_FACT = re.compile(r"(?P<name>.*?)(?: of (?P<item>.+?))?(?: at (?P<place>.+))?", re.DOTALL)
_FUNCTIONS = {" ".join(actor): kind for kind, actor in titles.FUNCTIONS.items()}
_LEARNING_STEPS = {name: kind for kind, name in titles.DECISIONS.items()}
_NUMBER = r"([1-9]\d{0,5})"
_PASS = re.compile(rf"(?:epoch {_NUMBER}, )?pass {_NUMBER}(?:, ({'|'.join(_FUNCTIONS)}))?")
_EPOCH = re.compile(rf"epoch {_NUMBER}(?:, (update|reinforce|backtrack|draw|move the centres))?")


class Place(NamedTuple):
    """The moment after `event` in epoch `k` and pass `t`, as a view of this `kind` shows it."""

    text: str
    kind: str  # start, signal, pass, epoch, result or search
    event: type
    k: int = 1
    t: int | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a place, or raise an `InputError` that gives examples."""
        if text == "start":
            return cls(text, text, events.EpochStarted)
        if text in ("result", "search"):
            return cls(text, text, decisions.Stopped)
        if match := _PASS.fullmatch(text):
            k, t, function = match.groups()
            event = _FUNCTIONS[function or "K activation"]
            return cls(text, "signal" if function else "pass", event, int(k or 1), int(t))
        if match := _EPOCH.fullmatch(text):
            k, step = match.groups()
            event = _LEARNING_STEPS.get(step, events.EpochEnded)
            return cls(text, "signal" if step else "epoch", event, int(k))
        raise InputError(
            f'"{text}" is not a place. Write one such as "start", "pass 2", "pass 2, K input", '
            '"epoch 4", "epoch 4, pass 1", "epoch 4, reinforce", "result" or "search".'
        )

    @property
    def label(self) -> str:
        """The place as the page names it, such as "epoch 1 · pass 2"."""
        text = f"epoch 1, {self.text}" if self.text.startswith("pass") else self.text
        return text.replace(", ", " · ")

    def phase_in(self, trace: Trace) -> int:
        """Return the index of this place among the phases of a trace."""
        if self.event is decisions.Stopped:
            return len(trace.phases) - 1
        for index, phase in enumerate(trace.phases):
            if (
                titles.kind_of(phase) is self.event
                and phase.k == self.k
                and self.t in (None, phase.t)
            ):
                return index
        raise InputError(f'The run never reaches "{self.text}".')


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


def _optimum(state: State, trace: Trace) -> str | None:
    optimum = prove(trace.problem)
    return exact(optimum.value) if optimum else None


def _deciding_pass(state: State, trace: Trace) -> str | None:
    t = compare(trace, state.k - 1, state.k).deciding_pass if state.k > 1 else None
    return f"Pass {t}" if t else None


_OF_RUN: dict[str, Callable[[State, Trace], str | None]] = {
    "value": lambda state, _: exact(state.value),
    "packed": lambda state, _: join_names(state.problem, state.packed.nonzero()[0].tolist(), 6),
    "moved": lambda state, _: None if state.moved is None else name_of(state.problem, state.moved),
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
