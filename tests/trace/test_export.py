"""A trace and a record go into pandas and networkx."""

import sys

import networkx as nx
import numpy as np
import pytest

import augnet
from augnet.errors import SettingsError
from augnet.network import Node, events


class Relay(Node):
    def input(self):
        return self.incoming["T1"]["signal"]

    def activation(self):
        return [self.received, "heard"]

    def output(self):
        return {"end": self.received / 3}


class End(Relay):
    def input(self):
        return 0


@pytest.fixture
def simulation():
    return augnet.Simulation(augnet.example("first"), epochs=3, restarts=0)


def test_a_trace_as_a_table_has_every_event_and_every_g(simulation):
    simulation.run()
    trace, frame = simulation.trace, simulation.trace.to_frame()
    kinds = frame.groupby("event")["kind"].first()
    assert kinds.tolist() == [type(event).__name__ for event in trace]
    assert not frame.duplicated(["event", "variable", "item"]).any()
    table = frame.query("variable == 'G'").pivot(index="event", columns="item", values="value")
    choices = [at for at, event in enumerate(trace) if type(event) is events.KnapsackActivation]
    np.testing.assert_equal(table.to_numpy(), [trace.state_at(at).utilities for at in choices])
    needs = trace.problem.requirements[:, 0] / trace.problem.capacities
    assert table.iloc[0, 0] == pytest.approx(25 / needs.sum())
    ends = frame.query("kind == 'EpochEnded' and variable == 'KV'")
    assert ends["value"].tolist() == [epoch.value for epoch in trace.epochs]


def test_a_record_as_a_table_has_a_row_for_each_epoch(simulation):
    result = simulation.run()
    rows = result.record.to_frame()[["k", "run", "heuristic", "value", "best", "repeat"]]
    history = [(e.k, e.run, e.heuristic, e.value, e.best, e.repeat) for e in result.history]
    assert list(rows.itertuples(index=False, name=None)) == history


def test_without_pandas_the_message_says_what_to_install(simulation, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    for source in (simulation.run().record, simulation.trace):
        with pytest.raises(SettingsError, match="pip install pandas"):
            source.to_frame()


def test_the_graph_at_an_event_is_the_network_as_it_stood(simulation, tmp_path):
    live, seen = simulation.graph, {}
    for step in range(150):
        if step == 40:
            live.remove_edge("T2", "K")
            live.remove_node("T3")
            live.add_node("relay", node=Relay(), layer=1.5)
            live.add_node("end", node=End(), layer=3)
            live.add_edges_from([("T1", "relay"), ("relay", "end")])
        simulation.step()
        if simulation.scheduler.position == 0 or step < 40:
            edges = {(a, b): (e["signal"], e.get("weight")) for a, b, e in live.edges(data=True)}
            seen[len(simulation.trace) - 1] = dict(live.nodes(data="layer")), edges
    for index, (layers, edges) in seen.items():
        graph = simulation.trace.graph_at(index)
        assert dict(graph.nodes(data="layer")) == layers
        assert {(a, b): (e["signal"], e.get("weight")) for a, b, e in graph.edges.data()} == edges
    assert "relay" in layers
    for kind in ("graphml", "gexf", "gml"):
        getattr(nx, f"write_{kind}")(graph, path := tmp_path / kind)
        read = getattr(nx, f"read_{kind}")(path)
        assert dict(read.nodes(data="state")) == dict(graph.nodes(data="state"))
        assert read["relay"]["end"]["signal"] == graph["relay"]["end"]["signal"]
