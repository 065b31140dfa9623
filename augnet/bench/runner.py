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
from augnet.bench.rows import Row, append_row, is_csv, load_rows, save_rows, told_apart
from augnet.bench.tasks import Task
from augnet.bench.workers import on_cluster, on_cores
from augnet.errors import AugnetWarning, SettingsError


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
    with ExitStack() as stack:
        done: dict[str, Row] = {}
        outdated: list[Row] = []
        if output is not None:
            is_csv(output)
            stack.enter_context(locked(output))
            done, outdated = _resume(output, tasks)
        due = [task for task in tasks if task.key not in done]
        rows = on_cluster(due, scheduler) if scheduler else on_cores(due, jobs)
        for row in stack.enter_context(closing(rows)):
            if output is not None:
                append_row(row, output)
            done[row.key] = row
            if progress:
                progress(len(done) / len(tasks))
        in_order = [done[task.key] for task in tasks]
        if output is not None:
            save_rows(told_apart(in_order + outdated), output)
    return told_apart(in_order)


def _resume(output: PathLike, tasks: Sequence[Task]) -> tuple[dict[str, Row], list[Row]]:
    """The rows that answer tasks, and those that an earlier version of a user's code made."""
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
    names = {role: str(settings.get(role)).partition("(")[0] for role in ("heuristic", "strategy")}
    return json.dumps({**settings, **names, "code": None}, sort_keys=True)
