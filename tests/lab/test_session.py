"""The lab's commands, with no page in front of them."""

import base64
import json
import shlex
from operator import itemgetter

import numpy as np
import pytest
from lab_support import (
    FIRST,
    PATIENCE,
    TENT,
    USUAL,
    Cheapest,
    Gate,
    Nudge,
    ask,
    begin,
    edited,
    made_in_python,
)

import augnet
from augnet import cli
from augnet.errors import LimitError, SettingsError
from augnet.lab.commands import export
from augnet.lab.commands.compare import compare_runs, problem_differences
from augnet.lab.commands.weights import bands, notches
from augnet.lab.config import LabConfig
from augnet.lab.session import limits
from augnet.lab.session.problem_table import problem_from_table, table_from_problem
from augnet.lab.session.recipe import RunPosition
from augnet.lab.session.session import Session
from augnet.lab.web.server import CommandThreads
from augnet.search import record_of

RECIPE = LabConfig(FIRST).recipe
LARGE = augnet.generate(61, 5, tightness=0.05)  # just beyond classroom size
CHANGES = [
    {"at": [1, 1, 0], "item": 2, "value": 1.5},
    {"at": [1, 2, 6], "edge": ["T4", "K"], "value": 90},
    {"at": [2, 3, 0], "edge": ["K", "I"], "value": 2},
    {"at": [3, 1, 1], "item": 4, "value": 4},
    {"at": [3, 2, 3], "edge": ["I", "T6"], "value": 0},
]


@pytest.fixture(scope="module")
def session():
    return Session(LabConfig(FIRST))


def with_method(**fields):
    return RECIPE | {"method": RECIPE["method"] | fields}


def with_cell(text):
    rows = [[*row] for row in RECIPE["table"]["rows"]]
    rows[TENT][2] = text
    return RECIPE | {"table": RECIPE["table"] | {"rows": rows}}


def test_a_table_keeps_every_digit():
    problem = augnet.Problem([0.1 + 0.2, 1.125, 1e-9], [[1e30, 2**53, 1234.567]], [1 / 3])
    assert problem_from_table(table_from_problem(problem)) == problem


@pytest.mark.parametrize(("text", "number"), [("2,5", 2.5), (" $1,200.50", 1200.5), ("1e2", 100)])
def test_numbers_are_read_as_people_type_them(text, number):
    assert problem_from_table(with_cell(text)["table"]).requirements[0, TENT] == number


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("five", "not a number"),
        ("-1", "negative"),
        ("nan", "NaN"),
        ("1e99", "change its unit"),
        ("1,500", "write 1500 or 1.5"),
    ],
)
def test_a_bad_cell_is_named_with_its_cause(session, text, cause):
    reply = ask(session, do="run", recipe=with_cell(text))
    assert reply["faults"] == {"cell-3-2": reply["error"]}
    assert reply["error"].startswith("Tent, weight: ")
    assert cause in reply["error"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("alpha", "-1", "negative"),
        ("bf", "0.5", "bf must be"),
        ("seed", "1.5", "whole"),
        ("epochs", "100001", "up to 100,000 epochs"),
        ("heuristic", "mine.py:Mine", "There is no heuristic"),
        ("strategy", "os.system", "There is no strategy"),
    ],
)
def test_a_bad_setting_is_named_with_its_cause(session, name, text, cause):
    faults = ask(session, do="run", recipe=with_method(**{name: text}))["faults"]
    assert cause in faults.pop(name)
    assert not faults


@pytest.mark.parametrize(
    "command",
    [
        {},
        {"do": "_run"},
        {"do": "run", "recipe": []},
        {"do": "run", "recipe": RECIPE | {"table": RECIPE["table"] | {"rows": [[1, 2, 3, 4]]}}},
        {"do": "run", "recipe": RECIPE | {"changes": [{"at": [0, 1, 0], "value": 1}]}},
        {"do": "run", "recipe": RECIPE | {"changes": [{"at": [1, 1, 0], "item": 6, "value": 1}]}},
        {"do": "run", "recipe": RECIPE | {"changes": [{"at": [1, 1, 0], "item": 0, "value": 0}]}},
        {"do": "controls", "recipe": RECIPE, "stop": {"kind": "pass"}},
        {"do": "epoch", "recipe": RECIPE, "wish": {"k": "1"}},
        {"do": "run", "recipe": RECIPE | {"stoppedAfter": "soon"}},
        {"do": "example", "name": "../setup.cfg"},
        {"do": "read", "name": "setup.cfg", "content": ""},
        {"do": "read", "name": "a.csv", "content": "?"},
        {"do": "download", "recipe": RECIPE, "kind": "py"},
    ],
)
def test_a_bad_command_gets_a_plain_refusal(session, command):
    assert "augnet failed" not in ask(session, **command)["error"]


def test_the_limits_hold_before_any_work(session):
    with pytest.raises(LimitError, match="up to 500 items"):
        LabConfig(augnet.generate(501, 1))
    content = base64.b64encode(b"1" * (limits.MAX_UPLOAD_BYTES + 1)).decode()
    assert "5 MiB" in ask(session, do="read", name="big.csv", content=content)["error"]
    with pytest.raises(SettingsError, match="no time limit"):
        LabConfig(FIRST, {"time_limit": 5})


def test_a_changed_run_equals_the_same_run_made_in_python(session):
    simulation = augnet.Simulation(edited(FIRST, "requirements", 0, TENT, 5), **USUAL, seed=4)
    simulation.set_weight(2, 1.5)
    simulation.run_pass()
    for _ in range(3 + 3 * FIRST.n):
        simulation.step()
    simulation.set_signal("T4", "K", 90.0)
    simulation.run()
    recipe = with_cell("5") | {"method": with_method(seed="4")["method"], "changes": CHANGES[:2]}
    assert session.run_of(recipe).record.trace == simulation.trace


def test_a_change_that_is_never_reached_is_said_to_be(session):
    recipe = RECIPE | {"changes": [{"at": [1, 9, 0], "item": 0, "value": 2}, CHANGES[3]]}
    assert ask(session, do="run", recipe=recipe)["changes"] == [
        "ω of Sleeping bag = 2 at epoch 1, pass 9 (never reached)",
        "ω of Stove = 4 at epoch 3, pass 1",
    ]


def test_a_saved_trace_opens_with_its_method_and_its_changes(session):
    trace = session.run_of(
        with_method(heuristic="st", rf="2") | {"changes": CHANGES[:2]}
    ).record.trace
    config = LabConfig(trace)
    assert Session(config).run_of(config.recipe).record.trace == trace
    with pytest.raises(SettingsError, match="does not hold"):
        LabConfig(made_in_python(heuristic=Cheapest))
    with pytest.raises(SettingsError, match="one epoch of a search"):
        LabConfig(augnet.solve(FIRST, engine="network", **USUAL).trace_epoch())


@pytest.mark.parametrize("heuristic", ["kmw", "st", Cheapest])
def test_the_bands_end_where_the_packing_flips(heuristic):
    config = LabConfig(FIRST, {"heuristic": heuristic, "strategy": "none"})
    run = Session(config).run_of(config.recipe)
    weights, found = notches(run, 1), list(bands(run, RunPosition(1), TENT, lambda: None))
    assert len(found) > 1
    assert [s["first"] for s in found] == [0, *(s["last"] + 1 for s in found[:-1])]
    for first, last, packed in map(itemgetter("first", "last", "packed"), found):
        for notch in (first, (first + last) // 2, last):
            simulation = augnet.Simulation(FIRST, heuristic=heuristic, strategy="none")
            simulation.set_weight(TENT, weights[notch])
            assert np.flatnonzero(simulation.run().x).tolist() == packed


@pytest.mark.parametrize(
    ("problem", "prove", "proven"),
    [(FIRST, True, True), (FIRST, False, False), (LARGE, True, False), (LARGE, PATIENCE, True)],
)
def test_the_optimum_is_looked_for_as_asked(problem, prove, proven):
    config = LabConfig(problem, {"strategy": "none"}, prove=prove)
    session, recipe = Session(config), config.recipe
    assert ask(session, do="prove", recipe=recipe)["proven"] == proven
    page = base64.b64decode(ask(session, do="download", recipe=recipe, kind="html")["content"])
    run = session.run_of(recipe)
    assert page.decode() == augnet.play(run.record.trace, prove, run.settings).html


def test_every_epoch_of_a_short_evolve_can_be_opened(session):
    run = session.run_of(with_method(heuristic="priced", strategy="evolve", epochs="6"))
    assert len(run.epochs) < run.epochs.attempts == len(run.record)


def test_a_short_run_downloads_as_a_search_and_as_a_trace(session):
    for kind, name in [("search", "augnet-search"), ("jsonl", "augnet-trace")]:
        content = base64.b64decode(ask(session, do="download", recipe=RECIPE, kind=kind)["content"])
        assert json.loads(content.splitlines()[0])["format"] == name


def test_the_python_repeats_a_run_with_every_kind_of_change(session):
    recipe, names = with_method(alpha="0.002") | {"changes": CHANGES}, {}
    assert len(session.run_of(recipe).made) == len(CHANGES)
    reply = ask(session, do="repeat", recipe=recipe)
    exec(reply["python"]["text"], names)
    assert names["run"].trace == session.run_of(recipe).record.trace
    assert reply["command"]["text"] == "augnet play first.jsonl"


def test_the_command_repeats_an_edited_run(session, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fields = {"heuristic": "st", "strategy": "dynamic", "alpha": "0.01", "seed": "7"}
    recipe = with_cell("5") | {"method": with_method(**fields)["method"]}
    command = ask(session, do="repeat", recipe=recipe)["command"]
    problem = ask(session, do="download", recipe=recipe, kind="json")
    assert problem["name"] == "first-edited.json" in command["note"]
    (tmp_path / problem["name"]).write_bytes(base64.b64decode(problem["content"]))
    with pytest.raises(SystemExit, match="0"):
        cli.main([*shlex.split(command["text"])[1:], "-o", "again.html"])
    page = ask(session, do="download", recipe=recipe, kind="html")["content"]
    assert (tmp_path / "again.html").read_bytes() == base64.b64decode(page)


def test_the_command_names_a_file_and_a_plug_in_as_they_were_given():
    problem, options = FIRST.renamed("mine"), {"heuristic": Cheapest}
    config = LabConfig(problem, options, spellings={"heuristic": "my.py:Cheapest"}, path="a b.csv")
    command = ask(Session(config), do="repeat", recipe=config.recipe)["command"]
    assert shlex.split(command["text"])[2:5] == ["a b.csv", "--heuristic", "my.py:Cheapest"]
    config = LabConfig(FIRST, {"strategy": Nudge})
    reply = ask(Session(config), do="repeat", recipe=config.recipe)
    assert "came from Python" in reply["command"]["note"]
    assert "strategy=Nudge" in reply["python"]["text"]
    node = type("Modest", (augnet.ItemNode,), {})
    config = LabConfig(FIRST, {"item_node": node}, spellings={"item_node": "my.py:Modest"})
    reply = ask(Session(config), do="repeat", recipe=config.recipe)
    assert reply["command"]["text"].endswith("--node my.py:Modest")
    assert "item_node=Modest" in reply["python"]["text"]


@pytest.mark.parametrize(
    ("name", "file"), [("../../x; rm $(y)", "x-rm-y.csv"), ("", "problem.csv"), ("-o", "o.csv")]
)
def test_a_name_cannot_steer_a_file_or_a_shell(name, file):
    assert export.file_name(FIRST.renamed(name), "csv") == file


def test_a_newer_run_cancels_the_older_ones_work():
    gate = Gate()
    threads = CommandThreads(Session(LabConfig(FIRST, heuristics=[gate.Held])))
    older, _ = begin(threads, do="run", id=1, recipe=with_method(heuristic="Held"))
    assert gate.reached.wait(PATIENCE)
    newer, done = begin(threads, do="run", id=3, recipe=RECIPE)
    assert done.wait(PATIENCE)
    assert gate.calls_once_opened() == FIRST.n  # it ended with the pass that it was in
    overtaken, done = begin(threads, do="run", id=2, recipe=RECIPE)
    assert done.wait(PATIENCE)
    assert (len(older), len(overtaken), len(newer)) == (0, 0, 1)


def test_a_fault_in_a_users_heuristic_is_reported():
    class Broken:
        def utility(self, item, signal, knapsack):
            return signal / 0

    config = LabConfig(FIRST, {"heuristic": Broken})
    reply = ask(Session(config), do="run", recipe=config.recipe)
    assert "ZeroDivisionError" in reply["error"]


def test_where_two_runs_part():
    usual, plain, bolder = (
        record_of(made_in_python(**options))
        for options in ({}, {"strategy": "none"}, {"alpha": 0.01})
    )
    assert compare_runs(usual, usual)[0] is None
    assert compare_runs(usual, plain)[:2] == (1, None)
    assert compare_runs(usual, bolder) == (
        2,
        1,
        "They part in epoch 2, pass 1: the pinned run packs Food, and this one packs Tent. "
        "That epoch ends on 75 against 50.",
    )
    lighter = edited(FIRST, "requirements", 0, TENT, 5)
    assert problem_differences(FIRST, lighter) == ["Tent's weight 7", "Tent's weight 5"]


def test_the_first_picture_does_not_give_the_optimum_away(session):
    assert (
        ask(session, do="run", recipe=RECIPE)["verdict"]
        == "Greedy packed 75 and the search found 80."
    )


@pytest.mark.parametrize(
    ("stop", "at"),
    [
        (("start", 1, 0, "EpochStarted"), [1, 1, 0]),
        (("epoch", 99, 4, "EpochEnded"), [None, 1, 0]),
        (("pass", 2, 3, "KnapsackActivation"), [2, 3, 6]),
        (("signal", 2, 2, "ItemOutput"), [2, 2, 6]),
        (("signal", 2, 2, "KnapsackOutput"), [2, 3, 0]),
        (("signal", 2, 4, "EpochEnded"), [3, 1, 0]),
    ],
)
@pytest.mark.parametrize("epochs", ["3", "41"])
def test_a_change_acts_in_time_to_alter_what_is_on_show(session, epochs, stop, at):
    recipe, stop = (
        with_method(epochs=epochs),
        dict(zip(("kind", "k", "t", "step"), stop, strict=True)),
    )
    last = min(99, session.run_of(recipe).record.attempts)
    controls = ask(session, do="controls", recipe=recipe, stop=stop)
    assert controls["at"] == [at[0] or last, *at[1:]]
