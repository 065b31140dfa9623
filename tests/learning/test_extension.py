"""The priced heuristic, the core and population learning."""

import itertools
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import linprog
from support import of_type, simulated
from threadpoolctl import threadpool_info, threadpool_limits

import augnet
from augnet.bound import Bound, lp_bound
from augnet.core import Core
from augnet.errors import SettingsError
from augnet.learning import Batch, Evolve
from augnet.learning.decisions import Populated
from augnet.learning.evolve import rule as evolve
from augnet.network import events

PROBLEM = augnet.generate(120, 5, seed=2)
LP = linprog(-PROBLEM.values, PROBLEM.requirements, PROBLEM.capacities, bounds=(0, 1))


def test_priced_ranks_once_by_value_over_cost_at_the_dual_prices():
    choices = of_type(
        simulated(PROBLEM, heuristic="priced", strategy="none").trace, events.KnapsackActivation
    )
    expected = PROBLEM.values / (-LP.ineqlin.marginals @ PROBLEM.requirements)
    assert list(choices[0].utilities.values()) == pytest.approx(expected)
    assert all(set(choice.utilities.values()) == {None} for choice in choices[1:])


def test_the_core_fixes_items_at_their_lp_value():
    core = Core.around_lp(PROBLEM, lp_bound(PROBLEM), 30)
    fixed = np.delete(np.arange(120), core.free)
    assert len(core.free) == 30
    assert core.packed[fixed] == pytest.approx(LP.x[fixed])


def test_with_rough_prices_the_fixed_items_still_fit():
    core = Core.around_lp(PROBLEM, Bound(1e9, np.zeros(5), np.inf), 10)
    assert PROBLEM.is_feasible(core.packed)
    assert core.packed.any()


def test_a_core_that_overfills_the_knapsack_is_refused():
    class Greedy:
        def start(self, context):
            return Batch(np.ones((1, 1)), Core(np.array([0]), np.arange(120) > 0))

        def learn(self, outcome):
            return None

    with pytest.raises(SettingsError, match="must fit together"):
        augnet.solve(PROBLEM, strategy=Greedy())


def test_the_core_widens_from_round_to_round():
    rule = Evolve(epochs_per_niche=2)
    trace = simulated(augnet.generate(60, 2), heuristic="priced", strategy=rule, epochs=30).trace
    first, second, *_ = of_type(trace, Populated)
    assert second.core > first.core
    assert len(of_type(trace, events.EpochStarted)[0].fixed) == 60 - first.core > 0
    result = augnet.solve(PROBLEM, strategy=rule, epochs=30_000, restarts=0)
    late = of_type(result.trace_epoch(30_000), events.EpochStarted)[0]
    assert 120 - len(late.fixed) > first.core


def test_evolve_beats_the_papers_method_and_keeps_its_budget():
    problem = augnet.generate(250, 10)
    evolved = augnet.solve(problem, strategy="evolve", epochs=200_001)
    assert (evolved.heuristic, evolved.epochs) == ("priced", 200_001)
    assert evolved.value > augnet.solve(problem).value


def test_runs_share_a_time_limit(monkeypatch):
    clock = SimpleNamespace(perf_counter=itertools.count(step=0.01).__next__)
    monkeypatch.setattr("augnet.search.execution.stopping.time", clock)
    result = augnet.solve(PROBLEM, strategy="evolve", heuristic="both", time_limit=1)
    assert {epoch.heuristic for epoch in result.history} == {"kmw", "st"}


def test_the_extension_is_not_a_default():
    assert (augnet.Settings().heuristic, augnet.Settings().strategy) == ("both", "static")


def test_memory_does_not_grow_with_the_epochs():
    def kept(epochs):
        tracemalloc.start()
        augnet.solve(
            PROBLEM, strategy=Evolve(keys=8, epochs_per_niche=50), epochs=epochs, restarts=0
        )
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    kept(1000)
    assert kept(200_000) < 1.3 * kept(100_000)


def test_forecasts_leave_the_other_cores_alone(monkeypatch):
    def threads():
        return min(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")

    during, forecast = [], evolve.forecast
    monkeypatch.setattr(evolve, "forecast", lambda *a: during.append(threads()) or forecast(*a))
    with threadpool_limits(2):
        before = threads()
        augnet.solve(PROBLEM, strategy="evolve", epochs=100_000)
        assert (set(during), threads()) == ({1}, before)
