"""Measure speed and memory, as ratios within one run: `python -m augnet.bench.speed`."""

import argparse
import os
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

import augnet
from augnet.base.arrays import Floats
from augnet.bench.speed import compare_checkouts, numpy_epoch
from augnet.bench.text_table import Table
from augnet.bound import lp_bound
from augnet.errors import AugnetError, unknown
from augnet.fast import FastEngine
from augnet.heuristics import BUILT_IN

# A row of a table: its name, and two figures that are set against each other.
Pairs = Iterator[tuple[str, float, float]]


def seconds(work: Callable[[], object]) -> float:
    """Return the shortest of three timings of `work`."""
    return min(timeit.repeat(work, "gc.enable()", number=1, repeat=3))


def peak_megabytes(work: Callable[[], object]) -> float:
    """Return the most memory that Python and NumPy hold at once on account of `work`."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def first() -> Pairs:
    """Time whole commands with no cached kernels, against the imports that augnet needs."""

    def run(*words: str) -> None:
        with tempfile.TemporaryDirectory() as empty:
            cold = os.environ | {"NUMBA_CACHE_DIR": empty}
            subprocess.check_output([sys.executable, *words], cwd=empty, env=cold)

    imports = seconds(partial(run, "-c", "import numpy, scipy.optimize, networkx"))
    for command in ("--help", "solve first", "trace first --best", "solve first --engine fast"):
        yield f"`{command}`", imports, seconds(partial(run, "-m", "augnet", *command.split()))


def jobs() -> Pairs:
    """Time two jobs against one. Every search starts its worker afresh."""
    small, large = augnet.generate(30, 5), augnet.generate(250, 10)
    for name, search in {
        "static, 10×250, 40 runs": partial(augnet.solve, large),
        "static, 10×250, 1,000 runs": partial(augnet.solve, large, restarts=499),
        "evolve, 10×250": partial(augnet.solve, large, strategy="evolve", epochs=10_000_000),
        "the network, 5×30": partial(augnet.solve, small, engine="network", epochs=50),
    }.items():
        yield name, seconds(partial(search, jobs=2)), seconds(search)


def epochs() -> Pairs:
    """Time an epoch on the fast engine against vectorised NumPy, on the weights of a real run."""
    for (m, n), name in product(((5, 100), (10, 250), (30, 500), (30, 5000)), ("kmw", "st")):
        problem = augnet.generate(n, m)
        result = augnet.solve(problem, heuristic=name, restarts=0)
        weights = result.record.weights(1)[:100]
        fast = FastEngine(problem, lp_bound(problem), BUILT_IN[name], "tables").pack
        slow = partial(getattr(numpy_epoch, name), problem)
        yield f"{m}×{n} {name.upper()}", _micros(fast, weights), _micros(slow, weights[::20])


def _micros(pack: Callable[[Floats], object], weights: Floats) -> float:
    return 1e6 * seconds(lambda: list(map(pack, weights))) / len(weights)


def network() -> Pairs:
    """Time ten epochs on the network, without a trace and with one."""

    def simulate(problem: augnet.Problem, heuristic: str, trace: bool) -> None:
        augnet.Simulation(problem, heuristic=heuristic, epochs=10, restarts=0, trace=trace).run()

    for name, tightness in product(("kmw", "st"), (0.25, 0.75)):
        run = partial(simulate, augnet.generate(100, 5, tightness=tightness), name)
        untraced, traced = seconds(partial(run, False)), seconds(partial(run, True))
        yield f"{name.upper()}, tightness {tightness}", untraced, traced


def scale() -> Pairs:
    """Time reading and searching at two sizes. The cost should grow in step with the items."""
    problems = augnet.generate(500, 30), augnet.generate(5000, 30)
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("txt", "csv", "json", "xlsx"):
            paths = [Path(folder, f"{problem.n}.{suffix}") for problem in problems]
            for problem, path in zip(problems, paths, strict=True):
                problem.save(path)
            small, large = (1e3 * seconds(partial(augnet.load, path)) for path in paths)
            yield f"read .{suffix}, ms", small, large
    short, long = (partial(augnet.solve, problem, restarts=0) for problem in problems)
    yield "one static run of each heuristic, ms", 1e3 * seconds(short), 1e3 * seconds(long)
    yield "its peak memory, MB", peak_megabytes(short), peak_megabytes(long)


def evolve() -> Pairs:
    """Show how `evolve` keeps its time limit, and how its memory grows with it."""
    search = partial(augnet.solve, augnet.generate(500, 30), strategy="evolve")
    search(epochs=100)
    short, long = partial(search, time_limit=1), partial(search, time_limit=10)
    yield "seconds taken", seconds(short), seconds(long)
    yield "million epochs", short().epochs / 1e6, long().epochs / 1e6
    yield "peak memory, MB", peak_megabytes(short), peak_megabytes(long)


TABLES: dict[str, tuple[Callable[[], Pairs], str, str]] = {
    "first": (first, "the imports, s", "the command, s"),
    "jobs": (jobs, "2 jobs, s", "1 job, s"),
    "epochs": (epochs, "fast, µs", "NumPy, µs"),
    "network": (network, "untraced, s", "traced, s"),
    "scale": (scale, "30×500", "30×5000"),
    "evolve": (evolve, "a limit of 1 s", "of 10 s"),
}


def main() -> None:
    """Print the tables that are named, or all of them, as Markdown."""
    parser = argparse.ArgumentParser("python -m augnet.bench.speed", description=main.__doc__)
    parser.add_argument("tables", nargs="*", metavar="|".join(TABLES))
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="time both checkouts")
    arguments = parser.parse_args()
    names = arguments.tables or ([] if arguments.against else list(TABLES))
    for name in set(names) - set(TABLES):
        parser.error(unknown("table", name, TABLES))
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}, NumPy {np.__version__}\n")
    for name in names:
        measure, *headings = TABLES[name]
        rows = [[row, f"{a:,.2f}", f"{b:,.2f}", f"{b / a:.1f}×"] for row, a, b in measure()]
        print(Table(name, ["", *headings, "ratio"], rows).markdown(), flush=True)
    if arguments.against:
        try:
            headings = ["", "that, ms", "this, ms", "this / that"]
            rows = compare_checkouts.against(arguments.against)
            print(Table("Beside another checkout", headings, rows).markdown())
        except AugnetError as error:
            parser.error(str(error))


if __name__ == "__main__":
    main()
