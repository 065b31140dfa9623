"""A run that is made a stretch at a time, so that it can wait, or move to another process."""

import math
from dataclasses import dataclass
from typing import Any

from augnet.base.arrays import Flags
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network.engine import Engine, EpochInterrupted
from augnet.search import batches
from augnet.search.execution.stopwatch import ALARMS, Stopwatch
from augnet.search.outline import outline, send_packing
from augnet.search.run import ATTEMPTS_PER_EPOCH, Packing, Run, RunPlan

STRETCH_SECONDS = 0.05
_BOOKS = ("first_epoch", "attempts", "counted", "best", "best_attempt", "history", "stop", "seen")


@dataclass(eq=False)
class Turn:
    """One run of a search, from its plan to its end."""

    plan: RunPlan
    first_epoch: int = 1  # as far as is known when it begins
    run: Run | None = None
    seconds: float = 0.0  # spent on it
    share: float = 0.0  # of its budget that is spent
    partial_packing: Flags | None = None  # the knapsack of an epoch that an alarm cut short

    @property
    def finished(self) -> bool:
        """Whether the run has stopped."""
        return bool(self.run and self.run.stop)

    @property
    def complete(self) -> bool:
        """Whether it has stopped for a reason of its own, and not at an alarm."""
        return bool(self.run and self.run.stop and self.run.stop not in ALARMS)

    @property
    def seconds_left(self) -> float:
        """A guess from its pace so far."""
        return self.seconds * (1 / self.share - 1) if self.share else math.inf

    def go(self, engine: Engine, watch: Stopwatch) -> int:
        """Answer the outline for a stretch, or until an alarm. Returns how many epochs that was."""
        plan, began = self.plan, watch.seconds
        run = self.run = self.run or batches.run_type(plan)(plan, None, self.first_epoch)
        until, before = min(began + STRETCH_SECONDS, plan.time_share * watch.limit), run.attempts
        search = outline([run])
        weights: Weights | None = next(search)
        try:
            while weights is not None:
                weights = send_packing(search, batches.pack(engine, weights))
                if watch.interrupted or watch.seconds >= until:
                    break
        except EpochInterrupted as cut:
            run.stop, self.partial_packing = watch.alarm(), cut.partial_packing
            if cut.finished and weights is not None:  # those epochs of a batch still count
                packings = [Packing(weights, *epoch) for epoch in cut.finished]
                send_packing(search, batches.joined(weights, packings))
        run.next_weights, run.stop = weights, run.stop or watch.turn_over(plan.time_share)
        self.seconds += watch.seconds - began
        spent = max(run.counted, run.attempts / ATTEMPTS_PER_EPOCH)
        self.share = 1.0 if run.stop else spent / plan.budget
        return run.attempts - before

    def books(self) -> dict[str, Any]:
        """What the tally needs of a run that will not go on. It holds nothing of the user's."""
        books = {name: getattr(self.run, name) for name in _BOOKS}
        return books | {"seen": {}} if books["stop"] == StopReason.EPOCHS else books

    def close(self, books: dict[str, Any], seconds: float) -> None:
        """Take over the `books` of a worker that made this run."""
        run = Run.__new__(Run)
        vars(run).update(books, plan=self.plan)
        self.run, self.seconds, self.share = run, seconds, 1.0
