"""What a worker process does for a search."""

import warnings
from typing import Any

from augnet.errors import AugnetWarning
from augnet.learning.decisions import StopReason
from augnet.problem import Problem
from augnet.search.execution.engines import Engines
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.process import Line
from augnet.search.settings import Settings
from augnet.search.turn import Turn

_NEWS_SECONDS = 0.2


class _FarWatch(Stopwatch):
    """The main process's watch, as a worker sees it."""

    def __init__(self, time_limit: float | None, line: Line) -> None:
        super().__init__(time_limit)
        self._line = line

    def alarm(self) -> StopReason | None:
        return StopReason.INTERRUPTED if self._line.halted else super().alarm()


def get_ready(problem: Problem, settings: Settings, line: Line) -> None:
    """Load the kernels. Only then is a worker given runs."""
    watch = _FarWatch(settings.time_limit, line)
    engines = Engines(problem, settings, watch.alarm)
    with warnings.catch_warnings(action="ignore", category=AugnetWarning):  # said once already
        engines.warm_up()
    line.kept = engines, watch


def make(turns: list[Turn], seconds: float, line: Line) -> list[tuple[dict[str, Any], float]]:
    """Make runs in a search that is `seconds` old. Returns the books and time of each it began."""
    engines, watch = line.kept
    watch.set(seconds)
    made = []
    with watch.running(catch_interrupt=False):
        for turn in turns:
            while not (turn.finished or watch.alarm()):
                turn.go(engines.of(turn.plan), watch)
                if watch.seconds > seconds + _NEWS_SECONDS:
                    seconds = watch.seconds
                    line.say([turn.share for turn in turns])
            if not turn.run:
                break
            stop = turn.run.stop = turn.run.stop or watch.alarm()
            made.append((turn.books(), turn.seconds))
            if stop and stop.proves_optimal:
                break
    return made
