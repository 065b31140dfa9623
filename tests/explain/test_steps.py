import re

import pytest
from claims_referee import SUM, calculate, reads_as
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, problems, projects, simulated

import augnet
from augnet.base.event import Origin
from augnet.explain import explain, why
from augnet.network import events
from augnet.trace import Trace
from augnet.view import text

VERSION_1 = ROOT / "tests" / "trace" / "version-1.jsonl"


def test_an_event_explains_itself():
    trace = simulated(projects()).trace
    index = next(i for i, event in enumerate(trace) if isinstance(event, events.KnapsackActivation))
    said = trace.explain(index)
    assert said.formula == "G3 = IFK3 / Σ(A3j / RCj)"
    assert said.equation == "G3 = IFK3 / Σ(A3j / RCj) = 3400 / (1000/9500 + 30/120 + 1/20) = 8389.6"
    assert "T3 (Fleet) has the largest G" in said.sentence
    assert "does not beat T3's 8389.6" in why(3, trace.state_at(index)).sentence


@pytest.mark.parametrize("heuristic", ["kmw", "st", "priced"])
@pytest.mark.parametrize("reading", ["tables", "printed"])
def test_large_numbers_give_their_printed_result_too(heuristic, reading):
    options = {"heuristic": heuristic, "reading": reading, "epochs": 4, "alpha": 0.004, "bf": 2}
    lines = text.lines(simulated(projects(), **options).trace, "signal", prove=False)
    sums = [found for line in lines for found in SUM.findall(line.explanation.numbers)]
    assert len(sums) > 100
    assert [found for found in sums if not reads_as(calculate(found[0]), found[1])] == []


@settings(max_examples=30)
@given(problems(), st.sampled_from(["both", "priced"]), st.sampled_from(["tables", "printed"]))
def test_any_run_is_explained_and_loads_back_equal(tmp_path, problem, heuristic, reading):
    trace = simulated(problem, heuristic=heuristic, reading=reading, epochs=1, restarts=1).trace
    for phase, state in trace.walk_phases():
        said = explain(phase, state)
        assert said.origin != Origin.USER
        assert reading == "tables" or said.origin != Origin.TABLES
        if isinstance(phase, events.KnapsackActivation):
            assert not any(re.search("{|nan", str(why(item, state))) for item in range(problem.n))
    trace.save(tmp_path / "run.jsonl")
    assert Trace.load(tmp_path / "run.jsonl") == trace


def test_steps_that_exist_only_under_tables_are_marked():
    for heuristic in ("kmw", "st"):
        trace = simulated(augnet.example("worked"), heuristic=heuristic, strategy="none").trace
        marked = [p for p, s in trace.walk_phases() if explain(p, s).origin == Origin.TABLES]
        assert [
            p.item for p in marked if isinstance(p, events.KnapsackActivation) and p.tables_only
        ] == [2]
