"""Changes by hand in a search on any engine: only the epochs that have one run on the network."""

from collections.abc import Sequence

import numpy as np

from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network import Network
from augnet.network.events import AlphaSet, WeightSet
from augnet.search.changes import TimedChange, checked_change
from augnet.search.execution.epoch_runner import EpochRunner, depends_on_epoch_before
from augnet.search.execution.run_queue import PackFunction
from augnet.search.run import Run
from augnet.search.run_log import Packing
from augnet.search.schedule import RunSchedule


class ChangedEpochs:
    """Packs the epochs that have a change, and leaves the others to `pack_others`.

    It serves the paper's strategies, whose runs are made in order and one epoch at a time.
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
        runner = EpochRunner(self._network, k, run.plan.heuristic, weights)
        packing = runner.run(self._changes)
        self._schedule.changes += runner.made
        self._halted = runner.scheduler.halted
        if packing is None:
            run.stop = StopReason.SIGNAL
        for change in runner.made:
            if isinstance(change.event, AlphaSet):
                run.set_alpha(change.event.alpha)
            elif isinstance(change.event, WeightSet) and packing:
                run.log.edited_weights[run.attempts + 1] = np.asarray(packing.weights)
        return packing
