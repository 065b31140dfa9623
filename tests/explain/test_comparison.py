import itertools

import numpy as np
import pytest
from support import simulated

import augnet
from augnet.errors import SettingsError
from augnet.explain import compare
from augnet.explain.epoch_comparison import compare_epochs
from augnet.heuristics import BUILT_IN, Knapsack
from augnet.trace.passes import recorded_epoch, run_epoch

FIRST = augnet.example("first")


def test_a_resource_named_by_its_unit_reads_as_a_unit():
    trace = simulated(augnet.example("rucksack")).trace
    assert "10 kg and 20 litres" in trace.compare(1, 4).room_note


def test_the_tent_replaces_the_water():
    change = simulated(FIRST).trace.compare(1, 4)
    assert (change.entered, change.left, change.change, change.deciding_pass) == ((3,), (1,), 5, 3)
    tent, water = change.rivals
    # Before pass 3 the sleeping bag and the food leave 12 of weight and 10 of volume.
    assert tent.utilities == pytest.approx(np.array(tent.weights) * 29 / (7 / 12 + 9 / 10))
    assert water.utilities == pytest.approx(np.array(water.weights) * 24 / (5 / 12 + 2 / 10))
    assert [row.utilities for row in change.rows] == [("19.6", "29.8"), ("38.9", "29.4")]
    assert change.sentence == "Tent replaced Water. 75 → 80."


@pytest.mark.parametrize("reading", ["tables", "printed"])
@pytest.mark.parametrize("name", ["kmw", "st", "priced"])
def test_the_rivals_are_what_the_heuristic_gives_under_both_weights(name, reading):
    class Shake:
        def start(self, context):
            self.rng = context.rng
            return np.ones(9)

        def learn(self, outcome):
            return self.rng.uniform(0.6, 1.4, 9)

    decided = 0
    for seed in range(7):
        problem = augnet.generate(9, 2, seed=seed)
        trace = simulated(problem, heuristic=name, reading=reading, strategy=Shake, epochs=4).trace
        for one, two in itertools.permutations(trace.epochs[:5], 2):
            change = trace.compare(one.k, two.k)
            assert {*one.packed, *change.entered} - {*change.left} == {*two.packed}
            assert change.change == two.value - one.value
            assert not change.contests or one.packed != two.packed
            decided += change.deciding_pass is not None
            for t, winner, loser in change.contests:
                phase = next(i for i, p in enumerate(trace.phases) if (p.k, p.t) == (two.k, t))
                knapsack = Knapsack(problem, np.array(trace.header.prices))
                knapsack.reset(trace.state_after(phase).packed)
                for rival, when in itertools.product((winner, loser), (0, 1)):
                    signal = problem.values[rival.item] * (one, two)[when].weights[rival.item]
                    utility = BUILT_IN[name].utility(rival.item, signal, knapsack)
                    assert rival.utilities[when] == pytest.approx(utility)
                lead = np.subtract(winner.utilities, loser.utilities) * (-1 if name == "st" else 1)
                assert lead[0] <= 1e-9 and lead[1] >= 0
    assert decided > 5


def test_a_utility_that_is_not_proportional_to_the_weight():
    class Squared:
        def utility(self, item, signal, knapsack):
            return signal**2 / sum(knapsack.needs[item])

    trace = simulated(FIRST, heuristic=Squared(), epochs=4).trace
    changes = [trace.compare(1, epoch.k) for epoch in trace.epochs if not epoch.repeat]
    rivals = [rival for change in changes for rival in change.rivals]
    assert rivals
    for item, weights, utilities, _ in rivals:
        signals = FIRST.values[item] * np.array(weights)
        assert utilities == pytest.approx(signals**2 / FIRST.requirements[:, item].sum())


def test_a_name_keeps_its_case():
    names = [name.lower() for name in FIRST.items]
    problem = augnet.Problem(FIRST.values, FIRST.requirements, FIRST.capacities, items=names)
    trace = simulated(problem).trace
    assert trace.compare(1, 4).account.count("tent") == 1


def test_it_says_when_no_single_pass_explains_the_change():
    both = simulated(augnet.example("disagree"), heuristic="both", strategy="none").trace
    assert both.compare(1, 2).deciding_pass is None
    assert "No single pass explains it: epoch 1 packs with KMW" in str(both.compare(1, 2))
    wild = simulated(augnet.generate(30, 3), alpha=0.1, epochs=2).trace.compare(1, 2)
    assert wild.deciding_pass is None and wild.title == "No single pass explains it"
    assert simulated(FIRST).trace.compare(1, 2).title == "Nothing changed"


@pytest.mark.parametrize("k", [0, 6, 1.5, "2", True])
def test_an_epoch_that_is_not_there(k):
    with pytest.raises(SettingsError, match="k runs from 1 to 5"):
        simulated(FIRST).trace.compare(1, k)


@pytest.mark.parametrize("name", ["kmw", "st", "priced"])
def test_two_epochs_compare_alike_without_their_trace(name):
    trace = simulated(augnet.generate(12, 2, seed=3), heuristic=name, alpha=0.01, epochs=5).trace
    made = {e.k: run_epoch(trace.problem, BUILT_IN[name], e.weights, k=e.k) for e in trace.epochs}
    for k, epoch in made.items():
        recorded = recorded_epoch(trace, k)
        assert recorded.passes == epoch.passes[: len(recorded.passes)]
        assert compare_epochs(made[1], epoch) == trace.compare(1, k)
    assert any(trace.compare(1, k).contests for k in made)


def test_a_pass_is_judged_without_your_heuristic_only_where_that_is_certain():
    class Mine:
        starts_full = True

        def utility(self, item, signal, knapsack):
            return BUILT_IN["st"].utility(item, signal, knapsack)

    trace = simulated(FIRST, heuristic=Mine(), alpha=0.003).trace
    ours = [run_epoch(FIRST, BUILT_IN["st"], e.weights, k=e.k) for e in trace.epochs]
    changes = [compare_epochs(ours[0], epoch) for epoch in ours]
    assert any(change.contests for change in changes)
    for change in changes:
        assert compare(trace, 1, change.k2, Mine()) == change
        assert trace.compare(1, change.k2).contests == ()  # what ST removes may come back
