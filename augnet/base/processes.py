"""Worker processes, on loky's pool. They leave Ctrl-C to the main process, and end with it."""

import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future
from multiprocessing import Pipe
from multiprocessing.connection import wait
from typing import Any, TypeVar

import loky
from loky import cpu_count as cpu_count

Value = TypeVar("Value")
RECALLED = threading.Event()  # set in each worker by `Workers.recall`
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}


class Workers:
    """Processes that run functions until `close`. loky needs psutil to end them on any machine."""

    def __init__(self, count: int) -> None:
        self._other_threads = set(threading.enumerate())
        (recall, self._recall), (lifeline, self._lifeline) = Pipe(False), Pipe(False)
        self._pool = loky.ProcessPoolExecutor(
            count, initializer=_prepare, initargs=(recall, lifeline), env=_ONE_THREAD
        )
        # A process that starts while Ctrl-C is ignored inherits that, and prints no traceback.
        is_main = threading.current_thread() is threading.main_thread()
        handler = signal.getsignal(signal.SIGINT) if is_main else None
        if handler is not None:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self.submit(bool)  # the first task starts the processes
        finally:
            if handler is not None:
                signal.signal(signal.SIGINT, handler)

    def submit(self, function: Callable[..., Value], *arguments: object) -> Future[Value]:
        """Have a worker call a function."""
        future: Future[Value] = self._pool.submit(function, *arguments)
        return future

    def recall(self) -> None:
        """Ask the functions that are running to return with what they have."""
        self._recall.send(None)

    def close(self) -> None:
        """End the workers, whatever they are doing."""
        self._pool.shutdown(kill_workers=True)
        # This thread frees the pool's semaphores. An exit before it ends is reported as a leak.
        for thread in set(threading.enumerate()) - self._other_threads:
            if thread.name == "QueueFeederThread":
                thread.join(1)


def _prepare(recall: Any, lifeline: Any) -> None:
    def watch() -> None:
        wait([recall])  # the main process's end closes both pipes, which ends both waits
        RECALLED.set()
        wait([lifeline])
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        os.setsid()  # a signal to the whole process group must not cost the worker's run
    threading.Thread(target=watch, daemon=True).start()
