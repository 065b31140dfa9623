"""Which run comes next, and when the search is over."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.problem.bound import Bound
from augnet.search.execution.stopwatch import ALARMS, Stopwatch
from augnet.search.run import Run, RunPlan, RunRecord
from augnet.search.settings import Settings

FRUITLESS_RUNS = 3  # in a row, before a heuristic's remaining restarts are dropped
_RUN_ENDINGS = (StopReason.EPOCHS, StopReason.ATTEMPTS, StopReason.NOTHING_NEW)


class RunSchedule:
    """Takes finished runs in the order of `plans`, so the number of workers changes nothing."""

    def __init__(self, problem: Problem, bound: Bound, settings: Settings) -> None:
        self.problem, self.bound, self.settings = problem, bound, settings
        self.runs: list[RunRecord] = []
        self.next_epoch = 1
        self.reason: StopReason | None = None
        self.over = False
        self._seen: defaultdict[int, set[bytes]] = defaultdict(set)
        self._fruitless: Counter[int] = Counter()

    def plans(self) -> Iterator[RunPlan]:
        """The runs still wanted. Heuristics take turns, so a time limit starves neither."""
        settings, heuristics = self.settings, self.settings.heuristics
        turns = math.ceil(settings.runs * len(heuristics) / settings.jobs)
        for number in range(settings.runs * len(heuristics)):
            restart, turn = divmod(number, len(heuristics))
            budget = settings.run_budget(number)
            share = (number // settings.jobs + 1) / turns if budget == math.inf else 1.0
            heuristic = heuristics[turn]
            plan = RunPlan(self.problem, self.bound, settings, heuristic, restart, budget, share)
            if not budget or not any(map(self._goes_on, map(id, heuristics))):
                return
            if self.wants(plan):
                yield plan

    def wants(self, plan: RunPlan) -> bool:
        """Whether a run that is not yet tallied still matters."""
        return self._goes_on(id(plan.heuristic))

    def add(self, run: Run) -> None:
        """Count a finished run."""
        self.runs.append(self._record(run))
        self.next_epoch += run.attempts
        if self.reason not in ALARMS or (run.stop and run.stop.proves_optimal):
            self.reason = run.stop
        self.over = self.over or run.stop not in _RUN_ENDINGS
        key = id(run.plan.heuristic)
        if run.stop == StopReason.EPOCHS:
            self._fruitless[key] = 0
        else:  # it ran dry before its budget was spent
            fruitless = self._seen[key].issuperset(run.seen)
            self._fruitless[key] = self._fruitless[key] + 1 if fruitless else 0
            self._seen[key].update(run.seen)
            if self._fruitless[key] >= FRUITLESS_RUNS and not self.over:
                self.reason = StopReason.NOTHING_NEW

    def records(self, unfinished: Run | None = None) -> list[RunRecord]:
        """The finished runs, and after them the one under way as it stands."""
        return self.runs + ([self._record(unfinished)] if unfinished else [])

    def progress(self, run: Run | None, watch: Stopwatch) -> float:
        """The share of the search that is done, with `run` under way."""
        done = len(self.runs) + (run.counted / run.plan.budget if run else 0)
        runs = self.settings.runs * len(self.settings.heuristics)
        return min(1.0, max(done / runs, watch.seconds / watch.limit))

    def _record(self, run: Run) -> RunRecord:
        books = run.attempts, run.counted, run.best, run.best_attempt, list(run.history)
        return RunRecord(run.plan, self.next_epoch, *books)

    def _goes_on(self, key: int) -> bool:
        return not self.over and self._fruitless[key] < FRUITLESS_RUNS
