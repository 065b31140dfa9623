"""The extension ranks nothing by the last bits of the LP's duals, which depend on the processor."""

from dataclasses import replace

import numpy as np
import pytest
from support import of_type, simulated

import augnet
from augnet.bound import lp_bound
from augnet.core import Core
from augnet.fast import FastEngine
from augnet.heuristics import Priced
from augnet.learning import BatchOutcome, Context, Evolve
from augnet.learning.evolve.forecast import forecast
from augnet.network import events


def small_numbers():
    rng = np.random.default_rng(1)
    needs = rng.integers(1, 5, (3, 150))
    return augnet.Problem(needs.sum(axis=0) + rng.integers(0, 4, 150), needs, [171, 180, 177])


def worth_their_weight():
    needs = np.random.default_rng(2).integers(100, 1000, (2, 120)) * 3
    return augnet.Problem(needs[0] * 0.1, needs, [70_001, 150_000])


PROBLEMS = pytest.mark.parametrize(
    "problem",
    [augnet.generate(250, 30, seed=2), small_numbers(), worth_their_weight()],
    ids=["30x250", "small numbers", "worth their weight"],
)


def on_other_processors(problem, count):
    bound, rng = lp_bound(problem), np.random.default_rng(0)
    for _ in range(count):
        ulps = rng.integers(-8, 9, problem.m)
        yield replace(bound, prices=bound.prices * (1 + ulps * 2.0**-52))


def test_items_that_the_lp_takes_in_part_tie_at_one():
    problem = augnet.generate(40, 6, seed=2)
    trace = simulated(problem, heuristic="priced", strategy="none").trace
    utilities = of_type(trace, events.KnapsackActivation)[0].utilities
    in_part = [item for item, utility in utilities.items() if abs(utility - 1) < 1e-6]
    assert len(in_part) > 2
    assert {utilities[item] for item in in_part} == {1.0}
    assert np.flatnonzero(lp_bound(problem).reduced_costs(problem) == 0).tolist() == in_part


@PROBLEMS
def test_priced_and_the_core_ignore_the_noise(problem):
    def seen(bound):
        packed, _ = FastEngine(problem, bound, Priced(), "tables").pack(np.ones(problem.n))
        cores = [Core.around_lp(problem, bound, size) for size in (2, 10, 48, 70)]
        return packed.tobytes(), *((c.free.tobytes(), c.packed.tobytes()) for c in cores)

    assert len(set(map(seen, on_other_processors(problem, 10)))) == 1


@PROBLEMS
def test_evolve_ignores_the_noise(problem):
    def scores(bound):
        rule, engine = Evolve(epochs_per_niche=4), FastEngine(problem, bound, Priced(), "tables")
        rng = np.random.default_rng(0)
        batch, seen = rule.start(Context(problem, bound, Priced(), rng, "tables", 1e6, None)), []
        while len(seen) < 10_000:
            outcome = BatchOutcome(*engine.pack_batch(batch.weights, batch.core))
            batch = rule.learn(outcome)
            seen += outcome.scores.tolist()
        return tuple(seen)

    assert len(set(map(scores, on_other_processors(problem, 3)))) == 1


@PROBLEMS
def test_a_forecast_ignores_noise_like_that_of_blas(problem):
    core, rng = Core.around_lp(problem, lp_bound(problem), 80), np.random.default_rng(0)
    engine = FastEngine(problem, lp_bound(problem), Priced(), "tables")
    score = int(engine.pack_batch(rng.choice([1.0, 10.0], (496, 80)), core)[1].max())
    first, *others = (forecast(problem, core, score, rng.normal(0, 1e-14, 80)) for _ in range(5))
    assert len(first.doubtful) > 20
    assert all(np.array_equal(*pair) for other in others for pair in zip(first, other, strict=True))
