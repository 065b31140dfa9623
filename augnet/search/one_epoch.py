"""One epoch of a longer search, scheduled as a search of its own."""

from dataclasses import dataclass, replace

import numpy as np

from augnet.bound import Bound
from augnet.core import Core
from augnet.learning import Batch, Context
from augnet.network.events import EpochStarted
from augnet.problem import Problem
from augnet.search.schedule import RunSchedule, header_of
from augnet.search.settings import Settings
from augnet.trace import Header


@dataclass
class _GivenWeights:
    """A learning rule that offers one epoch and then gives up."""

    weights: Batch

    def start(self, context: Context) -> Batch:
        return self.weights

    def learn(self, outcome: object) -> None:
        return None


def schedule_one_epoch(
    problem: Problem, bound: Bound, whole: Settings, start: EpochStarted
) -> tuple[RunSchedule, Header]:
    """Return the schedule and the trace header for just the epoch that began with `start`."""
    fixed, packed = (np.isin(np.arange(problem.n), items) for items in (start.fixed, start.packed))
    core = Core(np.flatnonzero(~fixed), packed & fixed)
    rule = _GivenWeights(Batch(np.array([start.weights])[:, core.free], core))
    heuristic = whole.heuristic_named(start.heuristic)
    one = replace(whole, heuristic=heuristic, strategy=rule, epochs=1, restarts=0, time_limit=None)
    schedule = RunSchedule(problem, bound, one)
    schedule.next_epoch = start.k
    return schedule, replace(header_of(problem, bound, one), settings=whole.to_dict(), excerpt=True)
