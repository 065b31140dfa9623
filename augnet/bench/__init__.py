"""Run many problems, methods and seeds, keep the results, and sum them up.

`tasks_for` lists the work, `run` does it and returns a `Row` for each task, and `summarise`
averages the rows. `SeedSweep` does all three for the seeds of one problem. `paper` reproduces the
paper's tables, and `speed` and `studies` measure the manual's figures.
"""

from augnet.bench.best_known import load_best_known
from augnet.bench.rows import Row, load_rows
from augnet.bench.runner import run
from augnet.bench.seed_sweep.runner import SeedSweep
from augnet.bench.summary import summarise
from augnet.bench.tasks import Method, Task, grid, tasks_for

__all__ = [
    "Method",
    "Row",
    "SeedSweep",
    "Task",
    "grid",
    "load_best_known",
    "load_rows",
    "run",
    "summarise",
    "tasks_for",
]
