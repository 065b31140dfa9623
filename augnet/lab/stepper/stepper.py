"""A debugger for the network. `augnet step` is a prompt in front of this class."""

from collections.abc import Callable
from functools import cached_property
from itertools import islice
from typing import Unpack

from augnet.base.argument_checks import check_choice, check_number, check_whole
from augnet.base.atomic_files import PathLike
from augnet.errors import SettingsError, TraceError
from augnet.explain import Comparison, Explanation, tables, why
from augnet.explain.explanation import find_item
from augnet.explain.labels import titles
from augnet.explain.steps.knapsack_node import one_input
from augnet.explain.storyboard import Story
from augnet.explain.tables import WeightRow, weight_rows
from augnet.explain.verdict import Proof, optimum_of
from augnet.lab.stepper import breakpoints
from augnet.lab.stepper.breakpoints import Breakpoint
from augnet.learning.decisions import Improved, Stopped
from augnet.network import Control, events
from augnet.problem import Problem
from augnet.problem.optimum import Optimum
from augnet.search import SearchKeywords, Settings, Simulation, record_of
from augnet.trace import State, Sweep, Trace
from augnet.view.text import Line, lines_of

LEVELS = ("node", "signal", "pass", "epoch")


class Stepper:
    """A debugger for the network: it steps through a run, forward and back, and explains it.

    Its methods name an item as "T3", as "3", or by the item's own name.

    Parameters
    ----------
    source : Problem or Trace
        A problem to run, or a recorded run to walk through.
    settings : Settings, optional
        The method. For a trace it is needed only to change a run that used a class of your own.
    prove : bool, float or Optimum, default True
        How long to look for the optimum, as in `play`.
    **options
        The options of `solve`, laid over `settings`.

    Attributes
    ----------
    trace : Trace
        All that has been recorded, which may reach beyond the current position.
    position : int
        How many events lie behind.
    breakpoints : list of Breakpoint
        Where `run` stops.

    Examples
    --------
    >>> import augnet
    >>> stepper = augnet.Stepper(augnet.example("first"), heuristic="kmw")
    >>> lines = stepper.next("epoch")
    >>> stepper.trace.epoch(1).value
    75
    """

    def __init__(
        self,
        source: Problem | Trace,
        settings: Settings | None = None,
        *,
        prove: Proof = True,
        **options: Unpack[SearchKeywords],
    ) -> None:
        self._simulation: Simulation | None = None
        self._settings, self._proof = settings, prove
        if isinstance(source, Trace):
            self.trace = source
        else:
            self._simulation = Simulation(source, settings, **options)
            self.trace, self._settings = self._simulation.trace, self._simulation.settings
        self.position = 0  # how many events lie behind
        self.breakpoints: list[Breakpoint] = []

    @property
    def state(self) -> State:
        """The network at the current position."""
        return self.trace.state_at(self.position - 1) if self.position else State(self.trace.header)

    @property
    def at_end(self) -> bool:
        """Whether the search is over and its last event lies behind."""
        return 0 < self.position == len(self.trace) and isinstance(self.trace.phases[-1], Stopped)

    def forward(self, level: str, count: int = 1) -> None:
        """Step forward without a word, running the network as far as is needed.

        Parameters
        ----------
        level : {"node", "signal", "pass", "epoch"}
            The size of a step: one function of one node, one phase of signals, a pass or an epoch.
        count : int, default 1
            How many steps to take.
        """
        _check_move(level, count)
        while count and self._has_more():
            phase = self.trace.phase_of(self.position)
            self.position = 1 + (self.position if level == "node" else self.trace.last_index(phase))
            count -= level == "node" or self._ends(phase, level)

    def backward(self, level: str, count: int = 1) -> None:
        """Step back without a word. Nothing is lost by it.

        Parameters
        ----------
        level : {"node", "signal", "pass", "epoch"}
            The size of a step: one function of one node, one phase of signals, a pass or an epoch.
        count : int, default 1
            How many steps to take.
        """
        _check_move(level, count)
        while count and self.position:
            phase = self._phase - 1
            earlier = self.trace.last_index(phase) + 1 if phase >= 0 else 0
            self.position = self.position - 1 if level == "node" else earlier
            count -= level == "node" or phase < 0 or self._ends(phase, level)

    def run(self) -> Breakpoint | None:
        """Continue to the next breakpoint, or to the end.

        Returns
        -------
        Breakpoint or None
            The breakpoint that was reached, or None at the end.
        """
        while self._has_more():
            for event, state in self.trace.walk(self.position):
                self.position += 1
                for point in self.breakpoints:
                    if point.holds(event, state):
                        return point
        return None

    def change(self, change: Callable[[Simulation], None]) -> None:
        """Change the run at this position. What had been recorded beyond it is discarded.

        Parameters
        ----------
        change : callable
            Is given the `Simulation` as it stands here.

        Raises
        ------
        TraceError
            If the trace cannot be run again, as when it names a class that it does not hold.
        """
        change(simulation := self._simulation_here())  # if this fails, nothing has been replaced
        self._simulation, self.trace = simulation, simulation.trace
        self.position = len(self.trace)

    def save(self, path: PathLike) -> None:
        """Save all that has been recorded, as a trace.

        Parameters
        ----------
        path : path-like
            The file, by convention with the suffix .jsonl.
        """
        self.trace.save(path)

    def next(self, level: str = "signal", count: int = 1) -> list[Line]:
        """Step forward, and say what happened.

        Parameters
        ----------
        level : {"node", "signal", "pass", "epoch"}, default "signal"
            The size of a step: one function of one node, one phase of signals, a pass or an epoch.
        count : int, default 1
            How many steps to take.

        Returns
        -------
        list of Line
            What happened on the way, in as much detail as suits the level.
        """
        start = self.position
        self.forward(level, count)
        return self._lines(start, level)

    def back(self, level: str = "signal", count: int = 1) -> list[Line]:
        """Step back. Nothing is lost by it.

        Parameters
        ----------
        level : {"node", "signal", "pass", "epoch"}, default "signal"
            The size of a step: one function of one node, one phase of signals, a pass or an epoch.
        count : int, default 1
            How many steps to take.

        Returns
        -------
        list of Line
            The last event before the new position.
        """
        self.backward(level, count)
        return self.where()

    def where(self) -> list[Line]:
        """Return the latest event as a list of one line, which is empty at the start."""
        return [self._line(self.position - 1)] if self.position else []

    def recap(self, since: int = 0) -> list[Line]:
        """Say where the run stands, with what its epoch changed at an improvement or the end.

        Parameters
        ----------
        since : int, default 0
            The position up to which all has been told already.

        Returns
        -------
        list of Line
            The lines that are new.
        """
        if since and since == self.position:
            return []
        ended = self._latest(events.EpochEnded)
        if ended and isinstance(self.trace.phases[self._phase], Improved | Stopped):
            return self._lines_since(max(ended, self.trace.phase_of(since)), "epoch")
        return self.where()

    def break_on(self, what: str, value: float | None = None) -> Breakpoint:
        """Add a breakpoint, at which `run` stops.

        Parameters
        ----------
        what : str
            An item, for K's move of it; a decision, such as "improvement" or "backtrack";
            or with `value` a signal, such as "OFKI" or "OFTK3".
        value : float, optional
            The value of that signal.

        Returns
        -------
        Breakpoint
            The new entry of `breakpoints`.

        Raises
        ------
        SettingsError
            If `what` names nothing.
        """
        self.breakpoints.append(breakpoints.parse(what, value, self.trace.problem))
        return self.breakpoints[-1]

    def show(self, node: str) -> list[Line]:
        """Work out the latest input, activation and output of a node.

        Parameters
        ----------
        node : str
            "I", "K", an item, or a node that you have added.

        Returns
        -------
        list of Line
            A line for each of those functions that has run.
        """
        is_added = any(getattr(phase, "node", None) == node for phase in self.trace.phases)
        name = node if is_added else node.upper() if node.upper() in ("I", "K") else "items"
        item = find_item(node, self.trace.problem) if name == "items" else None
        latest: dict[str, int] = {}
        for number in range(self._phase, -1, -1):
            phase, index = self.trace.phases[number], self.trace.last_index(number)
            actor, function = titles.actor(phase)
            if isinstance(phase, Sweep) and item is not None:
                index = index - (phase.items[-1] - item) if item in phase.items else self.position
            if actor == name and index < self.position:
                latest.setdefault(function, index)
            if len(latest) == 3:
                break
        lines = [self._line(index) for index in sorted(latest.values())]
        if item is not None and (received := self._latest(events.KnapsackInput)) is not None:
            state = self.trace.state_after(received)
            lines.append(Line(state.k, state.t, "edge to K", one_input(item, state)))
        return lines

    def why(self, item: str) -> Explanation:
        """Explain why an item was or was not chosen at K's latest decision.

        Parameters
        ----------
        item : str
            The item.

        Returns
        -------
        Explanation
            The reason, with its numbers.
        """
        return why(find_item(item, self.trace.problem), self._at_latest_choice())

    def ranking(self, most: int = 12) -> tables.Ranking | None:
        """Return the ranking of K's latest decision.

        Parameters
        ----------
        most : int, default 12
            How many items to list.

        Returns
        -------
        Ranking or None
            None before K's first decision in this epoch.
        """
        return tables.ranking(self._at_latest_choice(), most)

    def weights(self) -> list[WeightRow]:
        """Return a row for each item's ω; after an epoch, with what learning made of it."""
        return weight_rows(self.state)

    def compare(self, k1: int | None = None, k2: int | None = None) -> Comparison:
        """Say what changed from one epoch to another, and in which pass.

        Parameters
        ----------
        k1 : int, optional
            The earlier epoch. By default it is the one before `k2`.
        k2 : int, optional
            The later epoch. By default it is the latest to have ended.

        Returns
        -------
        Comparison
            The items that entered and left, and why.

        Raises
        ------
        SettingsError
            If the two epochs have not ended.
        """
        if k2 is None:
            ended = [epoch.k for epoch in self.trace.epochs if epoch.end_phase <= self._phase]
            if len(ended) < (2 if k1 is None else 1):
                raise SettingsError("Two epochs must have ended. Go on with: next epoch")
            k2 = ended[-1]
        return self.trace.compare(k2 - 1 if k1 is None else k1, k2)

    def set_weight(self, item: str, weight: float) -> list[Line]:
        """Set an item's ω here. What had been recorded beyond this position is discarded.

        Parameters
        ----------
        item : str
            The item.
        weight : float
            Its new weight, above 0.

        Returns
        -------
        list of Line
            The change, as the trace records it.
        """
        index = find_item(item, self.trace.problem)
        check_number("weight", weight, positive=True)
        self.change(lambda simulation: simulation.set_weight(index, weight))
        return self.where()

    def set_alpha(self, alpha: float) -> list[Line]:
        """Set α here, for the rest of the run. What had been recorded beyond is discarded.

        Parameters
        ----------
        alpha : float
            The new learning coefficient.

        Returns
        -------
        list of Line
            The change, as the trace records it.
        """
        check_number("alpha", alpha)
        self.change(lambda simulation: simulation.set_alpha(alpha))
        return self.where()

    def _has_more(self) -> bool:
        if self.position == len(self.trace) and not self.at_end:
            self._simulation = self._simulation_here()
            self.trace = self._simulation.trace
            self._simulation.run_pass()
        return self.position < len(self.trace)

    def _simulation_here(self) -> Simulation:
        """Return the simulation if it stands at this position, or else a new one that does."""
        trace, position = self.trace, self.position
        if self._simulation and position == len(trace):
            return self._simulation
        if trace.header.graph_edited:
            raise TraceError("This run's graph was edited, so it cannot be run again from here.")
        if (settings := self._settings or record_of(trace).settings) is None:
            raise TraceError(
                "This trace was made with a heuristic, rule or node of your own, so it can be "
                "viewed but not changed. In Python, give Stepper the settings as well."
            )
        starts = (event for event in trace if isinstance(event, events.EpochStarted))
        start = next(starts) if trace.header.excerpt else None
        simulation = Simulation(trace.problem, settings, epoch=start, time_limit=None)
        for index, event in enumerate(islice(trace, position)):
            if isinstance(event, events.WeightSet):
                simulation.set_weight(event.item, event.weight)
            elif isinstance(event, events.AlphaSet):
                simulation.set_alpha(event.alpha)
            elif isinstance(event, events.SignalSet):
                simulation.set_signal(event.source, event.target, event.signal)
            elif len(simulation.trace) <= index:
                simulation.step()
        last = slice(max(position - 1, 0), position)
        if simulation.trace[last] != trace[last]:
            raise TraceError("This trace does not repeat here: it can be viewed, but not changed.")
        return simulation

    def _ends(self, number: int, level: str) -> bool:
        """Return whether a step of this level ends here. Learning belongs to the pass before."""
        phases = self.trace.phases
        if level == "signal" or isinstance(phases[number], Stopped):
            return True
        following = phases[number + 1] if number + 1 < len(phases) else None
        if isinstance(phases[number], events.EpochStarted | events.Intervention):
            return False
        if isinstance(following, events.InitialInput):
            return level == "pass" and following.signal != Control.STOP
        if following is None or isinstance(following, events.Intervention):
            actor, function = titles.actor(phases[number])
            ends_pass = (actor, function) == ("K", "output")
            return actor in ("learning", "epoch") or (ends_pass and level == "pass")
        return isinstance(following, events.EpochStarted)

    @cached_property
    def _optimum(self) -> Optimum | None:
        return optimum_of(self.trace.problem, self._proof)

    @property
    def _phase(self) -> int:
        """The phase of the latest event, or −1 at the start."""
        return self.trace.phase_of(self.position - 1) if self.position else -1

    def _at_latest_choice(self) -> State:
        phase = self._latest(events.KnapsackActivation, events.EpochStarted)
        return self.trace.state_after(-1 if phase is None else phase)

    def _latest(self, *kinds: type) -> int | None:
        earlier = range(self._phase, -1, -1)
        return next((i for i in earlier if isinstance(self.trace.phases[i], kinds)), None)

    def _line(self, index: int) -> Line:
        return Line.of(self.trace[index], self.trace.explain(index))

    def _lines(self, start: int, level: str) -> list[Line]:
        if level == "node" or start == self.position:
            return [self._line(index) for index in range(start, self.position)]
        return self._lines_since(self.trace.phase_of(start), level) or self.where()

    def _lines_since(self, first: int, level: str) -> list[Line]:
        phases = range(first, self._phase + 1)
        return list(lines_of(Story(self.trace, self._optimum), phases, level, repeats=False))


def _check_move(level: str, count: int) -> None:
    check_choice("level", level, LEVELS)
    check_whole("count", count, least=1)
