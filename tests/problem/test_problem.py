import dataclasses
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.optimize import linprog

import augnet
from augnet.bound import lp_bound
from augnet.errors import InputError, LimitError

PLAIN = augnet.Problem([5, 4, 3], [[0.1, 0.2, 0.3], [1, 2, 3]], [0.3, 4])


def test_lists_arrays_and_pandas_columns_are_the_same_problem():
    frame = pd.DataFrame(
        {"value": [5, 4, 3], "a": [0.1, 0.2, 0.3], "b": [1, 2, 3]}, index=[7, 8, 9]
    )
    limits = pd.Series([0.3, 4])
    assert augnet.Problem(frame.value, [frame.a, frame.b], limits) == PLAIN
    assert augnet.Problem(frame[["value"]], frame[["a", "b"]].T, (Decimal("0.3"), 4)) == PLAIN
    assert augnet.Problem(PLAIN.values, PLAIN.requirements.astype(np.float32), limits) == PLAIN
    assert augnet.Problem(PLAIN.values, scipy.sparse.csr_array(PLAIN.requirements), limits) == PLAIN
    assert augnet.Problem([1, 2], [3, 4], 5).m == 1


def test_a_problem_cannot_change():
    values = np.array([1.0, 2.0])
    problem = augnet.Problem(values, [[1, 1]], [1])
    values[0] = 9
    assert problem.values[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        problem.values[0] = 9
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.name = "other"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2, 3], [[1, 1], [1, 1], [1, 1]], [1, 1]), "transposed"),
        (([1, 2], [[1, 1], [1]], [1, 1]), "ragged"),
        (([1, 2], [[1, 1, 1]], [1]), "requirements is 1 × 3"),
        (([1, np.nan], [[1, 1]], [1]), r"values\[1\].*NaN"),
        (([1, 2], [[1, -1]], [1]), r"requirements\[0\]\[1\].*negative"),
        (([1, 2], [[1, 1]], [np.inf]), "infinite"),
        (([1, "2"], [[1, 1]], [1]), r"values\[1\].*not a number"),
        (([1, None], [[1, 1]], [1]), "not a number"),
        ((pd.array([1, None], dtype="Int64"), [[1, 1]], [1]), r"values\[1\]"),
        (([1.5, 2**53 + 1], [[1, 1]], [1]), "more digits"),
        (([1, 10**400], [[1, 1]], [1]), "change its unit"),
        (([], [[]], [1]), "at least one item"),
    ],
)
def test_bad_data_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        augnet.Problem(*arguments)


def test_too_large_a_problem_is_refused_before_it_is_made():
    with pytest.raises(LimitError):
        augnet.generate(10**9, 10**9)


def test_packings_are_checked_in_exact_arithmetic():
    assert PLAIN.is_feasible([1, 1, 0])
    assert not PLAIN.is_feasible([1, 0, 1])
    assert PLAIN.usage([1, 1, 0]) == [0.3, 3]
    assert not augnet.Problem([1, 1], [[1e16, 1]], [1e16]).is_feasible([1, 1])


def test_generated_problems_follow_the_recipe():
    problem = augnet.generate(4000, 3, tightness=0.25, seed=1)
    needs = problem.requirements
    bonus = problem.values - needs.mean(axis=0)
    assert (needs.min(), needs.max()) == (1, 1000)
    assert (bonus.min(), bonus.mean(), bonus.max()) == pytest.approx((0, 250, 500), abs=8)
    assert problem.capacities == pytest.approx(0.25 * needs.sum(axis=1), abs=0.5)
    assert problem == augnet.generate(4000, 3, tightness=0.25, seed=1)


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_is_the_lp_relaxation(seed):
    rng = np.random.default_rng(seed)
    problem = augnet.Problem(
        rng.integers(0, 9, 6), rng.integers(0, 9, (3, 6)), rng.integers(0, 20, 3)
    )
    lp = linprog(-problem.values, problem.requirements, problem.capacities, bounds=(0, 1))
    assert lp_bound(problem).value == pytest.approx(-lp.fun)


def test_a_bound_cut_short_by_the_clock_is_still_a_bound():
    problem = augnet.generate(2000, 60)
    exact = lp_bound(problem).value
    assert exact * (1 - 1e-9) <= lp_bound(problem, time_limit=1e-6).value < exact * 1.05
