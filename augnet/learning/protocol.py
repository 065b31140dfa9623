"""The shape of a learning rule, and what passes between it and the search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.event import Event
from augnet.heuristics import Heuristic
from augnet.learning.decisions import Note
from augnet.problem import Problem
from augnet.problem.bound import Bound
from augnet.problem.core import Core


@dataclass(frozen=True)
class Context:
    """What a rule is told when a run begins."""

    problem: Problem
    bound: Bound
    heuristic: Heuristic
    rng: np.random.Generator  # this run's own; draw from nothing else and a seed repeats exactly
    reading: str
    epochs: float  # this run's budget; inf when only the time limit ends it
    time_limit: float | None
    record: Callable[[Event], None] | None = None  # None when nobody is listening

    def report(self, decision: Callable[..., Event], *fields: Any) -> None:
        """Put a decision into the trace, if there is one. Arrays are stored as tuples."""
        if self.record is not None:
            plain = (tuple(x.tolist()) if isinstance(x, np.ndarray) else x for x in fields)
            self.record(decision(*plain))

    def note(self, text: str) -> None:
        """Put a sentence of your own into the trace."""
        self.report(Note, str(text))


@dataclass(slots=True)
class Outcome:
    """How one epoch went."""

    weights: Floats  # the ω it ran with
    packed: Flags
    value: float  # KV
    improved: bool  # better than every earlier epoch of this run
    repeat: bool  # this run has seen the packing before
    unique: int  # how many different packings this run has seen


@dataclass(slots=True)
class Batch:
    """Several epochs to run at once: a row of weights each, a column for each free item.

    Every row counts toward the budget. The search does not look for repeats in batches.
    """

    weights: Floats
    core: Core


Weights = Floats | Batch


@dataclass(slots=True)
class BatchOutcome:
    """How each epoch of a batch went."""

    packed: Flags  # a row an epoch, a column for each free item
    scores: Integers  # KV in the whole units of `problem.value_grid`


class LearningRule(Protocol):
    """Any object with these two methods. Each run works on its own copy."""

    def start(self, context: Context) -> Weights:
        """Return the first weights of a run."""

    def learn(self, outcome: Any) -> Weights | None:
        """Return the next weights, or None if there is nothing more to try.

        `outcome` is an `Outcome` after one weight vector, a `BatchOutcome` after a batch.
        """
