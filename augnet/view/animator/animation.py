"""Animate a trace: in a window, as a GIF or an MP4, or one frame at a time."""

import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from augnet.base import choices, limits
from augnet.base.argument_checks import check_choice, check_number, check_whole
from augnet.base.atomic_files import PathLike, atomic_path, check_writable
from augnet.errors import AugnetWarning, LimitError, SettingsError
from augnet.explain.labels import captions
from augnet.explain.storyboard import Stop, Story
from augnet.explain.verdict import Proof
from augnet.trace import Trace
from augnet.view import figures
from augnet.view.animator import encoders, pacing
from augnet.view.animator.canvas import DPI, HEIGHT, WIDTH, Canvas
from augnet.view.animator.encoders import MovieFrame
from augnet.view.animator.frame_layout import FrameLayout
from augnet.view.animator.moving_signals import travel

_MOVIES = {".gif": encoders.write_gif, ".mp4": encoders.write_mp4}


def animate(
    trace: Trace,
    level: str = "pass",
    *,
    fps: float = 1.0,
    max_frames: int = 400,
    repeats: bool = False,
    prove: Proof = True,
) -> "Animation":
    """An animation with a frame for each `signal` phase, `pass` or `epoch`, and one for the result.

    A saved movie of more than `max_frames` frames is thinned, with a warning. Runs of repeats are
    folded into one frame unless `repeats` is set. `prove` is True to look for the optimum of a
    small problem, a number of seconds, False, or an `Optimum` that is already known.
    """
    return Animation(trace, level, fps, max_frames, repeats, prove)


def check_options(level: str, fps: float, max_frames: int) -> None:
    """Refuse, before any work, options that make no sense."""
    check_choice("level", level, choices.LEVELS)
    check_number("fps", fps, positive=True)
    check_whole("max_frames", max_frames, least=2)
    if max_frames > limits.MAX_FRAMES:
        raise LimitError(f"max_frames is {max_frames:,}, above the limit of {limits.MAX_FRAMES:,}.")


def check_output(path: PathLike, frame: int | None = None) -> None:
    """Refuse, before any work, a file that cannot be made."""
    suffix = Path(path).suffix.lower()
    if suffix not in (*_MOVIES, *figures.PICTURES):
        endings = ", ".join([*_MOVIES, *figures.PICTURES])
        raise SettingsError(f"Cannot save an animation as {path}. End it in {endings}.")
    if suffix in _MOVIES and frame is not None:
        raise SettingsError(f"One frame is a picture. End the name in {figures.PICTURES[0]}.")
    if suffix == ".mp4":
        encoders.find_ffmpeg()
    check_writable(path)


class Animation:
    """The frames of a trace. `len()` counts them; they are numbered from 0."""

    def __init__(
        self,
        trace: Trace,
        level: str,
        fps: float,
        max_frames: int,
        repeats: bool = False,
        prove: Proof = True,
    ) -> None:
        if not isinstance(trace, Trace):
            raise SettingsError("Give a trace, such as simulation.trace or result.trace_epoch().")
        check_options(level, fps, max_frames)
        self.trace, self.level, self.fps, self.max_frames = trace, level, fps, max_frames
        self.story, self.repeats = Story(trace, prove), repeats
        self.stops = self.story.stops(level, repeats)
        if not self.stops:
            raise SettingsError(
                f"The trace holds no whole {level} yet. Run the simulation further."
            )
        self.figure = Figure(figsize=(WIDTH / DPI, HEIGHT / DPI), dpi=DPI, facecolor="white")
        self._raster: Any = FigureCanvasAgg(self.figure)
        self.canvas = Canvas(self.figure)
        self.scene = FrameLayout(self.story, repeats)

    def __len__(self) -> int:
        return len(self.stops)

    def frame(self, number: int) -> Figure:
        """Draw a frame, counting from the end if negative. The figure is the same every time."""
        if not isinstance(number, int | np.integer) or not -len(self) <= number < len(self):
            raise SettingsError(f"There is no frame {number}: they run from 0 to {len(self) - 1}.")
        self.scene.draw(self.canvas, self.stops[number])
        return self.figure

    def save(
        self,
        path: PathLike,
        frame: int | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> Path:
        """Write a .gif or .mp4, or one frame (the last by default) as .png, .svg or .pdf."""
        check_output(path, frame)
        write = _MOVIES.get(Path(path).suffix.lower())
        if write is None:
            figures.save_figure(self.frame(-1 if frame is None else frame), path)
        else:
            with atomic_path(path) as scratch:
                write(self._shots(progress), scratch)
        return Path(path)

    def show(self) -> None:
        """Open a window with play, pause, step and a slider, and wait until it is closed."""
        from augnet.view.animator.window import Window

        Window.open(self.story, self.level, self.fps, self.repeats)

    def _shots(self, progress: Callable[[float], None] | None) -> Iterator[MovieFrame]:
        stops, notice = self.stops, ""
        if len(stops) > self.max_frames:
            stops = [stops[round(i)] for i in np.linspace(0, len(stops) - 1, self.max_frames)]
            notice = captions.thinned(len(stops), len(self))
            warnings.warn(
                f"The animation is {notice}, evenly from first to last. For all of them raise "
                "--max-frames; or choose a coarser --level.",
                AugnetWarning,
                stacklevel=4,
            )
        scene, before = FrameLayout(self.story, self.repeats, notice), None
        renderer = self._raster.get_renderer()
        pixels = np.asarray(renderer.buffer_rgba())

        def render(stop: Stop) -> None:
            scene.draw(self.canvas, stop)
            pixels[:] = 255  # quicker than the figure's own background
            self.canvas.axes.draw(renderer)

        for done, stop in enumerate(stops, start=1):
            beat = pacing.transition(scene, self.level, stop, before, self.fps, done == len(stops))
            if beat.pulses:
                if beat.backdrop != before:
                    render(beat.backdrop)
                yield from travel(pixels, beat.pulses)
            if not beat.pulses or stop != beat.backdrop:
                render(stop)
            yield MovieFrame(pixels, beat.hold)
            before = stop
            if progress:
                progress(done / len(stops))
