"""Notice a time limit or Ctrl-C, so that a search can stop at a moment when that loses nothing."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from augnet.learning.decisions import StopReason

ALARMS = (StopReason.TIME_LIMIT, StopReason.INTERRUPTED)  # the reasons that come from outside
SLICE_SECONDS = 0.05  # how long a search works before it reports progress and checks on workers


class Stopwatch:
    """Measures the time spent inside `running()`, beginning at `seconds`.

    `cancelled`, if given, is asked by `alarm`, and counts as Ctrl-C once it returns true.
    """

    def __init__(
        self, time_limit: float | None, seconds: float = 0.0, cancelled: Callable[[], bool] = bool
    ) -> None:
        self.limit = time_limit or math.inf
        self.interrupted = False
        self._cancelled = cancelled
        self._before = seconds
        self._since: float | None = None

    @property
    def seconds(self) -> float:
        """The time spent running."""
        return self._before + (0.0 if self._since is None else time.perf_counter() - self._since)

    def alarm(self) -> StopReason | None:
        """Return the reason to stop now, if there is one."""
        if self.interrupted or self._cancelled():
            return StopReason.INTERRUPTED
        return StopReason.TIME_LIMIT if self.seconds >= self.limit else None

    def share_spent(self, share: float) -> StopReason | None:
        """Return `EPOCHS` if a run that may last until this share of the time limit must end."""
        return StopReason.EPOCHS if share < 1 and self.seconds >= share * self.limit else None

    @contextmanager
    def running(self, catch_interrupt: bool = True) -> Iterator[None]:
        """Count the time, and turn a first Ctrl-C into `interrupted`. A second one raises."""
        if self._since is not None:
            yield
            return
        may_catch = catch_interrupt and threading.current_thread() is threading.main_thread()
        before = signal.getsignal(signal.SIGINT) if may_catch else None
        ours = before in (signal.default_int_handler, signal.SIG_IGN)
        if ours:
            signal.signal(signal.SIGINT, partial(self._interrupt, before))
        self._since = time.perf_counter()
        try:
            yield
        finally:
            self._before, self._since = self.seconds, None
            if ours:
                signal.signal(signal.SIGINT, before)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Leave a part of `running()` uncounted."""
        seconds = self.seconds
        yield
        self._before -= self.seconds - seconds

    def _interrupt(self, replaced_handler: object, number: int, _: object) -> None:
        # A background job ignores Ctrl-C, but the command line passes SIGTERM on to here too.
        if number == signal.SIGINT and replaced_handler == signal.SIG_IGN:
            return
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
