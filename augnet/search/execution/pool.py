"""Share the runs of a search with worker processes.

The main process is one of the jobs, and never waits for a worker to start. A worker makes whole
runs and returns their logs. Whatever goes wrong in a worker, the main process makes those runs
itself, so the result is that of one job.
"""

import pickle
import sys
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import cloudpickle  # type: ignore[import-untyped]

from augnet.base.processes import RECALLED, Workers
from augnet.base.user_errors import is_library_file
from augnet.errors import AugnetWarning
from augnet.learning.decisions import StopReason
from augnet.search.execution.engines import Engines
from augnet.search.execution.run_queue import ResumableRun, RunQueue
from augnet.search.execution.stopping import SLICE_SECONDS, TimeLimit
from augnet.search.run import RunLog

TASK_SECONDS = 0.25  # short runs are sent together, as tasks of about this length
RECALL_SECONDS = 5  # how long a stopped search waits for its workers' logs


class WorkerPool:
    """Gives the runs of a queue to `size` workers. Only the search's own thread calls it."""

    def __init__(self, queue: RunQueue, limit: TimeLimit, engine: str, size: int) -> None:
        self._queue, self._limit, self._size = queue, limit, size
        self._settings = replace(queue.schedule.settings, engine=engine)
        self._tasks: dict[Future[list[RunLog]], list[ResumableRun]] = {}
        self._starting: list[Future[list[RunLog]]] = []  # each ends once a worker is ready
        self._resources = ExitStack()
        self.failure: str | None = None  # why the workers are given no more runs
        with self._noting_failure():
            self._plug_ins_at_start = self._pickled(self._settings.plug_ins)
            self._workers = Workers(size)
            self._resources.callback(self._workers.close)
            self._starting = [self._submit([]) for _ in range(size)]

    def exchange(self, timeout: float) -> None:
        """Collect the finished tasks, waiting up to `timeout` for one, and send new ones."""
        # The wait also lets loky's threads run, which a busy main thread would starve.
        if self._tasks:
            self._collect(wait(self._tasks, timeout, FIRST_COMPLETED).done)
        else:
            time.sleep(0.001)
        if not self.failure:
            with self._noting_failure():
                self._send()

    def recall(self) -> None:
        """Have the workers hand in their runs as they stand."""
        if self._tasks:
            self._workers.recall()
            self._collect(wait(self._tasks, RECALL_SECONDS).done)

    def close(self) -> None:
        """End the workers, whatever they are doing."""
        self._resources.close()

    def _send(self) -> None:
        ready = [future.result() for future in self._starting if future.done()]
        queue, jobs = self._queue, self._size + 1
        per_second = len(queue.schedule.runs) / jobs / max(self._limit.spent, SLICE_SECONDS)
        # While plenty is left, a second task waits for each worker, so that none is ever idle.
        while len(self._tasks) < len(ready) * (2 if queue.left > 2 * jobs else 1):
            if self._pickled(self._settings.plug_ins) != self._plug_ins_at_start:
                raise RuntimeError("your class changes something outside its own run")
            count = max(1, int(min(per_second * TASK_SECONDS, queue.left / (4 * jobs))))
            if not (runs := queue.take(count)):
                return
            try:
                self._tasks[self._submit(runs)] = runs
            except Exception:
                queue.give_back(runs)
                raise

    def _submit(self, runs: list[ResumableRun]) -> Future[list[RunLog]]:
        task = self._queue.schedule.problem, self._settings, [run.plan for run in runs]
        return self._workers.submit(_make_runs, self._pickled(task), self._limit.spent)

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
        except Exception as error:
            died = isinstance(error, BrokenExecutor)
            self.failure = self.failure or ("it ended unexpectedly" if died else str(error))

    def _pickled(self, thing: object) -> bytes:
        """Pickle the user's classes by value, with the variables that they use as those stand."""
        names = {type(part).__module__ for part in self._settings.plug_ins}
        with ExitStack() as stack:
            for module in map(sys.modules.get, names - cloudpickle.list_registry_pickle_by_value()):
                if (file := getattr(module, "__file__", None)) and not is_library_file(file):
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
            return bytes(cloudpickle.dumps(thing))


def _make_runs(task: bytes, spent: float) -> list[RunLog]:
    """In a worker, make runs of a search that is `spent` seconds old, and return their logs."""

    def alarm() -> bool:
        return RECALLED.is_set() or limit()

    problem, settings, plans = pickle.loads(task)
    limit = TimeLimit(settings.time_limit, spent)
    engines, runs = Engines(problem, settings, alarm), [*map(ResumableRun, plans)]
    with warnings.catch_warnings(action="ignore", category=AugnetWarning):  # the parent has warned
        engines.warm_up()
    with limit.counting():
        for run in runs:
            if not alarm():
                run.advance(engines.pack, limit, alarm)
                run.stop(StopReason.INTERRUPTED)  # the main process knows the true reason
    return [run.log for run in runs if run.log]
