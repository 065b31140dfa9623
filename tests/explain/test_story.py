import re

import pytest
from matplotlib.mathtext import MathTextParser
from support import ROOT, simulated

import augnet
from augnet.errors import SettingsError
from augnet.explain import tables
from augnet.explain.labels import typeset
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.storyboard import Story
from augnet.explain.tables import board
from augnet.explain.verdict import Verdict
from augnet.explain.weight_map import weight_map
from augnet.search import record_of

FIRST = augnet.example("first")


def moments(story, level, **options):
    return [story.moment(stop) for stop in story.stops(level, **options)]


def test_the_story_of_the_rucksack():
    assert [m.headline for m in moments(Story(simulated(FIRST).trace), "epoch")] == [
        "Epoch 1: greedy KMW, with every ω at 1, packs Sleeping bag, Water and Food, worth 75.",
        "Epochs 2–3 only repeat earlier packings, worth 75, while the weights move on "
        "(our reading).",
        "Epoch 4: Tent replaced Water. 75 → 80, the best so far.",
        "Epoch 5: Water replaced Food. 80 → 78; the best is still 80.",
        "Greedy packed 75 and the search found 80: the optimum.",
    ]


@pytest.mark.parametrize("level", ["signal", "pass", "epoch"])
@pytest.mark.parametrize("heuristic", ["kmw", "st"])
def test_a_moment_holds_the_numbers_of_its_own_epoch_and_pass(level, heuristic):
    trace = simulated(FIRST, heuristic=heuristic, epochs=2, restarts=1).trace
    *told, result = moments(Story(trace), level, repeats=True)
    for moment in told:
        state = moment.state
        assert tuple(state.ran_with) == trace.epoch(state.k).weights or state.k > len(trace.epochs)
        if ranking := tables.ranking(state):
            assert ranking.t == state.t
        if moment.stop.chapter and moment.next_weights:
            assert moment.next_weights == trace.epoch(state.k + 1).weights
    assert result.state.value == max(epoch.value for epoch in trace.epochs)


def test_repeats_fold_and_open():
    story = Story(simulated(FIRST, strategy="dynamic", epochs=6, bf=2).trace)
    assert len(story.stops("epoch")) == 10
    assert len(story.stops("epoch", repeats=True)) == 181
    assert any("α raised to 0.0081" in moment.headline for moment in moments(story, "epoch"))


def test_the_board():
    shown = board(Story(simulated(FIRST).trace))
    assert [chapter.span for chapter in shown.chapters] == ["1", "2–3", "4", "5"]
    assert shown.cells[1] == ("in", "in", "left", "entered")
    large = board(Story(simulated(augnet.example("core")).trace, prove=False), most_rows=4)
    assert len(large.items) == 4 and all(len({*row}) > 1 for row in large.cells)


def test_greedy_is_found_for_an_excerpt_too():
    verdict = Story(augnet.solve(FIRST, heuristic="kmw").trace_epoch()).verdict
    assert (verdict.greedy, verdict.value, verdict.optimum) == (75, 80, 80)


def test_a_heuristic_of_ones_own_is_not_taken_for_ours_whatever_origin_it_claims():
    class ByValue:
        origin = "paper"

        def utility(self, item, signal, knapsack):
            return signal

    trace = simulated(FIRST, heuristic=ByValue(), epochs=3).trace
    assert weight_map(record_of(simulated(FIRST, epochs=3).trace)).regions
    with pytest.raises(SettingsError, match="only names it"):
        weight_map(record_of(trace))


def test_an_excerpt_does_not_take_a_later_epoch_for_the_next():
    record = augnet.solve(augnet.example("core"), strategy="evolve", epochs=2000).record
    story = Story(record.replay(*record.k[:2].tolist()))
    first, later = story.epochs
    assert later.k > first.k + 1
    assert story.next_weights(first) != later.weights


def test_a_verdict_says_how_far_it_falls_short():
    assert Verdict(78, 75, 80, 100).standing == "2 (2.5%) short of the optimum, 80"
    assert Verdict(78, 75, None, 100).standing.startswith("at most 22% below")
    assert not Verdict(78, 75, None, 78).optimal


def test_a_version_1_trace_is_told():
    story = Story(augnet.Trace.load(ROOT / "tests/trace/version-1.jsonl"))
    assert all(m.headline for level in ("signal", "epoch") for m in moments(story, level))


def test_subscripts_and_fractions():
    assert typeset.mathtext(typeset.parse("G2 = 24 / (5/18 + RCj)")) == (
        r"{G}_{2}=\frac{\mathrm{24}}{\frac{\mathrm{5}}{\mathrm{18}}+{\mathrm{RC}}_{j}}"
    )
    long = typeset.shortened(typeset.parse("1 / (1 + 2 + 3 + 4 + 5 + 6)"), 4)
    assert re.sub("<.*?>", "", typeset.mathml(long)) == "11+2+…+6"


def test_every_formula_can_be_set_and_its_symbols_are_in_the_glossary():
    traces = [simulated(FIRST, heuristic=h, epochs=2, bf=1).trace for h in ("kmw", "st", "priced")]
    said = {
        step.equation for t in traces for m in moments(Story(t), "signal") for _, step in m.steps
    }
    shapes = {re.sub(r"[\d.]+", "1", equation): equation for equation in said}
    for formula in [*shapes.values(), r"<b>$\x{ / ((a^2 %#&", "/ ) () / ()"]:
        parts = typeset.parse(formula)
        assert MathTextParser("path").parse(f"${typeset.mathtext(parts)}$").width > 0
        assert {*re.findall('data-term="(.*?)"', typeset.mathml(parts))} <= GLOSSARY.keys()
        assert "<b>" not in typeset.mathml(parts) + typeset.wrapping_mathml(parts)


def test_a_formula_on_screen_may_break_before_a_sum_but_not_within_a_clause():
    def pieces(formula):
        markup = typeset.wrapping_mathml(typeset.parse(formula)).replace("\u00a0", "")
        return re.sub("<.*?>", "", markup.replace("</math>", "|"))

    assert pieces("G = 2 · 3 + 4") == "G|=2×3|+4|"
    assert pieces("1 / (1 + 2 + 3 + 4)") == "1/(1|+2|+3|+4)|"
    assert pieces("IFI = 1 if it's on; 0 to stop") == "IFI=1if it's on;|0to stop|"


def test_an_epoch_changed_by_hand_is_neither_folded_nor_credited_to_learning():
    simulation = augnet.Simulation(FIRST, heuristic="kmw", epochs=3, restarts=0)
    simulation.run_epoch()
    simulation.set_weight(2, 0.9)
    simulation.run()
    story = Story(simulation.trace)
    assert [chapter.span for chapter in story.chapters()][:3] == ["1", "2", "3"]
    assert "with your changes the network found 80" in story.verdict.sentence


def test_without_learning_none_is_spoken_of():
    verdict = Story(simulated(FIRST, strategy="none").trace).verdict
    assert verdict.sentence == "Greedy packed 75: 5 (6.25%) short of the optimum, 80."
    assert verdict.with_advice.endswith("80. A search may find it.")
