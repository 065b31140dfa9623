"""The graph is the wiring: signals travel on its edges and nowhere else."""

import pytest
from support import of_type, projects, simulated

import augnet
from augnet.learning.decisions import Improved, Stopped
from augnet.network import Control, Node, events


def one_epoch(**options):
    return augnet.Simulation(projects(), **{"heuristic": "kmw", "strategy": "none"} | options)


def moves(simulation):
    choices = of_type(simulation.trace, events.KnapsackActivation)
    return [choice.item + 1 for choice in choices if choice.item is not None]


def until_items_have_sent(simulation):
    simulation.run(until=lambda event: isinstance(event, events.ItemOutput) and event.item == 7)


def test_the_graph_is_figure_1():
    graph, items = one_epoch().graph, [f"T{i}" for i in range(1, 9)]
    expected = {("K", "I")} | {e for t in items for e in (("I", t), (t, "K"), ("K", t))}
    assert set(graph.edges) == expected
    assert [graph.edges[item, "K"]["weight"] for item in items] == [1] * 8
    assert isinstance(graph.nodes["T3"]["node"], augnet.ItemNode)


def test_no_node_holds_another():
    for _, node in simulated(projects()).graph.nodes(data="node"):
        held = [x for v in vars(node).values() for x in (v if isinstance(v, list) else [v])]
        assert not any(isinstance(thing, Node) for thing in held)


def test_a_step_is_one_node_function_and_a_pass_is_3n_plus_6():
    simulation = one_epoch()
    kinds = [type(simulation.step()) for _ in range(30)]
    assert kinds == [
        events.InitialInput,
        events.InitialActivation,
        events.InitialOutput,
        *[events.ItemInput] * 8,
        *[events.ItemActivation] * 8,
        *[events.ItemOutput] * 8,
        events.KnapsackInput,
        events.KnapsackActivation,
        events.KnapsackOutput,
    ]
    assert simulation.graph.edges["K", "T3"]["signal"] == 1
    assert simulation.graph.edges["K", "I"]["signal"] == Control.NEXT_PASS


def test_any_mix_of_steps_gives_the_same_trace():
    options = {"heuristic": "both", "epochs": 4, "restarts": 1}
    simulation = augnet.Simulation(projects(), **options)
    while not simulation.finished:
        simulation.step()
        simulation.run_pass()
        simulation.run(until=events.ItemActivation)
        simulation.run_epoch()
    assert simulation.trace == simulated(projects(), **options).trace
    assert simulation.step() is None


@pytest.mark.parametrize("strategy", ["static", "evolve"])
def test_whole_passes_record_what_single_steps_do(strategy):
    options = {"heuristic": "both", "strategy": strategy, "epochs": 4, "restarts": 0}
    problem = augnet.generate(60, 2) if strategy == "evolve" else projects()
    stepped = augnet.Simulation(problem, **options)
    while stepped.step():
        pass
    whole = simulated(problem, **options).trace
    assert (whole, len(whole)) == (stepped.trace, len(stepped.trace))


def test_run_until_pauses_and_resumes():
    simulation = augnet.Simulation(projects(), heuristic="kmw", trace=False)
    paused = simulation.run(until=lambda event: isinstance(event, Improved) and event.value > 16000)
    assert (paused.value, paused.stop_reason, simulation.finished) == (17500, None, False)
    assert simulation.run().value == 18500


def test_a_louder_signal_wins_the_pass():
    simulation = one_epoch()
    until_items_have_sent(simulation)
    simulation.graph.edges["T8", "K"]["signal"] = 7400  # twice its value: G = 10103 beats 8389.6
    assert simulation.run().value == 3700 + 3400 + 4700 + 3400
    assert moves(simulation)[0] == 8


def test_a_weight_on_the_edge_scales_the_signal():
    simulation = one_epoch()
    simulation.graph.edges["T7", "K"]["weight"] = 1.5  # G = 8403 beats 8389.6
    simulation.run()
    assert moves(simulation)[0] == 7


def test_feedback_switches_an_item_off():
    simulation = one_epoch()
    simulation.run_pass()
    simulation.set_signal("K", "T4", 1)
    assert simulation.run().x[3] == 0
    assert simulation.graph.nodes["T4"]["node"].state == 0


@pytest.mark.parametrize(("signal", "epochs", "reason"), [(0, 1, "signal"), (2, 2, "epochs")])
def test_ofki_ends_the_epoch_or_the_search(signal, epochs, reason):
    simulation = one_epoch(strategy="static", epochs=2, restarts=0)
    simulation.run_pass()
    simulation.graph.edges["K", "I"]["signal"] = signal
    result = simulation.run()
    assert (result.history[0].value, result.attempts, result.stop_reason) == (3400, epochs, reason)
    assert isinstance(simulation.trace[-1], Stopped)


def test_an_overfull_knapsack_is_never_a_result():
    simulation = one_epoch(heuristic="st")
    simulation.run_pass()
    simulation.set_signal("K", "I", 0)
    assert simulation.run().value == 0
    assert not of_type(simulation.trace, events.EpochEnded)[0].feasible


def test_overriding_one_method_changes_the_outcome():
    class ShyFleet(augnet.ItemNode):
        def output(self):
            return 0 if self.item == 2 else super().output()

    simulation = one_epoch(item_node=ShyFleet)
    assert simulation.run().x[2] == 0
    assert moves(simulation)[0] == 4
    with pytest.warns(augnet.AugnetWarning, match="network engine"):
        result = augnet.solve(projects(), heuristic="kmw", strategy="none", item_node=ShyFleet)
    assert (result.x.tolist(), result.engine) == (simulation.result.x.tolist(), "network")


def test_zero_outranks_one_once_everything_is_packed():
    simulation = simulated(augnet.Problem([2, 3], [[1, 1]], [9]))
    assert [e.signal for e in of_type(simulation.trace, events.KnapsackOutput)] == [1, 0]
    initial = simulation.graph.nodes["I"]["node"]
    assert (initial.t, initial.k, initial.ofi) == (0, 0, 0)


def test_ties_go_to_the_lowest_index():
    twins = augnet.Problem([5, 5, 5], [[2, 2, 2]], [5])
    assert moves(simulated(twins, strategy="none")) == [1, 2]
    assert moves(simulated(twins, strategy="none", heuristic="st")) == [1]
