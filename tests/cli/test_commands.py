import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image, ImageSequence
from support import ENGINES, INPUTS, run

import augnet
from augnet.search.run import Run

EXPECTED = json.loads((INPUTS / "expected.json").read_text())
PROJECTS = INPUTS / "projects.csv"
AUGNET = [sys.executable, "-m", "augnet"]
CAUSES = {
    "bad-no-capacity.csv": "no capacity row. Add one",
    "bad-truncated.txt": "the file ends 3 numbers early, in the capacities of the first problem",
    "bad-huge-header.txt": "far more numbers",
}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "options",
    [["--engine", engine] for engine in ENGINES] + [["--strategy", "evolve"]],
    ids=" ".join,
)
@pytest.mark.parametrize("name", EXPECTED)
def test_every_sample_gives_its_optimum_or_its_error(name, options):
    budget = ["--restarts", "4"] * ("network" in options)
    code, out, err = run("solve", INPUTS / name, "--json", *options, *budget)
    if "optimum" in EXPECTED[name]:
        assert (code, json.loads(out)["value"]) == (0, EXPECTED[name]["optimum"])
    else:
        assert (code, out, err.count("\n")) == (2, "", 1)
        assert name in err
        assert CAUSES.get(name, EXPECTED[name]["error"]) in err


def test_solve_shows_what_it_read_and_the_stated_optimum():
    out = " ".join(run("solve", INPUTS / "projects-sac94.dat").out.split())
    for shown in (
        "8 items, 3 resources",
        "yes T2 3400 500 10 7",
        "capacity 9500 120 20",
        "states an optimum of 18500",
    ):
        assert shown in out


def test_json_has_the_promised_fields():
    data = json.loads(run("solve", PROJECTS, "--json", "--seed", "4").out)
    assert (data["name"], data["x"], data["seed"]) == ("projects", [0, 1, 1, 0, 0, 1, 1, 0], 4)
    assert data["gap_percent"] == pytest.approx(100 * (1 - 18500 / data["upper_bound"]))
    assert data["attempts"] > data["epochs"] > data["seconds"] / 1e6


def test_capacities_from_options_and_the_solution_as_a_table(tmp_path):
    limits = ["--capacity", "budget=$9,500", "--capacity", "staff=120", "--capacity", "Months=20"]
    assert run("solve", INPUTS / "bad-no-capacity.csv", *limits, "-o", "plan.csv").code == 0
    rows = (tmp_path / "plan.csv").read_text().splitlines()
    assert [row.split(",")[0] for row in rows[1:5]] == [
        "Data centre",
        "Fleet",
        "Solar roof",
        "Training",
    ]
    assert rows[5:7] == ["total,18500,9500,120,20", "capacity,,9500,120,20"]


def test_demo(tmp_path):
    code, out, _ = run("demo", "-o", "new/folder")
    assert code == 0
    assert "G2 = IFK2 / Σ(A2j / RCj) = 24 / (5/18 + 2/20) = 63.5" in out
    with Image.open(tmp_path / "new/folder/demo.gif") as gif:
        delays = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    assert sum(delay > 100 for delay in delays) == 17  # the stops; between them signals travel
    assert sum(delays) < 40_000
    assert run("trace", "new/folder/demo.jsonl").out == run("trace", "first").out


def test_best_shows_the_winning_epoch_of_the_full_search():
    assert run("generate", "-n", 60, "-m", 4, "--count", 2, "-o", "two.txt").code == 0
    options = ["two.txt", "--index", 1, "--restarts", 2]
    result = json.loads(run("solve", *options, "--json").out)
    out = run("trace", *options, "--best", "-o", "best.jsonl").out
    assert f"The best packing is epoch {result['best_epoch']}'s" in out
    assert augnet.Trace.load("best.jsonl")[-1].value == result["value"]
    assert run("play", "best.jsonl").code == run("animate", "best.jsonl", "-o", "a.png").code == 0


@pytest.mark.parametrize(
    "kind", ["all", "network", "convergence", "weights", "packings", "strategies"]
)
def test_plot(kind):
    assert run("plot", PROJECTS, "--kind", kind, "--epochs", 4, "-o", "plot.png").code == 0
    with Image.open("plot.png") as picture:
        assert len(picture.getcolors(10**6)) > 50


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve missing.csv", "no file missing.csv"),
        ("solve frist", "examples are: first"),
        ("solve .", "is a folder"),
        ("solve empty.csv", "is empty"),
        ("solve mine.csv --index 1", "from 0 to 0"),
        ("solve mine.csv --index -1", "out of range"),
        ("solve mine.csv --heuristic kwm", "Did you mean kmw"),
        ("solve mine.csv --epochs 0", "1 or more"),
        ("solve mine.csv --alpha nan", "finite"),
        ("solve mine.csv --time-limit -1", "above 0"),
        ("solve mine.csv --jobs 0", "1 or more"),
        ("solve mine.csv --encoding klingon", "no encoding"),
        ("solve mine.csv --format json", "not valid JSON"),
        ("solve mine.csv --capacity budget", "NAME=NUMBER"),
        ("solve mine.csv --capacity budget=9,500", "ambiguous"),
        ("solve mine.csv --capacity budgt=1", "Did you mean budget"),
        ("solve mine.csv -o mine.csv", "is the input file"),
        ("solve mine.csv -o link.csv", "is the input file"),
        ("solve mine.csv -o no/plan.csv", "no folder"),
        ("solve mine.csv -o plan.doc", ".xlsx or .json"),
        ("trace mine.csv -o mine.csv", "is the input file"),
        ("trace mine.csv --level all", "no level"),
        ("trace mine.csv --epochs 1000000000", "the limit is"),
        ("trace cut.jsonl", "line 1: the trace is damaged"),
        ("animate mine.csv -o run.avi", "End it in .gif"),
        ("animate mine.csv -o a.png --frame 9999", "no frame 9999"),
        ("animate mine.csv -o a.gif --fps 0", "above 0"),
        ("animate mine.csv", "no screen"),
        ("play mine.csv -o .", "is a folder"),
        ("demo -o mine.csv", "Cannot write"),
        ("generate -n 1000000000", "limit"),
        ("generate --tightness 2", "at most 1"),
        ("examples nope", "no example"),
        ("bench mine.csv --alpha a,b", "list of numbers"),
        ("bench mine.csv --peer highs", "needs a time limit"),
        ("bench first -o mine.csv", "not a row of augnet bench"),
        ("reproduce .", "augnet download"),
        ("download -o data --url ftp.txt", "http"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(arguments, message, tmp_path):
    shutil.copy(PROJECTS, "mine.csv")
    (tmp_path / "link.csv").symlink_to("mine.csv")
    (tmp_path / "empty.csv").touch()
    (tmp_path / "cut.jsonl").write_text('{"format":"augnet-trace","version":1,"se')
    code, out, err = run(*arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert (tmp_path / "mine.csv").read_bytes() == PROJECTS.read_bytes()
    assert len(list(tmp_path.iterdir())) == 4


def test_names_stay_text_on_the_terminal(tmp_path):
    (tmp_path / "odd.csv").write_text("item,value,[b]\n[/red],2,1\n\x1b[2Jx,1,1\ncapacity,,2\n")
    for command in ("solve", "trace"):
        out = run(command, "odd.csv").out
        assert "[/red]" in out
        assert "\x1b" not in out


def test_standard_input_and_an_ascii_console():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*AUGNET, "trace", "-"], input=PROJECTS.read_bytes(), capture_output=True, env=environment
    )
    assert done.returncode == 0
    assert all(line.startswith(b"Note: ") for line in done.stderr.splitlines())
    assert b"G3 = IFK3 / sum(A3j / RCj)" in done.stdout
    assert b"Cafe refit" in done.stdout


def test_a_closed_pipe_ends_quietly_and_the_output_is_still_written():
    run("generate", "-n", 5, "--count", 3, "-o", "three.txt")
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*AUGNET, "solve", "three.txt", "-o", "out.json"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"Wrote out.json\n")
    assert len(json.loads(Path("out.json").read_text())) == 3


def test_ctrl_c_prints_and_saves_the_best_so_far(tmp_path, monkeypatch):
    judge = Run.judge

    def interrupt_at_the_fifth(self, *arguments):
        if self.attempts == 5:
            signal.raise_signal(signal.SIGINT)
        return judge(self, *arguments)

    monkeypatch.setattr(Run, "judge", interrupt_at_the_fifth)
    code, out, _ = run("solve", "core", "--json", "-o", "kept.json")
    printed, kept = json.loads(out), json.loads((tmp_path / "kept.json").read_text())
    assert (code, printed["stop_reason"], printed["attempts"]) == (130, "interrupted", 5)
    assert kept["value"] == printed["value"] > 0
