"""Each built-in problem shows what it says, and the course is true and up to date."""

import re
from functools import cache

import numpy as np
import pytest
from support import ROOT, brute_force, of_type, run, simulated

import augnet
from augnet.bench import SeedSweep
from augnet.bound import lp_bound
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.steps.arithmetic import calculate
from augnet.lab.lesson.screens import check_lesson
from augnet.lab.lesson.source import load_lesson
from augnet.learning import decisions
from augnet.network import events
from augnet.problem.examples import EXAMPLES, example

SUM = re.compile(r"((?:[\d.]+|[()]| ?[-+−×/] ?)+) = (\d+(?:\.\d+)?)")


def alone(name, heuristic="kmw", **options):
    return simulated(example(name), heuristic=heuristic, strategy="none", **options)


@cache
def course():
    return check_lesson(load_lesson())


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


@pytest.mark.parametrize(("weights", "value"), [({}, 53), ({1: 1.25}, 66), ({2: 0.75}, 66)])
def test_one_weight_mends_the_rucksack(weights, value):
    simulation = augnet.Simulation(example("rucksack"), heuristic="kmw", strategy="none")
    for item, weight in weights.items():
        simulation.set_weight(item, weight)
    assert simulation.run().value == value
    assert brute_force(example("rucksack")) == 66


@pytest.mark.slow
def test_over_many_seeds_a_middling_alpha_does_best():
    def total(alpha):
        options = {"heuristic": "kmw", "epochs": 10, "restarts": 0, "alpha": alpha}
        return sum(augnet.solve(example("alpha"), seed=seed, **options).value for seed in range(4))

    assert total(0.001) > max(total(0.00001), total(0.1))


def test_the_course_is_made_from_the_lesson():
    """To renew it: augnet lesson -o docs/course.md --overwrite"""
    assert (ROOT / "docs" / "course.md").read_text(encoding="utf-8") == course()


def test_every_sum_in_the_course_comes_out_on_a_calculator():
    sums = SUM.findall(" ".join(course().split()))
    assert len(sums) > 10
    for left, printed in sums:
        last_digit = 10.0 ** -len(printed.partition(".")[2])
        worked = calculate(left.strip().replace("×", "*"))
        assert worked == pytest.approx(float(printed), abs=0.5001 * last_digit), left


def test_what_the_course_says_of_its_searches_in_its_own_words():
    """These numbers are typed into the lesson, and not read from the run."""
    rucksack = example("rucksack")
    static = simulated(rucksack).trace
    assert round(static.epoch(3).weights[1], 2) == 0.79
    parts = [3 / 7, 1, 5 / 7, 0, 0]
    assert [static.header.upper_bound, rucksack.values @ parts] == pytest.approx([79, 79])
    assert rucksack.requirements @ parts == pytest.approx(rucksack.capacities)
    steps = [static.epoch(k + 1).weights[1] - static.epoch(k).weights[1] for k in (1, 2, 3)]
    assert round(max(map(abs, steps)), 1) == 0.5
    removals = of_type(alone("rucksack", "st").trace, events.KnapsackActivation)[:4]
    assert [rucksack.items[one.item] for one in removals] == [
        "Stove",
        "Sleeping bag",
        "Food",
        "Water",
    ]
    assert of_type(static, decisions.Backtracked)[0].k == 4 + 10
    dynamic = simulated(rucksack, strategy="dynamic")
    raises = of_type(dynamic.trace, decisions.AlphaRaised)
    assert [raised.k for raised in raises] == [51]
    assert of_type(dynamic.trace, decisions.StageTwo)[0].k == dynamic.result.best_epoch == 54
    drifting = simulated(example("backtrack"), bf=1000).trace
    assert [epoch.value for epoch in drifting.epochs if not epoch.repeat] == [53, 42, 39]
    assert augnet.prove(example("alpha")).value == 8792


PARTS_OUT = {"strategy": "noise"}, {"strategy": "elite"}, {"rf": 0}, {"error": "off"}, {"bf": 0}


def raced(problem):
    """The values of ten seeds: a row for static, and one for each of its rivals."""
    settings = augnet.Settings(heuristic="kmw", attempts=250)
    methods = {str(one): settings.from_options(settings, **one) for one in ({}, *PARTS_OUT)}
    (sweep := SeedSweep(problem, methods, range(10))).run()
    return np.array([[one.value for one in group.results] for group in sweep.summary().groups])


def test_what_the_last_chapter_says_of_its_races():
    static, *rivals = raced(race := example("race"))
    tallies = [((one > static).sum(), (one < static).sum()) for one in rivals]
    assert tallies[2:] == [(1, 2), (2, 2), (1, 8)]
    assert static.mean() < rivals[1].mean() < rivals[0].mean()
    elite = augnet.solve(race, heuristic="kmw", strategy="elite", attempts=250).record
    (moved,) = of_type(elite.replay(20), decisions.CentresMoved)
    held = elite.packed()[:20, 25]
    assert (held.sum(), round(moved.centres[25], 3)) == (11, 0.934)
    assert not held[np.argsort(-elite.value[:20])[:2]].any()
    (last,) = of_type(elite.replay(240), decisions.CentresMoved)
    ends = np.argsort(last.centres)[[-1, -2, 1, 0]]
    figures = {f"T{i + 1} ({last.in_elite[i]:.0%})": round(last.centres[i], 2) for i in ends}
    assert figures in [step.figures for step in load_lesson().chapters[-1].steps]
    assert 18 in elite.items_in(elite.row(elite.best_epoch))


@pytest.mark.slow
def test_the_last_chapters_problem_is_the_most_typical_of_forty():
    problems = [augnet.generate(40, 5, seed=seed) for seed in range(40)]
    gaps = np.array([100 - 100 * raced(p).mean(axis=1) / lp_bound(p).value for p in problems])
    differences = gaps[:, 1:] - gaps[:, :1]
    nearest = ((differences - np.median(differences, axis=0)) ** 2).sum(axis=1).argmin()
    assert problems[nearest].renamed("race") == example("race")
    assert (differences < 0).sum(axis=0).tolist() == [36, 34, 24, 20, 2]


def test_the_course_names_each_symbol_in_words_before_it_uses_it():
    text = " ".join(re.sub(r"(?m)^#.*", "", course()).split())
    for symbol, term in GLOSSARY.items():
        is_symbol = symbol in ("c̃", *"Gωαε") or (len(symbol) > 1 and symbol.isupper())
        if is_symbol and (use := re.search(rf"(?<!\w){symbol}(?!\w)", text)):
            assert text[: use.end() + 1].endswith(f"**{term.label}"), symbol
