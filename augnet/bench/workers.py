"""Run tasks in this process, in several processes, or on a Dask cluster."""

import logging
import pickle
import queue
import signal
import time
import warnings
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import closing, contextmanager
from typing import Any

from augnet.base.user_errors import describe_error
from augnet.bench.rows import Row
from augnet.bench.tasks import Task
from augnet.errors import AugnetError, AugnetWarning, SettingsError

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.2
_PATIENCE_SECONDS = 3  # without a worker, before we say so
_LOGS = ("distributed", "distributed.client")
_RESUME = "If the rows go to a file, the same command resumes."


def run_on_cores(tasks: Sequence[Task], jobs: int) -> Generator[Row, None, None]:
    """Run tasks in up to `jobs` processes, and yield their rows as they finish."""
    if jobs == 1 or len(tasks) < 2:
        yield from map(Task.run, tasks)
        return
    from joblib import Parallel, delayed

    workers = Parallel(
        min(jobs, len(tasks)), return_as="generator_unordered", batch_size=1, max_nbytes=None
    )
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")  # of the tasks that a stop cancels
            with closing(workers(map(delayed(_run_in_worker), tasks))) as finished:
                for row, notes in finished:
                    for category, text in notes:
                        warnings.warn(text, category, stacklevel=3)
                    yield row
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


def _run_in_worker(task: Task) -> tuple[Row, list[tuple[type[Warning], str]]]:
    """Return a task's row and its warnings, which the main process then shows in its own way."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the main process's business
    with warnings.catch_warnings(record=True) as caught:
        return task.run(), [(note.category, str(note.message)) for note in caught]


def run_on_cluster(tasks: Sequence[Task], address: str) -> Generator[Row, None, None]:
    """Run tasks on a Dask cluster, and yield their rows as they finish. Workers may leave."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise SettingsError(
            '--scheduler needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    with _without_client_logs():
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise SettingsError(
                f"Cannot reach a Dask scheduler at {address} ({error}). Check that it is running."
            ) from None
        try:
            yield from _gathered(client, tasks, address)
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


def _gathered(client: Any, tasks: Sequence[Task], address: str) -> Iterator[Row]:
    """Submit the tasks, and yield their rows. Say so whenever the cluster has no worker."""
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    futures = [client.submit(Task.run, task, pure=False) for task in tasks]
    for future in futures:
        future.add_done_callback(finished.put)
    left, looked, told = len(futures), time.monotonic(), False
    while left:
        try:
            future = finished.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            if client.status != "running":
                raise ConnectionError from None
            if time.monotonic() > looked + _PATIENCE_SECONDS:
                looked, idle = time.monotonic(), not client.nthreads()
                if idle and not told:
                    warnings.warn(
                        f"The Dask scheduler has no worker, so this waits. Start one with: dask "
                        f"worker {address}",
                        AugnetWarning,
                        stacklevel=4,
                    )
                told = idle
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
