"""Wait for a call that blocks in compiled code, while Ctrl-C and a timeout still work."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

Value = TypeVar("Value")
_LOOK_SECONDS = 0.1  # on Windows, Ctrl-C does not end a wait


def call_interruptibly(
    call: Callable[[], Value],
    *,
    seconds: float = math.inf,
    stop: Callable[[], object] | None = None,
) -> Value:
    """Run `call` on a thread and return its result, or raise TimeoutError after `seconds`.

    When the wait is cut short, `stop` is asked to end the call. Without `stop` the call is left to
    finish by itself, and does not hold up the program's exit.
    """
    outcome: Future[Value] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    deadline = time.monotonic() + seconds
    threading.Thread(target=work, daemon=True).start()
    try:
        while not wait([outcome], _LOOK_SECONDS).done:
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
    finally:
        while stop and not outcome.done():  # again and again: the call may not have begun
            stop()
            wait([outcome], _LOOK_SECONDS)
    return outcome.result()
