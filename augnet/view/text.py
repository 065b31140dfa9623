"""A trace as lines of text."""

from collections.abc import Iterator
from typing import NamedTuple

from augnet.base import choices
from augnet.base.checks import check_choice
from augnet.explain import Explanation, explain, titles
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Phase, Trace


class Line(NamedTuple):
    """One step: when, who, and its explanation."""

    k: int
    t: int
    who: str
    explanation: Explanation

    @classmethod
    def of(cls, phase: Phase, explanation: Explanation) -> "Line":
        return cls(phase.k, phase.t, " ".join(titles.actor(phase)).strip(), explanation)

    @property
    def margin(self) -> str:
        """The columns to the left of the equation."""
        return f"k={self.k:<2} t={self.t:<2} {self.who:<17}"

    def __str__(self) -> str:
        equation, sentence = str(self.explanation).split("\n", 1)
        return f"{self.margin}{equation}\n{' ' * len(self.margin)}{sentence}"


def shows(phase: Phase, level: str) -> bool:
    """`epoch` shows the results and the learning, `pass` adds K's choices, `signal` shows all."""
    if isinstance(phase, events.EpochStarted | events.KnapsackActivation):
        return level != "epoch"
    milestones = events.EpochEnded, decisions.Decision, events.Intervention
    return level == "signal" or isinstance(phase, milestones)


def lines(trace: Trace, level: str = "pass") -> Iterator[Line]:
    """The steps of a trace at one level."""
    check_choice("level", level, choices.LEVELS)
    for phase, state in trace.walk_phases():
        if shows(phase, level):
            yield Line.of(phase, explain(phase, state))


def as_text(trace: Trace, level: str = "pass") -> str:
    """The whole trace as one string."""
    return "\n".join(map(str, lines(trace, level)))
