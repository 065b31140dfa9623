"""The forecast and the beam that next_candidates weights for `evolve`."""

import pickle
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import of_type, problems

import augnet
from augnet.bound import lp_bound
from augnet.core import Core
from augnet.fast import FastEngine
from augnet.heuristics import Priced
from augnet.learning import BatchOutcome, Context, Evolve
from augnet.learning.evolve.beam_search import BeamSearch
from augnet.learning.evolve.forecast import Forecast, forecast
from augnet.network import events


def finished(outlook, epochs):
    beam = BeamSearch(outlook, epochs)
    beam.advance(epochs)
    return beam.next_candidates(10**9)


def surprisals(outlook, flags):
    x = flags[:, outlook.doubtful].astype(float)
    return ((x @ outlook.slopes.T - outlook.usual) ** 2).sum(axis=1) + x @ outlook.linear


def plain_forecast(problem, core, bias=0.0):
    score = augnet.solve(problem, heuristic="priced", strategy="none").value
    return forecast(problem, core, int(score), np.zeros(len(core.free)) + bias)


def test_a_wide_beam_nominates_the_least_surprising_choices_in_order():
    problem = augnet.generate(12, 3)
    outlook = plain_forecast(problem, Core.whole(problem))
    every = np.array(list(product([False, True], repeat=12)))
    assert len(outlook.doubtful) > 8
    every = every[(every == outlook.likely)[:, np.delete(np.arange(12), outlook.doubtful)].all(1)]
    expected = np.sort(surprisals(outlook, every))[:100]
    assert surprisals(outlook, finished(outlook, 2000)[:100]) == pytest.approx(expected, abs=1e-3)


def test_the_beam_decides_more_items_than_a_word_holds():
    wanted = np.random.default_rng(0).random(130) < 0.5
    outlook = Forecast(
        ~wanted, np.arange(130)[::-1], np.eye(130), 1.0 * wanted[::-1], np.zeros(130)
    )
    first, *others = finished(outlook, 200)
    assert first.tolist() == wanted.tolist()
    assert {(other != wanted).sum() for other in others[:20]} == {1}


def test_ties_and_endless_rounds_do_not_widen_the_beam():
    all_tied = Forecast(np.ones(40, bool), np.arange(40), np.zeros((40, 40)), *np.zeros((2, 40)))
    assert len(finished(all_tied, 100)) == 51
    assert BeamSearch(all_tied, 10**12)._width(2) < 10**6


def test_a_forecast_leans_toward_its_guide():
    problem = augnet.generate(60, 5)
    core, guide = Core.whole(problem), np.arange(60) % 2 == 0
    toward, away = (plain_forecast(problem, core, np.where(guide, x, -x)) for x in (1.0, -1.0))
    assert (toward.likely == guide).sum() > (away.likely == guide).sum()


@settings(max_examples=40)
@given(problems(most_items=14, most_resources=4), st.integers(1, 14))
def test_any_problem_has_a_forecast(problem, size):
    bound = lp_bound(problem)
    core = Core.around_lp(problem, bound, size)
    ones = np.ones((1, len(core.free)))
    _, (score,) = FastEngine(problem, bound, Priced(), "tables").pack_batch(ones, core)
    with np.errstate(all="raise", under="ignore"):
        candidates = finished(forecast(problem, core, int(score), ones[0]), 20)
    assert len(candidates)
    assert problem.fits_alone[core.free[candidates.any(axis=0)]].all()


def test_nominees_beat_breeding_alone_and_the_network_replays_the_winner(monkeypatch):
    problems = [augnet.generate(500, 30, seed=seed) for seed in range(3)]
    options = {"strategy": "evolve", "epochs": 50_000, "restarts": 0}
    results = [augnet.solve(problem, **options) for problem in problems]
    monkeypatch.setattr("augnet.learning.evolve.forecast.MOST_CELLS", 0)
    for problem, result in zip(problems, results, strict=True):
        assert result.value > augnet.solve(problem, **options).value
    (ended,) = of_type(results[0].trace_epoch(), events.EpochEnded)
    assert ended.value == results[0].value


def test_both_engines_agree_over_several_rounds():
    problem, rule = augnet.generate(30, 3, seed=1), Evolve(keys=3, epochs_per_niche=12)
    options = {"strategy": rule, "epochs": 300, "restarts": 0}
    slow, fast = (augnet.solve(problem, engine=engine, **options) for engine in ("network", "fast"))
    assert slow.history == fast.history
    assert fast.best_epoch > 8 * 12  # after the first round, which has no forecast


def test_a_run_goes_on_alike_after_pickling_in_the_middle_of_a_beam():
    problem = augnet.generate(100, 5)
    bound, rule = lp_bound(problem), Evolve(keys=8, epochs_per_niche=20)
    engine, rng = FastEngine(problem, bound, Priced(), "tables"), np.random.default_rng(0)
    batch = rule.start(Context(problem, bound, Priced(), rng, "tables", 1e6, None))

    def step(rule, batch):
        return rule.learn(BatchOutcome(*engine.pack_batch(batch.weights, batch.core)))

    while not (rule.beam and rule.beam.decided):
        batch = step(rule, batch)
    assert rule.beam.decided < rule.beam.items
    twin, twins_batch = pickle.loads(pickle.dumps((rule, batch)))
    for _ in range(15):
        batch, twins_batch = step(rule, batch), step(twin, twins_batch)
        assert np.array_equal(batch.weights, twins_batch.weights)
