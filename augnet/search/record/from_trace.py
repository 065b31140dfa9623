"""Read what a record needs off its trace: the runs' logs, the changes, and one epoch's phases."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from augnet.learning import decisions
from augnet.network import events
from augnet.problem import Problem
from augnet.search.changes import TimedChange
from augnet.search.run import INFEASIBLE, LOGGED_DECISIONS, RunLog
from augnet.trace import Phase, State, Sweep, Trace
from augnet.trace.epochs import Epoch


def logs_in(trace: Trace) -> list[RunLog]:
    """Return a log for each run that has a finished epoch in the trace."""
    runs = groupby(trace.epochs, lambda epoch: epoch.run)
    return [_log_of(trace.problem, list(epochs)) for _, epochs in runs]


def _log_of(problem: Problem, epochs: list[Epoch]) -> RunLog:
    first = epochs[0].k
    log = RunLog(epochs[0].heuristic, 0, first)  # only a run that is made again needs its restart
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


def changes_in(trace: Trace) -> list[TimedChange]:
    """Return the changes by hand that a trace records, each with its moment."""
    changes = []
    k, t, step = max(trace.phases[0].k, 1) if trace.phases else 1, 1, 0
    for phase in trace.phases:
        match phase:
            case events.Intervention():
                k = max(k, phase.k)  # an excerpt may skip epochs
                changes.append(TimedChange(k, t, step, phase))
            case events.EpochStarted():
                k, t, step = phase.k, 1, 0
            case events.EpochEnded():
                k, t, step = phase.k + 1, 1, 0
            case events.KnapsackOutput():
                t, step = t + 1, 0
            case Sweep():
                step += phase.count
            case events.NodeEvent():
                step += 1
    return [change._replace(event=replace(change.event, k=0, t=0)) for change in changes]


def phases_of_epoch(trace: Trace, k: int) -> tuple[tuple[float, ...], list[Phase]]:
    """Return the weights that learning gave epoch `k`, and its phases with the decisions after it.

    A phase stores only what changed, so those of pass 1 are told anew against a network at rest.
    """
    epoch = trace.epoch(k)
    first = epoch.first_phase
    while first and isinstance(trace.phases[first - 1], events.Intervention):
        first -= 1
    state, at_rest = trace.state_after(first - 1), State(trace.header)
    # Only the event that starts an epoch is sure to hold its weights, unless a change came first.
    weights = (state if first < epoch.first_phase else trace.state_after(first)).weights.copy()
    phases: list[Phase] = []
    for index, phase in enumerate(trace.phases[first : epoch.last_phase + 1], start=first):
        if phase.t <= 1 or index < epoch.first_phase:
            state.apply(phase)
        if index < epoch.first_phase:
            phase = replace(phase, k=k, t=0)
        elif phase.t == 1 and isinstance(phase, Sweep):
            now, before = state.layer(phase.kind).tolist(), at_rest.layer(phase.kind)
            phase = replace(phase, changes={i: now[i] for i in phase.items if now[i] != before[i]})
        elif phase.t == 1 and isinstance(phase, events.KnapsackInput):
            phase = replace(phase, signals={i: x for i, x in enumerate(state.ifk.tolist()) if x})
        phases.append(phase)
    return tuple(weights.tolist()), phases
