"""`SearchRecord`: every epoch of a search, from which any one can be replayed on the network."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import Self, cast

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.atomic_files import PathLike, write_bytes
from augnet.bound import Bound
from augnet.errors import SettingsError
from augnet.learning.decisions import Stopped, StopReason
from augnet.network.events import EpochStarted
from augnet.problem.optimum import Optimum
from augnet.search.changes import TimedChange, changes_in
from augnet.search.execution.engines import engine_for
from augnet.search.execution.epoch_runner import epoch_start
from augnet.search.record import file_format
from augnet.search.record.columns import EpochColumns
from augnet.search.record.columns import RunSummary as RunSummary
from augnet.search.record.from_trace import logs_in
from augnet.search.record.replay import Replayer, full_weights, not_repeated
from augnet.search.run import RunPlan
from augnet.search.run_log import RunLog
from augnet.search.settings import PAPER_STRATEGIES, Settings
from augnet.trace import Header, Trace, storage
from augnet.trace.excerpts import phases_of_epoch
from augnet.trace.phases import EpochContext

REMEMBERED_REPLAYS = 4  # a view goes back and forth among a few epochs, and each can take a second


class SearchRecord(EpochColumns):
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
        super().__init__(header, logs, changes, stop_reason)
        self.replayer, self.trace = Replayer(self, settings, bound), trace
        self.settings, self.proof = self.replayer.settings, proof
        self._recent: dict[int, Trace] = {}  # the latest replays, by their epoch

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
        with storage.opened(path) as file:
            return cls.from_bytes(file.read(), str(path), settings)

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
        if storage.looks_like_trace(data[:200]):
            return cls.from_trace(Trace.from_bytes(data, source), settings)
        header, bound, logs, changes, reason = file_format.decode(data.splitlines(), source)
        return cls(header, logs, changes, reason, settings=settings, bound=bound)

    def to_bytes(self) -> bytes:
        """Return the content of the file that `save` writes."""
        if self.trace is not None:
            return b"".join(storage.encode(self.trace.header, self.trace.phases))
        logs = [self._for_file(log) for log in self.logs]
        saved = file_format.SavedSearch(
            self.header, self.bound, logs, self.changes, self.stop_reason
        )
        return b"".join(file_format.encode(saved))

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

    @property
    def bound(self) -> Bound:
        """The LP bound with its prices."""
        return self.replayer.bound

    @property
    def best_epoch(self) -> int | None:
        """The k of the earliest best packing, or None if no epoch has one that fits."""
        return int(self.k[self.score.argmax()]) if self.feasible.any() else None

    @property
    def greedy(self) -> dict[str, float]:
        """The value that each heuristic packs alone, by its name, where an epoch shows that."""
        values: dict[str, float] = {}
        if self.header.settings.get("strategy") in PAPER_STRATEGIES and not self.header.excerpt:
            for run in self.runs:
                if not self.by_hand[run.rows.start]:
                    values.setdefault(run.heuristic, self.exact_value(run.rows.start))
        return values

    def greedy_values(self) -> dict[str, float]:
        """Return `greedy`, completed by one new epoch for each heuristic that it lacks.

        Returns
        -------
        dict of str to float
            A heuristic of your own is left out if the record was opened without it.
        """
        values = self.greedy
        if settings := self.replayer.network_settings:
            for heuristic in settings.heuristics:
                plan = RunPlan(self.problem, self.bound, settings, heuristic, 0, 1)
                if plan.heuristic_name not in values:
                    _, score = engine_for(plan, 1).pack(np.ones(self.problem.n))
                    values[plan.heuristic_name] = self.problem.value_from_units(int(score))
        return values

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
        starts = self.replayer.all_start_weights(log).items()
        return np.array([log.edited_weights.get(at, full_weights(start)) for at, start in starts])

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
        return epoch_start(self.replayer.new_network(), k, *self.replayer.start_of(k))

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

    def __repr__(self) -> str:
        runs, epochs = len(self.runs), len(self)
        return f"<SearchRecord of {self.problem.name!r}: {epochs:,} epochs in {runs:,} runs>"

    def _remembered(self, k: int) -> Trace:
        """Return the replay of an epoch, from memory if it is one of the last few asked for."""
        trace = self._recent.get(k) or self._replay(k)
        others = [entry for entry in self._recent.items() if entry[0] != k]
        self._recent = dict([*others, (k, trace)][-REMEMBERED_REPLAYS:])
        return trace

    def _replay(self, k: int) -> Trace:
        if self.trace is not None:
            began_with, phases = phases_of_epoch(self.trace, k)
            context = self.header.contexts.get(k) or self._context(k, began_with)
        else:
            began_with, phases = self.replayer.phases_of_epoch(k)
            context = self._context(k, began_with)
        trace = Trace.from_phases(replace(self.header, excerpt=True, contexts={k: context}), phases)
        if [epoch.packed for epoch in trace.epochs] != [self.items_in(self.row(k))]:
            raise not_repeated(k)
        return trace

    def _context(self, k: int, weights: tuple[float, ...]) -> EpochContext:
        row = self.row(k)
        best_row, alpha = self.best_row(0, row), float(self.alpha[row])
        return EpochContext(
            run=int(self.run[row]),
            alpha=None if np.isnan(alpha) or k == self.run_of(k).first_epoch else alpha,
            weights=weights,
            previous_packed=self.items_in(row - 1) if k - 1 in self else (),
            best_epoch=None if best_row is None else int(self.k[best_row]),
            best_value=None if best_row is None else self.exact_value(best_row),
            best_packed=() if best_row is None else self.items_in(best_row),
        )

    def _for_file(self, log: RunLog) -> RunLog:
        """A file cannot hold the user's rule, so it holds the weights, if they can be had."""
        if self.header.settings["strategy"] not in PAPER_STRATEGIES:
            with suppress(SettingsError):
                return replace(log, start_weights=self.replayer.all_start_weights(log))
        return log
