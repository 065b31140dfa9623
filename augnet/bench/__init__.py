"""Many problems, many seeds, the paper's tables, and other solvers for comparison."""

from augnet.bench.best_known import load_best_known
from augnet.bench.rows import Row, load_rows
from augnet.bench.runner import run
from augnet.bench.summary import summarise
from augnet.bench.sweep import Sweep
from augnet.bench.tasks import Method, Task, grid, tasks_for

__all__ = [
    "Method",
    "Row",
    "Sweep",
    "Task",
    "grid",
    "load_best_known",
    "load_rows",
    "run",
    "summarise",
    "tasks_for",
]
