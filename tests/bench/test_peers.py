import signal
import threading

import numpy as np
import pytest
from support import projects

import augnet
from augnet import bench
from augnet.bench import exact_solvers
from augnet.problem.optimum import prove


@pytest.fixture(params=["highs", "cpsat", "scip"])
def peer(request):
    if request.param != "highs":
        pytest.importorskip("ortools", reason="OR-Tools is not installed")
    return request.param


def row_of(problem, peer, seconds=60, output=None):
    tasks = bench.tasks_for([problem], [bench.Method({"time_limit": seconds}, peer)])
    return bench.run(tasks, output)[0]


def test_a_peer_proves_the_optimum(peer):
    row = row_of(projects(), peer)
    assert (row.value, row.optimal, row.method) == (18500, True, peer)


@pytest.mark.parametrize("unit", [1e-12, 1e-9, 1e22])
def test_the_unit_does_not_matter(peer, unit):
    whole = augnet.generate(12, 2)
    problem = augnet.Problem(
        whole.values * unit, whole.requirements * unit, whole.capacities * unit
    )
    row = row_of(problem, peer)
    assert (row.value, row.optimal) == (problem.value_of(prove(whole).x), True)


def test_no_claim_rests_on_a_tolerance(peer):
    whole = augnet.generate(12, 2)
    problem = augnet.Problem(1e14 + np.arange(12), whole.requirements, whole.capacities)
    row = row_of(problem, peer)
    assert row.optimal == (row.value == prove(problem).value)


def test_ctrl_c_makes_no_row(peer, tmp_path, monkeypatch):
    wait, over = exact_solvers.call_interruptibly, threading.Event()

    def interrupted(call, stop):
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        # HiGHS cannot be stopped, only left behind, and must not end before the signal.
        return wait(call if stop else lambda: (call(), over.wait()), stop=stop)

    monkeypatch.setattr(exact_solvers, "call_interruptibly", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    try:
        with pytest.raises(KeyboardInterrupt):
            seconds = 0.5 if peer == "highs" else 3600
            row_of(augnet.generate(250, 30), peer, seconds, tmp_path / "rows.csv")
    finally:
        signal.signal(signal.SIGINT, before)
        over.set()
    assert bench.load_rows(tmp_path / "rows.csv") == []
