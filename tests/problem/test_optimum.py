import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import Bounds, LinearConstraint, milp
from support import brute_force, fits, problems, total

from augnet import Problem, example, generate
from augnet.errors import SettingsError
from augnet.problem import branch_and_bound
from augnet.problem.optimum import prove

UNITS = {
    "tiny": lambda rng, shape: rng.integers(1, 99, shape) / 1e9,
    "huge": lambda rng, shape: rng.integers(1, 99, shape) * 1e12,
    "twelfth digit": lambda rng, shape: 10**12 + rng.integers(0, 9, shape),
    "mixed": lambda rng, shape: rng.integers(1, 9, shape) * 10.0 ** rng.choice([-9, 0, 12], shape),
    "extremes": lambda rng, shape: rng.choice([1e-55, 1, 1e55], shape),
    "all digits": lambda rng, shape: rng.random(shape) ** 4,
}


def assert_optimal(problem):
    optimum = prove(problem)
    assert fits(problem, optimum.x)
    assert total(problem.values, optimum.x) == brute_force(problem)
    assert optimum.value == problem.value_of(optimum.x)


@settings(max_examples=60)
@given(problems())
def test_the_optimum_is_that_of_enumeration(problem):
    assert_optimal(problem)


@pytest.mark.parametrize("unit", UNITS)
def test_a_proof_holds_in_any_unit(unit, monkeypatch):
    """With the limits lowered, eight items go through all that sixty would."""
    monkeypatch.setattr(branch_and_bound, "_ENUMERATED", 0)
    monkeypatch.setattr(branch_and_bound, "_BLOCK", 2)
    rng = np.random.default_rng(1)
    for needs_unit in UNITS.values():
        needs = needs_unit(rng, (2, 8))
        assert_optimal(Problem(UNITS[unit](rng, 8), needs, needs[:, :4].sum(axis=1)))


@pytest.mark.parametrize("size", [(40, 1), (26, 5)])
def test_highs_agrees_where_its_tolerances_do_no_harm(size):
    problem = generate(*size, seed=3)
    limits = LinearConstraint(problem.requirements, ub=problem.capacities)
    options = {"mip_rel_gap": 0}
    found = milp(
        -problem.values, constraints=limits, integrality=1, bounds=Bounds(0, 1), options=options
    )
    assert prove(problem, math.inf).value == round(-found.fun)


def test_copies_of_an_item_are_not_tried_in_every_order():
    problem = Problem([5] * 30 + [7] * 30, [[3] * 30 + [5] * 30, [4] * 30 + [3] * 30], [101, 103])
    counts = [(a, b) for a in range(31) for b in range(31)]
    best = max(5 * a + 7 * b for a, b in counts if 3 * a + 5 * b <= 101 and 4 * a + 3 * b <= 103)
    assert prove(problem, 60).value == best


def test_nothing_is_claimed_without_time_or_beyond_classroom_size():
    assert prove(generate(40, 5), 0) is None
    assert prove(generate(40, 5), 60, stop=lambda: True) is None
    easy = Problem([1] * 200, [[1] * 200] * 2, [7, 9])
    assert prove(easy) is None
    assert prove(easy, 60).value == 7
    assert prove(example("first"), 0).value == 80
    with pytest.raises(SettingsError, match="0 or more"):
        prove(easy, -1)


def test_threads_prove_side_by_side_in_silence(capfd):
    several = [generate(22, 3, seed=seed) for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(prove, several, [60] * 4)) == [prove(p, 60) for p in several]
    assert capfd.readouterr() == ("", "")
