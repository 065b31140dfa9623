"""Measure what the record of a search costs: time to look inside it, memory, and file size."""

import tracemalloc
from collections.abc import Callable
from functools import partial

from augnet.bench.measure.timing import seconds
from augnet.bench.text_table import Table
from augnet.problem import Problem
from augnet.problem.generator import generate
from augnet.search import Result, solve

_HEADINGS = [
    "",
    "solve, s",
    "columns, s",
    "weights of a run, s",
    "replay KMW, s",
    "replay ST, s",
    "file, MB",
    "memory, MB",
    "at 10× the budget",
]


def record() -> Table:
    """Measure searches at the paper's budget. The longest run and its last epoch are looked at.

    The aims are a replay well within 0.3 s at 5×100 and 1 s at 30×500, and at most ten times the
    memory at ten times the epochs.
    """
    rows = [
        [f"{m}×{n}, {strategy}", *_row(generate(n, m), strategy)]
        for n, m in ((100, 5), (500, 30))
        for strategy in ("static", "dynamic")
    ]
    return Table("The record of a search", _HEADINGS, rows)


def _row(problem: Problem, strategy: str) -> list[str]:
    search = partial(solve, problem, strategy=strategy, engine="fast")
    search(epochs=2, restarts=0).record.replay(1)  # loads the kernels and networkx
    result, once = search(), partial(seconds, repeats=1)  # a second call would find it cached
    times = [result.seconds, once(lambda: result.record)]
    by_length = sorted(result.record.runs, key=lambda run: run.last_epoch - run.first_epoch)
    times.append(once(partial(result.record.weights, by_length[-1].number)))
    longest = {run.heuristic: run for run in by_length}
    times += [once(partial(result.record.replay, longest[h].last_epoch)) for h in ("kmw", "st")]
    short, few = _peak(search)
    long, many = _peak(partial(search, epochs=1000))
    return [
        *(f"{taken:.2f}" for taken in times),
        f"{len(result.record.to_bytes()) / 1e6:.2f}",
        f"{short:.1f}",
        f"{long / short:.1f}× for {many / few:.1f}× the epochs",
    ]


def _peak(search: Callable[[], Result]) -> tuple[float, int]:
    """Return the most megabytes that a search and its record take, and the number of epochs."""
    tracemalloc.start()
    try:
        epochs = len(search().record)
        return tracemalloc.get_traced_memory()[1] / 1e6, epochs
    finally:
        tracemalloc.stop()
