"""Run recorded epochs again: the learning rule gives their weights, the network their signals."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import cast

from augnet.base.arrays import Floats
from augnet.base.event import Event
from augnet.bound import Bound, lp_bound
from augnet.errors import SettingsError
from augnet.heuristics import Heuristic
from augnet.learning import Batch
from augnet.learning.decisions import Improved, RepeatDiscarded, Restarted, Stopped, StopReason
from augnet.learning.protocol import Weights
from augnet.network import Network
from augnet.network.events import WeightSet
from augnet.search.execution.epoch_runner import depends_on_epoch_before, run_epoch
from augnet.search.execution.stopwatch import ALARMS
from augnet.search.record.columns import EpochColumns
from augnet.search.record.relearn import relearn
from augnet.search.run import RunPlan
from augnet.search.run_log import RunLog
from augnet.search.settings import Settings
from augnet.trace import Header, Phase, Trace

_RULE_OPTIONS = "strategy", "reading", "epochs", "restarts", "alpha", "rf", "bf", "seed"
_NETWORK_OPTIONS = "heuristic", "reading", "initial_node", "item_node", "knapsack_node"


class Replayer:
    """Makes the weights and the signals of recorded epochs again.

    Without `settings` it takes what it can from the header, which only names a user's classes.
    """

    def __init__(
        self, epochs: EpochColumns, settings: Settings | None, bound: Bound | None
    ) -> None:
        self._epochs, self._header, self._bound = epochs, epochs.header, bound
        self.settings = settings or _settings_from(self._header, tuple(self._header.settings))
        self.network_settings = self.settings or _settings_from(self._header, _NETWORK_OPTIONS)

    @cached_property
    def bound(self) -> Bound:
        """The LP bound. A trace does not hold all of it, so it may have to be worked out."""
        return self._bound or lp_bound(self._header.problem)

    def plan_of(self, log: RunLog) -> RunPlan:
        """Return the plan with which a run can be made again."""
        header = self._header
        settings = self.settings or _settings_from(header, _RULE_OPTIONS)
        if settings is None:
            raise SettingsError("The weights of this search were not saved, nor was its rule.")
        turn = [info.name for info in header.heuristics].index(log.heuristic)
        # The paper's rules need only the heuristic's name, which seeds the run.
        heuristic = cast("Heuristic", header.heuristics[turn])
        if self.settings:
            heuristic = settings.heuristic_named(log.heuristic)
        budget = settings.run_budget(log.restart * len(header.heuristics) + turn)
        return RunPlan(header.problem, self.bound, settings, heuristic, log.restart, budget)

    def new_network(self) -> Network:
        """Return a network like that of the search."""
        settings = self._required_settings()
        return Network(self._header.problem, self.bound, settings.reading, settings.node_types)

    def all_start_weights(self, log: RunLog) -> dict[int, Weights]:
        """Return the weights that each logged epoch of a run began with, by its attempt."""
        if len(log.start_weights) == len(log.history):
            return log.start_weights
        epochs = relearn(self.plan_of(log), log, self._epochs.changes)
        return {at: weights for at, (weights, _) in enumerate(epochs, start=1)} | log.start_weights

    def start_of(self, k: int) -> tuple[Heuristic, Weights]:
        """Return the heuristic and the weights with which epoch `k` began."""
        log, attempt = self._attempt(k)
        heuristic = self._required_settings().heuristic_named(log.heuristic)
        if log.best and attempt == log.best_attempt and attempt not in log.edited_weights:
            return heuristic, log.best.weights
        return heuristic, self._learning_at(k)[0]

    def phases_of_epoch(self, k: int) -> tuple[tuple[float, ...], list[Phase]]:
        """Return the weights that epoch `k` began with, and its phases with the decisions after."""
        epochs, network = self._epochs, self.new_network()
        run, (weights, decisions) = epochs.run_of(k), self._learning_at(k)
        reason = epochs.stop_reason if k == epochs.runs[-1].last_epoch else None
        if k == run.last_epoch and run.stop_reason and run.number < len(epochs.runs):
            following = epochs.runs[run.number]
            decisions.append(Restarted(following.number, following.heuristic, run.stop_reason))
        if depends_on_epoch_before(k, epochs.changes) and k - 1 in epochs:
            run_epoch(network, k - 1, *self.start_of(k - 1), epochs.changes)
        start = self._required_settings().heuristic_named(run.heuristic), weights
        trace, is_last = Trace(self._header), reason not in (None, *ALARMS, StopReason.SIGNAL)
        run_epoch(
            network, k, *start, epochs.changes, trace=trace, decisions=decisions, is_last=is_last
        )
        # A changed signal ends its epoch only as the next begins, which is no part of this replay.
        phases = [phase for phase in trace.phases if phase.k == k]
        if reason:
            stopped = Stopped(reason, epochs.exact_value(int(epochs.score.argmax())))
            phases.append(replace(stopped, k=k, t=phases[-1].t))
        return tuple(full_weights(weights).tolist()), phases

    def _learning_at(self, k: int) -> tuple[Weights, list[Event]]:
        """Return the weights that epoch `k` began with, and the decisions that followed it."""
        (log, attempt), changes = self._attempt(k), self._epochs.changes
        if attempt in log.start_weights:
            weights, decisions = log.start_weights[attempt], self._decisions_of_the_outline(k)
        else:
            plan = self.plan_of(log)
            epochs = relearn(plan, log, changes, with_decisions=True)
            weights, decisions = next(islice(epochs, attempt - 1, None))
            if not plan.settings.has_paper_strategy:
                deque(epochs, maxlen=0)  # only the last epoch shows whether a user's rule repeats
        set_by_call = any(c.k == k and isinstance(c.event, WeightSet) for c in changes)
        if attempt in log.edited_weights and not (set_by_call or isinstance(weights, Batch)):
            weights = log.edited_weights[attempt]  # written to the graph, at an unknown moment
        return weights, decisions

    def _decisions_of_the_outline(self, k: int) -> list[Event]:
        """Return what is known to have followed an epoch without asking the learning rule."""
        epochs, row = self._epochs, self._epochs.row(k)
        if epochs.repeat[row]:
            return [RepeatDiscarded(int(epochs.repeat_of[row]))]
        if not epochs.improved[row]:
            return []
        best_row = epochs.best_row(epochs.run_of(k).rows.start, row)
        previous = None if best_row is None else epochs.exact_value(best_row)
        return [Improved(k, epochs.exact_value(row), previous)]

    def _attempt(self, k: int) -> tuple[RunLog, int]:
        log = self._epochs.logs[self._epochs.run_of(k).number - 1]
        return log, k - log.first_epoch + 1

    def _required_settings(self) -> Settings:
        if self._header.graph_edited:
            raise SettingsError(
                "The graph of this search was edited by hand, so its epochs cannot be run again. "
                "Only the trace of its simulation holds their signals."
            )
        if self.network_settings is None:
            raise SettingsError(
                "This search was made with a heuristic or node of your own, which a file does not "
                "hold, so its epochs cannot be run again. In Python, give SearchRecord.load the "
                "settings as well."
            )
        return self.network_settings


def not_repeated(k: int) -> SettingsError:
    """Return the error for an epoch that packs otherwise when it is run again."""
    return SettingsError(
        f"Epoch {k} does not repeat: the network was changed directly, or your heuristic, rule or "
        "node depends on more than the weights and context.rng."
    )


def full_weights(weights: Weights) -> Floats:
    """Return one epoch's weights for all items, also for those outside its core."""
    return weights.core.full_weights(weights.weights[0]) if isinstance(weights, Batch) else weights


def _settings_from(header: Header, names: Sequence[str]) -> Settings | None:
    """Return these of a header's settings, or None if one of them names a class of the user's."""
    options = {name: value for name, value in header.settings.items() if name in names}
    try:
        return Settings.from_options(**options)
    except SettingsError:
        return None
