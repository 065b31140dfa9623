import gc
import itertools
import subprocess
import sys
import warnings

import imageio_ffmpeg
import numpy as np
import pytest
from matplotlib.backend_bases import KeyEvent
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from support import INPUTS, projects, simulated

import augnet
from augnet.errors import LimitError, OutputError, SettingsError
from augnet.view import plots
from augnet.view.animator.window import Window


@pytest.fixture(scope="module")
def trace():
    return simulated(augnet.example("first")).trace


def texts(animation, frame):
    animation.frame(frame)
    return [words for words, _ in animation.canvas.texts]


def with_long_names(problem, scale):
    arrays = (scale * array for array in (problem.values, problem.requirements, problem.capacities))
    long = "An exceedingly long name, as spreadsheets have $x_^ 日本 {}".format
    return augnet.Problem(
        *arrays,
        items=map(long, range(problem.n)),
        resources=map(long, range(problem.m)),
        name=long(0),
    )


def test_a_pass_frame_shows_the_formula_the_winner_and_the_misfits():
    animation = augnet.animate(simulated(projects()).trace)
    first, fourth = texts(animation, 0), texts(animation, 3)
    assert "G3 = IFK3 / Σ(A3j / RCj) = 3400 / (1000/9500 + 30/120 + 1/20) = 8389.6" in first
    assert first[first.index("◀ goes in") - 2 : first.index("◀ goes in")] == ["Fleet", "8389.6"]
    assert {"KV = 16000", "3 left of 20", "✕ does not fit"} <= set(fourth)


def test_signal_frames_label_the_live_edges(trace):
    animation = augnet.animate(trace, "signal")
    assert len(animation) == len(trace.phases)
    for frame, label in (
        (3, "OFI = 1"),
        (6, "OFTK4 = 29"),
        (7, "IFK4 = 29"),
        (9, "OFKT2 = 1"),
        (9, "OFKI = 1: next pass"),
    ):
        assert label in texts(animation, frame)


def test_an_epoch_frame_shows_what_learning_changed(trace):
    shown = texts(augnet.animate(trace, "epoch"), 3)
    assert shown[shown.index("+ entered") + 1] == "T4 (Tent)"
    assert shown[shown.index("− left") + 1] == "T2 (Water)"
    assert {"▲", "best so far 80"} <= set(shown)


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
@pytest.mark.parametrize(
    ("n", "m", "scale"),
    [(1, 1, 1), (6, 2, 1e9), (12, 5, 1234.5), (30, 12, 1e-4), (100, 1, 1), (500, 30, 1)],
)
def test_no_text_overlaps_or_leaves_the_frame(heuristic, n, m, scale):
    problem = with_long_names(augnet.generate(n, m, tightness=0.6), scale)
    trace = simulated(problem, heuristic=heuristic, epochs=1 if n > 30 else 4, alpha=0.01).trace
    for level in ("signal", "pass", "epoch"):
        animation = augnet.animate(trace, level)
        frames = {
            *range(min(12, len(animation))),
            *np.linspace(0, len(animation) - 1, 7).astype(int).tolist(),
        }
        for frame in sorted(frames):
            animation.frame(frame)
            written = animation.canvas.texts
            for words, box in written:
                assert 0 <= box.x <= box.right <= 1280, words
                assert 0 <= box.y <= box.bottom <= 720, words
                assert box.height >= 7, words
            for (one, a), (other, b) in itertools.combinations(written, 2):
                apart = (
                    a.right <= b.x + 1
                    or b.right <= a.x + 1
                    or a.bottom <= b.y + 1
                    or b.bottom <= a.y + 1
                )
                assert apart, (level, frame, one, other)


@pytest.mark.parametrize(
    "name",
    ["markup-names", "nothing-fits", "zero-values", "zero-capacity", "free-item", "huge-values"],
)
def test_edge_cases_draw_without_a_warning(name, tmp_path):
    trace = simulated(augnet.load(INPUTS / f"{name}.csv"), heuristic="both", epochs=1).trace
    with warnings.catch_warnings(action="error"):
        for level in ("signal", "pass"):
            animation = augnet.animate(trace, level)
            assert not any(
                "nan" in words
                for frame in range(len(animation))
                for words in texts(animation, frame)
            )
        animation.save(tmp_path / "last.png")
        figure = Figure()
        for place, plot in enumerate(
            (plots.network, plots.convergence, plots.weights, plots.packings)
        ):
            plot(trace, figure.add_subplot(2, 2, place + 1))
        figure.savefig(tmp_path / "plots.png")


def test_a_gif_holds_every_frame_as_it_was_drawn(trace, tmp_path):
    animation = augnet.animate(trace, "epoch", fps=2)
    with Image.open(animation.save(tmp_path / "run.gif")) as gif:
        assert (gif.n_frames, gif.size, gif.info["duration"]) == (5, (1280, 720), 500)
        gif.seek(3)
        with Image.open(animation.save(tmp_path / "3.png", frame=3)) as png:
            difference = np.abs(
                np.array(gif.convert("RGB"), dtype=int) - np.array(png.convert("RGB"))
            )
    assert (difference > 12).mean() < 0.001


def test_mp4_svg_and_pdf(trace, tmp_path):
    animation = augnet.animate(trace, "epoch")
    assert imageio_ffmpeg.count_frames_and_secs(animation.save(tmp_path / "run.mp4"))[0] == 5
    assert b"<svg" in animation.save(tmp_path / "a.svg", frame=0).read_bytes()
    assert animation.save(tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_missing_encoder_is_reported_with_its_cure(trace, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(OutputError, match="pip install imageio-ffmpeg"):
        augnet.animate(trace).save(tmp_path / "run.mp4")
    assert not list(tmp_path.iterdir())


def test_a_long_run_is_thinned_with_a_notice_and_keeps_its_end(trace, tmp_path):
    animation = augnet.animate(trace, max_frames=3)
    with pytest.warns(augnet.AugnetWarning, match="thinned to 3 of 25"):
        animation.save(tmp_path / "run.gif")
    assert {"after epoch 5", "thinned to 3 of 25 frames"} <= {
        words for words, _ in animation.canvas.texts
    }


def test_nonsense_is_refused(trace):
    with pytest.raises(LimitError):
        augnet.animate(trace, max_frames=10**9)
    with pytest.raises(SettingsError, match="from 0 to 24"):
        augnet.animate(trace).frame(25)
    with pytest.raises(SettingsError, match="no whole pass"):
        augnet.animate(augnet.Simulation(projects()).trace)
    with pytest.raises(OutputError, match="-o"):
        augnet.animate(trace).show()


def test_the_window_steps_plays_and_outlives_the_function_that_made_it(trace):
    figure, animation = Figure(), augnet.animate(trace, "epoch")
    canvas = FigureCanvasAgg(figure)
    Window(figure, animation.scene, animation.stops, fps=1)
    gc.collect()
    (window,) = [x for x in gc.get_objects() if type(x) is Window and x.figure is figure]

    def press(key):
        canvas.callbacks.process("key_press_event", KeyEvent("key_press_event", canvas, key))
        return window.number, window.playing

    assert [press(key) for key in ("right", "right", "left", " ")] == [
        (1, False),
        (2, False),
        (1, False),
        (1, True),
    ]
    for _ in range(5):
        window.tick()
    assert (window.number, window.playing) == (4, False)
    window.slider.set_val(2)
    assert "after epoch 3" in [words for words, _ in window.canvas.texts]


def test_plots_draw_the_trace_into_the_given_axes(trace):
    ax = Figure().add_subplot()
    assert plots.convergence(trace, ax) is ax
    lines = {line.get_label(): list(line.get_ydata()) for line in ax.lines}
    assert (lines["new packing"], lines["best so far"]) == ([75, 80, 78], [75, 75, 75, 80, 80])
    assert plots.packings(trace, Figure().add_subplot()).images[0].get_array()[:, 3].tolist() == [
        2,
        0,
        0,
        2,
        0,
        2,
    ]
    assert plots.weights(trace, Figure().add_subplot()).images[0].get_array()[
        3, 3
    ] == pytest.approx(1.5222, abs=1e-4)


def test_importing_loads_nothing_heavy_and_drawing_picks_no_backend(tmp_path):
    code = (
        "import sys, augnet\n"
        "sim = augnet.Simulation(augnet.example(), strategy='none'); sim.run()\n"
        "assert not {'matplotlib', 'numba'} & set(sys.modules)\n"
        "augnet.animate(sim.trace).save('a.png')\n"
        "assert 'matplotlib.pyplot' not in sys.modules\n"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0


def test_one_wild_weight_does_not_wash_out_the_heat_map():
    simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=6, restarts=0)
    simulation.run()
    image = plots.weights(simulation.trace, Figure().add_subplot()).images[0]
    assert image.get_array().min() == 1e-6
    assert image.norm(1.5) - image.norm(0.5) > 0.3
