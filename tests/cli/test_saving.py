"""`solve --save`, and what `solve` says about why it stopped."""

import json
import signal

import pytest
from support import INPUTS, run

from augnet.search import SearchRecord
from augnet.search.run import Run

SHORT = "--epochs", 4, "--restarts", 1


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_saved_search_is_the_one_that_was_printed():
    printed = json.loads(run("solve", "first", *SHORT, "--json", "--save", "first.jsonl").out)
    record = SearchRecord.load("first.jsonl")
    assert (len(record), record.best_epoch) == (printed["attempts"], printed["best_epoch"])
    assert record.packed(record.row(record.best_epoch)).tolist() == printed["x"]


def test_ctrl_c_saves_the_epochs_that_have_run(monkeypatch):
    def interrupt_at_the_fifth(self, judge=Run.judge):
        if self.attempts == 5:
            signal.raise_signal(signal.SIGINT)
        return judge(self)

    monkeypatch.setattr(Run, "judge", interrupt_at_the_fifth)
    assert run("solve", "first", "--engine", "network", "--save", "part.jsonl").code == 130
    record = SearchRecord.load("part.jsonl")
    assert (len(record), record.stop_reason) == (5, "interrupted")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["first", "--save", "plan.csv"], ".jsonl"),
        (["first", "--save", "no/such.jsonl"], "no folder"),
        (["first", "--save", "long.jsonl", "--epochs", 10**6], "100,000 epochs"),
        (["two.txt", "--save", "two.jsonl"], "--index"),
    ],
)
def test_what_cannot_be_saved_is_refused_before_the_search(words, cause, tmp_path):
    run("generate", "--items", 5, "--resources", 2, "--count", 2, "-o", "two.txt")
    code, out, err = run("solve", *words)
    assert (code, out, cause in err) == (2, "", True)
    assert [path.name for path in tmp_path.iterdir()] == ["two.txt"]


def test_a_value_below_the_bound_is_not_said_to_have_reached_it():
    reason = run("solve", INPUTS / "claims" / "bound.csv").out.splitlines()[-1]
    assert "reached" not in reason
    assert all(number in reason for number in ("10", "20", "16.7"))


def test_a_search_without_randomness_is_not_advised_to_restart():
    out = run("solve", "first", "--reading", "printed", *SHORT).out
    assert "short of the optimum" in out
    assert not any(advice in out for advice in ("restart", "--seed"))
