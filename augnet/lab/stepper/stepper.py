"""A debugger for the network. `augnet step` is a prompt in front of this class."""

from functools import cached_property
from typing import Any

from augnet.base.argument_checks import check_number
from augnet.errors import SettingsError
from augnet.explain import Comparison, Explanation, why
from augnet.explain.explanation import find_item
from augnet.explain.labels import titles
from augnet.explain.steps.knapsack_node import one_input
from augnet.explain.steps.text_lines import Line, lines_of
from augnet.explain.storyboard import Story
from augnet.explain.tables import pass_tables
from augnet.explain.tables.weight_table import WeightRow, weight_rows
from augnet.explain.verdict import Proof, optimum_of
from augnet.lab.stepper import breakpoints
from augnet.lab.stepper.breakpoints import Breakpoint
from augnet.lab.stepper.live_run import LiveRun
from augnet.learning.decisions import Improved, Stopped
from augnet.network import events
from augnet.problem import Problem
from augnet.problem.optimum import Optimum
from augnet.search import Settings
from augnet.trace import State, Sweep, Trace


class Stepper(LiveRun):
    """A live run that says what happens. Items are named "T3", "3", or by their own names."""

    def __init__(
        self,
        source: Problem | Trace,
        settings: Settings | None = None,
        *,
        prove: Proof = True,
        **options: Any,
    ) -> None:
        super().__init__(source, settings, **options)
        self._proof = prove

    def next(self, level: str = "signal", count: int = 1) -> list[Line]:
        """Go on by a `node` function, `signal` phase, `pass` or `epoch`; say what happened."""
        start = self.position
        self.forward(level, count)
        return self._lines(start, level)

    def back(self, level: str = "signal", count: int = 1) -> list[Line]:
        """Go back likewise, and say what happened last before that point."""
        self.backward(level, count)
        return self.where()

    def where(self) -> list[Line]:
        """The latest event."""
        return [self._line(self.position - 1)] if self.position else []

    def recap(self, since: int = 0) -> list[Line]:
        """As `where`; but an improvement or the end comes with its epoch, and what that changed.

        What lies before the position `since` has been told already.
        """
        if since and since == self.position:
            return []
        last = self.trace.phase_of(self.position - 1) if self.position else None
        ended = self._latest(events.EpochEnded)
        if last and ended and isinstance(self.trace.phases[last], Improved | Stopped):
            first = max(ended, self.trace.phase_of(since))
            return self._told(range(first, last + 1), "epoch")
        return self.where()

    def break_on(self, what: str, value: float | None = None) -> Breakpoint:
        """Stop `run` at an item's move ("T3"), a signal's value ("OFKI", 2) or a decision."""
        self.breakpoints.append(breakpoints.parse(what, value, self.trace.problem))
        return self.breakpoints[-1]

    def show(self, node: str) -> list[Line]:
        """The latest input, activation and output of "I", "K" or an item."""
        name = node.upper() if node.upper() in ("I", "K") else "items"
        item = find_item(node, self.trace.problem) if name == "items" else None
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
        index = find_item(item, self.trace.problem)
        return why(index, self._at_latest_choice())

    def ranking(self, most: int = 12) -> pass_tables.Ranking | None:
        """The ranking of K's latest decision; None before its first in this epoch."""
        return pass_tables.ranking(self._at_latest_choice(), most)

    def weights(self) -> list[WeightRow]:
        """Every item's ω; after an epoch, with what learning made of it."""
        return weight_rows(self.state)

    def compare(self, k1: int | None = None, k2: int | None = None) -> Comparison:
        """What epoch `k2` changed since `k1`; by default the latest to end, and the one before."""
        if k2 is None:
            phase = self._latest(events.EpochEnded)
            if phase is None or (
                k1 is None and self.trace.phases[phase].k == self.trace.epochs[0].k
            ):
                raise SettingsError("Two epochs must have ended. Go on with: next epoch")
            k2 = self.trace.phases[phase].k
        return self.trace.compare(k2 - 1 if k1 is None else k1, k2)

    def set_weight(self, item: str, weight: float) -> list[Line]:
        """Set an item's ω and go on from here. The trace records it."""
        index = find_item(item, self.trace.problem)
        check_number("weight", weight, positive=True)
        self.change(lambda simulation: simulation.set_weight(index, weight))
        return self.where()

    def set_alpha(self, alpha: float) -> list[Line]:
        """Set α and go on from here. The trace records it."""
        check_number("alpha", alpha)
        self.change(lambda simulation: simulation.set_alpha(alpha))
        return self.where()

    @cached_property
    def _optimum(self) -> Optimum | None:
        return optimum_of(self.trace.problem, self._proof)

    def _at_latest_choice(self) -> State:
        phase = self._latest(events.KnapsackActivation, events.EpochStarted)
        return self.trace.state_after(-1 if phase is None else phase)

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
        return self._told(range(first, last + 1), level) or self.where()

    def _told(self, phases: range, level: str) -> list[Line]:
        return list(lines_of(Story(self.trace, self._optimum), phases, level, repeats=False))
