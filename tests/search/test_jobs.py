"""Workers change how soon a search ends, and nothing else."""

import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import wait

import numpy as np
import psutil
import pytest

import augnet
from augnet.base import processes
from augnet.errors import SettingsError
from augnet.search import solver
from augnet.search.execution import pool
from augnet.search.execution.stopping import TimeLimit

pytestmark = pytest.mark.filterwarnings("ignore:Your own heuristic")
PROBLEM = augnet.generate(30, 3, seed=1)
SMALL = augnet.generate(12, 2, seed=3)
MAIN = os.getpid()
POWER = 1.0
PATIENCE = 180  # seconds; only a failing test waits so long


@pytest.fixture
def sent(monkeypatch):
    """Make even a short search wait for its workers and share with them. Lists the runs sent."""
    runs = []

    class WaitingPool(pool.WorkerPool):
        def exchange(self, timeout):
            assert not wait(self._starting, PATIENCE).not_done
            super().exchange(timeout)

        def _submit(self, batch):
            runs.extend(batch)
            return super()._submit(batch)

    monkeypatch.setattr(pool, "WorkerPool", WaitingPool)
    monkeypatch.setattr(pool, "RECALL_SECONDS", PATIENCE)
    monkeypatch.setattr(processes, "cpu_count", lambda: 8)
    monkeypatch.setattr(solver, "WORTH_WORKERS", 0)
    monkeypatch.setattr(solver, "SLICE_SECONDS", 0)  # so the main process makes one epoch at a time
    return runs


def workers():
    children = psutil.Process().children()
    return [child for child in children if "LokyProcess" in " ".join(child.cmdline())]


def assert_as_alone(result):
    alone = augnet.solve(result.problem, result.settings, jobs=1)
    assert result.history == alone.history
    assert result.to_dict() | {"seconds": 0} == alone.to_dict() | {"seconds": 0}
    assert result.record.to_bytes().splitlines()[1:-1] == alone.record.to_bytes().splitlines()[1:-1]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (PROBLEM, {"epochs": 30, "restarts": 2, "strategy": "dynamic", "engine": "fast"}),
        (augnet.generate(90, 5), {"strategy": "evolve", "epochs": 20_000, "engine": "fast"}),
        (SMALL, {"epochs": 1, "restarts": 150}),
        (augnet.example("first"), {"jobs": 3, "restarts": 5}),  # fruitless restarts are dropped
    ],
)
def test_the_result_is_that_of_one_job(sent, problem, options):
    shares, before = [], workers()
    options = {"jobs": 2, "engine": "network"} | options
    result = augnet.solve(problem, progress=shares.append, **options)
    assert any(run.log for run in sent)
    assert shares == sorted(shares)
    assert workers() == before
    assert_as_alone(result)
    result.record.replay(result.record.runs[1].best_epoch)


class Dense:
    def utility(self, item, signal, knapsack):
        return signal**POWER / sum(knapsack.needs[item])


class Jitter:
    def start(self, context):
        self.rng = context.rng
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return self.rng.uniform(0.5, 2, len(outcome.weights))


@pytest.mark.filterwarnings("error:A worker")
def test_your_own_classes_travel_with_their_variables(sent, monkeypatch):
    monkeypatch.setitem(globals(), "POWER", 0.3)
    result = augnet.solve(SMALL, heuristic=Dense, strategy=Jitter, epochs=20, restarts=3, jobs=2)
    assert any(run.log for run in sent)
    assert_as_alone(result)


class Locked(Dense):
    lock = threading.Lock()


class Tiring:
    calls = 0

    def utility(self, item, signal, knapsack):
        self.calls += 1
        return signal + self.calls % 7


class Fatal(Dense):
    def utility(self, item, signal, knapsack):
        if os.getpid() != MAIN:
            os._exit(3)
        return super().utility(item, signal, knapsack)


@pytest.mark.parametrize(
    ("heuristic", "cause"),
    [(Locked, "cannot pickle"), (Tiring, "outside its own run"), (Fatal, "ended unexpectedly")],
)
def test_what_a_worker_cannot_do_is_done_here(sent, heuristic, cause):
    options = {"heuristic": heuristic, "strategy": Jitter, "epochs": 10, "restarts": 6}
    with pytest.warns(augnet.AugnetWarning, match=f"A worker process .*{cause}"):
        result = augnet.solve(SMALL, jobs=2, **options)
    assert result.history == augnet.solve(SMALL, **options).history


def test_an_error_of_yours_is_raised_here_with_its_cause(sent):
    class Broken(Jitter):
        def learn(self, outcome):
            return super().learn(outcome) if outcome.unique < 5 else 1 / 0

    before = workers()
    with warnings.catch_warnings(action="error"), pytest.raises(SettingsError) as caught:
        augnet.solve(SMALL, strategy=Broken, restarts=0, jobs=2, engine="network")
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    assert workers() == before


@pytest.mark.parametrize("alarm", ["interrupted", "time-limit"])
def test_an_alarm_keeps_what_the_workers_have_found(sent, monkeypatch, tmp_path, alarm):
    class Telling(Jitter):
        def learn(self, outcome):
            if os.getpid() != MAIN:
                (tmp_path / "begun").touch()
            return super().learn(outcome)

    def ring_once_a_worker_has_made_an_epoch(share):
        deadline = time.monotonic() + PATIENCE
        while sent and not (tmp_path / "begun").exists():
            assert time.monotonic() < deadline
            time.sleep(0.01)
        if sent and not rung:
            rung.append(share)
            if alarm == "interrupted":
                signal.raise_signal(signal.SIGINT)
            else:
                monkeypatch.setattr(TimeLimit, "spent", 10 * PATIENCE)

    rung = []
    options = {"epochs": 10**6, "restarts": 0, "engine": "network", "time_limit": 10 * PATIENCE}
    progress = ring_once_a_worker_has_made_an_epoch
    result = augnet.solve(PROBLEM, strategy=Telling, jobs=2, progress=progress, **options)
    assert [run.stop_reason for run in result.record.runs] == [alarm, alarm]
    assert result.stop_reason == alarm
    assert result.value == max(epoch.value for epoch in result.history)


def test_a_short_search_starts_no_process(monkeypatch):
    monkeypatch.setattr(pool, "WorkerPool", lambda *_: pytest.fail("a worker was started"))
    monkeypatch.setattr(TimeLimit, "spent", 0.01)  # however busy the machine is
    assert augnet.solve(PROBLEM, epochs=3, restarts=0, jobs=2, engine="fast").epochs == 6


def test_a_script_needs_no_guard_and_its_worker_dies_with_it(tmp_path):
    (tmp_path / "script.py").write_text("""
import augnet
from augnet.search.execution import pool

def submit(self, runs, submit=pool.WorkerPool._submit):
    future = submit(self, runs)
    if runs:
        print("sent", flush=True)
    return future

print("begun", flush=True)
augnet.base.processes.cpu_count, pool.WorkerPool._submit = lambda: 2, submit
augnet.solve(augnet.generate(50, 3), engine="network", epochs=10**6, restarts=0, alpha=0.1, jobs=2)
""")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    env = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], env=env, **pipes) as script:
        said = [script.stdout.readline(), script.stdout.readline()]
        script.kill()
        # The worker holds standard output open for as long as it lives.
        assert (said, script.communicate(timeout=PATIENCE)[0]) == (["begun\n", "sent\n"], "")
    assert [path.name for path in tmp_path.iterdir()] == ["script.py"]


@pytest.mark.parametrize("strategy", ["static", "elite"])
def test_runs_that_were_planned_ahead_end_on_the_last_attempt(sent, strategy):
    result = augnet.solve(PROBLEM, strategy=strategy, epochs=20, attempts=333, jobs=3)
    assert sent and result.attempts == 333
    assert_as_alone(result)
