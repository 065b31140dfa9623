"""The record keeps the epochs, and a replayed epoch is the epoch that a full trace shows."""

import json
import random
import re
import subprocess
import sys
from dataclasses import fields, replace
from itertools import islice

import numpy as np
import pytest
from support import ENGINES, ROOT, projects

import augnet
from augnet.errors import LimitError, SettingsError, TraceError
from augnet.explain import explain
from augnet.network.events import AlphaSet, Intervention, SignalSet, WeightSet
from augnet.search import (
    SearchKeywords,
    SearchRecord,
    TimedChange,
    check_record_size,
    record_of,
    start_search,
)
from augnet.trace import Trace

pytestmark = pytest.mark.filterwarnings("ignore:Your own heuristic")
COLUMNS = (
    "k run value best feasible repeat repeat_of improved by_hand reinforced backtracked "
    "alpha_raised alpha stage"
)
SIGNALS = "k t run alpha ifi ofi ift theta oftk ifk utilities misfits packed residual value"
CONTEXT = "weights ran_with previous_packed best_value best_epoch best_packed decisions"
EVENTFUL = augnet.Settings(strategy="dynamic", epochs=5, restarts=0, alpha=0.0003, bf=1)
CHANGES = [
    TimedChange(1, 1, 0, WeightSet(2, 3.0)),
    TimedChange(2, 2, 27, SignalSet("T1", "K", 9000.0)),
    TimedChange(2, 3, 5, WeightSet(0, 0.5)),
    TimedChange(3, 1, 0, AlphaSet(0.004)),
    TimedChange(4, 2, 0, SignalSet("K", "I", 2.0)),
    TimedChange(6, 1, 3, SignalSet("I", "T3", 0.0)),
    TimedChange(7, 1, 0, WeightSet(5, 2.0)),
]


class Jitter:
    def start(self, context):
        self.context = context
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return self.context.rng.uniform(0.2, 2, len(outcome.weights))


class Richest:
    def utility(self, item, signal, knapsack):
        return signal


def simulate(settings=EVENTFUL, **options):
    simulation = augnet.Simulation(projects(), settings, **options)
    simulation.run()
    return simulation


def in_slices(settings, changes=()):
    search = start_search(projects(), settings, changes)
    while not search.finished:
        search.run_slice()
    return search.result


def assert_same_record(one, other):
    for name in COLUMNS.split():
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name), err_msg=name)
    assert (one.runs, one.stop_reason, one.changes) == (
        other.runs,
        other.stop_reason,
        other.changes,
    )
    assert (one.packed() == other.packed()).all()
    for run in one.runs:
        assert (one.weights(run.number) == other.weights(run.number)).all()


def story_of(trace, k):
    """All that a view can read of epoch k: its summary, and the whole state after each phase."""
    epoch, states = trace.epoch(k), []
    state = trace.state_after(epoch.first_phase - 1)
    for phase in trace.phases[epoch.first_phase : epoch.last_phase + 1]:
        state.apply(phase)
        # Until K has read pass 1, the edges of a full trace still hold the epoch before.
        names = CONTEXT if state.choice is None else f"{SIGNALS} {CONTEXT}"
        states.append(
            {name: repr(np.array(getattr(state, name)).tolist()) for name in names.split()}
        )
    first, last = map(trace.last_index, (epoch.first_phase, epoch.last_phase))
    events = [event for event, _ in islice(trace.walk(first), last - first + 1)]
    events = [event for event in events if (event.t, type(event).__name__) != (1, "KnapsackInput")]
    return replace(epoch, first_phase=0, end_phase=0, last_phase=0), states, events


def landmarks(record):
    """An epoch of each kind."""
    kinds = record.repeat, record.reinforced, record.backtracked, record.alpha_raised
    ks = {int(record.k[flags][0]) for flags in (*kinds, record.stage == 2) if flags.any()}
    return sorted(ks | {k for run in record.runs for k in (run.first_epoch, run.last_epoch)})


@pytest.fixture(scope="module")
def full():
    return simulate()


@pytest.fixture(scope="module")
def changed():
    return simulate(changes=CHANGES)


def test_the_search_has_every_kind_of_epoch(full):
    record = full.result.record
    assert all(getattr(record, name).any() for name in ("repeat", "backtracked", "alpha_raised"))
    assert record.reinforced.any()
    assert {*record.stage} == {1, 2}
    assert [run.heuristic for run in record.runs] == ["kmw", "st"]
    raised = record.row(record.k[record.alpha_raised][0])
    assert record.alpha[raised + 1] == 3 * record.alpha[raised]
    assert record.value.tolist() == [epoch.value for epoch in full.trace.epochs]
    assert record.greedy == {run.heuristic: record.value[run.rows][0] for run in record.runs}


@pytest.mark.parametrize("engine", ENGINES)
def test_solve_a_simulation_and_a_trace_give_one_record(full, engine):
    solved = augnet.solve(projects(), EVENTFUL, engine=engine).record
    assert_same_record(solved, full.result.record)
    assert_same_record(solved, SearchRecord.from_trace(full.trace))


@pytest.mark.parametrize("source", ["fast", "file", "trace"])
def test_a_replayed_epoch_equals_that_of_a_full_trace(full, source):
    record = augnet.solve(projects(), EVENTFUL, engine="fast").record
    if source != "fast":
        saved = record if source == "file" else SearchRecord.from_trace(full.trace)
        record = SearchRecord.from_bytes(saved.to_bytes())
    ks = landmarks(record)
    together = record.replay(*ks)
    assert [epoch.k for epoch in together.epochs] == ks
    for k in ks:
        assert story_of(together, k) == story_of(full.trace, k)
    assert story_of(record.replay(ks[2]), ks[2]) == story_of(full.trace, ks[2])


def test_every_event_of_a_replay_can_be_explained(changed):
    record = changed.result.record
    replay = record.replay(*landmarks(record), 2, 4)
    assert all(explain(event, state).sentence for event, state in replay.walk())


def test_the_options_that_an_editor_sees_are_those_of_settings():
    names = [field.name for field in fields(augnet.Settings)]
    assert list(SearchKeywords.__annotations__) == names
    for documented in (augnet.solve, augnet.Simulation, augnet.Settings):
        assert all(re.search(rf"^ *(\w+, )*{name}\b", documented.__doc__, re.M) for name in names)


def test_the_last_replays_are_not_run_again(full, monkeypatch):
    record = full.result.record
    first = record.replay(2, 3)
    monkeypatch.setattr("augnet.search.record.replay.replay_epoch", pytest.fail)
    assert record.replay(3, 2) == first


def test_a_replay_can_be_compared_and_saved(full, tmp_path):
    record = full.result.record
    gain = int(record.k[record.reinforced][0])
    replay = record.replay(gain, 1)
    assert replay.compare(1, gain).entered == full.trace.compare(1, gain).entered
    replay.save(tmp_path / "two.jsonl")
    assert Trace.load(tmp_path / "two.jsonl") == replay
    with pytest.raises(SettingsError, match="not among"):
        record.replay(1, 3).epoch(2)


@pytest.mark.parametrize("k", [0, 10**6, 1.5, "2", True])
def test_an_epoch_that_is_not_there_is_refused(full, k):
    with pytest.raises(SettingsError, match="no epoch"):
        full.result.record.replay(k)


def test_changes_by_hand_are_recorded_and_replayed(changed):
    record = SearchRecord.from_bytes(changed.result.record.to_bytes())
    assert list(record.changes) == CHANGES
    assert record.k[record.by_hand].tolist() == [1, 2, 4, 6, 7]
    assert "kmw" not in record.greedy
    assert_same_record(record, SearchRecord.from_trace(changed.trace))
    for k in range(1, 9):
        replay = record.replay(k)
        assert story_of(replay, k) == story_of(changed.trace, k)
        made = [phase for phase in replay.phases if isinstance(phase, Intervention)]
        assert len(made) == sum(change.k == k for change in CHANGES)


@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_makes_the_changes_as_a_simulation_does(changed, engine):
    result = in_slices(replace(EVENTFUL, engine=engine), CHANGES)
    assert result.engine == engine
    assert_same_record(result.record, changed.result.record)


@pytest.mark.parametrize(("t", "attempts"), [(1, 2), (2, 3)])
def test_a_zero_for_the_initial_node_stops_either_driver(t, attempts):
    stop = [TimedChange(3, t, 0, SignalSet("K", "I", 0))]
    simulation = simulate(changes=stop)
    for result in (simulation.result, in_slices(EVENTFUL, stop)):
        assert (result.stop_reason, result.attempts) == ("signal", attempts)
        assert result.record.replay(attempts).epochs[0].packed == simulation.trace.epochs[-1].packed


def test_a_paused_simulation_has_its_record_and_a_written_weight_is_in_it():
    simulation = augnet.Simulation(projects(), EVENTFUL, trace=False)
    simulation.run_epoch()
    simulation.graph["T3"]["K"]["weight"] = 50.0
    for _ in range(2):
        simulation.run_epoch()
    record = simulation.result.record
    simulation.run_epoch()
    assert (len(record), record.stop_reason) == (3, None)
    assert record.by_hand.tolist() == [False, True, False]
    assert record.replay(2).epoch(2).weights[2] == record.weights(1)[1, 2] == 50


def test_a_stopped_search_keeps_what_has_run():
    search = start_search(augnet.generate(30, 3), augnet.Settings(epochs=10**6, engine="fast"))
    search.run_slice()
    so_far = search.result.record
    search.stop()
    record = search.result.record
    assert (so_far.stop_reason, record.stop_reason) == (None, "interrupted")
    assert len(record) == len(so_far) > 0
    assert record.replay(len(record))[-1].reason == "interrupted"


def test_one_epoch_becomes_a_simulation_of_its_own(full):
    record = full.result.record
    k = record.runs[1].first_epoch + 1
    one = simulate(epoch=record.epoch_start(k), bound=record.bound)
    assert [(e.k, e.packed) for e in one.trace.epochs] == [(k, full.trace.epoch(k).packed)]


def test_evolve_keeps_its_improving_epochs():
    result = augnet.solve(augnet.generate(70, 4, seed=5), strategy="evolve", epochs=5000)
    record = SearchRecord.from_bytes(result.record.to_bytes())
    assert_same_record(record, result.record)
    assert (record.complete, record.attempts, record.improved.all()) == (False, 5000, True)
    assert record.replay(record.best_epoch).epochs[0].value == result.value
    greedy = augnet.solve(result.problem, strategy="none", heuristic="priced").value
    assert (record.greedy, record.greedy_values()) == ({}, {"priced": greedy})


def test_a_file_holds_the_weights_of_your_own_rule():
    record = augnet.solve(projects(), strategy=Jitter, epochs=4, restarts=0).record
    opened = SearchRecord.from_bytes(record.to_bytes())
    assert opened.settings is None
    assert_same_record(opened, record)
    assert opened.replay(3).epochs[0].weights == record.replay(3).epochs[0].weights


def test_a_file_needs_your_own_heuristic_only_to_replay():
    result = augnet.solve(projects(), heuristic=Richest, epochs=3, restarts=0)
    saved = result.record.to_bytes()
    assert_same_record(SearchRecord.from_bytes(saved), result.record)
    with pytest.raises(SettingsError, match="of your own"):
        SearchRecord.from_bytes(saved).replay(2)
    assert SearchRecord.from_bytes(saved, settings=result.settings).replay(2).epochs[0].k == 2


def test_weights_that_do_not_repeat_are_refused_and_never_made_up():
    class Wayward(Jitter):
        def learn(self, outcome):
            return [random.uniform(0.2, 2) for _ in outcome.weights]

    result = augnet.solve(projects(), strategy=Wayward, heuristic="kmw", epochs=4, restarts=0)
    assert result.trace_epoch().epochs[0].value == result.value
    for record in (result.record, SearchRecord.from_bytes(result.record.to_bytes())):
        for view in (record.weights, lambda _, record=record: record.replay(2)):
            with pytest.raises(SettingsError, match=r"do not repeat|not saved"):
                view(1)


def test_a_version_1_search_opens_whole():
    """This file must never be remade: it stands for the searches that people have kept."""
    record = SearchRecord.load(ROOT / "tests" / "search" / "version-1.search.jsonl")
    assert (record.problem, list(record.changes)) == (projects(), CHANGES)
    assert sum(len(record.weights(run.number)) for run in record.runs) == len(record) > 10
    replay = record.replay(*landmarks(record), 2, 4)
    assert all(epoch.value == record.value[record.row(epoch.k)] for epoch in replay.epochs)


def test_a_damaged_or_newer_file_is_refused(full):
    saved = full.result.record.to_bytes()
    assert json.loads(saved.splitlines()[0])["format"] == "augnet-search"
    with pytest.raises(TraceError, match=r"version 2.*Upgrade"):
        SearchRecord.from_bytes(saved.replace(b'"version":1', b'"version":2'))
    for at in range(40, len(saved) - 3, 97):
        with pytest.raises(augnet.AugnetError):
            SearchRecord.from_bytes(saved[:at] + b"[" + saved[at + 2 :])


@pytest.mark.parametrize("strategy", ["static", "dynamic"])
def test_the_limit_is_far_above_the_papers_budget(strategy):
    largest = augnet.generate(500, 30)
    check_record_size(largest, augnet.Settings(strategy=strategy, epochs=1000))
    check_record_size(largest, augnet.Settings(strategy="evolve", time_limit=1))
    with pytest.raises(LimitError, match="100,000 epochs"):
        check_record_size(largest, augnet.Settings(strategy=strategy, epochs=10_000))


def test_a_search_needs_no_compiler_processes_or_threads():
    script = """
import sys, threading
for name in "numba joblib loky cloudpickle platformdirs filelock threadpoolctl".split():
    sys.modules[name] = None
threading.Thread = None
import augnet
shares = []
problem = augnet.generate(15, 2)
result = augnet.solve(problem, epochs=3, restarts=0, engine="fast", progress=shares.append)
assert (result.engine, shares[-1]) == ("network", 1)
assert result.record.replay(2).epochs[0].k == 2
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def with_a_cut_edge(**options):
    simulation = augnet.Simulation(
        augnet.example("first"), heuristic="kmw", epochs=3, restarts=0, **options
    )
    simulation.graph.remove_edge("T2", "K")
    simulation.run()
    return simulation


def test_every_form_of_a_search_gives_its_record(full):
    record = full.result.record
    assert record_of(record) is record
    for search in (full, full.trace, full.result, simulate(trace=False)):
        assert_same_record(record_of(search), record)
    assert record_of(full).signals(2) is full.trace
    assert [epoch.k for epoch in record.signals(2).epochs] == [2]
    with pytest.raises(SettingsError, match="not a Problem"):
        record_of(projects())


def test_an_edited_graph_is_read_from_its_trace_and_never_run_again():
    edited = with_a_cut_edge()
    for record in (edited.result.record, SearchRecord.from_bytes(edited.result.record.to_bytes())):
        assert record.replay(1).epochs[0].packed == edited.trace.epoch(1).packed
        assert 1 not in record.items_in(0)
        assert (record.greedy, record.greedy_value) == ({}, 75)
    untraced = with_a_cut_edge(trace=False).result.record
    for record in (untraced, SearchRecord.from_bytes(untraced.to_bytes())):
        with pytest.raises(SettingsError, match="edited by hand"):
            record.replay(1)


@pytest.mark.parametrize("view", ["play", "Lab", "slides"])
def test_a_view_of_the_papers_network_refuses_an_edited_graph(view):
    edited = with_a_cut_edge()
    for search in (edited.trace, edited.result):
        with pytest.raises(SettingsError, match="edited graph"):
            getattr(augnet, view)(search)
    assert "edited graph" in edited.trace._repr_html_()
