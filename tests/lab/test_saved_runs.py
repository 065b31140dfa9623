"""The traces and searches that Keep saves, and Open… takes back."""

import base64
import json

import pytest
from lab_support import FIRST, TENT, ask

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.session import limits
from augnet.lab.session.session import Session
from augnet.trace import trace

CHANGED = {"changes": [{"at": [2, 1, 0], "item": TENT, "value": 2.5}]}
LONG = {"heuristic": "both", "epochs": 12, "restarts": 1, "seed": 3}


def opened(content):
    """In another lab, which opened with another problem and method."""
    session = Session(LabConfig(augnet.example("rucksack"), {"heuristic": "st", "alpha": 0.1}))
    return session, ask(session, do="read", name="run.jsonl", content=content)


@pytest.mark.parametrize("kind", ["jsonl", "search"])
@pytest.mark.parametrize(
    ("options", "more"),
    [
        ({"seed": 2}, CHANGED),
        (LONG, {}),
        (LONG, {"stoppedAfter": 17}),
        ({"strategy": "evolve"}, {}),
    ],
)
def test_a_saved_run_opens_as_the_same_run(options, more, kind):
    saving = Session(LabConfig(FIRST, options))
    recipe = saving.config.recipe | more
    session, reply = opened(ask(saving, do="download", recipe=recipe, kind=kind)["content"])
    again, saved = session.run_of(reply["recipe"]).record, saving.run_of(recipe).record
    assert (again.problem, again.attempts) == (FIRST, saved.attempts)
    assert (again.k.tolist(), again.packed().tolist()) == (
        saved.k.tolist(),
        saved.packed().tolist(),
    )


def test_a_search_with_a_time_limit_is_refused_with_the_way_to_open_it():
    record = augnet.solve(FIRST, epochs=3, restarts=0, time_limit=60).record
    _, reply = opened(base64.b64encode(record.to_bytes()).decode())
    assert reply["error"].endswith("augnet lab run.jsonl")


def test_the_trace_of_a_long_search_does_not_list_its_epochs_again_and_again(monkeypatch):
    session, listed, epochs_in = Session(LabConfig(FIRST, LONG)), [], trace.epochs_in
    monkeypatch.setattr(trace, "epochs_in", lambda *given: listed.append(1) or epochs_in(*given))
    run = session.run_of(session.config.recipe)
    assert len(run.whole_trace().epochs) == run.record.attempts > 48
    assert len(listed) == 1


def test_open_takes_a_saved_trace_as_one_step(user, tmp_path):
    user.press("Method")
    user.choose("heuristic", "st")
    saved = user.trace()
    saved.save(tmp_path / "run.jsonl")
    user.press("Undo")
    before = json.dumps(user.page.evaluate("lab.work.recipe"))
    user.press("Problem")
    user.page.set_input_files("input[type=file]", tmp_path / "run.jsonl")
    user.sees(".lab-notes", "run.jsonl holds a run")
    assert user.trace() == saved
    user.press("Undo")
    assert json.dumps(user.page.evaluate("lab.work.recipe")) == before
    (tmp_path / "long.jsonl").write_bytes(b" " * (limits.MAX_UPLOAD_BYTES + 1))
    user.press("Problem")
    user.page.set_input_files("input[type=file]", tmp_path / "long.jsonl")
    user.sees(".lab-notes", "opens with: augnet lab long.jsonl")
