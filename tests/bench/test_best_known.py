from pathlib import Path

import pytest
from support import run

import augnet
from augnet import bench
from augnet.errors import AugnetWarning

GREEDY = ["--heuristic", "kmw", "--strategy", "none"]


@pytest.fixture(autouse=True)
def values(tmp_path, monkeypatch):
    """Greedy's values on two files whose problems have the same names."""
    monkeypatch.chdir(tmp_path)
    for seed, file in enumerate(["a.txt", "b.txt"]):
        augnet.save([augnet.generate(9, 2, seed=9 * seed + i) for i in range(2)], file)
    problems = augnet.load_all("a.txt")
    values = [augnet.solve(p, heuristic="kmw", strategy="none").value for p in problems]
    lines = ["file,index,n,best_known", f"a.txt,0,9,{values[0]}", f"x/a.txt,1,9,{2 * values[1]}"]
    Path("best.csv").write_text("\n".join([*lines, "other.txt,0,5,1"]))


def test_the_shortfall_and_the_number_reached():
    problems = augnet.load_all("a.txt") + augnet.load_all("b.txt")
    bench.run(bench.tasks_for(problems, bench.grid(heuristic=["kmw"], strategy=["none"])), "r.csv")
    with pytest.warns(AugnetWarning, match=r"no value for 2 problems of b\.txt"):
        known = bench.load_best_known("best.csv", ["a.txt", "b.txt"])
    line = bench.summarise(bench.load_rows("r.csv"), known)[-1]
    assert (line.rows, line.known, line.reached, line.shortfall_percent) == (4, 2, 1, 25)


@pytest.mark.parametrize(
    ("options", "figures"),
    [([], "25.0000 1/2"), (["--index", 1], "50.0000 0/1"), (["--every", 2], "0.0000 1/1")],
)
def test_the_command_shows_them_and_its_tasks_stay_the_same(options, figures):
    assert run("bench", "a.txt", *GREEDY, *options, "-o", "rows.csv").code == 0
    rows = bench.load_rows("rows.csv")
    out = run("bench", "a.txt", *GREEDY, *options, "-o", "rows.csv", "--best-known", "best.csv").out
    assert f" {figures} " in " ".join(out.split())
    assert bench.load_rows("rows.csv") == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "needs a first line"),
        ("file,index,best_known\nz.txt,0,5", "no value for a.txt"),
        ("file,index,best_known\na.txt,2,5", "no index 2"),
        ("file,index,best_known\na.txt,0,24,381", "4 cells under 3"),
        ("file;index;Best known\na.txt;0;n/a", "line 2: best_known must be a plain number"),
        ("file,index,m,best_known\na.txt,0,5,5", "m = 5; a.txt has 2"),
        ("file,index,best_known\na.txt,0,5\na.txt,0,6", "a second value"),
    ],
)
def test_a_file_that_does_not_suit_is_refused_before_the_run(text, message):
    Path("best.csv").write_text(text)
    code, out, err = run("bench", "a.txt", "--best-known", "best.csv", "-o", "rows.csv")
    assert (code, out, Path("rows.csv").exists()) == (2, "", False)
    assert message in err
