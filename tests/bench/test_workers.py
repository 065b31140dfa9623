import logging
import os
import threading
import warnings
from logging.handlers import BufferingHandler

import pytest
from distributed import LocalCluster
from support import run

import augnet
from augnet import bench
from augnet.bench import workers
from augnet.errors import AugnetError

TASKS = bench.tasks_for([augnet.example()], bench.grid(strategy=["none"]), seeds=[0, 1])
LOCAL = {
    "host": "127.0.0.1",
    "protocol": "tcp",
    "processes": False,
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}


def test_a_second_command_on_the_same_file_is_refused(tmp_path):
    path, link, refusals = tmp_path / "rows.csv", tmp_path / "link.csv", []
    link.symlink_to(path)
    rows = bench.run(
        TASKS, path, progress=lambda _: refusals.append(run("bench", "first", "-o", link))
    )
    assert [(code, "in use by another" in err) for code, _, err in refusals] == [(2, True)] * 2
    assert bench.load_rows(path) == rows == bench.run(TASKS, path)
    assert sorted(tmp_path.iterdir()) == [link, path]


def test_a_dead_worker_is_one_error_and_the_rows_are_kept(tmp_path):
    class Dies:
        def start(self, context):
            os._exit(1)

        learn = start

    rows = bench.run(TASKS, path := tmp_path / "rows.csv")
    deadly = bench.tasks_for([augnet.example()], bench.grid(strategy=[Dies]), seeds=[0, 1])
    with pytest.raises(AugnetError, match="worker process died"):
        bench.run(TASKS + deadly, path, jobs=2)
    assert bench.load_rows(path) == rows


def test_a_scheduler_without_workers_says_so_and_waits_for_one(monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE_SECONDS", 0.1)
    with LocalCluster(n_workers=0, **LOCAL) as cluster, warnings.catch_warnings():
        warnings.showwarning = lambda note, *_: "no worker" in str(note) and cluster.scale(1)
        rows = bench.run(TASKS, scheduler=cluster.scheduler_address)
    assert [row.key for row in rows] == [task.key for task in TASKS]


def test_a_scheduler_that_goes_away_is_one_error(monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE_SECONDS", 0.1)
    with LocalCluster(n_workers=0, **LOCAL) as cluster, warnings.catch_warnings():
        closer = threading.Thread(target=cluster.close)
        warnings.showwarning = lambda note, *_: "no worker" in str(note) and closer.start()
        logged = BufferingHandler(99)
        monkeypatch.setattr(logging.getLogger("distributed.client"), "handlers", [logged])
        with pytest.raises(AugnetError, match="Lost the Dask scheduler"):
            bench.run(TASKS, scheduler=cluster.scheduler_address)
        closer.join()
    assert logged.buffer == []
