"""`solve` and `Simulation` in this checkout and in another, such as that of a release.

Each checkout runs this file as a script, so its top half uses only what was released.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import augnet
from augnet.bench.tables import Table
from augnet.errors import InputError

_ROUNDS = 4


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
        "solve, 500 runs of one epoch": partial(fast, small, epochs=1, restarts=249),
        "solve, one epoch of each heuristic": partial(fast, small, strategy="none"),
        "solve on the network, 6 items": partial(augnet.solve, first, engine="network", restarts=0),
        "Simulation, 5×100, 10 epochs, untraced": partial(simulate, small, epochs=10, trace=False),
        "Simulation, 3×12, 3 epochs": partial(simulate, tiny, epochs=3),
        "Simulation, 5×100, 3 epochs": partial(simulate, small, epochs=3),
        "Simulation, 3×12, 3 epochs, step by step": partial(step_through, tiny),
    }


def _cpu_seconds(work: Callable[[], object]) -> float:
    work()
    times: list[float] = []
    while sum(times) < 0.2:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def against(other: Path) -> Table:
    """The two take turns, and each case keeps its least CPU time."""
    if not (other / "augnet" / "__init__.py").is_file():
        raise InputError(f"{other} is no checkout of augnet: it has no augnet/__init__.py.")
    checkouts = other.resolve(), Path(augnet.__file__).parent.parent
    rounds = [[_measured(checkout) for checkout in checkouts] for _ in range(_ROUNDS)]
    rows = []
    for name in rounds[0][0]:
        there, here = (min(times[side][name] for times in rounds) for side in (0, 1))
        rows.append([name, f"{1e3 * there:.1f}", f"{1e3 * here:.1f}", f"{here / there:.2f}"])
    return Table("Beside another checkout", ["", "that, ms", "this, ms", "this / that"], rows)


def _measured(checkout: Path) -> dict[str, float]:
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-B", "-P", __file__]
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True)
    return dict(json.loads(done.stdout))


if __name__ == "__main__":
    print(json.dumps({name: _cpu_seconds(work) for name, work in _cases().items()}))
