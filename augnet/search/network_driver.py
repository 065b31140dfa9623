"""Answer the outline with the network itself, one node function or one pass at a time."""

from collections.abc import Iterator

import numpy as np

from augnet.base.arrays import Flags
from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.heuristics import describe
from augnet.learning.decisions import Restarted, Stopped, StopReason
from augnet.network import Network, Scheduler
from augnet.search import batches
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.outline import outline, send_packing
from augnet.search.run import INFEASIBLE, Packing, Run, best_run
from augnet.search.schedule import RunSchedule
from augnet.trace import Header, Trace


def header_of(tally: RunSchedule) -> Header:
    """What the trace of a search begins with."""
    bound, settings = tally.bound, tally.settings
    prices, heuristics = tuple(bound.prices.tolist()), tuple(map(describe, settings.heuristics))
    return Header(tally.problem, settings.to_dict(), bound.value, prices, heuristics)


class NetworkDriver:
    """Makes the runs of `tally` on one network, and records them under `header` if there is one."""

    def __init__(self, tally: RunSchedule, watch: Stopwatch, header: Header | None) -> None:
        self.problem, self.bound, self.settings = tally.problem, tally.bound, tally.settings
        self._tally, self._watch = tally, watch
        settings = self.settings
        self.network = Network(self.problem, self.bound, settings.reading, settings.node_types)
        self.scheduler = Scheduler(self.network, self._end_epoch, tally.next_epoch)
        self._trace = self.scheduler.recorder = Trace(header) if header else None
        self.finished = False
        self._run: Run | None = None  # the one under way
        self._packings: list[Packing] = []  # made, and not yet sent to the outline
        self._search = outline(self._runs())
        self._weights = next(self._search)
        self._prepare_epoch()

    @property
    def trace(self) -> Trace:
        """Everything that has happened so far."""
        if self._trace is None:
            raise SettingsError("This simulation has no trace: it was made with trace=False.")
        return self._trace

    def stop(self, reason: StopReason = StopReason.INTERRUPTED) -> None:
        """End the search here, keeping the best packing so far."""
        if self.finished:
            return
        if run := self._run:
            run.stop, self._tally.over = reason, True
            # The epochs that finished still count.
            if self._packings:
                send_packing(self._search, batches.joined(self._weights, self._packings))
            if self._run:
                self._tally.add(run)
                self._run = None
        self.finished = True
        value = self.problem.value_of(self._best_packed())
        self._announce(Stopped(self._tally.reason or reason, value))

    def _runs(self) -> Iterator[Run]:
        tally, record = self._tally, self.scheduler.hold
        for plan in tally.plans():
            if self._run and self._run.stop:
                name = describe(plan.heuristic).name
                record(Restarted(len(tally.runs) + 1, name, self._run.stop))
            self._run = batches.run_type(plan)(plan, record, tally.next_epoch)
            yield self._run
            tally.add(self._run)
        self._run = None

    def _prepare_epoch(self) -> None:
        if self._run:
            epoch = batches.for_network(self._weights, len(self._packings))
            self.network.prepare(self._run.plan.heuristic, *epoch)

    def _end_epoch(self) -> bool:
        """Hand the packing to the outline, and say whether another epoch follows."""
        if self._run:
            knapsack = self.network.knapsack.knapsack
            score = INFEASIBLE if knapsack.overfull else knapsack.value_units
            self._packings.append(Packing(self.network.weights, np.array(knapsack.packed), score))
            if len(self._packings) == batches.size(self._weights):
                packing, self._packings = batches.joined(self._weights, self._packings), []
                self._run.stop = self._watch.turn_over(self._run.plan.time_share)
                if (weights := send_packing(self._search, packing)) is not None:
                    self._weights = weights
            self._prepare_epoch()
        return self._run is not None

    def _best_packed(self) -> Flags:
        """The best packing; within the first epoch, what is in the knapsack if that fits."""
        if (run := best_run(self._tally.records(self._run))) and run.best:
            return run.best.packed
        knapsack = self.network.knapsack.knapsack
        return np.array([False] * self.problem.n if knapsack.overfull else knapsack.packed)

    def _announce(self, event: Event) -> None:
        self.scheduler.hold(event)
        self.scheduler.flush()

    def _ready(self) -> bool:
        """Between passes, mind the time limit and the size of the trace."""
        if not self.finished and self.scheduler.position == 0 and self.scheduler.probe.t:
            if self._watch.alarm() == StopReason.TIME_LIMIT:
                self.stop(StopReason.TIME_LIMIT)
            elif self._trace is not None:
                self._trace.check_room()
        return not self.finished

    def _step(self) -> Event | None:
        event = self.scheduler.step() if self._ready() else None
        if self.scheduler.halted:
            self.stop(StopReason.SIGNAL)
        return event

    def advance(self) -> None:
        """Run to the end of the current pass, with no eye on the clock or on Ctrl-C."""
        if self._ready():
            self.scheduler.run_pass()
            if self.scheduler.stopping and not self.scheduler.halted:
                self.scheduler.run_pass()  # only I's three functions are left
            if self.scheduler.halted:
                self.stop(StopReason.SIGNAL)
