"""The epochs of a search as a table: one NumPy array for each column, and one row an epoch."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.errors import SettingsError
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
    """The columns that `SearchRecord` documents, built from the logs of the runs."""

    def __init__(
        self,
        header: Header,
        logs: Sequence[RunLog],
        changes: Sequence[TimedChange],
        stop_reason: StopReason | None,
    ) -> None:
        self.header, self.problem, self.upper_bound = header, header.problem, header.upper_bound
        self.logs = logs = tuple(log for log in logs if len(log.history))
        self.changes, self.stop_reason = tuple(changes), stop_reason
        self.attempts = sum(log.attempts for log in logs)
        problem, size = header.problem, sum(len(log.history) for log in logs)
        self.complete = self.attempts == size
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
        scores, places = np.unique(self.score, return_inverse=True)
        values = [problem.value_from_units(max(score, 0)) for score in scores.tolist()]
        self.value: Floats = np.array(values, dtype=np.float64)[places]
        self.best: Floats = np.maximum.accumulate(self.value)
        self.by_hand |= np.isin(self.k, [c.k for c in changes if not isinstance(c.event, AlphaSet)])
        empty = np.empty((0, (problem.n + 7) // 8), np.uint8)
        self._packings = np.concatenate([empty, *(log.packings for log in logs)])

    def row(self, k: int) -> int:
        """Return the row of epoch `k` in the columns.

        Parameters
        ----------
        k : int
            The epoch, counted from 1.

        Returns
        -------
        int

        Raises
        ------
        SettingsError
            If the record lacks that epoch.
        """
        if k in self:
            return int(np.searchsorted(self.k, k))
        if not len(self):
            raise SettingsError("This search holds no whole epoch yet.")
        kept = "" if self.complete else ", and not every epoch was kept"
        raise SettingsError(
            f"There is no epoch {k}: k runs from {self.k[0]} to {self.k[-1]}{kept}."
        )

    def run_of(self, k: int) -> RunSummary:
        """Return the run that holds epoch `k`.

        Parameters
        ----------
        k : int
            The epoch, counted from 1.

        Returns
        -------
        RunSummary

        Raises
        ------
        SettingsError
            If the record lacks that epoch.
        """
        return self.runs[int(self.run[self.row(k)]) - 1]

    def packed(self, rows: int | slice = slice(None)) -> Flags:
        """Return the packings of some rows.

        Parameters
        ----------
        rows : int or slice, default all
            One row, or several, such as the `rows` of a run.

        Returns
        -------
        ndarray of bool
            A flag for each item, and for a slice one such row for each epoch.
        """
        return np.unpackbits(self._packings[rows], axis=-1, count=self.problem.n).view(bool)

    def best_row(self, start: int, stop: int) -> int | None:
        """Return the earliest best row from `start` to before `stop`, or None if none fits.

        Parameters
        ----------
        start, stop : int
            The rows to look among.

        Returns
        -------
        int or None
        """
        has_one = self.feasible[start:stop].any()
        return start + int(self.score[start:stop].argmax()) if has_one else None

    def exact_value(self, row: int) -> float:
        """Return the KV of a row, as an int where it is a whole number.

        Parameters
        ----------
        row : int
            A row of the columns.

        Returns
        -------
        int or float
        """
        return self.problem.value_from_units(max(int(self.score[row]), 0))

    def items_in(self, row: int) -> tuple[int, ...]:
        """Return the items that a row packs, counted from 0.

        Parameters
        ----------
        row : int
            A row of the columns.

        Returns
        -------
        tuple of int
        """
        return tuple(np.flatnonzero(self.packed(row)).tolist())

    def __len__(self) -> int:
        return len(self.k)

    def __contains__(self, k: object) -> bool:
        return isinstance(k, Integral) and not isinstance(k, bool) and bool((self.k == k).any())

    def _fill(self, log: RunLog, number: int, rows: slice, is_dynamic: bool) -> None:
        def decided(name: str) -> Flags:
            return np.isin(attempts, [at for at, decision in log.decisions if decision == name])

        attempts, scores, repeat_of = log.history.T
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
