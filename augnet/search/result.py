"""What a search found: the best packing, how good it is, and the record of the epochs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

import augnet
from augnet.base.arrays import Flags, Integers
from augnet.base.atomic_files import PathLike
from augnet.bound import Bound, lp_bound
from augnet.errors import AugnetError, SettingsError
from augnet.learning.decisions import StopReason
from augnet.network.events import AlphaSet
from augnet.problem import Problem
from augnet.problem.copies import packed_names
from augnet.problem.optimum import Optimum, prove
from augnet.search.changes import TimedChange
from augnet.search.record import SearchRecord
from augnet.search.record.replay import check_repeated, start_event
from augnet.search.run import INFEASIBLE, RunLog
from augnet.search.schedule import RunSchedule, header_of
from augnet.search.settings import Settings
from augnet.trace import Trace


class EpochRecord(NamedTuple):
    """One line of a search's history.

    Attributes
    ----------
    k, run : int
        The number of the epoch and of its run, both counted from 1.
    heuristic : str
        The name of the run's heuristic.
    value, best : float
        The epoch's KV, and the best KV of the whole search so far.
    repeat : bool
        Whether an earlier epoch of the run packed the same items.
    """

    k: int
    run: int
    heuristic: str
    value: float
    best: float
    repeat: bool


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best packing of a search, checked against the problem's own numbers.

    Attributes
    ----------
    problem : Problem
        The problem that was solved.
    settings : Settings
        The options of the search.
    value : float
        The value of the packing, KV.
    x : ndarray of int
        The packing, as n zeros and ones.
    upper_bound : float
        The LP bound UB.
    gap_percent : float
        100·(UB − KV)/UB.
    stop_reason : StopReason or None
        Why the search ended, or None while it is only paused.
    heuristic : str or None
        The name of the heuristic that found the packing.
    best_epoch : int or None
        The k of the epoch that found it, or None if the search was stopped within its first epoch.
    epochs, attempts : int
        How many epochs counted toward the budget, and how many ran, repeats included.
    engine : str
        The engine that ended the search.
    seconds : float
        The time that the search took.
    proof : Optimum or None
        The optimum, if it was asked for and proven after the search.
    runs, bound, changes, graph_edited, trace
        What `record` is made from.
    """

    problem: Problem
    settings: Settings
    value: float
    x: Integers  # n zeros and ones
    upper_bound: float
    gap_percent: float
    stop_reason: StopReason | None
    heuristic: str | None
    best_epoch: int | None
    epochs: int
    attempts: int
    engine: str
    seconds: float
    runs: Sequence[RunLog] = ()
    proof: Optimum | None = None
    bound: Bound | None = None
    changes: Sequence[TimedChange] = ()
    graph_edited: bool = False
    trace: Trace | None = None  # kept only where the epochs cannot be run again

    @property
    def seed(self) -> int | None:
        """The seed that repeats this search."""
        return self.settings.seed

    @property
    def optimal(self) -> bool:
        """True only when it is proven that no packing is better."""
        return self.shortfall == 0

    @property
    def optimum(self) -> float | None:
        """The best value that any packing has; None when it is not proven."""
        return self.value if self.optimal else self.proof.value if self.proof else None

    @property
    def shortfall(self) -> float | None:
        """How far the value is below the optimum; None when that is not proven."""
        if self.stop_reason is not None and self.stop_reason.proves_optimal:
            return 0
        return self.proof.shortfall(self.problem, self.x) if self.proof else None

    def proven(self, seconds: float | bool = True) -> "Result":
        """Look for the optimum, to compare this result with.

        Parameters
        ----------
        seconds : float or bool, default True
            How long to look. True tries only a small problem, for two seconds; False does not try.

        Returns
        -------
        Result
            The same result, with its `optimum` if that was proven. An interrupted search is
            returned at once.
        """
        if seconds is False or self.optimal or self.stop_reason == StopReason.INTERRUPTED:
            return self
        try:
            found = prove(self.problem, None if seconds is True else seconds)
        except KeyboardInterrupt:
            return replace(self, stop_reason=StopReason.INTERRUPTED)
        return replace(self, proof=found or self.proof)

    @property
    def chosen(self) -> list[str]:
        """The names of the packed items. Copies are counted, as in "Van × 2"."""
        return packed_names(self.problem, self.x)

    @property
    def usage(self) -> list[float]:
        """How much of each resource the packing uses."""
        return self.problem.usage(self.x)

    @cached_property
    def record(self) -> SearchRecord:
        """Every epoch with its packing and learning decisions. It can replay any, and be saved."""
        bound, settings = self.bound or lp_bound(self.problem), self.settings
        header = header_of(self.problem, bound, settings)
        header = header.with_edited_graph() if self.graph_edited else header
        parts = header, self.runs, self.changes, self.stop_reason
        return SearchRecord(
            *parts, settings=settings, bound=bound, trace=self.trace, proof=self.proof
        )

    @cached_property
    def history(self) -> list[EpochRecord]:
        """Every epoch in order; for a rule that works in batches, only those that improved."""
        record = self.record
        values = [record.exact_value(row) for row in range(len(record))]
        ks, runs, repeats = record.k.tolist(), record.run.tolist(), record.repeat.tolist()
        names = [record.runs[run - 1].heuristic for run in runs]
        return list(map(EpochRecord, ks, runs, names, values, accumulate(values, max), repeats))

    def trace_epoch(self, k: int | None = None) -> Trace:
        """Run one epoch again on the network, as if it were a whole search.

        ``record.replay(k)`` gives the same passes, followed by the epoch's real learning step.

        Parameters
        ----------
        k : int, optional
            The epoch, counted from 1. The default is the best epoch.

        Returns
        -------
        Trace
            Every signal of that epoch.

        Raises
        ------
        SettingsError
            If there is no such epoch, or if it packs otherwise than it did.
        """
        record, k = self.record, self.best_epoch if k is None else k
        if not isinstance(k, int | np.integer) or not 1 <= k <= record.attempts:
            raise SettingsError(f"There is no epoch {k}: k runs from 1 to {record.attempts}.")
        if self.graph_edited:
            return record.replay(k)
        changes = [c for c in self.changes if c.k == k and not isinstance(c.event, AlphaSet)]
        start = start_event(record, int(k))
        simulation = augnet.Simulation(
            self.problem, self.settings, changes=changes, epoch=start, bound=record.bound
        )
        simulation.run()
        return check_repeated(record, k, simulation.trace)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as JSON-ready data, which is what `augnet solve --json` prints."""
        return {
            "name": self.problem.name,
            "value": self.value,
            "x": self.x.tolist(),
            "upper_bound": self.upper_bound,
            "gap_percent": self.gap_percent,
            "optimum": self.optimum,
            "optimal": self.optimal,
            "optimal_x": self.x.tolist() if self.optimal else self.proof and list(self.proof.x),
            "stop_reason": self.stop_reason and self.stop_reason.value,
            "heuristic": self.heuristic,
            "strategy": self.settings.to_dict()["strategy"],
            "reading": self.settings.reading,
            "engine": self.engine,
            "best_epoch": self.best_epoch,
            "epochs": self.epochs,
            "attempts": self.attempts,
            "seed": self.seed,
            "seconds": self.seconds,
        }

    def save(self, path: PathLike) -> None:
        """Write the chosen items and the resource use. ``record.save`` writes the whole search.

        Parameters
        ----------
        path : path-like
            A file that ends in .csv, .tsv, .xlsx or .json.

        Raises
        ------
        OutputError
            If the file cannot be written.
        """
        from augnet.io import save_solutions

        save_solutions([(self.problem, self.to_dict())], path)

    def __repr__(self) -> str:
        return (
            f"<Result {self.problem.name!r}: value {self.value}, gap {self.gap_percent:.2f}%, "
            f"{int(self.x.sum())} of {self.problem.n} items>"
        )

    def _repr_html_(self) -> str:
        return augnet.to_html(self)


def build_result(
    schedule: RunSchedule,
    runs: Sequence[RunLog],
    is_over: bool,
    engine: str,
    seconds: float,
    fallback: Flags,
) -> Result:
    """Return the result with the earliest best packing, or `fallback` if no epoch has ended."""
    problem, packed, heuristic, best_epoch = schedule.problem, fallback, None, None
    run = max(runs, key=lambda run: run.best.score if run.best else INFEASIBLE, default=None)
    if run and run.best:
        packed, heuristic = run.best.packed, run.heuristic
        best_epoch = run.first_epoch + run.best_attempt - 1
    if not problem.is_feasible(packed):
        raise AugnetError("The packing found does not fit. This is a fault in augnet: report it.")
    x, value = packed.astype(np.int64), problem.value_of(packed)
    x.flags.writeable = False
    return Result(
        problem=problem,
        settings=schedule.settings,
        value=value,
        x=x,
        upper_bound=max(schedule.bound.value, value),
        gap_percent=schedule.bound.gap_percent(value),
        stop_reason=schedule.reason if is_over else None,
        heuristic=heuristic,
        best_epoch=best_epoch,
        epochs=sum(run.counted for run in runs),
        attempts=sum(run.attempts for run in runs),
        engine=engine,
        seconds=seconds,
        runs=tuple(runs),
        bound=schedule.bound,
        changes=tuple(schedule.changes),
    )
