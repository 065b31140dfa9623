"""Does AugNN learn? Race it against `noise` and `elite`, and take its parts out one by one."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import wilcoxon

from augnet.base.arrays import Floats
from augnet.bench.paper.reproduce import QUICK_EVERY
from augnet.bench.tasks import Method, Task, tasks_for
from augnet.bench.text_table import Table
from augnet.bench.workers import call_on_cores
from augnet.problem import Problem
from augnet.search import solve

ATTEMPTS, PACKINGS = 5000, 300  # the budget of a search, in the two ways of counting
KEPT = Path("augnet-learning.jsonl")  # a line for each finished search
Options = dict[str, Any]

# In each table, the first method is the one that the others are tested against.
RULES: dict[str, Options] = {name: {"strategy": name} for name in ("noise", "static", "elite")}
PARTS: dict[str, Options] = {
    "static": {},
    "no reinforcement": {"rf": 0},
    "no backtracking": {"bf": 0},
    "no error term": {"error": "off"},
    "none of the three": {"rf": 0, "bf": 0, "error": "off"},
    "α = 0.00001": {"alpha": 1e-5},
    "α = 0.1": {"alpha": 0.1},
    "dynamic": {"strategy": "dynamic"},
}
SPREADS = {"8/n": RULES["noise"]} | {f"{c}/n": RULES["noise"] | {"spread": c} for c in (4, 6, 11)}


def learning(problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Iterator[Table]:
    """Yield the study's tables: the rules on all problems, and the rest on every tenth."""
    for title, methods in ("Rules", RULES), ("Parts", PARTS), ("Spreads", SPREADS):
        chosen = problems if methods is RULES else problems[::QUICK_EVERY]
        rival = next(iter(methods))
        found = {name: _search(options, chosen, seeds, jobs) for name, options in methods.items()}
        headings = ["", "KMW", "ST", "both", "epochs", f"KMW against {rival}", "ST likewise"]
        for way, budget in enumerate((f"{ATTEMPTS:,} epochs", f"{PACKINGS} different packings")):
            rows = [[name, *_cells(each[way], found[rival][way])] for name, each in found.items()]
            yield Table(f"{title}, at {budget}", headings, rows, note(chosen, seeds))


def with_range(gaps: Floats | list[float]) -> str:
    """Give the average of the seeds' average gaps, ± half their range."""
    return f"{np.mean(gaps):.3f} ± {np.ptp(gaps) / 2:.3f}"


def note(problems: Sequence[Problem], seeds: Sequence[int]) -> str:
    """Say what the cells of a table hold."""
    return f"Average gap in % on {len(problems)} problems, ± half the range of {len(seeds)} seeds."


def _search(options: Options, problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Any:
    """Return the gaps and the epochs, by way of counting, problem, heuristic and seed."""
    tasks = []
    for problem in problems:
        given = options | {"attempts": ATTEMPTS, "engine": "fast"}
        given |= {"spread": options["spread"] / problem.n} if "spread" in options else {}
        methods = [Method(given | {"heuristic": heuristic}) for heuristic in ("kmw", "st")]
        tasks += tasks_for([problem], methods, seeds)
    with KEPT.open("a+", encoding="utf-8", buffering=1) as lines:
        lines.seek(0)
        found = dict(map(json.loads, lines))
        due = [partial(_measure, task) for task in tasks if task.key not in found]
        for key, figures in call_on_cores(due, jobs):
            found[key] = figures
            lines.write(json.dumps([key, figures]) + "\n")
    return np.stack([found[task.key] for task in tasks], -1).reshape(2, 2, -1, 2, len(seeds))


def _measure(task: Task) -> tuple[str, list[tuple[float, int]]]:
    """Return a search's gap and epochs in both ways of counting. One run often serves both."""
    result = longer = solve(task.problem, settings := task.search_settings())
    if result.epochs < PACKINGS:
        runs = PACKINGS // 100 if settings.has_paper_strategy else 1
        budget: Options = {"attempts": None, "epochs": PACKINGS // runs, "restarts": runs - 1}
        longer = solve(task.problem, settings, **budget)
    record = longer.record
    epochs = min(int(np.searchsorted(np.cumsum(~record.repeat), PACKINGS)) + 1, len(record))
    gap = record.bound.gap_percent(float(record.best[epochs - 1]))
    return task.key, [(result.gap_percent, result.attempts), (gap, epochs)]


def _cells(found: Floats, rival: Floats) -> list[str]:
    gaps, epochs = found
    cells = [with_range(each.mean(axis=0)) for each in (gaps[:, 0], gaps[:, 1], gaps.min(axis=1))]
    leads = (rival[0] - gaps).mean(axis=2).round(9).T  # on each problem, averaged over the seeds
    return [*cells, f"{epochs.mean():,.0f}", *map(_paired_test, leads)]


def _paired_test(leads: Floats) -> str:
    """Give the problems won and lost, and the two-sided p of Wilcoxon's signed-rank test."""
    won, lost = (leads > 0).sum(), (leads < 0).sum()
    return f"{won}–{lost}, p = {wilcoxon(leads).pvalue:.1g}" if won or lost else ""
