"""Cut one epoch out of a trace, so that it can stand alone or beside any other epoch."""

from dataclasses import replace

from augnet.network.events import Intervention, KnapsackInput
from augnet.trace.phases import Phase, Sweep
from augnet.trace.state import State
from augnet.trace.trace import Trace


def phases_of_epoch(trace: Trace, k: int) -> tuple[tuple[float, ...], list[Phase]]:
    """Return the weights that learning gave epoch `k`, and its phases with the decisions after it.

    A phase stores only what changed, so those of pass 1 are told anew against a network at rest.
    """
    epoch = trace.epoch(k)
    first = epoch.first_phase
    while first and isinstance(trace.phases[first - 1], Intervention):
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
        elif phase.t == 1 and isinstance(phase, KnapsackInput):
            phase = replace(phase, signals={i: x for i, x in enumerate(state.ifk.tolist()) if x})
        phases.append(phase)
    return tuple(weights.tolist()), phases
