"""Measure speed and memory, as ratios within one run: `python -m augnet.bench.speed`."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import augnet
from augnet.base.arrays import Floats
from augnet.bench.measure import (
    compare_checkouts,
    numpy_epoch,
    record_cost,
    second_core,
    startup_time,
)
from augnet.bench.measure.timing import peak_megabytes, seconds
from augnet.bench.text_table import Table
from augnet.bound import lp_bound
from augnet.errors import AugnetError, unknown
from augnet.fast import FastEngine
from augnet.heuristics import BUILT_IN
from augnet.learning.protocol import Weights
from augnet.network import Network
from augnet.network.engine import NetworkEngine
from augnet.problem import Problem
from augnet.search import batches
from augnet.search.outline import outline, send_packing
from augnet.search.run import Run, RunPlan
from augnet.search.tracing import trace_search

TIGHTNESS = (0.25, 0.5, 0.75)


def epochs() -> Table:
    """Time the fast engine against vectorised NumPy, on the weights of a real run."""
    rows = []
    for m, n in ((5, 100), (10, 250), (30, 500), (30, 5000)):
        problems = [augnet.generate(n, m, tightness=tightness) for tightness in TIGHTNESS]
        for heuristic in ("kmw", "st"):
            times = np.array([_epoch_times(problem, heuristic) for problem in problems])
            slow, fast, learning = 1e6 * times.mean(axis=0)
            ratios = f"{slow / fast:.0f}×", f"{(times[:, 0] / times[:, 1]).min():.0f}×"
            rows.append(
                [
                    f"{m}×{n} {heuristic.upper()}",
                    f"{slow:,.0f}",
                    f"{fast:,.1f}",
                    *ratios,
                    f"{learning:.1f}",
                ]
            )
    headings = ["", "NumPy µs", "fast µs", "ratio", "at the worst tightness", "learning µs"]
    return Table("An epoch", headings, rows)


def _epoch_times(problem: Problem, heuristic: str) -> tuple[float, float, float]:
    """Return the seconds of an epoch in NumPy and on the fast engine, and of a learning step."""
    bound, settings = lp_bound(problem), augnet.Settings(heuristic=heuristic)
    engine = FastEngine(problem, bound, BUILT_IN[heuristic], "tables")
    search = outline([Run(RunPlan(problem, bound, settings, BUILT_IN[heuristic], 0, 100))])
    weights: Weights | None = next(search)
    tried: list[Floats] = []
    learning = 0.0
    while weights is not None and len(tried) < 300:
        tried.append(np.asarray(weights))
        packing, start = batches.pack(engine, weights), time.perf_counter()
        weights = send_packing(search, packing)
        learning += time.perf_counter() - start
    sample, slow = tried[:: len(tried) // 5 + 1], getattr(numpy_epoch, heuristic)
    return (
        seconds(lambda: [slow(problem, weights) for weights in sample]) / len(sample),
        seconds(lambda: [engine.pack(weights) for weights in tried]) / len(tried),
        learning / len(tried),
    )


def network() -> Table:
    """Time an epoch on the network, with and without a trace."""
    rows = []
    for heuristic in ("kmw", "st"):
        for tightness in TIGHTNESS:
            problem = augnet.generate(100, 5, tightness=tightness)
            engine = NetworkEngine(
                Network(problem, lp_bound(problem), "tables"), BUILT_IN[heuristic]
            )
            untraced = seconds(partial(engine.pack, np.ones(100)), repeats=7)
            signals = engine.network.initial.t * engine.network.graph.number_of_edges()
            settings = augnet.Settings(heuristic=heuristic, strategy="none")
            traced = seconds(partial(trace_search, problem, settings))
            cells = (
                f"{1e3 * untraced:.1f}",
                f"{signals / untraced / 1e6:.1f}",
                f"{traced / untraced:.0f}×",
            )
            rows.append([f"{heuristic.upper()}, tightness {tightness}", *cells])
    return Table(
        "The network, 5×100",
        ["", "ms an epoch", "million signals a second", "cost of tracing"],
        rows,
    )


def scale(folder: Path) -> Table:
    """Time reading and searching at two sizes. The cost should grow in step with the items."""
    problems = [augnet.generate(n, 30) for n in (500, 5000)]
    rows = []

    def add(name: str, small: float, large: float) -> None:
        rows.append([name, f"{small:,.1f}", f"{large:,.1f}", f"{large / small:.1f}×"])

    for suffix in ("txt", "csv", "json", "xlsx"):
        paths = [folder / f"{problem.n}.{suffix}" for problem in problems]
        for problem, path in zip(problems, paths, strict=True):
            problem.save(path)
        add(f"read .{suffix}, ms", *(1e3 * seconds(partial(augnet.load, path)) for path in paths))
    add("LP bound, ms", *(1e3 * seconds(partial(lp_bound, problem)) for problem in problems))
    searches = [partial(augnet.solve, problem, restarts=0) for problem in problems]
    add("one static run of each heuristic, ms", *(1e3 * seconds(s, repeats=2) for s in searches))
    add("its peak memory, MB", *map(peak_megabytes, searches))
    return Table("Scale", ["", "30×500", "30×5000", "ratio"], rows)


def evolve() -> Table:
    """Check that `evolve` keeps its time limit, and that its memory does not grow with it."""
    problem, rows = augnet.generate(500, 30), []
    augnet.solve(problem, strategy="evolve", epochs=100)
    for limit, jobs in ((0.1, 1), (1, 1), (10, 1), (1, 2), (10, 2)):
        search = partial(augnet.solve, problem, strategy="evolve", time_limit=limit, jobs=jobs)
        start = time.perf_counter()
        done = search().epochs
        taken = time.perf_counter() - start
        rows.append(
            [
                f"{limit} s, jobs={jobs}",
                f"{taken:.3f}",
                f"{done / 1e6:.1f}",
                f"{peak_megabytes(search):.1f}",
            ]
        )
    return Table("evolve, 30×500", ["limit", "seconds taken", "million epochs", "peak MB"], rows)


def views(folder: Path) -> Table:
    """Measure an animation's export rate, and its memory against its length."""
    rows = []
    for n, m, runs, budget in ((8, 3, 12, 2), (500, 30, 1, 1)):
        settings = augnet.Settings(heuristic="kmw", epochs=budget, restarts=runs - 1)
        trace = trace_search(augnet.generate(n, m), settings)
        for suffix in ("gif", "mp4"):
            with warnings.catch_warnings(action="ignore"):
                short, long = (
                    partial(augnet.animate(trace, max_frames=frames).save, folder / f"run.{suffix}")
                    for frames in (25, 100)
                )
                rate = 100 / seconds(long, repeats=2)
                growth = peak_megabytes(long) / peak_megabytes(short)
            rows.append([f"{n} items, {suffix}", f"{rate:.0f}", f"{growth:.2f}×"])
    return Table("Animation", ["", "frames a second", "memory, 100 frames against 25"], rows)


def commands(folder: Path) -> Table:
    """Time whole commands, with the kernels cached, beside a bare start of Python."""
    augnet.generate(8, 3).save(folder / "small.csv")

    def timed(*words: str) -> float:
        run = partial(subprocess.run, [sys.executable, *words], check=True, capture_output=True)
        return seconds(partial(run, cwd=folder))

    bare = timed("-c", "pass")
    found = {c: timed("-m", "augnet", *c.split()) for c in ("--help", "solve small.csv")}
    rows = [[f"`augnet {c}`", f"{t:.2f}", f"{t / bare:.0f}×"] for c, t in found.items()]
    return Table("Commands", ["", "seconds", "against starting Python"], rows)


def main() -> None:
    """Print the tables that are named, or all of them, as Markdown."""
    with tempfile.TemporaryDirectory() as folder:
        plain = epochs, network, evolve, second_core.jobs, second_core.jobs_own, record_cost.record
        measures: dict[str, Callable[[], Table]] = {m.__name__: m for m in plain}
        in_a_folder = startup_time.first, scale, views, commands
        measures |= {m.__name__: partial(m, Path(folder)) for m in in_a_folder}
        parser = argparse.ArgumentParser(description=main.__doc__)
        parser.add_argument("tables", nargs="*", metavar="|".join(measures))
        parser.add_argument(
            "--against", type=Path, metavar="CHECKOUT", help="time the search beside another's"
        )
        arguments = parser.parse_args()
        names = arguments.tables or ([] if arguments.against else list(measures))
        for name in set(names) - set(measures):
            parser.error(unknown("table", name, measures))
        print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}, NumPy {np.__version__}\n")
        for name in names:
            print(measures[name]().markdown(), flush=True)
        if arguments.against:
            try:
                print(compare_checkouts.against(arguments.against).markdown())
            except AugnetError as error:
                parser.error(str(error))
