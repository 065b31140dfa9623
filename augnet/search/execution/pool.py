"""The worker processes of a search with `jobs` above 1, on loky's process pool.

The main process is one of the jobs, and never waits for a worker to start. A worker makes whole
runs and returns their logs. Whatever goes wrong in a worker, the main process makes those runs
itself, so the result is that of one job.
"""

import os
import pickle
import signal
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import cloudpickle  # type: ignore[import-untyped]
import loky

from augnet.base.user_errors import is_library_file
from augnet.errors import AugnetWarning
from augnet.search.execution.engines import Engines
from augnet.search.execution.run_queue import ResumableRun, RunQueue
from augnet.search.execution.stopwatch import SLICE_SECONDS, Stopwatch
from augnet.search.run_log import RunLog

TASK_SECONDS = 0.25  # short runs are sent together, as tasks of about this length
RECALL_SECONDS = 5  # how long a stopped search waits for its workers' logs


class WorkerPool:
    """Gives the runs of a queue to worker processes. Only the search's own thread calls it."""

    def __init__(self, queue: RunQueue, stopwatch: Stopwatch, engine: str) -> None:
        self._queue, self._stopwatch = queue, stopwatch
        self._problem = queue.schedule.problem
        self._settings = settings = replace(queue.schedule.settings, engine=engine)
        self._size = min(settings.jobs, loky.cpu_count(), queue.schedule.planned_runs) - 1
        self._starting: list[Future[Any]] = []  # each ends once a worker has loaded the kernels
        self._tasks: dict[Future[list[RunLog]], list[ResumableRun]] = {}
        self._resources = ExitStack()
        self.failure: str | None = None  # why the workers are given no more runs
        if self._size:
            with self._noting_failure():
                self._start()

    def exchange(self, timeout: float) -> None:
        """Collect the finished tasks, waiting up to `timeout` for one, and send new ones."""
        # The wait also lets loky's threads run, which a busy main thread would starve.
        if self._tasks:
            self._collect(wait(self._tasks, timeout, FIRST_COMPLETED).done)
        else:
            time.sleep(min(timeout, 0.001))
        if not self.failure:
            with self._noting_failure():
                self._send()

    def recall(self) -> None:
        """Have the workers hand in their runs as they stand."""
        if self._tasks:
            self._go_on.unlink(missing_ok=True)
            self._collect(wait(self._tasks, RECALL_SECONDS).done)

    def close(self) -> None:
        """End the workers, whatever they are doing."""
        self._resources.close()

    def _start(self) -> None:
        self._plug_ins_at_start = self._pickled(self._settings.plug_ins)
        # The workers go on for as long as this file exists.
        handle, name = tempfile.mkstemp(prefix="augnet-search-")
        os.close(handle)
        self._go_on = Path(name)
        self._resources.callback(self._go_on.unlink, missing_ok=True)
        self._executor = loky.ProcessPoolExecutor(
            self._size, initializer=_prepare_worker, initargs=(os.getpid(), self._go_on)
        )
        self._resources.callback(self._executor.shutdown, kill_workers=True)
        with _children_ignoring_ctrl_c():
            self._starting = [self._submit([]) for _ in range(self._size)]

    def _send(self) -> None:
        ready = [future.result() for future in self._starting if future.done()]
        schedule, jobs = self._queue.schedule, self._size + 1
        per_second = len(schedule.runs) / jobs / max(self._stopwatch.seconds, SLICE_SECONDS)
        while True:
            left = schedule.planned_runs - self._queue.handed_out
            # While plenty is left, a second task waits for each worker, so that none is ever idle.
            if len(self._tasks) >= len(ready) * (2 if left > 2 * jobs else 1):
                return
            if self._pickled(self._settings.plug_ins) != self._plug_ins_at_start:
                raise RuntimeError("your class changes something outside its own run")
            count = max(1, int(min(per_second * TASK_SECONDS, left / (4 * jobs))))
            if not (runs := self._queue.take(count)):
                return
            try:
                self._tasks[self._submit(runs)] = runs
            except Exception:
                self._queue.give_back(runs)
                raise

    def _submit(self, runs: list[ResumableRun]) -> Future[list[RunLog]]:
        task = self._pickled((self._problem, self._settings, [run.plan for run in runs]))
        future: Future[list[RunLog]]
        future = self._executor.submit(_make_runs, task, self._stopwatch.seconds, self._go_on)
        return future

    def _collect(self, done: set[Future[list[RunLog]]]) -> None:
        for future in done:
            runs = self._tasks.pop(future)
            with self._noting_failure():
                for run, log in zip(runs, future.result(), strict=False):
                    run.log = log
            self._queue.give_back([run for run in runs if run.log is None])

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except loky.BrokenProcessPool:
            self.failure = self.failure or "it ended unexpectedly"
        except Exception as error:
            self.failure = self.failure or str(error).rstrip(".")

    def _pickled(self, thing: object) -> bytes:
        """Pickle the user's classes by value, with the variables that they use as those stand."""
        modules = {sys.modules.get(type(part).__module__) for part in self._settings.plug_ins}
        with ExitStack() as stack:
            by_value = cloudpickle.list_registry_pickle_by_value()
            for module in modules:
                file = getattr(module, "__file__", None)
                if (
                    module
                    and file
                    and not is_library_file(file)
                    and module.__name__ not in by_value
                ):
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
            return bytes(cloudpickle.dumps(thing))


@contextmanager
def _children_ignoring_ctrl_c() -> Iterator[None]:
    """Ignore Ctrl-C for a moment. A process started then inherits that, and prints no traceback."""
    handler = signal.getsignal(signal.SIGINT)
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _prepare_worker(parent: int, go_on: Path) -> None:
    """Leave signals to the main process, and end the worker if that process is killed."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        go_on.unlink(missing_ok=True)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere a process keeps the id of a dead parent
        os.setsid()  # a signal to the whole process group must not cost the worker's run
        threading.Thread(target=end_with_parent, daemon=True).start()


def _make_runs(task: bytes, seconds: float, go_on: Path) -> list[RunLog]:
    """In a worker, make runs of a search that is `seconds` old, and return their logs."""
    problem, settings, plans = pickle.loads(task)
    stopwatch = Stopwatch(settings.time_limit, seconds, cancelled=lambda: not go_on.exists())
    engines, logs = Engines(problem, settings, stopwatch.alarm), []
    with warnings.catch_warnings(action="ignore", category=AugnetWarning):  # the parent has warned
        engines.warm_up()
    with stopwatch.running(catch_interrupt=False):
        for run in map(ResumableRun, plans):
            while not (run.log or (alarm := stopwatch.alarm())):
                run.advance(engines.pack, stopwatch, stopwatch.seconds + SLICE_SECONDS)
            if alarm:
                run.stop(alarm)
            if run.log is None:
                break
            logs.append(run.log)
    return logs
