"""Describe the work of a benchmark: each task is one problem, one method and one seed."""

import copy
import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

from augnet.bench import exact_solvers, plugin_fingerprint
from augnet.bench.rows import Row
from augnet.bound import lp_bound
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.search import Result, Settings, solve

_NOT_IN_METHOD = ("seed", "jobs")
_PLUG_INS = ("heuristic", "strategy", "initial_node", "item_node", "knapsack_node")
_DEFAULTS = Settings().to_dict()


@dataclass(frozen=True)
class Method:
    """A way to solve problems: our search with some options, or an exact solver.

    Parameters
    ----------
    options : mapping, default {}
        The options of `augnet.solve`. Your own objects are copied as they are now, and each task
        works on a copy of its own.
    peer : {"highs", "cpsat", "scip"}, optional
        An exact solver to run instead of our search. `options` must then hold a `time_limit`.

    Raises
    ------
    SettingsError
        If an option is bad, or if the peer is not installed.

    Examples
    --------
    >>> Method({"heuristic": "kmw", "alpha": 0.1}).label
    'kmw static alpha=0.1'
    """

    options: Mapping[str, Any] = field(default_factory=dict)
    peer: str | None = None

    def __post_init__(self) -> None:
        Settings.from_options(**self.options)
        if self.peer:
            exact_solvers.check(self.peer, self.options.get("time_limit"))
        object.__setattr__(self, "options", _copied(self.options))

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The settings that identify the method. Under `code` is a digest of your own objects."""
        if self.peer:
            return {"peer": self.peer, "time_limit": float(self.options["time_limit"])}
        checked = Settings.from_options(**self.options)
        settings = checked.to_dict()
        for role in ("heuristic", "strategy"):
            settings[role] += plugin_fingerprint.fields_text(getattr(checked, role))
        parts = {role: getattr(checked, role) for role in _PLUG_INS}
        if own := {
            role: part for role, part in parts.items() if not plugin_fingerprint.is_built_in(part)
        }:
            settings["code"] = plugin_fingerprint.digest(own)
        return {name: value for name, value in settings.items() if name not in _NOT_IN_METHOD}

    @property
    def label(self) -> str:
        """The method's name in tables. It leaves out the time limit, which has its own column."""
        if self.peer:
            return self.peer
        settings = dict(self.settings)
        words = [settings.pop("heuristic"), settings.pop("strategy")]
        return " ".join(words) + "".join(
            f" {name}={value:g}" if isinstance(value, float) else f" {name}={value}"
            for name, value in settings.items()
            if value != _DEFAULTS.get(name) and name not in ("time_limit", "code")
        )


@dataclass(frozen=True)
class Task:
    """One search of a benchmark. `tasks_for` makes these.

    Attributes
    ----------
    key : str
        A digest of the problem's name and numbers, the method and the seed.
    problem : Problem
        The problem to solve.
    method : Method
        The way to solve it.
    seed : int
        The seed of the search.
    """

    key: str
    problem: Problem
    method: Method
    seed: int

    def run(self) -> Row:
        """Solve the problem. Ctrl-C raises KeyboardInterrupt, since half a search makes no row."""
        problem, method = self.problem, self.method
        if not method.peer:
            return self.row_of(solve(problem, self.search_settings()))
        limit = method.options["time_limit"]
        x, optimal, seconds = exact_solvers.solve(method.peer, problem, limit, self.seed)
        bound, value = lp_bound(problem), problem.value_of(x)
        return self._row(value, bound.value, bound.gap_percent(value), optimal, seconds)

    def search_settings(self) -> Settings:
        """Return the settings of this task's search, with fresh copies of your own objects."""
        return Settings.from_options(**_copied({**self.method.options, "seed": self.seed}))

    def row_of(self, result: Result) -> Row:
        """Turn the result of a search with `search_settings` into a row."""
        if result.stop_reason == StopReason.INTERRUPTED:
            raise KeyboardInterrupt
        row = self._row(
            result.value, result.upper_bound, result.gap_percent, result.optimal, result.seconds
        )
        return replace(row, epochs=result.epochs, attempts=result.attempts)

    def _row(self, value: float, bound: float, gap: float, optimal: bool, seconds: float) -> Row:
        return Row(
            name=self.problem.name,
            m=self.problem.m,
            n=self.problem.n,
            method=self.method.label,
            time_limit=self.method.settings["time_limit"],
            seed=self.seed,
            value=value,
            upper_bound=bound,
            gap_percent=gap,
            optimal=optimal,
            epochs=0,
            attempts=0,
            seconds=seconds,
            settings=dict(self.method.settings),
            key=self.key,
        )


def grid(**choices: Sequence[Any]) -> list[Method]:
    """Make a method for every combination of some options.

    Parameters
    ----------
    **choices : sequence
        The values of each option of `augnet.solve`. An empty sequence leaves it at its default.

    Returns
    -------
    list of Method
        The combinations, with the last option changing fastest.

    Examples
    --------
    >>> [method.label for method in grid(heuristic=["kmw", "st"], bf=[5])]
    ['kmw static bf=5', 'st static bf=5']
    """
    given = {name: values for name, values in choices.items() if values}
    return [Method(dict(zip(given, values, strict=True))) for values in product(*given.values())]


def tasks_for(
    problems: Iterable[Problem], methods: Sequence[Method], seeds: Sequence[int] = (0,)
) -> list[Task]:
    """List a task for every problem, method and seed, without duplicates.

    Parameters
    ----------
    problems : iterable of Problem
        The problems to solve.
    methods : sequence of Method
        The methods to compare.
    seeds : sequence of int, default (0,)
        The seeds of each method.

    Returns
    -------
    list of Task
        The tasks, by problem, then by method, then by seed.

    Raises
    ------
    SettingsError
        If a seed is negative or not a whole number.
    """
    for seed in seeds:
        Settings(seed=seed)
    tasks = {}
    for problem in problems:
        numbers = problem_digest(problem)
        for method, seed in product(methods, seeds):
            key = task_key(numbers, method.settings, seed)
            tasks[key] = Task(key, problem, method, seed)
    return list(tasks.values())


def problem_digest(problem: Problem) -> str:
    """Return a digest of a problem's name and numbers."""
    numbers = hashlib.sha256(problem.name.encode())
    for array in (problem.values, problem.requirements, problem.capacities):
        numbers.update(array.astype("<f8").tobytes())
    return numbers.hexdigest()


def task_key(numbers: str, settings: Mapping[str, Any], seed: int) -> str:
    """Return the key that ties a stored row to its task. Stored files need it to stay the same."""
    described = json.dumps(settings, sort_keys=True)
    return hashlib.sha256(f"{numbers}{described}{seed}".encode()).hexdigest()[:16]


def _copied(options: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return copy.deepcopy(dict(options))
    except (TypeError, copy.Error):  # such as a heuristic that holds an open file
        return dict(options)
