"""The search on the network itself, to be advanced a step at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from augnet.base.argument_checks import check_number, check_whole
from augnet.base.event import Event
from augnet.errors import InputError, SettingsError
from augnet.network.events import AlphaSet, SignalSet, WeightSet
from augnet.network.signals import item_name
from augnet.problem import Problem
from augnet.problem.bound import lp_bound
from augnet.problem.duals import load_solver
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.network_driver import NetworkDriver, header_of
from augnet.search.result import Result, build_result
from augnet.search.schedule import RunSchedule
from augnet.search.settings import Settings

if TYPE_CHECKING:
    import networkx as nx

Condition = Callable[[Event], object] | type[Event] | tuple[type[Event], ...]
Progress = Callable[[float], None]


def check_problem(problem: object) -> None:
    """Catch the commonest slip: a file name where a problem belongs."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"Expected a Problem, not {type(problem).__name__}. Make one with augnet.load(path), "
            "augnet.example(name) or augnet.Problem(values, requirements, capacities)."
        )


class Simulation(NetworkDriver):
    """A search that can be paused after any node function, inspected, changed and resumed.

    It takes the options of `Settings`. With `trace=False` nothing is recorded.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        *,
        trace: bool = True,
        **options: Any,
    ) -> None:
        check_problem(problem)
        settings = Settings.from_options(settings, **options)
        load_solver()
        watch = Stopwatch(settings.time_limit)
        with watch.running():
            tally = RunSchedule(problem, lp_bound(problem, settings.time_limit), settings)
        super().__init__(tally, watch, header_of(tally) if trace else None)

    @property
    def graph(self) -> "nx.DiGraph[str]":
        """Nodes "I", "T1"… and "K", each with its object under "node"; signals are on the edges."""
        return self.network.graph

    @property
    def k(self) -> int:
        """The current epoch."""
        return self.scheduler.probe.k

    @property
    def t(self) -> int:
        """The current pass."""
        return self.scheduler.probe.t

    @property
    def progress(self) -> float:
        """The share of the work that is done, from 0 to 1."""
        return self._tally.progress(self._run, self._watch)

    @property
    def result(self) -> Result:
        """The best packing so far."""
        seconds = self._watch.seconds
        return build_result(self._tally, "network", seconds, self._run, self._best_packed())

    def step(self) -> Event | None:
        """Run one node function and return its event; None once the search is over."""
        with self._watch.running(catch_interrupt=False):
            return self._step()

    def run_pass(self) -> None:
        """Run to the end of the current pass."""
        with self._advancing():
            self.advance()

    def run_epoch(self) -> None:
        """Run to the end of the current epoch, the learning after it included."""
        ended = self.scheduler.epochs_ended
        with self._advancing():
            while self._may_go_on() and self.scheduler.epochs_ended == ended:
                self.advance()

    def run(self, until: Condition | None = None, progress: Progress | None = None) -> Result:
        """Run to the end, or pause after the first event for which `until` holds.

        `until` is a function of an event, or an event class. Ctrl-C pauses too, then raises.
        """
        with self._advancing():
            if until is not None:
                self._run_until(until)
            while until is None and self._may_go_on():
                self.advance()
                if progress:
                    progress(self.progress)
        return self.result

    def set_weight(self, item: int, weight: float) -> None:
        """Set ωᵢ for the item counted from 0. Learning goes on from the new weight."""
        check_whole("item", item, least=0)
        check_number("weight", weight, positive=True)
        self._edge(item_name(item), "K")["weight"] = float(weight)
        self._announce(WeightSet(int(item), float(weight)))

    def set_alpha(self, alpha: float) -> None:
        """Set α for the rest of the current run."""
        check_number("alpha", alpha)
        self._require_running()
        rule: Any = self._run and self._run.rule
        if not hasattr(rule, "alpha"):
            raise SettingsError("No learning rule with an α is running.")
        rule.alpha = float(alpha)
        self._announce(AlphaSet(float(alpha)))

    def set_signal(self, source: str, target: str, signal: float) -> None:
        """Change the signal that is waiting on an edge, such as "T3" → "K"."""
        edge = self._edge(source, target)
        allowed = {"OFI": (0, 1), "OFKT": (-1, 0, 1), "OFKI": (0, 1, 2)}.get(edge["name"])
        if allowed is None:
            check_number("signal", signal)
        elif signal not in allowed:
            raise SettingsError(f"{edge['name']} must be one of {allowed}, not {signal!r}.")
        edge["signal"] = signal
        self._announce(SignalSet(source, target, float(signal)))

    def _require_running(self) -> None:
        if self.finished:
            raise SettingsError("The search is over, so there is nothing left to change.")

    def _edge(self, source: str, target: str) -> dict[str, Any]:
        self._require_running()
        if not self.graph.has_edge(source, target):
            raise SettingsError(
                f"There is no edge {source} → {target}. The nodes are I, K and T1 to "
                f"T{self.problem.n}."
            )
        return self.graph[source][target]

    @contextmanager
    def _advancing(self) -> Iterator[None]:
        with self._watch.running():
            yield
        if self._watch.interrupted:
            self._watch.interrupted = False
            raise KeyboardInterrupt

    def _may_go_on(self) -> bool:
        return not self.finished and not self._watch.interrupted

    def _run_until(self, until: Condition) -> None:
        if not callable(until) and not isinstance(until, tuple):
            raise SettingsError("until must be a function of an event, or an event class.")
        fresh: list[Event] = []

        def holds(event: Event) -> object:
            return isinstance(event, until) if isinstance(until, type | tuple) else until(event)

        self.scheduler.listener = fresh.append
        try:
            while self._may_go_on() and not any(map(holds, fresh)):
                fresh.clear()
                self._step()
        finally:
            self.scheduler.listener = None


def run_to_end(simulation: Simulation, progress: Progress | None) -> Simulation:
    """Finish a simulation. Ctrl-C stops it, where `run` would only pause it."""
    try:
        simulation.run(progress=progress)
    except KeyboardInterrupt:
        simulation.stop()
    return simulation
