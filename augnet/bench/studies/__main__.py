"""Study the questions that the paper leaves open: `python -m augnet.bench.studies NAME [DATA_DIR]`.

`families` makes its own problems, and `learning` and `finalists` run on all 270. The others run on
problems 0, 10 and 20 of each file.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean

from augnet.bench import orlibrary
from augnet.bench.paper.reproduce import QUICK_EVERY
from augnet.bench.rows import Row
from augnet.bench.runner import run
from augnet.bench.studies.dynamic_strategy_variants import DynamicVariant
from augnet.bench.studies.learning import learning
from augnet.bench.studies.problem_families import FAMILIES
from augnet.bench.summary import grouped, mean_gap
from augnet.bench.tasks import Method, tasks_for
from augnet.bench.text_table import Table
from augnet.bench.workers import call_on_cores
from augnet.errors import AugnetError
from augnet.problem import Problem
from augnet.search import Result, solve

HEURISTICS = ("kmw", "st")
NEVER = 10**9
Options = dict[str, object]

MIDDLE_ALPHA = 3.3e-4  # the first α of a reading that names no other
READINGS = {
    "first α = 0.001": DynamicVariant(1e-3),
    "first α = 0.00033": DynamicVariant(MIDDLE_ALPHA),
    "first α = 0.0001": DynamicVariant(1e-4),
    "gains do not reset the backtrack count": DynamicVariant(MIDDLE_ALPHA, gains_reset_count=False),
    "repeats do not count toward BF": DynamicVariant(MIDDLE_ALPHA, repeats_count_to_bf=False),
    "no reset, and repeats do not count": DynamicVariant(
        MIDDLE_ALPHA, gains_reset_count=False, repeats_count_to_bf=False
    ),
    "reinforce the move since the last best": DynamicVariant(
        MIDDLE_ALPHA, reinforcement="since the last best"
    ),
    "keep the reinforced weights as the best": DynamicVariant(
        MIDDLE_ALPHA, reinforcement="kept as the best"
    ),
    "repeats remembered across restarts": DynamicVariant(MIDDLE_ALPHA, remember_repeats=True),
    "stage 2 once, from the overall best": DynamicVariant(MIDDLE_ALPHA, stage_two_once=True),
    "the same, first α = 0.0001": DynamicVariant(1e-4, stage_two_once=True),
}
FINALISTS = (
    "first α = 0.0001",
    "repeats do not count toward BF",
    "stage 2 once, from the overall best",
)


def readings(problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Table:
    """Compare the readings of the dynamic strategy with each other and with the static strategy."""
    variants: dict[str, Options] = {"static, 19 restarts": {"strategy": "static"}}
    variants |= {name: _as_options(rule) for name, rule in READINGS.items()}
    return _compare("Readings of the dynamic strategy", variants, problems, seeds, jobs)


def finalists(problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Table:
    """Compare the leading readings, also by the better heuristic as in the paper's Table 2."""
    rows = []
    for name in FINALISTS:
        kmw, st = _run_heuristics(_as_options(READINGS[name]), problems, seeds, jobs)
        both = [min(pair, key=lambda row: row.gap_percent) for pair in zip(kmw, st, strict=True)]
        rows.append([name, *map(_by_seed, (kmw, st, both))])
    return Table("The leading readings", ["", "KMW", "ST", "both"], rows, _note(problems, seeds))


def budgets(problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Table:
    """Compare dynamic with static at equal restarts, and at equal epochs."""
    cells = defaultdict(list)
    for heuristic in HEURISTICS:
        calls = [[partial(_on_equal_terms, p, heuristic, s) for p in problems] for s in seeds]
        by_seed = [list(call_on_cores(of_one_seed, jobs)) for of_one_seed in calls]
        for term, strategy in product(by_seed[0][0], (0, 1)):
            gaps = [fmean(terms[term][strategy] for terms in found) for found in by_seed]
            cells[term].append(_with_range(gaps))
    rows = [[term, *figures] for term, figures in cells.items()]
    columns = [f"{h.upper()} {s}" for h in HEURISTICS for s in ("static", "dynamic")]
    return Table("Dynamic against static", ["equal in", *columns], rows, _note(problems, seeds))


def families(seeds: Sequence[int], jobs: int) -> Table:
    """Compare `evolve` with HiGHS, for a second each, on other kinds of problem."""
    methods = [Method({"strategy": "evolve", "time_limit": 1}), Method({"time_limit": 1}, "highs")]
    rows = []
    for name, make in FAMILIES.items():
        found = run(tasks_for(map(make, seeds), methods), jobs=jobs)
        ours, theirs = found[::2], found[1::2]
        level = sum(a.value >= b.value for a, b in zip(ours, theirs, strict=True))
        rows.append(
            [name, f"{mean_gap(ours):.4f}", f"{mean_gap(theirs):.4f}", f"{level} of {len(ours)}"]
        )
    headings = ["", "evolve", "HiGHS", "evolve at least as good"]
    return Table("Other kinds of problem", headings, rows, "Average gap in percent, 1 s a problem.")


def _on_equal_terms(problem: Problem, heuristic: str, seed: int) -> dict[str, list[float]]:
    """Return the gaps of static and dynamic. A shorter search is the start of a longer one."""
    results = [
        solve(problem, heuristic=heuristic, strategy=strategy, restarts=19, seed=seed)
        for strategy in ("static", "dynamic")
    ]
    epochs = min(result.attempts for result in results)
    return {
        "restarts: 9": [_gap_within(result, NEVER, runs=10) for result in results],
        "restarts: 19": [result.gap_percent for result in results],
        "total epochs, repeats included": [_gap_within(r, epochs, runs=20) for r in results],
    }


def _gap_within(result: Result, epochs: int, runs: int) -> float:
    best = max(epoch.value for epoch in result.history[:epochs] if epoch.run <= runs)
    return 100 * (1 - best / result.upper_bound)


def _compare(
    title: str,
    variants: dict[str, Options],
    problems: Sequence[Problem],
    seeds: Sequence[int],
    jobs: int,
) -> Table:
    rows = []
    for name, options in variants.items():
        kmw, st = _run_heuristics(options, problems, seeds, jobs)
        attempts = fmean(row.attempts for row in kmw + st)
        rows.append([name, _by_seed(kmw), _by_seed(st), f"{attempts:,.0f}"])
    return Table(title, ["", "KMW", "ST", "epochs with repeats"], rows, _note(problems, seeds))


def _run_heuristics(
    options: Options, problems: Sequence[Problem], seeds: Sequence[int], jobs: int
) -> list[list[Row]]:
    """Return the rows of KMW and of ST, in the same order of problems and seeds."""
    methods = [Method({"heuristic": heuristic, **options}) for heuristic in HEURISTICS]
    rows = run(tasks_for(problems, methods, seeds), jobs=jobs)
    return list(grouped(rows, lambda row: row.method).values())


def _as_options(rule: DynamicVariant) -> Options:
    return {"strategy": rule, "restarts": 0, "epochs": NEVER}


def _by_seed(rows: list[Row]) -> str:
    return _with_range(list(map(mean_gap, grouped(rows, lambda row: row.seed).values())))


def _with_range(gaps: list[float]) -> str:
    return f"{fmean(gaps):.3f} ± {(max(gaps) - min(gaps)) / 2:.3f}"


def _note(problems: Sequence[Problem], seeds: Sequence[int]) -> str:
    return (
        f"Average gap in percent on {len(problems)} problems, ± half the range of "
        f"{len(seeds)} seeds."
    )


STUDIES: dict[str, Callable[[Sequence[Problem], Sequence[int], int], Table]] = {
    "readings": readings,
    "finalists": finalists,
    "budgets": budgets,
}


def main() -> None:
    """Print one study as Markdown."""
    parser = argparse.ArgumentParser("python -m augnet.bench.studies", description=__doc__)
    parser.add_argument("study", choices=["learning", *STUDIES, "families"])
    parser.add_argument("data", nargs="?", help="the OR-Library folder (default: the cache)")
    parser.add_argument("--seeds", type=int, default=3, choices=range(1, 101), metavar="N")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument(
        "--keep", type=Path, default="learning.jsonl", help="where learning resumes"
    )
    arguments = parser.parse_args()
    try:
        seeds = range(arguments.seeds)
        if arguments.study == "families":
            tables = [families(seeds, arguments.jobs)]
        elif arguments.study == "learning":
            problems = orlibrary.paper_problems(arguments.data)
            tables = learning(problems, seeds, arguments.jobs, arguments.keep)
        else:
            every = 1 if arguments.study == "finalists" else QUICK_EVERY
            problems = orlibrary.paper_problems(arguments.data, every)
            tables = [STUDIES[arguments.study](problems, seeds, arguments.jobs)]
        print("\n".join(table.markdown() for table in tables))
    except AugnetError as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
