import json
from pathlib import Path

import pytest
from support import run

import augnet
from augnet.search import result as result_module

GREEDY = ["--heuristic", "kmw", "--strategy", "none"]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def solved(*arguments):
    return json.loads(run("solve", *arguments, "--json").out)


def said(*arguments):
    return " ".join(run("solve", *arguments).out.split())


@pytest.mark.parametrize(
    "options", [["--restarts", 0], ["--strategy", "evolve", "--heuristic", "both"]]
)
def test_greedy_augnn_the_optimum_and_the_bound_stand_together(options):
    out = said("first", "--epochs", 500, *options)
    assert "greedy KMW greedy ST AugNN optimum bound 75 75 80 80 10" in out
    assert "at most" not in out


def test_a_miss_is_measured_and_the_advice_finds_the_optimum():
    out = said("first", *GREEDY)
    for part in (
        "5 (6.25%) short of the optimum, 80",
        "Tent instead of Water",
        "--strategy evolve",
    ):
        assert part in out
    assert solved("first", "--strategy", "evolve")["optimal"]


def test_json_and_files_agree_and_the_search_is_the_same():
    proven = solved("first", "--restarts", 0, "-o", "plan.json")
    unproven = solved("first", "--restarts", 0, "--no-prove")
    saved = json.loads(Path("plan.json").read_text())
    claims = [(d.pop("optimum"), d.pop("optimal")) for d in (proven, saved, unproven)]
    assert [d.pop("optimal_x") is None for d in (proven, saved, unproven)] == [
        o is None for o, _ in claims
    ]
    assert claims == [(80, True), (80, True), (None, False)]
    assert proven | {"seconds": 0} == unproven | {"seconds": 0}
    assert [solved("first", *GREEDY)[key] for key in ("optimum", "optimal")] == [80, False]


def test_a_large_problem_is_proven_only_on_request():
    augnet.generate(160, 2).save("large.csv")
    assert solved("large.csv", *GREEDY)["optimum"] is None
    asked = solved("large.csv", *GREEDY, "--prove", 60)
    assert asked["value"] < asked["optimum"] < asked["upper_bound"]


def test_several_problems_are_counted():
    augnet.save([augnet.example("first"), augnet.Problem([1], [[1]], [1])], "two.json")
    out = said("two.json", *GREEDY)
    assert "5 short of the optimum, 80" in out
    assert "proven for 2, and AugNN reached it on 1" in out


def test_in_python_it_is_asked_for():
    result = augnet.solve(augnet.example(), restarts=0)
    assert (result.optimum, result.optimal, result.shortfall) == (None, False, None)
    for prove in (True, 5):
        proven = augnet.solve(augnet.example(), restarts=0, prove=prove)
        assert (proven.optimum, proven.optimal, proven.history) == (80, True, result.history)


def test_a_miss_too_small_for_a_float_is_still_a_miss():
    problem = augnet.Problem([1e12, 2e-9, 3e-9], [[1, 1, 2]], [3])
    result = augnet.solve(problem, heuristic="kmw", strategy="none").proven()
    assert (result.optimal, result.shortfall) == (False, 1e-9)
    problem.save("mixed.json")
    assert "1e-09 (" in said("mixed.json", *GREEDY)


def test_ctrl_c_in_a_proof_keeps_the_packing(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(result_module, "prove", interrupted)
    code, out, _ = run("solve", "first", *GREEDY, "--json")
    assert (code, json.loads(out)["value"], json.loads(out)["optimum"]) == (130, 75, None)


@pytest.mark.parametrize("options", ["--prove -1", "--prove nan", "--prove 1 --no-prove"])
def test_nonsense_is_refused(options):
    code, out, err = run("solve", "first", *options.split())
    assert (code, out, "prove" in err) == (2, "", True)
