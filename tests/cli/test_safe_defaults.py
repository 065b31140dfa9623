"""With no unusual option, no file is lost and no plan hides what is known of it."""

import csv
import json
import socket
from pathlib import Path

import openpyxl
import pytest
from support import INPUTS, run

import augnet
from augnet.search import SearchRecord

DEFAULTS = INPUTS / "defaults"
MISSES = DEFAULTS / "misses.csv"
GREEDY = "--heuristic", "kmw", "--strategy", "none"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows_of(path):
    if path.endswith(".xlsx"):
        rows = openpyxl.load_workbook(path).active.values
    else:
        lines = Path(path).read_text("utf-8-sig").splitlines()
        rows = csv.reader(lines, delimiter="\t" if path.endswith(".tsv") else ",")
    return [[str(cell) for cell in row if cell] for row in rows]


@pytest.mark.parametrize(
    "command",
    [
        "examples first -o mine.csv",
        "examples first --format csv -o mine",
        "generate -n 5 -o mine.txt",
        "generate --shows refill -o mine.json",
        "solve first --strategy none -o mine.XLSX",
        "solve first --strategy none -o mine.json",
    ],
)
def test_what_people_edit_is_replaced_only_on_request(command):
    path = Path(command.split()[-1])
    path.write_text("my work")
    code, out, err = run(*command.split())
    assert (code, out, "--overwrite" in err, path.read_text()) == (2, "", True, "my work")
    assert run(*command.split(), "--overwrite").code == 0
    assert path.read_bytes() != b"my work"


@pytest.mark.parametrize(
    ("command", "name", "advice"),
    [
        ("reproduce -o .", "tables.md", "--overwrite"),
        ("download -o . --url http://127.0.0.1:{port}", "mknap2.txt", "--overwrite"),
        ("bench first -o rows.csv", "rows.csv", "bench"),
        ("bench first -o rows.jsonl", "rows.jsonl", "bench"),
    ],
)
def test_commands_that_add_to_what_is_there_keep_other_work(command, name, advice, tmp_path):
    Path(name).write_text("my work")
    with socket.create_server(("127.0.0.1", 0)) as ours:
        code, _, err = run(*command.format(port=ours.getsockname()[1]).split())
    assert (code, advice in err, Path(name).read_text()) == (2, True, "my work")
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_trace_replaces_a_trace_but_not_a_benchmarks_rows():
    (rows := Path("rows.jsonl")).write_text('{"name": "first", "value": 80}')
    assert [run("trace", "first", "-o", name).code for name in ("a.jsonl", "a.jsonl", rows)] == [
        0,
        0,
        2,
    ]
    assert json.loads(rows.read_text())["value"] == 80


@pytest.mark.parametrize("command", ["trace first -o a.jsonl", "play first -o a.html"])
def test_traces_and_pages_are_replaced(command):
    (path := Path(command.split()[-1])).write_text("old")
    assert run(*command.split()).code == 0
    assert path.read_bytes() != b"old"


@pytest.mark.parametrize(
    "command",
    [
        *(
            f"{name} first -o t.csv"
            for name in ("trace", "play", "animate", "plot", "slides", "lab")
        ),
        "lesson -o t.csv",
        "solve first -o t.html",
        "solve first --save t.json",
        "bench first -o t.xlsx",
        "bench first --plot t.csv",
        "examples first -o t.csv --format json",
        "examples first -o t.html --format csv",
        "generate -o t.txt --format xlsx",
    ],
)
def test_no_format_is_written_under_the_suffix_of_another(command, tmp_path):
    code, out, _ = run(*command.split())
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])


@pytest.mark.parametrize("plan", ["plan.csv", "plan.tsv", "plan.xlsx"])
def test_the_plan_is_the_proofs_where_that_is_better(plan):
    assert "proof's" in run("solve", MISSES, *GREEDY, "-o", plan).err
    rows = rows_of(plan)
    assert [row[0] for row in rows[1:6]] == ["A", "D", "F", "G", "H"]
    assert rows[6] == ["total", "66", "32"]
    assert rows[-2:] == [
        ["This is the proof's packing. AugNN's is worth 59."],
        ["This packing is proven optimal."],
    ]


def test_json_keeps_the_searchs_value_beside_the_proofs_packing():
    printed = json.loads(run("solve", MISSES, *GREEDY, "--json", "-o", "plan.json").out)
    plan, best = json.loads(Path("plan.json").read_text()), [1, 0, 0, 1, 0, 1, 1, 1]
    assert (printed["value"], printed["optimal_x"]) == (59, best)
    assert (plan["value"], plan["x"]) == (59, printed["x"])
    assert (plan["chosen"], plan["chosen_x"], plan["chosen_value"]) == (list("ADFGH"), best, 66)
    assert (plan["chosen_by"], plan["proven"], plan["interrupted"]) == ("proof", True, False)


def test_a_plan_says_that_it_is_not_proven_and_what_was_left_out():
    Path("mine.csv").write_text(
        "item,value,kg,colour\nA,5,3,red\nB,4,2,tan\nC,4,2,blue\nD,1,1,grey\ncapacity,,5,\n"
    )
    run("solve", "first", *GREEDY, "--no-prove", "-o", "first.csv")
    assert rows_of("first.csv")[-1] == ["This packing is not proven optimal."]
    run("solve", "mine.csv", *GREEDY, "--ignore-row", 5, "-o", "plan.csv")
    text = Path("plan.csv").read_text("utf-8-sig")
    assert "--ignore-row 5" in text
    assert "colour" in text


@pytest.mark.parametrize("plan", ["plan.csv", "plan.json"])
def test_an_interrupted_plan_says_how_much_it_holds(plan):
    Path("stop.py").write_text(
        "import signal\n"
        "class Rule:\n"
        "    def start(self, context):\n"
        "        return [1] * context.problem.n\n"
        "    def learn(self, outcome):\n"
        "        signal.raise_signal(signal.SIGINT)\n"
        "        return outcome.weights\n"
    )
    augnet.save([augnet.Problem([1], [[1]], [1]), *[augnet.example()] * 2], "three.json")
    assert run("solve", "three.json", "--strategy", "stop.py:Rule", "-o", plan).code == 130
    text = Path(plan).read_text()
    assert "holds 2 of 3 problems" in text
    assert text.count('"interrupted": true') + text.count("search was interrupted") == 1


def test_a_small_table_with_many_copies_gets_its_proof():
    columns = "--copies-column", "qty", "--group-column", "g"
    out = run("solve", DEFAULTS / "groups-50.csv", *columns, *GREEDY, "--json").out
    assert json.loads(out)["optimum"] == 723


def test_copies_are_counted_by_their_row_wherever_the_problem_goes():
    vans = augnet.load(DEFAULTS / "same-name-copies.csv", copies_column="qty")
    result = augnet.solve(vans, epochs=2, restarts=0)
    vans.save("vans.json")
    result.record.save("search.jsonl")
    result.trace_epoch().save("trace.jsonl")
    for problem in (
        vans.renamed("other"),
        augnet.load("vans.json", capacities={"weight": 9}),
        SearchRecord.load("search.jsonl").problem,
        augnet.Trace.load("trace.jsonl").problem,
    ):
        assert augnet.solve(problem, strategy="none").chosen == ["Van × 2", "Van × 1"]


def test_names_that_look_like_copies_are_only_names():
    result = augnet.solve(augnet.load(DEFAULTS / "copy-names.csv"), strategy="none")
    assert result.chosen == ["Plan (copy 1)", "Plan (copy 2)"]
