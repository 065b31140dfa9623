import numpy as np
import pytest
from support import ROOT, run

import augnet
from augnet.view import figures

FIRST = augnet.example("first")


@pytest.fixture
def plot(monkeypatch, tmp_path):
    """Run `augnet plot first`, and give the outcome and the values drawn in each column."""

    def plot(*arguments, source="first"):
        saved = plot.axes = []
        monkeypatch.setattr(figures, "save_figure", lambda figure, path: saved.extend(figure.axes))
        ran = run("plot", source, *arguments, "-o", tmp_path / "plot.png")
        dots = [each for ax in saved for each in ax.collections if each.get_label() == "one seed"]
        return ran, [each.get_offsets()[:, 1].tolist() for each in dots]

    return plot


def found(seeds, **options):
    return [
        augnet.solve(FIRST, heuristic="kmw", restarts=0, seed=s, **options).value for s in seeds
    ]


def test_a_sweep_draws_each_seed_of_each_value(plot):
    _, columns = plot(
        "--kind", "sweep", "--vary", "bf", "--values", "1,5", "--seed", 7, "--seeds", 3
    )
    assert columns == [found([7, 8, 9], epochs=10, bf=bf) for bf in (1, 5)]


def test_a_saved_search_is_repeated_by_its_own_method(plot, tmp_path):
    problem, method = augnet.example("alpha"), {"heuristic": "st", "epochs": 4, "restarts": 1}
    augnet.solve(problem, seed=9, **method).record.save(saved := tmp_path / "search.jsonl")
    _, columns = plot("--kind", "sweep", "--seeds", 3, source=saved)
    assert columns == [[augnet.solve(problem, seed=s, **method).value for s in range(3)]]


def test_the_strategies_are_compared_on_many_seeds(plot):
    _, columns = plot("--kind", "strategies", "--epochs", 2, "--seeds", 4)
    assert columns == [found(range(4), epochs=2, strategy=s) for s in ("static", "dynamic")]


def test_a_rule_from_a_file_joins_the_race_and_all_weights_share_a_scale(plot):
    rules = f"static,noise,{ROOT / 'examples' / 'beat_kmw.py'}:Rule"
    given = "--strategy", rules, "--attempts", 25, "--seeds", 3, "--weights", "--no-prove"
    ran, _ = plot("--kind", "race", *given, source="alpha")
    assert ran.code == 0, ran.err
    race, beside, _ = plot.axes
    options = {"heuristic": "kmw", "strategy": "noise", "attempts": 25}
    noise = [augnet.solve(augnet.example("alpha"), seed=seed, **options) for seed in range(3)]
    assert [line.get_xdata()[-1] for line in race.lines] == [25] * 3
    assert race.lines[1].get_ydata()[-1] == np.median([result.value for result in noise])
    images = [panel.images[0] for panel in beside.child_axes]
    assert len(images) == 3 and len({id(image.norm) for image in images}) == 1
    assert sorted(images[1].get_array().tolist()) == sorted(noise[0].record.weights(1).T.tolist())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--seeds 3", "--kind sweep"),
        ("--kind sweep --values 1,2", "--vary"),
        ("--kind sweep --vary bf --values 1.5", "whole numbers"),
        ("--kind sweep --vary alpha --values 0,001", "point"),
        ("--kind sweep --vary alpha --alpha 0.1", "--values"),
        ("--kind sweep --vary rf --strategy none", "RF"),
        ("--kind sweep --vary spread", "noise and elite"),
        ("--kind race --epochs 300", "--attempts"),
        ("--kind race --attempts 0", "attempts"),
        ("--kind race --strategy static,nois", "noise"),
        ("--kind race --strategy noise --values elite", "--values"),
    ],
)
def test_a_bad_sweep_is_refused(plot, arguments, cause):
    ran, _ = plot(*arguments.split())
    assert ran.code == 2 and cause in ran.err
