"""The animator's window."""

import time
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import Any

from matplotlib.backend_bases import key_press_handler
from matplotlib.figure import Figure
from matplotlib.widgets import Button, Slider

from augnet.base.arrays import Floats
from augnet.base.choices import LEVELS
from augnet.explain.storyboard import Stop, Story
from augnet.view.animator import pacing
from augnet.view.animator.canvas import DPI, HEIGHT, WIDTH, Canvas
from augnet.view.animator.frame_layout import FrameLayout
from augnet.view.figures import disable_latex, require_screen
from augnet.view.palette import BLUE, CREAM, FAINT, PANEL, SKY

_CONTROLS = 52  # pixels
SIZE = WIDTH / DPI, (HEIGHT + _CONTROLS) / DPI  # in inches
SCREEN_DPI = 82  # 1050×633 pixels, which leaves a 1366×768 screen its title bar and task bar


class Window:
    """Buttons and a slider. The keys are space, ←, →, Home, End, S, P, E for a level, and R."""

    def __init__(
        self, figure: Figure, story: Story, level: str, fps: float, repeats: bool = False
    ) -> None:
        self.figure, self.story, self.fps = figure, story, fps
        self.clock: Callable[[], float] = time.monotonic
        self.canvas = Canvas(figure, HEIGHT / (HEIGHT + _CONTROLS))
        self.number, self.playing = 0, False
        self._beat: pacing.Transition | None = None  # the one under way
        self._began: float | None = None
        self._drawn = Stop("", -1)
        self._backdrop: Any = None  # the pixels under the travelling signals
        self._keys: dict[str, Callable[[], None]] = {
            "left": partial(self.step, -1),
            " ": self.toggle,
            "right": partial(self.step, 1),
            **{name[0]: partial(self.choose, name) for name in LEVELS},
            "r": lambda: self.choose(self.level, not self.repeats),
            "home": lambda: self.step(-len(self.stops)),
            "end": lambda: self.step(len(self.stops)),
        }
        labels = ("◀ Back", "Play", "Step ▶", *LEVELS, "repeats")
        self.buttons = {
            label: self._button(label, 0.025 + 0.069 * place + 0.014 * (place // 3), action)
            for place, (label, action) in enumerate(zip(labels, self._keys.values(), strict=False))
        }
        track = figure.add_axes((0.56, 0.012, 0.33, 0.044))
        self.slider = Slider(track, "", 0, 1, valstep=1, initcolor="none", color=BLUE)
        self.slider.on_changed(self._slide)
        self.timer = figure.canvas.new_timer(interval=round(1000 * pacing.TICK))
        self.timer.add_callback(self.tick)
        # These closures are also what keeps the window alive when it was made inside a function.
        figure.canvas.mpl_connect("key_press_event", lambda event: self._on_key(event))
        figure.canvas.mpl_connect("close_event", lambda _: self.timer.stop())
        figure.canvas.mpl_connect("resize_event", lambda _: setattr(self, "_backdrop", None))
        disable_latex(figure)
        self._load(level, repeats)
        self._show(0)

    @classmethod
    def open(cls, story: Story, level: str, fps: float, repeats: bool = False) -> None:
        """Show a window with whatever backend matplotlib finds."""
        from matplotlib import pyplot, rc_context

        require_screen()
        with rc_context({"toolbar": "None"}):
            figure = pyplot.figure(figsize=SIZE, dpi=SCREEN_DPI, facecolor="white")
        if manager := figure.canvas.manager:
            manager.set_window_title(f"augnet: {story.trace.problem.name}")
            figure.canvas.mpl_disconnect(manager.key_press_handler_id or 0)  # it takes S for "save"
        cls(figure, story, level, fps, repeats)
        pyplot.show()

    def step(self, frames: int) -> None:
        """Pause, and move by some frames. One step on lets the signals travel."""
        self._set_playing(False)
        number = max(0, min(self.number + frames, len(self.stops) - 1))
        self._show(number, travel=frames == 1 and number > self.number)
        self._wake()

    def toggle(self) -> None:
        """Play or pause; at the end, play from the start."""
        self._set_playing(not self.playing)
        self._show((self.number + self.playing) % len(self.stops), travel=self.playing)
        self._wake()

    def choose(self, level: str, repeats: bool | None = None) -> None:
        """Change the level, or open or fold the repeats, and stay at this place in the run."""
        repeats, now = self.repeats if repeats is None else repeats, self.stops[self.number]
        if not self.story.stops(level, repeats):
            return
        self._set_playing(False)
        self._load(level, repeats)
        phases = [stop.phase for stop in self.stops if stop.kind != "result"]
        phase = now.chapter.epochs[0].end_phase if now.chapter else now.phase
        number = len(self.stops) if now.kind == "result" else bisect_left(phases, phase)
        self._show(min(number, len(self.stops) - 1))

    def tick(self) -> None:
        """Move the signals on, arrive at the stop, or leave it, as the clock says."""
        if (beat := self._beat) is None:
            self.timer.stop()
            return
        if self._began is None:  # the clock starts once the window has had its turn to draw
            self._began = self.clock()
        elapsed = self.clock() - self._began
        if (tick := int(elapsed / pacing.TICK)) < len(beat.pulses):
            self._move_pulses(beat.pulses[tick])
            return
        if self.canvas.pulses.get_visible():
            self._draw(beat.stop)
        if not self.playing or self.number == len(self.stops) - 1:
            self._beat = None
            self._set_playing(False)
        elif elapsed >= pacing.TICK * len(beat.pulses) + beat.hold:
            self._show(self.number + 1, travel=True)

    def _load(self, level: str, repeats: bool) -> None:
        self.level, self.repeats, self._drawn = level, repeats, Stop("", -1)
        self.scene, self.stops = FrameLayout(self.story, repeats), self.story.stops(level, repeats)
        self.slider.valmax = max(len(self.stops) - 1, 1)
        self.slider.ax.set_xlim(0, self.slider.valmax)
        for label, button in self.buttons.items():
            button.color = SKY if label == level or (label == "repeats" and repeats) else PANEL
            button.ax.set_facecolor(button.color)

    def _show(self, number: int, travel: bool = False) -> None:
        self.number, stop, self._beat = number, self.stops[number], None
        self.slider.eventson = False
        self.slider.set_val(number)
        self.slider.eventson = True
        self.slider.valtext.set_text(f"{number} of {len(self.stops) - 1}")
        if travel:
            before = self.stops[number - 1] if number else None
            self._beat = pacing.transition(
                self.scene, self.level, stop, before, self.fps, last=False
            )
        if self._beat and self._beat.pulses:
            self._draw(self._beat.backdrop)
            self.canvas.place_pulses(self._beat.pulses[0])
        else:
            self._draw(stop)
        self._began = None

    def _draw(self, stop: Stop) -> None:
        if stop != self._drawn:
            self.scene.draw(self.canvas, stop)
        self._drawn, self._backdrop = stop, None
        self.canvas.place_pulses([])
        self.figure.canvas.draw_idle()

    def _move_pulses(self, points: Floats) -> None:
        """Drawing the whole frame for each step would make them jerk."""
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

    def _slide(self, number: float) -> None:
        self._set_playing(False)
        self._show(min(int(number), len(self.stops) - 1))

    def _wake(self) -> None:
        """Never from within `tick`, where Tk would then run two timers."""
        if self._beat:
            self.timer.start()

    def _set_playing(self, playing: bool) -> None:
        self.playing = playing
        self.buttons["Play"].label.set_text("Pause" if playing else "Play")
        self.figure.canvas.draw_idle()

    def _button(self, label: str, x: float, action: Callable[[], None]) -> Button:
        axes = self.figure.add_axes((x, 0.012, 0.065, 0.044))
        axes.spines[:].set_color(FAINT)
        button = Button(axes, label, color=PANEL, hovercolor=CREAM, useblit=False)
        button.label.set_fontsize(12)
        button.on_clicked(lambda _: action())
        return button

    def _on_key(self, event: Any) -> None:
        if action := self._keys.get((event.key or "").lower()):
            action()
        elif event.key in ("q", "f", "ctrl+w", "cmd+w"):  # close, and full screen
            key_press_handler(event)
