"""Places in a run as a lesson names them, such as "epoch 4, pass 1, K input"."""

import re
from typing import NamedTuple, Self

from augnet.errors import InputError
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Sweep, Trace

_FUNCTIONS: dict[str, type] = {
    "I input": events.InitialInput,
    "I activation": events.InitialActivation,
    "I output": events.InitialOutput,
    "items input": events.ItemInput,
    "items activation": events.ItemActivation,
    "items output": events.ItemOutput,
    "K input": events.KnapsackInput,
    "K activation": events.KnapsackActivation,
    "K output": events.KnapsackOutput,
}
_LEARNING_STEPS: dict[str, type] = {
    "update": decisions.WeightsUpdated,
    "reinforce": decisions.Reinforced,
    "backtrack": decisions.Backtracked,
}
_NUMBER = r"([1-9]\d{0,5})"
_PASS = re.compile(rf"(?:epoch {_NUMBER}, )?pass {_NUMBER}(?:, ({'|'.join(_FUNCTIONS)}))?")
_EPOCH = re.compile(rf"epoch {_NUMBER}(?:, ({'|'.join(_LEARNING_STEPS)}))?")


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
            event = phase.kind if isinstance(phase, Sweep) else type(phase)
            if event is self.event and phase.k == self.k and self.t in (None, phase.t):
                return index
        raise InputError(f'The run never reaches "{self.text}".')
