"""A small job does not wait for the compiler, and an engine that is named is the one that packs."""

import os
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest
from support import ENGINES

import augnet
from augnet.search.execution import engines
from augnet.search.execution.stopping import TimeLimit

FIRST = augnet.example("first")
SHORT = {"epochs": 3, "restarts": 1}


@pytest.fixture(autouse=True)
def new_process(monkeypatch):
    monkeypatch.setattr(engines, "sys", SimpleNamespace(modules={}))
    monkeypatch.setattr(engines, "time", SimpleNamespace(process_time=lambda: 0))


def test_the_first_commands_load_no_numba(tmp_path):
    script = """
import sys
from augnet.cli import main
for command in ("solve first --json", "trace worked --best"):
    try:
        main(command.split())
    except SystemExit as end:
        assert not end.code
assert "numba" not in sys.modules
"""
    cold = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=cold, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b'"engine": "network"' in done.stdout


@pytest.mark.parametrize("engine", ENGINES)
def test_a_named_engine_packs_however_the_settings_travel(engine):
    settings = replace(augnet.Settings(engine=engine), seed=1)
    assert augnet.solve(FIRST, settings, **SHORT).engine == engine


def test_the_default_reads_fast_and_leaves_a_small_job_to_the_network():
    settings = replace(augnet.Settings(), seed=1)
    assert (settings.engine, type(settings.to_dict()["engine"])) == ("fast", str)
    result = augnet.solve(FIRST, settings, **SHORT)
    result.trace_epoch(2)
    assert result.engine == "network"


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (augnet.generate(20, 3), {}),
        (FIRST, {"time_limit": 0.05}),
        (FIRST, {"strategy": "evolve", "epochs": 10}),
    ],
)
def test_other_jobs_begin_on_the_kernels(problem, options):
    assert engines.Engines(problem, augnet.Settings(**options)).name == "fast"


def test_a_process_that_has_worked_long_or_has_the_kernels_uses_them(monkeypatch):
    monkeypatch.setattr(engines.time, "process_time", lambda: 60)
    assert engines.Engines(FIRST, augnet.Settings()).name == "fast"
    assert engines.Engines(FIRST, augnet.Settings(strategy="none")).name == "network"
    engines.sys.modules["augnet.fast"] = augnet
    assert engines.Engines(FIRST, augnet.Settings(strategy="none")).name == "fast"


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
def test_a_time_limit_stops_the_network_within_an_epoch(heuristic):
    options = {"heuristic": heuristic, "engine": "network", "time_limit": 1e-9}
    result = augnet.solve(augnet.generate(40, 2), **options)
    assert (result.stop_reason, result.attempts, result.best_epoch) == ("time-limit", 0, None)
    assert result.x.sum() == (heuristic == "kmw")


def test_an_alarm_within_a_batch_keeps_the_epochs_that_finished(monkeypatch):
    passes = iter(range(10**6))
    monkeypatch.setattr(TimeLimit, "__call__", lambda *_: next(passes) > 20)
    result = augnet.solve(FIRST, strategy="evolve", engine="network")
    assert result.stop_reason == "time-limit"
    assert 3 < result.attempts < 20
    assert result.value == max(epoch.value for epoch in result.history)
