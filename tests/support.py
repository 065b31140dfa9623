"""Helpers that several test files share."""

import contextlib
import io
import itertools
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from hypothesis import strategies as st

import augnet
from augnet.cli import main

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "tests" / "inputs"
ENGINES = ["network", "fast"]


def projects():
    return augnet.load(INPUTS / "projects.csv")


def simulated(problem, **options):
    """A finished simulation: one short run of KMW unless told otherwise."""
    defaults = {"heuristic": "kmw", "epochs": 3, "restarts": 0}
    simulation = augnet.Simulation(problem, **defaults | options)
    simulation.run()
    return simulation


def of_type(trace, kind):
    return [phase for phase in trace.phases if isinstance(phase, kind)]


def decimal(number):
    return Fraction(repr(float(number)))


def total(numbers, x):
    return sum(decimal(number) for number, packed in zip(numbers, x, strict=True) if packed)


def fits(problem, x):
    rows = zip(problem.requirements, problem.capacities, strict=True)
    return all(total(row, x) <= decimal(capacity) for row, capacity in rows)


def brute_force(problem):
    packings = itertools.product((0, 1), repeat=problem.n)
    return max(total(problem.values, x) for x in packings if fits(problem, x))


@st.composite
def problems(draw, most_items=7, most_resources=3, scales=(1, 1, 10, 1000)):
    """Small problems that are full of ties, zeros, exact fits and decimals."""
    n, m = draw(st.integers(1, most_items)), draw(st.integers(1, most_resources))
    top = draw(st.sampled_from([2, 9, 1000]))
    row = st.lists(st.integers(0, top), min_size=n, max_size=n)
    scale = draw(st.sampled_from(scales))
    values = [value / scale for value in draw(row)]
    requirements, capacities = [], []
    for _ in range(m):
        needs, scale = draw(row), draw(st.sampled_from(scales))
        requirements.append([need / scale for need in needs])
        capacities.append(round(sum(needs) * draw(st.sampled_from([0.5, 0.3, 0.7, 0, 1]))) / scale)
    return augnet.Problem(values, requirements, capacities)


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def run(*arguments):
    """Run the command line in this process."""
    out, err, code = io.StringIO(), io.StringIO(), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
    return Ran(code, out.getvalue(), err.getvalue())
