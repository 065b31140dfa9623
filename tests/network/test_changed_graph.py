"""The graph is the network: what is done to a paused graph is what runs, and what is shown."""

import networkx as nx
import pytest
from support import of_type

import augnet
from augnet.errors import SettingsError
from augnet.network import Control, InitialNode, LayeredNetwork, Node, Scheduler, events
from augnet.search import SearchRecord
from augnet.view import text

WATER = 1


def greedy(**options):
    options = {"heuristic": "kmw", "strategy": "none"} | options
    return augnet.Simulation(augnet.example("first"), **options)


def packed(simulation):
    return simulation.run().x.tolist()


class Relay(Node):
    """It sends on the sum of what it hears, times a factor."""

    def __init__(self, factor=1):
        self.factor, self.heard = factor, []

    def input(self):
        return sum(edge["signal"] for edge in self.incoming.values())

    def activation(self):
        self.heard.append(self.received)
        return self.received * self.factor

    def output(self):
        return self.state


class Shy(augnet.ItemNode):
    def output(self):
        return 0


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
@pytest.mark.parametrize("trace", [True, False])
@pytest.mark.parametrize("cut", [lambda g: g.remove_edge("T2", "K"), lambda g: g.remove_node("T2")])
def test_an_item_that_cannot_reach_k_is_as_good_as_absent(cut, heuristic, trace):
    problem = augnet.example("first")
    others = [item for item in range(problem.n) if item != WATER]
    rest = augnet.Problem(
        problem.values[others], problem.requirements[:, others], problem.capacities
    )
    expected = augnet.solve(rest, heuristic=heuristic, strategy="none").x.tolist()
    expected.insert(WATER, 0)
    simulation = greedy(heuristic=heuristic, trace=trace)
    cut(simulation.graph)
    assert packed(simulation) == expected
    assert packed(greedy())[WATER] == 1


def test_a_cut_edge_loses_the_signal_that_was_on_it():
    simulation = greedy()
    simulation.run(until=lambda event: isinstance(event, events.ItemOutput) and event.item == 5)
    simulation.graph.remove_edge("T2", "K")
    assert WATER not in simulation.step().signals


def test_without_feedback_an_item_never_switches_off():
    simulation = greedy()
    simulation.graph.remove_edge("K", "T2")
    assert packed(simulation)[WATER] == 1
    assert simulation.graph.nodes["T2"]["node"].state == 1


@pytest.mark.parametrize("run_between", [False, True])
def test_an_edge_that_is_laid_again_carries_signals_again(run_between):
    simulation = greedy()
    held = simulation.graph.edges["T2", "K"]
    simulation.graph.remove_edge("T2", "K")
    if run_between:
        simulation.step()
    simulation.graph.add_edge("T2", "K", **({} if run_between else held))
    simulation.run_pass()
    assert simulation.graph.edges["T2", "K"]["signal"] == simulation.problem.values[WATER]
    assert simulation.run().value == 75


@pytest.mark.parametrize("steps", [0, 2, 4, 11])
@pytest.mark.parametrize("node", [lambda: Shy(WATER, 30), lambda: Relay(0)])
def test_a_replaced_node_is_the_one_that_runs(node, steps):
    simulation = greedy()
    for _ in range(steps):
        simulation.step()
    simulation.graph.nodes["T2"]["node"] = node()
    assert packed(simulation) == packed(greedy(item_node=ShyWater))


class ShyWater(augnet.ItemNode):
    def output(self):
        return 0 if self.item == WATER else super().output()


@pytest.mark.parametrize("steps", [1, 9, 23, 24, 25, 26, 40, 130])
def test_a_replacement_goes_on_where_the_old_node_was(steps):
    options = {"strategy": "static", "heuristic": "both", "epochs": 3, "restarts": 0}
    simulation = greedy(**options)
    for _ in range(steps):
        simulation.step()
    nodes, old = simulation.graph.nodes, simulation.network.knapsack
    nodes["I"]["node"] = augnet.InitialNode()
    nodes["T2"]["node"] = augnet.ItemNode(WATER, simulation.problem.values[WATER])
    nodes["K"]["node"] = augnet.KnapsackNode(old.knapsack, old.reading, old.target)
    assert simulation.run().history == greedy(**options).run().history


def test_an_added_node_runs_in_its_layer():
    simulation = greedy()
    simulation.run(until=events.ItemInput)
    graph, between, after = simulation.graph, Relay(), Relay()
    graph.add_node("Sum", node=between, layer=1.5)
    graph.add_node("Log", node=after, layer=3)
    graph.add_edges_from([("T1", "Sum"), ("T2", "Sum"), ("K", "Log")])
    assert simulation.run().value == 75
    assert between.heard[0] == simulation.problem.values[:2].sum()
    assert after.heard == [*[Control.NEXT_PASS] * (len(after.heard) - 1), Control.NEXT_EPOCH]
    first_pass = [event for event in simulation.trace if event.t == 1]
    kinds = [getattr(event, "node", type(event)) for event in first_pass[-10:]]
    knapsack = [events.KnapsackInput, events.KnapsackActivation, events.KnapsackOutput]
    assert kinds == [events.ItemOutput, *["Sum"] * 3, *knapsack, *["Log"] * 3]


def test_a_node_on_the_way_to_k_speaks_for_its_item():
    simulation = greedy()
    graph = simulation.graph
    graph.remove_edge("T5", "K")
    graph.add_node("Louder", node=Relay(100), layer=1.5)
    graph.add_edges_from([("T5", "Louder"), ("Louder", "K", {"item": 4})])
    simulation.run()
    assert of_type(simulation.trace, events.KnapsackActivation)[0].item == 4


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (nx.DiGraph.clear, "no InitialNode called I"),
        (lambda g: g.remove_node("K"), "no KnapsackNode called K"),
        (lambda g: g.remove_edge("K", "I"), "no edge K → I"),
        (lambda g: g.remove_edges_from(list(g.out_edges("I"))), "No edges lead from I"),
        (lambda g: g.add_edge("T1", "X"), "X needs a Node object"),
        (lambda g: g.add_node("X", node=Relay()), "number of its layer"),
        (lambda g: g.add_edge("T1", "T2"), "T2 would not read the edge T1 → T2"),
        (lambda g: g.add_edge("I", "K"), "K would not read the edge I → K"),
        (lambda g: g.add_edge("T1", "I"), "One edge must lead to I"),
        (lambda g: g.add_node("T2", node=g.nodes["T1"]["node"]), "One object stands for two"),
    ],
)
def test_what_cannot_run_is_refused(change, cause):
    simulation = greedy()
    change(simulation.graph)
    for resume in (simulation.step, simulation.run):
        with pytest.raises(SettingsError, match=cause):
            resume()
    assert len(simulation.trace) == 0


def test_a_mended_graph_goes_on():
    simulation = greedy()
    simulation.run_pass()
    simulation.graph.remove_edge("K", "I")
    with pytest.raises(SettingsError):
        simulation.run()
    simulation.graph.add_edge("K", "I")
    assert simulation.run().value == 75


def test_only_the_signal_ends_an_epoch():
    class Stubborn(augnet.KnapsackNode):
        def output_to_initial(self):
            return Control.NEXT_PASS if self.t < 9 else Control.NEXT_EPOCH

    class Endless(augnet.KnapsackNode):
        def output_to_initial(self):
            return Control.NEXT_PASS

    simulation = greedy(knapsack_node=Stubborn)
    assert simulation.run().attempts == 1
    assert [event.t for event in of_type(simulation.trace, events.EpochEnded)] == [9]
    with pytest.raises(SettingsError, match="K has sent no 2"):
        greedy(knapsack_node=Endless, trace=False).run()


def test_the_scheduler_runs_a_graph_that_has_no_knapsack():
    class Third(Relay):
        def output(self):
            return Control.NEXT_EPOCH if self.t == 3 else Control.NEXT_PASS

    graph, last = nx.DiGraph([("go", "a"), ("go", "b"), ("a", "end"), ("b", "end")]), Third()
    graph.add_edge("end", "go")
    nx.set_node_attributes(graph, {"end": 2, "a": 1, "b": 1, "go": 0}, "layer")
    nodes = {"go": InitialNode(), "a": Relay(2), "b": Relay(5), "end": last}
    nx.set_node_attributes(graph, nodes, "node")
    scheduler = Scheduler(LayeredNetwork(graph), judge=lambda: scheduler.k < 2)
    first = [scheduler.step() for _ in range(9)][3:]
    assert [(event.node, event.function) for event in first] == [
        (node, function) for function in ("input", "activation", "output") for node in "ab"
    ]
    scheduler.run()
    assert (last.heard, scheduler.halted) == ([7] * 6, True)


def test_what_is_written_on_an_edge_is_a_change_like_any_other():
    written, called = (greedy(strategy="static", epochs=3, restarts=0) for _ in range(2))
    for simulation in (written, called):
        simulation.run(until=lambda event: isinstance(event, events.ItemOutput) and event.item == 5)
    written.graph.edges["T3", "K"]["weight"], written.graph.edges["T5", "K"]["signal"] = 2.5, 99
    called.set_weight(2, 2.5)
    called.set_signal("T5", "K", 99)
    assert written.run().record.replay(1) == called.run().record.replay(1)
    assert (written.trace, written.changes) == (called.trace, called.changes)


@pytest.fixture(params=["cut", "weight of 0", "other node"])
def changed(request):
    def make(**options):
        simulation = greedy(strategy="static", epochs=3, restarts=0, **options)
        if request.param == "cut":
            simulation.graph.remove_edge("T2", "K")
        elif request.param == "other node":
            simulation.graph.nodes["T2"]["node"] = Relay(0)
        else:
            simulation.graph.edges["T2", "K"]["weight"] = 0
        simulation.run()
        return simulation

    return make


def test_a_changed_graph_is_told_as_it_ran(changed, tmp_path):
    simulation = changed()
    simulation.trace.save(tmp_path / "run.jsonl")
    assert augnet.Trace.load(tmp_path / "run.jsonl") == simulation.trace
    assert WATER not in simulation.result.record.replay(1).epoch(1).packed
    assert WATER not in simulation.result.trace_epoch(1).epoch(1).packed
    told = "\n".join(map(str, text.lines(simulation.trace, level="signal")))
    assert "You changed the graph" in told
    first_epoch = told.partition("k=2 ")[0]  # learning may give T2 a weight again
    assert "T2 (Water) has the largest G" not in first_epoch
    assert "IFK2 = OFTK2 · ω2 = 24 · 1" not in first_epoch


def test_a_changed_graph_is_never_run_again_as_figure_1(changed, tmp_path):
    result = changed(trace=False).result
    result.record.save(tmp_path / "search.jsonl")
    for record in (result.record, SearchRecord.load(tmp_path / "search.jsonl")):
        with pytest.raises(SettingsError, match="graph"):
            record.replay(1)
