"""Workers change how soon a search ends, and nothing else."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from operator import attrgetter
from types import SimpleNamespace

import numpy as np
import pytest

import augnet
from augnet.errors import SettingsError
from augnet.problem.bound import lp_bound
from augnet.search import crew, process, solver, turn, worker
from augnet.search.agenda import Agenda
from augnet.search.execution.stopwatch import Stopwatch
from augnet.search.schedule import RunSchedule

pytestmark = pytest.mark.filterwarnings("ignore:Your own heuristic")
PROBLEM = augnet.generate(30, 3, seed=1)
SMALL = augnet.generate(12, 2, seed=3)
MAIN = os.getpid()
POWER = 1.0
HEAD_START = 6  # stretches of the main process
PATIENCE = 180  # seconds; only a failing test waits so long


class Shared:
    """Searches that stop after a few epochs until a worker has handed in a run, or failed.

    Only this test's agendas and crews are listened to: a thread of the last may still be ending.
    """

    def __init__(self, monkeypatch):
        monkeypatch.setattr(crew, "cores", lambda: 8)
        monkeypatch.setattr(crew, "_RECALL_SECONDS", PATIENCE)
        for module, name in [(crew, "WORTH_STARTING"), (crew, "WORTH_SHARING")]:
            monkeypatch.setattr(module, name, 0)
        for module in (turn, solver):
            monkeypatch.setattr(module, "STRETCH_SECONDS", 0)
        self.heard, self.sent, self.shares = threading.Event(), [], []
        heard, sent = self.heard, self.sent

        class NotingAgenda(Agenda):
            def give_back(self, turns):
                super().give_back(turns)
                heard.set()

        class NotingCrew(crew.Crew):
            def _send(self, turns, *arguments):
                sent.extend((one, one.share) for one in turns)
                super()._send(turns, *arguments)

        monkeypatch.setattr(solver, "Agenda", NotingAgenda)
        monkeypatch.setattr(solver, "Crew", NotingCrew)

    def await_a_run(self, share):
        self.shares.append(share)
        assert len(self.shares) < HEAD_START or self.heard.wait(PATIENCE)

    def await_news(self):
        """Wait until a worker says that it has got further with its run."""
        deadline = time.monotonic() + PATIENCE
        while not any(one.share > share_when_sent for one, share_when_sent in self.sent):
            assert time.monotonic() < deadline
            time.sleep(0.01)

    def solve(self, problem, **options):
        return augnet.solve(problem, **{"jobs": 2, "progress": self.await_a_run} | options)


@pytest.fixture
def shared(monkeypatch):
    return Shared(monkeypatch)


def assert_as_alone(result):
    alone = augnet.solve(result.problem, result.settings, jobs=1)
    assert result.history == alone.history
    assert result.to_dict() | {"seconds": 0} == alone.to_dict() | {"seconds": 0}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (PROBLEM, {"epochs": 20, "restarts": 3}),
        (PROBLEM, {"epochs": 30, "restarts": 2, "strategy": "dynamic", "heuristic": "kmw"}),
        (PROBLEM, {"epochs": 1, "restarts": 300}),
        (augnet.generate(90, 5), {"strategy": "evolve", "epochs": 200_000}),
        (SMALL, {"epochs": 5, "restarts": 4, "engine": "network"}),
        (augnet.example("first"), {}),  # restarts that bring nothing are dropped
        (augnet.example("first"), {"jobs": 3, "engine": "network", "restarts": 2}),
    ],
)
def test_the_result_is_that_of_one_job(shared, problem, options):
    result = shared.solve(problem, **{"engine": "fast"} | options)
    assert shared.sent
    assert shared.shares == sorted(shared.shares)
    assert_as_alone(result)
    result.trace_epoch(result.runs[1].first_epoch)


def test_a_run_under_way_moves_to_a_worker(shared, monkeypatch):
    take_away = Agenda.take_away
    monkeypatch.setattr(Agenda, "take_away", lambda a: take_away(a) if shared.shares[3:] else [])
    result = shared.solve(PROBLEM, epochs=80, restarts=0, engine="fast")
    assert shared.sent[0][1] > 0
    assert_as_alone(result)


def test_threads_take_turns_quickly_only_while_there_are_workers(shared):
    def note(share):
        during.append(sys.getswitchinterval())
        shared.await_a_run(share)

    before, during = sys.getswitchinterval(), []
    shared.solve(PROBLEM, epochs=20, restarts=1, engine="fast", progress=note)
    assert during[-1] < before == sys.getswitchinterval()


def test_three_equal_runs_keep_two_hands_busy_to_the_end():
    settings = augnet.Settings(heuristic="kmw", restarts=2)
    agenda = Agenda(RunSchedule(PROBLEM, lp_bound(PROBLEM), settings))
    agenda.helpers.add("a worker")
    (first,) = agenda.take_away()
    for _ in range(10):  # as long as the worker needs for a whole run
        here = agenda.take_here(patience=0)
        here.seconds, here.share = here.seconds + 1, here.share + 0.1
    (second,) = agenda.take_away()
    assert second not in (first, here)
    assert second.share == here.share == pytest.approx(0.5)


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
def test_your_own_classes_travel_with_their_variables(shared, monkeypatch):
    class Chatty(Jitter):
        def start(self, context):
            print("this must not get onto the line")
            return super().start(context)

    monkeypatch.setitem(globals(), "POWER", 0.3)
    living = set(process._living)
    result = shared.solve(SMALL, heuristic=Dense, strategy=Chatty, epochs=20, restarts=9)
    assert shared.sent
    assert process._living == living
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
    [(Locked, "cannot pickle"), (Tiring, "outside its own run"), (Fatal, "ended with code 3")],
)
def test_what_a_worker_cannot_do_is_done_here(shared, heuristic, cause):
    options = {"heuristic": heuristic, "strategy": Jitter, "epochs": 20, "restarts": 9}
    if heuristic is Locked:
        shared.heard.set()
    with pytest.warns(augnet.AugnetWarning, match=f"A worker process .*{cause}"):
        result = shared.solve(SMALL, **options)
    assert result.history == augnet.solve(SMALL, **options).history


def test_an_error_of_yours_is_raised_here_with_its_cause(shared):
    class Broken(Jitter):
        def learn(self, outcome):
            return super().learn(outcome) if outcome.unique < 3 else 1 / 0

    with warnings.catch_warnings(action="error"), pytest.raises(SettingsError) as caught:
        shared.solve(PROBLEM, strategy=Broken, restarts=0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize("engine", ["fast", "network"])
@pytest.mark.parametrize("alarm", ["interrupted", "time-limit"])
def test_an_alarm_keeps_what_the_workers_have_found(shared, monkeypatch, alarm, engine):
    def ring_once_a_worker_reports(share):
        shared.shares.append(share)
        assert len(shared.shares) <= HEAD_START + 1, "the search goes on after the alarm"
        if len(shared.shares) == HEAD_START:
            shared.await_news()
            if alarm == "interrupted":
                signal.raise_signal(signal.SIGINT)
            else:
                monkeypatch.setattr(Stopwatch, "seconds", 10 * PATIENCE)

    options = {"epochs": 10**6, "alpha": 0.1, "engine": engine, "time_limit": 10 * PATIENCE}
    result = shared.solve(PROBLEM, progress=ring_once_a_worker_reports, **options)
    assert (result.stop_reason, len(result.runs)) == (alarm, 2)
    assert result.runs[1].attempts > 1
    assert result.value == max(epoch.value for epoch in result.history)


def test_a_worker_minds_the_time_limit_by_itself():
    settings = augnet.Settings(epochs=3, engine="network", time_limit=PATIENCE)
    line = SimpleNamespace(halted=False, say=print)
    worker.get_ready(SMALL, settings, line)
    plan = next(RunSchedule(SMALL, lp_bound(SMALL), settings).plans())
    assert [len(worker.make([turn.Turn(plan)], age, line)) for age in (0, PATIENCE)] == [1, 0]


def test_a_late_call_of_an_earlier_search_is_not_made():
    child, call = process.Process(), pickle.dumps(attrgetter("halted"))
    try:
        child.halt(1)
        assert child.call(2, call) is False
        with pytest.raises(process.ProcessError, match="shift is over"):
            child.call(1, call)
    finally:
        child.end()


def test_a_short_search_starts_no_process(monkeypatch):
    monkeypatch.setattr(crew, "_earlier_seconds", [0.0])
    monkeypatch.setattr(crew, "_idle", [])
    monkeypatch.setattr(crew, "Process", lambda: pytest.fail("a worker was started"))
    assert augnet.solve(PROBLEM, epochs=3, restarts=0, jobs=2, engine="fast").epochs == 6


def test_a_script_needs_no_guard_and_its_worker_dies_with_it(tmp_path):
    (tmp_path / "script.py").write_text("""
import augnet
from augnet.search import crew

print("begun", flush=True)
crew.cores, send = lambda: 2, crew.Crew._send
crew.Crew._send = lambda *given: (print("sent", flush=True), send(*given))
augnet.solve(augnet.generate(50, 3), engine="network", epochs=10**6, alpha=0.1, jobs=2)
""")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], **pipes) as script:
        said = [script.stdout.readline(), script.stdout.readline()]
        script.kill()
        # The worker holds standard error open for as long as it lives.
        assert (said, script.communicate(timeout=PATIENCE)[1]) == (["begun\n", "sent\n"], "")
