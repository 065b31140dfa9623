"""Average the rows of a benchmark, for each method and size of problem."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, pstdev
from typing import TypeVar

from augnet.bench.best_known import shortfalls
from augnet.bench.rows import Row, with_distinct_labels
from augnet.problem import Problem

Key = TypeVar("Key", bound=Hashable)
ALL_SIZES = "all"


@dataclass(frozen=True)
class Summary:
    """The rows of one method on the problems of one size, or of all sizes.

    Attributes
    ----------
    method : str
        The label of the method.
    time_limit : float or None
        Its time limit in seconds.
    size : str
        Resources × items, such as "5×100", or "all".
    rows, optimal : int
        How many rows there are, and how many are proven optimal.
    gap_percent, deviation : float
        The average and the standard deviation of the rows' gaps.
    seed_range : tuple of float
        The lowest and the highest average gap of a single seed.
    seconds : float
        The average time of a row.
    known, reached : int
        How many rows have a best known value, and how many of those are at least as good.
    shortfall_percent : float or None
        How far those rows are below that value, on average.
    """

    method: str
    time_limit: float | None
    size: str
    rows: int
    gap_percent: float
    deviation: float
    seed_range: tuple[float, float]
    optimal: int
    seconds: float
    known: int = 0
    shortfall_percent: float | None = None
    reached: int = 0

    @property
    def label(self) -> str:
        """The method with its time limit."""
        return self.method + (f", {self.time_limit:g} s" if self.time_limit else "")


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    """Group rows by a key, in order of first appearance."""
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def mean_gap(rows: Iterable[Row]) -> float:
    """Return the average of the rows' gaps, in percent."""
    return fmean(row.gap_percent for row in rows)


def summarise(
    rows: Sequence[Row], best_known: Mapping[Problem, float] | None = None
) -> list[Summary]:
    """Average rows by method and size of problem.

    Parameters
    ----------
    rows : sequence of Row
        The rows to sum up.
    best_known : mapping of Problem to float, optional
        Values to compare the rows with, as `load_best_known` returns them.

    Returns
    -------
    list of Summary
        For each method, a summary of each size and then one of all sizes.
    """
    short, summaries = shortfalls(rows, best_known or {}), []
    by_method = grouped(with_distinct_labels(rows), lambda row: (row.method, row.time_limit))
    for group in by_method.values():
        by_size = grouped(sorted(group, key=lambda row: (row.m, row.n)), lambda r: f"{r.m}×{r.n}")
        parts = by_size | {ALL_SIZES: group}
        summaries += [_summary(part, size, short) for size, part in parts.items()]
    return summaries


def _summary(rows: list[Row], size: str, short: Mapping[str, float]) -> Summary:
    known = [short[row.key] for row in rows if row.key in short]
    by_seed = [mean_gap(part) for part in grouped(rows, lambda row: row.seed).values()]
    return Summary(
        rows[0].method,
        rows[0].time_limit,
        size,
        len(rows),
        mean_gap(rows),
        pstdev(row.gap_percent for row in rows),
        (min(by_seed), max(by_seed)),
        sum(row.optimal for row in rows),
        fmean(row.seconds for row in rows),
        len(known),
        fmean(known) if known else None,
        sum(shortfall <= 0 for shortfall in known),
    )
