"""The exact solvers people would use instead, each on one thread and against the clock."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from augnet.base import choices
from augnet.base.arrays import Flags
from augnet.base.checks import check_choice
from augnet.errors import SettingsError
from augnet.problem import Problem

_Answer = tuple[Any, bool]  # x, or None if nothing was found; and whether it is proven optimal


def check(peer: str, time_limit: float | None) -> None:
    """Refuse, before any work, a peer that cannot run."""
    check_choice("peer", peer, choices.PEERS)
    if time_limit is None:
        raise SettingsError("A peer needs a time limit. Give --time-limit SECONDS.")
    if peer != "highs" and find_spec("ortools") is None:
        raise SettingsError(f"The peer {peer} needs OR-Tools. Install it with: pip install ortools")


def solve(peer: str, problem: Problem, time_limit: float, seed: int) -> tuple[Flags, bool, float]:
    """The packing, whether it is proven optimal, and the seconds taken.

    Building the model is not counted against the peer's limit. An answer that fits only within
    the solver's tolerance counts as no answer.
    """
    solver = {"highs": _highs, "cpsat": _cpsat, "scip": _scip}[peer](problem, time_limit, seed)
    start = time.perf_counter()
    with _silenced():
        x, optimal = solver()
    seconds = time.perf_counter() - start
    if x is None or not problem.is_feasible(packed := np.asarray(x) > 0.5):
        return np.zeros(problem.n, dtype=bool), False, seconds
    return packed, optimal, seconds


@contextmanager
def _silenced() -> Iterator[None]:
    """HiGHS prints stray debugging lines from C++. The descriptor is shared, so one thread only."""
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


def _highs(problem: Problem, time_limit: float, seed: int) -> Any:
    """SciPy offers no seed, and HiGHS's branch and bound runs on one thread."""

    def run() -> _Answer:
        found = milp(
            -problem.values,
            constraints=LinearConstraint(problem.requirements, ub=problem.capacities),
            integrality=np.ones(problem.n, dtype=np.int64),
            bounds=Bounds(0, 1),
            options={"time_limit": time_limit, "mip_rel_gap": 0},
        )
        return found.x, found.status == 0

    return run


def _cpsat(problem: Problem, time_limit: float, seed: int) -> Any:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in range(problem.n)]
    for grid in problem.resource_grids:
        model.add(cp_model.LinearExpr.weighted_sum(x, grid.units.tolist()) <= grid.capacity)
    model.maximize(cp_model.LinearExpr.weighted_sum(x, problem.value_grid.units.tolist()))
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers, solver.parameters.random_seed = 1, seed % 2**31

    def run() -> _Answer:
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, False
        return [solver.value(variable) for variable in x], status == cp_model.OPTIMAL

    return run


def _scip(problem: Problem, time_limit: float, seed: int) -> Any:
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    x = [solver.BoolVar(f"x{item}") for item in range(problem.n)]
    rows = [solver.Constraint(0, capacity) for capacity in problem.capacities.tolist()]
    coefficients = [problem.values.tolist(), *problem.requirements.tolist()]
    for row, numbers in zip([solver.Objective(), *rows], coefficients, strict=True):
        for variable, number in zip(x, numbers, strict=True):
            row.SetCoefficient(variable, number)
    solver.Objective().SetMaximization()
    solver.SetTimeLimit(max(1, round(1000 * time_limit)))
    solver.SetSolverSpecificParametersAsString(f"randomization/randomseedshift = {seed % 2**31}")
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0.0)

    def run() -> _Answer:
        status = solver.Solve(parameters)
        if status not in (solver.OPTIMAL, solver.FEASIBLE):
            return None, False
        return [variable.solution_value() for variable in x], status == solver.OPTIMAL

    return run
