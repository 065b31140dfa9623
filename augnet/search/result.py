"""What a search found."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

import augnet
from augnet.base.arrays import Flags, Integers
from augnet.base.atomic_files import PathLike
from augnet.errors import AugnetError
from augnet.heuristics import describe
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.problem.optimum import Optimum, prove
from augnet.search.replay import trace_epoch
from augnet.search.run import Run, RunRecord, best_run
from augnet.search.schedule import RunSchedule
from augnet.search.settings import Settings
from augnet.trace import Trace


class EpochRecord(NamedTuple):
    """One line of a search's history."""

    k: int
    run: int  # counted from 1
    heuristic: str
    value: float
    best: float  # of the whole search so far
    repeat: bool


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best packing of a search, checked against the problem's own numbers."""

    problem: Problem
    settings: Settings
    value: float
    x: Integers  # n zeros and ones
    upper_bound: float
    gap_percent: float
    stop_reason: StopReason | None  # None while a simulation is only paused
    heuristic: str | None  # the one that found the packing
    best_epoch: int | None  # its k; None if the search was stopped within its first epoch
    epochs: int  # those that counted: repeats are left out
    attempts: int  # all that ran
    engine: str
    seconds: float
    runs: Sequence[RunRecord] = ()
    proof: Optimum | None = None  # made after the search, and only when asked for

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
        """The same result with its `optimum`, if `augnet.prove` finds that in `seconds`.

        True stands for that function's default. An interrupted search is not held up by a proof.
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
        """The names of the packed items."""
        return [self.problem.items[item] for item in np.flatnonzero(self.x)]

    @property
    def usage(self) -> list[float]:
        """How much of each resource the packing uses."""
        return self.problem.usage(self.x)

    @cached_property
    def history(self) -> list[EpochRecord]:
        """Every epoch in order; of a rule that works in batches, only those that improved."""
        records, best = [], 0
        to_value = self.problem.value_from_units
        for number, run in enumerate(self.runs, start=1):
            name = describe(run.plan.heuristic).name
            for attempt, score, repeat in run.history:
                best, k = max(best, score), run.first_epoch + attempt - 1
                value = to_value(max(score, 0))
                records.append(EpochRecord(k, number, name, value, to_value(best), repeat))
        return records

    def trace_epoch(self, k: int | None = None) -> Trace:
        """Run epoch `k` again in the network, signal by signal. The default is the best epoch."""
        return trace_epoch(self.runs, self.best_epoch if k is None else k)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON-ready data: what `augnet solve --json` prints."""
        return {
            "name": self.problem.name,
            "value": self.value,
            "x": self.x.tolist(),
            "upper_bound": self.upper_bound,
            "gap_percent": self.gap_percent,
            "optimum": self.optimum,
            "optimal": self.optimal,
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
        """Write the chosen items and the resource use as .csv, .tsv, .xlsx or .json."""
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
    tally: RunSchedule, engine: str, seconds: float, unfinished: Run | None, fallback: Flags
) -> Result:
    """Pick the earliest best packing of all runs, or `fallback` if no epoch has ended."""
    problem, runs = tally.problem, tuple(tally.records(unfinished))
    packed, heuristic, best_epoch = fallback, None, None
    if (run := best_run(runs)) and run.best:
        packed, heuristic = run.best.packed, describe(run.plan.heuristic).name
        best_epoch = run.first_epoch + run.best_attempt - 1
    if not problem.is_feasible(packed):
        raise AugnetError("The packing found does not fit. This is a fault in augnet: report it.")
    x, value = packed.astype(np.int64), problem.value_of(packed)
    x.flags.writeable = False
    return Result(
        problem=problem,
        settings=tally.settings,
        value=value,
        x=x,
        upper_bound=max(tally.bound.value, value),
        gap_percent=tally.bound.gap_percent(value),
        stop_reason=None if unfinished else tally.reason,
        heuristic=heuristic,
        best_epoch=best_epoch,
        epochs=sum(run.counted for run in runs),
        attempts=sum(run.attempts for run in runs),
        engine=engine,
        seconds=seconds,
        runs=runs,
    )
