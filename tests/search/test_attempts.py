"""`attempts` is a budget of epochs in all, which every strategy gets in full."""

import json

import numpy as np
import pytest

import augnet
from augnet.errors import SettingsError
from augnet.learning import Dynamic, Elite
from augnet.search import SearchRecord
from tests.support import run

PROBLEM = augnet.generate(30, 3, seed=1)


class Batches:
    def start(self, context):
        self.context = context
        return self.learn(None)

    def learn(self, outcome):
        return self.context.rng.uniform(0.8, 1.2, (7, self.context.problem.n))


class GivesUp:
    def start(self, context):
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return None


STRATEGIES = ["static", "dynamic", "noise", "elite", "evolve", Dynamic(), Elite(), Batches, GivesUp]


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("others", [{}, {"epochs": 5}, {"restarts": 2}, {"heuristic": "st"}])
@pytest.mark.parametrize("attempts", [1, 301])
def test_a_search_gets_exactly_its_attempts(strategy, others, attempts):
    result = augnet.solve(PROBLEM, strategy=strategy, attempts=attempts, engine="fast", **others)
    assert (result.attempts, result.record.attempts) == (attempts, attempts)


@pytest.mark.parametrize("strategy", ["static", "noise", "evolve"])
def test_it_gets_them_even_if_nothing_new_turns_up(strategy):
    first = augnet.example("first")
    assert augnet.solve(first, strategy=strategy, attempts=9000, engine="fast").attempts == 9000


def test_the_papers_search_is_only_cut_or_prolonged():
    options = {"heuristic": "kmw", "engine": "fast"}
    usual = augnet.solve(PROBLEM, restarts=1, **options).history
    assert augnet.solve(PROBLEM, attempts=150, **options).history == usual[:150]
    longer = augnet.solve(PROBLEM, attempts=len(usual) + 9, **options).history
    assert longer[: len(usual)] == usual and longer[-1].run == 3


def test_heuristics_and_restarts_share_the_attempts():
    def runs(**options):
        record = augnet.solve(PROBLEM, attempts=61, engine="fast", **options).record
        return [(run.heuristic, run.last_epoch) for run in record.runs]

    assert runs() == runs(strategy="elite") == [("kmw", 31), ("st", 61)]
    assert runs(heuristic="kmw", restarts=2) == [("kmw", 21), ("kmw", 41), ("kmw", 61)]
    assert runs(strategy="none") == [("kmw", 1), ("st", 2)]


@pytest.mark.parametrize("strategy", ["static", "elite"])
def test_a_saved_search_replays_what_the_simulation_did(strategy):
    options = {"strategy": strategy, "attempts": 47, "restarts": 0, "heuristic": "both"}
    simulation = augnet.Simulation(augnet.generate(9, 2), **options)
    result = simulation.run()
    assert simulation.progress == 1
    solved = augnet.solve(result.problem, engine="fast", **options)
    assert solved.history == result.history
    saved = SearchRecord.from_bytes(solved.record.to_bytes())
    for k in (1, 20, 24, 44, 47):
        assert saved.replay(k).epochs[0].decisions == simulation.trace.epoch(k).decisions
    assert len(solved.trace_epoch(30).epochs) == 1


def test_the_commands_take_it():
    assert json.loads(run("solve", "first", "--attempts", 12, "--json").out)["attempts"] == 12
    assert "k=12 " in run("trace", "first", "--attempts", 12, "--level", "epoch").out
    grid = "--strategy", "noise", "--attempts", "5,9", "--spread", "0.3"
    assert "both noise attempts=9 spread=0.3" in " ".join(run("bench", "first", *grid).out.split())


@pytest.mark.parametrize("bad", [{"attempts": 0}, {"spread": -1}, {"error": 0}, {"bf": -1}])
def test_bad_values_are_refused(bad):
    with pytest.raises(SettingsError, match=next(iter(bad))):
        augnet.Settings(**bad)
