"""Time `solve` and `Simulation` in this checkout and in another, such as that of a release.

Each checkout runs this file as a script, so its top half uses only what was released.
"""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import augnet
from augnet.errors import InputError

if TYPE_CHECKING:
    from augnet.bench.text_table import Table

_LEAST_PAIRS, _LEAST_SECONDS = 15, 2


def _cases() -> dict[str, Callable[[], object]]:
    def simulate(problem: "augnet.Problem", **options: Any) -> object:
        return augnet.Simulation(problem, heuristic="kmw", restarts=0, **options).run()

    def step_through(problem: "augnet.Problem") -> None:
        simulation = augnet.Simulation(problem, heuristic="kmw", restarts=0, epochs=3)
        while simulation.step():
            pass

    first, fast = augnet.example("first"), partial(augnet.solve, engine="fast")
    tiny, small, medium, large = map(augnet.generate, (12, 100, 250, 500), (3, 5, 10, 30))
    return {
        "solve, 6 items": partial(fast, first),
        "solve, 5×100": partial(fast, small, restarts=3),
        "solve, 10×250, dynamic": partial(fast, medium, strategy="dynamic", restarts=1),
        "solve, 30×500": partial(fast, large, restarts=1),
        "solve, 5×100, dynamic": partial(fast, small, strategy="dynamic", restarts=1),
        "solve, 500 runs of one epoch": partial(fast, small, epochs=1, restarts=249),
        "solve, one epoch of each heuristic": partial(fast, small, strategy="none"),
        "solve on the network, 6 items": partial(augnet.solve, first, engine="network", restarts=0),
        "Simulation, 5×100, 10 epochs, untraced": partial(simulate, small, epochs=10, trace=False),
        "Simulation, 3×12, 3 epochs": partial(simulate, tiny, epochs=3),
        "Simulation, 5×100, 3 epochs": partial(simulate, small, epochs=3),
        "Simulation, 3×12, 3 epochs, step by step": partial(step_through, tiny),
    }


def _time_on_request() -> None:
    """Run each case whose number comes on standard input, and print its CPU time."""
    if hasattr(os, "sched_setaffinity"):  # the cores of a shared host differ in speed
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    cases = list(_cases().values())
    for number in sys.stdin:
        start = time.process_time()
        cases[int(number)]()
        print(time.process_time() - start, flush=True)


def against(other: Path) -> "Table":
    """Return the table of times. The aim for `solve`, with its record of epochs, is at most 1.05.

    The two checkouts alternate call by call, since a host's speed changes from second to second.
    """
    from augnet.bench.text_table import Table  # a release may not have it there

    if not (other / "augnet" / "__init__.py").is_file():
        raise InputError(f"{other} is no checkout of augnet: it has no augnet/__init__.py.")
    rows = []
    with _timer(other.resolve()) as there, _timer(Path(augnet.__file__).parent.parent) as here:
        for number, name in enumerate(_cases()):
            there(number), here(number)  # the first call loads what it needs
            pairs: list[tuple[float, float]] = []
            while len(pairs) < _LEAST_PAIRS or sum(map(sum, pairs)) < _LEAST_SECONDS:
                pairs.append((there(number), here(number)))
            that, this = map(statistics.median, zip(*pairs, strict=True))
            ratio = statistics.median(ours / theirs for theirs, ours in pairs)
            rows.append([name, f"{1e3 * that:.1f}", f"{1e3 * this:.1f}", f"{ratio:.2f}"])
    return Table("Beside another checkout", ["", "that, ms", "this, ms", "this / that"], rows)


@contextmanager
def _timer(checkout: Path) -> Iterator[Callable[[int], float]]:
    with subprocess.Popen(
        [sys.executable, "-B", "-P", __file__],
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
    ) as process:

        def seconds(case: int) -> float:
            assert process.stdin and process.stdout
            with suppress(OSError):  # it has ended, as the next line finds
                process.stdin.write(b"%d\n" % case)
            if not (answer := process.stdout.readline()):
                raise InputError(f"The checkout at {checkout} failed: its error is above.")
            return float(answer)

        yield seconds


if __name__ == "__main__":
    _time_on_request()
