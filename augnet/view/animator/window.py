"""Show the animator in a matplotlib window, with buttons, a slider and keys."""

import math
import time
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import Any

from matplotlib.backend_bases import key_press_handler
from matplotlib.figure import Figure
from matplotlib.widgets import Button, Slider

from augnet.base.arrays import Floats
from augnet.base.choices import VIEW_LEVELS
from augnet.explain.storyboard import Stop
from augnet.view.animator import pacing
from augnet.view.animator.canvas import DPI, HEIGHT, WIDTH, Canvas
from augnet.view.animator.frame_source import FrameSource
from augnet.view.figures import disable_latex, require_screen
from augnet.view.palette import BLUE, CREAM, FAINT, PANEL, SKY

_CONTROLS = 52  # pixels
_LEVEL_KEYS = dict(zip("spea", VIEW_LEVELS, strict=True))
_LABELS = "◀ Back", "Play", "Step ▶", *VIEW_LEVELS, "repeats"
_BUTTONS = dict(zip(_LABELS, (0.025, 0.094, 0.163, 0.246, 0.315, 0.384, 0.453, 0.536), strict=True))
_SIZE = WIDTH / DPI, (HEIGHT + _CONTROLS) / DPI  # in inches
_SCREEN_DPI = 82  # 1050×633 pixels, which leaves a 1366×768 screen its title bar and task bar


class Window:
    """The frames of a search with their controls.

    The keys are space, ←, →, Home and End; S, P, E and A ("all runs") for a level; and R. At the
    search level a click on a run shows that run, and a click on an epoch opens it.
    """

    def __init__(self, figure: Figure, source: Any, level: str, fps: float) -> None:
        self.figure, self.source, self.fps, self.level = figure, source, fps, level
        self.clock: Callable[[], float] = time.monotonic
        self.canvas = Canvas(figure, HEIGHT / (HEIGHT + _CONTROLS))
        self.number, self.playing = 0, False
        self._transition: pacing.Transition | None = None  # the one under way
        self._began: float | None = None
        self._backdrop: Any = None  # the pixels under the travelling signals
        self._keys: dict[str, Callable[[], None]] = {
            "left": partial(self.step, -1),
            " ": self.toggle,
            "right": partial(self.step, 1),
            **{key: partial(self.choose, name) for key, name in _LEVEL_KEYS.items()},
            "r": self.fold,
            "home": lambda: self.step(-len(self.stops)),
            "end": lambda: self.step(len(self.stops)),
        }
        self.buttons: dict[str, Button] = {}
        for (label, x), action in zip(_BUTTONS.items(), self._keys.values(), strict=False):
            axes = figure.add_axes((x, 0.012, 0.065, 0.044))
            axes.spines[:].set_color(FAINT)
            self.buttons[label] = button = Button(axes, label, hovercolor=CREAM, useblit=False)
            button.label.set_fontsize(12)
            button.on_clicked(partial(lambda act, _: act(), action))
        track = figure.add_axes((0.62, 0.012, 0.23, 0.044))
        self.slider = Slider(track, "", 0, 1, valstep=1, initcolor="none", color=BLUE)
        self.slider.on_changed(lambda at: self._show(min(int(at), len(self.stops) - 1)))
        self.timer = figure.canvas.new_timer(interval=round(1000 * pacing.TICK))
        self.timer.add_callback(self.tick)
        # These closures are also what keeps the window alive when it was made inside a function.
        figure.canvas.mpl_connect("key_press_event", lambda event: self._on_key(event))
        figure.canvas.mpl_connect("button_press_event", lambda event: self._on_click(event))
        figure.canvas.mpl_connect("close_event", lambda _: self.timer.stop())
        figure.canvas.mpl_connect("resize_event", lambda _: setattr(self, "_backdrop", None))
        disable_latex(figure)
        self._load(level)

    @classmethod
    def open(cls, source: FrameSource, level: str, fps: float) -> None:
        """Show a window with whatever backend matplotlib finds."""
        from matplotlib import pyplot, rc_context

        require_screen()
        with rc_context({"toolbar": "None"}):
            figure = pyplot.figure(figsize=_SIZE, dpi=_SCREEN_DPI, facecolor="white", layout="none")
        if manager := figure.canvas.manager:
            manager.set_window_title(f"augnet: {source.name}")
            figure.canvas.mpl_disconnect(manager.key_press_handler_id or 0)  # it takes S for "save"
        cls(figure, source, level, fps)
        pyplot.show()

    def step(self, frames: int) -> None:
        """Pause, and move by some frames. One step on lets the signals travel."""
        number = max(0, min(self.number + frames, len(self.stops) - 1))
        self._show(number, travel=frames == 1 and number > self.number)
        self.timer.start()

    def toggle(self) -> None:
        """Play or pause; at the end, play from the start."""
        play = not self.playing
        self._show((self.number + play) % len(self.stops), travel=play, playing=play)
        self.timer.start()

    def fold(self) -> None:
        """Open or fold the repeats."""
        self.source.repeats = not self.source.repeats
        self.choose(self.level)

    def choose(self, level: str) -> None:
        """Change the level, and stay at this place in the run."""
        now, source = self.stops[self.number], self.source
        if not isinstance(source, FrameSource):  # any other network has its passes at every level
            if source.layout(level).stops:
                self._load(level, now.phase)
        elif not source.record.best_epoch and (level == "search" or not source.story.stops(level)):
            return  # an unfinished trace has nothing to show at this level
        elif now.kind == "result":
            self._load(level, math.inf)
        elif now.kind == "search":
            self._open_epoch(min(source.overview.run_of(now.phase).best_epoch, now.phase), level)
        else:
            phase = now.chapter.epochs[0].end_phase if now.chapter else now.phase
            self._load(level, source.story.trace.phases[phase].k if level == "search" else phase)

    def tick(self) -> None:
        """Move the signals on, arrive at the stop, or leave it, as the clock says.

        It must never start the timer, or Tk would run two of them.
        """
        if (transition := self._transition) is None:
            self.timer.stop()
            return
        if self._began is None:  # the clock starts once the window has had its turn to draw
            self._began = self.clock()
        elapsed = self.clock() - self._began
        if (tick := int(elapsed / pacing.TICK)) < len(transition.pulses):
            self._move_pulses(transition.pulses[tick])
            return
        if self.canvas.pulses.get_visible():
            self._draw(self.stops[self.number])
        if not self.playing or self.number == len(self.stops) - 1:
            self._transition = None
            self._set_playing(False)
        elif elapsed >= pacing.TICK * len(transition.pulses) + transition.hold:
            self._show(self.number + 1, travel=True, playing=True)

    def _open_epoch(self, k: int, level: str) -> None:
        self.source.include_epoch(k)
        self._load(level, k if level == "search" else self.source.story.trace.epoch(k).first_phase)

    def _load(self, level: str, phase: float = 0) -> None:
        """Go to a level, and to its first frame whose stop is at or after a phase."""
        self.level, self.layout = level, self.source.layout(level)
        self.stops = self.layout.stops
        self.slider.valmax = max(len(self.stops) - 1, 1)
        self.slider.ax.set_xlim(0, self.slider.valmax)
        for label, button in self.buttons.items():
            button.color = SKY if label in (level, self.source.repeats and "repeats") else PANEL
            button.ax.set_facecolor(button.color)
        phases = [stop.phase for stop in self.stops if stop.kind != "result"]
        self._show(min(bisect_left(phases, phase), len(self.stops) - 1))

    def _show(self, number: int, travel: bool = False, playing: bool = False) -> None:
        stop, before = self.stops[number], self.stops[number - 1] if number else None
        self.number = number
        self._set_playing(playing)
        self.slider.eventson = False
        self.slider.set_val(number)
        self.slider.eventson = True
        self.slider.valtext.set_text(f"frame {number} of {len(self.stops) - 1}")
        way = self.layout.transition(stop, before, self.fps, last=False) if travel else None
        self._draw(way.backdrop if way and way.pulses else stop)
        self.canvas.place_pulses(way.pulses[0] if way and way.pulses else [])
        self._transition, self._began = way, None

    def _draw(self, stop: Stop) -> None:
        self.layout.draw(self.canvas, stop)
        self._backdrop = None
        self.figure.canvas.draw_idle()

    def _move_pulses(self, points: Floats) -> None:
        """Redraw only the signals. Drawing the whole frame for each step would make them jerk."""
        surface: Any = self.figure.canvas
        if not surface.supports_blit:
            self.canvas.place_pulses(points)
            surface.draw_idle()
            return
        if self._backdrop is None:
            self.canvas.place_pulses([])
            surface.draw()
            self._backdrop = surface.copy_from_bbox(self.canvas.axes.bbox)
            self._began = self.clock()
        surface.restore_region(self._backdrop)
        self.canvas.place_pulses(points)
        self.canvas.axes.draw_artist(self.canvas.pulses)
        surface.blit(self.canvas.axes.bbox)

    def _set_playing(self, playing: bool) -> None:
        self.playing = playing
        self.buttons["Play"].label.set_text("Pause" if playing else "Play")
        self.figure.canvas.draw_idle()

    def _on_click(self, event: Any) -> None:
        if event.inaxes not in self.canvas.plots or not isinstance(self.source, FrameSource):
            return
        overview, x = self.source.overview, round(event.xdata)
        if event.inaxes.get_label() == "runs":
            self.step(min(x, len(overview.runs)) - 1 - self.number)
        else:
            columns = overview.run_of(self.stops[self.number].phase).columns
            self._open_epoch(int(columns.last.take(x, mode="clip")), "epoch")

    def _on_key(self, event: Any) -> None:
        if action := self._keys.get((event.key or "").lower()):
            action()
        elif event.key in ("q", "f", "ctrl+w", "cmd+w"):  # close, and full screen
            key_press_handler(event)
