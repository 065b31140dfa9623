"""Between two epochs of the network: judge the packing, and put the next weights on the edges."""

from collections.abc import Callable

import numpy as np

from augnet.base.arrays import Flags
from augnet.base.event import Event
from augnet.heuristics import describe
from augnet.learning import Batch
from augnet.learning.decisions import Restarted, StopReason
from augnet.network import Network
from augnet.search.run import INFEASIBLE, Run
from augnet.search.tally import Tally
from augnet.search.watch import Watch


class Supervisor:
    """Feeds the runs of a search through one network. `run` is None once there are no more."""

    def __init__(
        self, network: Network, tally: Tally, watch: Watch, record: Callable[[Event], None]
    ) -> None:
        self.network, self.tally, self.watch, self.record = network, tally, watch, record
        self.run: Run | None = None
        self._plans = tally.plans()
        self._rows: list[tuple[Flags, int]] = []  # the finished epochs of the current batch
        self._next_run()

    def judge(self) -> bool:
        """Hand the finished epoch to its run, and say whether another follows."""
        run, knapsack = self.run, self.network.knapsack.knapsack
        if run is None:
            return False
        packed = np.array(knapsack.packed)
        score = INFEASIBLE if knapsack.overfull else knapsack.value_units
        if not isinstance(run.proposal, Batch):
            run.judge(self.network.weights, packed, score)
        else:
            self._rows.append((packed[run.proposal.core.free], score))
            if len(self._rows) == len(run.proposal.weights):
                self._judge_rows(run)
                run.stop = run.stop or self.watch.turn_over(run.plan.time_share)
        if run.stop is None:
            self._prepare(run)
        else:
            self.tally.add(run)
            self._next_run()
        return self.run is not None

    def cut_short(self, reason: StopReason) -> None:
        """End the search now. The epochs that finished still count."""
        if run := self.run:
            run.stop = reason
            self._judge_rows(run)
            self.tally.add(run)
        self.run = None

    def _judge_rows(self, run: Run) -> None:
        rows, self._rows = self._rows, []
        if rows and isinstance(run.proposal, Batch):
            packed, scores = zip(*rows, strict=True)
            run.judge_batch(run.proposal, np.array(packed), np.array(scores))

    def _next_run(self) -> None:
        plan, last = next(self._plans, None), self.run
        self.run = None
        if plan is not None:
            if last and last.stop:
                number, name = len(self.tally.runs) + 1, describe(plan.heuristic).name
                self.record(Restarted(number, name, last.stop))
            self.run = Run(plan, self.record, self.tally.next_epoch)
            self._prepare(self.run)

    def _prepare(self, run: Run) -> None:
        weights, core = run.proposal, run.whole_core
        if isinstance(weights, Batch):
            weights, core = weights.weights[len(self._rows)], weights.core
        self.network.prepare(run.plan.heuristic, weights, core)
