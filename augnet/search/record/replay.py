"""Run recorded epochs again: the learning rule gives their weights, the network their signals."""

import math
from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, cast

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.event import Event
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic
from augnet.learning import Batch
from augnet.learning.decisions import Improved, RepeatDiscarded, Restarted, Stopped, StopReason
from augnet.learning.protocol import Weights
from augnet.network import Network
from augnet.network.events import AlphaSet, EpochStarted, WeightSet
from augnet.search import batches
from augnet.search.execution.engines import engine_for
from augnet.search.execution.epoch_runner import EpochRunner, depends_on_epoch_before
from augnet.search.execution.stopping import ALARMS
from augnet.search.outline import outline, send_packing
from augnet.search.record.from_trace import phases_of_epoch
from augnet.search.run import Packing, RunLog, RunPlan
from augnet.search.settings import PLAIN_STRATEGIES, Settings
from augnet.trace import Header, Phase, Trace
from augnet.trace.phases import EpochContext

if TYPE_CHECKING:
    from augnet.search.record import SearchRecord

RULE_OPTIONS: tuple[str, ...] = "strategy", "reading", "epochs", "restarts", "attempts", "seed"
RULE_OPTIONS += "alpha", "rf", "bf", "error", "spread"
NETWORK_OPTIONS = "heuristic", "reading", "initial_node", "item_node", "knapsack_node"
_NOT_THE_SAME = (
    "The weights of this run do not repeat: its rule draws random numbers from somewhere "
    "other than context.rng, or was changed while it ran."
)


def replay_epoch(record: "SearchRecord", k: int) -> Trace:
    """Return epoch `k` with the decisions after it: from the kept trace, or else by running it."""
    kept, row = record.trace, record.row(k)
    weights, phases = _run_again(record, k) if kept is None else phases_of_epoch(kept, k)
    best_row, alpha = record.best_row(0, row), float(record.alpha[row])
    context = record.header.contexts.get(k) or EpochContext(
        run=int(record.run[row]),
        alpha=None if np.isnan(alpha) or k == record.run_of(k).first_epoch else alpha,
        weights=weights,
        previous_packed=record.items_in(row - 1) if k - 1 in record else (),
        best_epoch=None if best_row is None else int(record.k[best_row]),
        best_value=None if best_row is None else record.exact_value(best_row),
        best_packed=() if best_row is None else record.items_in(best_row),
    )
    header = replace(record.header, excerpt=True, contexts={k: context})
    return check_repeated(record, k, Trace.from_phases(header, phases))


def check_repeated(record: "SearchRecord", k: int, trace: Trace) -> Trace:
    """Return a new trace of epoch `k`, or raise an error if it packs otherwise than it did."""
    if k in record and [e.packed for e in trace.epochs] != [record.items_in(record.row(k))]:
        raise SettingsError(
            f"Epoch {k} does not repeat: the network was changed directly, or your heuristic, rule "
            "or node depends on more than the weights and context.rng."
        )
    return trace


def start_event(record: "SearchRecord", k: int) -> EpochStarted:
    """Return the event with which epoch `k` began, also for one that has no row."""
    network, settings = _network(record)
    heuristic, weights = _start_of(record, settings, k)
    network.prepare(heuristic, *batches.for_network(weights, 0))
    return network.new_probe().epoch_started(k)


def start_weights(record: "SearchRecord", log: RunLog) -> dict[int, Weights]:
    """Return the weights that each logged epoch of a run began with, by its attempt."""
    if len(log.start_weights) == len(log.history):
        return log.start_weights
    return dict(enumerate(_relearn(record, log), start=1)) | log.start_weights


def full_weights(weights: Weights) -> Floats:
    """Return one epoch's weights for all items, also for those outside its core."""
    return weights.core.full_weights(weights.weights[0]) if isinstance(weights, Batch) else weights


def settings_in(header: Header, names: Collection[str]) -> Settings | None:
    """Return these of a header's settings, or None if one of them names a class of the user's."""
    options = {name: value for name, value in header.settings.items() if name in names}
    try:
        return Settings.from_options(**options)
    except SettingsError:
        return None


def _run_again(record: "SearchRecord", k: int) -> tuple[tuple[float, ...], list[Phase]]:
    """Return the weights that epoch `k` began with, and its phases with the decisions after."""
    (network, settings), changes = _network(record), record.changes
    run, (weights, decisions) = record.run_of(k), _learning_at(record, k)
    reason = record.stop_reason if k == record.runs[-1].last_epoch else None
    if k == run.last_epoch and run.stop_reason and run.number < len(record.runs):
        following = record.runs[run.number]
        decisions.append(Restarted(following.number, following.heuristic, run.stop_reason))
    if depends_on_epoch_before(k, changes) and k - 1 in record:
        EpochRunner(network, k - 1, changes).pack(*_start_of(record, settings, k - 1))
    runner = EpochRunner(network, k, changes)
    runner.decisions, runner.is_last = decisions, reason not in (None, *ALARMS, StopReason.SIGNAL)
    runner.recorder = trace = Trace(record.header)
    runner.pack(settings.heuristic_named(run.heuristic), weights)
    # A changed signal ends its epoch only as the next begins, which is no part of this replay.
    phases = [phase for phase in trace.phases if phase.k == k]
    if reason:
        best = record.exact_value(int(record.score.argmax()))
        phases.append(Stopped(reason, best, k=k, t=phases[-1].t))
    return tuple(full_weights(weights).tolist()), phases


def _start_of(record: "SearchRecord", settings: Settings, k: int) -> tuple[Heuristic, Weights]:
    log, attempt = _attempt(record, k)
    if k not in record:
        weights = _weights_of_unlogged(_plan(record, log), attempt)
    elif log.best and attempt == log.best_attempt and attempt not in log.edited_weights:
        weights = log.best.weights  # known even if the rule does not repeat
    else:
        weights, _ = _learning_at(record, k)
    return settings.heuristic_named(log.heuristic), weights


def _learning_at(record: "SearchRecord", k: int) -> tuple[Weights, list[Event]]:
    """Return the weights that epoch `k` began with, and the decisions that followed it."""
    (log, attempt), row, decisions = _attempt(record, k), record.row(k), list[Event]()
    if attempt in log.start_weights:  # the rule is not asked, so only the outline's are known
        weights = log.start_weights[attempt]
        if record.repeat[row]:
            decisions.append(RepeatDiscarded(int(record.repeat_of[row])))
        elif record.improved[row]:
            best_row = record.best_row(record.run_of(k).rows.start, row)
            previous = None if best_row is None else record.exact_value(best_row)
            decisions.append(Improved(k, record.exact_value(row), previous))
    else:
        epochs = _relearn(record, log, decisions)
        weights, decisions = next(islice(epochs, attempt - 1, None)), decisions.copy()
        if record.header.settings["strategy"] not in PLAIN_STRATEGIES:
            deque(epochs, maxlen=0)  # only the last epoch shows whether a user's rule repeats
    set_by_call = any(c.k == k and isinstance(c.event, WeightSet) for c in record.changes)
    if attempt in log.edited_weights and not (set_by_call or isinstance(weights, Batch)):
        weights = log.edited_weights[attempt]  # by a node, or in a file that lacks the moment
    return weights, decisions


def _relearn(
    record: "SearchRecord", log: RunLog, decisions: list[Event] | None = None
) -> Iterator[Weights]:
    """Yield the weights that each epoch began with, by giving the rule the packings once more.

    `decisions` then holds those that followed that epoch. It ends where `start_weights` begin.
    """
    note = None if decisions is None else decisions.append
    run = batches.new_run(_plan(record, log), note, log.first_epoch)
    alphas = {c.k: c.event.alpha for c in record.changes if isinstance(c.event, AlphaSet)}
    packings = np.unpackbits(log.packings, axis=1, count=record.problem.n).view(bool)
    search = outline([run])
    weights: Weights | None = next(search)
    for (attempt, score, _), packed in zip(log.history.tolist(), packings, strict=True):
        if attempt in log.start_weights:
            return
        if not isinstance(weights, np.ndarray):
            raise SettingsError(_NOT_THE_SAME)
        if (k := log.first_epoch + attempt - 1) in alphas:
            run.set_alpha(alphas[k])
        ended_with = log.edited_weights.get(attempt, weights)
        if attempt == log.attempts and not math.isclose(ended_with.sum(), log.last_weight_sum):
            raise SettingsError(_NOT_THE_SAME)
        if decisions:
            decisions.clear()
        began_with, weights = weights, send_packing(search, Packing(ended_with, packed, score))
        yield began_with


def _weights_of_unlogged(plan: RunPlan, attempt: int) -> Weights:
    """Make a run of batches again as far as one attempt, since its log lacks most packings."""
    run, engine = batches.new_run(plan), engine_for(plan, attempt)
    search = outline([run])
    weights: Weights | None = next(search)
    while weights is not None and run.attempts + batches.size(weights) < attempt:
        weights = send_packing(search, batches.pack(engine, weights))
    if weights is None:
        raise SettingsError(_NOT_THE_SAME)
    return batches.one_of(weights, attempt - run.attempts - 1)


def _attempt(record: "SearchRecord", k: int) -> tuple[RunLog, int]:
    log = next(log for log in reversed(record.logs) if log.first_epoch <= k)
    return log, k - log.first_epoch + 1


def _plan(record: "SearchRecord", log: RunLog) -> RunPlan:
    """Return the plan with which a run can be made again."""
    header = record.header
    if (settings := record.settings or settings_in(header, RULE_OPTIONS)) is None:
        raise SettingsError("The weights of this search were not saved, nor was its rule.")
    turn = [info.name for info in header.heuristics].index(log.heuristic)
    # The plain rules need only the heuristic's name, which seeds the run.
    heuristic = cast("Heuristic", header.heuristics[turn])
    if record.settings:
        heuristic = settings.heuristic_named(log.heuristic)
    if not record.settings:  # the attempts are shared among as many heuristics as the search had
        settings = replace(settings, heuristic="both" if len(header.heuristics) > 1 else "kmw")
    number = log.restart * len(header.heuristics) + turn
    given = settings, heuristic, log.restart, settings.run_budget(number)
    attempts = settings.run_attempts(number, log.first_epoch - 1)
    return RunPlan(record.problem, record.bound, *given, attempts=attempts)


def _network(record: "SearchRecord") -> tuple[Network, Settings]:
    """Return a network like that of the search, with the settings that name its heuristics."""
    if record.header.graph_edited:
        raise SettingsError(
            "The graph of this search was edited by hand, so its epochs cannot be run again. "
            "Only the trace of its simulation holds their signals."
        )
    if (settings := record.settings or settings_in(record.header, NETWORK_OPTIONS)) is None:
        raise SettingsError(
            "This search was made with a heuristic or node of your own, which a file does not "
            "hold, so its epochs cannot be run again. In Python, give SearchRecord.load the "
            "settings as well."
        )
    return Network(record.problem, record.bound, settings.reading, settings.node_types), settings
