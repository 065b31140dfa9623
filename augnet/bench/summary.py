"""Averages and spread of bench rows."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, pstdev
from typing import TypeVar

from augnet.bench.best_known import shortfalls
from augnet.bench.rows import Row, told_apart
from augnet.problem import Problem

Key = TypeVar("Key", bound=Hashable)
ALL_SIZES = "all"


@dataclass(frozen=True)
class Summary:
    """One method on the problems of one size, or of all sizes."""

    method: str
    time_limit: float | None
    size: str  # "5×100", or "all"
    rows: int
    gap_percent: float
    deviation: float  # of the rows' gaps
    seed_range: tuple[float, float]  # the lowest and the highest average that one seed gave
    optimal: int  # how many rows are proven optimal
    seconds: float
    known: int = 0  # how many rows have a best known value
    shortfall_percent: float | None = None  # below that value, on average over those rows
    reached: int = 0  # how many of them are at least as good

    @property
    def label(self) -> str:
        """The method with its time limit."""
        return self.method + (f", {self.time_limit:g} s" if self.time_limit else "")


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    """Rows by key, in order of first appearance."""
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def mean_gap(rows: Iterable[Row]) -> float:
    """The average of the rows' gaps, in percent."""
    return fmean(row.gap_percent for row in rows)


def summarise(
    rows: Sequence[Row], best_known: Mapping[Problem, float] | None = None
) -> list[Summary]:
    """For each method: a line for each size, then one for all sizes."""
    short, summaries = shortfalls(rows, best_known or {}), []
    for group in grouped(told_apart(rows), lambda row: (row.method, row.time_limit)).values():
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
