import dataclasses
import os
import signal
import subprocess
import sys
from statistics import fmean

import pytest
from distributed import LocalCluster
from support import ROOT, run

import augnet
from augnet import bench
from augnet.bench.paper import quoted_tables, reproduce
from augnet.bench.studies.dynamic_strategy_variants import DynamicVariant
from augnet.errors import InputError, SettingsError
from augnet.learning import Dynamic

PROBLEMS = [augnet.generate(n, 3, seed=n) for n in (20, 30)]
METHODS = bench.grid(heuristic=["kmw", "st"], epochs=[5], restarts=[1])
TASKS = bench.tasks_for(PROBLEMS, METHODS, seeds=[0, 1])


def untimed(rows):
    return [dataclasses.replace(row, seconds=0) for row in rows]


def test_a_row_for_each_problem_method_and_seed():
    rows = bench.run(TASKS)
    assert len({(row.name, row.method, row.seed) for row in rows}) == 8
    assert (
        rows[-1].value
        == augnet.solve(PROBLEMS[1], heuristic="st", epochs=5, restarts=1, seed=1).value
    )
    overall = bench.summarise(rows)[-1]
    by_seed = [
        fmean(r.gap_percent for r in rows if r.seed == s and "st " in r.method) for s in (0, 1)
    ]
    assert (overall.method, overall.size) == ("st static epochs=5 restarts=1", "all")
    assert (overall.gap_percent, *overall.seed_range) == pytest.approx(
        (fmean(by_seed), *sorted(by_seed))
    )


def test_processes_give_the_same_rows():
    assert untimed(bench.run(TASKS, jobs=2)) == untimed(bench.run(TASKS))


@pytest.mark.parametrize("processes", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_cluster_gives_the_same_rows(processes):
    alone = untimed(bench.run(TASKS))
    local = {
        "host": "127.0.0.1",
        "protocol": "tcp",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=processes, **local) as cluster:
        assert untimed(bench.run(TASKS, scheduler=cluster.scheduler_address)) == alone


def test_a_row_torn_within_a_letter_leaves_the_other_names_whole(tmp_path):
    rows = bench.run(TASKS[:1], path := tmp_path / "rows.csv")
    path.write_bytes(path.read_bytes().replace(rows[0].name.encode(), "Café".encode()) + b"Caf\xc3")
    assert [row.name for row in bench.load_rows(path)] == ["Café"]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_a_torn_file_resumes_and_other_settings_are_refused(tmp_path, name):
    path = tmp_path / name
    whole = bench.run(TASKS, path)
    assert bench.load_rows(path) == whole
    path.write_bytes(b"\n".join(path.read_bytes().split(b"\n")[:5])[:-30])
    kept = bench.load_rows(path)
    resumed = bench.run(TASKS, path)
    assert resumed[: len(kept)] == kept == whole[: len(kept)] != []
    assert untimed(resumed) == untimed(whole)

    before = path.read_bytes()
    changed = augnet.Problem(
        PROBLEMS[0].values + 1,
        PROBLEMS[0].requirements,
        PROBLEMS[0].capacities,
        name=PROBLEMS[0].name,
    )
    for other in (
        bench.tasks_for(PROBLEMS, bench.grid(epochs=[6]), [0, 1]),
        bench.tasks_for([changed, PROBLEMS[1]], METHODS, [0, 1]),
    ):
        with pytest.raises(SettingsError, match="other settings or data"):
            bench.run(other, path)
    assert path.read_bytes() == before


GATE = """
import os, sys

class Gate:
    def utility(self, item, signal, knapsack):
        if "ROWS" in os.environ and open(os.environ["ROWS"]).read().count("\\n") == 2:
            print("waiting", flush=True)
            sys.stdin.read()  # until the signal has been sent
        return signal
"""


@pytest.mark.parametrize(("how", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_the_same_command_resumes_after_ctrl_c_or_a_kill(tmp_path, how, code):
    path = tmp_path / "rows.jsonl"
    (gate := tmp_path / "gate.py").write_text(GATE)
    arguments = ["bench", "first", "--heuristic", f"{gate}:Gate", "--strategy", "none"]
    arguments += ["--seeds", "4", "-o", path]
    process = subprocess.Popen(
        [sys.executable, "-m", "augnet", *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | {"ROWS": str(path)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert b"waiting\n" in iter(process.stdout.readline, b"")
    process.send_signal(how)
    assert b"Traceback" not in process.communicate()[0]
    assert process.returncode == code
    kept = bench.load_rows(path)
    assert run(*arguments).code == 0
    rows = bench.load_rows(path)
    assert (rows[:2], [row.seed for row in rows]) == (kept, [0, 1, 2, 3])


@pytest.mark.parametrize("suffix", ["csv", "jsonl"])
def test_version_1_rows_open_and_newer_ones_are_refused(tmp_path, suffix):
    """These files must never be remade: they stand for the results that people have kept."""
    kept = ROOT / "tests" / "bench" / f"version-1.{suffix}"
    rows = bench.load_rows(kept)
    assert [(r.name, r.method, r.value) for r in rows] == [
        ("first", "both static", 80),
        ("first", "highs", 80),
    ]
    (newer := tmp_path / f"newer.{suffix}").write_text(
        kept.read_text().replace(",1\n", ",2\n").replace("1}\n", "2}\n")
    )
    with pytest.raises(InputError, match="newer"):
        bench.load_rows(newer)


def test_the_command_prints_a_summary_and_plots(tmp_path):
    options = [
        "--heuristic",
        "kmw,st",
        "--strategy",
        "none",
        "--peer",
        "highs",
        "--peer-time-limit",
        "60",
    ]
    code, out, _ = run("bench", "first", "disagree", *options, "--plot", tmp_path / "gap.svg")
    assert code == 0
    assert [line.split()[0] for line in out.splitlines() if " all " in line] == [
        "kmw",
        "st",
        "highs,",
    ]
    assert (tmp_path / "gap.svg").stat().st_size > 10_000


def test_the_study_rule_with_no_variation_is_the_dynamic_strategy():
    problem = augnet.generate(60, 5)
    ours = augnet.solve(problem, heuristic="kmw", strategy="dynamic", restarts=0)
    study = augnet.solve(
        problem, heuristic="kmw", strategy=DynamicVariant(Dynamic.alpha), restarts=0, epochs=10**9
    )
    gains = [(e.k, e.value) for e in study.history if e.k <= ours.attempts]
    assert gains == [
        (next(e.k for e in ours.history if e.best == v), v)
        for v in sorted({e.best for e in ours.history})
    ]
    assert study.attempts > 5 * ours.attempts


def test_the_quoted_averages_are_those_of_the_quoted_rows():
    for *rows, average in (
        *quoted_tables.GAPS.values(),
        *quoted_tables.OTHER_METHODS.values(),
    ):
        assert fmean(row for row in rows if row) == pytest.approx(average, abs=0.011)


def test_reproduce_builds_the_tables_from_its_rows(shared_data, tmp_path, monkeypatch):
    def short_grid(**choices):
        return bench.grid(**choices, epochs=[2], restarts=[0])

    monkeypatch.setattr(reproduce, "grid", short_grid)
    code, out, _ = run("reproduce", shared_data, "--quick", "--jobs", 1, "-o", tmp_path)
    assert code == 0
    rows = [r for r in bench.load_rows(tmp_path / "rows-quick-seed0.csv") if (r.m, r.n) == (5, 100)]
    static = [
        [r.gap_percent for r in rows if r.method.startswith(f"{h} static")] for h in ("kmw", "st")
    ]
    both = fmean(map(min, *static))
    assert f"{both:.2f} / 0.63 ({round(both, 2) - 0.63:+.2f})" in out
    assert f"both static,5x100,{round(both, 4)},0.63," in (tmp_path / "tables.csv").read_text()
    assert "GA-CB (quoted)" in (tmp_path / "tables.md").read_text()
    assert (tmp_path / "tables.png").exists()


@pytest.mark.slow
def test_the_static_strategy_reproduces_the_paper(shared_data, tmp_path):
    found = reproduce.reproduce(shared_data, tmp_path, jobs=2)
    assert found.bound_error < 1e-6
    for heuristic in ("kmw", "st", "both"):
        ours, theirs = found.gaps[heuristic, "static"], quoted_tables.GAPS[heuristic, "static"]
        assert ours == pytest.approx(theirs, abs=0.12)
        assert ours[-1] == pytest.approx(theirs[-1], abs=0.03)
