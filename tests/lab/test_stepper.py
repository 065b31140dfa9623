import io

import pytest
from support import of_type, run, simulated

import augnet
from augnet.cli.stepper_prompt import Prompt
from augnet.errors import SettingsError, TraceError
from augnet.learning import decisions
from augnet.network import events


@pytest.fixture
def stepper():
    return augnet.Stepper(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)


def clock(stepper):
    return stepper.state.k, stepper.state.t


@pytest.mark.parametrize(
    ("level", "steps"),
    [
        pytest.param("node", None, marks=pytest.mark.slow),
        ("signal", None),
        ("pass", 20),
        ("epoch", 5),
    ],
)
def test_back_retraces_next_at_every_level(stepper, level, steps):
    positions = [0]
    while stepper.next(level):
        positions.append(stepper.position)
    whole = simulated(augnet.example("first")).trace
    assert stepper.trace == whole
    assert len(positions) - 1 == (steps or len(whole if level == "node" else whole.phases))
    for position in positions[-2::-1]:
        stepper.back(level)
        assert stepper.position == position


@pytest.mark.parametrize(
    ("condition", "stops"),
    [
        (["Tent"], [(4, 3), (5, 1)]),
        (["OFKI", 2], [(1, 4), (2, 4), (3, 4), (4, 4)]),
        (["IFK4", 44.144], [(4, 1), (4, 2), (4, 3)]),
        (["repeat"], [(2, 4), (3, 4)]),
        (["reinforced"], [(4, 4)]),
    ],
)
def test_breakpoints(stepper, condition, stops):
    stepper.break_on(*condition)
    assert [clock(stepper) for _ in iter(stepper.run, None)] == stops
    assert stepper.at_end


def test_show_and_why(stepper):
    stepper.next("pass", 4)
    assert "does not fit: it needs 9 of volume and 8 is left" in stepper.why("T4").sentence
    assert "went in at pass 1" in stepper.why("water").sentence
    numbers = [line.explanation.numbers for line in stepper.show("T6")]
    assert numbers == [
        "IFT6 = 1",
        "OFKT6 = 1, so θT6 = 0",
        "OFTK6 = 0 · 26 = 0",
        "IFK6 = 0 · 1 = 0",
    ]
    assert stepper.show("T2")[1].explanation.numbers == "OFKT2 = 0, so θT2 stays 0"


def test_a_weight_set_in_the_past_changes_the_future_and_is_recorded(stepper, tmp_path):
    stepper.next("epoch", 2)
    stepper.back("pass", 6)
    stepper.set_weight("T4", 3)
    stepper.set_alpha(0.0005)
    stepper.next("epoch")
    assert (clock(stepper), stepper.state.value) == ((1, 4), 78)
    (update,) = of_type(stepper.trace, decisions.WeightsUpdated)
    assert (update.alpha, update.weights[3]) == (0.0005, pytest.approx(3, abs=0.2))
    stepper.save(tmp_path / "run.jsonl")

    again = augnet.Stepper(augnet.Trace.load(tmp_path / "run.jsonl"))
    assert of_type(again.trace, events.WeightSet) == [events.WeightSet(3, 3, k=1, t=2)]
    for both in (stepper, again):
        both.run()
    assert again.trace == stepper.trace


def test_the_best_epoch_of_a_search_can_be_changed_too():
    result = augnet.solve(augnet.example("core"), strategy="evolve", epochs=60, engine="network")
    stepper = augnet.Stepper(result.trace_epoch())
    stepper.next("pass")
    assert stepper.state.fixed.any()
    stepper.set_weight(f"T{(loser := int(stepper.state.theta.nonzero()[0][-1])) + 1}", 1e6)
    stepper.next("pass")
    assert (stepper.state.choice.item, stepper.state.k) == (loser, result.best_epoch)


def test_a_refused_change_loses_nothing(stepper):
    stepper.run()
    length = len(stepper.trace)
    with pytest.raises(SettingsError, match="over"):
        stepper.set_alpha(1)
    stepper.back("epoch", 3)
    with pytest.raises(SettingsError, match="above 0"):
        stepper.set_weight("T1", -1)
    assert len(stepper.trace) == length


def test_the_past_of_an_edited_graph_cannot_be_changed(stepper):
    stepper.change(lambda simulation: simulation.graph.remove_edge("T4", "K"))
    stepper.next("epoch")
    stepper.back("pass")
    with pytest.raises(TraceError, match="graph was edited"):
        stepper.set_weight("T1", 2)


def test_the_prompt_survives_typos(monkeypatch, tmp_path):
    mistakes = [
        "nxet",
        "next pss",
        "next 0",
        "why",
        "why T99",
        "show X",
        "set weight T1 x",
        "set",
        "break XY=1",
        "save",
        f"save {tmp_path}/no/a",
        "help me",
    ]
    commands = [
        "next pass",
        "",
        *mistakes,
        "why T6",
        "help why",
        "break T4",
        "continue",
        f"save {tmp_path}/run.jsonl",
    ]
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(commands) + "\n"))
    code, out, _ = run("step", "first")
    assert code == 0
    for said in (
        "Did you mean next?",
        "47.2 does not beat T1's 53.7",
        'stepper.why("T3")',
        "Breakpoint: K moves T4",
    ):
        assert said in out
    assert augnet.Trace.load(tmp_path / "run.jsonl")[-1].k == 4


def prompted(monkeypatch, *commands, flags=()):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(commands) + "\n"))
    code, out, _ = run("step", "first", *flags)
    assert code == 0
    return out


def test_break_improvement_skips_the_first_epochs_of_runs():
    stepper = augnet.Stepper(augnet.example("first"), heuristic="kmw", epochs=3, restarts=2)
    stepper.break_on("improvement")
    assert [clock(stepper) for _ in iter(stepper.run, None)] == [(4, 4)]


def test_compare_ranking_and_weights(stepper):
    with pytest.raises(SettingsError, match="Two epochs"):
        stepper.compare()
    assert stepper.ranking() is None
    stepper.next("epoch", 4)
    assert stepper.compare() == stepper.trace.compare(3, 4)
    assert stepper.compare(1).k1 == 1
    assert stepper.weights()[3].weight == "1.52 → 2.02"
    stepper.back("pass")
    assert [(row.name, row.number) for row in stepper.ranking().rows[:2]] == [
        ("Tent", "29.8"),
        ("Water", "29.4"),
    ]
    assert stepper.why("4") == stepper.why("tent") == stepper.why("T4")


def test_the_prompt_tells_what_changed_and_ends_after_three_epochs(monkeypatch):
    out = prompted(monkeypatch, "break improvement", "c", "show weights", "compare 1 x", "c")
    assert "Tent replaced Water. 75 → 80" in out
    assert "compare takes the numbers of two epochs" in out
    assert "k=5  t=5  result" in out


def test_continue_tells_nothing_twice(monkeypatch):
    out = prompted(monkeypatch, "break improvement", "c", "c", "c", flags=["--epochs=2"])
    assert [out.count(said) for said in ("Tent replaced", "  result  ", "The run is over")] == [
        1,
        1,
        2,
    ]


@pytest.mark.parametrize("columns", [40, 80])
def test_the_prompt_wraps(monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    out = prompted(monkeypatch, "help", "help break", "next epoch 4", "why 3", "compare", "show K")
    assert columns - 10 < max(map(len, out.replace("\u0303", "").splitlines())) < columns


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("why te", ["Tent"]),
        ("why sleeping b", ["bag"]),
        ("show r", ["ranking"]),
        ("break impr", ["improved", "improvement"]),
        ("n e", ["epoch"]),
        ("set w", ["weight"]),
        ("set weight F", ["Food"]),
        ("help com", ["compare"]),
    ],
)
def test_arguments_complete(stepper, line, offered):
    word = line.rpartition(" ")[2]
    prompt = Prompt(stepper, "first")
    assert prompt.completedefault(word, line, len(line) - len(word), len(line)) == offered
