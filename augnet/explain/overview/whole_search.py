"""Sum a whole search up: its runs, where its best packing came from, and its telling epochs."""

from functools import cached_property
from typing import cast

import numpy as np

from augnet.base.number_format import counted, exact, rounded
from augnet.errors import SettingsError
from augnet.explain.labels import titles
from augnet.explain.overview.one_run import RunOverview
from augnet.explain.verdict import Proof, ReferenceValue, Verdict, optimum_of, verdict_of
from augnet.problem.optimum import Optimum
from augnet.search import Search, SearchRecord, record_of
from augnet.trace import Trace

_NUMBER_WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]


class Overview:
    """What the search level shows. Make one with `overview_of`.

    Attributes
    ----------
    record : SearchRecord
        The epochs of the search.
    problem : Problem
        The problem that was solved.
    method : str
        Such as "KMW and ST, static learning, reading tables, seed 0".
    runs : tuple of RunOverview
        The runs, in the order in which they were made.
    best_epoch : int
        The k of the epoch that first made the best packing.
    best_run : RunOverview
        The run of that epoch.
    """

    def __init__(self, record: SearchRecord, optimum: Optimum | None = None) -> None:
        if record.best_epoch is None:
            raise SettingsError("This search has no finished epoch to show: let it run longer.")
        self.record, self.problem, self._optimum = record, record.problem, optimum
        self.method = titles.method(Trace(record.header))
        self.runs = tuple(RunOverview(record, summary) for summary in record.runs)
        self.best_epoch = record.best_epoch
        self.best_run = self.run_of(self.best_epoch)

    def run_of(self, k: int) -> RunOverview:
        """Return the run that holds epoch `k`."""
        return self.runs[self.record.run_of(k).number - 1]

    @property
    def size(self) -> str:
        """How much was searched, such as "40 runs, 7,915 epochs"."""
        record = self.record
        size = f"{counted(len(self.runs), 'run')}, {counted(record.attempts, 'epoch')}"
        if record.header.excerpt:
            return f"{counted(len(record), 'epoch')} out of a longer search"
        if not record.complete:
            return f"{size}, of which only those that improved are kept"
        return f"{size}, then stopped early" if record.stop_reason == "interrupted" else size

    @cached_property
    def verdict(self) -> Verdict:
        """How the best packing compares with greedy, the optimum and the bound."""
        return cast("Verdict", verdict_of(self.record, self._optimum))

    @property
    def references(self) -> list[ReferenceValue]:
        """Those of greedy, the optimum and the bound that are known."""
        return [one for one in self.verdict.benchmarks if one.term != "AugNN"]

    @property
    def sentence(self) -> str:
        """Where the best packing came from. It says what went before, and claims no cause."""
        run = self.best_run
        where = f" in run {run.number} of {len(self.runs)}," if len(self.runs) > 1 else ""
        lead = f"The best packing, worth {exact(run.best)}, came from {run.heuristic}{where}"
        others = sum(other.best == run.best for other in self.runs) - 1
        also = f" It was matched by {counted(others, 'later run')}." if others else ""
        return f"{lead} in epoch {self.best_epoch}{self._circumstances()}.{also}"

    @cached_property
    def key_epochs(self) -> list[int]:
        """The epochs most worth opening, the most telling first.

        They are the best epoch, the first of its run, that run's other improvements, its first
        backtrack and the epoch after, and then the search's other records and the runs' bests.
        """
        record, way = self.record, self._way_to_the_best
        columns = self.best_run.columns
        backtrack = np.flatnonzero(columns.backtracks[:-1])[:1]
        is_record = np.diff(record.best, prepend=-1) > 0
        epochs = [
            self.best_epoch,
            record.k[way.start],
            *record.k[way][record.improved[way]][::-1],
            *columns.last[[*backtrack, *(backtrack + 1)]],
            *record.k[is_record][::-1],
            *(run.best_epoch for run in sorted(self.runs, key=lambda run: -run.best)),
        ]
        return list(dict.fromkeys(map(int, epochs)))

    @property
    def _way_to_the_best(self) -> slice:
        """The record's rows from the start of the best run up to and with the best epoch."""
        record = self.record
        return slice(record.run_of(self.best_epoch).rows.start, record.row(self.best_epoch) + 1)

    def _circumstances(self) -> str:
        """Name the last notable step of learning before the best epoch, and α under `dynamic`."""
        record, way = self.record, self._way_to_the_best
        row = way.stop - 1
        if record.by_hand[row]:
            return ", with a change by hand"
        if record.header.excerpt or not record.complete:
            return ""
        if row == way.start:
            return ", before any learning"
        said = ""
        for earlier in range(row - 1, way.start - 1, -1):
            steps = {
                "a change by hand": record.by_hand[earlier],
                "the switch to stage 2": record.stage[earlier + 1] > record.stage[earlier],
                "a backtrack": record.backtracked[earlier],
                "a reinforcement": record.reinforced[earlier],
            }
            if any(steps.values()):
                since = next(name for name, happened in steps.items() if happened)
                when = "right" if earlier == row - 1 else f"{_spelled(row - earlier)} epochs"
                said = f", {when} after {since}"
                break
        if record.stage[row]:
            said += f", at α = {rounded(record.alpha[row])} in stage {record.stage[row]}"
        return said


def _spelled(count: int) -> str:
    """Write a small count as a word, so that it does not run into the number before it."""
    return _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else f"{count:,}"


def overview_of(search: Search, prove: Proof = False) -> Overview:
    """Sum a search up. The optimum is the result's own, or is looked for as `prove` allows.

    >>> import augnet
    >>> result = augnet.solve(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    >>> print(overview_of(result).sentence)
    The best packing, worth 80, came from KMW in epoch 4.
    """
    record = record_of(search)
    return Overview(record, record.proof or optimum_of(record.problem, prove))
