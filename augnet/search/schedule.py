"""The runs of a search: which comes next, what the finished ones found, and when all is over."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from augnet.bound import Bound
from augnet.heuristics import describe
from augnet.learning.decisions import StopReason
from augnet.network.overrides import overrides
from augnet.problem import Problem
from augnet.search.changes import TimedChange
from augnet.search.execution.stopping import ALARMS
from augnet.search.run import ATTEMPTS_PER_EPOCH, RunLog, RunPlan
from augnet.search.settings import Settings
from augnet.trace import Header

FRUITLESS_RUNS = 3  # this many in a row, and a heuristic's remaining restarts are dropped
_RUN_ENDINGS = (StopReason.EPOCHS, StopReason.ATTEMPTS, StopReason.NOTHING_NEW)


def header_of(problem: Problem, bound: Bound, settings: Settings) -> Header:
    """Return the header of a trace or a record of this search."""
    prices, heuristics = tuple(bound.prices.tolist()), tuple(map(describe, settings.heuristics))
    options = settings.to_dict()
    own = {name: overrides(getattr(settings, name)) for name in options if name.endswith("_node")}
    return Header(problem, options, bound.value, prices, heuristics, overrides=own)


class RunSchedule:
    """Plans the runs of a search, and takes their logs in that same order.

    The order never depends on who makes a run, so the number of workers changes no result.
    """

    def __init__(self, problem: Problem, bound: Bound, settings: Settings, k: int = 1) -> None:
        self.problem, self.bound, self.settings = problem, bound, settings
        self.planned_runs = settings.runs * len(settings.heuristics)
        self.attempts = None if settings.strategy == "none" else settings.attempts
        if self.attempts:  # about the most that it can take
            self.planned_runs = math.ceil(self.attempts / settings.run_budget(0))
        self.runs: list[RunLog] = []
        self.changes: list[TimedChange] = []  # made by hand so far
        self.next_epoch = k  # the k with which the next run begins
        self.reason: StopReason | None = None
        self.over = False
        self._seen: defaultdict[str, set[bytes]] = defaultdict(set)
        self._fruitless: Counter[str] = Counter()

    def plans(self) -> Iterator[RunPlan]:
        """Yield the runs still wanted. Heuristics alternate, so a time limit starves neither."""
        settings, heuristics = self.settings, self.settings.heuristics
        names = [describe(heuristic).name for heuristic in heuristics]
        rounds = math.ceil(self.planned_runs / settings.jobs)
        for number in count() if self.attempts else range(self.planned_runs):
            restart, turn = divmod(number, len(heuristics))
            budget = settings.run_budget(number)
            if not budget or not any(map(self.wants, names)):
                return
            if self.wants(names[turn]):
                share = (number // settings.jobs + 1) / rounds if budget == math.inf else 1.0
                given = heuristics[turn], restart, budget, share, self.attempts_of(number)
                yield RunPlan(self.problem, self.bound, settings, *given)

    def attempts_of(self, number: int) -> float:
        """Return the most epochs, repeats included, that a run may have if it comes next."""
        return self.settings.run_attempts(number, self.next_epoch - 1)

    def progress(self, under_way: Sequence[RunLog]) -> float:
        """Return the share of the budget that is spent, by the finished runs and by these."""
        if self.attempts:
            return (self.next_epoch - 1 + sum(run.attempts for run in under_way)) / self.attempts
        done = sum(max(run.counted, run.attempts / ATTEMPTS_PER_EPOCH) for run in under_way)
        return (len(self.runs) + done / self.settings.run_budget(0)) / self.planned_runs

    def wants(self, heuristic: str) -> bool:
        """Return whether further runs of the heuristic with this name still matter."""
        return not self.over and self._fruitless[heuristic] < FRUITLESS_RUNS

    def add(self, run: RunLog) -> None:
        """Take the log of a finished run, and number its epochs."""
        run.first_epoch = self.next_epoch
        self.runs.append(run)
        self.next_epoch += run.attempts
        if self.reason not in ALARMS or (run.stop and run.stop.proves_optimal):
            self.reason = run.stop
        self.over = self.over or run.stop not in _RUN_ENDINGS
        name = run.heuristic
        if self.attempts:  # they are all spent, even if nothing new turns up
            self.over = self.over or self.next_epoch > self.attempts
        elif run.stop == StopReason.EPOCHS:
            self._fruitless[name] = 0
        elif not self.over:  # the run ran dry before its budget was spent
            packings = set() if run.batched else {row.tobytes() for row in run.packings}
            fruitless = self._seen[name].issuperset(packings)
            self._fruitless[name] = self._fruitless[name] + 1 if fruitless else 0
            self._seen[name].update(packings)
            if self._fruitless[name] >= FRUITLESS_RUNS:
                self.reason = StopReason.NOTHING_NEW
