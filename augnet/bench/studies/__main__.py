"""Study the questions that the paper leaves open: `python -m augnet.bench.studies NAME [DATA_DIR]`.

`learning` and `finalists` run on all 270 problems, and `readings` on problems 0, 10 and 20 of each
file. `families` makes its own. `learning` keeps its searches in augnet-learning.jsonl, and resumes.
"""

import argparse
from collections.abc import Iterator, Sequence
from statistics import fmean

from augnet.bench import orlibrary
from augnet.bench.paper.reproduce import QUICK_EVERY
from augnet.bench.rows import Row
from augnet.bench.runner import run
from augnet.bench.studies.dynamic_strategy_variants import DynamicVariant
from augnet.bench.studies.learning import learning, note, with_range
from augnet.bench.studies.problem_families import FAMILIES
from augnet.bench.summary import grouped, mean_gap
from augnet.bench.tasks import Method, tasks_for
from augnet.bench.text_table import Table
from augnet.errors import AugnetError
from augnet.problem import Problem

Rows = list[Row]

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


def readings(problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Iterator[Table]:
    """Compare the readings of the dynamic strategy with each other and with the static strategy."""
    problems, rows = problems[::QUICK_EVERY], []
    for name in ("static, 19 restarts", *READINGS):
        kmw, st = _run(name, problems, seeds, jobs)
        attempts = fmean(row.attempts for row in kmw + st)
        rows.append([name, _by_seed(kmw), _by_seed(st), f"{attempts:,.0f}"])
    headings = ["", "KMW", "ST", "epochs with repeats"]
    yield Table("Readings of the dynamic strategy", headings, rows, note(problems, seeds))


def finalists(problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> Iterator[Table]:
    """Compare the leading readings, also by the better heuristic as in the paper's Table 2."""
    rows = []
    for name in FINALISTS:
        kmw, st = _run(name, problems, seeds, jobs)
        both = [min(pair, key=lambda row: row.gap_percent) for pair in zip(kmw, st, strict=True)]
        rows.append([name, *map(_by_seed, (kmw, st, both))])
    yield Table("The leading readings", ["", "KMW", "ST", "both"], rows, note(problems, seeds))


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


def _run(name: str, problems: Sequence[Problem], seeds: Sequence[int], jobs: int) -> list[Rows]:
    """Return a reading's rows for KMW and for ST. A name that is no reading runs `static`."""
    rule = READINGS.get(name)
    options = {"strategy": rule, "restarts": 0, "epochs": 10**9} if rule else {}
    methods = [Method({"heuristic": heuristic, **options}) for heuristic in ("kmw", "st")]
    rows = run(tasks_for(problems, methods, seeds), jobs=jobs)
    return list(grouped(rows, lambda row: row.method).values())


def _by_seed(rows: Rows) -> str:
    return with_range(list(map(mean_gap, grouped(rows, lambda row: row.seed).values())))


def main() -> None:
    """Print one study as Markdown."""
    studies = {"learning": learning, "readings": readings, "finalists": finalists}
    parser = argparse.ArgumentParser("python -m augnet.bench.studies", description=__doc__)
    parser.add_argument("study", choices=[*studies, "families"])
    parser.add_argument("data", nargs="?", help="the OR-Library folder (default: the cache)")
    parser.add_argument("--seeds", type=int, default=3, choices=range(1, 101), metavar="N")
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    seeds, jobs = range(arguments.seeds), arguments.jobs
    try:
        if arguments.study == "families":
            print(families(seeds, jobs).markdown())
        else:
            problems = orlibrary.paper_problems(arguments.data)
            for table in studies[arguments.study](problems, seeds, jobs):
                print(table.markdown(), flush=True)
    except (AugnetError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
