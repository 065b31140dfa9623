"""The overview of a search agrees with a full trace of the same search."""

import re
from itertools import pairwise

import pytest
from support import simulated

import augnet
from augnet.errors import SettingsError
from augnet.explain.overview import overview_of
from augnet.learning import decisions

SEARCHES = [
    ("backtrack", {"heuristic": "both", "epochs": 8, "restarts": 1, "bf": 3, "seed": 1}),
    ("backtrack", {"strategy": "dynamic", "alpha": 0.0003, "epochs": 6, "bf": 2, "seed": 2}),
    ("backtrack", {"epochs": 8}),
]


def decided(epoch, kind):
    return any(isinstance(decision, kind) for decision in epoch.decisions)


@pytest.fixture(scope="module", params=SEARCHES)
def search(request):
    name, options = request.param
    simulation = simulated(augnet.example(name), **options)
    return overview_of(simulation.result), simulation.trace


def test_the_columns_hold_every_epoch_once_and_fold_only_repeats(search):
    overview, trace = search
    seen = []
    for run in overview.runs:
        columns = run.columns
        for at, (first, last) in enumerate(zip(columns.first, columns.last, strict=True)):
            epochs = [trace.epoch(k) for k in range(first, last + 1)]
            seen += epochs
            values = [epoch.value for epoch in epochs]
            assert len(epochs) == 1 or all(epoch.repeat for epoch in epochs)
            assert (columns.low[at], columns.high[at]) == (min(values), max(values))
            assert columns.backtracks[at] == sum(decided(e, decisions.Backtracked) for e in epochs)
            assert columns.reinforced[at] == decided(epochs[-1], decisions.Reinforced)
            assert columns.improved[at] == (at > 0 and decided(epochs[-1], decisions.Improved))
        assert run.varies_alpha == (trace.settings["strategy"] == "dynamic")
    assert seen == trace.epochs


def test_the_grid_accounts_for_every_item_and_leads_with_the_gain(search):
    overview, trace = search
    for run in overview.runs:
        grid, epochs = run.items(), [trace.epoch(k) for k in run.columns.last]
        assert sorted([*grid.items, *grid.always, *grid.never]) == list(range(trace.problem.n))
        assert {*grid.always} == set.intersection(*({*epoch.packed} for epoch in epochs))
        spans = zip(run.columns.first, run.columns.last, strict=True)
        for cells, (first, last) in zip(grid.packed.T, spans, strict=True):
            packings = [trace.epoch(k).packed for k in range(first, last + 1)]
            cases = [{item in packed for packed in packings} for item in grid.items]
            assert cells.tolist() == [0.5 if len(case) == 2 else case.pop() for case in cases]
        assert grid.weights.tolist() == [[e.weights[i] for e in epochs] for i in grid.items]
        changed = {*epochs[0].packed} ^ {*trace.epoch(run.best_epoch).packed}
        assert {*grid.items[: len(changed)]} == changed


def test_the_sentence_names_the_best_epoch_and_suggests_no_cause(search):
    overview, trace = search
    best = max(trace.epochs, key=lambda epoch: epoch.value)
    value, k = map(int, re.search(r"worth (\d+), .*?epoch (\d+)", overview.sentence).groups())
    assert (value, k) == (best.value, best.k) == (best.value, overview.key_epochs[0])
    assert not re.search("after|reinforce|backtrack|learning", overview.sentence)


def test_evolve_shows_its_improving_epochs_and_says_so():
    result = augnet.solve(augnet.generate(30, 3), strategy="evolve", epochs=600, restarts=0)
    overview = overview_of(result)
    assert all(a < b for a, b in pairwise(overview.best_run.columns.value))
    assert overview.best_run.best == result.value
    assert "600 epochs, of which only those that improved" in overview.size


def test_what_is_no_search_or_has_no_epoch_is_refused():
    problem = augnet.example("first")
    with pytest.raises(SettingsError, match="not a Problem"):
        overview_of(problem)
    with pytest.raises(SettingsError, match="no finished epoch"):
        overview_of(augnet.Simulation(problem).result)
