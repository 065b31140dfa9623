"""What holds for every problem, on both engines."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ENGINES, brute_force, fits, problems, total

import augnet

METHODS = st.fixed_dictionaries(
    {
        "heuristic": st.sampled_from(["kmw", "st", "both", "priced"]),
        "strategy": st.sampled_from(["none", "static", "dynamic", "evolve"]),
        "reading": st.sampled_from(["tables", "printed"]),
        "seed": st.integers(0, 9),
        "epochs": st.just(4),
        "restarts": st.just(1),
    }
)
pytestmark = pytest.mark.parametrize("engine", ENGINES)


@given(problems(), METHODS)
def test_a_result_is_feasible_and_below_the_optimum_and_that_below_the_bound(
    engine, problem, method
):
    result, optimum = augnet.solve(problem, engine=engine, **method), brute_force(problem)
    assert fits(problem, result.x)
    assert result.value == float(total(problem.values, result.x))
    assert max(epoch.value for epoch in result.history) == result.value
    assert result.value <= float(optimum) <= result.upper_bound
    assert not result.optimal or result.value == float(optimum)


@settings(max_examples=30)
@given(problems(), METHODS)
def test_a_seed_repeats_exactly(engine, problem, method):
    first, second = (augnet.solve(problem, engine=engine, **method) for _ in range(2))
    assert first.history == second.history
    assert first.x.tolist() == second.x.tolist()


@settings(max_examples=60)
@given(problems(), METHODS, st.sampled_from([-8, -1, 1, 3, 20]), st.booleans())
def test_a_power_of_two_changes_no_decision(engine, problem, method, power, on_values):
    factor, rows = 2.0**power, np.ones(problem.m)
    rows[-1] = 1 if on_values else factor
    scaled = augnet.Problem(
        problem.values * (factor if on_values else 1),
        problem.requirements * rows[:, None],
        problem.capacities * rows,
    )
    options = method | {"reading": "tables", "engine": engine}
    before, after = augnet.solve(problem, **options), augnet.solve(scaled, **options)
    assert after.x.tolist() == before.x.tolist()
    assert after.stop_reason == before.stop_reason
    unit = factor if on_values else 1
    assert [
        e._replace(value=e.value / unit, best=e.best / unit) for e in after.history
    ] == before.history


@pytest.mark.parametrize("strategy", ["none", "static", "dynamic", "evolve"])
@pytest.mark.parametrize("heuristic", ["kmw", "st", "priced"])
@pytest.mark.parametrize(
    ("values", "requirements", "capacities", "optimum", "proven"),
    [
        pytest.param([2, 3], [[1, 1]], [9], 5, True, id="everything fits"),
        pytest.param([2, 3], [[5, 1], [1, 5]], [4, 4], 0, True, id="nothing fits"),
        pytest.param([7], [[2]], [2], 7, True, id="one item"),
        pytest.param([7, 3, 2], [[0, 4, 4]], [4], 10, True, id="an item needs nothing"),
        pytest.param([0, 0], [[1, 1]], [1], 0, True, id="zero values"),
        pytest.param([9, 3, 2], [[1, 2, 2], [1, 0, 0]], [4, 0], 5, True, id="zero capacity"),
        pytest.param([9, 3, 1], [[4, 0, 1], [0, 2, 3]], [4, 4], 12, None, id="used up exactly"),
        pytest.param([5] * 6, [[2] * 6], [7], 15, True, id="identical items"),
        pytest.param([5, 5, 1], [[0.1, 0.2, 0.25]], [0.3], 10, True, id="0.1 + 0.2"),
        pytest.param([0.1, 0.2], [[1, 1]], [2], 0.3, True, id="decimal values"),
        pytest.param([5, 4], [[0.1, 0.2000000000000001]], [0.3], 5, False, id="a hair too large"),
        pytest.param([10**15 + 1] * 12, [[1] * 12], [11], 11 * 10**15 + 11, True, id="near 1e15"),
        pytest.param([3, 2], [[10**15, 10**15 + 1]], [2 * 10**15], 3, None, id="needs near 1e15"),
        pytest.param(
            [3, 2, 1], [[1e-6] * 3, [1e6, 1e6, 2e6]], [2e-6, 3e6], 5, True, id="1e12 apart"
        ),
        pytest.param([3, 1], [[1 / 3, 1e30]], [1 / 3], 3, True, id="endless decimals"),
    ],
)
def test_edges(engine, strategy, heuristic, values, requirements, capacities, optimum, proven):
    problem = augnet.Problem(values, requirements, capacities)
    result = augnet.solve(
        problem, engine=engine, strategy=strategy, heuristic=heuristic, epochs=3, restarts=0
    )
    assert result.value == optimum
    assert fits(problem, result.x)
    assert 0 <= result.gap_percent <= 100
    assert proven is None or result.optimal == proven
