"""What was released keeps working: names, commands, flags and the paper's seeded results."""

import inspect
import json
import subprocess
import sys
from enum import EnumType
from importlib import import_module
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


def assert_takes_the_same_calls(now, then):
    """Optional parameters may be added. The old ones keep their names, places and defaults."""
    positional = [p[0] for p in then if p[1] == "POSITIONAL_OR_KEYWORD"]
    assert [p[0] for p in now if p[1] == "POSITIONAL_OR_KEYWORD"][: len(positional)] == positional
    by_name = {p[0]: p for p in now}
    for name, kind, default, required in then:
        if not kind.startswith("VAR"):
            assert required or by_name[name][2:] == [default, False]
            del by_name[name]
    assert [p for p in by_name.values() if p[3] and not p[1].startswith("VAR")] == []


@pytest.mark.parametrize("path", sorted({p for each in RELEASES.values() for p in each["names"]}))
def test_a_name_stands_at_its_import_path(path):
    module, name = path.split(":")
    now = release.interface(thing := getattr(import_module(module), name))
    for pinned in RELEASES.values():
        for member, then in pinned["names"].get(path, {}).items():
            assert member in now
            # How an enumeration is called is Python's own affair, and differs by version.
            if then is not None and (member or not isinstance(thing, EnumType)):
                assert_takes_the_same_calls(now[member], then)
    if name not in release.MANUAL.get(module, ()):
        assert name in import_module(module).__all__


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, "augnet:Settings") for name in ("solve", "Simulation", "Stepper", "Lab")]
    + [(name, "augnet.io:ReadOptions") for name in ("load", "load_all")],
)
def test_the_released_options_are_taken_as_keywords(name, options):
    keywords = dict.fromkeys(parameter[0] for parameter in LATEST["names"][options][""])
    assert inspect.signature(getattr(augnet, name)).bind_partial(**keywords).arguments


@each_release
def test_every_command_keeps_its_flags(pinned):
    now = release.commands()
    for command, parameters in pinned["commands"].items():
        flags = {flag for spellings in now[command] for flag in spellings}
        assert flags >= {flag for spellings in parameters for flag in spellings}, command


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
        ("budgets", "| restarts: 19 |"),
        pytest.param("parameters", "| no backtracking |", marks=pytest.mark.slow),
        pytest.param("finalists", "| first α = 0.0001 |", marks=pytest.mark.slow),
        pytest.param("readings", "| static, 19 restarts |", marks=pytest.mark.slow),
        pytest.param("families", "| 50 resources, 250 items |", marks=pytest.mark.slow),
    ],
)
def test_the_studies_run(study, row, small_data):
    assert row in module_output("studies", study, small_data, "--seeds", 1, "--jobs", 1)


def test_the_speed_benchmark_runs():
    assert "| KMW, tightness 0.25 |" in module_output("speed", "network")
