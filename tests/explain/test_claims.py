"""Each kind of claim that we make, checked in exact fractions on problems full of ties."""

import itertools
import random
import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from claims_referee import NUMBER, SUM, Referee, calculate, reads_as
from support import INPUTS, run, simulated

import augnet
from augnet.base.event import Origin
from augnet.explain import explain, tables, why
from augnet.explain.quiz.selection import quiz
from augnet.explain.storyboard import Story
from augnet.explain.weight_map import weight_map
from augnet.lab.commands.compare import compare_runs
from augnet.learning import decisions
from augnet.network import events
from augnet.search import record_of
from augnet.view import text

FEW = [*range(40), 81, 101, 260, 267, 1265]  # the last ones have the rarest kinds of claim
KINDS = {
    *("tie", "refill tie", "tie with a misfit", "runner-up", "misfit", "tied also-ran"),
    *("CS", "RC", "ERU", "KV", "G", "IFK", "ε", "c̃", "ω"),
    *("decided", "tied contest", "other room", "instead", "followed", "no single pass"),
    *("bound", "advice", "map point", "map region", "beyond the map", "runs part"),
    *("Pick the item", "Work out a G", "Change a weight", "Find the weight"),
    "Name the learning step",
}


class Coarse:
    """A learning rule whose weights are so round that Gs keep tying."""

    def start(self, context):
        self.context = context
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return self.context.rng.choice([0.5, 1, 1, 1.5, 2], self.context.problem.n)


def case(seed):
    """A seed's run, and the referee for it."""
    rng = random.Random(seed)
    n, m, top = rng.randint(3, 7), rng.randint(1, 3), rng.choice([3, 4, 9])
    least = rng.choice([0, 1, 1])
    values = [rng.randint(least, top) * rng.choice([1, 1, 2]) for _ in range(n)]
    needs = [[rng.randint(least, top) for _ in range(n)] for _ in range(m)]
    capacities = [int(sum(row) * rng.choice([0.4, 0.5, 0.6] * 5 + [0])) for row in needs]
    heuristic, reading = ["kmw", "st"][seed % 2], ["tables", "tables", "printed"][seed % 3]
    options = {"heuristic": heuristic, "reading": reading, "seed": seed, "epochs": 3}
    options |= rng.choice([{"strategy": Coarse}, {"strategy": Coarse}, {"alpha": 0.005, "bf": 2}])
    simulation = augnet.Simulation(augnet.Problem(values, needs, capacities), restarts=0, **options)
    while not simulation.finished and len(simulation.trace.epochs) < 7:
        simulation.run_epoch()
    return simulation.trace, Referee(values, needs, capacities, heuristic, reading)


def check_passes(trace, referee):
    turns = {epoch.k: referee.epoch(epoch.weights) for epoch in trace.epochs}
    assert all({*epoch.packed} == turns[epoch.k][-1].packed for epoch in trace.epochs)
    for phase, state in trace.walk_phases():
        if not isinstance(phase, events.KnapsackActivation):
            continue
        turn, said = turns[phase.k][phase.t - 1], explain(phase, state)
        assert phase.item == turn.item and said.origin != Origin.USER
        fitting = [i for i in turn.best if referee.removes or referee.fits({*turn.packed, i})]
        if len(turn.best) > 1 and fitting:
            assert "tie" in said.sentence and "tie" in tables.ranking(state).rule
            refill = referee.removes and referee.fits(turn.packed)
            yield "tie with a misfit" if turn.item is None else "refill tie" if refill else "tie"
        elif turn.item is not None:
            assert "tie" not in said.sentence and "tie" not in tables.ranking(state).rule
        if found := re.search(r"\((\S+); next.* is T(\d) with (\S+)\)", said.sentence):
            second, rest = int(found[2]) - 1, {**turn.scores}
            assert reads_as(rest.pop(turn.item), found[1]) and found[1] != found[3]
            assert rest[second] == (min if referee.removes else max)(rest.values())
            assert reads_as(rest[second], found[3])
            yield "runner-up"
        for item in {*referee.items} - {turn.item}:
            yield from check_why(why(item, state), item, turn, referee)


def check_why(said, item, turn, referee):
    if found := re.search(r"needs (\d+) of R(\d) and (\d+) is left", said.sentence):
        need, j, left = map(int, found.groups())
        assert need == referee.needs[j - 1][item] > turn.room[j - 1] == left
        yield "misfit"
    else:
        assert ("ties" in said.sentence) == (item in turn.best)
        yield from ["tied also-ran"] if item in turn.best else []
    yield from check_sums(said)


def check_sums(said):
    assert not re.search(r"/ ?\(?0\)?(?![.\d·/]| \+)|∞·", said.numbers), "it divides by 0"
    for found in SUM.finditer(said.numbers):
        assert reads_as(calculate(found[1]), found[2]), said.numbers
        yield re.match(r"[^\d ]+", said.numbers)[0]


def check_comparison(trace, one, two, referee):
    change, turns = trace.compare(one.k, two.k), referee.epoch(two.weights)
    before, after = {*one.packed}, {*two.packed}
    assert ({*change.entered}, {*change.left}) == (after - before, before - after)
    assert change.change == referee.worth(after) - referee.worth(before)

    def otherwise(t):
        return referee.packing(two.weights, but={t: one.weights})

    for t, winner, loser in change.contests:
        assert otherwise(t) != after
        assert winner.item == turns[t - 1].best[0]
        assert loser.item == referee.turn(turns[t - 1].packed, one.weights).best[0]
    if not change.contests:
        if before != after:
            t = int(re.search(r"in pass (\d+)", change.reason)[1])
            assert all(otherwise(later) == after for later in range(t, len(turns)))
            yield "no single pass"
        return
    (t, winner, loser), turn = change.contests[0], turns[change.contests[0].t - 1]
    assert change.deciding_pass == (t if len(change.contests) == 1 else None)
    assert change.title.startswith(f"Pass {t} decided" if change.deciding_pass else "Several")
    yield "decided"
    ties = 0
    for when, epoch in enumerate((one, two)):
        gs = [referee.utility(r.item, epoch.weights[r.item], turn.packed) for r in (winner, loser)]
        texts = [row.utilities[when] for row in change.rows]
        assert all(map(reads_as, gs, texts)) and (gs[0] == gs[1]) == (texts[0] == texts[1])
        ties += gs[0] == gs[1]
    assert ("tie" in change.reason) == ("tie" in change.table_note) == bool(ties)
    yield from ["tied contest"] if ties else []
    earlier = [each.packed for each in referee.epoch(one.weights)]
    assert [*change.room] == turn.room and change.shared_room == (
        earlier[t - 1 : t] == [turn.packed]
    )
    if not change.shared_room:
        assert f"epoch {two.k}" in change.room_note and change.room_note in change.reason
        yield "other room"
    if "instead of" in change.brief:
        inside, outside = (loser, winner) if referee.removes else (winner, loser)
        assert inside.item in after and outside.item not in after
        yield "instead"
    for item, later in re.findall(r"T(\d) [a-z ]+ at pass (\d+)", change.outcome):
        assert turns[int(later) - 1].item == int(item) - 1
        yield "followed"
    if "would" in change.outcome and "items" not in change.outcome and winner.fits and loser.fits:
        named = re.findall(r"T(\d)", change.outcome.partition("would")[2])
        assert {int(number) - 1 for number in named} == otherwise(t) ^ after


def check_result(story, referee):
    verdict, optimum, last = story.verdict, referee.optimum(), story.trace.phases[-1]
    assert verdict.optimum == optimum <= verdict.bound
    assert verdict.greedy == referee.worth(referee.packing([1] * len(referee.items)))
    assert verdict.optimal == (verdict.value == optimum)
    if isinstance(last, decisions.Stopped) and last.reason == "bound":
        said = explain(last, story.trace.state_after(len(story.trace.phases) - 1))
        assert last.value == optimum
        assert ("reached the upper bound" in said.sentence) == (last.value == verdict.bound)
        assert (said.origin == Origin.PAPER) == (last.value == verdict.bound)
        yield "bound"
    unproven = Story(story.trace, prove=False).verdict
    if found := re.match(rf"at most ({NUMBER})%", unproven.standing):
        assert Fraction(found[1]) * optimum >= 100 * (optimum - Fraction(verdict.value))
    if referee.printed and story.trace.settings["strategy"] == "static" and not verdict.optimal:
        assert "restarts" not in verdict.with_advice
        yield "advice"


def check_map(story, referee):
    found = weight_map(record_of(story.trace))

    def packing(point):
        weights = dict(enumerate(found.held)) | dict(zip(found.items, point, strict=True))
        return tuple(sorted(referee.packing(weights)))

    assert story.best.k in [point.k for point in found.path]
    for point in found.path:
        assert packing(point.at) == story.trace.epoch(point.k).packed
        yield "map point"
    places = [[epoch.weights[item] for item in found.items] for epoch in story.epochs]
    outside = sum(min(place) < found.low or max(place) > found.high for place in places)
    counts = {why: int(n) for n, why in re.findall(r"(\d+) epochs? (whose|beyond)", found.caption)}
    assert counts.get("beyond", 0) == outside
    assert sum(counts.values()) + len(found.path) == len(story.epochs)
    yield from ["beyond the map"] if outside else []
    for region in found.regions:
        for polygon in region.polygons:
            shares = np.arange(3, len(polygon) + 3) ** 0.7
            assert packing(shares @ np.array(polygon) / shares.sum()) == region.packed
        assert region.value == referee.worth(region.packed)
        yield "map region"


def check_quiz(story, referee):
    for question in quiz(story):
        for option in question.options:
            yield from check_sums(option.why)
        if where := re.match(r"Epoch (\d+), pass (\d+)", question.prompt):
            weights = story.trace.epoch(int(where[1])).weights
            turn = referee.epoch(weights)[int(where[2]) - 1]
            truths = truths_about_a_pass(question, weights, turn, referee)
        else:
            truths = truths_about_learning(question, story, referee)
        assert truths == [at == question.right for at in range(len(truths))], question.prompt
        yield question.topic


def truths_about_a_pass(question, weights, turn, referee):
    """Whether each option is right. On the way, the numbers in its explanation are checked."""
    named = [int(number) - 1 for number in re.findall(r"\bT(\d)", question.prompt)]
    labels = [option.label for option in question.options]

    def moved_at(option, weight):
        rival, changed = named[0], dict(enumerate(weights)) | {named[0]: Fraction(weight)}
        then = referee.turn(turn.packed, changed)
        said = re.search(rf"({NUMBER}) is (above|below) the ({NUMBER}) of", option.why.sentence)
        ours, theirs = then.scores[rival], then.scores[turn.item]
        assert reads_as(ours, said[1]) and reads_as(theirs, said[3])
        assert ours != theirs and (ours > theirs) == (said[2] == "above")
        assert f"so T{then.item + 1} " in option.why.sentence
        return then.item

    if question.topic == "Pick the item":
        for option in question.options:
            item = int(option.label[1:]) - 1
            assert reads_as(
                calculate(option.formula.split(" = ")[1]), option.why.numbers.split()[-1]
            )
            assert reads_as(turn.scores[item], option.why.numbers.split()[-1])
        return [int(label[1:]) - 1 in turn.best for label in labels]
    if question.topic == "Work out a G":
        given = re.search(rf"value (\d+) and the weight ω = ({NUMBER})", question.prompt)
        assert int(given[1]) == referee.values[named[0]] and reads_as(weights[named[0]], given[2])
        by_hand = referee.utility(named[0], Fraction(given[2]), turn.packed)
        return [reads_as(by_hand, label) for label in labels]
    if question.topic == "Change a weight":
        weight = re.search(rf"became ({NUMBER})", question.prompt)[1]
        return [one.label == f"T{moved_at(one, weight) + 1}" for one in question.options]
    offered = {Fraction(one.label[4:]): one for one in question.options}
    enough = [weight for weight, one in offered.items() if moved_at(one, weight) == named[0]]
    return [weight == (max if "largest" in question.prompt else min)(enough) for weight in offered]


def truths_about_learning(question, story, referee):
    k, value, best = map(int, re.findall(r"\d+", question.prompt))
    values = [referee.worth(referee.packing(epoch.weights)) for epoch in story.epochs[:k]]
    assert (value, best) == (values[-1], max(values[:-1]))
    # Each step has its own form: ω + 3 · (ω − ω before), one weight "from" another, or a product.
    step = "backtrack" if "from" in question.formula else "update"
    step = "reinforce" if re.search(r"\+ 3 · \(\S+ − ", question.formula) else step
    assert step == "update" or (step == "reinforce") == (value > best)
    return [option.label == step for option in question.options]


def check_runs(trace, referee):
    other = simulated(trace.problem, **{n: trace.settings[n] for n in ("heuristic", "reading")})
    moves = [
        [[turn.item for turn in referee.epoch(epoch.weights)] for epoch in each.epochs[:7]]
        for each in (trace, other.trace)
    ]
    differences = (
        (k, t)
        for k, pair in enumerate(zip(*moves, strict=False), start=1)
        for t, (first, second) in enumerate(zip(*pair, strict=False), start=1)
        if first != second
    )
    if where := next(differences, None):
        assert compare_runs(record_of(trace), record_of(other))[:2] == where
        yield "runs part"


def claims_of(seed):
    """Check all that is said of one seed's run, and yield the kind of each claim."""
    trace, referee = case(seed)
    story = Story(trace)
    yield from check_passes(trace, referee)
    for line in text.lines(trace, "signal", prove=story.optimum):
        yield from check_sums(line.explanation)
    different = {epoch.packed: epoch for epoch in trace.epochs}
    for one, two in itertools.permutations(different.values(), 2):
        yield from check_comparison(trace, one, two, referee)
    yield from check_result(story, referee)
    yield from check_map(story, referee)
    yield from check_quiz(story, referee)
    if seed % 5 == 0:
        yield from check_runs(trace, referee)


@pytest.mark.parametrize("seeds", [FEW, pytest.param(range(1500), marks=pytest.mark.slow)])
def test_every_kind_of_claim_holds(seeds):
    checked = Counter()
    for seed in seeds:
        try:
            checked.update(claims_of(seed))
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise
    assert KINDS - {*checked} == set()


def traced(arguments):
    file, *options = arguments.split()
    return run("trace", INPUTS / "claims" / file, *options).out


@pytest.mark.parametrize(
    ("arguments", "present", "absent"),
    [
        ("tie-kmw.csv --strategy none", "tied with T2", "6.0000"),
        ("tie-st.csv --heuristic st --strategy none", "tied with T3", "AugNN 5"),
        ("tie-old.csv --level epoch", "39.7 for both", "39.7 against 39.7"),
        ("decided-st.csv --heuristic st --level epoch", "No single pass", "decided it"),
        ("bound.csv", "multiple of 10", "reached the upper bound"),
        ("st-digits.csv --heuristic st --reading printed --alpha 0.01", "0.14286·6/7", "0.1429·6"),
        ("zero-cap.csv --heuristic st", "b1 = 0", "/0"),
    ],
)
def test_claims_that_were_once_wrong(arguments, present, absent):
    said = traced(arguments)
    assert present in said and absent not in said


def test_a_worked_g_shows_the_value_and_the_weight_and_not_their_rounded_product():
    trace = simulated(augnet.example("first")).trace
    *_, (choice, state) = (
        (phase, state.copy())
        for phase, state in trace.walk_phases()
        if isinstance(phase, events.KnapsackActivation) and (phase.k, phase.t) == (4, 3)
    )
    assert explain(choice, state).numbers == "G4 = (29 · 1.522) / (7/12 + 9/10) = 29.8"


def test_that_the_weights_move_after_a_repeat_is_marked_as_our_reading():
    trace = simulated(augnet.example("first")).trace
    repeats = [i for i, event in enumerate(trace) if isinstance(event, decisions.RepeatDiscarded)]
    folded = [line for line in text.lines(trace, "epoch") if line.who == "repeats"]
    said = [*map(trace.explain, repeats), *(line.explanation for line in folded)]
    assert len(said) == 3 and {one.origin for one in said} == {Origin.READING}
