"""Time searches in this checkout and in another, such as that of a release.

Each checkout runs this file as a script, so it uses only what was released.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from statistics import median

import augnet
from augnet.errors import InputError

PAIRS = 15


def _cases() -> dict[str, Callable[[], object]]:
    fast, network = (partial(augnet.solve, engine=engine) for engine in ("fast", "network"))
    small, large = augnet.generate(100, 5), augnet.generate(500, 30)
    simulation = partial(augnet.Simulation, small, heuristic="kmw", epochs=3, restarts=0)
    command = [sys.executable, "-P", "-m", "augnet", "solve", "first"]
    return {
        "fast, 5×100": partial(fast, small, restarts=3),
        "fast, 30×500, dynamic": partial(fast, large, strategy="dynamic", restarts=0),
        "fast, 30×500, evolve": partial(fast, large, strategy="evolve", epochs=100_000),
        "network, 6 items": partial(network, augnet.example("first"), restarts=0),
        "network, 5×100": partial(network, small, epochs=5, restarts=0),
        "a traced Simulation, 5×100": lambda: simulation().run(),
        "`augnet solve first`": partial(subprocess.check_output, command),
    }


def against(other: Path) -> list[list[str]]:
    """Return a row of times for each case. The checkouts take turns, as a host's speed drifts."""
    if not (other / "augnet" / "__init__.py").is_file():
        raise InputError(f"{other} is no checkout of augnet: it has no augnet/__init__.py.")
    rows = []
    with _timer(other.resolve()) as there, _timer(Path(augnet.__file__).parent.parent) as here:
        for number, name in enumerate(_cases()):
            _, *pairs = [(there(number), here(number)) for _ in range(1 + PAIRS)]  # the first loads
            that, this = map(median, zip(*pairs, strict=True))
            ratio = median(ours / theirs for theirs, ours in pairs)
            rows.append([name, f"{1e3 * that:.1f}", f"{1e3 * this:.1f}", f"{ratio:.2f}"])
    return rows


@contextmanager
def _timer(checkout: Path) -> Iterator[Callable[[int], float]]:
    command, pipe = [sys.executable, "-P", __file__], subprocess.PIPE
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, bufsize=0) as process:

        def seconds(case: int) -> float:
            assert process.stdin and process.stdout
            with suppress(OSError):  # it has ended, as the next line finds
                process.stdin.write(b"%d\n" % case)
            if not (answer := process.stdout.readline()):
                raise InputError(f"The checkout at {checkout} failed: its error is above.")
            return float(answer)

        yield seconds


def _time_on_request() -> None:
    """Run each case whose number comes on standard input, and print its processor time."""

    def clock() -> float:
        # Windows does not count a child's processor time.
        return time.process_time() + sum(os.times()[2:4]) if os.name == "posix" else time.time()

    if hasattr(os, "sched_setaffinity"):  # the cores of a shared host differ in speed
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    cases = list(_cases().values())
    for number in sys.stdin:
        start = clock()
        cases[int(number)]()
        print(clock() - start, flush=True)


if __name__ == "__main__":
    _time_on_request()
