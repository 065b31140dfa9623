"""Repeat a search with many seeds, to tell what a method does from what one seed does."""

import re
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.bench.seed_sweep import summary as words
from augnet.bench.seed_sweep.summary import Gains, SeedResult, SweepSummary
from augnet.bench.tasks import Method, Task, tasks_for
from augnet.bench.workers import call_on_cores
from augnet.errors import LimitError, SettingsError
from augnet.explain.labels.titles import option_name
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.problem.optimum import Optimum
from augnet.search import Result, Settings, Simulation, solve, start_search
from augnet.search.solver import EngineDriver

SEEDS, MAX_SEEDS, MAX_VALUES = 20, 1000, 8
# The options that a sweep can vary, with the values that it takes unless it is given others.
USUAL_VALUES = {
    "alpha": ("0.00001", "0.0001", "0.001", "0.01", "0.1"),
    "rf": ("0", "1", "3", "10", "30"),
    "bf": ("1", "3", "10", "30", "100"),
    "error": ("on", "off"),
    "spread": ("0.01", "0.03", "0.1", "0.3"),
    "heuristic": ("kmw", "st"),
    "strategy": ("static", "dynamic"),
}
RACERS, RACE_EPOCHS = ("static", "noise", "elite"), 2000

Finding = tuple[SeedResult, Gains]


class SeedSweep:
    """The searches of one problem by one or more methods, each with the same seeds.

    All methods run one seed before any runs the next, so a stopped sweep is still a comparison.

    Parameters
    ----------
    problem : Problem
        The problem to search.
    methods : mapping of str to Settings
        The methods by their labels, at most 8. Their own seeds are not used.
    seeds : sequence of int, default range(20)
        The seeds, at most 1,000.
    option : str, optional
        The option in which the methods differ, such as "alpha". The labels are then its values.

    Raises
    ------
    SettingsError
        If there is no method or no seed, or if a method has no use for `option`.
    LimitError
        If there are too many methods or seeds.

    Examples
    --------
    >>> import augnet
    >>> short = {"heuristic": "kmw", "epochs": 3, "restarts": 0}
    >>> methods = {"small": Settings(alpha=1e-5, **short), "usual": Settings(**short)}
    >>> sweep = SeedSweep(augnet.example("first"), methods, seeds=range(3))
    >>> sweep.run()
    >>> [result.value for result in sweep.summary().groups[0].results]
    [75, 75, 75]
    """

    def __init__(
        self,
        problem: Problem,
        methods: Mapping[str, Settings],
        seeds: Sequence[int] = range(SEEDS),
        option: str | None = None,
    ) -> None:
        _check(methods, seeds, option)
        self.problem, self._option = problem, option
        self._method = words.shared_method(list(methods.values()), option)
        self._seeds = list(dict.fromkeys(seeds))
        # Each method's tasks are the heuristic alone, and then one search for each seed.
        self._tasks = {
            label: tasks_for([problem], [_greedy(settings)])
            + tasks_for([problem], [Method(vars(settings))], self._seeds)
            for label, settings in methods.items()
        }
        in_turns = zip(*self._tasks.values(), strict=True)
        self._queue = list({task.key: task for turn in in_turns for task in turn}.values())
        self._found: dict[str, Finding] = {}  # by the task's key
        self._search: tuple[Task, EngineDriver | Simulation] | None = None
        self._lock = threading.Lock()

    @classmethod
    def race(
        cls,
        problem: Problem,
        strategies: Sequence[Any] | Mapping[str, Any] = RACERS,
        seeds: Sequence[int] = range(SEEDS),
        **options: Any,
    ) -> Self:
        """Make a sweep of several strategies, with the same heuristic and equally many epochs.

        Parameters
        ----------
        problem : Problem
            The problem to search.
        strategies : sequence or mapping, default ("static", "noise", "elite")
            Names of strategies, or rules of your own. A mapping gives each its label.
        seeds : sequence of int, default range(20)
            The seeds, at most 1,000.
        **options
            The options of `augnet.solve` that all share. The default is KMW with 2,000 `attempts`.

        Returns
        -------
        SeedSweep
            It has not run yet. `augnet.plots.race` draws its `summary()`.

        Raises
        ------
        SettingsError
            If an option is bad, or if two rules of one class have no labels to tell them apart.
        """
        shared = Settings.from_options(**{"heuristic": "kmw", "attempts": RACE_EPOCHS} | options)
        if not isinstance(strategies, Mapping):
            labels = [Settings(strategy=rule).to_dict()["strategy"] for rule in strategies]
            if len(set(labels)) < len(labels):
                raise SettingsError('Two strategies share a name. Label them: {"slow": Rule(…)}.')
            strategies = dict(zip(labels, strategies, strict=True))
        methods = {name: replace(shared, strategy=rule) for name, rule in strategies.items()}
        return cls(problem, methods, seeds, "strategy")

    @property
    def finished(self) -> bool:
        """Whether every search has run."""
        return len(self._found) == len(self._queue)

    @property
    def progress(self) -> float:
        """The share of the work that is done, from 0 to 1."""
        search = self._search
        return (len(self._found) + (search[1].progress if search else 0)) / len(self._queue)

    def run(self, jobs: int = 1, progress: Callable[[float], None] | None = None) -> None:
        """Run the searches that are left. After a KeyboardInterrupt, the finished ones are kept.

        Parameters
        ----------
        jobs : int, default 1
            The number of cores to use.
        progress : callable, optional
            Called after each search with the share of the work that is done.
        """
        check_whole("jobs", jobs, least=1)
        self._search = None
        calls = [partial(_run, task) for task in self._tasks_left()]
        with closing(call_on_cores(calls, jobs)) as findings:
            for key, finding in findings:
                self._found[key] = finding
                if progress:
                    progress(self.progress)

    def run_slice(self) -> None:
        """Work for at most about a twentieth of a second, or one epoch, in the calling thread."""
        with self._lock:
            if self.finished:
                return
            if self._search is None:
                task = self._tasks_left()[0]
                self._search = task, start_search(task.problem, task.search_settings())
            task, search = self._search
            try:
                search.run_slice()
            except BaseException:
                self._search = None  # a search cannot go on after a heuristic's error
                raise
            if search.finished:
                self._search = None
                self._found[task.key] = _finding(search.result)

    def share(self, known: dict[str, Finding]) -> None:
        """Swap finished searches with other sweeps through `known`, so a control runs only once."""
        # A user's code may depend on more than its key tells.
        keys = [task.key for task in self._queue if "code" not in task.method.settings]
        with self._lock:
            known |= {key: self._found[key] for key in keys if key in self._found}
            self._found |= {key: known[key] for key in keys if key in known}

    def first_searches(self) -> dict[str, Result]:
        """Run each method with the first seed again, for `augnet.plots.weights_beside`."""
        firsts = {words.label_of(key, self._option): tasks[1] for key, tasks in self._tasks.items()}
        return {label: solve(self.problem, t.search_settings()) for label, t in firsts.items()}

    def summary(self, optimum: Optimum | None = None) -> SweepSummary:
        """Sum up the seeds that every method has run.

        Parameters
        ----------
        optimum : Optimum, optional
            The problem's optimum, to be drawn for reference.

        Returns
        -------
        SweepSummary
            Each seed's result and what they show together. `augnet.plots.sweep` draws it.
        """
        groups = []
        turns = zip(*(searches for _, *searches in self._tasks.values()), strict=True)
        whole = [turn for turn in turns if all(task.key in self._found for task in turn)]
        for place, (label, (alone, *_)) in enumerate(self._tasks.items()):
            found = dict(self._found[turn[place].key] for turn in whole)
            greedy = self._found[alone.key][0].value if alone.key in self._found else None
            groups.append(words.group_of(label, self._option, [*found], greedy, [*found.values()]))
        name, option = self.problem.name, option_name(self._option or "")
        value, sentence = optimum.value if optimum else None, words.conclusion(groups)
        return SweepSummary(name, option, self._method, self._seeds, groups, value, sentence)

    def _tasks_left(self) -> list[Task]:
        return [task for task in self._queue if task.key not in self._found]


def check_values(texts: Sequence[str]) -> list[str]:
    """Return the pieces of a list that was split at its commas, unless one was a decimal comma."""
    values = list(dict.fromkeys(text.strip() for text in texts if text.strip()))
    if any(re.match(r"0\d", value) for value in values):
        raise SettingsError("Commas separate the values, so write decimals with a point: 0.001.")
    return values


def _check(methods: Mapping[str, Settings], seeds: Sequence[int], option: str | None) -> None:
    if not methods or not seeds:
        raise SettingsError("A sweep needs at least one value and one seed.")
    if len(methods) > MAX_VALUES or seeds[MAX_SEEDS:]:
        most = f"{MAX_VALUES} values and {MAX_SEEDS:,} seeds"
        raise LimitError(f"A sweep takes up to {most}. augnet bench takes more.")
    users = ("noise", "elite") if option == "spread" else ("static", "dynamic")
    if option in words.PARAMETERS and any(each.strategy not in users for each in methods.values()):
        raise SettingsError(f"Only the strategies {' and '.join(users)} use {option_name(option)}.")


def _greedy(settings: Settings) -> Method:
    """The heuristic alone runs on the paper's nodes, whichever the search has."""
    options = {name: one for name, one in vars(settings).items() if not name.endswith("_node")}
    return Method(options | {"strategy": "none"})


def _run(task: Task) -> tuple[str, Finding]:
    return task.key, _finding(solve(task.problem, task.search_settings()))


def _finding(result: Result) -> Finding:
    if result.stop_reason == StopReason.INTERRUPTED:
        raise KeyboardInterrupt  # half a search is no result
    record, seed = result.record, result.settings.seed or 0
    rows = np.flatnonzero(np.diff(record.best, prepend=-1))
    gains = record.k[rows].tolist() or [0], record.best[rows].tolist() or [result.value]
    return SeedResult(seed, result.value, result.epochs, result.attempts), gains
