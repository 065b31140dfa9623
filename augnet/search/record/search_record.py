"""`SearchRecord`: every epoch of a search, from which any one can be replayed on the network."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from numbers import Integral
from typing import Self, cast

import numpy as np

from augnet.base.arrays import Flags, Floats
from augnet.base.atomic_files import PathLike, write_bytes
from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic
from augnet.learning import Batch
from augnet.learning.decisions import Improved, RepeatDiscarded, Restarted, Stopped, StopReason
from augnet.learning.protocol import Weights
from augnet.network import Network
from augnet.network.events import EpochStarted, WeightSet
from augnet.problem.bound import Bound, lp_bound
from augnet.search.changes import TimedChange, changes_in
from augnet.search.execution.engines import engine_for
from augnet.search.execution.epoch_runner import depends_on_epoch_before, epoch_start, run_epoch
from augnet.search.record import file_format
from augnet.search.record.columns import EpochColumns
from augnet.search.record.columns import RunSummary as RunSummary
from augnet.search.record.from_trace import logs_in
from augnet.search.record.relearn import relearn
from augnet.search.record.replay import not_repeated, replay_epoch
from augnet.search.run import RunPlan
from augnet.search.run_log import RunLog
from augnet.search.settings import PAPER_STRATEGIES, Settings
from augnet.trace import Header, Phase, Trace, storage
from augnet.trace.excerpts import phases_of_epoch
from augnet.trace.phases import EpochContext

_RULE_OPTIONS = "strategy", "reading", "epochs", "restarts", "alpha", "rf", "bf", "seed"
_NETWORK_OPTIONS = "heuristic", "reading", "initial_node", "item_node", "knapsack_node"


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
    [75.0, 78.0, 80.0]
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
    ) -> None:
        self.logs = tuple(log for log in logs if log.history)
        super().__init__(header, self.logs, changes)
        self.header, self.problem, self.upper_bound = header, header.problem, header.upper_bound
        self.changes, self.stop_reason = tuple(changes), stop_reason
        self.settings = settings or _settings_from(header, tuple(header.settings))
        self.attempts = sum(log.attempts for log in self.logs)
        self.complete = self.attempts == len(self)
        self._bound, self._trace = bound, trace

    @classmethod
    def from_trace(cls, trace: Trace) -> Self:
        """Make the record of the epochs that a trace holds.

        Parameters
        ----------
        trace : Trace
            The trace. The record's weights and replays are then read from it.

        Returns
        -------
        SearchRecord
        """
        last = trace.phases[-1] if trace.phases else None
        reason = last.reason if isinstance(last, Stopped) else None
        return cls(trace.header, logs_in(trace), changes_in(trace), reason, trace=trace)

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
            return cls.from_trace(Trace.from_bytes(data, source))
        header, bound, logs, changes, reason = file_format.decode(data.splitlines(), source)
        return cls(header, logs, changes, reason, settings=settings, bound=bound)

    def to_bytes(self) -> bytes:
        """Return the content of the file that `save` writes."""
        if self._trace is not None:
            return b"".join(storage.encode(self._trace.header, self._trace.phases))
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

    @cached_property
    def bound(self) -> Bound:
        """The LP bound with its prices."""
        return self._bound or lp_bound(self.problem)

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
                    values.setdefault(run.heuristic, self._exact_value(run.rows.start))
        return values

    def greedy_values(self) -> dict[str, float]:
        """Return `greedy`, completed by one new epoch for each heuristic that it lacks.

        Returns
        -------
        dict of str to float
            A heuristic of your own is left out if the record was opened without it.
        """
        values = self.greedy
        if settings := self._network_settings:
            for heuristic in settings.heuristics:
                plan = RunPlan(self.problem, self.bound, settings, heuristic, 0, 1)
                if plan.heuristic_name not in values:
                    _, score = engine_for(plan, 1).pack(np.ones(self.problem.n))
                    values[plan.heuristic_name] = self.problem.value_from_units(int(score))
        return values

    def row(self, k: int) -> int:
        """Return the row of epoch `k`, or raise `SettingsError` if the record lacks it."""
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
        if self._trace is not None:
            return np.array([epoch.weights for epoch in self._trace.epochs[rows]])
        starts = self._start_weights_of(log).items()
        return np.array([log.edited_weights.get(at, _all_weights(start)) for at, start in starts])

    def epoch_start(self, k: int) -> EpochStarted:
        """Return how the network stood as epoch `k` began, for ``Simulation(epoch=...)``."""
        heuristic = self.run_of(k).heuristic
        if self._trace is not None:
            return cast("EpochStarted", self._trace.phases[self._trace.epoch(k).first_phase])
        return epoch_start(self._network(), k, self._heuristic(heuristic), self.start_weights(k))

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
        return Trace.joined([self._replay(int(self.k[row])) for row in rows])

    def start_weights(self, k: int) -> Weights:
        """Return the weights that the learning rule gave epoch `k`, with their core if any."""
        log, attempt = self._attempt(k)
        if log.best and attempt == log.best_attempt and attempt not in log.edited_weights:
            return log.best.weights
        return self._learning_at(k)[0]

    def plan_of(self, log: RunLog) -> RunPlan:
        """Return the plan with which one of the `logs` can be made again."""
        settings = self.settings or _settings_from(self.header, _RULE_OPTIONS)
        if settings is None:
            raise SettingsError("The weights of this search were not saved, nor was its rule.")
        turn = [info.name for info in self.header.heuristics].index(log.heuristic)
        # The paper's rules need only the heuristic's name, which seeds the run.
        heuristic = cast("Heuristic", self.header.heuristics[turn])
        if self.settings:
            heuristic = settings.heuristic_named(log.heuristic)
        budget = settings.run_budget(log.restart * len(self.header.heuristics) + turn)
        return RunPlan(self.problem, self.bound, settings, heuristic, log.restart, budget)

    def __len__(self) -> int:
        return len(self.k)

    def __contains__(self, k: object) -> bool:
        return isinstance(k, Integral) and not isinstance(k, bool) and bool((self.k == k).any())

    def __repr__(self) -> str:
        runs, epochs = len(self.runs), len(self)
        return f"<SearchRecord of {self.problem.name!r}: {epochs:,} epochs in {runs:,} runs>"

    def _replay(self, k: int) -> Trace:
        if self._trace is not None:
            began_with, phases = phases_of_epoch(self._trace, k)
            context = self.header.contexts.get(k) or self._context(k, began_with)
        else:
            weights, decisions = self._learning_at(k)
            phases = self._run_again(k, weights, decisions)
            context = self._context(k, tuple(_all_weights(weights).tolist()))
        trace = Trace.from_phases(replace(self.header, excerpt=True, contexts={k: context}), phases)
        if [epoch.packed for epoch in trace.epochs] != [self._items(self.row(k))]:
            raise not_repeated(k)
        return trace

    def _run_again(self, k: int, weights: Weights, decisions: list[Event]) -> list[Phase]:
        run, network, stopped = self.run_of(k), self._network(), None
        if k == run.last_epoch and run.stop_reason and run.number < len(self.runs):
            following = self.runs[run.number]
            decisions.append(Restarted(following.number, following.heuristic, run.stop_reason))
        elif k == self.runs[-1].last_epoch and self.stop_reason:
            stopped = Stopped(self.stop_reason, self._exact_value(int(self.score.argmax())))
        if depends_on_epoch_before(k, self.changes) and k - 1 in self:
            before = self._heuristic(self.run_of(k - 1).heuristic), self.start_weights(k - 1)
            run_epoch(network, k - 1, *before, self.changes)
        start = self._heuristic(run.heuristic), weights
        return replay_epoch(self.header, network, k, start, self.changes, decisions, stopped)

    def _learning_at(self, k: int) -> tuple[Weights, list[Event]]:
        """Return the weights that epoch `k` began with, and the decisions that followed it."""
        log, attempt = self._attempt(k)
        if attempt in log.start_weights:
            weights, decisions = log.start_weights[attempt], self._decisions_of_the_outline(k)
        else:
            epochs = relearn(self.plan_of(log), log, self.changes, with_decisions=True)
            weights, decisions = next(islice(epochs, attempt - 1, None))
            if self.header.settings["strategy"] not in PAPER_STRATEGIES:
                deque(epochs, maxlen=0)  # only the last epoch shows whether a user's rule repeats
        set_by_call = any(c.k == k and isinstance(c.event, WeightSet) for c in self.changes)
        if attempt in log.edited_weights and not (set_by_call or isinstance(weights, Batch)):
            weights = log.edited_weights[attempt]  # written to the graph, at an unknown moment
        return weights, decisions

    def _decisions_of_the_outline(self, k: int) -> list[Event]:
        """Return what is known to have followed an epoch without asking the learning rule."""
        row, first_row = self.row(k), self.run_of(k).rows.start
        if self.repeat[row]:
            return [RepeatDiscarded(int(self.repeat_of[row]))]
        if not self.improved[row]:
            return []
        best_row = self._best_row(first_row, row)
        previous = None if best_row is None else self._exact_value(best_row)
        return [Improved(k, self._exact_value(row), previous)]

    def _context(self, k: int, weights: tuple[float, ...]) -> EpochContext:
        row = self.row(k)
        best_row, alpha = self._best_row(0, row), float(self.alpha[row])
        return EpochContext(
            run=int(self.run[row]),
            alpha=None if np.isnan(alpha) or k == self.run_of(k).first_epoch else alpha,
            weights=weights,
            previous_packed=self._items(row - 1) if k - 1 in self else (),
            best_epoch=None if best_row is None else int(self.k[best_row]),
            best_value=None if best_row is None else self._exact_value(best_row),
            best_packed=() if best_row is None else self._items(best_row),
        )

    def _start_weights_of(self, log: RunLog) -> dict[int, Weights]:
        if len(log.start_weights) == len(log.history):
            return log.start_weights
        epochs = relearn(self.plan_of(log), log, self.changes)
        return {at: weights for at, (weights, _) in enumerate(epochs, start=1)} | log.start_weights

    def _for_file(self, log: RunLog) -> RunLog:
        """A file cannot hold the user's rule, so it holds the weights, if they can be had."""
        if self.header.settings["strategy"] not in PAPER_STRATEGIES:
            with suppress(SettingsError):
                return replace(log, start_weights=self._start_weights_of(log))
        return log

    @cached_property
    def _network_settings(self) -> Settings | None:
        return self.settings or _settings_from(self.header, _NETWORK_OPTIONS)

    def _replay_settings(self) -> Settings:
        if self._network_settings is None:
            raise SettingsError(
                "This search was made with a heuristic or node of your own, which a file does not "
                "hold, so its epochs cannot be run again. In Python, give SearchRecord.load the "
                "settings as well."
            )
        return self._network_settings

    def _network(self) -> Network:
        settings = self._replay_settings()
        return Network(self.problem, self.bound, settings.reading, settings.node_types)

    def _heuristic(self, name: str) -> Heuristic:
        return self._replay_settings().heuristic_named(name)

    def _attempt(self, k: int) -> tuple[RunLog, int]:
        log = self.logs[self.run_of(k).number - 1]
        return log, k - log.first_epoch + 1

    def _best_row(self, start: int, stop: int) -> int | None:
        has_one = self.feasible[start:stop].any()
        return start + int(self.score[start:stop].argmax()) if has_one else None

    def _exact_value(self, row: int) -> float:
        return self.problem.value_from_units(max(int(self.score[row]), 0))

    def _items(self, row: int) -> tuple[int, ...]:
        return tuple(np.flatnonzero(self.packed(row)).tolist())


def _all_weights(weights: Weights) -> Floats:
    return weights.core.full_weights(weights.weights[0]) if isinstance(weights, Batch) else weights


def _settings_from(header: Header, names: Sequence[str]) -> Settings | None:
    """Return these of a header's settings, or None if one of them names a class of the user's."""
    options = {name: value for name, value in header.settings.items() if name in names}
    try:
        return Settings.from_options(**options)
    except SettingsError:
        return None
