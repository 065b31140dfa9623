"""The runs of `solve` that are under way or waiting, each made in slices of time."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from augnet.base.arrays import Flags
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network.engine import EpochInterrupted
from augnet.search import batches
from augnet.search.execution.stopping import ALARMS, TimeLimit
from augnet.search.outline import outline, send_packing
from augnet.search.run import Packing, Run, RunLog, RunPlan
from augnet.search.schedule import RunSchedule

# Runs a run's next epoch or batch. It returns None if the search is to stop before that epoch.
PackFunction = Callable[[Run, Weights], Packing | None]


class ResumableRun:
    """A planned run that can be made a slice at a time. It has a `log` once it has stopped."""

    def __init__(self, plan: RunPlan) -> None:
        self.plan = plan
        self.run: Run | None = None
        self.log: RunLog | None = None
        self.partial_packing: Flags | None = None  # of an epoch that an alarm cut short

    @property
    def log_so_far(self) -> RunLog | None:
        """The run's log, also while it is under way here."""
        return self.run.log if self.run else self.log

    def advance(
        self, pack: PackFunction, limit: TimeLimit, pause: Callable[[], bool], first_epoch: int = 1
    ) -> None:
        """Run epochs, at least one, until the run stops or `pause` is true."""
        if self.run is None:
            self.run = batches.new_run(self.plan, None, first_epoch)
            self._search = outline([self.run])
            self._weights: Weights | None = next(self._search)
        run, search, weights, share = self.run, self._search, self._weights, self.plan.time_share
        try:
            while weights is not None and (packing := pack(run, weights)):
                weights = send_packing(search, packing)
                if share < 1 and limit(share):
                    run.stop = run.stop or StopReason.EPOCHS
                if run.stop or pause():
                    break
        except EpochInterrupted as cut:
            run.stop, self.partial_packing = StopReason.INTERRUPTED, cut.partial_packing
            if cut.finished and weights is not None:  # those epochs of a batch still count
                packings = [Packing(weights, *epoch) for epoch in cut.finished]
                send_packing(search, batches.joined(weights, packings))
        self._weights = weights
        if run.stop:
            self.stop(run.stop)

    def stop(self, reason: StopReason) -> None:
        """End the run as it stands, if it has begun and not yet stopped."""
        if self.run and not self.log:
            self.run.stop = reason
            self.log = self.run.closed_log()


class RunQueue:
    """Hands out the runs of a schedule, and adds their logs to it in order, whoever ends first."""

    def __init__(self, schedule: RunSchedule) -> None:
        self.schedule = schedule
        self.left = schedule.planned_runs  # at most so many are not yet handed out
        self._plans = schedule.plans()
        self._open: deque[ResumableRun] = deque()  # in order, and not yet in the schedule
        self._here: deque[ResumableRun] = deque()  # those that the main process is to make

    @property
    def progress(self) -> float:
        """The share of all runs' budgets that is known to be spent."""
        return self.schedule.progress([log for run in self._open if (log := run.log_so_far)])

    def next_here(self) -> ResumableRun | None:
        """Return the run that the main process goes on with, or None if workers have them all."""
        while self._here and (self._here[0].log or not self._wanted(self._here[0])):
            self._here.popleft()
        if not self._here:
            self._here.extend(self.take(1))
        return self._here[0] if self._here else None

    def take(self, count: int) -> list[ResumableRun]:
        """Hand out up to `count` runs that nobody has begun."""
        runs = [ResumableRun(plan) for plan in islice(self._plans, count)]
        self._open.extend(runs)
        self.left -= len(runs)
        return runs

    def give_back(self, runs: list[ResumableRun]) -> None:
        """Leave to the main process the runs that a worker did not make."""
        self._here.extend(runs)

    def settle(self) -> bool:
        """Add the finished runs to the schedule, and return whether the search goes on."""
        while self._open:
            first = self._open[0]
            if self._wanted(first):
                if self._overruns(first):  # it is made again, to end on the last attempt
                    plan = replace(first.plan, attempts=self._attempts_left())
                    first.stop(StopReason.EPOCHS)
                    self._open[0] = first = ResumableRun(plan)
                    self._here.appendleft(first)
                if first.log is None or first.log.stop in ALARMS:
                    return True
                self.schedule.add(first.log)
            self._open.popleft()
        return self.next_here() is not None

    def logs_so_far(self) -> list[RunLog]:
        """Return the schedule's logs, and that of the next run if it is under way here."""
        run = self._open[0].run if self._open else None
        return self.schedule.runs + ([run.log_so_far()] if run else [])

    def cut_short(self, reason: StopReason) -> None:
        """End the search. Every run that has finished an epoch counts as it stands."""
        runs = [run for run in self._open if self._wanted(run)]
        self.schedule.reason, self.schedule.over = reason, True
        self._open.clear()
        for run in runs:
            run.stop(reason)
            if (log := run.log) and 0 < log.attempts <= self._attempts_left():
                log.stop = reason if log.stop in ALARMS else log.stop
                self.schedule.add(log)
                if log.stop and log.stop.proves_optimal:
                    break

    def _attempts_left(self) -> float:
        return self.schedule.attempts_of(len(self.schedule.runs))

    def _overruns(self, run: ResumableRun) -> bool:
        """Return whether a run that was planned ahead has used up what those before it left."""
        log = run.log_so_far
        return log is not None and log.attempts >= self._attempts_left() < run.plan.attempts

    def _wanted(self, run: ResumableRun) -> bool:
        return self.schedule.wants(run.plan.heuristic_name)
