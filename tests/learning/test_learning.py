import dataclasses
import re
import signal

import numpy as np
import pytest
from support import ENGINES, of_type, projects, simulated

import augnet
from augnet.errors import SettingsError
from augnet.learning import decisions as d
from augnet.network import events

HARD = augnet.generate(30, 4, seed=1)


@pytest.mark.parametrize("engine", ENGINES)
def test_learning_finds_what_both_heuristics_miss(engine):
    def value(**options):
        return augnet.solve(projects(), engine=engine, **options).value

    assert value(heuristic="kmw", strategy="none") == 16000
    assert value(heuristic="st", strategy="none") == 17500
    assert value() == 18500


def test_it_does_so_with_any_seed():
    assert {augnet.solve(projects(), seed=seed).value for seed in range(12)} == {18500}


def test_the_printed_update():
    simulation = simulated(projects(), reading="printed", epochs=2)
    first = of_type(simulation.trace, d.WeightsUpdated)[0]
    error = simulation.bound.value - simulation.result.history[0].value
    assert first.weights == pytest.approx(1 + 0.001 * projects().values * error)


def test_every_change_of_weights_follows_its_formula():
    simulation = simulated(HARD, epochs=40, alpha=0.003, bf=4, rf=2)
    bound, scaled = simulation.bound.value, 750 * HARD.values / HARD.values.mean()
    idle = 0
    for phase in simulation.trace.phases:
        match phase:
            case events.EpochStarted():
                if phase.k > 1:
                    assert phase.weights == tuple(weights)  # noqa: F821
                weights = np.array(phase.weights)
            case events.EpochEnded():
                value, idle = phase.value, idle + 1
            case d.Improved():
                best, idle = weights, 0
            case d.Reinforced():
                assert phase.weights == pytest.approx(weights + 2 * (weights - previous))  # noqa: F821
            case d.Backtracked():
                assert (idle, phase.weights) == (4, tuple(best))
                idle = 0
            case d.WeightsUpdated():
                step = 0.003 * scaled * (bound - value) / bound * np.array(phase.draws)
                assert phase.weights == pytest.approx(np.maximum(weights + step, 1e-6))
                assert idle < 4
                previous = weights  # noqa: F841
        if isinstance(phase, d.WeightChange):
            weights = np.array(phase.weights)
    assert of_type(simulation.trace, d.Reinforced)
    assert of_type(simulation.trace, d.Backtracked)


def test_repeats_are_discarded_and_do_not_count():
    simulation = simulated(HARD, epochs=8)
    packings = [end.packed for end in of_type(simulation.trace, events.EpochEnded)]
    repeats = of_type(simulation.trace, d.RepeatDiscarded)
    assert len(set(packings)) == simulation.result.epochs == 8
    assert len(repeats) == len(packings) - 8 > 0
    assert all(packings.index(packings[r.k - 1]) + 1 == r.first_seen for r in repeats)


def test_a_restart_begins_at_one_with_fresh_random_numbers():
    trace = simulated(HARD, restarts=2).trace
    starts = {start.k: start.weights for start in of_type(trace, events.EpochStarted)}
    firsts = [1] + [restart.k + 1 for restart in of_type(trace, d.Restarted)]
    assert [starts[k] for k in firsts] == [(1.0,) * 30] * 3
    assert len({starts[k + 1] for k in firsts}) == 3


def test_the_two_stages_of_the_dynamic_strategy():
    simulation = simulated(HARD, strategy="dynamic", epochs=25, alpha=1e-4, bf=2)
    trace, (stage_two,) = simulation.trace, of_type(simulation.trace, d.StageTwo)
    raised = of_type(trace, d.AlphaRaised)
    assert [r.alpha for r in raised[:2]] == pytest.approx([3e-4, 9e-4])
    assert {r.backtracks for r in raised} == {5}
    assert raised[-1].k <= stage_two.k
    assert sum(not e.repeat for e in simulation.result.history[: stage_two.k]) == 23
    best = [i.epoch for i in of_type(trace, d.Improved) if i.k <= stage_two.k][-1]
    assert stage_two.weights == of_type(trace, events.EpochStarted)[best - 1].weights
    assert {u.alpha for u in of_type(trace, d.WeightsUpdated) if u.k >= stage_two.k} == {1e-4}


def test_both_is_the_better_of_the_two_searches():
    kmw, st, both = (
        augnet.solve(HARD, heuristic=h, epochs=9, restarts=2) for h in ("kmw", "st", "both")
    )
    assert (both.value, both.attempts) == (max(kmw.value, st.value), kmw.attempts + st.attempts)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("problem", "options", "reason"),
    [
        (HARD, {"epochs": 2, "restarts": 0}, "epochs"),
        (augnet.example("bound"), {}, "bound"),
        (augnet.Problem([2, 3, 9], [[1, 1, 3]], [2]), {}, "all-packed"),
        (
            augnet.Problem([5, 4], [[2, 2]], [3]),
            {"epochs": 10**9, "restarts": 10**9},
            "nothing-new",
        ),
        (
            augnet.Problem([5, 4], [[2, 2]], [3]),
            {"epochs": 10**9, "strategy": "evolve"},
            "nothing-new",
        ),
        (HARD, {"epochs": 2, "restarts": 0, "alpha": 0}, "attempts"),
        (HARD, {"epochs": 10**9, "alpha": 0.1, "time_limit": 0.05}, "time-limit"),
        (
            augnet.generate(200, 9),
            {"strategy": "evolve", "time_limit": 0.1, "jobs": 2},
            "time-limit",
        ),
    ],
)
def test_every_stop_gives_its_reason(engine, problem, options, reason):
    result = augnet.solve(problem, engine=engine, **options)
    assert result.stop_reason == reason
    assert result.optimal == (reason in ("bound", "all-packed"))


class Jitter:
    def start(self, context):
        self.context = context
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return self.context.rng.uniform(0.8, 1.2, self.context.problem.n)


@pytest.mark.parametrize("engine", ENGINES)
def test_ctrl_c_returns_the_best_so_far(engine):
    class Interrupting(Jitter):
        def learn(self, outcome):
            if outcome.unique == 5:
                signal.raise_signal(signal.SIGINT)
            return super().learn(outcome)

    result = augnet.solve(HARD, strategy=Interrupting, engine=engine)
    assert (result.stop_reason, result.epochs) == ("interrupted", 5)
    assert result.value == max(epoch.value for epoch in result.history)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_rule_of_your_own_runs_alike_on_either_engine():
    class Batches(Jitter):
        def learn(self, outcome):
            return self.context.rng.uniform(0.8, 1.2, (4, self.context.problem.n))

    for rule in (Jitter(), Batches()):
        slow, fast = (
            augnet.solve(HARD, strategy=rule, engine=e, epochs=10, restarts=1) for e in ENGINES
        )
        assert slow.history == fast.history
        assert slow.epochs == fast.epochs == 40


@pytest.mark.parametrize("weights", [[1, 1], [0] * 8, [np.nan] * 8, [np.inf] * 8, "abc", []])
def test_bad_weights_from_a_rule_are_refused(weights):
    class Broken(Jitter):
        def learn(self, outcome):
            return weights

    with pytest.raises(SettingsError, match="Broken"):
        augnet.solve(projects(), strategy=Broken())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"heuristic": "kwm"}, "Did you mean kmw"),
        ({"strategy": object()}, "start"),
        ({"epoch": 3}, "Did you mean epochs"),
        ({"epochs": 0}, "1 or more"),
        ({"epochs": 2.5}, "whole number"),
        ({"alpha": float("nan")}, "finite"),
        ({"seed": -1}, "0 or more"),
        ({"time_limit": 0}, "above 0"),
        ({"item_node": dict}, "subclass of ItemNode"),
    ],
)
def test_nonsense_settings(options, message):
    with pytest.raises(SettingsError, match=message):
        augnet.solve(projects(), **options)


def test_a_drawn_seed_is_reported_and_repeats():
    first = augnet.solve(HARD, seed=None, epochs=5, restarts=0)
    assert augnet.solve(HARD, seed=first.seed, epochs=5, restarts=0).history == first.history


def test_a_problem_has_no_place_for_a_known_optimum():
    fields = {field.name for field in dataclasses.fields(augnet.Problem)}
    assert fields == {
        "values",
        "requirements",
        "capacities",
        "items",
        "resources",
        "name",
        "origins",
    }


@pytest.mark.parametrize(
    ("values", "capacity", "numbers"),
    [
        ([10, 10], 5, ["10", "20", "16.7", "10"]),
        ([10, 10], 5.999, ["10", "20", "19.997", "10"]),
        ([0.5, 0.25], 4, ["0.25", "0.75", "0.583", "0.5"]),
        ([3, 2], 4, ["4", "3.67", "3"]),
        ([10, 10], 3, []),
    ],
)
def test_a_stop_below_the_bound_is_explained_by_the_next_possible_value(values, capacity, numbers):
    problem = augnet.Problem(values, [[3, 3]], [capacity])
    result = augnet.solve(problem, engine="network")
    said = result.stop_reason.describe(problem, result.value, result.upper_bound)
    assert result.stop_reason == "bound"
    assert re.findall(r"[\d.]*\d", said) == numbers
    assert ("reached" in said) == (result.value == result.upper_bound)
