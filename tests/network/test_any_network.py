"""A network of one's own gets the paper's search, a trace and an animation."""

import runpy
import signal
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from support import ROOT

import augnet
from augnet.classroom import worksheets
from augnet.errors import AugnetError, SettingsError
from augnet.fast import FastEngine
from augnet.learning import decisions
from augnet.network import Control, NetworkSimulation, Node
from augnet.view import plots, text
from augnet.view.animator.canvas import Box
from augnet.view.animator.panels.layered_graph import GraphPanel
from augnet.view.animator.window import Window

BINS = runpy.run_path(ROOT / "examples" / "bin_packing.py")
SIZES = [5, 4, 4, 3, 2, 2]  # first-fit decreasing takes three bins of 10, and two will do


def of_type(trace, kind):
    return [event for event in trace if isinstance(event, kind)]


def bins_used(nodes):
    return len(nodes["F"].contents)


def simulation(graph=None, **options):
    given = {"cost": bins_used, "bound": 2, "solution": lambda nodes: nodes["F"].contents}
    return NetworkSimulation(
        graph or BINS["build"](SIZES, 10), **given | {"alpha": 0.005} | options
    )


def finished(graph=None, **options):
    search = simulation(graph, **options)
    search.run()
    return search


def first_fit_decreasing(sizes, capacity):
    bins = [[] for _ in sizes]
    for size in sorted(sizes, reverse=True):
        next(one for one in bins if sum(one) + size <= capacity).append(size)
    return sorted(map(sorted, filter(None, bins)))


@pytest.mark.parametrize("seed", range(5))
def test_the_first_epoch_of_the_example_is_first_fit_decreasing(seed):
    sizes = np.random.default_rng(seed).integers(20, 101, 25).tolist()
    best = BINS["simulation_of"](sizes, 150, strategy="none").run()
    assert best.solution == first_fit_decreasing(sizes, 150)


@pytest.mark.parametrize("strategy", ["static", "dynamic", "noise"])
def test_a_cost_falls_to_its_bound_as_the_same_value_rises(strategy):
    cost = finished(strategy=strategy)
    value = finished(strategy=strategy, cost=None, value=lambda n: -bins_used(n), bound=-2)
    assert (cost.epochs[0].value, cost.best.value, cost.best) == (3, 2, cost.epochs[-1])
    assert [(-e.value, e.weights) for e in value.epochs] == [
        (e.value, e.weights) for e in cost.epochs
    ]
    assert "reached the bound" in str(cost)


def test_learning_is_the_papers_with_its_budget_repeats_and_stages():
    options = {"bound": 1, "strategy": "dynamic", "epochs": 12, "restarts": 1, "bf": 2}
    search = finished(**options, trace=True)
    for run in (1, 2):
        epochs = [epoch for epoch in search.epochs if epoch.run == run]
        assert {*epochs[0].weights.values()} == {1}
        assert sum(not epoch.repeat for epoch in epochs) == 12
        made = [epoch.solution for epoch in epochs]
        assert [e.repeat for e in epochs] == [x in made[:at] for at, x in enumerate(made)]
    update = of_type(search.trace, decisions.WeightsUpdated)[0]
    expected = np.maximum(1 + 0.005 * 750 * (3 - 1) / 3 * np.array(update.draws), 1e-6)
    assert [*search.epochs[1].weights.values()] == pytest.approx(expected)
    assert all(of_type(search.trace, kind) for kind in (decisions.Backtracked, decisions.StageTwo))
    assert "{" not in search.trace.text("epoch").replace("for {", "")
    assert len(finished(bound=1, attempts=7).epochs) == 7


def test_steps_passes_and_a_second_search_on_the_same_graph_agree():
    stepped, by_pass = simulation(), simulation()
    while stepped.step():
        pass
    while not by_pass.finished:
        by_pass.run_pass()
    again = finished(stepped.graph)
    assert stepped.trace == by_pass.trace == again.trace == finished().trace
    assert finished(trace=False).epochs == again.epochs


def test_the_trace_keeps_the_first_epochs_and_the_gains():
    search = finished(trace=2, bound=1, attempts=30)
    assert {event.k for event in search.trace} == {1, 2, search.best.k} != {1, 2}
    assert "  pass 2:  I = (2, 1)  T1 = 0  B1 = 5  F = (T2, B1)" in str(search.trace).splitlines()
    assert f"{search.epochs[1].weights['T2', 'F']:.3g} on T2→F" in search.trace.text("epoch")
    assert str(search.trace).endswith("the bound is 1.\nOnly 3 of the epochs were traced.")
    assert "    T1 output: 5" in search.trace.text("signal").splitlines()


def test_a_stated_formula_is_shown_as_unchecked():
    search = simulation(strategy="none")
    search.network.nodes["T1"].formulas = {"output": "state * size"}
    search.run()
    assert "T1 output: 5  (stated as state * size, not checked)" in search.trace.text("signal")
    with pytest.raises(SettingsError, match=r"trace\.text"):
        text.as_text(search.trace)
    with pytest.raises(SettingsError, match=r"trace\.text"):
        text.as_text(search)
    with pytest.raises(SettingsError, match="number of its layer"):
        plots.network(nx.DiGraph([(1, 2)]))


def test_no_edge_is_drawn_through_a_node():
    graph = nx.DiGraph([("I", "a1"), ("I", "a2"), ("F", "a1"), ("F", "a2"), ("F", "I"), ("I", "F")])
    graph.add_edges_from([("a1", "b1"), ("a2", "b2"), ("a1", "a2"), ("a1", "F"), ("b2", "F")])
    layers = {"I": 0, "a1": 1, "a2": 1, "b1": 2, "b2": 2, "F": 3}
    nx.set_node_attributes(graph, layers, "layer")
    for drawn in (graph, finished().trace.graph_at(-1)):
        panel = GraphPanel(drawn, Box(0, 0, 900, 600), 24, (150, 52))
        points = np.vstack([*panel.routes.values()])
        for place in panel.places.values():
            assert not (abs(points - place) < panel.half - 1).all(axis=1).any()


def test_the_table_holds_each_result_as_it_was():
    pytest.importorskip("pandas")
    table = finished(strategy="none").trace.to_frame()
    rooms = table[(table.node == "B1") & (table.kind == "activation")]
    assert (rooms.t.tolist(), rooms.value.tolist()) == ([1, 2, 3, 4, 5, 6], [10, 5, 1, 1, 1, 1])
    assert table.value.dtype == float
    assert table[table.kind == "EpochResult"].value.tolist() == [3]
    weights = table[table.kind == "weight"]
    assert weights[["node", "target", "value"]].to_numpy().tolist()[0] == ["T1", "F", 1]


def test_the_graph_at_an_event_is_the_graph_as_it_was_then(tmp_path):
    search, seen = simulation(bound=1, attempts=2), {}
    while event := search.step():
        states = {name: str(node.state) for name, node in search.network.nodes.items()}
        seen[search.trace.index(event)] = states, nx.get_edge_attributes(search.graph, "signal")
        if len(seen) == 50:
            search.graph.remove_edge("B4", "F")
    for index, (states, signals) in seen.items():
        graph = search.trace.graph_at(index)
        assert dict(graph.nodes(data="state")) == {n: x.replace("'", "") for n, x in states.items()}
        assert nx.get_edge_attributes(graph, "signal") | {("F", "I"): 0} == signals | {
            ("F", "I"): 0
        }
    assert nx.get_edge_attributes(graph, "weight") == search.epochs[1].weights
    nx.write_graphml(graph, tmp_path / "graph.graphml")


def test_an_edge_that_is_laid_again_goes_on_learning():
    search = simulation(bound=1, attempts=2)
    search.graph.remove_edge("T1", "F")
    search.graph.add_edge("T1", "F", weight=1)
    search.run()
    assert search.graph.edges["T1", "F"]["weight"] == search.epochs[1].weights["T1", "F"] != 1


def test_a_cut_edge_is_told_in_an_untraced_epoch_too_and_has_no_weight():
    graph = BINS["build"](SIZES, 10)
    graph.add_edge("I", "F", weight=1)
    search = simulation(graph, bound=1, attempts=3, trace=1, cost=lambda nodes: 3)
    search.graph.remove_edge("I", "F")
    search.run_epoch()
    search.run_pass()
    search.graph.remove_edge("B4", "F")
    search.run()
    told = search.trace.text("epoch")
    assert "the edge B4 → F is removed" in told and "Only 1 of" in told
    assert "on T1→F" in told and "on I→F" not in told and ("I", "F") not in search.best.weights


def test_a_weight_that_is_written_during_a_pause_is_the_one_that_runs():
    search = simulation()
    search.graph.edges["T6", "F"]["weight"] = 9
    search.run_epoch()
    assert search.epochs[0].weights["T6", "F"] == 9
    assert "F = (T6, B1)" in str(search.trace).splitlines()[1]


def test_ctrl_c_pauses_after_the_pass():
    class Interrupted(BINS["Bin"]):
        def activation(self):
            if self.t == 2:
                signal.raise_signal(signal.SIGINT)
            return super().activation()

    search = simulation(strategy="none")
    search.graph.nodes["B2"]["node"] = Interrupted(10)
    with pytest.raises(KeyboardInterrupt):
        search.run()
    assert search.run() == simulation(strategy="none").run()


def test_a_rule_of_ones_own_may_give_up():
    class Twice:
        def start(self, context):
            return np.ones(context.problem.n)

        def learn(self, outcome):
            return None if outcome.repeat else outcome.weights

    assert [e.run for e in finished(strategy=Twice(), restarts=1).epochs] == [1, 1, 2, 2]


class Says(Node):
    def __init__(self, signal):
        self.signal, self.contents = signal, [1, 2, 3]

    def input(self):
        return 0

    activation = input

    def output(self):
        return self.signal


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        (None, {"value": bins_used}, "cost or value"),
        (None, {"bound": None}, "A loose one will do"),
        (None, {"bound": 4}, "cost 3 beats the bound of 4"),
        (None, {"cost": lambda nodes: np.inf}, "cost must be a finite number"),
        (None, {"cost": lambda nodes: nodes["X"]}, "Your cost failed: KeyError"),
        (None, {"solution": lambda nodes: nodes["F"]}, "== cannot compare"),
        (None, {"solution": lambda nodes: [np.ones(2)]}, "== cannot compare"),
        (None, {"engine": "fast"}, "engine stays with the knapsack"),
        (None, {"strategy": "evolve"}, "stay with the knapsack"),
        (None, {"epoch": 3}, "epochs"),
        (lambda g: g.add_edge("T1", "F", weight=7), {}, "T1 → F is ω"),
        (lambda g: [edge.clear() for edge in g.edges.values()], {}, "Nothing can be learnt"),
        (lambda g: g.remove_edge("I", "B1"), {}, "No edge leads to B1 from an earlier layer"),
        (lambda g: g.add_node("F", node=Says({"T1": 1})), {}, "F has no signal for I"),
        (
            lambda g: g.add_node("F", node=Says(Control.NEXT_PASS)),
            {"trace": False},
            "has sent no 2",
        ),
        (lambda g: g.remove_edge("F", "T1"), {}, "Your node Item failed on T1 in pass 1"),
    ],
)
def test_a_slip_is_named(change, options, cause):
    graph = BINS["build"](SIZES, 10)
    if change:
        change(graph)
    with pytest.raises(SettingsError, match=cause):
        finished(graph, **options)


@pytest.mark.parametrize(
    "use",
    [
        augnet.solve,
        augnet.play,
        augnet.slides,
        augnet.Lab,
        plots.convergence,
        lambda given: augnet.save(given, "never.json"),
        lambda given: worksheets("never", problem=given),
        lambda given: FastEngine(given, None, None, "tables"),
    ],
)
def test_the_rest_says_that_it_stays_with_the_knapsack(use):
    search = finished(strategy="none")
    for given in (search, search.trace, search.graph):
        with pytest.raises(AugnetError, match="with the knapsack"):
            use(given)


def written(animation, frame):
    animation.frame(frame)
    keys = [label for ax in animation.canvas.plots for label in ax.get_legend_handles_labels()[1]]
    return [words for words, _ in animation.canvas.texts] + keys


def test_a_frame_shows_one_moment():
    search = finished()
    passes, signals = augnet.animate(search), augnet.animate(search.trace, "signal")
    assert (len(passes), len(signals)) == (6 * len(search.epochs) + 1, 24 * len(search.epochs) + 1)
    assert {"epoch 1 · pass 2", "(T2, B1)", "4 × 1"} <= {*written(passes, 1)}
    assert "(T1, B1)" in written(signals, 6) and "(T2, B1)" in written(signals, 7)
    assert "epoch 1: 3" in written(passes, 5) and "epoch 1: 3" not in written(passes, 4)
    assert {f"result: epoch {search.best.k}", "best so far: 2"} <= {*written(passes, -1)}


def test_an_untraced_search_is_not_told_to_run_further():
    with pytest.raises(SettingsError, match="trace=False"):
        augnet.animate(finished(trace=False))


def test_signals_move_in_a_movie(tmp_path):
    search = simulation()
    search.run_pass()
    with Image.open(augnet.animate(search).save(tmp_path / "run.gif")) as movie:
        assert movie.n_frames > 8


def test_the_window_keeps_its_place_across_levels():
    window = Window(Figure(), augnet.animate(finished()).scene, "pass", 1)
    window.step(7)
    window.choose("signal")
    window._on_click(SimpleNamespace(inaxes=window.canvas.plots[0], xdata=1))  # on the chart
    assert "epoch 2 · pass 2 · layer 3" in [words for words, _ in window.canvas.texts]


def test_an_edited_knapsack_is_drawn_as_its_graph():
    cut = augnet.Simulation(augnet.example("first"), heuristic="kmw", strategy="none")
    cut.graph.remove_edge("T2", "K")
    words = written(augnet.animate(cut.run()), 0)
    assert [label for label in words if "×" in label and label[0].isdigit()] == [
        f"{value} × 1" for item, value in enumerate(cut.problem.values.astype(int)) if item != 1
    ]
    result = " ".join(written(augnet.animate(cut), -1))
    assert all(part in result for part in ("T2 → K is removed", "T4 Tent", "Tent, Food]", "t = 4"))


class Odd(Says):
    def input(self):
        return self.signals().values()

    def activation(self):
        return np.inf, (x for x in self.received)


@pytest.mark.parametrize("sent", [None, np.array([0.5, 2]), {"x": 1}.keys(), np.nan, True])
def test_any_name_state_and_signal_is_traced_and_drawn(sent, tmp_path):
    graph, end = nx.DiGraph([(0, (1, 2)), ((1, 2), "$<F_$"), ("$<F_$", 0)], name="$a_$ <b>"), 2
    for layer, node in enumerate([augnet.InitialNode(), Odd(sent), Odd(end)]):
        graph.add_node([*graph][layer], node=node, layer=layer)
    questions = {"value": lambda nodes: 1, "solution": lambda nodes: {"a": 1}.items()}
    search = NetworkSimulation(graph, bound=2, strategy="none", **questions)
    assert search.run().solution == search.run().solution == [("a", 1)]
    assert "(1, 2) input: [1]" in search.trace.text("signal")
    nx.write_gexf(search.trace.graph_at(-1), tmp_path / "graph.gexf")
    assert nx.read_gexf(tmp_path / "graph.gexf")["$<F_$"]["0"]["signal"] == end
    assert augnet.animate(search).trace is search.trace
    assert {"(1, 2)", "$<F_$"} <= {*written(augnet.animate(search), 0)}
    assert plots.network(graph, Figure().add_subplot()).collections
