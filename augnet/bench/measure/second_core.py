"""Measure what `jobs=2` gains. Every search starts its worker afresh, and the clock counts that."""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import augnet
from augnet.base.arrays import Floats
from augnet.bench.text_table import Table
from augnet.heuristics import Knapsack, ratio
from augnet.learning import Context, Outcome
from augnet.problem import Problem
from augnet.search import Settings

LONG_SECONDS = 10.5
_ENDLESS = 10**9
_LEAST_PAIRS = 3  # a single pair can be a fifth off on a shared host
_HEADINGS = ["", "1 job, s", "2 jobs, s", "gain", "same result"]
Case = tuple[str, Problem, dict[str, Any]]


class Dense:
    """A stand-in for a heuristic of the user's."""

    __module__ = "yours"

    def utility(self, item: int, signal: float, knapsack: Knapsack) -> float:
        return ratio(signal, sum(knapsack.needs[item]))


class Shake:
    """A stand-in for a learning rule of the user's."""

    __module__ = "yours"

    def start(self, context: Context) -> Floats:
        self.rng = context.rng
        return np.ones(context.problem.n)

    def learn(self, outcome: Outcome) -> Floats:
        return self.rng.uniform(0.9, 1.1, len(outcome.weights))


def jobs() -> Table:
    """Time one job against two on the fast engine. The aim is 1.4× on long searches."""

    def cases() -> Iterator[Case]:
        problem, large = augnet.generate(250, 10), augnet.generate(500, 30)
        yield "static, 10×250", problem, _many_runs(problem)
        one = {"heuristic": "kmw", "restarts": 0, "epochs": _ENDLESS, "alpha": 0.01}
        epochs = _pilot(problem, LONG_SECONDS / 3, one).epochs
        yield "the same in three long runs", problem, one | {"restarts": 2, "epochs": epochs}
        epochs = _pilot(large, 2, {"strategy": "evolve", "epochs": _ENDLESS}).epochs
        budget = round(epochs * LONG_SECONDS / 2)
        yield "evolve, 30×500", large, {"strategy": "evolve", "epochs": budget}
        short = {"2 runs": 0, "10 runs": 4, "the default 40 runs": 19, "120 runs": 59}
        for name, restarts in short.items():
            yield f"short: static, 10×250, {name}", problem, {"restarts": restarts}

    return Table("The second core", _HEADINGS, [_row(*case) for case in cases()])


def jobs_own() -> Table:
    """Time one job against two on the network, and with the user's own classes."""
    small, large = augnet.generate(30, 5), augnet.generate(250, 10)
    cases: list[Case] = [
        ("the network engine, 5×30", small, {"engine": "network", "epochs": 20}),
        ("an own heuristic, 5×30", small, {"heuristic": Dense, "epochs": 20}),
        ("an own rule, 10×250", large, {"strategy": Shake, "epochs": 1000}),
    ]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Your own heuristic")
        rows = [_row(name, problem, _many_runs(problem, **given)) for name, problem, given in cases]
    return Table("The second core, beyond the built-in kernels", _HEADINGS, rows)


def _settings(options: dict[str, Any]) -> Settings:
    return Settings.from_options(**{"engine": "fast"} | options)


def _pilot(problem: Problem, seconds: float, options: dict[str, Any]) -> "augnet.Result":
    return augnet.solve(problem, _settings(options), time_limit=seconds)


def _many_runs(problem: Problem, **options: Any) -> dict[str, Any]:
    """Return the options with as many restarts as make the search long on this machine."""
    pilot = _pilot(problem, 2, options | {"restarts": _ENDLESS})
    runs = len(pilot.runs) * LONG_SECONDS / 2 / len(pilot.settings.heuristics)
    return options | {"restarts": int(runs)}


def _row(name: str, problem: Problem, options: dict[str, Any]) -> list[str]:
    search = partial(augnet.solve, problem, _settings(options))
    times: dict[int, list[float]] = {1: [], 2: []}
    found = []
    while len(times[1]) < _LEAST_PAIRS or (sum(times[1]) < 2 and len(times[1]) < 15):
        for count in times:
            start = time.perf_counter()
            result = search(jobs=count)
            times[count].append(time.perf_counter() - start)
            found.append((result.x.tolist(), result.best_epoch, result.attempts))
    one, two = (float(np.median(taken)) for taken in times.values())
    same = all(one_result == found[0] for one_result in found)
    return [name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}×", "yes" if same else "NO"]
