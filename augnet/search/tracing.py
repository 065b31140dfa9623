"""Trace a whole search on the network, unless the trace would be too large to keep."""

import numpy as np

from augnet.base import limits
from augnet.errors import LimitError
from augnet.heuristics import Priced, describe
from augnet.problem import Problem
from augnet.search.settings import Settings
from augnet.search.simulation import Progress, Simulation, run_to_end
from augnet.trace import Trace


def trace_search(problem: Problem, settings: Settings, progress: Progress | None = None) -> Trace:
    """Return the trace of a search. Ctrl-C ends it early, with what has been recorded."""
    if not settings.time_limit:
        runs = settings.runs * len(settings.heuristics)
        check_trace_size(problem, settings, settings.run_budget(0) * runs)
    return run_to_end(Simulation(problem, settings), progress).trace


def check_trace_size(problem: Problem, settings: Settings, epochs: float) -> None:
    """Refuse at once a trace that would pass the limit even without repeats."""
    n, needed = problem.n, np.maximum(problem.requirements.sum(axis=1), limits.SMALLEST_NUMBER)
    share_packed = min(1.0, float((problem.capacities / needed).min()))
    heuristic = settings.heuristics[0]
    passes = n * (1 - share_packed if describe(heuristic).starts_full else share_packed)
    # Each pass stores the G of every item that competes, unless G stays the same.
    per_epoch = 5 * n if isinstance(heuristic, Priced) else passes * (n - passes / 2) + 5 * n
    if epochs * per_epoch > limits.MAX_TRACE_NUMBERS:
        raise LimitError(
            f"This trace would hold about {epochs * per_epoch:,.0f} numbers, and the limit is "
            f"{limits.MAX_TRACE_NUMBERS:,}. Ask for fewer --epochs or --restarts, or trace a "
            "smaller problem."
        )
