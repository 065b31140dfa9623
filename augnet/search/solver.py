"""`solve`: the whole search in one call."""

import math
import warnings
from collections.abc import Iterator
from typing import Any

from augnet.errors import AugnetWarning
from augnet.network import NodeTypes
from augnet.problem import Problem
from augnet.problem.bound import lp_bound
from augnet.problem.duals import load_solver
from augnet.problem.optimum import check_seconds
from augnet.search.agenda import Agenda
from augnet.search.crew import Crew
from augnet.search.execution.engines import Engines, has_kernels
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.result import Result, build_result
from augnet.search.schedule import RunSchedule
from augnet.search.settings import Settings
from augnet.search.simulation import Progress, Simulation, check_problem, run_to_end
from augnet.search.turn import STRETCH_SECONDS


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    progress: Progress | None = None,
    prove: bool | float = False,
    **options: Any,
) -> Result:
    """Search for the best packing, with the options of `Settings`.

    Ctrl-C or `time_limit` ends the search early with the best packing so far; `stop_reason` says
    so. `progress` is called now and then with the share of the work that is done. With `prove`,
    True or a number of seconds, the result is `proven` afterwards.
    """
    check_problem(problem)
    if not isinstance(prove, bool):
        check_seconds(prove)
    settings = Settings.from_options(settings, **options)
    if settings.engine == "fast" and not has_kernels(settings):
        note = "Your own heuristic or node class runs on the network engine, which is slower."
        warnings.warn(note, AugnetWarning, stacklevel=2)
    if settings.node_types == NodeTypes():
        return _search(problem, settings, progress).proven(prove)
    # Such a node may remember earlier runs, or end the search, so all runs share one network.
    if settings.jobs > 1:
        warnings.warn("Your own node class runs on one core.", AugnetWarning, stacklevel=2)
    return run_to_end(Simulation(problem, settings, trace=False), progress).result.proven(prove)


def _search(problem: Problem, settings: Settings, progress: Progress | None) -> Result:
    load_solver()
    watch = Stopwatch(settings.time_limit)
    with watch.running():
        tally = RunSchedule(problem, lp_bound(problem, settings.time_limit), settings)
    engines, agenda = Engines(problem, settings, watch.alarm), Agenda(tally)
    crew = Crew(agenda, watch)
    try:
        if settings.jobs > 1 and not engines.standing_in and engines.compiled:
            crew.hire_if_worthwhile(engines.least_seconds, engines.name)  # to warm up alongside
        engines.warm_up()
        with watch.running():
            for done in _work(agenda, engines, crew, watch):
                if progress:
                    progress(done)
    finally:
        crew.dismiss()
    crew.mention_trouble()
    return build_result(tally, engines.name, watch.seconds, None, agenda.partial_packing)


def _work(agenda: Agenda, engines: Engines, crew: Crew, watch: Stopwatch) -> Iterator[float]:
    """The main process's part. Now and then it yields the share of the search that is done."""
    done, looked, going_on = 0.0, watch.seconds, True
    while going_on:
        crew.attend()
        turn = agenda.take_here(patience=STRETCH_SECONDS)
        attempts = turn.go(engines.of(turn.plan), watch) if turn else 0
        going_on = agenda.settle()
        if going_on and (reason := watch.alarm()):
            crew.recall()
            agenda.cut_short(reason)
            going_on = False
        if engines.outgrown(attempts, going_on):
            with watch.paused():
                engines.warm_up()
        if not going_on or watch.seconds >= looked + STRETCH_SECONDS:
            looked = watch.seconds
            done = min(1.0, max(done, agenda.progress, looked / watch.limit))
            if going_on and not engines.standing_in:
                crew.hire_if_worthwhile(looked / done - looked if done else math.inf, engines.name)
            yield done
