"""Handle SIGTERM and a closed terminal as Ctrl-C is: no workers or scratch files stay behind."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from augnet.cli.terminal import print_note

_NAMES = ("SIGTERM", "SIGHUP", "SIGBREAK")
_ENDINGS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
_Handler = Callable[[int, FrameType | None], None]


class Terminated(SystemExit):
    """Raised to unwind the command, which then exits with 128 + the signal's number."""


@contextmanager
def exit_on_termination() -> Iterator[None]:
    """Turn a request to end into `Terminated`. A second one ends the process at once."""
    with _handled(_terminate, instead_of=signal.SIG_DFL):
        yield


@contextmanager
def interrupt_search_on_termination() -> Iterator[None]:
    """Let a request to end stop the search with its best so far, and exit after the block."""
    received: list[int] = []

    def interrupt(number: int, frame: FrameType | None) -> None:
        if received or not _interrupt_search(number, frame):
            _terminate(number, frame)
        received.append(number)

    try:
        with _handled(interrupt, instead_of=_terminate):
            yield
    finally:
        if received:
            raise Terminated(128 + received[0])


@contextmanager
def resumable(output: object) -> Iterator[None]:
    """Say where the finished rows are, if Ctrl-C or SIGTERM ends the block."""
    try:
        yield
    except (KeyboardInterrupt, Terminated):
        kept = f"The finished rows are in {output}; the same command resumes."
        print_note(f"Interrupted. {kept if output else 'With -o, a run can be resumed.'}")
        raise


def _terminate(number: int, frame: FrameType | None) -> None:
    signal.signal(number, signal.SIG_DFL)
    _interrupt_search(number, frame)  # or its threads would go on
    raise Terminated(128 + number)


def _interrupt_search(number: int, frame: FrameType | None) -> bool:
    """Call the Ctrl-C handler of a running search, and return whether there was one."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or handler is signal.default_int_handler:
        return False
    handler(number, frame)
    return True


@contextmanager
def _handled(handler: _Handler, instead_of: _Handler | signal.Handlers) -> Iterator[None]:
    """Install a handler for the ending signals, except those that others claim, as nohup does."""
    is_main = threading.current_thread() is threading.main_thread()
    ours = [number for number in _ENDINGS if is_main and signal.getsignal(number) is instead_of]
    for number in ours:
        signal.signal(number, handler)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, instead_of)
