"""Kept only until the lab uses ``Simulation(epoch=...)``."""

from augnet.learning.protocol import Weights
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.one_epoch import _schedule
from augnet.search.schedule import RunSchedule
from augnet.trace import Header


def excerpt(
    search: RunSchedule, heuristic: object, weights: Weights, k: int
) -> tuple[RunSchedule, Stopwatch, Header]:
    """Return what a `NetworkDriver` needs to make one epoch."""
    given = search.problem, search.bound, search.settings, str(heuristic)
    schedule, header = _schedule(*given, weights, k)
    return schedule, Stopwatch(None), header
