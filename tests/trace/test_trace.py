import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, of_type, projects, simulated

import augnet
from augnet.base import limits
from augnet.errors import LimitError, SettingsError, TraceError
from augnet.explain import explain
from augnet.learning import decisions
from augnet.network import events
from augnet.trace import Sweep, Trace

VERSION_1 = ROOT / "tests" / "trace" / "version-1.jsonl"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("trace") / "run.jsonl"
    simulated(projects(), epochs=2).trace.save(path)
    return path.read_bytes()


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
def test_the_state_at_any_event_is_that_of_the_live_network(heuristic, tmp_path):
    eventful = {"epochs": 4, "restarts": 1, "alpha": 0.003, "bf": 1}
    simulation = augnet.Simulation(projects(), heuristic=heuristic, **eventful)
    graph, live = simulation.graph, {}
    while event := simulation.step():
        if simulation.trace[-1] == event:
            nodes = [graph.nodes[f"T{i}"]["node"] for i in range(1, 9)]
            knapsack = graph.nodes["K"]["node"].knapsack
            live[len(simulation.trace) - 1] = {
                "theta": [node.state for node in nodes],
                "ift": [node.ift for node in nodes],
                "oftk": [graph.edges[f"T{i}", "K"]["signal"] for i in range(1, 9)],
                "ofkt": [graph.edges["K", f"T{i}"]["signal"] for i in range(1, 9)],
                "weights": [graph.edges[f"T{i}", "K"]["weight"] for i in range(1, 9)],
                "ifk": list(graph.nodes["K"]["node"].ifk),
                "packed": list(knapsack.packed),
                "residual": list(knapsack.residual_capacity),
            }
    simulation.trace.save(tmp_path / "run.jsonl")
    trace = Trace.load(tmp_path / "run.jsonl")
    assert len(trace.phases) > 256  # past the first checkpoint
    assert {decisions.Backtracked, decisions.RepeatDiscarded} <= {*map(type, trace.phases)}
    for index, expected in live.items():
        state = trace.state_at(index)
        assert {name: getattr(state, name).tolist() for name in expected} == expected


def test_indexing_iterating_and_walking_agree():
    trace = simulated(projects(), epochs=2).trace
    assert list(trace) == trace[:] == [event for event, _ in trace.walk()]
    assert [event for event, _ in trace.walk(40)] == trace[40:]


def test_a_trace_stores_what_changed():
    trace = simulated(augnet.generate(100, 2), strategy="none").trace
    assert all(len(sweep.changes) <= 1 for sweep in of_type(trace, Sweep) if sweep.t > 1)


@pytest.mark.parametrize(
    "options", [{}, {"strategy": "dynamic", "jobs": 2}, {"strategy": "evolve", "epochs": 50_000}]
)
def test_any_epoch_of_a_fast_search_opens_in_the_network(options):
    result = augnet.solve(
        augnet.generate(70, 4, seed=5), **{"epochs": 20, "restarts": 2, "engine": "fast"} | options
    )
    (best,) = of_type(result.trace_epoch(), events.EpochEnded)
    assert (best.k, list(best.packed)) == (result.best_epoch, np.flatnonzero(result.x).tolist())
    for record in (result.history[0], result.history[len(result.history) // 2], result.history[-1]):
        (ended,) = of_type(result.trace_epoch(record.k), events.EpochEnded)
        assert (ended.k, ended.value) == (record.k, record.value)
    for k in (0, result.attempts + 1, "2"):
        with pytest.raises(SettingsError, match="no epoch"):
            result.trace_epoch(k)


def test_a_version_1_trace_opens_whole():
    """This file must never be remade: it stands for the traces that people have kept."""
    trace = Trace.load(VERSION_1)
    assert (trace.problem, trace.seed) == (augnet.example("worked"), 381)
    assert len(trace.phases) == len(VERSION_1.read_text().splitlines()) - 2
    assert trace[-1] == decisions.Stopped(
        decisions.StopReason.EPOCHS, 53, k=trace[-1].k, t=trace[-1].t
    )
    kinds = {type(event).__name__ for event in trace}
    assert kinds >= {
        "Reinforced",
        "Backtracked",
        "AlphaRaised",
        "StageTwo",
        "Restarted",
        "WeightSet",
    }
    assert all(explain(event, state).sentence for event, state in trace.walk())
    assert "<svg" in augnet.play(trace).html


def test_the_trace_of_an_edited_graph_is_saved_whole(tmp_path):
    simulation = augnet.Simulation(augnet.example("first"), strategy="none")
    simulation.graph.remove_edge("T2", "K")
    simulation.run()
    simulation.trace.save(tmp_path / "run.jsonl")
    loaded = Trace.load(tmp_path / "run.jsonl")
    assert of_type(loaded, events.GraphChanged)
    assert loaded == simulation.trace


def test_a_newer_trace_is_refused(saved):
    with pytest.raises(TraceError, match=r"version 2.*Upgrade"):
        Trace.from_bytes(saved.replace(b'"version":1', b'"version":2'))


def test_windows_line_endings_are_no_damage(saved):
    assert Trace.from_bytes(saved.replace(b"\n", b"\r\n")) == Trace.from_bytes(saved)


@given(st.data())
def test_any_damage_is_refused(saved, data):
    at = data.draw(st.integers(0, len(saved) - 3))
    junk = data.draw(st.sampled_from([b"", b"9", b"null", b"[", b"\xff", b'"x"', b"-", b"1e999"]))
    cut = data.draw(st.sampled_from([1, 200, len(saved)]))
    damaged = saved[:at] + junk + saved[at + cut :]
    if damaged.replace(b" ", b"") != saved.replace(b" ", b""):
        with pytest.raises(augnet.AugnetError):
            Trace.from_bytes(damaged)


def test_a_trace_is_plain_json_lines(saved):
    first, *rest = map(json.loads, saved.splitlines())
    assert (first["version"], first["seed"], first["problem"]["capacities"]) == (
        1,
        0,
        [9500, 120, 20],
    )
    assert rest[0]["event"] == "EpochStarted"


def test_at_its_limit_a_trace_stays_whole(monkeypatch):
    simulation = augnet.Simulation(projects(), heuristic="kmw", epochs=5, restarts=0)
    with monkeypatch.context() as patch, pytest.raises(LimitError, match="fewer epochs"):
        patch.setattr(limits, "MAX_TRACE_NUMBERS", 300)
        simulation.run()
    simulation.run()
    assert simulation.trace == simulated(projects(), epochs=5).trace
