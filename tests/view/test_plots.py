"""What the plots draw, held against the record of the search."""

import warnings

import numpy as np
import pytest
from frames import slow, with_long_names
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text
from support import INPUTS, run, simulated

import augnet
from augnet.bench.plots import gap_against_time, gap_by_size
from augnet.bench.summary import Summary
from augnet.errors import SettingsError
from augnet.search import SearchRecord
from augnet.view import figures, fonts, plots
from augnet.view.plots import heat_maps

OF_A_TRACE = (
    plots.network,
    plots.convergence,
    plots.weights,
    plots.packings,
    plots.weight_map,
    plots.search,
)


@pytest.fixture(scope="module")
def simulation():
    return simulated(augnet.example("first"))


@pytest.fixture(scope="module")
def result():
    options = {"strategy": "dynamic", "epochs": 25, "restarts": 1, "bf": 2, "alpha": 0.001}
    return augnet.solve(augnet.generate(40, 3), **options)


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
    result = augnet.solve(augnet.example("first"), heuristic="kmw", restarts=0, **options)
    image = plots.weights(result, axes()).images[0]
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
        ("--kind map --items T4", "two different items"),
        ("--kind map --items T4,Boat", 'no item "Boat"'),
        ("--items T4,T2", "--kind map"),
        ("--kind search --restarts 1 --run 2 --weights", ""),
        ("--kind search --restarts 1 --run 5", "no run 5"),
        ("--kind search --restarts 100000", "can be shown or saved"),
        ("--run 2", "--kind search"),
    ],
)
def test_the_command(options, message, tmp_path):
    ran = run("plot", "first", "--epochs", 3, *options.split(), "-o", tmp_path / "a.svg")
    assert (ran.code, (tmp_path / "a.svg").exists()) == ((2, False) if message else (0, True))
    assert message in ran.err


@pytest.mark.parametrize(
    "name", ["long", *slow("markup-names", "nothing-fits", "zero-values", "huge-values")]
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


def test_convergence_marks_restarts_backtracks_and_stages(result):
    record, ax = result.record, plots.convergence(result, axes(), prove=False)
    marks = {artist.get_label(): artist for artist in [*ax.lines, *ax.collections]}
    assert list(marks["backtrack"].get_xdata()) == record.k[record.backtracked].tolist()
    restarts = [segment[0, 0] + 0.5 for segment in marks["restart"].get_segments()]
    assert restarts == [run.first_epoch for run in record.runs[1:]]
    shaded = Path.make_compound_path(*marks["stage 2"].get_paths())
    assert [shaded.contains_point((k, 0.5)) for k in record.k] == (record.stage == 2).tolist()


def test_a_search_shows_every_run_and_the_best_one_large(result):
    record, values = result.record, plots.search(result, axes(), prove=False)
    runs, alpha, items = values.figure.axes[1:]
    bests = [run.best_value for run in record.runs]
    assert list(lines(runs)["KMW"].get_ydata()) == bests[::2]
    assert list(lines(runs)["ST"].get_ydata()) == bests[1::2]
    rows = record.run_of(result.best_epoch).rows
    new = record.value[rows][~record.repeat[rows]]
    assert list(lines(values)["new packing"].get_ydata()) == new.tolist()
    assert set(alpha.patches[0].get_data().values) == set(record.alpha[rows])
    packed = record.packed(rows)
    changing = packed.any(axis=0) & ~packed.all(axis=0)
    assert sum(len(image.get_array()) for image in items.images) == changing.sum() < 40


@pytest.mark.parametrize("size", [(40, 3), (300, 10)])
def test_a_search_names_the_items_of_its_gain(size):
    result = augnet.solve(augnet.generate(*size), epochs=30, restarts=0)
    record, items = result.record, plots.search(result, axes(), prove=False).figure.axes[-1]
    first = record.packed(record.run_of(result.best_epoch).rows.start)
    gain = {f"T{item + 1}" for item in np.flatnonzero(first != result.x)}
    named = " ".join(label.get_text() for label in items.get_yticklabels()).split()
    assert gain and gain == set(named)


def test_a_long_search_is_sampled_evenly_across_its_runs(result, monkeypatch):
    record = result.record
    monkeypatch.setattr(heat_maps, "_MOST_COLUMNS", -(-len(record) // 7))
    ax = plots.weights(SearchRecord.from_bytes(record.to_bytes()), axes())
    every = np.concatenate([record.weights(run.number) for run in record.runs])
    assert np.array_equal(ax.images[0].get_array().T, every[::7])
    assert "one in 7" in ax.get_xlabel()


def test_a_result_gives_the_map_that_its_trace_gives(simulation):
    traced, recorded = (plots.weight_map(x, axes()) for x in (simulation.trace, simulation.result))
    assert [t.get_text() for t in traced.texts] == [t.get_text() for t in recorded.texts]
    for one, other in zip(traced.lines, recorded.lines, strict=True):
        assert np.array_equal(one.get_xydata(), other.get_xydata())


def test_evolve_shows_its_improving_epochs():
    result = augnet.solve(augnet.example("core"), strategy="evolve", epochs=300)
    ax = plots.packings(result, axes())
    label = ax.xaxis.get_major_formatter()
    columns = range(ax.images[0].get_array().shape[1])
    assert [int(label(x, 0)) for x in columns] == [epoch.k for epoch in result.history]


@pytest.mark.parametrize("plot", OF_A_TRACE[1:])
def test_what_is_no_search_is_refused(plot):
    for source in (augnet.example("first"), augnet.Simulation(augnet.example("first")).trace):
        with pytest.raises(SettingsError):
            plot(source, axes())


def test_a_run_on_an_edited_graph_is_not_drawn_as_figure_1(tmp_path):
    simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", strategy="none")
    simulation.graph.remove_edge("T2", "K")
    simulation.run()
    simulation.trace.save(saved := tmp_path / "cut.jsonl")
    for command in ("plot --kind network", "plot --kind sweep"):
        ran = run(*command.split(), saved, "-o", tmp_path / "a.png")
        assert (ran.code, "edited graph" in ran.err) == (2, True)
    assert run("animate", saved, "-o", tmp_path / "a.png").code == 0
    assert run("plot", saved, "--kind", "convergence", "-o", tmp_path / "a.png").code == 0


def test_a_users_latex_setting_reaches_no_text(simulation, tmp_path):
    with rc_context({"text.usetex": True}):
        ours, other = Figure(), Figure()
        for place, plot in enumerate(OF_A_TRACE, 1):
            plot(simulation.trace, ours.add_subplot(2, 3, place))
        ours.draw_without_rendering()
        other.add_subplot().set_title("gap, %")
        figures.save_figure(other, tmp_path / "other.png")
    for figure in (ours, other):
        assert not any(text.get_usetex() for text in figure.findobj(Text))


@pytest.mark.parametrize("plot", OF_A_TRACE)
def test_a_plot_fits_a_column_and_its_pdf_has_no_type_3_font(plot, simulation, tmp_path):
    figure = Figure((3.3, 8 if plot is plots.search else 3.3), layout="constrained")
    ax = plot(simulation.trace, figure.add_subplot())
    with warnings.catch_warnings(action="error"):
        plots.save_figure(figure, tmp_path / "plot.pdf")
    assert b"/Type3" not in (tmp_path / "plot.pdf").read_bytes()
    drawn = figure.get_tightbbox()
    assert drawn.x0 >= -0.02 and drawn.x1 <= 3.32
    assert ax.get_position().width > 0.4


@pytest.mark.parametrize("plot", [gap_against_time, gap_by_size])
def test_the_plots_of_a_benchmark_fit_a_column(plot):
    summaries = [
        Summary(method, limit, size, 1, 1 / limit, 0, (0.5 / limit, 2 / limit), 0, limit)
        for method in ("evolve", "my.py:$Mine_$")
        for limit in (0.1, 10)
        for size in ("all", "5×100", "30×500")
    ]
    figure = Figure((3.3, 2.6), layout="constrained")
    ax = plot(summaries, figure.add_subplot())
    figure.draw_without_rendering()
    assert ax.bbox.width > 0.7 * figure.bbox.width
    assert ax.get_legend().get_window_extent().y1 < ax.xaxis.label.get_window_extent().y0
