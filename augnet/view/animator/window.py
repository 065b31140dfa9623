"""The animator's window."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.widgets import Button, Slider

from augnet.errors import OutputError
from augnet.view.animator.canvas import DPI, HEIGHT, WIDTH, Canvas
from augnet.view.animator.scene import Scene
from augnet.view.palette import BLUE

_CONTROLS = 50  # pixels


class Window:
    """Play, pause, step both ways and a slider; the keys are space, ←, →, Home and End."""

    def __init__(self, figure: Figure, scene: Scene, stops: Sequence[int], fps: float) -> None:
        self.figure, self.scene, self.stops = figure, scene, stops
        self.canvas = Canvas(figure, HEIGHT / (HEIGHT + _CONTROLS))
        self.number, self.playing = 0, False
        self.back, self.play, self.forward = (
            Button(figure.add_axes((0.02 + 0.085 * place, 0.012, 0.08, 0.042)), label)
            for place, label in enumerate(("◀ Back", "Play", "Step ▶"))
        )
        track = figure.add_axes((0.34, 0.012, 0.56, 0.042))
        last = max(len(stops) - 1, 1)
        self.slider = Slider(track, "frame ", 0, last, valstep=1, initcolor="none", color=BLUE)
        self.timer = figure.canvas.new_timer(interval=max(1, round(1000 / fps)))
        self.timer.add_callback(self.tick)
        self.back.on_clicked(lambda _: self.step(-1))
        self.forward.on_clicked(lambda _: self.step(1))
        self.play.on_clicked(lambda _: self.toggle())
        self.slider.on_changed(self._show)
        # These closures are also what keeps the window alive when it was made inside a function.
        figure.canvas.mpl_connect("key_press_event", lambda event: self._on_key(event))
        figure.canvas.mpl_connect("close_event", lambda _: self.timer.stop())
        self._show(0)

    @classmethod
    def open(cls, scene: Scene, stops: Sequence[int], fps: float) -> None:
        """Show a window with whatever backend matplotlib finds."""
        from matplotlib import pyplot, rc_context

        require_screen()
        with rc_context({"toolbar": "None"}):
            size = WIDTH / DPI, (HEIGHT + _CONTROLS) / DPI
            figure = pyplot.figure(figsize=size, dpi=DPI, facecolor="white")
        if figure.canvas.manager:
            figure.canvas.manager.set_window_title(f"augnet: {scene.trace.problem.name}")
        cls(figure, scene, stops, fps)
        pyplot.show()

    def step(self, frames: int) -> None:
        """Pause, and move by some frames."""
        self._set_playing(False)
        self.slider.set_val(max(0, min(self.number + frames, len(self.stops) - 1)))

    def toggle(self) -> None:
        """Play or pause; at the end, play from the start."""
        if not self.playing and self.number == len(self.stops) - 1:
            self.slider.set_val(0)
        self._set_playing(not self.playing)

    def tick(self) -> None:
        """Advance while playing."""
        if self.number < len(self.stops) - 1:
            self.slider.set_val(self.number + 1)
        if self.number == len(self.stops) - 1:
            self._set_playing(False)

    def _set_playing(self, playing: bool) -> None:
        self.playing = playing
        self.play.label.set_text("Pause" if playing else "Play")
        if playing:
            self.timer.start()
        else:
            self.timer.stop()
        self.figure.canvas.draw_idle()

    def _show(self, number: float) -> None:
        self.number = min(int(number), len(self.stops) - 1)
        self.slider.valtext.set_text(f"{self.number} of {len(self.stops) - 1}")
        self.scene.draw(self.canvas, self.stops[self.number])
        self.figure.canvas.draw_idle()

    def _on_key(self, event: Any) -> None:
        moves = {"left": -1, "right": 1, "home": -len(self.stops), "end": len(self.stops)}
        if event.key == " ":
            self.toggle()
        elif event.key in moves:
            self.step(moves[event.key])


def require_screen() -> None:
    """Refuse if matplotlib finds only a backend that writes files."""
    from matplotlib import pyplot

    if pyplot.get_backend().lower() in ("agg", "pdf", "svg", "ps", "cairo", "pgf"):
        raise OutputError(
            "There is no screen, or no window toolkit such as tkinter, to open a window with. "
            "Save to a file instead, with -o."
        )
