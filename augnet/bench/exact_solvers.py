"""Run the peers, the exact solvers that we compare with, on one thread and a time limit."""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.base.arrays import Flags, Floats
from augnet.base.interruptible import call_interruptibly
from augnet.errors import SettingsError
from augnet.problem import Problem
from augnet.problem.optimum import prove

_Answer = tuple[Any, bool]  # x, or None if nothing was found; and whether it is proven optimal
_TRUSTED_UNITS = 2**20  # among larger numbers, one unit is within a solver's tolerance


class _PeerCall(NamedTuple):
    """A model that is ready to be solved, and the way to stop its solver, if there is one."""

    run: Callable[[], _Answer]
    stop: Callable[[], object] | None = None


class _ScaledProblem(NamedTuple):
    """A problem in whole units where those are few enough, since tolerances are absolute."""

    values: Floats
    requirements: Floats
    capacities: Floats
    whole: bool


def check(peer: str, time_limit: float | None) -> None:
    """Refuse, before any work, a peer that cannot run."""
    check_choice("peer", peer, choices.PEERS)
    if time_limit is None:
        raise SettingsError("A peer needs a time limit. Give --time-limit SECONDS.")
    if peer != "highs" and find_spec("ortools") is None:
        raise SettingsError(f"The peer {peer} needs OR-Tools. Install it with: pip install ortools")


def solve(peer: str, problem: Problem, time_limit: float, seed: int) -> tuple[Flags, bool, float]:
    """Return the peer's packing, whether it is proven optimal, and the seconds taken.

    Building the model is not counted against the peer's limit. An answer that fits only within
    the solver's tolerance counts as no answer, and where that tolerance could hide a better
    packing, the claim of optimality stands only if `prove` confirms it.
    """
    scaled = _scaled(problem)
    if peer == "cpsat":
        solver = _cpsat(problem, time_limit, seed)
    else:
        solver = _highs(scaled, time_limit) if peer == "highs" else _scip(scaled, time_limit, seed)
    start = time.perf_counter()
    with _silenced():
        x, optimal = call_interruptibly(solver.run, stop=solver.stop)
    seconds = time.perf_counter() - start
    if x is None or not problem.is_feasible(packed := np.asarray(x) > 0.5):
        return np.zeros(problem.n, dtype=bool), False, seconds
    if optimal and not scaled.whole:
        optimum = prove(problem, time_limit)
        optimal = optimum is not None and optimum.value == problem.value_of(packed)
    return packed, optimal, seconds


def _scaled(problem: Problem) -> _ScaledProblem:
    rows, whole = [], True
    for grid in (problem.value_grid, *problem.resource_grids):
        divisor = int(np.gcd.reduce(grid.units)) or 1
        row = np.append(grid.units, min(grid.capacity, grid.units.sum())) // divisor
        excess = max(0, math.frexp(row[:-1].max() / _TRUSTED_UNITS)[1])
        whole &= grid.exact and not excess
        rows.append(row / 2.0**excess)
    table = np.array(rows)
    return _ScaledProblem(table[0, :-1], table[1:, :-1], table[1:, -1], whole)


@contextmanager
def _silenced() -> Iterator[None]:
    """Hide the debugging lines that HiGHS prints from C++. Only the main thread can do so."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    kept = os.dup(1)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _highs(problem: _ScaledProblem, time_limit: float) -> _PeerCall:
    """Build the model for HiGHS, for which SciPy offers no seed and no way to stop."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    def run() -> _Answer:
        found = milp(
            -problem.values,
            constraints=LinearConstraint(problem.requirements, ub=problem.capacities),
            integrality=np.ones(len(problem.values), dtype=np.int64),
            bounds=Bounds(0, 1),
            options={"time_limit": time_limit, "mip_rel_gap": 0},
        )
        return found.x, found.status == 0

    return _PeerCall(run)


def _cpsat(problem: Problem, time_limit: float, seed: int) -> _PeerCall:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in range(problem.n)]
    for grid in problem.resource_grids:
        model.add(cp_model.LinearExpr.weighted_sum(x, grid.units.tolist()) <= grid.capacity)
    model.maximize(cp_model.LinearExpr.weighted_sum(x, problem.value_grid.units.tolist()))
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers, solver.parameters.random_seed = 1, seed % 2**31
    solver.parameters.catch_sigint_signal = False  # it would end early, as if time had run out

    def run() -> _Answer:
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, False
        return [solver.value(variable) for variable in x], status == cp_model.OPTIMAL

    return _PeerCall(run, solver.stop_search)


def _scip(problem: _ScaledProblem, time_limit: float, seed: int) -> _PeerCall:
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    x = [solver.BoolVar(f"x{item}") for item in range(len(problem.values))]
    rows = [solver.Constraint(0, capacity) for capacity in problem.capacities.tolist()]
    coefficients = [problem.values.tolist(), *problem.requirements.tolist()]
    for row, numbers in zip([solver.Objective(), *rows], coefficients, strict=True):
        for variable, number in zip(x, numbers, strict=True):
            row.SetCoefficient(variable, number)
    solver.Objective().SetMaximization()
    solver.SetTimeLimit(max(1, round(1000 * time_limit)))
    solver.SetSolverSpecificParametersAsString(
        f"randomization/randomseedshift = {seed % 2**31}\nmisc/catchctrlc = FALSE"
    )
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0.0)

    def run() -> _Answer:
        status = solver.Solve(parameters)
        if status not in (solver.OPTIMAL, solver.FEASIBLE):
            return None, False
        return [variable.solution_value() for variable in x], status == solver.OPTIMAL

    return _PeerCall(run, solver.InterruptSolve)
