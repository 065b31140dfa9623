"""The surface of one slide."""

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
        """A new slide of this colour."""
        return cls(Figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=DPI, facecolor=ground))

    @contextmanager
    def enlarged(self, box: Box, factor: float) -> Iterator[tuple["SlideCanvas", Box]]:
        """A sheet on top on which all is larger still, and where `box` lies on that."""
        top = SlideCanvas(self.figure, factor)
        yield top, Box(*(side / factor for side in box))
        top.commit()
        self.texts += [(words, Box(*(side * factor for side in at))) for words, at in top.texts]

    def write(
        self, x: float, baseline: float, words: str, size: float, colour: str, bold: bool
    ) -> None:
        """A letter that no installed font has is written as a placeholder."""
        words = "".join(letter if fonts.family_for(letter) else "\ufffd" for letter in words)
        self.axes.text(
            x,
            baseline,
            " ".join(words.split()),
            color=colour,
            fontsize=size * self.points_per_pixel,
            fontfamily=fonts.families(words),
            fontweight="bold" if bold else "normal",
            parse_math=False,
        )
