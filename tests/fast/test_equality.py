"""The fast engine returns the network's packing, for the same weights and over whole searches."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ENGINES, problems, projects

import augnet
from augnet.bench.speed import numpy_epoch
from augnet.bound import lp_bound
from augnet.core import Core
from augnet.fast import FastEngine
from augnet.heuristics import BUILT_IN
from augnet.network import Network
from augnet.network.engine import NetworkEngine


def engines(problem, heuristic, reading="tables"):
    bound = lp_bound(problem)
    network = NetworkEngine(Network(problem, bound, reading), BUILT_IN[heuristic])
    return network, FastEngine(problem, bound, BUILT_IN[heuristic], reading)


def assert_same(problem, weights, core=None):
    core = core or Core.whole(problem)
    for heuristic in BUILT_IN:
        for reading in ("tables", "printed"):
            slow, fast = (e.pack_batch(weights, core) for e in engines(problem, heuristic, reading))
            assert slow[0].tolist() == fast[0].tolist(), (heuristic, reading)
            assert slow[1].tolist() == fast[1].tolist(), (heuristic, reading)


@settings(max_examples=150)
@given(problems(most_items=40, most_resources=5), st.integers(0, 99))
def test_same_weights_same_packing(problem, seed):
    rng = np.random.default_rng(seed)
    n = problem.n
    rows = [np.ones(n), rng.uniform(0.5, 2, n), rng.choice([1e-6, 0.5, 1, 3, 1e9], n)]
    assert_same(problem, np.array(rows))


@settings(max_examples=40)
@given(problems(most_items=24, most_resources=7), st.integers(1, 20), st.sampled_from([1.01, 1e3]))
def test_two_level_batches_on_a_core(problem, size, favoured):
    core = Core.around_lp(problem, lp_bound(problem), size)
    assert_same(
        problem, np.random.default_rng(size).choice([1, favoured], (19, len(core.free))), core
    )


@pytest.mark.parametrize("m", [1, 16, 17, 35])
@pytest.mark.parametrize("kind", ["floats", "wide", "sparse", "twins", "huge"])
def test_awkward_numbers(kind, m):
    rng = np.random.default_rng(m)
    n = 45
    values, needs = rng.random(n), rng.random((m, n))
    if kind == "wide":
        values, needs = (
            values * 10.0 ** rng.integers(-20, 20, n),
            needs * 10.0 ** rng.integers(-20, 20, (m, n)),
        )
    elif kind == "sparse":
        needs = np.round(needs * (needs > 0.8), 2)
    elif kind == "twins":  # equal G in exact arithmetic, so that rounding alone decides
        factors = rng.integers(1, 30, n)
        values, needs = 0.7 * factors, np.round(np.round(needs[:, :1], 1) * factors, 1)
    elif kind == "huge":
        values, needs = np.rint(values * 1e15), np.rint(needs * 1e15)
    problem = augnet.Problem(values, needs, needs.sum(axis=1) * rng.uniform(0.2, 0.7, m))
    assert_same(problem, np.array([np.ones(n), rng.choice([1.0, 10.0], n)]))
    assert_same(problem, rng.uniform(0.9, 1.1, (1, n)))


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
@pytest.mark.parametrize(("m", "n"), [(5, 100), (10, 250), (30, 500), (3, 1200)])
def test_large_problems_agree_with_an_independent_implementation(heuristic, m, n):
    problem = augnet.generate(n, m, tightness=0.4, seed=n)
    _, fast = engines(problem, heuristic)
    for spread in (0.001, 0.05, 0.9):
        weights = np.random.default_rng(0).uniform(1 - spread, 1 + spread, n)
        expected = getattr(numpy_epoch, heuristic)(problem, weights)
        assert fast.pack(weights)[0].tolist() == expected.tolist()


@pytest.mark.parametrize(
    "options",
    [
        {"epochs": 12, "restarts": 1},
        {"epochs": 12, "restarts": 1, "strategy": "dynamic", "alpha": 0.001},
        {"epochs": 4, "restarts": 0, "reading": "printed"},
        {"epochs": 10, "restarts": 1, "heuristic": "priced"},
        {"epochs": 500, "strategy": "evolve"},
        {"epochs": 120, "strategy": "evolve", "heuristic": "both"},
    ],
)
@pytest.mark.parametrize("problem", [projects(), augnet.generate(56, 3, seed=4)], ids=["8", "56"])
def test_whole_searches_agree_epoch_for_epoch(problem, options):
    stepped = augnet.Simulation(problem, trace=False, seed=3, **options).run()
    for engine in ENGINES:
        result = augnet.solve(problem, engine=engine, seed=3, **options)
        assert (result.engine, result.history) == (engine, stepped.history)
        ignored = {"engine": "", "seconds": 0}
        assert result.to_dict() | ignored == stepped.to_dict() | ignored
