"""Run single epochs of a search on the network, with the changes by hand that belong in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from augnet.base.event import Event
from augnet.heuristics import Heuristic
from augnet.learning.protocol import Weights
from augnet.network import Control, Network, Scheduler
from augnet.network.events import EpochStarted, Intervention, SignalSet
from augnet.search import batches
from augnet.search.changes import PendingChanges, TimedChange, make_change, moment
from augnet.search.run_log import INFEASIBLE, Packing
from augnet.trace import Trace


@dataclass
class EpochOutcome:
    """How an epoch went. There is no packing if a signal stopped the search before it began."""

    packing: Packing | None = None
    changes: list[TimedChange] = field(default_factory=list)  # those whose moment came
    halted: bool = False  # a 0 reached the initial node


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


def epoch_start(network: Network, k: int, heuristic: Heuristic, weights: Weights) -> EpochStarted:
    """Return the event with which epoch `k` begins."""
    network.prepare(heuristic, *batches.for_network(weights, 0))
    return network.new_probe().epoch_started(k)


def run_epoch(
    network: Network,
    k: int,
    heuristic: Heuristic,
    weights: Weights,
    changes: Iterable[TimedChange],
    *,
    trace: Trace | None = None,
    decisions: Sequence[Event] = (),
    is_last: bool = False,
) -> EpochOutcome:
    """Run epoch `k` as it runs within a whole search. In the trace, `decisions` follow its end."""
    outcome = EpochOutcome()

    def end_epoch() -> bool:
        if outcome.packing is None:
            outcome.packing = packing_in(network)
            for decision in decisions:
                scheduler.hold(decision)
        return not is_last

    def make(change: Intervention) -> None:
        _, t, step = moment(scheduler, k)
        outcome.changes.append(TimedChange(k, t, step, change))
        make_change(change, scheduler)

    network.prepare(heuristic, *batches.for_network(weights, 0))
    scheduler = Scheduler(network, end_epoch, k)
    scheduler.recorder = trace
    if k > 1:  # as the epoch before left the network
        network.control["signal"], network.initial.k = Control.NEXT_EPOCH, k - 1
    own = [change for change in changes if change.k == k]
    pending = PendingChanges(own, scheduler, lambda: k + scheduler.epochs_ended, make)
    while not scheduler.halted and (outcome.packing is None or scheduler.stopping):
        pending.run_pass()
    outcome.halted = scheduler.halted
    return outcome
