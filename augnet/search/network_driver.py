"""Drive the outline with the network itself, one node function or one pass at a time."""

from collections.abc import Iterable, Iterator

import numpy as np

from augnet.base.arrays import Flags
from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.learning.decisions import Restarted, Stopped, StopReason
from augnet.network import Network, Scheduler
from augnet.network.events import AlphaSet, Intervention
from augnet.search import batches
from augnet.search.changes import PendingChanges, TimedChange, make_change, moment
from augnet.search.execution.epoch_runner import packing_in
from augnet.search.execution.stopping import TimeLimit
from augnet.search.outline import outline, send_packing
from augnet.search.run import Run
from augnet.search.run_log import Packing, RunLog, best_run
from augnet.search.schedule import RunSchedule
from augnet.trace import Header, Trace


class NetworkDriver:
    """Makes the runs of a schedule on one network, and traces them if it is given a header."""

    def __init__(
        self,
        schedule: RunSchedule,
        limit: TimeLimit,
        header: Header | None,
        changes: Iterable[TimedChange] = (),
    ) -> None:
        self.problem, self.bound = schedule.problem, schedule.bound
        self.settings = settings = schedule.settings
        self._schedule, self._limit = schedule, limit
        self.network = Network(self.problem, self.bound, settings.reading, settings.node_types)
        self.scheduler = Scheduler(self.network, self._end_epoch, schedule.next_epoch)
        self._trace = self.scheduler.recorder = Trace(header) if header else None
        self._pending = PendingChanges(changes, self.scheduler, self._open_epoch, self._make_change)
        self.finished = False
        self._run: Run | None = None  # the run under way
        self._packings: list[Packing] = []  # made, and not yet sent to the outline
        self._search = outline(self._runs())
        self._weights = next(self._search)
        self._prepare_epoch()

    @property
    def trace(self) -> Trace:
        """Everything that has happened so far. It raises `SettingsError` with ``trace=False``."""
        if self._trace is None:
            raise SettingsError("This simulation has no trace: it was made with trace=False.")
        return self._trace

    def stop(self, reason: StopReason = StopReason.INTERRUPTED) -> None:
        """End the search here, and keep the best packing so far.

        Parameters
        ----------
        reason : StopReason, default INTERRUPTED
            What the result gives as its `stop_reason`.
        """
        if self.finished:
            return
        if run := self._run:
            run.stop, self._schedule.over = reason, True
            if self._packings:  # the finished epochs of a batch still count
                send_packing(self._search, batches.joined(self._weights, self._packings))
            if self._run:
                self._schedule.add(run.closed_log())
                self._run = None
        self.finished = True
        value = self.problem.value_of(self._best_packed())
        self.scheduler.hold(Stopped(self._schedule.reason or reason, value))
        self.scheduler.flush()

    def _advance(self) -> None:
        if self._ready():
            self._pending.run_pass()
            if self.scheduler.stopping and not self.scheduler.halted:
                self.scheduler.run_pass()  # only I's three functions are left
            if self.scheduler.halted:
                self.stop(StopReason.SIGNAL)

    def _step(self) -> Event | None:
        event = None
        if self._ready():
            self._pending.make_due()
            event = self.scheduler.step()
        if self.scheduler.halted:
            self.stop(StopReason.SIGNAL)
        return event

    def _ready(self) -> bool:
        """Between passes, check the time limit and the size of the trace."""
        if not self.finished and self.scheduler.position == 0 and self.scheduler.t:
            if self._limit():
                self.stop(StopReason.TIME_LIMIT)
            elif self._trace is not None:
                self._trace.check_room()
        return not self.finished

    def _runs(self) -> Iterator[Run]:
        schedule, record = self._schedule, self.scheduler.hold
        for plan in schedule.plans():
            if self._run and self._run.stop:
                record(Restarted(len(schedule.runs) + 1, plan.heuristic_name, self._run.stop))
            self._run = batches.new_run(plan, record, schedule.next_epoch)
            yield self._run
            schedule.add(self._run.closed_log())
        self._run = None

    def _open_epoch(self) -> int:
        """Return the k of the first epoch that has not ended, or 0 once the last has."""
        if self._run is None:
            return 0
        return self._schedule.next_epoch + self._run.attempts + len(self._packings)

    def _make_change(self, change: Intervention) -> None:
        if isinstance(change, AlphaSet):
            if self._run is None:
                raise SettingsError("The last epoch has ended, so α can change nothing.")
            self._run.set_alpha(change.alpha)
        if k := self._open_epoch():
            self._schedule.changes.append(TimedChange(*moment(self.scheduler, k), change))
        make_change(change, self.scheduler)

    def _prepare_epoch(self) -> None:
        if self._run:
            epoch = batches.for_network(self._weights, len(self._packings))
            self.network.prepare(self._run.plan.heuristic, *epoch)
            self._start_weights = self.network.weights

    def _end_epoch(self) -> bool:
        """Send the packing to the outline, and return whether another epoch follows."""
        if run := self._run:
            self._packings.append(packing_in(self.network))
            if (ended_with := self.network.weights).tobytes() != self._start_weights.tobytes():
                run.log.edited_weights[run.attempts + len(self._packings)] = ended_with
            if len(self._packings) == batches.size(self._weights):
                packing, self._packings = batches.joined(self._weights, self._packings), []
                if run.plan.time_share < 1 and self._limit(run.plan.time_share):
                    run.stop = StopReason.EPOCHS
                if (weights := send_packing(self._search, packing)) is not None:
                    self._weights = weights
            self._prepare_epoch()
        return self._run is not None

    def _logs(self) -> list[RunLog]:
        """Return the logs of the finished runs, and that of the run under way as it stands."""
        return self._schedule.runs + ([self._run.log_so_far()] if self._run else [])

    def _best_packed(self) -> Flags:
        """Return the best packing; within the first epoch, the knapsack's content if that fits."""
        logs = self._schedule.runs + ([self._run.log] if self._run else [])
        if (run := best_run(logs)) and run.best:
            return run.best.packed
        knapsack = self.network.knapsack.knapsack
        return np.array([False] * self.problem.n if knapsack.overfull else knapsack.packed)
