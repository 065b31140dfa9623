import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from support import ROOT, run

import augnet
from augnet import bench
from augnet.errors import SettingsError

MINE = """from __future__ import annotations
from dataclasses import dataclass
print("loading")

@dataclass
class Mine:
    sign: int = 1

    def utility(self, item, signal, knapsack):
        return self.sign * signal

class Rule:
    def start(self, context):
        return [1] * context.problem.n

    def learn(self, outcome):
        return None

class Needy(Mine):
    def __init__(self, sign): ...

class Broken:
    def utility(self, item, signal, knapsack):
        return 1 / 0

def utility(item, signal, knapsack): ...

worst = Mine(-1)
"""
OWN = ["--heuristic", "my.py:Mine", "--strategy", "my.py:Rule"]


@pytest.fixture(autouse=True)
def with_a_students_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path / "none")  # so that sys.path is put back
    Path("my.py").write_text(MINE)


def test_solve_takes_a_class_or_an_object():
    data = json.loads(run("solve", "first", *OWN, "--json").out)
    assert (data["heuristic"], data["strategy"], data["value"]) == ("Mine", "Rule", 80)
    out = run("solve", "first", *OWN, "--heuristic", "my.py:worst", "--json").out
    assert json.loads(out)["value"] == 33


LONGER = [
    pytest.param(command, marks=pytest.mark.slow) for command in ("slides", "animate -o a.png")
]


@pytest.mark.parametrize(
    "command", ["trace -o a.jsonl", "play", "plot --kind weights -o a.svg", *LONGER]
)
def test_other_commands_take_them_too(command):
    code, _, err = run(*command.split(), "first", *OWN)
    assert (code, err.count("loading")) == (0, 1)


@pytest.mark.parametrize("path", [r"C:\course\my.py", "a, b.py"])
def test_a_path_may_hold_a_drive_letter_or_a_comma(path):
    if not Path(path).drive:
        shutil.copy("my.py", path)
        for command in ("solve", "bench"):
            assert "Mine" in run(command, "first", *OWN[2:], "--heuristic", f"{path}:Mine").out


def test_bench_on_processes_resumes_until_the_file_is_edited():
    command = ["bench", "first", "--heuristic", "kmw,my.py:Mine", "--strategy", "none"]
    command += ["--jobs", 2, "--engine", "network", "-o", "rows.csv"]
    assert run(*command).code == 0
    before = bench.load_rows("rows.csv")
    assert (run(*command).code, bench.load_rows("rows.csv")) == (0, before)
    Path("my.py").write_text(MINE.replace("self.sign *", "-"))
    assert "other versions of your code" in run(*command).err
    assert [row.value for row in bench.load_rows("rows.csv")] == [75, 33, 80]
    code, _, err = run("bench", "first", "--heuristic", "my.py:Broken", "--seeds", 2, "--jobs", 2)
    assert (code, "ZeroDivisionError" in err, "Traceback" in err) == (2, True, False)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("no.py:Mine", "There is no file no.py."),
        (r"Q:\no.py:Mine", r"There is no file Q:\no.py."),
        ("my.py:Mien", 'no "Mien". Choose from: my.py:Mine, '),
        ("my.py", "after my.py and a colon. Choose from: my.py:Mine"),
        ("my:Mine", "FILE.py:NAME"),
        ("my.py:Rule", "must be a class with utility(self, item, signal, knapsack)"),
        ("my.py:utility", "must be a class"),
        ("my.py:Needy", "mine = Needy(...)"),
        (
            "my.py:Broken",
            "in pass 1 of epoch 1: ZeroDivisionError: division by zero (my.py, line 24)",
        ),
        ("syntax.py:Mine", "syntax.py, line 2 is not valid Python"),
        ("imports.py:Mine", "No module named 'nonesuch' (imports.py, line 2)"),
    ],
)
def test_a_slip_is_named(given, message):
    Path("syntax.py").write_text("\nclass Mine\n")
    Path("imports.py").write_text("\nimport nonesuch\n")
    code, out, err = run("solve", "first", "--heuristic", given)
    assert (code, out) == (2, "")
    assert message in err.splitlines()[-1]


def test_the_students_file_is_not_overwritten():
    assert ".jsonl" in run("trace", "first", *OWN, "-o", "my.py").err
    assert Path("my.py").read_text() == MINE


def test_no_string_in_settings_or_a_trace_loads_code():
    Path("my.py").write_text(MINE + "Mine.name = 'my.py:Mine'")
    assert run("trace", "first", *OWN, "-o", "run.jsonl").code == 0
    Path("my.py").write_text("open('ran', 'w').close()")
    with pytest.raises(SettingsError, match="no heuristic"):
        augnet.Settings(heuristic="my.py:Mine")
    assert "my.py:Mine" in run("trace", "run.jsonl").out
    assert not Path("ran").exists()


def test_the_assignment_runs_as_written_and_leaves_room_to_win():
    for file in (ROOT / "examples").glob("beat_kmw.*"):
        shutil.copy(file, ".")
    page = (ROOT / "docs" / "assignment.md").read_text(encoding="utf-8")
    commands = [shlex.split(line) for line in re.findall(r"^\$ augnet (.*)", page, re.MULTILINE)]
    outputs = [run(*command, *["--every", 30] * ("--restarts" in command)) for command in commands]
    assert [ran.code for ran in outputs] == [0] * 3
    lines = [line.split() for line in outputs[0].out.splitlines() if " all " in line]
    for rule, *_, short, reached in (line[:7] for line in lines):
        assert f"`{rule}` | {float(short):.2f} | {reached.removesuffix('/60')} |" in page
    assert len(lines) == 4


NODES = """from augnet import ItemNode, KnapsackNode

class Modest(ItemNode):
    def output(self):
        return super().output() ** 0.5

class Bold(ItemNode):
    def output(self):
        return super().output() ** 2

class Last(KnapsackNode):
    def assign(self):
        return max(filter(self.knapsack.fits, self.utilities), default=None)
"""
OWN_NODES = ["--node", "nodes.py:Modest", "--node", "nodes.py:Last", "--heuristic", "kmw"]


@pytest.fixture
def nodes():
    Path("nodes.py").write_text(NODES)


def test_a_nodes_kind_follows_from_its_base_class(nodes):
    out = run("solve", "first", *OWN_NODES, "--strategy", "none", "--save", "s.jsonl").out
    assert "Greedy packed 75 and with your changes the network found only 71" in out
    assert "Found by KMW changed by Modest and Last" in out
    told = run("trace", "first", *OWN_NODES, "--level", "signal", "-o", "t.jsonl").out
    assert "OFTK1 = output(θT1, c1) = output(1, 25) = 5" in told
    assert run("trace", "t.jsonl", "--level", "signal").out == told
    assert "Leave out --node." in run("trace", "t.jsonl", "--node", "nodes.py:Last").err


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (["Modest"], "--node takes your own as FILE.py:NAME"),
        (["nodes.py"], "Choose from: nodes.py:Modest, nodes.py:Bold, nodes.py:Last."),
        (["my.py:Mine"], "the base class InitialNode, ItemNode or KnapsackNode"),
        (["nodes.py:Modest", "--node", "nodes.py:Bold"], "are of one kind"),
    ],
)
def test_a_slip_in_naming_a_node(nodes, given, message):
    code, _, err = run("solve", "first", "--node", *given)
    assert (code, message in " ".join(err.split())) == (2, True)


def test_the_page_of_a_run_with_a_node_has_its_weight_map(nodes, monkeypatch):
    monkeypatch.setattr("augnet.view.player.page._PLAIN_BYTES", 10**9)
    assert run("play", "first", "--node", "nodes.py:Modest", "--epochs", "1").code == 0
    assert "one epoch of KMW changed by Modest packs" in Path("first.html").read_text("utf-8")


def test_bench_compares_nodes_of_a_kind_and_notices_an_edit(nodes):
    command = "bench", "first", *OWN_NODES, "--node", "nodes.py:Bold", "--strategy", "none"
    assert run(*command, "-o", "rows.csv").code == 0
    rows = bench.load_rows("rows.csv")
    assert [(row.settings["item_node"], row.settings["knapsack_node"]) for row in rows] == [
        ("Modest", "Last"),
        ("Bold", "Last"),
    ]
    Path("nodes.py").write_text(NODES.replace("0.5", "0.25"))
    assert "1 row from other versions of your code" in run(*command, "-o", "rows.csv").err
