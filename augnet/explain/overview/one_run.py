"""Lay one run of a search out for a chart: its epochs as columns, with repeats folded."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.number_format import counted, exact
from augnet.errors import SettingsError
from augnet.explain.labels.titles import heuristic_name
from augnet.explain.overview.item_grid import ItemGrid, item_grid
from augnet.search.record import RunSummary, SearchRecord


@dataclass(frozen=True, eq=False)
class RunColumns:
    """One entry for each epoch of a run, with repeats in a row folded into one.

    A fold ends where α or the stage changes, so each column has one of each.

    Attributes
    ----------
    first, last : ndarray of int
        The k of the column's first and last epoch.
    value, low, high : ndarray of float
        KV of its last epoch, and the least and greatest KV of any of its epochs.
    best : ndarray of float
        The best KV of the run so far.
    repeat, improved, reinforced : ndarray of bool
        Whether it holds repeats, beats an earlier best of the run, and is followed by a
        reinforcement.
    backtracks : ndarray of int
        How many of its epochs are followed by a backtrack.
    alpha : ndarray of float
        The α with which its weights were made, or NaN if the rule has none.
    stage : ndarray of int
        1 or 2 under the dynamic strategy, and otherwise 0.
    """

    first: Integers
    last: Integers
    value: Floats
    low: Floats
    high: Floats
    best: Floats
    repeat: Flags
    improved: Flags
    reinforced: Flags
    backtracks: Integers
    alpha: Floats
    stage: Integers


class RunOverview:
    """What the search level shows of one run.

    Attributes
    ----------
    number : int
        The run's number, counted from 1.
    heuristic : str
        Its heuristic as it is shown, such as "KMW".
    best : float
        The value of its best packing.
    best_epoch : int
        The k of the epoch that first made that packing.
    best_so_far : float
        The best value of the search when this run had ended.
    """

    def __init__(self, record: SearchRecord, summary: RunSummary) -> None:
        self._record, self._rows = record, summary.rows
        self.number, self.heuristic = summary.number, heuristic_name(summary.heuristic)
        self.best, self.best_epoch = summary.best_value, summary.best_epoch
        self.best_so_far = float(record.best[summary.rows][-1])

    @property
    def title(self) -> str:
        """The run's name, such as "Run 14, ST"."""
        return f"Run {self.number}, {self.heuristic}"

    @property
    def sentence(self) -> str:
        """What the run gained, such as "rose from 75 to 80 in 2 improvements"."""
        start, gains = exact(self.columns.value[0]), int(self.columns.improved.sum())
        if not gains:
            return f"found nothing better than its first packing, {start}"
        return f"rose from {start} to {exact(self.best)} in {counted(gains, 'improvement')}"

    @property
    def varies_alpha(self) -> bool:
        """Whether α and the stage are worth drawing: under `dynamic`, or if α was changed."""
        alpha = self.columns.alpha
        return bool(np.isfinite(alpha).all() and (self.columns.stage.any() or np.ptp(alpha)))

    @cached_property
    def columns(self) -> RunColumns:
        """The run's epochs, with repeats folded."""
        record, rows = self._record, self._rows
        (starts, ends), value = self._spans, record.value[rows]
        improved = record.improved[rows][ends]
        improved[0] = False  # the first epoch has nothing to improve on
        return RunColumns(
            first=record.k[rows][starts],
            last=record.k[rows][ends],
            value=value[ends],
            low=np.minimum.reduceat(value, starts),
            high=np.maximum.reduceat(value, starts),
            best=np.maximum.accumulate(value)[ends],
            repeat=record.repeat[rows][ends],
            improved=improved,
            reinforced=record.reinforced[rows][ends],
            backtracks=np.add.reduceat(record.backtracked[rows].astype(np.int64), starts),
            alpha=record.alpha[rows][ends],
            stage=record.stage[rows][ends],
        )

    def items(self) -> ItemGrid:
        """Return the grid of items by `columns`. The learning rule makes the weights again."""
        record, (_, ends) = self._record, self._spans
        try:
            weights = record.weights(self.number)[ends]
        except SettingsError:  # a rule of the user's that does not repeat
            weights = None
        best = int(np.searchsorted(self.columns.last, self.best_epoch))
        return item_grid(record.problem, record.packed(self._rows)[ends], weights, best)

    @cached_property
    def _spans(self) -> tuple[Integers, Integers]:
        """The first and the last row of each column, counted within the run."""
        record, rows = self._record, self._rows
        folds = record.repeat[rows] & ~record.by_hand[rows]
        alpha = np.nan_to_num(record.alpha[rows])
        joins = folds[1:] & folds[:-1] & (np.diff(record.k[rows]) == 1)
        joins &= (np.diff(alpha) == 0) & (np.diff(record.stage[rows]) == 0)
        return np.flatnonzero(np.append(True, ~joins)), np.flatnonzero(np.append(~joins, True))
