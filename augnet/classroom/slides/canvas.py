"""The canvas on which one slide is drawn."""

from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from augnet.view import fonts
from augnet.view.animator.canvas import DPI, Box, Canvas

WIDTH, HEIGHT = 960, 540  # in points, as a 16:9 slide usually is


class SlideCanvas(Canvas):
    """The animator's canvas, a third larger, with real text that a reader can search and copy."""

    def __init__(self, figure: Figure, factor: float = 1) -> None:
        self.figure = figure
        super().__init__(figure, zoom=factor * 4 / 3)

    @classmethod
    def blank(cls, ground: str) -> "SlideCanvas":
        """Return a new slide of this colour."""
        return cls(Figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=DPI, facecolor=ground))

    @contextmanager
    def enlarged(self, box: Box, factor: float) -> Iterator[tuple["SlideCanvas", Box]]:
        """Yield a canvas on top, on which all is larger still, and where `box` lies on that."""
        top = SlideCanvas(self.figure, factor)
        yield top, Box(*(side / factor for side in box))
        top.commit()
        self.texts += [(words, Box(*(side * factor for side in at))) for words, at in top.texts]

    def write(
        self, x: float, baseline: float, words: str, size: float, colour: str, bold: bool
    ) -> None:
        """Write a line from left to right, with a placeholder for a letter that no font has."""
        words = "".join(letter if fonts.family_for(letter) else "\ufffd" for letter in words)
        *others, last = fonts.runs(" ".join(words.split())) or [""]
        for run in others:
            x += _advance(run, self._write_run(x, baseline, run, size, colour, bold)) * size
        self._write_run(x, baseline, last, size, colour, bold)

    def _write_run(
        self, x: float, baseline: float, run: str, size: float, colour: str, bold: bool
    ) -> FontProperties:
        families = fonts.families(run)
        weight = "bold" if bold and all(map(fonts.has_bold, families)) else "normal"
        font = FontProperties(family=families, weight=weight, size=size * self.points_per_pixel)
        self.axes.text(x, baseline, run, color=colour, fontproperties=font, parse_math=False)
        return font


def _advance(run: str, font: FontProperties) -> float:
    """Return a run's width at size 1, with its letters joined and with any spaces at its ends."""
    enclosed, bars = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        for text in (f"|{run}|", "||")  # the first of the font's families always has "|"
    )
    return (enclosed - bars) / font.get_size()
