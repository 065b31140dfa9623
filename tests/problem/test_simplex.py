"""The LP bound without SciPy equals that of HiGHS, since it feeds ε and so every weight."""

import numpy as np
import pytest
from hypothesis import given, settings
from support import problems

import augnet
from augnet.bound import lp_bound
from augnet.problem import duals


def assert_same_bound(problem):
    with_highs = lp_bound(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(duals, "load_solver", lambda: False)
        patch.delattr(duals, "_by_sifting")
        without = lp_bound(problem)
    assert without.value == pytest.approx(with_highs.value, rel=1e-9)
    assert without.target == with_highs.target


@settings(max_examples=60)
@given(problems(most_items=9, most_resources=4))
def test_on_small_problems_full_of_ties(problem):
    assert_same_bound(problem)


@pytest.mark.parametrize(("items", "resources"), [(100, 5), (500, 30)])
def test_at_the_papers_sizes(items, resources):
    assert_same_bound(augnet.generate(items, resources))


@pytest.mark.parametrize("seed", range(10))
def test_on_highly_degenerate_problems(seed):
    needs = np.random.default_rng(seed).integers(0, 2, (12, 30))
    assert_same_bound(augnet.Problem(np.ones(30), np.vstack([needs, needs]), np.full(24, 2)))


@pytest.mark.slow
def test_on_all_of_the_papers_problems(shared_data):
    for number in range(1, 10):
        for problem in augnet.load_all(shared_data / "orlib" / f"mknapcb{number}.txt"):
            assert_same_bound(problem)
