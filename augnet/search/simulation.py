"""`Simulation`: the search on the network itself, to be advanced a step at a time."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Unpack

import numpy as np

from augnet.base.event import Event
from augnet.bound import Bound, lp_bound
from augnet.core import Core
from augnet.errors import SettingsError
from augnet.heuristics import describe
from augnet.learning import Batch, Context
from augnet.learning.decisions import Restarted, Stopped, StopReason
from augnet.network import Network
from augnet.network.events import AlphaSet, EpochStarted, Intervention, SignalSet, WeightSet
from augnet.problem import Problem, check_problem
from augnet.problem.duals import load_solver
from augnet.search import batches
from augnet.search.changes import EdgeWatch, TimedChange, TimedScheduler, checked_change
from augnet.search.execution.epoch_runner import packing_in
from augnet.search.execution.stopping import SLICE_SECONDS, CtrlC, TimeLimit
from augnet.search.outline import outline, send_packing
from augnet.search.result import Result, build_result
from augnet.search.run import Packing, Run
from augnet.search.schedule import RunSchedule, header_of
from augnet.search.settings import SearchKeywords, Settings
from augnet.trace import Trace

if TYPE_CHECKING:
    import networkx as nx

Condition = Callable[[Event], object] | type[Event] | tuple[type[Event], ...]
Progress = Callable[[float], None]


@dataclass
class _GivenEpoch:
    """A learning rule that offers the epoch that began with `event`, and then gives up."""

    event: EpochStarted

    def start(self, context: Context) -> Batch:
        items = np.arange(context.problem.n)
        fixed, packed = np.isin(items, self.event.fixed), np.isin(items, self.event.packed)
        core = Core(items[~fixed], packed & fixed)
        return Batch(np.array([self.event.weights])[:, core.free], core)

    def learn(self, outcome: object) -> None:
        return None


class Simulation:
    """A search on the network that can be paused after any node function, changed and resumed.

    Parameters
    ----------
    problem : Problem
        The problem to solve.
    settings : Settings, optional
        The options below as one object. An option given by name overrides it.
    trace : bool, default True
        Whether to keep every signal in `trace`. The result has its record of epochs either way.
    changes : iterable of TimedChange, default ()
        Changes by hand, which the simulation makes as it reaches their moments.
    epoch : EpochStarted, optional
        Simulate only the epoch that began with this event, as `SearchRecord.epoch_start` gives it.
    bound : Bound, optional
        The problem's LP bound, if it is known already.
    heuristic, strategy, reading, epochs, restarts, attempts, seed, time_limit
        As for `solve`, with the same defaults. On a large problem, ask for few epochs.
    alpha, rf, bf, error, spread
        The parameters of the learning rule, as for `solve`.
    initial_node, item_node, knapsack_node : type, optional
        Your own subclass of that node.
    engine, jobs
        Accepted as for `solve`, but a simulation always runs on the network, on one core.

    Attributes
    ----------
    problem, settings, bound
        What is being solved, how, and its LP bound.
    network : Network
        The node objects.
    finished : bool
        Whether the search is over.

    Raises
    ------
    InputError
        If `problem` is not a `Problem`.
    SettingsError
        If an option is unknown or out of range.

    Examples
    --------
    >>> import augnet
    >>> simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", strategy="none")
    >>> simulation.run_pass()
    >>> simulation.k, simulation.t
    (1, 1)
    >>> simulation.run().value
    75
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        *,
        trace: bool = True,
        changes: Iterable[TimedChange] = (),
        epoch: EpochStarted | None = None,
        bound: Bound | None = None,
        **options: Unpack[SearchKeywords],
    ) -> None:
        check_problem(problem)
        settings = Settings.from_options(settings, **options)
        self._limit, self._ctrl_c = TimeLimit(None if epoch else settings.time_limit), CtrlC()
        if bound is None:
            load_solver()
            with self._ctrl_c.deferred(), self._limit.counting():
                bound = lp_bound(problem, settings.time_limit)
        header = header_of(problem, bound, settings)
        if epoch:  # a search of its own, whose trace names the settings of the whole
            heuristic, rule = settings.heuristic_named(epoch.heuristic), _GivenEpoch(epoch)
            settings = replace(settings, epochs=1, restarts=0, attempts=None, time_limit=None)
            settings = replace(settings, heuristic=heuristic, strategy=rule)
            header = replace(header, heuristics=(describe(heuristic),), excerpt=True)
        self.problem, self.bound, self.settings = problem, bound, settings
        self._schedule = RunSchedule(problem, bound, settings, epoch.k if epoch else 1)
        self.network = Network(problem, bound, settings.reading, settings.node_types)
        scheduler = TimedScheduler(self.network, self._judge, self._schedule.next_epoch, changes)
        self.scheduler, self._schedule.changes = scheduler, scheduler.made
        self._trace = scheduler.recorder = Trace(header) if trace else None
        scheduler.set_alpha = self._set_alpha
        self.finished = False
        self._run: Run | None = None  # the run under way
        self._packings: list[Packing] = []  # made, and not yet sent to the outline
        self._search = outline(self._runs())
        self._weights = next(self._search)
        self._prepare_epoch()
        self._watch = EdgeWatch(self.network)

    @property
    def trace(self) -> Trace:
        """Everything that has happened so far. It raises `SettingsError` with ``trace=False``."""
        if self._trace is None:
            raise SettingsError("This simulation has no trace: it was made with trace=False.")
        return self._trace

    @property
    def graph(self) -> "nx.DiGraph[str]":
        """The network itself, which you may change during a pause.

        The nodes are "I", "T1"… and "K", each with its object under "node" and its "layer". The
        edges hold the signals and the weights.
        """
        return self.network.graph

    @property
    def k(self) -> int:
        """The current epoch, counted from 1."""
        return self.scheduler.k

    @property
    def t(self) -> int:
        """The current pass, counted from 1; it is 0 before the first."""
        return self.scheduler.t

    @property
    def changes(self) -> list[TimedChange]:
        """The changes that have been made by hand so far, each with its moment."""
        return list(self._schedule.changes)

    @property
    def progress(self) -> float:
        """The share of the work that is done, from 0 to 1."""
        done = self._schedule.progress([self._run.log] if self._run else [])
        return min(1.0, max(done, self._limit.spent / self._limit.seconds))

    @property
    def result(self) -> Result:
        """The best packing so far."""
        run, knapsack = self._run, self.network.knapsack.knapsack
        logs = self._schedule.runs + ([run.log_so_far()] if run else [])
        so_far = np.array(knapsack.packed) & (not knapsack.overfull)
        result = build_result(self._schedule, logs, not run, "network", self._limit.spent, so_far)
        if self.network.changes:  # weights alone cannot make this run again
            return replace(result, graph_edited=True, trace=self._trace)
        return result

    def step(self) -> Event | None:
        """Run one node function.

        Returns
        -------
        Event or None
            The function's event, or None once the search is over.
        """
        with self._limit.counting(), self._resumed():
            return self._move(self.scheduler.step)

    def advance(self) -> None:
        """Run to the end of the current pass, without counting the time or catching Ctrl-C."""
        with self._resumed():
            self._move(self.scheduler.run_pass)

    def run_pass(self) -> None:
        """Run to the end of the current pass."""
        with self._advancing():
            self._move(self.scheduler.run_pass)

    def run_epoch(self) -> None:
        """Run to the end of the current epoch, the learning after it included."""
        ended = self.scheduler.epochs_ended
        with self._advancing():
            while self._may_go_on() and self.scheduler.epochs_ended == ended:
                self._move(self.scheduler.run_pass)

    def run_slice(self) -> None:
        """Run whole passes for about a twentieth of a second."""
        until = self._limit.spent + SLICE_SECONDS
        with self._advancing():
            while self._may_go_on() and self._limit.spent < until:
                self._move(self.scheduler.run_pass)

    def run(self, until: Condition | None = None, progress: Progress | None = None) -> Result:
        """Run to the end, or until something happens.

        Parameters
        ----------
        until : callable or type or tuple of types, optional
            Pause after the first event for which this function is true, or that is of this class.
        progress : callable, optional
            Without `until`, it is called after each pass with the share of the work that is done.

        Returns
        -------
        Result
            The best packing so far.

        Raises
        ------
        KeyboardInterrupt
            After Ctrl-C has paused the simulation, which can then be resumed.
        LimitError
            If the trace reaches its limit. What it holds stays whole.
        """
        with self._advancing():
            if until is not None:
                self._run_until(until)
            while until is None and self._may_go_on():
                self._move(self.scheduler.run_pass)
                if progress:
                    progress(self.progress)
                    self.scheduler.read_graph()
        return self.result

    def stop(self, reason: StopReason = StopReason.INTERRUPTED) -> None:
        """End the search here, and keep the best packing so far.

        Parameters
        ----------
        reason : StopReason, default INTERRUPTED
            What the result gives as its `stop_reason`.
        """
        if self.finished:
            return
        if run := self._run:
            run.stop, self._schedule.over = reason, True
            if self._packings:  # the finished epochs of a batch still count
                send_packing(self._search, batches.joined(self._weights, self._packings))
            if self._run:
                self._schedule.add(run.closed_log())
                self._run = None
        self.finished = True
        self.scheduler.hold(Stopped(self._schedule.reason or reason, self.result.value))
        self.scheduler.flush()

    def set_weight(self, item: int, weight: float) -> None:
        """Set an item's weight ωᵢ. Learning goes on from the new weight.

        Parameters
        ----------
        item : int
            The item, counted from 0.
        weight : float
            The new weight, above 0.

        Raises
        ------
        SettingsError
            If either is out of range, or the search is over.
        """
        self._change(WeightSet(item, weight))

    def set_alpha(self, alpha: float) -> None:
        """Set the learning coefficient α for the rest of the current run.

        Parameters
        ----------
        alpha : float
            The new α, at least 0.

        Raises
        ------
        SettingsError
            If it is out of range, the learning rule has no α, or the search is over.
        """
        self._change(AlphaSet(alpha))

    def set_signal(self, source: str, target: str, signal: float) -> None:
        """Change the signal that is waiting on an edge.

        Parameters
        ----------
        source, target : str
            The edge's nodes, such as "T3" and "K".
        signal : float
            The new signal. OFI is 0 or 1, OFKT is −1, 0 or 1, and OFKI is 0, 1 or 2.

        Raises
        ------
        SettingsError
            If there is no such edge, it cannot carry that signal, or the search is over.
        """
        self._change(SignalSet(source, target, signal))

    def _change(self, change: Intervention) -> None:
        if self.finished:
            raise SettingsError("The search is over, so there is nothing left to change.")
        with self._resumed():
            self.scheduler.make(checked_change(change, self.network))

    def _set_alpha(self, alpha: float) -> None:
        if self._run is None:
            raise SettingsError("The last epoch has ended, so α can change nothing.")
        self._run.set_alpha(alpha)

    @contextmanager
    def _resumed(self) -> Iterator[None]:
        """Take up what was done to the graph during the pause, and watch it again afterwards."""
        if not self.scheduler.paused or self.finished:
            yield
            return
        self.scheduler.read_graph()
        for change in self._watch.writes():
            self.scheduler.make(change)
        self.scheduler.paused = False
        try:
            yield
        finally:
            self._watch, self.scheduler.paused = EdgeWatch(self.network), True

    @contextmanager
    def _advancing(self) -> Iterator[None]:
        with self._ctrl_c.deferred(), self._limit.counting(), self._resumed():
            yield
        if self._ctrl_c.pressed:
            self._ctrl_c.pressed = False
            raise KeyboardInterrupt

    def _move(self, move: Callable[[], Event | None]) -> Event | None:
        """Run a step or a pass. Between passes, first check the time and the size of the trace."""
        if not self.finished and self.scheduler.position == 0 and self.scheduler.t:
            if self._limit():
                self.stop(StopReason.TIME_LIMIT)
            elif self._trace is not None:
                self._trace.check_room()
        event = None if self.finished else move()
        if self.scheduler.halted:
            self.stop(StopReason.SIGNAL)
        return event

    def _may_go_on(self) -> bool:
        return not self.finished and not self._ctrl_c.pressed

    def _run_until(self, until: Condition) -> None:
        if not callable(until) and not isinstance(until, tuple):
            raise SettingsError("until must be a function of an event, or an event class.")
        fresh: list[Event] = []

        def holds(event: Event) -> object:
            return isinstance(event, until) if isinstance(until, type | tuple) else until(event)

        self.scheduler.listener = fresh.append
        try:
            while self._may_go_on() and not any(map(holds, fresh)):
                fresh.clear()
                if not isinstance(until, type | tuple):  # a function may have changed the graph
                    self.scheduler.read_graph()
                self._move(self.scheduler.step)
        finally:
            self.scheduler.listener = None

    def _runs(self) -> Iterator[Run]:
        schedule, record = self._schedule, self.scheduler.hold
        for plan in schedule.plans():
            if self._run and self._run.stop:
                record(Restarted(len(schedule.runs) + 1, plan.heuristic_name, self._run.stop))
            self._run = batches.new_run(plan, record, schedule.next_epoch)
            yield self._run
            schedule.add(self._run.closed_log())
        self._run = None

    def _prepare_epoch(self) -> None:
        if self._run:
            epoch = batches.for_network(self._weights, len(self._packings))
            self.network.prepare(self._run.plan.heuristic, *epoch)
            self._start_weights = self.network.weights

    def _judge(self) -> bool:
        """Send the packing to the outline, and return whether another epoch follows."""
        if run := self._run:
            self._packings.append(packing_in(self.network))
            if (ended_with := self.network.weights).tobytes() != self._start_weights.tobytes():
                run.log.edited_weights[run.attempts + len(self._packings)] = ended_with
            if len(self._packings) == batches.size(self._weights):
                packing, self._packings = batches.joined(self._weights, self._packings), []
                if run.plan.time_share < 1 and self._limit(run.plan.time_share):
                    run.stop = StopReason.EPOCHS
                if (weights := send_packing(self._search, packing)) is not None:
                    self._weights = weights
            self._prepare_epoch()
        return self._run is not None


def run_to_end(simulation: Simulation, progress: Progress | None) -> Simulation:
    """Finish a simulation and return it. Ctrl-C stops it, where `run` would only pause it."""
    try:
        simulation.run(progress=progress)
    except KeyboardInterrupt:
        simulation.stop()
    return simulation
