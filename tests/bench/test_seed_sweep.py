from dataclasses import replace

import numpy as np
import pytest

import augnet
from augnet.bench import SeedSweep
from augnet.bench.seed_sweep.runner import USUAL_VALUES, check_values
from augnet.bench.seed_sweep.summary import SeedResult, conclusion, group_of
from augnet.errors import LimitError, SettingsError

FIRST = augnet.example("first")
SHORT = augnet.Settings(heuristic="kmw", epochs=3, restarts=0)
HEURISTICS = {"kmw": SHORT, "st": replace(SHORT, heuristic="st")}


def values_of(sweep):
    return [[result.value for result in group.results] for group in sweep.summary().groups]


def sentence(results):
    return conclusion([group_of(key, "heuristic", found, None) for key, found in results.items()])


def test_each_result_is_what_solve_finds_with_that_seed_whole_or_in_slices():
    whole, sliced = (SeedSweep(FIRST, HEURISTICS, [4, 5, 6], "heuristic") for _ in range(2))
    whole.run()
    while not sliced.finished:
        sliced.run_slice()
    assert sliced.summary() == whole.summary()
    for group, settings in zip(whole.summary().groups, HEURISTICS.values(), strict=True):
        solved = [augnet.solve(FIRST, settings, seed=seed) for seed in (4, 5, 6)]
        assert group.results == [(r.seed, r.value, r.epochs, r.attempts) for r in solved]
        assert group.greedy == augnet.solve(FIRST, settings, strategy="none").value


def test_an_interrupted_sweep_keeps_whole_seeds_of_every_method_and_can_go_on():
    def interrupt(share):
        if share >= 0.6:
            raise KeyboardInterrupt

    sweep = SeedSweep(FIRST, HEURISTICS, range(4), "heuristic")
    with pytest.raises(KeyboardInterrupt):
        sweep.run(progress=interrupt)
    kept = values_of(sweep)
    assert [len(values) for values in kept] == [2, 2]
    sweep.run()
    assert sweep.finished and [values[:2] for values in values_of(sweep)] == kept


def test_the_example_alpha_shows_the_papers_claim():
    alphas = USUAL_VALUES["alpha"][::2]
    methods = {text: replace(SHORT, epochs=10, alpha=float(text)) for text in alphas}
    sweep = SeedSweep(augnet.example("alpha"), methods, range(10), "alpha")
    sweep.run()
    small, usual, large = sweep.summary().groups
    assert all(r.value == small.greedy and r.epochs == 1 < r.attempts for r in small.results)
    assert all(r.value > usual.greedy for r in usual.results)
    assert all(r.epochs > 0.5 * r.attempts for r in large.results)
    assert sum(r.value > large.greedy for r in large.results) <= 3


@pytest.mark.parametrize(
    ("kmw", "st", "verdict"),
    [
        ([80] * 5, [75] * 5, "won 5, lost 0 and tied 0. That may be luck"),
        ([80] * 6, [75] * 6, "unlikely to be luck"),
        ([99] + [75] * 9, [76] * 10, "But seed by seed against the next, ST, it won 1, lost 9"),
        ([75, 80], [80, 75], "Over 2 seeds and at equal epochs, KMW and ST share"),
        ([75, 80], [75, 80], "no difference"),
    ],
)
def test_a_lead_is_judged_seed_by_seed(kmw, st, verdict):
    found = {"kmw": kmw, "st": st}
    results = {k: [SeedResult(s, v, 3, 3) for s, v in enumerate(found[k])] for k in found}
    assert verdict in sentence(results)


@pytest.mark.parametrize(("seeds", "verdict"), [(2, "may be luck"), (6, "unlikely to be luck")])
def test_a_few_equal_results_prove_nothing(seeds, verdict):
    results = {"": [SeedResult(seed, 80, 3, 5) for seed in range(seeds)]}
    assert verdict in sentence(results)
    assert SeedSweep(FIRST, {"": SHORT}).summary().method == "KMW, static, 3 epochs plus repeats"


def test_a_lead_that_took_more_work_says_so():
    results = {"kmw": [SeedResult(0, 80, 3, 90)], "st": [SeedResult(0, 75, 3, 10)]}
    assert "9.0 times as many epochs" in sentence(results) and "equal" not in sentence(results)


class Still:
    def start(self, context):
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return outcome.weights


def test_a_race_gives_each_strategy_the_same_epochs_and_knows_its_best_so_far():
    problem, racers = augnet.example("alpha"), ["static", "noise", Still]
    sweep = SeedSweep.race(problem, racers, range(5), attempts=30)
    sweep.run()
    summary = sweep.summary()
    assert [group.name for group in summary.groups] == ["static", "noise (our control)", "Still"]
    assert summary.method == "KMW, 30 epochs each, repeats included"
    assert "at equal epochs" in summary.sentence
    for group, rule in zip(summary.groups, racers, strict=True):
        options = {"heuristic": "kmw", "strategy": rule, "attempts": 30}
        best = [augnet.solve(problem, seed=seed, **options).record.best for seed in range(5)]
        epochs, quartiles = group.quartiles(30)
        drawn = quartiles[:, np.searchsorted(epochs, range(1, 31), "right") - 1]
        assert (drawn == np.sort(best, axis=0)[1:4]).all() and epochs[-1] == 30
    with pytest.raises(SettingsError, match="share a name"):
        SeedSweep.race(problem, [Still(), Still()])


def test_a_curve_begins_where_every_search_has_a_value():
    results = [SeedResult(seed, 80, 9, 9) for seed in range(2)]
    group = group_of("evolve", "strategy", results, 75, [([2, 6], [70, 80]), ([4], [80])])
    epochs, (_, median, _) = group.quartiles(9)
    assert (epochs.tolist(), median.tolist()) == ([4, 6, 9], [75, 80, 80])


def test_sweeps_share_the_searches_that_they_have_in_common_but_not_a_users():
    known, rules = {}, ["static", Still]
    first, again = (SeedSweep.race(FIRST, rules, range(2), attempts=5) for _ in range(2))
    first.run()
    first.share(known)
    again.share(known)
    assert again.progress == pytest.approx(3 / 5)  # greedy and static's two, but not Still's
    assert values_of(again) == [[], []]  # only whole seeds are compared


def test_a_sweep_that_cannot_show_anything_is_refused():
    with pytest.raises(SettingsError, match="static and dynamic use α"):
        SeedSweep(FIRST, {"0.1": replace(SHORT, strategy="evolve", alpha=0.1)}, option="alpha")
    with pytest.raises(SettingsError, match="at least one"):
        SeedSweep(FIRST, {})
    with pytest.raises(LimitError):
        SeedSweep(FIRST, HEURISTICS, range(10**30))
    with pytest.raises(SettingsError, match="point"):
        check_values(["0", "001"])
