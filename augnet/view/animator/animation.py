"""Animate a run or a search: in a window or a notebook, as a GIF or an MP4, or frame by frame."""

import base64
import warnings
from collections.abc import Callable, Iterator
from copy import copy
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from augnet.base import choices, limits
from augnet.base.argument_checks import check_choice, check_number, check_whole
from augnet.base.atomic_files import PathLike, atomic_path, check_writable
from augnet.errors import AugnetWarning, LimitError, SettingsError
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.search import Search, record_of
from augnet.search.any_network import NetworkSimulation
from augnet.trace import Trace
from augnet.trace.any_network import NetworkTrace
from augnet.view import figures
from augnet.view.animator import pacing
from augnet.view.animator.canvas import DPI, HEIGHT, WIDTH, Canvas
from augnet.view.animator.frame_source import FrameSource
from augnet.view.animator.graph_layout import GraphLayout
from augnet.view.animator.movie_writers import MovieFrame, find_ffmpeg, write_gif, write_mp4

Animated = Search | NetworkSimulation | NetworkTrace
_MOVIES = {".gif": write_gif, ".mp4": write_mp4}


def animate(
    trace: Animated,
    level: str = "pass",
    *,
    fps: float = 1.0,
    max_frames: int = 400,
    repeats: bool = False,
    prove: Proof = True,
) -> "Animation":
    """Make an animation of a run or a search. A notebook shows it as a GIF.

    Parameters
    ----------
    trace : Trace, Result, SearchRecord or NetworkSimulation
        What to show. Of a result or a record, the levels below "search" show the ten epochs or
        fewer that matter most, and say which. Your own network, or an edited one, is drawn as its
        graph, with a frame for each layer at the level "signal".
    level : {"signal", "pass", "epoch", "search"}, default "pass"
        What one frame stands for: a node's function, a pass, an epoch or a run. Every level ends
        on a frame for the result.
    fps : float, default 1.0
        Frames a second. A decision is held for longer.
    max_frames : int, default 400
        A saved movie with more frames is thinned evenly to this many, with a warning.
    repeats : bool, default False
        Give every repeated epoch its frames, instead of folding repeats in a row into one.
    prove : bool, float or Optimum, default True
        True looks for the optimum of a small problem, a number looks for that many seconds, and
        False does not look. An `Optimum` is taken as it is.

    Returns
    -------
    Animation
        Nothing is drawn until it is saved or shown.

    Raises
    ------
    SettingsError
        If an option is out of range, or if there is no whole step of that level to show.
    LimitError
        If `max_frames` is above 20,000.

    Examples
    --------
    >>> import augnet
    >>> result = augnet.solve(augnet.example("first"), heuristic="kmw", epochs=3, restarts=2)
    >>> len(augnet.animate(result, "search"))  # three runs, and the result
    4
    """
    return Animation(trace, level, fps, max_frames, repeats, prove)


def check_options(level: str, fps: float, max_frames: int) -> None:
    """Refuse, before any work, options that make no sense.

    Parameters
    ----------
    level, fps, max_frames
        As in `animate`.

    Raises
    ------
    SettingsError
        If one of them is out of range.
    LimitError
        If `max_frames` is above 20,000.
    """
    check_choice("level", level, choices.VIEW_LEVELS)
    check_number("fps", fps, positive=True)
    check_whole("max_frames", max_frames, least=2)
    if max_frames > limits.MAX_FRAMES:
        raise LimitError(f"max_frames is {max_frames:,}, above the limit of {limits.MAX_FRAMES:,}.")


def check_output(path: PathLike, frame: int | None = None) -> None:
    """Refuse, before any work, a file that an animation cannot be saved as.

    Parameters
    ----------
    path, frame
        As in `Animation.save`.

    Raises
    ------
    SettingsError
        If the name has an unknown ending, or that of a movie although `frame` is given.
    OutputError
        If the file cannot be written, or if it is an MP4 and there is no ffmpeg.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in (endings := (*_MOVIES, *figures.PICTURES)):
        raise SettingsError(f"Cannot save an animation as {path}. End it in {', '.join(endings)}.")
    if suffix in _MOVIES and frame is not None:
        raise SettingsError(f"One frame is a picture. End the name in {figures.PICTURES[0]}.")
    if suffix == ".mp4":
        find_ffmpeg()
    check_writable(path)


def _frames_of(source: Animated, prove: Proof, repeats: bool) -> FrameSource | GraphLayout:
    if isinstance(source, NetworkSimulation):
        if not source.traced:
            raise SettingsError("There is nothing to animate, as the search has trace=False.")
        source = source.trace
    if isinstance(source, NetworkTrace):
        return GraphLayout(source, "epoch")
    record = record_of(source)
    if record.header.graph_edited and record.trace is not None:
        return GraphLayout(record.trace, "epoch")
    record.header.require_figure_1("Without a trace, the animator")
    return FrameSource(record, prove, repeats)


class Animation:
    """The frames of a run or a search. `len()` counts them, and they are numbered from 0.

    Parameters
    ----------
    trace, level, fps, max_frames, repeats, prove
        As in `animate`.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
        The one figure on which every frame is drawn, 1280 by 720 pixels.
    stops : list of Stop
        The place in the run that each frame shows.
    selection : str
        Which epochs are shown, if they are only some of a search's. Otherwise it is empty.
    """

    def __init__(
        self,
        trace: Animated,
        level: str,
        fps: float,
        max_frames: int,
        repeats: bool = False,
        prove: Proof = True,
    ) -> None:
        check_options(level, fps, max_frames)
        self.level, self.fps, self.max_frames, self.repeats = level, fps, max_frames, repeats
        self._source: Any = _frames_of(trace, prove, repeats)
        self.scene = self._source.layout(level)
        self.stops, self.selection = self.scene.stops, self.scene.notice
        if not self.stops:
            raise SettingsError(f"The trace holds no whole {level} yet. Let it run further.")
        self.figure = Figure((WIDTH / DPI, HEIGHT / DPI), DPI, facecolor="white")
        self.figure.set_layout_engine("none")  # whatever matplotlibrc says
        self._raster: Any = FigureCanvasAgg(self.figure)
        self.canvas = Canvas(self.figure)

    @property
    def story(self) -> Story:
        """The stops and sentences of the levels below "search"."""
        return cast(Story, self._source.story)

    @property
    def trace(self) -> Trace | NetworkTrace:
        """The trace that the levels below "search" show."""
        return (self._source if isinstance(self._source, GraphLayout) else self.story).trace

    def __len__(self) -> int:
        return len(self.stops)

    def frame(self, number: int) -> Figure:
        """Draw one frame.

        Parameters
        ----------
        number : int
            The frame, counted from 0, or from the end if negative.

        Returns
        -------
        matplotlib.figure.Figure
            `figure`, which the next call draws over.

        Raises
        ------
        SettingsError
            If there is no such frame.
        """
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
        """Write a movie or one frame, whole or not at all.

        Parameters
        ----------
        path : str or os.PathLike
            A .gif or .mp4 for a movie, or a .png, .svg or .pdf for one frame.
        frame : int, optional
            The frame of a picture. The default is the last.
        progress : callable, optional
            It is called after each frame of a movie with the share that is done, from 0 to 1.

        Returns
        -------
        pathlib.Path
            The file that was written.

        Raises
        ------
        SettingsError
            If the name has another ending, or if there is no such frame.
        OutputError
            If the file cannot be written, or if it is an MP4 and there is no ffmpeg.
        """
        check_output(path, frame)
        write = _MOVIES.get(Path(path).suffix.lower())
        if write is None:
            figures.save_figure(self.frame(-1 if frame is None else frame), path)
        else:
            with atomic_path(path) as scratch:
                write(self._movie_frames(progress), scratch)
        return Path(path)

    def show(self) -> None:
        """Open a window with play, pause, step and a slider, and wait until it is closed.

        Raises
        ------
        OutputError
            If there is no screen.
        """
        from augnet.view.animator.window import Window

        Window.open(copy(self._source), self.level, self.fps)

    def _repr_html_(self) -> str:
        """Return a GIF for a notebook. It needs no script, so an untrusted one plays it too."""
        with TemporaryDirectory() as folder:
            gif = base64.b64encode(self.save(Path(folder, "run.gif")).read_bytes()).decode()
        name = escape(self._source.name)
        return f'<img alt="{name}" style="max-width:100%" src="data:image/gif;base64,{gif}">'

    def _movie_frames(self, progress: Callable[[float], None] | None) -> Iterator[MovieFrame]:
        stops, layout, before = self.stops, copy(self.scene), None
        if len(stops) > self.max_frames:
            stops = [stops[round(i)] for i in np.linspace(0, len(stops) - 1, self.max_frames)]
            thinned = f"thinned to {len(stops):,} of {len(self):,} frames"
            layout.notice = "; ".join(filter(None, [thinned, self.selection]))
            note = f"The animation is {thinned}, evenly from first to last."
            warnings.warn(f"{note} For all of them raise --max-frames.", AugnetWarning, 4)
        pixels = np.asarray((renderer := self._raster.get_renderer()).buffer_rgba())
        for done, stop in enumerate(stops, start=1):
            backdrop, pulses, hold = layout.transition(stop, before, self.fps, done == len(stops))
            if pulses and backdrop != before:
                layout.draw(self.canvas, backdrop)
                self._raster.draw()
            still = pixels.copy() if pulses else pixels
            for points in pulses:
                self.canvas.place_pulses(points)
                self.canvas.pulses.draw(renderer)
                yield pixels, pacing.TICK
                pixels[:] = still
            layout.draw(self.canvas, before := stop)
            self._raster.draw()
            yield pixels, hold
            if progress:
                progress(done / len(stops))
