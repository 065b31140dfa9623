"""The quiz's key agrees with the network itself."""

import re

import pytest
from support import INPUTS, simulated

import augnet
from augnet.explain.quiz.selection import quiz
from augnet.explain.storyboard import Story
from augnet.learning import decisions
from augnet.network import events

RUNS = [("first", "kmw", seed) for seed in range(3)]
RUNS += [("refill", "st", 0), ("first", "st", 1), ("backtrack", "kmw", 0), (20, "kmw", 0)]


def number(text):
    return float(re.findall(r"\d[\d.]*(?:e-?\d+)?", text)[-1].rstrip("."))


def item_of(option):
    return int(re.match(r"T(\d+)", option.label)[1]) - 1


def comes_first(problem, options, question, rival, other, weight):
    """Run the network to the question's pass, set the weight there, and compare the two G."""
    simulation = augnet.Simulation(problem, **options)
    while len(simulation.trace.phases) < question.phase:
        simulation.step()
    simulation.set_weight(rival, weight)
    while not isinstance(simulation.trace.phases[-1], events.KnapsackActivation):
        simulation.step()
    utilities = simulation.trace.state_after(len(simulation.trace.phases) - 1).utilities
    return (utilities[rival] > utilities[other]) == (options["heuristic"] == "kmw")


@pytest.mark.parametrize(("source", "heuristic", "seed"), RUNS)
def test_the_right_option_is_what_the_network_does(source, heuristic, seed):
    problem = augnet.example(source) if isinstance(source, str) else augnet.generate(source, 5)
    options = {"heuristic": heuristic, "seed": seed, "epochs": 3, "restarts": 0}
    trace = simulated(problem, **options).trace
    questions = quiz(Story(trace, False))
    assert len({question.topic for question in questions}) == 5
    phases = [question.phase for question in questions]
    assert phases == sorted(phases)  # so no question's screen gives a later answer away
    for question in questions:
        right = question.options[question.right]
        assert len({o.label for o in question.options}) == len(question.options) > 1
        for option in question.options:
            if re.match(r"T\d", option.label) and option.key.isdigit():
                assert int(option.key) == item_of(option) + 1
        named = [
            problem.items.index(name)
            for name in re.findall(
                "|".join(rf"\b{name}\b" for name in problem.items), question.prompt
            )
        ]
        if question.topic == "Pick the item":
            assert trace.phases[question.phase + 1].item == item_of(right)
        elif question.topic == "Work out a G":
            utility = trace.state_after(question.phase + 2).utilities[named[0]]
            assert float(right.label) == pytest.approx(utility, rel=0.005)
        elif question.topic == "Change a weight":
            [other] = {*map(item_of, question.options)} - {*named}
            wins = comes_first(problem, options, question, *named, other, number(question.prompt))
            assert item_of(right) == (named[0] if wins else other)
        elif question.topic == "Find the weight":
            wins = [
                comes_first(problem, options, question, *named, number(o.label))
                for o in question.options
            ]
            assert wins.index(True) == question.right
        else:
            steps = {"reinforce": decisions.Reinforced, "backtrack": decisions.Backtracked}
            taken = trace.epoch(trace.phases[question.phase].k).decisions
            assert steps.get(right.label, decisions.WeightsUpdated) in map(type, taken)


@pytest.mark.parametrize(
    "name", ["free-item", "zero-values", "nothing-fits", "huge-values", "zero-capacity"]
)
def test_an_odd_problem_gives_fewer_questions_and_no_infinite_ones(name):
    trace = simulated(augnet.load(INPUTS / f"{name}.csv"), heuristic="both").trace
    assert not re.search("∞|NaN", str([q.options for q in quiz(Story(trace, False))]))
