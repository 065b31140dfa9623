"""Each built-in problem teaches what it says, and the course's answers are right."""

import re

import pytest
from support import ROOT, brute_force, fits, of_type, run, simulated

import augnet
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.storyboard import Story
from augnet.explain.weight_map.builder import weight_map
from augnet.learning import decisions
from augnet.network import events
from augnet.problem.examples import EXAMPLES, example


def alone(name, heuristic="kmw", **options):
    return simulated(example(name), heuristic=heuristic, strategy="none", **options)


def first_utilities(name):
    return of_type(alone(name).trace, events.KnapsackActivation)[0].utilities


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_suggested_command_runs(name):
    code, out, _ = run(*EXAMPLES[name].command.split()[1:])
    assert (code, out.split(":")[0]) == (0, name)


def test_greedy_misses_and_learning_finds_the_optimum():
    assert (
        alone("first").result.value
        < simulated(example("first")).result.value
        == brute_force(example("first"))
    )


def test_kmw_and_st_disagree():
    kmw, st = (alone("disagree", heuristic).result for heuristic in ("kmw", "st"))
    assert (kmw.value, st.value, int((kmw.x != st.x).sum())) == (43, 57, 4)


def test_the_scarce_resource_reorders_g():
    first, second, *_ = of_type(alone("scarce").trace, events.KnapsackActivation)
    assert first.utilities[1] > first.utilities[2]
    assert second.utilities[1] < second.utilities[2]
    assert not {1, 2} & second.misfits.keys()  # both still fit


def test_the_refill_matters():
    assert alone("refill", "st", reading="printed").result.value == 39
    assert alone("refill", "st").result.value == brute_force(example("refill")) == 52


def test_a_backtrack_pays():
    simulation = simulated(example("backtrack"))
    (backtrack,) = of_type(simulation.trace, decisions.Backtracked)
    assert (backtrack.k, simulation.result.best_epoch) == (11, 13)
    assert simulation.result.value > simulated(example("backtrack"), bf=1000).result.value


def test_the_bound_is_reached():
    result = simulated(example("bound")).result
    assert (result.stop_reason, result.best_epoch, result.value) == ("bound", 2, result.upper_bound)


def test_the_core_fixes_items_both_in_and_out():
    result = augnet.solve(example("core"), strategy="evolve", epochs=999)
    (start,) = of_type(result.trace_epoch(), events.EpochStarted)
    assert set() < set(start.packed) < set(start.fixed)
    assert len(set(start.weights)) == 2


def frozen_ranking_value():
    problem, x = example("scarce"), [0] * 5
    for item, _ in sorted(first_utilities("scarce").items(), key=lambda pair: -pair[1]):
        x[item] = int(fits(problem, [*x[:item], 1, *x[item + 1 :]]))
    return problem.value_of(x)


def value_once_the_tent_is_packed():
    def packing(weight):
        simulation = augnet.Simulation(example("first"), heuristic="kmw", strategy="none")
        simulation.set_weight(3, weight)
        return simulation.run()

    return next(r.value for r in map(packing, (tenths / 10 for tenths in range(10, 40))) if r.x[3])


def last_alpha_of_stage_one():
    trace = simulated(example("first"), strategy="dynamic", alpha=1e-4, epochs=6, bf=2).trace
    return round(of_type(trace, decisions.AlphaRaised)[-1].alpha, 6)


COURSE = (ROOT / "docs" / "course.md").read_text(encoding="utf-8")
ANSWERS = [float(number) for number in re.findall(r"Answer</summary>(\d+(?:\.\d+)?)", COURSE)]


def test_the_answers_in_the_course():
    first, greedy = simulated(example("first")), alone("first").trace
    second_pass = next(i for i, event in enumerate(greedy) if event.t == 3)
    scarce = of_type(alone("scarce").trace, events.KnapsackActivation)[1]
    assert ANSWERS[:-1] == [
        brute_force(example("first")),
        greedy.state_at(second_pass).oftk[1],
        round(first_utilities("first")[3], 1),
        round(scarce.utilities[scarce.item], 1),
        alone("disagree", "st").result.value,
        alone("refill", "st").result.value - alone("refill", "st", reading="printed").result.value,
        value_once_the_tent_is_packed(),
        len({region.value for region in weight_map(Story(first.trace), ["T4", "T2"]).regions}),
        first.trace.epoch(4).value,
        simulated(example("backtrack"), bf=1000).result.value,
        simulated(example("first"), alpha=1e-4).result.value,
        last_alpha_of_stage_one(),
    ]
    assert f"would pack {frozen_ranking_value()}," in COURSE


@pytest.mark.slow
def test_the_last_answer_in_the_course():
    paper, ours = (augnet.solve(example("core"), strategy=s).value for s in ("static", "evolve"))
    assert ANSWERS[-1] == ours - paper
    assert f"packs {paper:.0f}." in COURSE and f"{ours:.0f} is the optimum" in COURSE
    assert augnet.prove(example("core"), 600).value == ours


def test_each_lesson_asks_before_it_answers():
    for lesson in COURSE.split("\n## ")[1:]:
        assert 0 < lesson.index("**Predict") < lesson.index("<details>")


def test_the_course_defines_each_symbol_from_the_glossary_before_using_it():
    text = " ".join(COURSE.split())
    lists = [" ".join(block.split()) for block in COURSE.split("\n\n")]
    defined = re.findall(r"- \*\*(.+?)\*\*: ", text)
    terms = {term.label: term for term in GLOSSARY.values()}
    assert all(f"**{label}**: {terms[label].meaning}" in text for label in defined)
    for symbol, term in GLOSSARY.items():
        if symbol in ("c̃", "tables only", *"Gωαε") or (len(symbol) > 1 and symbol.isupper()):
            used = re.compile(rf"(?<!\w){symbol}(?!\w)")
            first_use = next((block for block in lists if used.search(block)), None)
            assert first_use is None or f"**{term.label}**" in first_use, symbol
