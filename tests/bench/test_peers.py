import itertools
import signal

import numpy as np
import pytest
from support import projects

import augnet
from augnet import bench
from augnet.base import interruptible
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
    """The signal comes from within the wait for the solver, so it is never early or late."""
    wait, polls = interruptible.wait, itertools.count()

    def interrupted(futures, timeout):
        finished = wait(futures, timeout)
        if next(polls) == 0:
            signal.raise_signal(signal.SIGINT)
        return finished

    monkeypatch.setattr(interruptible, "wait", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    try:
        with pytest.raises(KeyboardInterrupt):
            seconds = 0.5 if peer == "highs" else 3600  # HiGHS can only be left behind
            row_of(augnet.generate(250, 30), peer, seconds, tmp_path / "rows.csv")
    finally:
        signal.signal(signal.SIGINT, before)
    assert bench.load_rows(tmp_path / "rows.csv") == []
