"""The animator's files and its window."""

import base64
import gc
import io
import re
import subprocess
import sys
import weakref

import imageio_ffmpeg
import numpy as np
import pytest
from frames import assert_tidy, texts
from matplotlib import style
from matplotlib.backend_bases import KeyEvent, MouseEvent
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageSequence
from support import projects, run, simulated

import augnet
from augnet.base import limits
from augnet.errors import LimitError, OutputError, SettingsError
from augnet.explain.overview import overview_of
from augnet.search import record_of
from augnet.view.animator import movie_writers, pacing, window
from augnet.view.animator.frame_source import FrameSource


@pytest.fixture(scope="module")
def trace():
    return simulated(augnet.example("first")).trace


@pytest.fixture(scope="module")
def result():
    return augnet.solve(augnet.generate(40, 3), epochs=8, restarts=1)


def beats(animation):
    stops = animation.stops
    return [
        animation.scene.transition(stop, before, animation.fps, stop is stops[-1])
        for before, stop in zip([None, *stops], stops, strict=False)
    ]


def differing(one, other):
    return np.abs(np.array(one.convert("RGB"), dtype=int) - np.array(other.convert("RGB"))) > 24


def test_a_gif_holds_each_frame_as_drawn_and_lingers_on_what_matters(trace, tmp_path):
    animation = augnet.animate(trace, "epoch", fps=2)
    with Image.open(animation.save(tmp_path / "run.gif")) as gif:
        assert gif.size == (1280, 720)
        delays = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
        assert delays == [1000, 500, 1500, 500, 3000]
        gif.seek(3)
        with Image.open(animation.save(tmp_path / "3.png", frame=3)) as png:
            assert differing(gif, png).mean() < 0.001


def test_signals_cross_a_gif_and_leave_no_trail(tmp_path):
    animation = augnet.animate(simulated(augnet.example("first"), strategy="none").trace)
    opening, ticks = (len(beat.pulses) for beat in beats(animation)[:2])
    still = Image.open(animation.save(tmp_path / "0.png", frame=0))
    with still, Image.open(animation.save(tmp_path / "run.gif")) as gif:
        gif.seek(opening)
        assert differing(gif, still).mean() < 0.001
        columns = []
        for tick in range(opening + 1, opening + ticks + 1):  # pass 2's signals, over pass 1
            gif.seek(tick)
            columns.append(np.flatnonzero(differing(gif, still).sum(axis=(0, 2)) > 12))
        gif.seek(gif.n_frames - 1)
        assert gif.info["duration"] == 5000
    centres = [found.mean() for found in columns]
    assert len(centres) >= 8
    assert centres == sorted(centres)
    assert (centres[0] < 130, centres[-1] > 560) == (True, True)
    assert max(np.ptp(found) for found in columns) < 110


def test_only_the_nodes_that_send_have_a_travelling_signal(trace):
    passes = beats(augnet.animate(trace))
    assert [len(beat.pulses[-1]) for beat in passes[:4]] == [6, 5, 4, 3]
    signals = beats(augnet.animate(trace, "signal"))[:10]
    assert [len(b.pulses[0]) if b.pulses else 0 for b in signals] == [0, 0, 0, 6, 0, 0, 6, 0, 0, 2]
    assert not any(beat.pulses for beat in beats(augnet.animate(trace, fps=10)))


def test_a_movie_pauses_on_the_deciding_pass_and_on_the_improvement(trace):
    seconds = [b.hold + pacing.TICK * len(b.pulses) for b in beats(augnet.animate(trace))]
    assert seconds[6:11] == pytest.approx([1, 1, 2, 1, 4])


def test_a_movie_opens_on_the_task_and_leaves_time_to_read_it(trace):
    animation = augnet.animate(trace)
    opening = beats(animation)[0]
    animation.scene.draw(animation.canvas, opening.backdrop)
    said = " ".join(words for words, _ in animation.canvas.texts)
    assert "6 items to choose from" in said and "Between epochs only the weights change" in said
    assert_tidy(animation.canvas, "opening")
    assert pacing.TICK * len(opening.pulses) == pytest.approx(4, abs=0.1)


@pytest.mark.slow
def test_every_picture_of_an_mp4_is_the_one_that_was_drawn(trace, tmp_path):
    animation = augnet.animate(trace, "signal", fps=2)
    animation.stops = animation.stops[5:7]  # the offers travel, from odd places and even
    path = animation.save(tmp_path / "run.mp4")
    _, *decoded = imageio_ffmpeg.read_frames(path, output_params=["-fps_mode", "passthrough"])
    for count, (shot, picture) in enumerate(
        zip(animation._movie_frames(None), decoded, strict=False)
    ):
        error = np.frombuffer(picture, np.uint8).reshape(720, 1280, 3) - shot[0][..., :3].astype(
            int
        )
        blocks = error.reshape(90, 8, 160, 8, 3).mean(axis=(1, 3))
        assert np.abs(blocks).max() < 16, count
    assert count > 5


def test_mp4_svg_and_pdf(trace, tmp_path):
    animation = augnet.animate(trace, "epoch")
    reader = imageio_ffmpeg.read_frames(animation.save(tmp_path / "run.mp4"))
    assert next(reader)["duration"] == pytest.approx(2 + 1 + 3 + 1 + 5, abs=1.1)
    start = Image.frombytes("RGB", (1280, 720), next(reader))
    reader.close()
    with Image.open(animation.save(tmp_path / "0.png", frame=0)) as png:
        assert differing(start, png).mean() < 0.01
    assert b"<svg" in animation.save(tmp_path / "a.svg", frame=0).read_bytes()
    assert animation.save(tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_missing_encoder_is_reported_with_its_cure(trace, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(OutputError, match="pip install imageio-ffmpeg"):
        augnet.animate(trace).save(tmp_path / "run.mp4")
    assert not list(tmp_path.iterdir())


def test_an_encoder_that_fails_has_its_say(trace, tmp_path, monkeypatch):
    monkeypatch.setattr(movie_writers, "find_ffmpeg", lambda: sys.executable)
    with pytest.raises(OutputError, match=r"(?s)ffmpeg failed: .*-y"):
        augnet.animate(trace).save(tmp_path / "run.mp4")
    assert not list(tmp_path.iterdir())


def test_a_long_run_is_thinned_with_a_notice_and_keeps_its_end(trace, tmp_path):
    animation = augnet.animate(trace, max_frames=3)
    with pytest.warns(augnet.AugnetWarning, match="thinned to 3 of 17"):
        animation.save(tmp_path / "run.gif")
    shown = {words for words, _ in animation.canvas.texts}
    assert {"result: epoch 4", "thinned to 3 of 17 frames"} <= shown


def test_nonsense_is_refused(trace):
    with pytest.raises(LimitError):
        augnet.animate(trace, max_frames=10**9)
    with pytest.raises(SettingsError, match="from 0 to 16"):
        augnet.animate(trace).frame(17)
    with pytest.raises(SettingsError, match="no whole pass"):
        augnet.animate(augnet.Simulation(projects()).trace)
    with pytest.raises(OutputError, match="-o"):
        augnet.animate(trace).show()


def test_the_command_opens_repeats_and_can_do_without_the_proof(tmp_path):
    paths = tmp_path / "proven.png", tmp_path / "not.png"
    assert "26 frames" in run("animate", "first", "--repeats", "-o", paths[0]).out
    assert run("animate", "first", "--repeats", "--no-prove", "-o", paths[1]).code == 0
    assert paths[0].read_bytes() != paths[1].read_bytes()


class Driven:
    """A window with a clock to turn by hand."""

    def __init__(self, trace, level):
        figure, self.now = Figure(), 0.0
        self.canvas = FigureCanvasAgg(figure)
        self.canvas.draw_idle = lambda: None
        self.window = window.Window(figure, FrameSource(record_of(trace)), level, fps=1)
        self.window.clock = lambda: self.now

    def press(self, key):
        event = KeyEvent("key_press_event", self.canvas, key)
        self.canvas.callbacks.process("key_press_event", event)
        return self.window.number, self.window.playing

    def click(self, panel, x):
        ax = self.window.canvas.plots[panel]
        place = ax.transData.transform((x, np.mean(ax.get_ylim())))
        event = MouseEvent("button_press_event", self.canvas, *place, button=1)
        self.canvas.callbacks.process("button_press_event", event)
        return self.position

    def wait(self, seconds):
        self.window.tick()
        self.now += seconds
        self.window.tick()

    @property
    def position(self):
        return next(words for words, box in self.window.canvas.texts if box.bottom < 43)


def test_a_window_lives_as_long_as_its_figure(trace):
    figure = Figure()
    alive = weakref.ref(window.Window(figure, FrameSource(record_of(trace)), "epoch", fps=1))
    gc.collect()
    assert alive().figure is figure


def test_the_window_steps_and_plays_to_the_result(trace):
    driven = Driven(trace, "epoch")
    moves = [driven.press(key) for key in ("right", "right", "left", " ")]
    assert moves == [(1, False), (2, False), (1, False), (2, True)]
    driven.wait(1.5)
    assert driven.position == "epoch 4"
    for _ in range(5):
        driven.wait(1)
    assert (driven.position, driven.window.playing) == ("result: epoch 4", False)
    driven.window.slider.set_val(3)
    assert driven.position == "epoch 5"


def test_signals_travel_in_the_window_before_the_choice_shows(trace):
    driven = Driven(trace, "pass")
    pulses = driven.window.canvas.pulses
    driven.press("right")
    start = pulses.get_offsets()[0, 0]
    driven.wait(0.3)
    assert pulses.get_offsets()[0, 0] > start + 200
    assert driven.position == "epoch 1 · pass 1"
    driven.wait(0.3)
    assert (driven.position, pulses.get_visible()) == ("epoch 1 · pass 2", False)


def test_the_window_opens_repeats_and_changes_level_in_place(trace):
    driven = Driven(trace, "epoch")
    seen = []
    for key in ("right", "r", "right", "r", "right", "p", "left", "s", "end", "e"):
        driven.press(key)
        seen.append(driven.position)
    assert seen[:6] == ["epochs 2–3", "epoch 2", "epoch 3", "epochs 2–3", "epoch 4", "epoch 4"]
    assert seen[6:8] == ["epoch 4 · pass 4", "epoch 4 · pass 4 · K activation"]
    assert seen[8:] == ["result: epoch 4"] * 2


def test_the_window_goes_from_all_runs_into_an_epoch_and_back(result):
    driven, run = Driven(result, "search"), overview_of(result).runs[2]
    assert driven.click(panel=0, x=3) == "run 3 of 4"
    column = int(np.flatnonzero(~run.columns.repeat)[-1])
    k = run.columns.last[column]
    assert driven.click(panel=1, x=column) == f"epoch {k}"
    driven.press("s")
    assert driven.position == f"after epoch {k}"
    driven.press("a")
    assert driven.position == "run 3 of 4"
    assert len(driven.window.canvas.axes.figure.axes) == 10 + 3  # no panel is left over


def test_the_search_level_has_a_frame_for_each_run_and_holds_those_that_improve(result):
    animation, runs = augnet.animate(result, "search", fps=2), result.record.runs
    bests = [run.best_value for run in runs]
    held = [1 if best > max(bests[:i], default=0) else 0.5 for i, best in enumerate(bests)]
    assert [beat.hold for beat in beats(animation)] == [*held, 3]
    animation.frame(1)
    drawn = {line.get_label(): line.get_ydata() for line in animation.canvas.plots[0].lines}
    assert [list(drawn["KMW"]), list(drawn["ST"])] == [bests[:1], bests[1:2]]


@pytest.mark.slow
def test_a_movie_of_the_search_level_holds_its_frames_as_drawn(result, tmp_path):
    animation = augnet.animate(result, "search")
    png = Image.open(animation.save(tmp_path / "last.png"))
    with png, Image.open(animation.save(tmp_path / "search.gif")) as gif:
        gif.seek(len(animation) - 1)
        assert differing(gif, png).mean() < 0.02


def test_a_users_style_does_not_reach_the_search_level(trace, tmp_path):
    usual = augnet.animate(trace, "search").save(tmp_path / "usual.png")
    with style.context(["dark_background", {"font.size": 20, "text.usetex": True}]):
        styled = augnet.animate(trace, "search").save(tmp_path / "styled.png")
    assert styled.read_bytes() == usual.read_bytes()


def test_one_run_has_a_frame_for_each_improvement(trace):
    assert [stop.phase for stop in augnet.animate(trace, "search").stops] == [1, 4, 4]


def test_a_long_search_shows_the_epochs_that_matter_most_and_says_which(result):
    animation = augnet.animate(result, "epoch", prove=False)
    shown = [epoch.k for epoch in animation.trace.epochs]
    assert len(shown) <= 10 < result.attempts
    assert {result.best_epoch - 1, result.best_epoch} <= set(shown)
    spans = re.findall(r"(\d+)(?:–(\d+))?", animation.selection.split(" of ")[0])
    assert [k for a, b in spans for k in range(int(a), int(b or a) + 1)] == shown
    assert animation.selection in texts(animation, -1)
    assert animation.story.verdict.greedy == max(result.record.greedy.values())


def test_the_command_shows_a_search_that_is_too_long_to_trace(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TRACE_NUMBERS", 5000)
    options = ["core", "--epochs", 10, "--restarts", 1, "--no-prove", "-o", tmp_path / "a.png"]
    ran = run("animate", *options, "--level", "epoch")
    assert (ran.code, "this shows epochs" in ran.err) == (0, True)
    assert "5 frames" in run("animate", *options, "--level", "search").out  # both heuristics
    assert run("animate", *options, "--level", "search", "--best").code == 2


def test_a_notebook_shows_the_movie(trace):
    html = augnet.animate(trace, "epoch")._repr_html_()
    data = base64.b64decode(re.search(r'src="data:image/gif;base64,(.*?)"', html)[1])
    with Image.open(io.BytesIO(data)) as gif:
        assert gif.n_frames == 5


def test_importing_loads_nothing_heavy_and_drawing_picks_no_backend(tmp_path):
    code = (
        "import sys, augnet\n"
        "sim = augnet.Simulation(augnet.example(), strategy='none'); sim.run()\n"
        "assert not {'matplotlib', 'numba'} & set(sys.modules)\n"
        "augnet.animate(sim.trace).save('a.png')\n"
        "assert 'matplotlib.pyplot' not in sys.modules\n"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0
