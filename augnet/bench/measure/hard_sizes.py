"""`evolve` on the three hardest sizes, side by side with another checkout of augnet.

python -m augnet.bench.measure.hard_sizes CHECKOUT BEST_KNOWN.csv [--data FOLDER]
"""

import argparse
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import augnet
from augnet.bench.best_known import load_best_known
from augnet.bench.orlibrary import data_folder
from augnet.bench.text_table import Table
from augnet.errors import AugnetError, InputError
from augnet.problem import Problem

FILES = ("mknapcb6.txt", "mknapcb8.txt", "mknapcb9.txt")  # 10×500, 30×250 and 30×500
EVERY = 8  # four problems of a file's thirty, with each tightness among them
HERE = Path(augnet.__file__).parents[1]

# Runs in the checkout that is measured, so it uses released names only. It sees no best value.
_SOLVE = """
import json, sys, augnet
numbers, seconds, seed = json.load(sys.stdin)
problem = augnet.Problem(*numbers)
print(augnet.solve(problem, strategy="evolve", time_limit=seconds, seed=seed).value)
"""


class Entrant(NamedTuple):
    """A column of the table."""

    name: str
    checkout: Path
    seconds: float


def solve(entrant: Entrant, problem: Problem, seed: int) -> float:
    """The value that the entrant finds on one thread, in a process of its own."""
    numbers = [x.tolist() for x in (problem.values, problem.requirements, problem.capacities)]
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    done = subprocess.run(
        [sys.executable, "-B", "-c", _SOLVE],
        input=json.dumps([numbers, entrant.seconds, seed]),
        env=os.environ | one_thread | {"PYTHONPATH": str(entrant.checkout)},
        cwd=entrant.checkout,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        raise InputError(f"The augnet in {entrant.checkout} failed:\n{done.stderr}")
    value = float(done.stdout)
    print(f"{problem.name}, {entrant.name} at {entrant.seconds:g} s: {value:g}", file=sys.stderr)
    return value


def compare(known: dict[Problem, float], entrants: list[Entrant], seed: int, jobs: int) -> Table:
    """Each entrant's shortfall from the best known values, by size."""
    tasks = [(entrant, problem) for entrant in entrants for problem in known]
    tasks.sort(key=lambda task: -task[0].seconds)  # so that the cores finish together
    with ThreadPoolExecutor(jobs) as pool:
        values = pool.map(lambda task: solve(task[0], task[1], seed), tasks)
        found = dict(zip(tasks, values, strict=True))

    def cell(entrant: Entrant, problems: list[Problem]) -> str:
        short = [100 * (1 - found[entrant, problem] / known[problem]) for problem in problems]
        return f"{fmean(short):.3f} ({sum(percent <= 0 for percent in short)})"

    sizes: dict[str, list[Problem]] = {}
    for problem in known:
        sizes.setdefault(f"{problem.m}×{problem.n}", []).append(problem)
    sizes[f"all {len(known)}"] = list(known)
    return Table(
        "Percent below the best known value",
        ["m × n", *(f"{entrant.name}, {entrant.seconds:g} s" for entrant in entrants)],
        [[size, *(cell(entrant, group) for entrant in entrants)] for size, group in sizes.items()],
        "In brackets: how many problems reached it.",
    )


def main() -> None:
    """Run the other checkout for 1 s and 60 s a problem, and this one for 1 s and 10 s."""
    parser = argparse.ArgumentParser(description=main.__doc__)
    parser.add_argument("checkout", type=Path, help="the folder that holds the other augnet/")
    parser.add_argument("best_known", type=Path, help="a CSV, as for bench --best-known")
    parser.add_argument("--data", type=Path, help="the OR-Library files, if not downloaded")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2, help="how many problems to run at once")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the time limits")
    given = parser.parse_args()
    if not (given.checkout / "augnet" / "__init__.py").is_file():
        parser.error(f"{given.checkout} is no checkout: it has no augnet/__init__.py.")
    if not (given.jobs > 0 and given.scale > 0):
        parser.error("--jobs and --scale must be above 0.")
    other = given.checkout.resolve()
    plan = [("other", other, 1), ("other", other, 60), ("this", HERE, 1), ("this", HERE, 10)]
    entrants = [Entrant(name, folder, seconds * given.scale) for name, folder, seconds in plan]
    try:
        files = [data_folder(given.data) / name for name in FILES]
        known = load_best_known(given.best_known, files)
        problems = [problem for file in files for problem in augnet.load_all(file)[::EVERY]]
        if missing := [problem.name for problem in problems if problem not in known]:
            raise InputError(f"{given.best_known} has no value for {missing[0]}.")
        chosen = {problem: known[problem] for problem in problems}
        print(compare(chosen, entrants, given.seed, given.jobs).markdown())
    except AugnetError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
