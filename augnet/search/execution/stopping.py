"""What ends a search from outside: a time limit, or Ctrl-C. The search asks both between epochs."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from augnet.learning.decisions import StopReason

ALARMS = (StopReason.TIME_LIMIT, StopReason.INTERRUPTED)
SLICE_SECONDS = 0.05  # how long a search works before it reports progress and checks on workers


class TimeLimit:
    """A callable that is true once the time is up. Only the time inside `counting()` is spent."""

    def __init__(self, seconds: float | None, spent: float = 0.0) -> None:
        self.seconds, self._spent = seconds or math.inf, spent
        self._since: float | None = None

    def __call__(self, share: float = 1.0) -> bool:
        return self.spent >= share * self.seconds

    @property
    def spent(self) -> float:
        """The seconds that have been counted."""
        return self._spent + (0.0 if self._since is None else time.perf_counter() - self._since)

    @contextmanager
    def counting(self) -> Iterator[None]:
        """Count the time that the block takes."""
        outer = self._since
        self._spent, self._since = self.spent, time.perf_counter()
        try:
            yield
        finally:
            self._spent, self._since = self.spent, outer and time.perf_counter()


class CtrlC:
    """Inside `deferred()` a first Ctrl-C only sets `pressed`, and a second one raises."""

    pressed = False

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """Take over Ctrl-C for the block, unless the program has a handler of its own."""

        def note(number: int, _: object) -> None:
            # A background job ignores Ctrl-C, but the command line passes SIGTERM on to here too.
            if number != signal.SIGINT or before != signal.SIG_IGN:
                if self.pressed:
                    raise KeyboardInterrupt
                self.pressed = True

        is_main = threading.current_thread() is threading.main_thread()
        before = signal.getsignal(signal.SIGINT) if is_main else None
        if ours := before in (signal.default_int_handler, signal.SIG_IGN):
            signal.signal(signal.SIGINT, note)
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, before)
