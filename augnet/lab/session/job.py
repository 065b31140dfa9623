"""One command at work: it reports progress, and ends as soon as it is cancelled."""

import threading
import time
from collections.abc import Callable

from augnet.lab.session.validation import Data

Reply = Callable[[Data], None]
_QUIET_SECONDS = 0.25  # work that takes less shows no progress


class CancelledError(Exception):
    """Unwinds work that nobody waits for any longer."""


class CommandJob:
    """Its replies go to `reply`, from the thread that does the work."""

    def __init__(self, reply: Reply, number: int = 0) -> None:
        self.number = number  # of the commands that its page has sent
        self._reply, self._cancelled = reply, threading.Event()
        self._told = time.monotonic()

    def cancel(self) -> None:
        """Ask the work to end. It does so at its next `check`."""
        self._cancelled.set()

    def is_cancelled(self) -> bool:
        """Whether it was asked to end."""
        return self._cancelled.is_set()

    def check(self, _share: float = 0) -> None:
        """Raise if it was cancelled. It may stand in for a progress function."""
        if self.is_cancelled():
            raise CancelledError

    def send(self, **message: object) -> None:
        """Reply, unless it was cancelled."""
        self.check()
        self._reply(message)

    def progress(self, doing: str) -> Callable[[float], None]:
        """A function to call, as often as one likes, with the share that is done."""

        def report(share: float) -> None:
            self.check()
            if time.monotonic() - self._told > _QUIET_SECONDS:
                self._told = time.monotonic()
                self.send(progress={"doing": doing, "share": share})

        return report
