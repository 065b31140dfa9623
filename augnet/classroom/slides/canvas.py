"""The canvas on which one slide is drawn."""

from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib.figure import Figure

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
        for run in fonts.split_by_script(fonts.drawable(" ".join(words.split()))):
            font = fonts.font_for(run, size * self.points_per_pixel, bold)
            self.axes.text(x, baseline, run, color=colour, fontproperties=font, parse_math=False)
            x += fonts.advance(run, font) * size
