"""A debugger for the network. `augnet step` is a prompt in front of this class."""

from collections.abc import Callable
from typing import Any

from augnet.base.checks import check_choice, check_number, check_whole
from augnet.base.files import PathLike
from augnet.explain import Explanation, explain, titles, why
from augnet.explain.knapsack import one_input
from augnet.lab import breakpoints
from augnet.lab.breakpoints import Breakpoint
from augnet.learning.decisions import Stopped
from augnet.network import Control, events
from augnet.problem import Problem
from augnet.search import Settings, Simulation
from augnet.search.replay import resume
from augnet.trace import State, Sweep, Trace
from augnet.view.text import Line, shows

LEVELS = ("node", "signal", "pass", "epoch")


class Stepper:
    """Walks back and forth through a run, extending it as needed.

    Items are named "T3", or by their own names. A change made after going back discards what had
    been recorded beyond that point.
    """

    def __init__(
        self, source: Problem | Trace, settings: Settings | None = None, **options: Any
    ) -> None:
        self._simulation: Simulation | None = None
        self._settings = settings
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

    def next(self, level: str = "signal", count: int = 1) -> list[Line]:
        """Go on by a `node` function, `signal` phase, `pass` or `epoch`; say what happened."""
        _check_move(level, count)
        start = self.position
        while count and self._has_more():
            phase = self.trace.phase_of(self.position)
            self.position = (
                self.position + 1 if level == "node" else self.trace.last_index(phase) + 1
            )
            count -= level == "node" or self._ends(phase, level)
        return self._lines(start, level)

    def back(self, level: str = "signal", count: int = 1) -> list[Line]:
        """Go back likewise, and say what happened last before that point."""
        _check_move(level, count)
        while count and self.position:
            phase = self.trace.phase_of(self.position - 1) - 1
            earlier = self.trace.last_index(phase) + 1 if phase >= 0 else 0
            self.position = self.position - 1 if level == "node" else earlier
            count -= level == "node" or phase < 0 or self._ends(phase, level)
        return self.where()

    def where(self) -> list[Line]:
        """The latest event."""
        return [self._line(self.position - 1)] if self.position else []

    def break_on(self, what: str, value: float | None = None) -> Breakpoint:
        """Stop `run` at an item's move ("T3"), a signal's value ("OFKI", 2) or a decision."""
        self.breakpoints.append(breakpoints.parse(what, value, self.trace.problem))
        return self.breakpoints[-1]

    def run(self) -> Breakpoint | None:
        """Continue to the next breakpoint and return it, or to the end."""
        while self._has_more():
            for event, state in self.trace.walk(self.position):
                self.position += 1
                for point in self.breakpoints:
                    if point.holds(event, state):
                        return point
        return None

    def show(self, node: str) -> list[Line]:
        """The latest input, activation and output of "I", "K" or an item."""
        name = node.upper() if node.upper() in ("I", "K") else "items"
        item = breakpoints.find_item(node, self.trace.problem) if name == "items" else None
        latest: dict[str, int] = {}
        for number in range(
            self.trace.phase_of(self.position - 1) if self.position else -1, -1, -1
        ):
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
        """Why an item was or was not chosen at K's latest decision."""
        index = breakpoints.find_item(item, self.trace.problem)
        phase = self._latest(events.KnapsackActivation, events.EpochStarted)
        return why(index, self.trace.state_after(-1 if phase is None else phase))

    def set_weight(self, item: str, weight: float) -> list[Line]:
        """Set an item's ω and go on from here. The trace records it."""
        index = breakpoints.find_item(item, self.trace.problem)
        check_number("weight", weight, positive=True)
        return self._change(lambda simulation: simulation.set_weight(index, weight))

    def set_alpha(self, alpha: float) -> list[Line]:
        """Set α and go on from here. The trace records it."""
        check_number("alpha", alpha)
        return self._change(lambda simulation: simulation.set_alpha(alpha))

    def save(self, path: PathLike) -> None:
        """Save all that has been recorded."""
        self.trace.save(path)

    def _change(self, change: Callable[[Simulation], None]) -> list[Line]:
        simulation = self._simulation
        if simulation is None or self.position < len(self.trace):
            simulation = resume(self.trace, self.position, self._settings)
        change(simulation)  # if this fails, nothing has been replaced
        self._simulation, self.trace = simulation, simulation.trace
        self.position = len(self.trace)
        return self.where()

    def _has_more(self) -> bool:
        if self.position == len(self.trace) and not self.at_end:
            if self._simulation is None:
                self._simulation = resume(self.trace, self.position, self._settings)
                self.trace = self._simulation.trace
            self._simulation.run_pass()
        return self.position < len(self.trace)

    def _ends(self, number: int, level: str) -> bool:
        """Whether a step of this level ends here. Learning belongs to the pass before it."""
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

    def _latest(self, *kinds: type) -> int | None:
        last = self.trace.phase_of(self.position - 1) if self.position else -1
        return next(
            (i for i in range(last, -1, -1) if isinstance(self.trace.phases[i], kinds)), None
        )

    def _line(self, index: int) -> Line:
        return Line.of(self.trace[index], self.trace.explain(index))

    def _lines(self, start: int, level: str) -> list[Line]:
        if level == "node" or start == self.position:
            return [self._line(index) for index in range(start, self.position)]
        first, last = self.trace.phase_of(start), self.trace.phase_of(self.position - 1)
        state, lines = self.trace.state_after(first - 1), []
        for phase in self.trace.phases[first : last + 1]:
            state.apply(phase)
            if shows(phase, level):
                lines.append(Line.of(phase, explain(phase, state)))
        return lines or self.where()


def _check_move(level: str, count: int) -> None:
    check_choice("level", level, LEVELS)
    check_whole("count", count, least=1)
