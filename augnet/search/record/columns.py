"""The epochs of a search as a table: one NumPy array for each column, and one row an epoch."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.learning.decisions import StopReason
from augnet.network.events import AlphaSet
from augnet.search.changes import TimedChange
from augnet.search.run_log import INFEASIBLE, RunLog
from augnet.trace import Header


@dataclass(frozen=True)
class RunSummary:
    """One run of a recorded search.

    Attributes
    ----------
    number : int
        Its place in the search, counted from 1.
    heuristic : str
        The name of its heuristic.
    first_epoch, last_epoch : int
        The k of its first and last epoch.
    rows : slice
        Its rows in the record's columns.
    counted : int
        How many of its epochs counted toward the budget.
    best_epoch : int
        The k of its earliest best packing.
    best_value : float
        The value of that packing.
    stop_reason : StopReason or None
        Why it ended, or None if it is still under way.
    """

    number: int
    heuristic: str
    first_epoch: int
    last_epoch: int
    rows: slice
    counted: int
    best_epoch: int
    best_value: float
    stop_reason: StopReason | None


class EpochColumns:
    """Builds the columns that `SearchRecord` documents, from the logs of the runs."""

    def __init__(
        self, header: Header, logs: Sequence[RunLog], changes: Sequence[TimedChange]
    ) -> None:
        problem, size = header.problem, sum(len(log.history) for log in logs)
        self.k: Integers = np.zeros(size, np.int64)
        self.run: Integers = np.zeros(size, np.int64)
        self.score: Integers = np.zeros(size, np.int64)
        self.repeat_of: Integers = np.zeros(size, np.int64)
        self.stage: Integers = np.zeros(size, np.int64)
        self.alpha: Floats = np.full(size, np.nan)
        self.improved: Flags = np.zeros(size, bool)
        self.reinforced: Flags = np.zeros(size, bool)
        self.backtracked: Flags = np.zeros(size, bool)
        self.alpha_raised: Flags = np.zeros(size, bool)
        self.by_hand: Flags = np.zeros(size, bool)
        is_dynamic = header.settings.get("strategy") in ("dynamic", "Dynamic")
        runs, first_row = [], 0
        for number, log in enumerate(logs, start=1):
            rows = slice(first_row, first_row := first_row + len(log.history))
            self._fill(log, number, rows, is_dynamic)
            best = rows.start + int(self.score[rows].argmax())
            value = problem.value_from_units(max(int(self.score[best]), 0))
            span = log.first_epoch, log.first_epoch + log.attempts - 1, rows, log.counted
            runs.append(
                RunSummary(number, log.heuristic, *span, int(self.k[best]), value, log.stop)
            )
        self.runs = tuple(runs)
        self.feasible: Flags = self.score != INFEASIBLE
        self.repeat: Flags = self.repeat_of > 0
        values = [problem.value_from_units(max(score, 0)) for score in self.score.tolist()]
        self.value: Floats = np.array(values, dtype=np.float64)
        self.best: Floats = np.maximum.accumulate(self.value)
        self.by_hand |= np.isin(self.k, [c.k for c in changes if not isinstance(c.event, AlphaSet)])
        empty = np.empty((0, (problem.n + 7) // 8), np.uint8)
        self._packings = np.concatenate([empty, *(log.packings for log in logs)])

    def _fill(self, log: RunLog, number: int, rows: slice, is_dynamic: bool) -> None:
        def decided(name: str) -> Flags:
            return np.isin(attempts, [at for at, decision in log.decisions if decision == name])

        attempts, scores, repeat_of = np.array(log.history, dtype=np.int64).T
        offset = log.first_epoch - 1
        self.k[rows], self.run[rows], self.score[rows] = attempts + offset, number, scores
        self.repeat_of[rows] = np.where(repeat_of, repeat_of + (repeat_of < 0) + offset, 0)
        best_before = np.maximum.accumulate(np.append(INFEASIBLE, scores[:-1]))
        self.improved[rows] = scores > best_before
        self.reinforced[rows], self.backtracked[rows] = (
            decided("Reinforced"),
            decided("Backtracked"),
        )
        self.alpha_raised[rows] = decided("AlphaRaised")
        self.by_hand[rows] = np.isin(attempts, list(log.edited_weights))
        stage_two = decided("StageTwo")
        if is_dynamic or stage_two.any():
            self.stage[rows] = np.where(np.cumsum(stage_two) - stage_two, 2, 1)
        if log.alphas:  # an epoch has the α of the update before it; the first, that after it
            latest = np.maximum(np.searchsorted(list(log.alphas), attempts) - 1, 0)
            self.alpha[rows] = np.array(list(log.alphas.values()))[latest]
