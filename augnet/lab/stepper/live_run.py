"""Move through one run, extend it and change it. `Stepper` adds the explanations."""

from collections.abc import Callable
from typing import Unpack

from augnet.base.argument_checks import check_choice, check_whole
from augnet.base.atomic_files import PathLike
from augnet.explain.labels import titles
from augnet.lab.stepper.breakpoints import Breakpoint
from augnet.lab.stepper.resume import resume
from augnet.learning.decisions import Stopped
from augnet.network import Control, events
from augnet.problem import Problem
from augnet.search import SearchKeywords, Settings, Simulation
from augnet.trace import State, Trace

LEVELS = ("node", "signal", "pass", "epoch")


class LiveRun:
    """A position in a trace, with a simulation behind it that records more as needed."""

    def __init__(
        self,
        source: Problem | Trace,
        settings: Settings | None = None,
        **options: Unpack[SearchKeywords],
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
            self.position = (
                self.position + 1 if level == "node" else self.trace.last_index(phase) + 1
            )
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
            phase = self.trace.phase_of(self.position - 1) - 1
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
        simulation = self._simulation
        if simulation is None or self.position < len(self.trace):
            simulation = resume(self.trace, self.position, self._settings)
        change(simulation)  # if this fails, nothing has been replaced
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

    def _has_more(self) -> bool:
        if self.position == len(self.trace) and not self.at_end:
            if self._simulation is None:
                self._simulation = resume(self.trace, self.position, self._settings)
                self.trace = self._simulation.trace
            self._simulation.run_pass()
        return self.position < len(self.trace)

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


def _check_move(level: str, count: int) -> None:
    check_choice("level", level, LEVELS)
    check_whole("count", count, least=1)
