"""Our control and our smallest rule that learns, and the switches on the paper's rule."""

import numpy as np
import pytest

import augnet
from augnet.bench import Method
from augnet.explain import explain
from augnet.lab.session.method_form import MethodForm
from augnet.learning import Static, elite
from augnet.learning import decisions as d
from tests.support import of_type, run

PROBLEM = augnet.generate(12, 3, seed=2)


def traced(**options):
    simulation = augnet.Simulation(PROBLEM, heuristic="kmw", attempts=45, **options)
    simulation.run()
    return simulation.trace


def test_noise_begins_greedy_and_ignores_what_it_packs():
    def weights(seed):
        options = {"strategy": "noise", "spread": 0.1, "heuristic": "st", "attempts": 50}
        return augnet.solve(augnet.generate(20, 3, seed=seed), **options).record.weights(1)

    first, *drawn = one = weights(1)
    assert (first == 1).all() and 0.09 < np.abs(np.subtract(drawn, 1)).max() <= 0.1
    assert (one == weights(2)).all()


def test_a_wide_spread_leaves_the_weights_positive():
    assert (
        min(
            min(each.weights)
            for each in of_type(traced(strategy="elite", spread=5), d.WeightsDrawn)
        )
        > 0
    )


def test_elite_moves_the_centres_toward_the_best_packings_of_each_round():
    trace, centres = traced(strategy="elite", spread=0.3), np.ones(PROBLEM.n)
    moves = of_type(trace, d.CentresMoved)
    assert [move.k for move in moves] == list(range(elite.ROUND, 45, elite.ROUND))
    for move in moves:
        different = sorted(
            (e for e in trace.epochs[: move.k] if not e.repeat), key=lambda e: -e.value
        )
        best, latest = different[: -(-len(different) // 10)], trace.epochs[move.k - 20 : move.k]
        for item in range(PROBLEM.n):
            lead = np.subtract(
                *(np.mean([item in e.packed for e in some]) for some in (best, latest))
            )
            centres[item] += elite.RATE * 0.3 * lead - elite.DECAY * (centres[item] - 1)
        assert move.centres == pytest.approx(centres)
        drawn = trace.epoch(move.k).decisions[-1]
        assert trace.epoch(move.k + 1).weights == pytest.approx(
            centres + 0.3 * np.array(drawn.draws)
        )
    assert np.ptp(centres) > 0


@pytest.mark.parametrize("strategy", ["noise", "elite"])
def test_the_saved_trace_works_out_each_step_as_ours(strategy, tmp_path):
    traced(strategy=strategy).save(tmp_path / "trace.jsonl")
    trace = augnet.Trace.load(tmp_path / "trace.jsonl")
    kinds = set()
    for index, phase in enumerate(trace.phases):
        if isinstance(phase, d.WeightsDrawn | d.CentresMoved):
            said = explain(phase, trace.state_after(index))
            written, result = said.numbers.split(" ← ")[1].split(" = ")
            by_pencil = eval(written.replace("·", "*").replace("−", "-"))
            assert abs(by_pencil - float(result)) <= 0.5001 * 0.1 ** len(result.partition(".")[2])
            assert said.origin.name == "EXTENSION"
            kinds.add(type(phase))
    assert len(kinds) == (2 if strategy == "elite" else 1)


def test_elite_beats_noise_at_equal_epochs():
    problems = [augnet.generate(250, 10, seed=seed) for seed in range(6)]
    noise, learned = (
        sum(augnet.solve(p, strategy=s, heuristic="kmw", attempts=3000).value for p in problems)
        for s in ("noise", "elite")
    )
    assert learned > noise


def test_each_part_of_the_papers_rule_can_be_turned_off():
    whole = traced(alpha=0.01)
    assert of_type(whole, d.Reinforced) and of_type(whole, d.Backtracked)
    assert not of_type(traced(alpha=0.01, rf=0), d.Reinforced)
    assert not of_type(traced(alpha=0.01, bf=0), d.Backtracked)
    errors = [update.error for update in of_type(whole, d.WeightsUpdated)]
    frozen = {update.error for update in of_type(traced(alpha=0.01, error="off"), d.WeightsUpdated)}
    assert len(set(errors)) > 1 and frozen == {errors[0]}


def test_a_rule_object_keeps_the_name_that_stored_rows_have():
    assert Method({"strategy": Static()}).label == "both Static(alpha=0.001, rf=3, bf=10)"
    assert "error=off" in Method({"strategy": Static(error="off")}).label


def test_solve_says_that_the_rule_is_ours():
    said = run("solve", "first", "--strategy", "noise", "--attempts", 9).out
    assert "under noise (our control)" in said


def test_the_labs_form_leaves_the_whole_budget_to_attempts():
    form = MethodForm({}, (), ())

    def settings(**fields):
        return form.settings(form.options(form.first | fields), "")

    assert (settings(attempts="50").epochs, settings(attempts="50").restarts) == (None, None)
    assert settings(strategy="elite").attempts > elite.ROUND
    assert settings(strategy="noise", spread="0,2").new_rule().spread == 0.2
    assert settings(error="off", bf="0").new_rule() == Static(bf=0, error="off")
