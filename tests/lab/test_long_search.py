"""A search that is too long to keep every signal: its epochs are replayed on demand."""

import base64

import numpy as np
import pytest
from lab_support import ask

import augnet
from augnet.lab.commands import run as run_commands
from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session
from augnet.network.events import SignalSet, WeightSet
from augnet.search import SearchRecord, TimedChange, solver

PROBLEM = augnet.generate(20, 3, seed=2)
OPTIONS = {"heuristic": "both", "epochs": 8, "restarts": 2, "alpha": 0.01}


class Counted:
    """A heuristic that counts its calls, in all its copies."""

    calls = 0

    def utility(self, item, signal, knapsack):
        Counted.calls += 1
        return signal / sum(knapsack.needs[item])


@pytest.fixture(scope="module")
def session():
    return Session(LabConfig(PROBLEM, OPTIONS, prove=False))


def run_of(session, **parts):
    return session.run_of(session.config.recipe | parts)


def same_epochs(one, other):
    return np.array_equal(one.packed(), other.packed())


def test_it_is_the_search_of_solve_and_can_be_downloaded(session):
    assert run_of(session).record.trace is None
    file = ask(session, do="download", recipe=session.config.recipe, kind="search")
    saved = SearchRecord.from_bytes(base64.b64decode(file["content"]))
    assert same_epochs(saved, augnet.solve(PROBLEM, **OPTIONS).record)


def test_the_papers_budget_is_on_the_menu_and_no_problem_of_the_paper_is_refused(session):
    budgets = session.config.greeting()["menu"]["paperBudget"]
    assert [(b["heuristic"], b["epochs"], b["restarts"]) for b in budgets.values()] == [
        ("both", "100", "19"),
        ("both", "100", "9"),
    ]
    paper = {"heuristic": "both", "epochs": 100, "restarts": 19}
    assert LabConfig(augnet.generate(500, 30), paper).greeting()["opensOnSearch"]


def test_a_branch_equals_the_same_changes_made_on_the_network(session):
    changes = [
        {"at": [20, 1, 0], "item": 3, "value": 4},
        {"at": [22, 2, 6], "edge": ["T5", "K"], "value": 9000},
    ]
    timed = [
        TimedChange(20, 1, 0, WeightSet(3, 4)),
        TimedChange(22, 2, 3 + 3 * PROBLEM.n, SignalSet("T5", "K", 9000)),
    ]
    simulation = augnet.Simulation(PROBLEM, **OPTIONS, changes=timed, trace=False)
    run = run_of(session, changes=changes)
    assert len(run.made) == 2
    assert same_epochs(run.record, simulation.run().record)
    assert not same_epochs(run.record, run_of(session).record)
    recipe = session.config.recipe | {"changes": changes}
    assert ask(session, do="controls", recipe=recipe, at=[20, 1, 0], stop={})["weights"][3] == 4
    python = ask(session, do="repeat", recipe=recipe)["python"]["text"]
    exec(python.replace("augnet.load", "given"), names := {"given": lambda _: PROBLEM})
    assert same_epochs(names["result"].record, run.record)


def test_two_long_searches_are_compared_where_their_packings_first_differ(session):
    pinned = session.config.recipe
    changes = [
        {"at": [20, 1, 0], "item": int(run_of(session).record.packed(19).argmin()), "value": 50}
    ]
    assert (
        ask(session, do="compare", pinned=pinned, recipe=pinned | {"changes": changes})["k"] == 20
    )
    assert ask(session, do="compare", pinned=pinned, recipe=pinned)["k"] is None


def test_stop_keeps_what_has_run_and_the_search_can_go_on(monkeypatch):
    monkeypatch.setattr(run_commands, "_SLICE_SECONDS", 0)
    monkeypatch.setattr(solver, "SLICE_SECONDS", 0)
    session = Session(LabConfig(PROBLEM, OPTIONS, prove=False))
    recipe, replies = session.config.recipe, []
    for _ in range(5):
        session.execute({"do": "run", "recipe": recipe}, replies.append)
    assert replies[-2]["unfinished"]
    stopped = {"stoppedAfter": replies[-2]["epochs"]}
    session.execute({"do": "run", "recipe": recipe}, replies.append)  # on its way before Stop
    assert ask(session, do="run", recipe=recipe | stopped)["stopped"]
    part, whole = run_of(session, **stopped).record, run_of(session).record
    assert len(part) == 5
    assert np.array_equal(part.packed(), whole.packed(slice(5)))
    assert same_epochs(whole, augnet.solve(PROBLEM, **OPTIONS).record)


def test_a_search_made_earlier_is_not_run_again():
    Counted.calls = 0
    with pytest.warns(augnet.AugnetWarning):
        result = augnet.solve(PROBLEM, heuristic=Counted, epochs=20, restarts=2, alpha=0.01)
    per_epoch, Counted.calls = Counted.calls / result.record.attempts, 0
    session = Session(config := LabConfig(result, prove=False))
    assert "data" in ask(session, do="run", recipe=config.recipe)
    assert "data" in ask(session, do="epoch", recipe=config.recipe, wish={"k": 30, "passes": True})
    assert 0 < Counted.calls < 15 * per_epoch < result.record.attempts * per_epoch / 4


@pytest.mark.parametrize(
    "options",
    [
        pytest.param({"strategy": "evolve", "epochs": 200}, marks=pytest.mark.slow),
        {"strategy": "dynamic", "epochs": 21},
    ],
)
def test_every_command_serves_a_saved_search(options):
    saved = augnet.solve(PROBLEM, **options, restarts=0).record.to_bytes()
    session = Session(config := LabConfig(SearchRecord.from_bytes(saved), prove=False))
    recipe, at = config.recipe, [150, 1, 0]
    changed = recipe | {"changes": [{"at": at, "item": 0, "value": 2}]}
    for request in (
        {"do": "run", "wish": {"k": 150, "passes": True}},
        {"do": "controls", "stop": {"kind": "search", "k": 150}},
        {"do": "bands", "at": at, "first": [0]},
        {"do": "compare", "pinned": changed},
        {"do": "repeat"},
        {"do": "map"},
    ):
        assert "error" not in ask(session, recipe=recipe, **request)
    assert (
        base64.b64decode(ask(session, do="download", recipe=recipe, kind="search")["content"])
        == saved
    )
