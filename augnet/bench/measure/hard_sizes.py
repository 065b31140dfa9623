"""Compare `evolve` with that of another checkout of augnet, on the three hardest sizes.

python -m augnet.bench.measure.hard_sizes CHECKOUT BEST_KNOWN.csv [--data FOLDER]
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import augnet
from augnet.bench import Row, load_best_known, load_rows, summarise
from augnet.bench.orlibrary import data_folder
from augnet.bench.text_table import Table
from augnet.errors import AugnetError, InputError

FILES = ("mknapcb6.txt", "mknapcb8.txt", "mknapcb9.txt")  # 10×500, 30×250 and 30×500
EVERY = 8  # four problems of a file's thirty, with each tightness among them
HERE = Path(augnet.__file__).parents[1]


def evolve_rows(checkout: Path, files: list[Path], **flags: float) -> list[Row]:
    """Run a checkout's own `augnet bench`, with one thread a problem. It sees no best value."""
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    environment = os.environ | one_thread | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-B", "-m", "augnet", "bench", *map(str, files), "--strategy=evolve"]
    command += [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "rows.csv")
        command += [f"--every={EVERY}", f"--output={output}"]
        if subprocess.call(command, env=environment, cwd=checkout, stdout=sys.stderr):
            raise InputError(f"The augnet in {checkout} failed: its error is above.")
        return load_rows(output)


def compare(given: argparse.Namespace) -> Table:
    """Tabulate the shortfall from the best known values, by size, checkout and time limit."""
    files = [data_folder(given.data).resolve() / name for name in FILES]
    known, other = load_best_known(given.best_known, files), given.checkout.resolve()
    problems = [problem for file in files for problem in augnet.load_all(file)[::EVERY]]
    if missing := [problem.name for problem in problems if problem not in known]:
        raise InputError(f"{given.best_known} has no value for {missing[0]}.")
    headings, cells = ["m × n"], dict[str, list[str]]()
    plan = [("other", other, 1), ("other", other, 60), ("this", HERE, 1), ("this", HERE, 10)]
    for name, checkout, seconds in plan:
        limit = seconds * given.scale
        rows = evolve_rows(checkout, files, time_limit=limit, seed=given.seed, jobs=given.jobs)
        headings.append(f"{name}, {limit:g} s")
        for summary in summarise(rows, known):
            cell = f"{summary.shortfall_percent:.3f} ({summary.reached})"
            cells.setdefault(summary.size, [summary.size]).append(cell)
    note = "In brackets: how many problems reached it."
    return Table("Percent below the best known value", headings, list(cells.values()), note)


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
    try:
        print(compare(given).markdown())
    except AugnetError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
