"""Run tasks here, on several processes or on a Dask cluster, saving each row as it comes."""

import signal
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path

from augnet.base.checks import check_whole
from augnet.base.files import PathLike, check_writable
from augnet.bench.rows import Row, append_row, is_csv, load_rows, save_rows
from augnet.bench.tasks import Task
from augnet.errors import SettingsError

_CONNECT_SECONDS = 10


def run(
    tasks: Sequence[Task],
    output: PathLike | None = None,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> list[Row]:
    """A row for each task, in the tasks' order. Rows already in `output` are not made again."""
    check_whole("jobs", jobs, least=1)
    done = {} if output is None else _resume(output, tasks)
    due = [task for task in tasks if task.key not in done]
    with closing(_on_cluster(due, scheduler) if scheduler else _on_cores(due, jobs)) as rows:
        for row in rows:
            if output is not None:
                append_row(row, output)
            done[row.key] = row
            if progress:
                progress(len(done) / len(tasks))
    in_order = [done[task.key] for task in tasks]
    if output is not None:
        save_rows(in_order, output)
    return in_order


def _resume(output: PathLike, tasks: Sequence[Task]) -> dict[str, Row]:
    is_csv(output)
    check_writable(output)
    rows = load_rows(output) if Path(output).exists() else []
    wanted = {task.key for task in tasks}
    for row in rows:
        if row.key not in wanted:
            raise SettingsError(
                f"{output} holds rows made with other settings or data, such as {row.name} by "
                f'"{row.method}" with seed {row.seed}. Repeat the command that made it, or give '
                "the output another name."
            )
    save_rows(rows, output)  # without any half-written last line
    return {row.key: row for row in rows}


def _on_cores(tasks: Sequence[Task], jobs: int) -> Generator[Row, None, None]:
    if jobs == 1 or len(tasks) < 2:
        yield from map(Task.run, tasks)
        return
    from joblib import Parallel, delayed

    workers = Parallel(
        min(jobs, len(tasks)), return_as="generator_unordered", batch_size=1, max_nbytes=None
    )
    yield from workers(map(delayed(_run_in_worker), tasks))


def _run_in_worker(task: Task) -> Row:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the main process's business
    return task.run()


def _on_cluster(tasks: Sequence[Task], address: str) -> Generator[Row, None, None]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise SettingsError(
            '--scheduler needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SettingsError(
            f"Cannot reach a Dask scheduler at {address} ({error}). Check that it is running."
        ) from None
    with client:
        futures = [client.submit(Task.run, task, pure=False) for task in tasks]
        for future in as_completed(futures, loop=client.loop):
            yield future.result()
