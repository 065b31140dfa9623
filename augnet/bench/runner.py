"""Run tasks, saving each row as it comes, and resume from the rows that are there."""

import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from augnet.base.argument_checks import check_whole
from augnet.base.atomic_files import PathLike, locked
from augnet.base.number_format import counted
from augnet.bench.rows import Row, append_row, is_csv, load_rows, save_rows, with_distinct_labels
from augnet.bench.tasks import Task
from augnet.bench.workers import run_on_cluster, run_on_cores
from augnet.errors import AugnetWarning, SettingsError


def run(
    tasks: Sequence[Task],
    output: PathLike | None = None,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> list[Row]:
    """Run tasks, and keep each row as soon as it is finished.

    Parameters
    ----------
    tasks : sequence of Task
        The work to do.
    output : path, optional
        A .csv or .jsonl file for the rows. Tasks whose rows are already in it are not run again.
    jobs : int, default 1
        The number of processes to use.
    scheduler : str, optional
        The address of a Dask scheduler, to run on its cluster instead.
    progress : callable, optional
        Called after each row with the share of the tasks that is done.

    Returns
    -------
    list of Row
        A row for each task, in the order of the tasks.

    Raises
    ------
    SettingsError
        If `output` holds rows that these tasks would not make, or the cluster cannot be reached.
    OutputError
        If `output` cannot be written, or another run is using it.

    Examples
    --------
    >>> import augnet
    >>> from augnet.bench import grid, tasks_for
    >>> tasks = tasks_for([augnet.example("first")], grid(heuristic=["kmw"], strategy=["none"]))
    >>> [(row.method, row.value) for row in run(tasks)]
    [('kmw none', 75)]
    """
    check_whole("jobs", jobs, least=1)
    with ExitStack() as stack:
        done: dict[str, Row] = {}
        outdated: list[Row] = []
        if output is not None:
            is_csv(output)
            stack.enter_context(locked(output))
            done, outdated = _resume(output, tasks)
        due = [task for task in tasks if task.key not in done]
        rows = run_on_cluster(due, scheduler) if scheduler else run_on_cores(due, jobs)
        for row in stack.enter_context(closing(rows)):
            if output is not None:
                append_row(row, output)
            done[row.key] = row
            if progress:
                progress(len(done) / len(tasks))
        in_order = [done[task.key] for task in tasks]
        if output is not None:
            save_rows(with_distinct_labels(in_order + outdated), output)
    return with_distinct_labels(in_order)


def _resume(output: PathLike, tasks: Sequence[Task]) -> tuple[dict[str, Row], list[Row]]:
    """Return the stored rows of these tasks, and those from other versions of a user's code."""
    rows = load_rows(output) if Path(output).exists() else []
    wanted = {task.key for task in tasks}
    own = {_apart_from_code(t.method.settings) for t in tasks if "code" in t.method.settings}
    outdated = [row for row in rows if row.key not in wanted]
    current = [task.method.settings for task in tasks] if outdated else []
    for row in outdated:
        if row.settings in current or _apart_from_code(row.settings) not in own:
            raise SettingsError(
                f"{output} holds rows made with other settings or data, such as {row.name} by "
                f'"{row.method}" with seed {row.seed}. Repeat the command that made it, or give '
                "the output another name."
            )
    if outdated:
        warnings.warn(
            f"{output} holds {counted(len(outdated), 'row')} from other versions of your code. "
            "They stay in the file, and are left out of these results.",
            AugnetWarning,
            stacklevel=3,
        )
    save_rows(rows, output)  # without any half-written last line
    return {row.key: row for row in rows if row.key in wanted}, outdated


def _apart_from_code(settings: Mapping[str, Any]) -> str:
    """Describe a method without what an edit of the user's code changes."""
    names = {role: str(settings.get(role)).partition("(")[0] for role in ("heuristic", "strategy")}
    return json.dumps({**settings, **names, "code": None}, sort_keys=True)
