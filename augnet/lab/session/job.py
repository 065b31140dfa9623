"""One command at work: it sends replies, reports progress and can be cancelled."""

import threading
import time
from collections.abc import Callable

from augnet.lab.session.validation import Data

Reply = Callable[[Data], None]
_QUIET_SECONDS = 0.25  # work that takes less shows no progress


class CancelledError(Exception):
    """Unwinds work that nobody waits for any longer."""


class CommandJob:
    """A command's line to its page. `number` is the request's place among those of that page."""

    def __init__(self, reply: Reply, number: int = 0) -> None:
        self.number = number
        self._reply, self._cancelled = reply, threading.Event()
        self._last_report = time.monotonic()

    def cancel(self) -> None:
        """Ask the work to end. It does so at its next `check`."""
        self._cancelled.set()

    def is_cancelled(self) -> bool:
        """Return whether the work was asked to end."""
        return self._cancelled.is_set()

    def check(self, _share: float = 0) -> None:
        """Raise `CancelledError` if the job was cancelled. It can serve as a progress function."""
        if self.is_cancelled():
            raise CancelledError

    def send(self, **message: object) -> None:
        """Send a reply, unless the job was cancelled."""
        self.check()
        self._reply(message)

    def progress(self, doing: str) -> Callable[[float], None]:
        """Return a function to call, as often as one likes, with the share that is done."""

        def report(share: float) -> None:
            self.check()
            if time.monotonic() - self._last_report > _QUIET_SECONDS:
                self._last_report = time.monotonic()
                self.send(progress={"doing": doing, "share": share})

        return report
