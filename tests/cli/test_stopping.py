"""Ways to end that are not the command's own choice."""

import errno
import io
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import run

import augnet
from augnet.base.atomic_files import atomic_path
from augnet.cli import terminal, termination

AUGNET = [sys.executable, "-m", "augnet"]
SLEEPER = """import os, pathlib, time
class Rule:
    def start(self, context):
        pathlib.Path(f"{os.getpid()}.pid").touch()
        time.sleep(60)
    learn = start
"""
SIGNALLER = """import signal
class Rule:
    def start(self, context):
        return [1] * context.problem.n
    def learn(self, outcome):
        signal.raise_signal(signal.SIGTERM)
        return outcome.weights
"""
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and devices")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@posix
def test_sigterm_leaves_no_worker():
    Path("slow.py").write_text(SLEEPER)
    options = ["--strategy", "slow.py:Rule", "--engine", "network", "--seeds", "4", "--jobs", "2"]
    process = subprocess.Popen([*AUGNET, "bench", "first", *options], stderr=subprocess.PIPE)
    while process.poll() is None and not (workers := list(Path().glob("*.pid"))):
        time.sleep(0.02)
    process.terminate()
    assert process.communicate(timeout=50)[1] == b"Interrupted. With -o, a run can be resumed.\n"
    assert process.returncode == 143
    with pytest.raises(ProcessLookupError):
        os.kill(int(workers[0].stem), 0)


def test_sigterm_leaves_no_scratch_file(tmp_path):
    with (
        pytest.raises(SystemExit, match="143"),
        termination.exit_on_termination(),
        atomic_path("run.gif"),
    ):
        signal.raise_signal(signal.SIGTERM)
    assert list(tmp_path.iterdir()) == []
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_sigterm_keeps_the_best_of_a_search():
    Path("end.py").write_text(SIGNALLER)
    code, out, _ = run("solve", "first", "--strategy", "end.py:Rule", "--json", "-o", "kept.json")
    assert (code, json.loads(out)["stop_reason"]) == (143, "interrupted")
    assert json.loads(Path("kept.json").read_text())["value"] == 75


@pytest.mark.parametrize(("name", "ending"), [("SIGTERM", 143), ("SIGINT", 0)])
def test_a_background_job_ignores_ctrl_c_and_keeps_its_best_on_sigterm(name, ending):
    Path("end.py").write_text(SIGNALLER.replace("SIGTERM", name))
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)  # as after `augnet solve … &` in a script
    try:
        code, out, _ = run(
            "solve", "first", "--strategy", "end.py:Rule", "--restarts", "0", "--json"
        )
        assert signal.getsignal(signal.SIGINT) is signal.SIG_IGN
    finally:
        signal.signal(signal.SIGINT, before)
    assert (code, json.loads(out)["value"]) == (ending, 75)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("command", ["--help", "examples"])
def test_standard_output_on_a_full_disk(command):
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*AUGNET, command], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"No space left" in done.stderr


def test_a_closed_pipe_on_windows(monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdout", Closed())
        assert terminal.print_line("lost") is False


def test_running_out_of_memory_is_one_message(monkeypatch):
    def greedy(*_, **__):
        raise MemoryError

    monkeypatch.setattr(augnet, "solve", greedy, raising=False)
    code, _, err = run("solve", "first")
    assert (code, "not enough memory" in err) == (2, True)
