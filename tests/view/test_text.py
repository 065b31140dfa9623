import pytest
from support import run, simulated

import augnet
from augnet.view import text

FIRST = augnet.example("first")


@pytest.mark.parametrize("level", ["signal", "pass", "epoch"])
def test_every_level_says_what_changed_and_ends_on_the_result(level):
    lines = list(text.lines(simulated(FIRST).trace, level))
    changed = [line for line in lines if line.who == "what changed"]
    assert [(line.k, line.explanation.equation) for line in changed] == [
        (4, "Pass 3 decided it"),
        (5, "Pass 3 decided it"),
    ]
    assert lines[-1].explanation.equation == "greedy 75, AugNN 80, optimum 80, bound 100.8"


def test_a_run_of_repeats_is_one_line_and_can_be_opened():
    arguments = "trace first --strategy dynamic --epochs 6 --bf 2 --level epoch"
    folded, opened = (run(*arguments.split(), *more) for more in ([], ["--repeats"]))
    assert len(folded.out.splitlines()) < 80 and len(opened.out.splitlines()) > 1400
    assert "α raised to 0.0081" in folded.out and "--repeats" in folded.err
    assert "stop. Here: best KV = 80" in folded.out


def test_a_change_by_hand_is_never_folded_away():
    simulation = augnet.Simulation(FIRST, heuristic="kmw", epochs=3, restarts=0)
    simulation.run_epoch()
    simulation.run_pass()
    simulation.set_weight(2, 0.9)
    simulation.run()
    assert "ω3 ← 0.9" in text.as_text(simulation.trace, "epoch")


def test_without_a_proof_nothing_is_called_the_optimum():
    said = run("trace", "first", "--no-prove").out
    assert "is the optimum" not in said and "not proven" in said
