"""Rough estimates of how long a search will take. They choose an engine, never a packing.

Seconds are those of the machine in docs/speed.md. On a slower one, compiling and starting a
process are slower too, so the same choices hold.
"""

from augnet.problem import Problem
from augnet.search.settings import Settings

_ATTEMPTS_PER_COUNTED_EPOCH = 9


def likely_attempts(problem: Problem, settings: Settings) -> float:
    """Estimate how many epochs will run, repeats included, unless a limit or proof comes first."""
    budget = settings.run_budget(0) * settings.runs * len(settings.heuristics)
    if settings.evolves or settings.strategy == "none":
        return budget
    until_nothing_is_new = 500 * 2 ** min(problem.n / 2, 100)
    return float(min(_ATTEMPTS_PER_COUNTED_EPOCH * budget, until_nothing_is_new))


def network_seconds(problem: Problem) -> float:
    """Estimate the time of one epoch on the network, in which about half the items move."""
    one_pass = 20e-6 + problem.n * (1 + problem.m / 15) * 1e-6
    return 40e-6 + (problem.n / 2 + 1) * one_pass


def kernel_seconds(problem: Problem, settings: Settings) -> float:
    """Estimate the time of one epoch on the fast engine."""
    return 1.5e-6 if settings.evolves else 15e-6 + problem.n * (problem.m + 10) * 6e-9
