"""Notice a time limit or Ctrl-C, at a moment when stopping loses nothing."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from augnet.learning.decisions import StopReason

ALARMS = (StopReason.TIME_LIMIT, StopReason.INTERRUPTED)


class Stopwatch:
    """A stopwatch that runs only inside `running()`."""

    def __init__(self, time_limit: float | None) -> None:
        self.limit = time_limit or math.inf
        self.interrupted = False
        self._before = 0.0
        self._since: float | None = None

    @property
    def seconds(self) -> float:
        """The time spent running."""
        return self._before + (0.0 if self._since is None else time.perf_counter() - self._since)

    def alarm(self) -> StopReason | None:
        """The reason to stop now, if there is one."""
        if self.interrupted:
            return StopReason.INTERRUPTED
        return StopReason.TIME_LIMIT if self.seconds >= self.limit else None

    def turn_over(self, share: float) -> StopReason | None:
        """Whether a run that may go on until this share of the limit has had its turn."""
        return StopReason.EPOCHS if share < 1 and self.seconds >= share * self.limit else None

    @contextmanager
    def running(self, catch_interrupt: bool = True) -> Iterator[None]:
        """Count the time, and turn a first Ctrl-C into `interrupted`. A second one raises."""
        ours = (
            catch_interrupt
            and threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if ours:
            signal.signal(signal.SIGINT, self._interrupt)
        self._since = time.perf_counter()
        try:
            yield
        finally:
            self._before, self._since = self.seconds, None
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Leave a stretch within `running()` uncounted."""
        seconds = self.seconds
        yield
        self._before -= self.seconds - seconds

    def set(self, seconds: float) -> None:
        """Put the hands of a watch that is not running."""
        self._before = seconds

    def _interrupt(self, *_: object) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
