import warnings

import numpy as np
import pytest
from frames import with_long_names
from matplotlib.figure import Figure
from matplotlib.path import Path
from support import INPUTS, run, simulated

import augnet
from augnet.view import fonts, plots

OF_A_TRACE = plots.network, plots.convergence, plots.weights, plots.packings, plots.weight_map


@pytest.fixture(scope="module")
def simulation():
    return simulated(augnet.example("first"))


def axes():
    return Figure().add_subplot()


def lines(ax):
    return {line.get_label(): line for line in ax.lines}


def test_convergence_stands_against_greedy_the_optimum_and_the_bound(simulation):
    result = augnet.solve(simulation.trace.problem, heuristic="kmw", epochs=3, restarts=0)
    for source in (simulation.trace, result):
        ax = axes()
        assert plots.convergence(source, ax) is ax
        heights = {label: list(line.get_ydata()) for label, line in lines(ax).items()}
        assert heights["new packing"] == [75, 80, 78]
        assert heights["best so far"] == [75, 75, 75, 80, 80]
        assert (heights["greedy 75"], heights["optimum 80"]) == ([75, 75], [80, 80])
        assert heights["bound 100.8"][0] == result.upper_bound
        assert "optimum 80" not in lines(plots.convergence(source, axes(), prove=False))


def test_two_strategies_that_reach_the_optimum_are_seen_to(simulation):
    result = augnet.solve(simulation.trace.problem, heuristic="kmw", epochs=3, restarts=0)
    drawn = lines(plots.strategies(result, result, axes()))
    assert drawn["static 80"].get_ydata()[-1] == drawn["optimum 80"].get_ydata()[0]


def test_the_heat_maps_hold_the_traces_numbers(simulation):
    packed = plots.packings(simulation.trace, axes()).images[0].get_array()
    assert packed[:, 3].tolist() == [2, 0, 0, 2, 0, 2]
    weights = plots.weights(simulation.trace, axes()).images[0].get_array()
    assert weights[3, 3] == pytest.approx(1.5222, abs=1e-4)


@pytest.mark.parametrize("options", [{"epochs": 6}, {"strategy": "dynamic", "epochs": 20}])
def test_wild_weights_do_not_wash_out_the_heat_map(options):
    image = plots.weights(simulated(augnet.example("first"), **options).trace, axes()).images[0]
    assert image.get_array().min() == 1e-6
    assert image.norm(1) == pytest.approx(0.5)
    assert image.norm(1.5) - image.norm(0.5) > 0.3


def test_the_map_labels_each_region_inside_it_and_draws_the_path(simulation):
    ax = plots.weight_map(simulation.trace, axes())
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("weight (ω) of Tent", "weight (ω) of Water")
    labels = {
        text.get_text(): text.get_position() for text in ax.texts if text.get_text().isdigit()
    }
    assert sorted(labels) == ["72", "75", "78", "80"]
    for region, value in zip(ax.collections[1::2], sorted(labels), strict=True):
        assert Path.make_compound_path(*region.get_paths()).contains_point(labels[value])
    way = [(epoch.weights[3], epoch.weights[1]) for epoch in simulation.trace.epochs[:4]]
    assert np.array_equal(lines(ax)["way to the best epoch"].get_xydata(), way)
    assert "held at 1" in " ".join(ax.texts[-1].get_text().split())
    assert "Food" in plots.weight_map(simulation.trace, axes(), items=["food", 0]).get_xlabel()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--kind map --items T4,T2", ""),
        ("--kind convergence --no-prove", ""),
        ("--kind map --items T4", "two different items"),
        ("--kind map --items T4,Boat", 'no item "Boat"'),
        ("--items T4,T2", "--kind map"),
    ],
)
def test_the_command(options, message, tmp_path):
    ran = run("plot", "first", "--epochs", 3, *options.split(), "-o", tmp_path / "a.svg")
    assert (ran.code, (tmp_path / "a.svg").exists()) == ((2, False) if message else (0, True))
    assert message in ran.err


@pytest.mark.parametrize(
    "name", ["markup-names", "nothing-fits", "zero-values", "huge-values", "long"]
)
def test_edge_cases_draw_without_a_warning(name, tmp_path):
    if name == "long" and not fonts.family_for("日"):
        pytest.skip("no font with Chinese letters is installed")
    long = with_long_names(augnet.example("first"))
    problem = long if name == "long" else augnet.load(INPUTS / f"{name}.csv")
    trace, figure = simulated(problem, heuristic="both", epochs=1).trace, Figure()
    with warnings.catch_warnings(action="error"):
        drawn = [plot(trace, figure.add_subplot(2, 3, i)) for i, plot in enumerate(OF_A_TRACE, 1)]
        figure.savefig(tmp_path / "plots.png")
    names = [label.get_text().rsplit("  T", 1)[0] for label in drawn[2].get_yticklabels()]
    assert len(set(names)) == problem.n
