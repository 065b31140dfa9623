"""`solve`: the whole search in one call, on either engine and any number of cores."""

import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Unpack

import numpy as np

from augnet.bound import lp_bound
from augnet.errors import AugnetWarning
from augnet.learning.decisions import StopReason
from augnet.network import NodeTypes
from augnet.problem import Problem, check_problem
from augnet.problem.duals import load_solver
from augnet.problem.optimum import check_seconds
from augnet.search.changes import TimedChange
from augnet.search.execution.engines import Engines, has_kernels
from augnet.search.execution.epoch_runner import ChangedEpochs
from augnet.search.execution.run_queue import PackFunction, RunQueue
from augnet.search.execution.stopping import SLICE_SECONDS, CtrlC, TimeLimit
from augnet.search.result import Result, build_result
from augnet.search.schedule import RunSchedule
from augnet.search.settings import SearchKeywords, Settings
from augnet.search.simulation import Progress, Simulation, run_to_end

if TYPE_CHECKING:
    from augnet.search.execution.pool import WorkerPool

WORTH_WORKERS = 1.0  # workers are started once at least this many seconds of search are left


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    progress: Progress | None = None,
    prove: bool | float = False,
    **options: Unpack[SearchKeywords],
) -> Result:
    """Search for the most valuable packing of a problem.

    The default is the paper's static method with the better of its two heuristics. Ctrl-C or a
    time limit ends the search early, with the best packing so far.

    Parameters
    ----------
    problem : Problem
        The problem to solve.
    settings : Settings, optional
        The options below as one object. An option given by name overrides it.
    progress : callable, optional
        Called about twenty times a second with the share of the work that is done, from 0 to 1.
    prove : bool or float, default False
        Look for the optimum after the search: True for a small problem, or a number of seconds.
    heuristic : {"both", "kmw", "st", "priced"} or Heuristic, optional
        The greedy rule. The default is "both", and "priced" under "evolve".
    strategy : {"static", "dynamic", "none", "noise", "elite", "evolve"} or LearningRule
        The learning rule, by default "static". The last three are our extensions.
    reading : {"tables", "printed"}, default "tables"
        The reading of the paper's equations.
    epochs : int, optional
        The different packings of one run, by default 100, or 2,000 under "noise" and "elite".
        Under "evolve" it is all epochs of the search, by default 600,000.
    restarts : int, optional
        The runs of each heuristic after its first. The default is 19, 9 under "dynamic", and 0
        under "noise" and "elite".
    attempts : int, optional
        The epochs of the whole search, repeats included. It restarts until they are spent.
    alpha : float, optional
        The learning coefficient α. The default is 0.001, and 0.0001 under "dynamic".
    rf : float, default 3
        The reinforcement factor RF. 0 turns reinforcement off.
    bf : int, default 10
        The backtracking factor BF. 0 turns backtracking off.
    error : {"on", "off"}, default "on"
        With "off", the error ε stays that of the run's first epoch.
    spread : float, optional
        How far "noise" and "elite" draw a weight from its centre. The default suits the size.
    seed : int or None, default 0
        The same seed gives the same result. None draws a fresh one.
    engine : {"fast", "network"}, optional
        Both give the same result. By default only a small job runs on the network.
    time_limit : float, optional
        The seconds that the search may take, the LP bound included.
    jobs : int, default 1
        The number of cores to use.
    initial_node, item_node, knapsack_node : type, optional
        Your own subclass of that node.

    Returns
    -------
    Result
        The best packing, why the search stopped, and the record of its epochs.

    Raises
    ------
    InputError
        If `problem` is not a `Problem`.
    SettingsError
        If an option is unknown or out of range, or if your own heuristic, rule or node fails.

    Examples
    --------
    >>> import augnet
    >>> result = augnet.solve(augnet.example("first"), heuristic="kmw", epochs=10, restarts=0)
    >>> result.record.greedy, result.value
    ({'kmw': 75}, 80)
    """
    check_problem(problem)
    if not isinstance(prove, bool):
        check_seconds(prove)
    settings = Settings.from_options(settings, **options)
    if settings.engine == "fast" and not has_kernels(settings):
        note = "Your own heuristic or node class runs on the network engine, which is slower."
        warnings.warn(note, AugnetWarning, stacklevel=2)
    search = start_search(problem, settings)
    if isinstance(search, EngineDriver):
        return search.run(progress).proven(prove)
    if settings.jobs > 1:
        warnings.warn("Your own node class runs on one core.", AugnetWarning, stacklevel=2)
    return run_to_end(search, progress).result.proven(prove)


def start_search(
    problem: Problem, settings: Settings, changes: Sequence[TimedChange] = ()
) -> "EngineDriver | Simulation":
    """Begin the search that `solve` makes, for a caller that must do other work meanwhile.

    Parameters
    ----------
    problem : Problem
        The problem to solve.
    settings : Settings
        The options of the search.
    changes : sequence of TimedChange, default ()
        Changes by hand to make on the way. A search with any runs on one core.

    Returns
    -------
    EngineDriver or Simulation
        Call its `run_slice` until it is `finished`, or `stop` it. It has `progress` and `result`
        at any time.

    Examples
    --------
    >>> import augnet
    >>> search = start_search(augnet.example("first"), augnet.Settings(strategy="none"))
    >>> while not search.finished:
    ...     search.run_slice()
    >>> search.result.attempts
    2
    """
    # A node of the user's may remember earlier runs, or end the search, so all share one network.
    if settings.node_types != NodeTypes() or (changes and not settings.has_plain_strategy):
        return Simulation(problem, settings, trace=False, changes=changes)
    return EngineDriver(problem, settings, changes)


class EngineDriver:
    """A search in which an engine packs each epoch at once. It is made in slices of time."""

    def __init__(
        self, problem: Problem, settings: Settings, changes: Sequence[TimedChange] = ()
    ) -> None:
        load_solver()
        self._limit, self._ctrl_c = TimeLimit(settings.time_limit), CtrlC()
        with self._ctrl_c.deferred(), self._limit.counting():
            self._schedule = RunSchedule(problem, lp_bound(problem, settings.time_limit), settings)
        self._queue = RunQueue(self._schedule)
        self._engines = Engines(problem, settings, self._alarm)
        self._pack: PackFunction = self._engines.pack
        if changes:
            self._pack = ChangedEpochs(self._schedule, changes, self._pack).pack
        self._pool: WorkerPool | None = None
        self._wants_workers = settings.jobs > 1 and not changes
        self._warm = False
        self._partial_packing = np.zeros(problem.n, dtype=bool)
        self.finished = False
        self.progress = 0.0  # the share of the work that is done

    @property
    def result(self) -> Result:
        """The best packing so far."""
        logs, seconds = self._queue.logs_so_far(), self._limit.spent
        engine, fallback = self._engines.name, self._partial_packing
        return build_result(self._schedule, logs, self.finished, engine, seconds, fallback)

    def run(self, progress: Progress | None = None) -> Result:
        """Run to the end, and return the result. `progress` is called after each slice."""
        try:
            self._warm_up()
            with self._ctrl_c.deferred(), self._limit.counting():
                while not self.finished:
                    self.run_slice()
                    if progress:
                        progress(self.progress)
        finally:
            self._close_pool()
        # A search that fails on the user's own error does not get here, and needs no second word.
        if self._pool and (cause := self._pool.failure):
            note = f"A worker process failed ({cause}), so the search went on without it."
            warnings.warn(note, AugnetWarning, stacklevel=3)
        return self.result

    @property
    def epochs_ended(self) -> int:
        """The number of epochs so far, apart from those that workers are still making."""
        run = (here := self._queue.next_here()) and here.run
        return self._schedule.next_epoch - 1 + (run.attempts if run else 0)

    def run_slice(self, last_epoch: float = math.inf) -> None:
        """Search for at least one epoch, and about a twentieth of a second or to `last_epoch`."""
        if self.finished:
            return
        self._warm_up()
        limit, queue = self._limit, self._queue
        with self._ctrl_c.deferred(), limit.counting():
            self._make_runs(min(limit.spent + SLICE_SECONDS, limit.seconds), last_epoch)
            if self._pool:
                self._pool.exchange(timeout=0.001 if queue.next_here() else SLICE_SECONDS)
            if not queue.settle():
                self.finished, self.progress = True, 1.0
                self._close_pool()
            elif self._alarm():
                self.stop(StopReason.INTERRUPTED if self._ctrl_c.pressed else StopReason.TIME_LIMIT)
            elif done := min(1.0, max(self.progress, queue.progress, limit.spent / limit.seconds)):
                self.progress = done
                self._start_workers(seconds_left=limit.spent / done - limit.spent)

    def stop(self, reason: StopReason = StopReason.INTERRUPTED) -> None:
        """End the search here, and keep all that has run, in the workers too."""
        if not self.finished:
            if self._pool:
                self._pool.recall()
            self._queue.cut_short(reason)
            self.finished = True
            self._close_pool()

    def _alarm(self) -> bool:
        return self._ctrl_c.pressed or self._limit()

    def _make_runs(self, until: float, last_epoch: float) -> None:
        """Make the main process's runs until that many seconds are spent."""

        def pause() -> bool:
            is_there = last_epoch < math.inf and self.epochs_ended >= last_epoch
            return self._ctrl_c.pressed or self._limit.spent >= until or is_there

        while run := self._queue.next_here():
            run.advance(self._pack, self._limit, pause, self._schedule.next_epoch)
            if run.partial_packing is not None:
                self._partial_packing = run.partial_packing
            if not self._queue.settle() or pause():
                break

    def _warm_up(self) -> None:
        if not self._warm:
            self._warm, settings = True, self._schedule.settings
            # Only a search that lasts until its time limit is known beforehand to be long.
            if settings.run_budget(0) == math.inf and not settings.plug_ins:
                self._start_workers(seconds_left=self._limit.seconds)
            self._engines.warm_up()

    def _start_workers(self, seconds_left: float) -> None:
        if self._wants_workers and seconds_left >= WORTH_WORKERS:
            from augnet.base.processes import cpu_count  # a browser has no processes
            from augnet.search.execution.pool import WorkerPool

            self._wants_workers = False
            jobs = min(self._schedule.settings.jobs, cpu_count(), self._schedule.planned_runs)
            if (size := min(jobs - 1, self._queue.left)) > 0:
                self._pool = WorkerPool(self._queue, self._limit, self._engines.name, size)

    def _close_pool(self) -> None:
        if self._pool:
            self._pool.close()
