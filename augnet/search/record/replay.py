"""Run one recorded epoch again on the network, to get the trace of its signals."""

from collections.abc import Sequence
from dataclasses import replace

from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic
from augnet.learning.decisions import Stopped, StopReason
from augnet.learning.protocol import Weights
from augnet.network import Network
from augnet.search.changes import TimedChange
from augnet.search.execution.epoch_runner import run_epoch
from augnet.search.execution.stopwatch import ALARMS
from augnet.trace import Header, Phase, Trace


def replay_epoch(
    header: Header,
    network: Network,
    k: int,
    start: tuple[Heuristic, Weights],
    changes: Sequence[TimedChange],
    decisions: Sequence[Event],
    stopped: Stopped | None,
) -> list[Phase]:
    """Return the phases of epoch `k`, then `decisions`, and `stopped` if the search ended there."""
    trace = Trace(header)
    is_last = stopped is not None and stopped.reason not in (*ALARMS, StopReason.SIGNAL)
    run_epoch(network, k, *start, changes, trace=trace, decisions=decisions, is_last=is_last)
    # A changed signal ends its epoch only as the next begins, which is no part of this replay.
    phases = [phase for phase in trace.phases if phase.k == k]
    if stopped:
        phases.append(replace(stopped, k=k, t=phases[-1].t))
    return phases


def not_repeated(k: int) -> SettingsError:
    """Return the error for an epoch that packs otherwise when it is run again."""
    return SettingsError(
        f"Epoch {k} does not repeat: the network was changed directly, or your heuristic, rule or "
        "node depends on more than the weights and context.rng."
    )
