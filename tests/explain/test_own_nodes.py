"""A node that a user has changed is told by its inputs and results, in every view."""

import json
import re
from dataclasses import replace
from functools import cache

import pytest
from matplotlib.mathtext import MathTextParser

import augnet
from augnet import InitialNode, ItemNode, KnapsackNode
from augnet.base.event import Origin
from augnet.errors import SettingsError
from augnet.explain import Explanation, explain, why
from augnet.explain.steps.arithmetic import calculate
from augnet.explain.steps.workings import workings_after, workings_before
from augnet.network import Node, events
from augnet.view import text

FIRST = augnet.example("first")
REFILLED, BRIEF = augnet.generate(6, 2, seed=3), {"alpha": 0.02}
OPTIONS = {InitialNode: "initial_node", ItemNode: "item_node", KnapsackNode: "knapsack_node"}
RANKS = "has the (largest|smallest) G|does not (beat|undercut)|packs the best|takes out the worst"
REFILLS = "greatest ci|most valuable|puts back the best|worth more"
FEEDBACK = "OFKT\\d = 1 if|K tells T\\d"
# The methods of each node, with what must not be said once one of them is overridden.
CLAIMS = {
    (InitialNode, "receive input"): r"IFI\(0\)|OFKI of the pass before",
    (InitialNode, "activate activation"): r"\(t\+1, k\)|This is pass",
    (InitialNode, "send output"): "OFI = 1 if|wakes every",
    (ItemNode, "receive input"): r"IFT\d = OFI|hears the signal|is woken|wakes every",
    (ItemNode, "activate activation"): "= 1 at first|competes from|switches off",
    (ItemNode, "send output"): r"θT\d? · c|offers? (K )?(its|their) value",
    (KnapsackNode, "receive input"): r"OFTK\d? · ω|multipli|× weight|\d × \d",
    (KnapsackNode, "begin_epoch"): "RCj = bj|ERUj = Σ|an empty knapsack",
    (KnapsackNode, "utility activate"): r"Σ\((A|CS)|divides",
    (KnapsackNode, "activate activation"): f"{RANKS}|{REFILLS}|KV ← KV",
    (KnapsackNode, "assign"): "has the largest G|does not beat|packs the best|largest utility",
    (KnapsackNode, "remove"): "has the smallest G|does not undercut|takes out the worst",
    (KnapsackNode, "restore"): REFILLS,
    (KnapsackNode, "send output"): f"1 to go on|{FEEDBACK}",
    (KnapsackNode, "output_to_initial"): "1 to go on|K asks I",
    (KnapsackNode, "output_to_items"): FEEDBACK,
}
CASES = [(base, method, said) for (base, all), said in CLAIMS.items() for method in all.split()]
NEVER = r"KMW(?!(?: and ST)? changed)|\bST\b(?! changed)"
NEVER += "|greedy KMW|No single pass|Greedy packs|just greedy"


def overriding(base, method):
    return type("Mine", (base,), {method: lambda self: getattr(base, method)(self)})


def traced(node=None, problem=FIRST, **options):
    own = {option: node for base, option in OPTIONS.items() if node and issubclass(node, base)}
    simulation = augnet.Simulation(problem, **{"epochs": 2, "restarts": 0} | own | options)
    simulation.run()
    return simulation.trace


def saved(trace, tmp_path):
    trace.save(tmp_path / "run.jsonl")
    return augnet.Trace.load(tmp_path / "run.jsonl")


def as_text(trace):
    whys = [
        str(why(item, state))
        for phase, state in trace.walk_phases()
        if isinstance(phase, events.KnapsackActivation)
        for item in range(trace.problem.n)
    ]
    return "\n".join([text.as_text(trace, "signal"), *whys])


def in_the_player(trace):
    from augnet.explain.quiz.selection import quiz_data
    from augnet.explain.storyboard import Story
    from augnet.view.player.epoch_data import steps_data
    from augnet.view.player.page_data import search_data

    story, every = Story(trace), {epoch.k for epoch in trace.epochs}
    data = search_data(story.record, None, bool) | steps_data(story, every, every, bool)
    del data["glossary"]
    return json.dumps([data, quiz_data(story)], ensure_ascii=False)


@cache
def usual():
    trace = traced(problem=REFILLED, **BRIEF)
    return as_text(trace) + in_the_player(trace)


@pytest.mark.parametrize(("base", "method", "claims"), CASES)
def test_an_overridden_function_makes_none_of_the_papers_claims(base, method, claims, tmp_path):
    assert re.search(claims, usual())
    trace = saved(traced(overriding(base, method), REFILLED, **BRIEF), tmp_path)
    said = as_text(trace) + in_the_player(trace)
    assert not re.findall(f"{claims}|{NEVER}", said)
    assert f"Your Mine overrides {method}." in said


@pytest.mark.slow
@pytest.mark.parametrize(("base", "method", "claims"), CASES)
def test_nor_do_the_slides_or_the_animator(base, method, claims):
    drawn_without(overriding(base, method), claims)


def drawn_without(node, claims):
    from augnet.view.animator.canvas import Canvas

    trace, said = traced(node, heuristic="kmw"), []
    commit = Canvas.commit
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Canvas, "commit", lambda self: (said.extend(self.texts), commit(self)))
        for level, frames in (("signal", range(10)), ("pass", (0, 1, -2, -1))):
            animation = augnet.animate(trace, level)
            for frame in frames:
                animation.frame(frame)
    assert said
    with pytest.warns(UserWarning, match="no weight map"):
        slides = augnet.slides(trace).slides
    words = [*(one for one, _ in said), *(f"{s.title} {s.note} {s.step}" for s in slides)]
    assert not re.findall(f"{claims}|{NEVER}", "\n".join(words))


class Modest(ItemNode):
    def output(self):
        return super().output() ** 0.5


class Stated(Modest):
    formulas = {"output": "(theta{i} * c{i}) ** 0.5"}  # noqa: RUF012


class Last(KnapsackNode):
    def assign(self):
        return max(filter(self.knapsack.fits, self.utilities), default=None)


def test_the_manuals_node_is_drawn_truly():
    drawn_without(Modest, CLAIMS[ItemNode, "send output"])


def first_of(trace, kind):
    return trace.explain(next(at for at, event in enumerate(trace) if isinstance(event, kind)))


def test_a_function_shows_its_inputs_and_its_result():
    said = first_of(traced(Modest), events.ItemOutput)
    assert said.equation == "OFTK1 = output(θT1, c1) = output(1, 25) = 5"
    assert said.origin == Origin.USER
    assert "IFK1 = OFTK1 · ω1 = 5 · 1 = 5" in as_text(traced(Modest))


def test_a_stated_formula_is_filled_in(tmp_path):
    trace = saved(traced(Stated), tmp_path)
    assert first_of(trace, events.ItemOutput).equation == (
        "OFTK1 = (θT1 · c1) ^ 0.5 = (1 · 25) ^ 0.5 = 5"
    )
    for event, state in trace.walk():
        if isinstance(event, events.ItemOutput):
            _, worked, result = explain(event, state).numbers.split(" = ")
            assert calculate(worked) == pytest.approx(float(result), rel=0.005)


def test_a_formula_may_use_the_room_that_k_had():
    class ByWeight(KnapsackNode):
        formulas = {"utility": "IFK{i} * RC1 / A{i},1"}  # noqa: RUF012

        def utility(self):
            room, needs = self.knapsack.residual_capacity[0], self.knapsack.needs
            return {item: self.ifk[item] * room / needs[item][0] for item in self.open_items}

    said = as_text(traced(ByWeight, heuristic="kmw"))
    assert f"G1 = IFK1 · RC1 / A1,1 = 25 · {FIRST.capacities[0]:g} / " in said
    assert "does not give" not in said


def test_a_formula_that_is_wrong_or_outdated_is_not_shown():
    wrong = type("Wrong", (Modest,), {"formulas": {"output": "2 * c{i}"}})
    said = first_of(traced(wrong), events.ItemOutput)
    assert said.equation == "OFTK1 = output(θT1, c1) = output(1, 25) = 5"
    assert "does not give this result" in said.sentence
    newer = type("Newer", (Stated,), {"output": lambda self: self.state})
    assert "does not give" not in str(first_of(traced(newer), events.ItemOutput))
    with pytest.raises(SettingsError, match=r"method names to formulas, not .'ouput'"):
        traced(type("Typo", (Modest,), {"formulas": {"ouput": "1"}}))


def test_an_early_trace_does_not_say_what_was_overridden(tmp_path):
    trace = traced(Modest)
    trace.header = replace(trace.header, overrides={})
    said = as_text(saved(trace, tmp_path))
    assert b"overrides" not in (tmp_path / "run.jsonl").read_bytes()
    assert not re.search("|".join(v for (base, _), v in CLAIMS.items() if base is ItemNode), said)
    assert "does not say what that overrides" in said


@pytest.mark.filterwarnings("ignore:Your own")
def test_greedy_is_the_papers_greedy():
    result = augnet.solve(FIRST, heuristic="kmw", knapsack_node=Last, strategy="none")
    assert result.value != 75
    assert (result.record.greedy, result.record.greedy_value) == ({}, 75)
    assert "Greedy packed 75 and with your changes" in text.as_text(result.trace_epoch())


def test_a_change_that_no_override_shows_is_caught_by_its_numbers():
    simulation = augnet.Simulation(FIRST, heuristic="kmw", strategy="none")
    simulation.network.items[2].value = 100
    simulation.run_pass()
    said = text.as_text(simulation.trace, "signal")
    assert f"OFTK3 = output(θT3, c3) = output(1, {FIRST.values[2]:g}) = 100" in said
    assert "offer their values" not in said


def test_what_send_puts_on_an_edge_is_what_is_told():
    class Loud(ItemNode):
        def send(self):
            super().send()
            self.to_knapsack["signal"] *= 2

    assert "IFK1 = OFTK1 · ω1 = 50 · 1 = 50" in as_text(traced(Loud))


def test_a_node_that_moves_more_than_its_choice():
    class Hasty(KnapsackNode):
        def activate(self):
            super().activate()
            if not self.epoch_over:
                super().activate()

    trace = traced(Hasty, heuristic="kmw")
    assert "K has also moved T" in as_text(trace)
    for _, state in trace.walk_phases():
        assert FIRST.value_of(state.packed) == state.value


def test_recording_does_not_begin_an_epoch_twice():
    begun = []

    class Counting(KnapsackNode):
        def begin_epoch(self):
            begun.append(self.t)
            super().begin_epoch()

    assert len(traced(Counting).epochs) == len(begun)


class Listener(Node):
    formulas = {"activation": "received / 2"}  # noqa: RUF012

    def input(self):
        return sum(edge["signal"] for edge in self.incoming.values())

    def activation(self):
        return self.received / 2

    def output(self):
        return 0


def edited(edit):
    simulation = augnet.Simulation(FIRST, heuristic="kmw", strategy="none")
    edit(simulation.graph)
    simulation.run()
    return simulation.trace


def test_a_listener_shows_its_inputs_and_costs_no_other_node_its_explanation(tmp_path):
    def listen(graph):
        graph.add_node("L", node=Listener(), layer=3)
        graph.add_edges_from([("T1", "L"), ("K", "L")])

    trace = saved(edited(listen), tmp_path)
    told, usual = (
        [str(explain(*at)) for at in one.walk() if isinstance(at[0], events.NodeEvent)]
        for one in (trace, edited(bool))
    )
    assert [said for said in told if "L is a node of your own" not in said] == usual
    said = as_text(trace)
    assert "received = input(T1, K) = input(25, 1) = 26" in said
    assert "state = received / 2 = 26 / 2 = 13" in said


@pytest.mark.parametrize(
    ("edge", "claims"),
    [
        (("I", "T2"), "IFT2 = OFI|hears the signal|wakes every"),
        (("T2", "K"), "θT2 · c2|OFTK2 · ω2|each value|offer their values"),
        (("K", "T2"), "θT2 = 1 at first|K tells T2|still competes"),
    ],
)
def test_a_cut_edge_costs_only_the_functions_at_its_ends(edge, claims):
    trace = edited(lambda graph: graph.remove_edge(*edge))
    said = as_text(trace) + "\n".join(str(explain(*at)) for at in trace.walk())
    assert not re.findall(claims, said)
    assert f"The edge {' → '.join(edge)} is cut." in said
    assert "θT1 · c1" in said
    assert "has the largest G" in said


def test_one_replaced_node_is_told_like_a_class():
    trace = edited(lambda graph: graph.add_node("T2", node=Stated(1, FIRST.values[1])))
    said = "\n".join(str(explain(*at)) for at in trace.walk())
    assert "OFTK2 = (θT2 · c2) ^ 0.5" in said
    assert "OFTK1 = θT1 · c1" in said
    assert "offer their values" not in as_text(trace)


@pytest.mark.slow
def test_every_kind_of_explanation_compiles_as_latex():
    traces = [traced(problem=REFILLED, epochs=6, strategy="dynamic", bf=1), traced(Stated)]
    traces += [traced(Last, reading="printed"), traced(strategy="evolve", epochs=30)]
    traces += [traced(strategy="elite", epochs=None, attempts=50), traced(strategy="noise")]
    traces += [traced(overriding(KnapsackNode, "send")), edited(lambda g: g.remove_edge("T2", "K"))]
    steps = [
        step
        for trace in traces
        for at in trace.walk_phases()
        for step in (explain(*at), *workings_before(*at), *workings_after(*at))
    ]
    steps.append(Explanation(r"50% of $x_1 \input{a} # ~ ^", "(a^ / ((", ""))
    sources = {source for step in steps for source in (step.formula_latex, step.numbers_latex)}
    for shape in {re.sub(r"[\d.]+", "1", source) for source in sources if source}:
        assert re.sub(r"\s", " ", shape).isascii()
        assert "?" not in shape
        MathTextParser("path").parse(f"${shape}$")


def test_latex_keeps_text_as_text_and_sets_powers():
    source = Explanation(r"50% of $x_1 \input{a} #a ~ ^ & √2", "", "").formula_latex
    MathTextParser("path").parse(f"${source}$")
    assert r"\input" not in source
    assert r"50}\mathrm{\ \%\ of\ \$x\_1" in source
    power = first_of(traced(Stated), events.ItemOutput).numbers_latex
    assert r"\right)}^{\mathrm{0.5}}" in power


@pytest.mark.parametrize(
    ("source", "told"),
    [("K", "activation(1, 0, 1, 2) = 1"), ("I", "activation(0, 1, 1, 2) = 1"), ("I", "input(0)")],
)
def test_no_signal_is_said_to_cross_a_cut_edge(source, told):
    simulation = augnet.Simulation(FIRST, heuristic="kmw", strategy="none")
    simulation.graph.remove_edge(source, "T2")
    simulation.run()
    assert told in text.as_text(simulation.trace, level="signal")


def test_a_formula_that_cannot_be_checked_says_so():
    class Generous(ItemNode):
        formulas = {"output": "bonus * c{i}"}  # noqa: RUF012

        def output(self):
            return 2 * super().output()

    simulation = augnet.Simulation(FIRST, item_node=Generous)
    simulation.run(until=events.ItemOutput)
    assert "not checked" in simulation.trace.explain(-1).sentence
