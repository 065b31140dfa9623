"""Does AugNN learn? Race it against `noise` and `elite`, and take its parts out one by one."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
from scipy.stats import wilcoxon

from augnet.base.arrays import Floats
from augnet.bench.paper.reproduce import QUICK_EVERY
from augnet.bench.tasks import Method, Task, tasks_for
from augnet.bench.text_table import Table
from augnet.bench.workers import call_on_cores
from augnet.learning import Noise
from augnet.problem import Problem
from augnet.search import solve

ATTEMPTS, PACKINGS = 5000, 300  # the budget of a search, in the two ways of counting
Variants = dict[str, dict[str, object]]  # the first is the one that the others are tested against

RULES: Variants = {name: {"strategy": name} for name in ("noise", "static", "elite")}
PARTS: Variants = {
    "static": {},
    "no reinforcement": {"rf": 0},
    "no backtracking": {"bf": 0},
    "no error term": {"error": "off"},
    "none of the three": {"rf": 0, "bf": 0, "error": "off"},
    "α = 0.00001": {"alpha": 1e-5},
    "α = 0.1": {"alpha": 0.1},
}
SPREADS: Variants = {"noise": RULES["noise"]} | {
    f"spread × {factor}": {"strategy": "noise", "factor": factor} for factor in (0.5, 0.75, 1.33)
}


def learning(
    problems: Sequence[Problem], seeds: Sequence[int], jobs: int, file: Path
) -> list[Table]:
    """Return the study's tables. Each search is added to `file`, and is not run again."""
    few, tables = problems[::QUICK_EVERY], []
    studies = ("Rules", RULES, problems), ("Parts", PARTS, few), ("Spreads", SPREADS, few)
    for title, variants, chosen in studies:
        found = {
            name: _searches(each, chosen, seeds, jobs, file) for name, each in variants.items()
        }
        note = f"Average gap in percent on {len(chosen)} problems, with {len(seeds)} seeds."
        for way, budget in enumerate((f"{ATTEMPTS:,} epochs", f"{PACKINGS} different packings")):
            rival = next(iter(found))
            rows = [[name, *_cells(each, found[rival], way)] for name, each in found.items()]
            tests = [f"{heuristic} against {rival}" for heuristic in ("KMW", "ST")]
            headings = ["", "KMW", "ST", "both", "epochs", *tests]
            tables.append(Table(f"{title}, at {budget}", headings, rows, note))
    return tables


def _searches(
    options: dict[str, object],
    problems: Sequence[Problem],
    seeds: Sequence[int],
    jobs: int,
    file: Path,
) -> Floats:
    """Return what `_measure` finds, by problem, heuristic and seed."""
    tasks = [
        task for each in problems for task in tasks_for([each], _methods(options, each), seeds)
    ]
    with file.open("a+", encoding="utf-8", buffering=1) as lines:
        lines.seek(0)
        found = dict(map(json.loads, lines))
        due = [partial(_measure, task) for task in tasks if task.key not in found]
        for key, figures in call_on_cores(due, jobs):
            found[key] = figures
            lines.write(json.dumps([key, figures]) + "\n")
    return np.reshape([found[task.key] for task in tasks], (len(problems), 2, len(seeds), 2, 2))


def _methods(options: dict[str, object], problem: Problem) -> list[Method]:
    options = options | {"attempts": ATTEMPTS, "engine": "fast"}
    if isinstance(factor := options.pop("factor", None), float | int):
        options["spread"] = factor * Noise.usual_spread(problem.n)
    return [Method(options | {"heuristic": heuristic}) for heuristic in ("kmw", "st")]


def _measure(task: Task) -> tuple[str, list[tuple[float, int]]]:
    """Return a search's gap and epochs in both ways of counting. One run often serves both."""
    result = longer = solve(task.problem, settings := task.search_settings())
    if result.epochs < PACKINGS:
        budget = (
            {"restarts": PACKINGS // 100 - 1}
            if settings.strategy == "static"
            else {"epochs": PACKINGS}
        )
        longer = solve(task.problem, settings, attempts=None, **budget)
    record = longer.record
    epochs = min(int(np.searchsorted(np.cumsum(~record.repeat), PACKINGS)) + 1, len(record))
    gap = record.bound.gap_percent(float(record.best[epochs - 1]))
    return task.key, [(result.gap_percent, result.attempts), (gap, epochs)]


def _cells(found: Floats, rival: Floats, way: int) -> list[str]:
    gaps = found[..., way, 0]
    by_seed = [each.mean(axis=0) for each in (gaps[:, 0], gaps[:, 1], gaps.min(axis=1))]
    cells = [f"{means.mean():.3f} ± {np.ptp(means) / 2:.3f}" for means in by_seed]
    leads = (rival[..., way, 0] - gaps).mean(axis=2).round(9).T
    return [*cells, f"{found[..., way, 1].mean():,.0f}", *map(_paired_test, leads)]


def _paired_test(leads: Floats) -> str:
    """Give the problems won and lost, and the two-sided p of Wilcoxon's signed-rank test."""
    if not leads.any():
        return ""
    return f"{(leads > 0).sum()}–{(leads < 0).sum()}, p = {wilcoxon(leads).pvalue:.1g}"
