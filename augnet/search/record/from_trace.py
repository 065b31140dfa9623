"""Read the logs of a search's runs off its trace."""

from itertools import groupby
from operator import attrgetter

import numpy as np

from augnet.learning import decisions
from augnet.problem import Problem
from augnet.search.run_log import INFEASIBLE, LOGGED_DECISIONS, RunLog
from augnet.trace import Trace
from augnet.trace.epochs import Epoch


def logs_in(trace: Trace) -> list[RunLog]:
    """Return a log for each run that has a finished epoch in the trace."""
    logs: list[RunLog] = []
    for _, epochs in groupby(trace.epochs, attrgetter("run")):
        logs.append(_log_of(trace.problem, list(epochs), logs))
    return logs


def _log_of(problem: Problem, epochs: list[Epoch], earlier: list[RunLog]) -> RunLog:
    name, first = epochs[0].heuristic, epochs[0].k
    log = RunLog(name, sum(other.heuristic == name for other in earlier), first)
    packed = np.zeros((len(epochs), problem.n), dtype=bool)
    history = []
    for row, epoch in zip(packed, epochs, strict=True):
        row[list(epoch.packed)] = True
        log.attempts, repeat_of = epoch.k - first + 1, 0
        for decision in epoch.decisions:
            if isinstance(decision, decisions.RepeatDiscarded):
                repeat_of = decision.first_seen - first + 1
                repeat_of -= repeat_of < 1  # 0 means no repeat; an excerpt may point before itself
            elif isinstance(decision, decisions.WeightsUpdated):
                log.alphas[log.attempts] = decision.alpha
            elif isinstance(decision, decisions.Restarted | decisions.Stopped):
                log.stop = log.stop or decision.reason
            elif type(decision) in LOGGED_DECISIONS:
                log.decisions.append((log.attempts, type(decision).__name__))
        score = int(problem.value_grid.units[row].sum()) if epoch.feasible else INFEASIBLE
        history.append((log.attempts, score, repeat_of))
        log.counted += not repeat_of
    log.history, log.packings = np.array(history, np.int64), np.packbits(packed, axis=1)
    return log
