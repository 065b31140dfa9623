"""`NetworkSimulation`: the paper's outline and learning, on a network of any kind."""

import math
from collections.abc import Callable, ItemsView, Iterator, KeysView, Mapping, ValuesView
from contextlib import suppress
from copy import deepcopy
from numbers import Real
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from augnet.base.event import Event
from augnet.base.user_errors import describe_error
from augnet.bound import Bound
from augnet.errors import SettingsError
from augnet.learning import Batch, Elite, Evolve
from augnet.learning.decisions import StopReason
from augnet.network import Control, LayeredNetwork, Node, Scheduler
from augnet.network.events import NodeRan
from augnet.network.probe import RESULTS, Probe, signal_text
from augnet.problem import Problem
from augnet.search.batches import BatchRun
from augnet.search.execution.stopping import CtrlC
from augnet.search.outline import outline, send_packing
from augnet.search.run import Packing, Run
from augnet.search.schedule import RunSchedule
from augnet.search.settings import Settings
from augnet.trace.any_network import EpochResult, NetworkTrace, result_text

if TYPE_CHECKING:
    import networkx as nx

Question = Callable[[dict[str, Any]], Any]  # it is given the node objects by name
_KNAPSACK_OPTIONS = "heuristic", "reading", "engine", "jobs", "time_limit"
_ROUNDING = 1e-9  # a result that is within this share of the bound has reached it


class NetworkSimulation:
    """The paper's search on a layered graph of your own nodes. It can be paused and resumed.

    Parameters
    ----------
    graph : networkx.DiGraph
        A graph as for `LayeredNetwork`. Learning moves the "weight" of the edges that have one.
    cost, value : callable
        Give one of them: a function of the nodes, by name, that says what the epoch that has just
        ended is worth. A cost is made small, and a value large.
    bound : float
        A cost or value that no epoch can beat. It sets the error ε. Reaching it ends the search.
    solution : callable
        A function of the nodes that returns what the epoch made, as anything that == compares.
    trace : int or bool, default 10
        The trace keeps so many epochs from the start, and each later one that beats all before it.
        True keeps all, and False none, which is faster.
    strategy, epochs, attempts, restarts, alpha, rf, bf, error, spread, seed
        As for `solve`, but without "elite" and "evolve", and by default with no restart.

    Attributes
    ----------
    graph : networkx.DiGraph
        The graph that was given. What you change in it takes effect when the search resumes.
    trace : NetworkTrace
        The events.
    epochs : list of EpochResult
        Every epoch so far, repeats included.
    finished : bool
        Whether the search is over.

    Raises
    ------
    SettingsError
        If the graph cannot run, or an option is unknown or out of range.
    """

    def __init__(
        self,
        graph: "nx.DiGraph[str]",
        *,
        solution: Question,
        bound: float | None = None,
        cost: Question | None = None,
        value: Question | None = None,
        trace: int = 10,
        **options: Any,
    ) -> None:
        if not callable(worth := cost or value) or (cost and value) or not callable(solution):
            raise SettingsError("Give solution, and cost or value, as functions of the nodes.")
        if bound is None:
            raise SettingsError(
                "Give a bound that no epoch can beat, since it sets the error ε. A loose one will "
                "do, such as 0 for a cost, or the sum of all gains for a value."
            )
        self.network = _checked_network(graph)
        self.graph, self.bound = graph, _number("The bound", bound)
        self.traced = math.inf if trace is True else _number("trace", trace)
        self.goal, self._sign = ("cost", -1) if cost else ("value", 1)
        self._questions = {self.goal: worth, "solution": solution}
        self.trace = NetworkTrace(graph, self.goal, self.bound)
        self.settings = _checked_settings(options, bool(self.trace.weighted))
        self.scheduler = Scheduler(self.network, self._judge)
        self.scheduler.probe, self.scheduler.paused = _Probe(self.network), False
        self.scheduler.recorder = cast(Any, self.trace) if trace else None
        self.epochs = self.trace.epochs
        self.finished = self._over = self._under_way = False
        self._noted: object = None  # what the trace knows of the graph
        self._solutions: list[Any] = []
        # This is all that the search and the paper's rules ask of a problem.
        count = len(self.trace.weighted) or 1
        problem = cast(Problem, SimpleNamespace(n=count, values=np.ones(count)))
        target = self._sign * bound - _ROUNDING * abs(bound)
        self._schedule = RunSchedule(problem, Bound(bound, np.empty(0), target), self.settings)
        self._search = outline(self._runs())
        self._set_weights(next(self._search))

    def __repr__(self) -> str:
        reason = self._schedule.reason if self.finished else None
        why = reason.text.replace("packing", "solution") if reason else ""
        why = "it reached the bound" if reason == StopReason.BOUND else why
        return self.trace.summary + (why and f" The search ended because {why}.")

    @property
    def best(self) -> EpochResult | None:
        """The first epoch with the best result."""
        return self.trace.best

    def step(self) -> Event | None:
        """Run one node function, and return its event, or None once the search is over."""
        self.scheduler.read_graph()
        return self._move(self.scheduler.step)

    def run_pass(self) -> None:
        """Run to the end of the current pass."""
        self.scheduler.read_graph()
        self._move(self.scheduler.run_pass)

    def run_epoch(self) -> None:
        """Run to the end of the current epoch, the learning after it included."""
        self.run_pass()
        while self._under_way:
            self._move(self.scheduler.run_pass)

    def run(self) -> EpochResult:
        """Run to the end of the search, and return the best epoch."""
        while not self.finished:
            self.run_epoch()
        return cast(EpochResult, self.best)

    def _move(self, move: Callable[[], Event | None]) -> Event | None:
        if self.finished:
            return None
        trace, network, ended = self.trace, self.network, len(self.epochs)
        if not self._under_way:  # an epoch hears nothing of the one before
            self._under_way, self._first_event, self._ended = True, len(trace), ended
            for edge in network.edges:
                edge["signal"] = edge["signal"] if edge is network.control else 0
        if self.traced and self._noted != (now := (ended, len(network.changes), self._weights())):
            self._noted = now
            trace.note_graph(self.graph)
        with (ctrl_c := CtrlC()).deferred():  # so that no node runs twice when the search resumes
            event = move()
        if len(self.epochs) > self._ended and not self.scheduler.position:
            self._under_way, self.finished = False, self._over
            if 0 < self.traced < len(self.epochs) and self.best is not self.epochs[-1]:
                trace.forget_from(self._first_event)
        if ctrl_c.pressed:
            raise KeyboardInterrupt
        return event

    def _runs(self) -> Iterator[Run]:
        for plan in self._schedule.plans():
            self._run = run = _Run(plan, self.scheduler.hold, self._schedule.next_epoch)
            run.sign, run.best_score = self._sign, cast(int, -math.inf)
            self._made: list[int] = []  # the number of each epoch's solution
            yield run
            run.log.stop, run.log.packings = run.stop, np.array(self._made)
            self._schedule.add(run.log)

    def _judge(self) -> bool:
        """Send the epoch's result to the outline, and return whether another epoch follows."""
        first, last = self.network.initial, self.network.final
        if isinstance(last.sent, Mapping) and first.name not in last.sent:
            raise SettingsError(f"The output of {last.name} has no signal for {first.name}.")
        worth, solution = _number(f"The {self.goal}", self._ask(self.goal)), self._ask("solution")
        if self._sign * (worth - self.bound) > _ROUNDING * max(abs(self.bound), 1):
            found, bound = result_text(worth), result_text(self.bound)
            raise SettingsError(f"The {self.goal} {found} beats the bound of {bound}. Check both.")
        if solution not in self._solutions:
            self._solutions.append(solution)
        number, weights = self._solutions.index(solution), self._weights()
        present = {ends: weights[ends] for ends in weights if self.graph.has_edge(*ends)}
        given = len(self._schedule.runs) + 1, worth, solution, number in self._made, present
        self._made.append(number)
        self.epochs.append(epoch := EpochResult(*given, k=self.scheduler.k, t=self.scheduler.t))
        self.scheduler.hold(epoch)
        if self.scheduler.stopping:
            self._run.stop = StopReason.SIGNAL
        score = cast(int, self._sign * worth)
        packing = Packing(np.array([*weights.values()]), np.array([number]), score)
        self._set_weights(send_packing(self._search, packing))
        return not self._over

    def _ask(self, question: str) -> Any:
        try:
            answer = self._questions[question](self.network.nodes)
            answer = answer.tolist() if isinstance(answer, np.ndarray) else _copy(answer)
        except Exception as error:
            raise SettingsError(f"Your {question} failed: {describe_error(error)}.") from error
        with suppress(TypeError, ValueError):  # arrays within it compare element by element
            if question != "solution" or deepcopy(answer) == answer:
                return answer
        raise SettingsError("== cannot compare your solution. Return plain lists, dicts or sets.")

    def _weights(self) -> dict[tuple[str, str], float]:
        edges = self.graph.edges  # one that was cut has no weight, and learns nothing
        return {ends: edges.get(ends, {}).get("weight", 1.0) for ends in self.trace.weighted}

    def _set_weights(self, weights: Any) -> None:
        if isinstance(weights, Batch):
            raise SettingsError("Batches stay with the knapsack. Return one weight for each edge.")
        self._over = weights is None
        for place, ends in enumerate([] if self._over else self.trace.weighted):
            self.graph.edges.get(ends, {})["weight"] = float(weights[place])


class _Run(BatchRun):
    """A run whose score is a value, or a cost with its sign turned."""

    sign: int

    def value_of(self, score: float) -> float:
        return self.sign * score

    def packs_all(self, packing: Packing) -> bool:
        return False


class _Probe(Probe):
    """An observer that keeps a copy of each result, of whatever type it is."""

    def event(self, function: str, node: Node, k: int, t: int) -> Event:
        result = _copy(getattr(node, RESULTS[function]))
        targets = node.outgoing if function == "output" else {}  # the search may turn a 2 into 0
        each = result if isinstance(result, Mapping) else dict.fromkeys(targets, result)
        sent = {target: signal_text(each.get(target, 0)) for target in targets}
        formula = getattr(node, "formulas", {}).get(function, "")
        return NodeRan(node.name, function, result, {}, sent, formula, k=k, t=t)


def _copy(thing: Any) -> Any:
    try:
        return deepcopy([*thing] if isinstance(thing, KeysView | ValuesView | ItemsView) else thing)
    except TypeError:  # such as a generator, which reading would use up
        return thing


def _number(what: str, given: object) -> float:
    if not isinstance(given, Real) or not math.isfinite(given):
        raise SettingsError(f"{what} must be a finite number, not {given!r:.60}.")
    return float(given)


def _checked_settings(options: dict[str, Any], has_weights: bool) -> Settings:
    settings = Settings.from_options(**options)
    if isinstance(settings.new_rule(), Elite | Evolve):
        raise SettingsError("The strategies elite and evolve stay with the knapsack.")
    if name := next((x for x in options if x in _KNAPSACK_OPTIONS or x.endswith("_node")), ""):
        raise SettingsError(f"The option {name} stays with the knapsack. Leave it out.")
    if not has_weights and settings.strategy != "none":
        raise SettingsError('Nothing can be learnt: give some edges weight=1, or strategy="none".')
    restarts = settings.restarts if settings.attempts else settings.restarts or 0
    # The heuristic only names the stream of random numbers.
    return Settings.from_options(settings, heuristic="kmw", restarts=restarts)


def _checked_network(graph: "nx.DiGraph[str]") -> LayeredNetwork:
    """Return the graph as a network at rest, also if an earlier search has run on it."""
    import networkx as nx

    if not isinstance(graph, nx.DiGraph) or graph.is_multigraph():
        raise SettingsError(f"The graph must be a networkx.DiGraph, not a {type(graph).__name__}.")
    for a, b, edge in graph.edges(data=True):
        if edge.get("weight", 1) != 1 and "t" not in edge:
            raise SettingsError(
                f"The weight of {a} → {b} is ω, which begins at 1. Keep a length or any other "
                "number of the problem under another name."
            )
    network = LayeredNetwork(graph)
    for name, node in network.nodes.items():
        earlier = (graph.nodes[source]["layer"] < node.layer for source in node.incoming)
        if node is not network.initial and not any(earlier):
            raise SettingsError(
                f"No edge leads to {name} from an earlier layer, so it cannot know the pass. "
                f"Add one from {network.initial.name}."
            )
    network.initial.t, network.control["signal"] = 0, Control.NEXT_PASS
    network.most_passes = 1000 + 10 * len(graph)
    return network
