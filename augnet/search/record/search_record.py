"""`SearchRecord`: every epoch of a search, from which any one can be replayed on the network."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any, Self, cast

import numpy as np

from augnet.base.arrays import Flags, Floats, Integers
from augnet.base.atomic_files import PathLike, write_bytes
from augnet.base.data_frames import data_frame
from augnet.bound import Bound, lp_bound
from augnet.errors import SettingsError
from augnet.learning.decisions import Stopped, StopReason
from augnet.network.events import AlphaSet, EpochStarted
from augnet.problem.optimum import Optimum
from augnet.search.changes import TimedChange
from augnet.search.execution.engines import engine_for
from augnet.search.record import file_format, replay
from augnet.search.record.from_trace import changes_in, logs_in
from augnet.search.run import INFEASIBLE, RunLog, RunPlan
from augnet.search.settings import PLAIN_STRATEGIES, Settings
from augnet.trace import Header, Trace, storage

_COLUMNS = """k run value best feasible improved repeat repeat_of by_hand
    reinforced backtracked alpha_raised alpha stage"""
REMEMBERED_REPLAYS = 4  # a view goes back and forth among a few epochs, and each can take a second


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


class SearchRecord:
    """The epochs of a search, as columns with one row for each epoch.

    Get one from `Result.record`, `from_trace` or `load`. It holds no signals and few weights:
    `weights` has the learning rule make them again, and `replay` has the network run an epoch.

    Attributes
    ----------
    problem : Problem
        The problem that was solved.
    upper_bound : float
        Its LP bound.
    header : Header
        The problem, the settings and the heuristics, as a trace has them.
    settings : Settings or None
        The options of the search, or None for a file that was made with your own classes.
    trace : Trace or None
        Every signal, if the record was made from a trace. `replay` then reads from it.
    proof : Optimum or None
        The optimum, if the result had proven it.
    stop_reason : StopReason or None
        Why the search ended, or None if it is only paused.
    runs : tuple of RunSummary
        The runs, in order.
    changes : tuple of TimedChange
        The changes that were made by hand.
    attempts : int
        The number of epochs that ran, repeats included.
    complete : bool
        Whether each of them has a row. Under `evolve` only the improving epochs do.
    k, run : ndarray of int
        The number of each epoch and of its run, both counted from 1.
    value, best : ndarray of float
        KV, which is 0 for an overfull knapsack, and the best KV of the search so far.
    feasible, improved, repeat, by_hand : ndarray of bool
        Whether the packing fits, beats the best of its run, has come up before in its run, or was
        made with a weight or a signal set by hand.
    repeat_of : ndarray of int
        The k of the epoch that a repeat repeats, and otherwise 0.
    reinforced, backtracked, alpha_raised : ndarray of bool
        The learning decisions that followed the epoch.
    alpha : ndarray of float
        The α with which the epoch's weights were made, or NaN if the rule has none.
    stage : ndarray of int
        1 or 2 under the dynamic strategy, and otherwise 0.

    Examples
    --------
    >>> import augnet
    >>> record = augnet.solve(augnet.example("first"), heuristic="kmw", restarts=0).record
    >>> record.value[record.improved].tolist()
    [75.0, 80.0]
    >>> record.replay(1, record.best_epoch).epochs[-1].value
    80
    """

    def __init__(
        self,
        header: Header,
        logs: Sequence[RunLog],
        changes: Sequence[TimedChange],
        stop_reason: StopReason | None,
        *,
        settings: Settings | None = None,
        bound: Bound | None = None,
        trace: Trace | None = None,
        proof: Optimum | None = None,
    ) -> None:
        self.header, self.problem, self.upper_bound = header, header.problem, header.upper_bound
        self.settings = settings or replay.settings_in(header, header.settings)
        self.changes, self.stop_reason = tuple(changes), stop_reason
        self.trace, self.proof, self._bound = trace, proof, bound
        self._recent: dict[int, Trace] = {}  # the latest replays, by their epoch
        self.logs = logs = tuple(log for log in logs if len(log.history))

        history = np.concatenate([np.empty((0, 3), np.int64), *(log.history for log in logs)])
        no_packings = np.empty((0, (self.problem.n + 7) // 8), np.uint8)
        self._packings = np.concatenate([no_packings, *(log.packings for log in logs)])
        self.attempts = sum(log.attempts for log in logs)
        self.complete = self.attempts == len(history)
        sizes = np.array([len(log.history) for log in logs], np.int64)
        offset = np.repeat(np.array([log.first_epoch - 1 for log in logs], np.int64), sizes)
        attempt, score, repeat_of = history.T
        self.k: Integers = attempt + offset
        self.run: Integers = np.repeat(np.arange(1, len(logs) + 1), sizes)
        self.score: Integers = score
        self.repeat_of: Integers = np.where(repeat_of, repeat_of + (repeat_of < 0) + offset, 0)
        self.repeat: Flags = self.repeat_of > 0
        self.feasible: Flags = score != INFEASIBLE
        _, first_rows, places = np.unique(score, return_index=True, return_inverse=True)
        self.value: Floats = np.array([*map(self.exact_value, first_rows)], np.float64)[places]
        self.best: Floats = np.maximum.accumulate(self.value)
        self.reinforced = self._followed_by("Reinforced")
        self.backtracked = self._followed_by("Backtracked")
        self.alpha_raised = self._followed_by("AlphaRaised")
        self.by_hand = self._among(lambda log: log.edited_weights) | header.graph_edited
        self.by_hand |= np.isin(self.k, [c.k for c in changes if not isinstance(c.event, AlphaSet)])
        self.improved: Flags = np.zeros(len(self), bool)
        self.stage: Integers = np.zeros(len(self), np.int64)
        self.alpha: Floats = np.full(len(self), np.nan)
        stage_two = self._followed_by("StageTwo")
        self.runs = tuple(
            self._add_run(log, slice(end - len(log.history), end), stage_two)
            for log, end in zip(logs, sizes.cumsum().tolist(), strict=True)
        )

    @classmethod
    def from_trace(cls, trace: Trace, settings: Settings | None = None) -> Self:
        """Make the record of the epochs that a trace holds.

        Parameters
        ----------
        trace : Trace
            The trace. The record's weights and replays are then read from it.
        settings : Settings, optional
            The options of its search, with any classes of your own, which a trace only names.

        Returns
        -------
        SearchRecord
        """
        last = trace.phases[-1] if trace.phases else None
        reason = last.reason if isinstance(last, Stopped) else None
        logs, changes = logs_in(trace), changes_in(trace)
        return cls(trace.header, logs, changes, reason, settings=settings, trace=trace)

    @classmethod
    def load(cls, path: PathLike, settings: Settings | None = None) -> Self:
        """Open a saved search or a saved trace, from this or any earlier release.

        Parameters
        ----------
        path : path-like
            The file.
        settings : Settings, optional
            Needed only to replay a search that was made with your own heuristic or node.

        Returns
        -------
        SearchRecord

        Raises
        ------
        TraceError
            If the file cannot be read, is damaged, or comes from a newer release.
        """
        return cls.from_bytes(storage.read(path), str(path), settings)

    @classmethod
    def from_bytes(
        cls, data: bytes, source: str = "the search", settings: Settings | None = None
    ) -> Self:
        """Open a saved search or a saved trace that is in memory.

        Parameters
        ----------
        data : bytes
            The content of the file.
        source : str, default "the search"
            What an error message calls it.
        settings : Settings, optional
            As for `load`.

        Returns
        -------
        SearchRecord

        Raises
        ------
        TraceError
            If the data is damaged, or comes from a newer release.
        """
        if storage.FORMAT.matches(data[:200]):
            return cls.from_trace(Trace.from_bytes(data, source), settings)
        (header, bound, changes, reason), logs = file_format.decode(data, source)
        return cls(header, logs, changes, reason, settings=settings, bound=bound)

    def to_bytes(self) -> bytes:
        """Return the content of the file that `save` writes."""
        if self.trace is not None:
            return b"".join(storage.encode(self.trace.header, self.trace.phases))
        logs = [self._for_file(log) for log in self.logs]
        saved = self.header, self.bound, self.changes, self.stop_reason
        return b"".join(file_format.encode(saved, logs))

    def save(self, path: PathLike) -> None:
        """Write the search as JSON Lines, whole or not at all. One made from a trace writes that.

        Parameters
        ----------
        path : path-like
            The file, by convention with the suffix .jsonl.

        Raises
        ------
        OutputError
            If the file cannot be written.
        """
        write_bytes(path, self.to_bytes())

    @cached_property
    def bound(self) -> Bound:
        """The LP bound with its prices."""
        return self._bound or lp_bound(self.problem)  # a trace does not hold all of it

    @property
    def best_epoch(self) -> int | None:
        """The k of the earliest best packing, or None if no epoch has one that fits."""
        return int(self.k[self.score.argmax()]) if self.feasible.any() else None

    @property
    def greedy(self) -> dict[str, float]:
        """The value that each heuristic packs alone, by its name, where an epoch shows that."""
        if self.trace is not None:
            return {e.heuristic: e.value for e in self.trace.epochs if e.is_greedy}
        if self.header.own_network or self.header.settings.get("strategy") not in PLAIN_STRATEGIES:
            return {}
        firsts = (run for run in self.runs if not self.by_hand[run.rows.start])
        return {run.heuristic: self.exact_value(run.rows.start) for run in firsts}

    @cached_property
    def greedy_value(self) -> float | None:
        """The most that one of the search's heuristics packs alone, if that can be known."""
        return max(self.greedy_values().values(), default=None)

    def greedy_values(self) -> dict[str, float]:
        """Return `greedy`, completed by one new epoch for each heuristic that it lacks.

        Returns
        -------
        dict of str to float
            A heuristic of your own is left out if the record was opened without it.
        """
        values = self.greedy
        if settings := self.settings or replay.settings_in(self.header, ("heuristic", "reading")):
            settings = Settings(heuristic=settings.heuristic, reading=settings.reading)  # no nodes
            for name in (info.name for info in self.header.heuristics if info.name not in values):
                heuristic = settings.heuristic_named(name)
                engine = engine_for(RunPlan(self.problem, self.bound, settings, heuristic, 0, 1), 1)
                _, score = engine.pack(np.ones(self.problem.n))
                values[name] = self.problem.value_from_units(int(score))
        return values

    def to_frame(self) -> Any:
        """Return the columns as a table, with a row for each epoch. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            The columns from `k` to `stage`, with each epoch's `heuristic`.

        Raises
        ------
        SettingsError
            If pandas is not installed.
        """
        columns = {name: getattr(self, name) for name in _COLUMNS.split()}
        return data_frame(columns | {"heuristic": [self.runs[r - 1].heuristic for r in self.run]})

    def weights(self, run: int) -> Floats:
        """Return the weights with which each epoch of a run ended, before any learning.

        Parameters
        ----------
        run : int
            The run's number, counted from 1.

        Returns
        -------
        ndarray of float
            A row for each of the run's rows, and a column for each item.

        Raises
        ------
        SettingsError
            If there is no such run, or if your own rule does not repeat.
        """
        if not isinstance(run, Integral) or not 1 <= run <= len(self.runs):
            raise SettingsError(f"There is no run {run}: they go from 1 to {len(self.runs)}.")
        log, rows = self.logs[run - 1], self.runs[run - 1].rows
        if self.trace is not None:
            return np.array([self.trace.epoch(k).weights for k in self.k[rows]])
        starts = replay.start_weights(self, log)
        return np.array(
            [replay.full_weights(log.edited_weights.get(*each)) for each in starts.items()]
        )

    def epoch_start(self, k: int) -> EpochStarted:
        """Return how the network stood as epoch `k` began, for ``Simulation(epoch=...)``.

        Parameters
        ----------
        k : int
            The epoch, counted from 1.

        Returns
        -------
        EpochStarted
            The epoch's heuristic, its first weights, and the items outside its core.

        Raises
        ------
        SettingsError
            If the record lacks that epoch.
        """
        if self.trace is not None:
            return cast("EpochStarted", self.trace.phases[self.trace.epoch(k).first_phase])
        return replay.start_event(self, int(self.k[self.row(k)]))

    def replay(self, k: int, *more: int) -> Trace:
        """Run epochs again on the network, each with the learning decisions that followed it.

        Parameters
        ----------
        k, *more : int
            The epochs, which need not be neighbours.

        Returns
        -------
        Trace
            An excerpt that holds those epochs in rising order. Its runs and best values are those
            of the whole search.

        Raises
        ------
        SettingsError
            If the record lacks an epoch, or if one packs otherwise than it did.
        """
        rows = sorted({self.row(epoch) for epoch in (k, *more)})
        return Trace.joined([self._remembered(int(self.k[row])) for row in rows])

    def signals(self, k: int, *more: int) -> Trace:
        """Return a trace that holds these epochs: the whole `trace`, or else their `replay`."""
        return self.replay(k, *more) if self.trace is None else self.trace

    def row(self, k: int) -> int:
        """Return the row of epoch `k` in the columns, or raise `SettingsError` if it has none."""
        if k in self:
            return int(np.searchsorted(self.k, k))
        if not len(self):
            raise SettingsError("This search holds no whole epoch yet.")
        kept = "" if self.complete else ", and not every epoch was kept"
        raise SettingsError(
            f"There is no epoch {k}: k runs from {self.k[0]} to {self.k[-1]}{kept}."
        )

    def run_of(self, k: int) -> RunSummary:
        """Return the run that holds epoch `k`."""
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
        """Return the earliest best row from `start` to before `stop`, or None if none fits."""
        has_one = self.feasible[start:stop].any()
        return start + int(self.score[start:stop].argmax()) if has_one else None

    def exact_value(self, row: int) -> float:
        """Return the KV of a row, as an int where it is a whole number."""
        return self.problem.value_from_units(max(int(self.score[row]), 0))

    def items_in(self, row: int) -> tuple[int, ...]:
        """Return the items that a row packs, counted from 0."""
        return tuple(np.flatnonzero(self.packed(row)).tolist())

    def __len__(self) -> int:
        return len(self.k)

    def __contains__(self, k: object) -> bool:
        return isinstance(k, Integral) and not isinstance(k, bool) and bool((self.k == k).any())

    def __repr__(self) -> str:
        runs, epochs = len(self.runs), len(self)
        return f"<SearchRecord of {self.problem.name!r}: {epochs:,} epochs in {runs:,} runs>"

    def _remembered(self, k: int) -> Trace:
        """Return the replay of an epoch, from memory if it is one of the last few asked for."""
        trace = self._recent.get(k) or replay.replay_epoch(self, k)
        others = [entry for entry in self._recent.items() if entry[0] != k]
        self._recent = dict([*others, (k, trace)][-REMEMBERED_REPLAYS:])
        return trace

    def _among(self, attempts: Callable[[RunLog], Iterable[int]]) -> Flags:
        """Flag the rows of the attempts that a function picks from each run's log."""
        ks = [log.first_epoch - 1 + attempt for log in self.logs for attempt in attempts(log)]
        return np.isin(self.k, ks)

    def _followed_by(self, decision: str) -> Flags:
        return self._among(lambda log: (at for at, name in log.decisions if name == decision))

    def _add_run(self, log: RunLog, rows: slice, stage_two: Flags) -> RunSummary:
        """Fill in the columns that depend on the earlier epochs of a run, and sum the run up."""
        (attempts, scores, _), switch = log.history.T, stage_two[rows]
        self.improved[rows] = scores > np.maximum.accumulate(np.append(INFEASIBLE, scores[:-1]))
        if self.header.settings.get("strategy") in ("dynamic", "Dynamic") or switch.any():
            self.stage[rows] = np.where(np.cumsum(switch) - switch, 2, 1)
        if log.alphas:  # an epoch has the α of the update before it; the first, that after it
            latest = np.maximum(np.searchsorted(list(log.alphas), attempts) - 1, 0)
            self.alpha[rows] = np.array(list(log.alphas.values()))[latest]
        span = log.first_epoch, log.first_epoch + log.attempts - 1, rows, log.counted
        row = rows.start + int(scores.argmax())
        best = int(self.k[row]), self.exact_value(row)
        return RunSummary(int(self.run[row]), log.heuristic, *span, *best, log.stop)

    def _for_file(self, log: RunLog) -> RunLog:
        """A file cannot hold the user's rule, so it holds the weights, if they can be had."""
        if self.header.settings["strategy"] not in PLAIN_STRATEGIES:
            with suppress(SettingsError):
                return replace(log, start_weights=replay.start_weights(self, log))
        return log
