"""What a learning rule must provide, and the data that passes between it and the search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.event import Event
from augnet.bound import Bound
from augnet.core import Core
from augnet.heuristics import Heuristic
from augnet.learning.decisions import Note
from augnet.problem import Problem


@dataclass(frozen=True)
class Context:
    """What a learning rule is told when a run begins.

    Parameters
    ----------
    problem : Problem
        The problem that is being solved.
    bound : Bound
        Its LP bound UB and the dual prices.
    heuristic : Heuristic
        The heuristic of this run.
    rng : np.random.Generator
        This run's own generator. Draw from nothing else, and a seed repeats exactly.
    reading : str
        The reading of the paper, "tables" or "printed".
    epochs : float
        This run's budget of epochs. It is infinite when only the time limit ends the run.
    time_limit : float
        The search's limit in seconds, or None.
    record : callable, optional
        The function that receives decisions, or None when nothing is traced.
    """

    problem: Problem
    bound: Bound
    heuristic: Heuristic
    rng: np.random.Generator
    reading: str
    epochs: float
    time_limit: float | None
    record: Callable[[Event], None] | None = None

    def report(self, decision: Callable[..., Event], *fields: Any) -> None:
        """Put a decision into the trace, if there is one.

        Parameters
        ----------
        decision : callable
            A class from `augnet.learning.decisions`.
        *fields : object
            The arguments of that class. Arrays are stored as tuples.
        """
        if self.record is not None:
            plain = (tuple(x.tolist()) if isinstance(x, np.ndarray) else x for x in fields)
            self.record(decision(*plain))

    def note(self, text: str) -> None:
        """Put a sentence of your own into the trace, if there is one."""
        self.report(Note, str(text))


@dataclass(slots=True)
class Outcome:
    """The result of one epoch, as a learning rule sees it.

    Parameters
    ----------
    weights : ndarray of float
        The weights ω that the epoch ran with.
    packed : ndarray of bool
        Whether each item was packed.
    value : float
        The value KV of the packing.
    improved : bool
        Whether it is better than every earlier epoch of this run.
    repeat : bool
        Whether this run has seen the packing before.
    unique : int
        The number of different packings that this run has seen.
    """

    weights: Floats
    packed: Flags
    value: float
    improved: bool
    repeat: bool
    unique: int


@dataclass(slots=True)
class Batch:
    """The weights of several epochs, which the search runs at once.

    Every row counts toward the budget. The search does not look for repeats in batches.

    Parameters
    ----------
    weights : ndarray of float
        A row for each epoch, and a column for each free item.
    core : Core
        The items that are free, and those that are fixed in the knapsack.
    """

    weights: Floats
    core: Core


Weights = Floats | Batch


@dataclass(slots=True)
class BatchOutcome:
    """The results of the epochs of a `Batch`.

    Parameters
    ----------
    packed : ndarray of bool
        A row for each epoch, and a column for each free item.
    scores : ndarray of int
        Each epoch's KV, in the whole units of `problem.value_grid`.
    """

    packed: Flags
    scores: Integers


class LearningRule(Protocol):
    """A learning rule is any object with these two methods. Each run works on its own copy."""

    def start(self, context: Context) -> Weights:
        """Begin a run.

        Parameters
        ----------
        context : Context
            The problem, the bound and the run's random numbers.

        Returns
        -------
        ndarray of float or Batch
            The first weights, one for each item, or a batch of them.
        """

    def learn(self, outcome: Any) -> Weights | None:
        """Learn from the latest epoch or batch.

        Parameters
        ----------
        outcome : Outcome or BatchOutcome
            An `Outcome` after one weight vector, and a `BatchOutcome` after a batch.

        Returns
        -------
        ndarray of float or Batch or None
            The next weights, or None if there is nothing more to try.
        """
