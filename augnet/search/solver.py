"""`solve`: the whole search in one call."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from augnet.errors import AugnetWarning
from augnet.learning import Evolve
from augnet.learning.decisions import StopReason
from augnet.learning.protocol import Weights
from augnet.network.engine import Engine
from augnet.problem import Problem
from augnet.problem.bound import lp_bound
from augnet.search import batches
from augnet.search.engines import engine_for, has_kernels
from augnet.search.outline import answer, outline
from augnet.search.result import Result, build_result
from augnet.search.run import Run, RunPlan
from augnet.search.settings import Settings
from augnet.search.simulation import Progress, Simulation, check_problem, run_to_end
from augnet.search.tally import Tally
from augnet.search.watch import Watch

_PROGRESS_SECONDS = 0.1
LEAST_ITEMS_FOR_THREADS = 400


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Result:
    """Search for the best packing, with the options of `Settings`.

    Ctrl-C or `time_limit` ends the search early with the best packing so far; `stop_reason` says
    so. `progress` is called now and then with the share of the work that is done.
    """
    check_problem(problem)
    settings = Settings.from_options(settings, **options)
    if settings.engine == "fast":
        if has_kernels(settings):
            return _solve_fast(problem, settings, progress)
        warnings.warn(
            "Your own heuristic or node class runs on the network engine, which is slower.",
            AugnetWarning,
            stacklevel=2,
        )
    return run_to_end(Simulation(problem, settings, trace=False), progress).result


def _solve_fast(problem: Problem, settings: Settings, progress: Progress | None) -> Result:
    from augnet import fast  # Numba loads only when it is needed

    fast.warm_up(problem, settings.heuristics)
    if settings.evolves:
        Evolve.warm_up()
    watch = Watch(settings.time_limit)
    with watch.running():
        tally = Tally(problem, lp_bound(problem, settings.time_limit), settings)
        engines: dict[int, Engine] = {}

        def make_run(plan: RunPlan) -> Run:
            if (engine := engines.get(id(plan.heuristic))) is None:
                engine = engines[id(plan.heuristic)] = engine_for(plan)
            search = outline([run := batches.run_type(plan)(plan)])
            weights: Weights | None = next(search)
            reported = watch.seconds
            while weights is not None and not run.stop and (tally.wants(plan) or watch.alarm()):
                weights = answer(search, batches.pack(engine, weights))
                run.stop = run.stop or watch.alarm() or watch.turn_over(plan.time_share)
                if progress and watch.seconds > reported + _PROGRESS_SECONDS:
                    reported = watch.seconds
                    progress(tally.progress(run, watch))
            return run

        for run in _in_order(make_run, tally.plans(), _threads(problem, settings)):
            # Runs that a time limit cut short all count, whichever worker made them.
            cut_short = tally.reason in (StopReason.TIME_LIMIT, StopReason.INTERRUPTED)
            if tally.wants(run.plan) or cut_short:
                tally.add(run)
            if progress:
                progress(tally.progress(None, watch))
    return build_result(tally, "fast", watch.seconds, None, np.zeros(problem.n, dtype=bool))


def _threads(problem: Problem, settings: Settings) -> int:
    """Single epochs that take a few microseconds would only make threads wait for the GIL."""
    quick_epochs = problem.n < LEAST_ITEMS_FOR_THREADS or settings.heuristic == "priced"
    return 1 if quick_epochs and settings.strategy in ("static", "dynamic") else settings.jobs


def _in_order(make: Callable[[RunPlan], Run], plans: Iterator[RunPlan], jobs: int) -> Iterator[Run]:
    if jobs == 1:
        return map(make, plans)
    from joblib import Parallel, delayed

    # Threads start at once and share the watch; the kernels release the GIL.
    workers = Parallel(jobs, backend="threading", return_as="generator", pre_dispatch="n_jobs")
    runs: Iterator[Run] = workers(map(delayed(make), plans))
    return runs
