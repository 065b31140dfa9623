"""What is kept of a run: plain data, which can be sent between processes and saved."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from augnet.base.arrays import Flags, Floats, Integers
from augnet.learning.decisions import AlphaRaised, Backtracked, Reinforced, StageTwo, StopReason
from augnet.learning.protocol import Weights

INFEASIBLE = -1  # the score of an overfull knapsack, which only a changed signal or node can give
LOGGED_DECISIONS = frozenset({Reinforced, Backtracked, AlphaRaised, StageTwo})


@dataclass(slots=True)
class Packing:
    """What an epoch made of its weights. `score` is KV in the units of `problem.value_grid`."""

    weights: Weights
    packed: Flags
    score: int


@dataclass
class RunLog:
    """The epochs of one run. An attempt is any epoch, counted from 1 within the run.

    Weights are left out wherever the learning rule can make them again from the packings.
    """

    heuristic: str
    restart: int
    first_epoch: int = 1  # the k of its first attempt
    attempts: int = 0
    counted: int = 0  # the epochs that count toward the budget
    stop: StopReason | None = None
    best: Packing | None = None
    best_attempt: int = 0
    batched: bool = False  # the rule sent batches, of which only improving epochs are logged
    # For each logged epoch: its attempt, its score, and the attempt that it repeats or 0.
    history: Integers = field(default_factory=lambda: np.empty((0, 3), np.int64))
    # For each logged epoch: its packing, as `numpy.packbits` gives it.
    packings: NDArray[np.uint8] = field(default_factory=lambda: np.empty((0, 0), np.uint8))
    decisions: list[tuple[int, str]] = field(default_factory=list)  # after that attempt
    alphas: dict[int, float] = field(default_factory=dict)  # α, from the update after that attempt
    last_alpha: float | None = None  # `alphas` notes only changes
    start_weights: dict[int, Weights] = field(default_factory=dict)  # those that cannot be remade
    edited_weights: dict[int, Floats] = field(default_factory=dict)  # as changes by hand left them
    last_weight_sum: float = 0.0  # shows whether weights that are made again are the same


def best_run(runs: Iterable[RunLog]) -> RunLog | None:
    """Return the earliest run with the best packing, or None if no epoch has ended."""
    return max((run for run in runs if run.best), key=attrgetter("best.score"), default=None)
