"""The runs that are open, and who makes which next."""

import math
import threading
from operator import attrgetter

import numpy as np

from augnet.base.arrays import Flags
from augnet.learning.decisions import StopReason
from augnet.search.schedule import RunSchedule
from augnet.search.turn import Turn


class Agenda:
    """Hands out the runs of a tally, and adds them to it in order, whoever finishes first.

    The main process takes a stretch at a time, and a worker whole runs. When few are left, each
    takes the one with the most to do. So the main process keeps those it has level, and a worker
    that comes free takes one over midway: three equal runs on two cores take the time of 1½.
    """

    def __init__(self, tally: RunSchedule) -> None:
        self.tally = tally
        self.helpers: set[object] = set()  # the workers that take runs, or soon will
        self._plans = tally.plans()
        self._open: list[Turn] = []  # in order, and not yet tallied
        self._free: list[Turn] = []  # those of them that go on, and that no worker has
        self._away = 0  # how many the workers have
        self._here: Turn | None = None  # the main process has it
        self._changed = threading.Condition()
        self._runs = tally.settings.runs * len(tally.settings.heuristics)
        self._seconds = 0.0  # spent on the tallied runs

    @property
    def progress(self) -> float:
        """The share of the runs' budgets that is spent."""
        with self._changed:
            return (len(self.tally.runs) + sum(turn.share for turn in self._open)) / self._runs

    @property
    def partial_packing(self) -> Flags:
        """All there is to show if an alarm came within the first epoch."""
        if self._here and self._here.partial_packing is not None:
            return self._here.partial_packing
        return np.zeros(self.tally.problem.n, dtype=bool)

    def settle(self) -> bool:
        """Tally what is finished, and say whether the search goes on."""
        with self._changed:
            tally, turns = self.tally, self._open
            while turns and (turns[0].complete or not tally.wants(turns[0].plan)):
                turn = turns.pop(0)
                if turn.run and tally.wants(turn.plan):
                    tally.add(turn.run)
                    self._seconds += turn.seconds
            if not turns:
                self._look_ahead(1)
            return bool(turns)

    def take_here(self, patience: float) -> Turn | None:
        """The run for the main process's next stretch; None, after a wait, if workers have all."""
        with self._changed:
            self._here = next(iter(self._by_urgency(1)), None)
            if self._here:
                self._here.first_epoch = self.tally.next_epoch
            elif self._open and not self._open[0].complete:
                self._changed.wait(patience)
            return self._here

    def take_away(self) -> list[Turn]:
        """Runs for a worker. Short ones go several at once, to be worth the journey."""
        with self._changed:
            done, count = len(self.tally.runs), 1
            if self._seconds:
                # Never so many that the search would wait long for them, however it ends.
                wanted = min(done / 10, done * 0.5 / self._seconds, (self._runs - done) / 4)
                count = max(1, int(wanted / (len(self.helpers) or 1)))
            turns = [turn for turn in self._by_urgency(count) if turn is not self._here][:count]
            taken = set(turns)
            self._free = [turn for turn in self._free if turn not in taken]
            self._away += len(turns)
            return turns

    def give_back(self, turns: list[Turn]) -> None:
        """A worker is done with these runs, or has failed and left them as they were."""
        with self._changed:
            self._free[:0] = turns
            self._away -= len(turns)
            self._changed.notify()

    def await_workers(self, seconds: float) -> None:
        """Wait until they have given everything back."""
        with self._changed:
            self._changed.wait_for(lambda: not self._away, seconds)

    def cut_short(self, reason: StopReason) -> None:
        """End the search. Every run that was begun counts as it stands."""
        with self._changed:
            tally = self.tally
            runs = [turn.run for turn in self._open if turn.run and tally.wants(turn.plan)]
            tally.reason, tally.over, self._open = reason, True, []
            for run in runs:
                run.stop = run.stop or reason
                tally.add(run)
                if run.stop.proves_optimal:
                    break

    def _by_urgency(self, count: int) -> list[Turn]:
        """At least `count` free runs, if there are that many."""
        self._look_ahead(count)
        few = len(self._free) + self._away < 2 * (len(self.helpers) + 1)
        if few and self._free and self._free[0].plan.budget < math.inf:
            return sorted(self._free, key=attrgetter("seconds_left"), reverse=True)
        return self._free

    def _look_ahead(self, count: int) -> None:
        wants = self.tally.wants
        self._free = [turn for turn in self._free if not turn.finished and wants(turn.plan)]
        enough = count + 2 * len(self.helpers) + 1
        while len(self._free) < enough and (plan := next(self._plans, None)):
            self._open.append(Turn(plan))
            self._free.append(self._open[-1])
