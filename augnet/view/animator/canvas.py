"""A drawing surface made of a few matplotlib collections, refilled for every frame."""

import math
from typing import Any, NamedTuple, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import AffineDeltaTransform
from numpy.typing import ArrayLike

from augnet.view.figures import disable_latex
from augnet.view.fonts import glyph, pieces, shortened, text_width, wrapped
from augnet.view.palette import INK, ORANGE, PAPER

WIDTH, HEIGHT, DPI = 1280, 720, 100
_PULSE = Path.circle(radius=9)
_RING = np.asarray(Path.unit_regular_polygon(72).vertices)[1::2]  # no point of it lies on an axis
_LEADING = 1.3


class Box(NamedTuple):
    """A rectangle in pixels, measured from the top left."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        """The x of the right edge."""
        return self.x + self.width

    @property
    def bottom(self) -> float:
        """The y of the lower edge."""
        return self.y + self.height

    def split(self, height: float, gap: float = 0) -> tuple["Box", "Box"]:
        """Return the top `height` pixels, and what is left below the gap."""
        rest = Box(self.x, self.y + height + gap, self.width, self.height - height - gap)
        return self._replace(height=height), rest


class Canvas:
    """A surface of 1280×720 pixels, measured from the top left. With `zoom` it has fewer.

    Call `clear`, draw, and then `commit`. Text lies above shapes, and the pulses (the dots of
    travelling signals) above both. `height_share` leaves room below it, for a window's buttons.
    """

    def __init__(self, on: Figure | Axes, height_share: float = 1.0, zoom: float = 1.0) -> None:
        inches = on.bbox.width / on.figure.dpi
        self.axes = (
            on if isinstance(on, Axes) else on.add_axes((0, 1 - height_share, 1, height_share))
        )
        self.axes.set(xlim=(0, WIDTH / zoom), ylim=(HEIGHT / zoom, 0), aspect="equal")
        self.axes.set_axis_off()
        self.points_per_pixel = 72 * inches * zoom / WIDTH
        self._shapes = PathCollection([], transform=self.axes.transData, joinstyle="round")
        self._glyphs = self._repeated_outlines([], linewidths=0)
        self.pulses = self._repeated_outlines([_PULSE], fc=ORANGE, ec=INK, lw=1.2)
        for collection in (self._shapes, self._glyphs, self.pulses):
            self.axes.add_collection(collection, autolim=False).set_clip_on(False)
        self.plots: list[Axes] = []  # ordinary axes on top of this frame, which `clear` removes
        disable_latex(self.axes)
        self.clear()

    def clear(self) -> None:
        """Begin a new frame."""
        self.texts: list[tuple[str, Box]] = []  # what is written where
        self._drawn: list[tuple[Path, str, str, float]] = []
        self._letters: list[tuple[Path, float, float, str]] = []
        self.place_pulses([])
        while self.plots:
            self.plots.pop().remove()

    def subplot(self, box: Box) -> Axes:
        """Add ordinary axes at a box. Put them in `plots`, with any that are made from them."""
        to_figure = self.axes.transData + self.axes.figure.transSubfigure.inverted()
        (left, top), (right, bottom) = to_figure.transform([box[:2], (box.right, box.bottom)])
        grid = self.axes.figure.add_gridspec(left=left, right=right, top=top, bottom=bottom)
        return self.axes.figure.add_subplot(grid[0])

    def commit(self) -> None:
        """Hand the frame to the collections."""
        paths, fills, edges, widths = list(zip(*self._drawn, strict=True)) or [()] * 4
        self._shapes.set(paths=paths, facecolor=fills, edgecolor=edges)
        self._shapes.set_linewidth(np.array(widths or [0]) * self.points_per_pixel)
        outlines, xs, ys, colours = list(zip(*self._letters, strict=True)) or [()] * 4
        self._glyphs.set(paths=outlines, offsets=np.column_stack([xs, ys]), facecolor=colours)

    def place_pulses(self, points: ArrayLike) -> None:
        """Show the travelling signals at these points. It needs no `commit`."""
        self.pulses.set_offsets(np.reshape(points, (-1, 2)))
        self.pulses.set_visible(bool(np.size(points)))

    def shape(self, path: Path, fill: str = "none", edge: str = "none", width: float = 1) -> None:
        """Draw any outline."""
        self._drawn.append((path, fill, edge, width))

    def rectangles(self, boxes: ArrayLike, fill: str, edge: str = "none", width: float = 1) -> None:
        """Draw one box or many, each as x, y, width, height."""
        x, y, w, h = np.asarray(boxes, dtype=float).reshape(-1, 4).T
        corners = np.array([[x, y], [x + w, y], [x + w, y + h], [x, y + h]]).transpose(2, 0, 1)
        if corners.size:
            self.shape(Path.make_compound_path_from_polys(corners), fill, edge, width)

    def rounded_box(self, box: ArrayLike, radius: float, *look: Any) -> None:
        """Draw a box with round corners, with the fill, edge and width of `shape`."""
        corner, half = np.reshape(box, (2, 2)) / [[1], [2]]
        radius = min(radius, *half)
        outline = corner + half + np.sign(_RING) * (half - radius) + _RING * radius
        self.shape(Path(np.vstack([outline, outline[:1]]), closed=True), *look)

    def circle(self, x: float, y: float, radius: float, *look: Any) -> None:
        """Draw a disc or a ring, with the fill, edge and width of `shape`."""
        self.shape(Path.circle((x, y), radius), *look)

    def line(self, points: ArrayLike, colour: str, width: float = 1) -> None:
        """Draw a line through the points."""
        self.shape(Path(np.asarray(points, dtype=float)), "none", colour, width)

    def dashes(self, left: float, right: float, y: float, colour: str) -> None:
        """Draw a dashed level line."""
        count = max(1, int((right - left) / 11))
        codes = np.tile([Path.MOVETO, Path.LINETO], count)
        self.shape(Path(np.linspace((left, y), (right, y), 2 * count), codes), "none", colour, 1.5)

    def arrowhead(self, tip: ArrayLike, direction: ArrayLike, colour: str, size: float) -> None:
        """Draw the head of an arrow that points in a `direction` of length 1."""
        back = np.multiply(direction, -size)
        side = back[::-1] * (0.42, -0.42)
        corners = np.add(tip, np.array([(0, 0), back + side, back - side, (0, 0)]))
        self.shape(Path(corners, closed=True), colour)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: float = 15,
        colour: str = INK,
        *,
        align: float = 0,
        bold: bool = False,
        room: float = 1e9,
        least: float = 0,
    ) -> float:
        """Write one line centred on `y`, and return its width.

        `align` is 0 for left, 0.5 for centred and 1 for right. A line wider than `room` is set
        smaller, and at the size `least` loses its middle instead, which a number must never do.
        """
        size = min(size, max(int(2 * room / (text_width(words, 1, bold) or 1)) / 2, least))
        words = shortened(words, room, size, bold) if least else words
        width = text_width(words, size, bold)
        x -= align * width
        if words:
            self.texts.append((words, Box(x, y - size / 2, width, size)))
        self.write(x, round(y + 0.36 * size), words, size, colour, bold)
        return width

    def label(self, x: float, y: float, words: str, size: float) -> None:
        """Write in bold around a point, and hide the lines that cross it."""
        width = self.text(x, y, words, size, align=0.5, bold=True)
        self.rectangles([x - width / 2 - 3, y - size / 2 - 1, width + 6, size + 2], PAPER)

    def paragraph(
        self, box: Box, words: str, size: int, colour: str = INK, bold: bool = False, at: float = 0
    ) -> float:
        """Wrap words into a box, a little smaller if need be, and return the height used.

        `at` is 0 for the top of the box, and 0.5 for halfway up.
        """
        for tall in range(size, math.ceil(0.7 * size) - 1, -1):
            rows, room = wrapped(words, box.width, tall, bold), int(box.height / tall / _LEADING)
            if len(rows) <= room:
                break
        else:
            rows = [*rows[: room - 1], " ".join(rows[room - 1 :])] if room > 0 else []
        pitch = tall * _LEADING
        for place, row in enumerate(rows):
            y = box.y + at * (box.height - len(rows) * pitch) + (place + 0.5) * pitch
            self.text(box.x, y, row, tall, colour, bold=bold, room=box.width, least=tall)
        return len(rows) * pitch

    def headline(self, box: Box, words: str, least: int, most: int, bold: bool = False) -> None:
        """Write halfway up a box, on one line if a size from `least` to `most` allows that."""
        size = int(np.clip(box.width / (text_width(words, 1, bold) or 1), least, most))
        self.paragraph(box, words, size, bold=bold, at=0.5)

    def write(self, x: float, y: float, words: str, size: float, colour: str, bold: bool) -> None:
        """Put down the letters of a line that `text` has placed, on the baseline `y`."""
        for piece in pieces(words):
            outline, advance = glyph(piece, size, bold)
            self.letter(outline, x, y, colour)
            x += advance

    def letter(self, outline: Path | None, x: float, y: float, colour: str) -> None:
        """Draw a letter's outline, of which a space has none."""
        if outline is not None:
            self._letters.append((outline, x, y, colour))

    def _repeated_outlines(self, paths: list[Path], **style: Any) -> PathCollection:
        """Return a collection of outlines, measured in pixels, that are drawn at offsets."""
        place = self.axes.transData
        outlines = PathCollection(paths, offsets=np.empty((0, 2)), offset_transform=place, **style)
        outlines.set_transform(AffineDeltaTransform(cast(Any, place)))
        outlines.set_snap(False)
        return outlines
