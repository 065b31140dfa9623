"""Run single epochs of a search on the network, with the changes by hand that belong in them."""

from collections.abc import Iterable, Sequence

import numpy as np

from augnet.base.event import Event
from augnet.heuristics import Heuristic
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network import Control, Network
from augnet.network.events import SignalSet, WeightSet
from augnet.search import batches
from augnet.search.changes import TimedChange, TimedScheduler, checked_change
from augnet.search.execution.run_queue import PackFunction
from augnet.search.run import INFEASIBLE, Packing, Run
from augnet.search.schedule import RunSchedule


def packing_in(network: Network) -> Packing:
    """Return what the network's knapsack holds, with the weights as they stand."""
    knapsack = network.knapsack.knapsack
    score = INFEASIBLE if knapsack.overfull else knapsack.value_units
    return Packing(network.weights, np.array(knapsack.packed), score)


def depends_on_epoch_before(k: int, changes: Iterable[TimedChange]) -> bool:
    """Return whether an item may be left asleep in pass 1, and so keep its state from before."""
    return k > 1 and any(
        (change.k, change.t) == (k, 1) and isinstance(change.event, SignalSet) for change in changes
    )


class EpochRunner(TimedScheduler):
    """Runs epoch `k` on a network as it runs within a whole search, with its changes by hand."""

    packing: Packing | None = None  # it stays None if a signal stops the search before the epoch
    decisions: Sequence[Event] = ()  # a recorder gets these after the epoch's end
    is_last = False  # whether the search ends with it

    def __init__(self, network: Network, k: int, changes: Iterable[TimedChange]) -> None:
        super().__init__(network, self._judge, k, [change for change in changes if change.k == k])
        self._network = network
        if k > 1:  # as the epoch before left the network
            network.control["signal"], network.initial.k = Control.NEXT_EPOCH, k - 1

    def pack(self, heuristic: Heuristic, weights: Weights) -> None:
        """Run the epoch."""
        self._network.prepare(heuristic, *batches.for_network(weights, 0))
        while not self.halted and self.packing is None:
            self.run_pass()

    def _judge(self) -> bool:
        if self.packing is None:
            self.packing = packing_in(self._network)
            for decision in self.decisions:
                self.hold(decision)
        return not self.is_last


class ChangedEpochs:
    """Packs the epochs that have a change, and leaves the others to `pack_others`.

    It serves the plain strategies, whose runs are made in order and one epoch at a time.
    """

    def __init__(
        self, schedule: RunSchedule, changes: Sequence[TimedChange], pack_others: PackFunction
    ) -> None:
        self._schedule, self._changes, self._pack_others = schedule, changes, pack_others
        self._network = Network(schedule.problem, schedule.bound, schedule.settings.reading)
        for change in changes:
            checked_change(change.event, self._network)
        self._epochs = {change.k for change in changes}
        self._epochs |= {k - 1 for k in self._epochs if depends_on_epoch_before(k, changes)}
        self._halted = False

    def pack(self, run: Run, weights: Weights) -> Packing | None:
        """Run the next epoch of `run`, or stop the run if a signal has ended the search."""
        k = run.log.first_epoch + run.attempts
        if self._halted:
            run.stop = StopReason.SIGNAL
            return None
        if k not in self._epochs:
            return self._pack_others(run, weights)
        runner = EpochRunner(self._network, k, self._changes)
        runner.set_alpha = run.set_alpha
        runner.pack(run.plan.heuristic, weights)
        self._schedule.changes += runner.made
        self._halted, packing = runner.halted, runner.packing
        if packing is None:
            run.stop = StopReason.SIGNAL
        elif any(isinstance(change.event, WeightSet) for change in runner.made):
            run.log.edited_weights[run.attempts + 1] = self._network.weights
        return packing
