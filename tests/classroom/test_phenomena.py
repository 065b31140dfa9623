"""Each claim of `generate --shows`, worked again in fractions."""

import shlex
from fractions import Fraction

import by_hand
import pytest
from support import of_type, run

import augnet
from augnet import io
from augnet.classroom import PHENOMENA, showcase
from augnet.classroom.problems import phenomena
from augnet.classroom.problems.screening import Screening, has_epochs
from augnet.learning.decisions import WeightsUpdated

LEAD = Fraction(106, 100)


def table_of(found):
    return by_hand.read_table(io.as_text([found.problem], "csv"))


def learned(found, bf):
    """KV of each epoch, while there is no gain to reinforce. Only the draws are augnet's."""
    table = table_of(found)
    ones = weights = dict.fromkeys(table.values, 1)
    values = [by_hand.worth(table, by_hand.kmw(table)[0])]
    for idle, update in enumerate(of_type(found.trace, WeightsUpdated)):
        alpha, draws = Fraction(found.options["alpha"]), map(Fraction, update.draws)
        weights = by_hand.updated(table, ones if idle == bf else weights, alpha, values[-1], draws)
        packed, passes = by_hand.kmw(table, weights)
        assert bf > 2 or by_hand.least_lead(passes) > LEAD
        values.append(by_hand.worth(table, packed))
    return values


@pytest.mark.parametrize("seed", range(3))
class TestClaims:
    def test_greedy_misses(self, seed):
        found = showcase("greedy-misses", seed=seed)
        greedy, second = learned(found, bf=2)
        assert greedy < second == by_hand.optimum(table_of(found))
        assert f"packs {greedy}. Epoch 2 finds the optimum, {second}:" in found.claim

    def test_disagree(self, seed):
        table = table_of(found := showcase("disagree", seed=seed))
        (one, adding), (other, removing) = by_hand.kmw(table), by_hand.st(table)
        assert one != other and by_hand.least_lead(adding + removing) > LEAD
        assert f"for {by_hand.worth(table, one)}, but ST" in found.claim
        assert found.claim.endswith(f"for {by_hand.worth(table, other)}.")

    def test_scarce(self, seed):
        table = table_of(found := showcase("scarce", 7, 3, seed=seed))
        packed, passes = by_hand.kmw(table)
        at_first = passes[0][1]
        assert by_hand.least_lead(passes) > LEAD
        assert any(
            f"{old} has a larger G than {new}. By pass {t} " in found.claim
            for t, (new, g) in enumerate(passes, start=1)
            for old in g.keys() - packed
            if at_first[old] > at_first[new]
        )

    def test_refill(self, seed):
        table = table_of(found := showcase("refill", seed=seed))
        (before, passes), (after, _) = by_hand.st(table, refill=False), by_hand.st(table)
        assert before < after and by_hand.least_lead(passes) > LEAD
        assert f"value of {by_hand.worth(table, before)}." in found.claim
        assert found.claim.endswith(f"for {by_hand.worth(table, after)}.")


def test_a_backtrack_pays():
    found = showcase("backtrack")
    greedy, *idle, last = learned(found, bf=2)
    assert max(idle) <= greedy < last and idle[-1] < greedy
    assert max(learned(found, bf=1000)) < last


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
def test_the_screening_is_the_real_run(heuristic):
    settings = augnet.Settings(heuristic=heuristic, epochs=3, restarts=0, alpha=0.005, bf=2)
    simulation = augnet.Simulation(augnet.example("refill"), settings)
    simulation.run()
    trial = Screening(simulation.problem, settings.heuristics[0])
    epochs = [trial.greedy, *trial.later_epochs(settings)]
    assert has_epochs(simulation.trace, epochs)
    assert not has_epochs(simulation.trace, epochs[::-1])


@pytest.mark.parametrize("phenomenon", ["greedy-misses", "refill"])
def test_the_command_that_is_named_shows_it(phenomenon, tmp_path):
    path = tmp_path / "two of them.json"
    code, _, err = run("generate", "--shows", phenomenon, "--count", 2, "--seed", 4, "-o", path)
    found = showcase(phenomenon, seed=5)
    assert code == 0 and augnet.load_all(path)[1] == found.problem and found.claim in err
    _, *arguments = shlex.split(err.splitlines()[-1].removeprefix("See it: "))
    assert run(*arguments, "-o", tmp_path / "run.jsonl").code == 0
    assert augnet.Trace.load(tmp_path / "run.jsonl").phases == found.trace.phases


def test_standard_output_holds_only_the_table():
    _, out, err = run("generate", "--shows", "refill", "-n", 8, "-m", 3)
    table = by_hand.read_table(out)
    assert (len(table.values), len(table.capacities)) == (8, 3)
    assert all(item.isalpha() and max(needs) <= 9 for item, needs in table.needs.items())
    assert "augnet generate --shows refill -n 8 -m 3 --seed 0 | augnet trace - " in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("refil", "Did you mean refill?"),
        ("refill -n 100", "3 to 12 items"),
        ("refill -n 0", "items must be"),
        ("refill --seed -1", "seed must be"),
        ("refill --tightness 1", "between 0 and 1"),
        ("refill --count 2 --format csv", "holds one problem"),
        ("scarce -m 1", "one resource"),
        ("refill --tightness 0.01", "in 50 tries"),
    ],
)
def test_refusals(arguments, cause, monkeypatch):
    monkeypatch.setattr(phenomena, "_TRIES", 50)
    code, out, err = run("generate", "--shows", *arguments.split())
    assert (code, out) == (2, "") and cause in err


def test_the_help_names_every_phenomenon():
    assert f"Choose from: {', '.join(PHENOMENA)}." in run("generate", "--shows", "?").err
