"""`solve`: the whole search in one call."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

from augnet.errors import AugnetWarning
from augnet.heuristics import KMW, ST, Priced
from augnet.learning import Batch, Evolve
from augnet.learning.decisions import StopReason
from augnet.network import NodeTypes
from augnet.network.engine import Engine
from augnet.problem import Problem
from augnet.problem.bound import lp_bound
from augnet.search.result import Result, build_result
from augnet.search.run import Run, RunPlan
from augnet.search.settings import Settings
from augnet.search.simulation import Progress, Simulation, check_problem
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
    simulation = Simulation(problem, settings, trace=False)
    try:
        simulation.run(progress=progress)
    except KeyboardInterrupt:
        simulation.stop()
    return simulation.result


def has_kernels(settings: Settings) -> bool:
    """Whether the fast engine knows every part of this network."""
    built_in = all(type(heuristic) in (KMW, ST, Priced) for heuristic in settings.heuristics)
    return built_in and settings.node_types == NodeTypes()


def advance(run: Run, engine: Engine) -> None:
    """Weights in, packing out, and the run learns from it."""
    proposal = run.proposal
    if isinstance(proposal, Batch):
        run.judge_batch(proposal, *engine.pack_batch(proposal.weights, proposal.core))
    else:
        run.judge(proposal, *engine.pack(proposal))


def _solve_fast(problem: Problem, settings: Settings, progress: Progress | None) -> Result:
    from augnet import fast  # Numba loads only when it is needed

    fast.warm_up(problem, settings.heuristics)
    if settings.evolves:
        Evolve.warm_up()
    watch = Watch(settings.time_limit)
    with watch.running():
        bound = lp_bound(problem, settings.time_limit)
        tally = Tally(problem, bound, settings)
        engines = {
            id(heuristic): fast.FastEngine(problem, bound, heuristic, settings.reading)
            for heuristic in settings.heuristics
        }

        def make_run(plan: RunPlan) -> Run:
            run, reported = Run(plan), watch.seconds
            while run.stop is None and (tally.wants(plan) or watch.alarm()):
                advance(run, engines[id(plan.heuristic)])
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
    return build_result(tally, "fast", watch.seconds)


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
