"""One task is one problem, one method and one seed. It yields one row."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from augnet.bench import peers
from augnet.bench.rows import Row
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.problem.bound import lp_bound
from augnet.search import Settings, solve

_NOT_THE_METHOD = ("seed", "jobs")
_DEFAULTS = Settings().to_dict()


@dataclass(frozen=True)
class Method:
    """Our search with `options`, or the peer solver `peer` with their `time_limit`."""

    options: Mapping[str, Any] = field(default_factory=dict)
    peer: str | None = None

    def __post_init__(self) -> None:
        Settings.from_options(**self.options)
        if self.peer:
            peers.check(self.peer, self.options.get("time_limit"))

    @property
    def settings(self) -> dict[str, Any]:
        """All that makes this method what it is."""
        if self.peer:
            return {"peer": self.peer, "time_limit": float(self.options["time_limit"])}
        checked = Settings.from_options(**self.options)
        settings = checked.to_dict()
        # Two rules of one class may differ in their fields.
        if fields := getattr(checked.strategy, "__dict__", None):
            plain = [f"{k}={v}" for k, v in fields.items() if isinstance(v, int | float | str)]
            settings["strategy"] += f"({', '.join(plain)})"
        return {name: value for name, value in settings.items() if name not in _NOT_THE_METHOD}

    @property
    def label(self) -> str:
        """Such as "kmw static alpha=0.1". The time limit is left to a column of its own."""
        if self.peer:
            return self.peer
        settings = self.settings
        words = [settings.pop("heuristic"), settings.pop("strategy")]
        return " ".join(words) + "".join(
            f" {name}={value:g}" if isinstance(value, float) else f" {name}={value}"
            for name, value in settings.items()
            if value != _DEFAULTS.get(name) and name != "time_limit"
        )


@dataclass(frozen=True)
class Task:
    """`key` is a digest of the problem's numbers, the method and the seed."""

    key: str
    problem: Problem
    method: Method
    seed: int

    def run(self) -> Row:
        """Solve the problem. An interrupted search makes no row."""
        problem, method = self.problem, self.method
        if method.peer:
            x, optimal, seconds = peers.solve(
                method.peer, problem, method.options["time_limit"], self.seed
            )
            bound, value = lp_bound(problem), problem.value_of(x)
            upper_bound, gap, epochs, attempts = bound.value, bound.gap_percent(value), 0, 0
        else:
            result = solve(problem, **method.options, seed=self.seed)
            if result.stop_reason == StopReason.INTERRUPTED:
                raise KeyboardInterrupt
            value, upper_bound, gap = result.value, result.upper_bound, result.gap_percent
            optimal, seconds = result.optimal, result.seconds
            epochs, attempts = result.epochs, result.attempts
        return Row(
            name=problem.name,
            m=problem.m,
            n=problem.n,
            method=method.label,
            time_limit=method.settings["time_limit"],
            seed=self.seed,
            value=value,
            upper_bound=upper_bound,
            gap_percent=gap,
            optimal=optimal,
            epochs=epochs,
            attempts=attempts,
            seconds=seconds,
            settings=method.settings,
            key=self.key,
        )


def grid(**choices: Sequence[Any]) -> list[Method]:
    """A method for each combination, as in `grid(heuristic=["kmw", "st"], alpha=[0.001, 0.1])`."""
    given = {name: values for name, values in choices.items() if values}
    return [Method(dict(zip(given, values, strict=True))) for values in product(*given.values())]


def tasks_for(
    problems: Iterable[Problem], methods: Sequence[Method], seeds: Sequence[int] = (0,)
) -> list[Task]:
    """Every problem × method × seed, each once."""
    for seed in seeds:
        Settings(seed=seed)
    described = [(method, json.dumps(method.settings, sort_keys=True)) for method in methods]
    tasks = {}
    for problem in problems:
        numbers = hashlib.sha256(problem.name.encode())
        for array in (problem.values, problem.requirements, problem.capacities):
            numbers.update(array.astype("<f8").tobytes())
        for (method, settings), seed in product(described, seeds):
            key = hashlib.sha256(f"{numbers.hexdigest()}{settings}{seed}".encode()).hexdigest()[:16]
            tasks[key] = Task(key, problem, method, seed)
    return list(tasks.values())
