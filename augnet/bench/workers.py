"""Run tasks in this process, in several processes, or on a Dask cluster."""

import logging
import pickle
import queue
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from augnet.base.user_errors import describe_error
from augnet.bench.rows import Row
from augnet.bench.tasks import Task
from augnet.errors import AugnetError, AugnetWarning, SettingsError

Value = TypeVar("Value")
_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 1  # how long we wait for a row before we look at the cluster
_LOGS = ("distributed", "distributed.client")
_RESUME = "If the rows go to a file, the same command resumes."


def run_on_cores(tasks: Sequence[Task], jobs: int) -> Generator[Row, None, None]:
    """Run tasks in up to `jobs` processes, and yield their rows as they finish."""
    return call_on_cores([task.run for task in tasks], jobs)


def call_on_cores(calls: Sequence[Callable[[], Value]], jobs: int) -> Generator[Value, None, None]:
    """Make calls in up to `jobs` processes, and yield their results as they finish."""
    if jobs == 1 or len(calls) < 2:
        yield from (call() for call in calls)
        return
    from augnet.base.processes import Workers  # a browser has no processes

    try:
        with closing(Workers(min(jobs, len(calls)))) as workers:
            for result, notes in _as_finished([workers.submit(_with_notes, c) for c in calls]):
                for category, text in notes:
                    warnings.warn(text, category, stacklevel=3)
                yield result
    except BrokenExecutor as error:
        raise AugnetError(
            "A worker process died: it was killed, ran out of memory or crashed. "
            f"Try fewer --jobs. {_RESUME}"
        ) from error
    except pickle.PicklingError as error:
        raise SettingsError(
            "Your own code holds something that cannot be sent to another process, such as an "
            "open file. Leave out --jobs."
        ) from error


def _with_notes(call: Callable[[], Value]) -> tuple[Value, list[tuple[type[Warning], str]]]:
    """Return a call's result and its warnings, which the main process then shows in its own way."""
    with warnings.catch_warnings(record=True) as caught:
        return call(), [(note.category, str(note.message)) for note in caught]


def run_on_cluster(tasks: Sequence[Task], address: str) -> Generator[Row, None, None]:
    """Run tasks on a Dask cluster, and yield their rows as they finish. Workers may leave."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise SettingsError(
            '--scheduler needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    told = False

    def look() -> None:
        nonlocal told
        if client.status != "running":
            raise ConnectionError
        if (idle := not client.nthreads()) and not told:
            note = "The Dask scheduler has no worker, so this waits. Start one with: dask worker"
            warnings.warn(f"{note} {address}", AugnetWarning, stacklevel=5)
        told = idle

    with _without_client_logs():
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise SettingsError(
                f"Cannot reach a Dask scheduler at {address} ({error}). Check that it is running."
            ) from None
        try:
            yield from _as_finished([client.submit(Task.run, t, pure=False) for t in tasks], look)
        except AugnetError:
            raise
        except KilledWorker as error:
            raise AugnetError(
                f"Every Dask worker that took one of the tasks died. See their logs. {_RESUME}"
            ) from error
        except Exception as error:
            if client.status != "running" or isinstance(error, CancelledError | OSError):
                raise AugnetError(f"Lost the Dask scheduler at {address}. {_RESUME}") from error
            raise AugnetError(
                f"The Dask cluster could not run a task: {describe_error(error):.200}. Check that "
                f"the scheduler and the workers have this version of augnet. {_RESUME}"
            ) from error
        finally:
            client.close()


def _as_finished(futures: Sequence[Any], look: Callable[[], object] = bool) -> Iterator[Any]:
    """Yield the futures' results as they come, and call `look` whenever the wait is long."""
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    left = len(futures)
    while left:
        try:
            future = finished.get(timeout=_PATIENCE_SECONDS)  # on Windows, Ctrl-C ends no wait
        except queue.Empty:
            look()
        else:
            left -= 1
            yield future.result()


@contextmanager
def _without_client_logs() -> Iterator[None]:
    """Silence Dask's client, which logs a traceback for each failure that we report."""
    levels = {logger: logger.level for logger in map(logging.getLogger, _LOGS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
