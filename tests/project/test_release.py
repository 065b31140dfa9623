"""The paper's methods give the seeded results of every release, and the manual's benchmarks run."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import release

import augnet

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("release-*.json"))
}
LATEST = [*RELEASES.values()][-1]
each_release = pytest.mark.parametrize("pinned", RELEASES.values(), ids=RELEASES)


@pytest.mark.parametrize("engine", ["fast", "network"])
def test_the_papers_methods_give_the_same_results(engine):
    for number, (problem, options) in enumerate(release.SEARCHES):
        if engine == "fast" or (problem in ("first", "refill", "bound") and number % 5 == 2):
            found = release.outcome(problem, options | {"engine": engine})
            for pinned in RELEASES.values():
                assert found == pinned["searches"].get(str(number), found), (problem, options)
    assert len(LATEST["searches"]) == len(release.SEARCHES)


@each_release
def test_a_trace_has_the_same_events(pinned):
    assert [release.events(*search) for search in release.TRACES] == [*pinned["traces"].values()]


def module_output(module, *arguments):
    command = [sys.executable, "-m", f"augnet.bench.{module}", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def small_data(tmp_path):
    for number in range(1, 10):
        augnet.generate(4, 2, seed=number).save(tmp_path / f"mknapcb{number}.txt")
    return tmp_path


@pytest.mark.parametrize(
    ("study", "row"),
    [
        pytest.param("learning", "| no backtracking |", marks=pytest.mark.slow),
        pytest.param("finalists", "| first α = 0.0001 |", marks=pytest.mark.slow),
        pytest.param("readings", "| static, 19 restarts |", marks=pytest.mark.slow),
        pytest.param("families", "| 50 resources, 250 items |", marks=pytest.mark.slow),
    ],
)
def test_the_studies_run(study, row, small_data):
    assert row in module_output("studies", study, small_data, "--seeds", 1, "--jobs", 1)


@pytest.mark.slow
def test_the_speed_benchmark_runs():
    assert "| KMW, tightness 0.25 |" in module_output("speed", "network")
