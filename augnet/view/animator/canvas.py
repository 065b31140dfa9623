"""A 1280×720 drawing surface made of two matplotlib collections, refilled for every frame.

Text is set from cached glyph outlines. That is some ten times quicker than Text artists, which is
what keeps export above 20 frames a second, and no name can be taken for math text.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, cast

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import TextPath, text_to_path
from matplotlib.transforms import AffineDeltaTransform
from numpy.typing import ArrayLike

from augnet.view.palette import INK, PAPER

WIDTH, HEIGHT, DPI = 1280, 720, 100
_CIRCLE = Path.unit_circle()
_EM = 100.0
_rgba = cache(to_rgba)


class Box(NamedTuple):
    """A rectangle in pixels, measured from the top left."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height


class Canvas:
    """Call `clear`, draw, then `commit`. Text always lies above shapes."""

    def __init__(self, figure: Figure, height_share: float = 1.0) -> None:
        self.axes = figure.add_axes((0, 1 - height_share, 1, height_share), aspect="equal")
        self.axes.set(xlim=(0, WIDTH), ylim=(HEIGHT, 0))
        self.axes.set_axis_off()
        self._shapes = PathCollection([], transform=self.axes.transData, joinstyle="round")
        self._glyphs = PathCollection(
            [], offsets=np.empty((0, 2)), offset_transform=self.axes.transData, linewidths=0
        )
        self._glyphs.set_transform(AffineDeltaTransform(cast(Any, self.axes.transData)))
        self._glyphs.set_snap(False)
        for collection in (self._shapes, self._glyphs):
            self.axes.add_collection(collection, autolim=False)
            collection.set_clip_on(False)
        self.clear()

    def clear(self) -> None:
        """Begin a new frame."""
        self.texts: list[tuple[str, Box]] = []  # what is written where
        self._drawn: list[tuple[Path, str, str, float]] = []
        self._letters: list[tuple[Path, float, float, str]] = []

    def commit(self) -> None:
        """Hand the frame to the two collections."""
        paths, fills, edges, widths = zip(*self._drawn, strict=True)
        self._shapes.set_paths(paths)
        self._shapes.set_facecolor(_as_array(fills))
        self._shapes.set_edgecolor(_as_array(edges))
        self._shapes.set_linewidth(np.array(widths) * 72 / DPI)
        outlines, xs, ys, colours = zip(*self._letters, strict=True)
        self._glyphs.set_paths(outlines)
        self._glyphs.set_offsets(np.column_stack([xs, ys]))
        self._glyphs.set_facecolor(_as_array(colours))

    def shape(self, path: Path, fill: str = "none", edge: str = "none", width: float = 1) -> None:
        """Any outline."""
        self._drawn.append((path, fill, edge, width))

    def polygons(self, corners: ArrayLike, fill: str, edge: str = "none", width: float = 1) -> None:
        """Closed shapes, given as shapes × corners × 2."""
        if np.size(corners):
            self.shape(Path.make_compound_path_from_polys(np.asarray(corners)), fill, edge, width)

    def rectangles(self, boxes: ArrayLike, fill: str, edge: str = "none", width: float = 1) -> None:
        """One box or many, each as x, y, width, height."""
        x, y, w, h = np.asarray(boxes, dtype=float).reshape(-1, 4).T
        corners = np.array([[x, y], [x + w, y], [x + w, y + h], [x, y + h]])
        self.polygons(corners.transpose(2, 0, 1), fill, edge, width)

    def circle(
        self, x: float, y: float, radius: float, fill: str, edge: str = "none", width: float = 1
    ) -> None:
        """A disc or a ring."""
        outline = np.asarray(_CIRCLE.vertices) * radius + (x, y)
        self.shape(Path(outline, _CIRCLE.codes), fill, edge, width)

    def line(self, points: ArrayLike, colour: str, width: float = 1) -> None:
        """A line through the points."""
        self.shape(Path(np.asarray(points, dtype=float)), "none", colour, width)

    def segments(self, ends: ArrayLike, colour: str, width: float = 1) -> None:
        """Separate straight lines, given as lines × 2 × 2."""
        points = np.asarray(ends, dtype=float).reshape(-1, 2)
        if len(points):
            codes = np.tile(np.array([Path.MOVETO, Path.LINETO], np.uint8), len(points) // 2)
            self.shape(Path(points, codes), "none", colour, width)

    def dashes(
        self, start: Sequence[float], end: Sequence[float], colour: str, width: float = 1
    ) -> None:
        """A dashed straight line."""
        count = max(1, int(np.hypot(end[0] - start[0], end[1] - start[1]) / 11))
        self.segments(np.linspace(start, end, 2 * count), colour, width)

    def arrowhead(
        self, start: Sequence[float], tip: Sequence[float], colour: str, size: float = 10
    ) -> None:
        """The head of an arrow that comes from `start`."""
        back = np.subtract(start, tip, dtype=float)
        back *= size / np.hypot(*back)
        side = back[::-1] * (0.42, -0.42)
        self.polygons([[tip, tip + back + side, tip + back - side]], colour)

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
        most: float | None = None,
        whole: bool = False,
        backed: bool = False,
    ) -> float:
        """Write one line centred on `y`, and return its width.

        `align` is 0 for left, 0.5 for centred and 1 for right. A line wider than `most` is
        shortened, or if it must stay `whole`, as numbers must, set smaller. `backed` clears the
        lines behind it.
        """
        if most is not None and whole:
            size = min(size, int(2 * most / (text_width(words, 1, bold) or 1)) / 2)
        elif most is not None:
            words = shortened(words, most, size, bold)
        width = text_width(words, size, bold)
        x -= align * width
        if words:
            self.texts.append((words, Box(x, y - size / 2, width, size)))
        if backed:
            self.rectangles([x - 3, y - size / 2 - 1, width + 6, size + 2], PAPER)
        baseline = round(y + 0.36 * size)
        for letter in words:
            outline, advance = _glyph(letter, size, bold)
            if outline is not None:
                self._letters.append((outline, x, baseline, colour))
            x += advance
        return width


def _as_array(colours: Sequence[str]) -> Any:
    """matplotlib takes an array as it is, but would parse a list entry by entry."""
    return np.array(list(map(_rgba, colours)))


def text_width(words: str, size: float, bold: bool = False) -> float:
    """The width of a line in pixels."""
    return sum(_unit_glyph(letter, bold)[1] for letter in words) * size


def shortened(words: str, most: float, size: float, bold: bool = False) -> str:
    """A line cut to `most` pixels. The middle goes, since long names often differ at the end."""
    words = words if len(words) < 800 else words[:400] + words[-400:]
    if text_width(words, size, bold) <= most:
        return words
    widths = np.array([_unit_glyph(letter, bold)[1] for letter in words]) * size
    room = most - text_width("…", size, bold)
    tail = int(np.searchsorted(np.cumsum(widths[::-1]), room / 3))
    head = int(np.searchsorted(np.cumsum(widths), room - widths[len(words) - tail :].sum()))
    return f"{words[:head].rstrip()}…{words[len(words) - tail :].lstrip()}" if head else ""


def wrapped(words: str, most: float, size: float, lines: int) -> list[str]:
    """Break at spaces into at most `lines` lines; the last may still be too wide."""
    rows, used = [""], 0.0
    for word in words.replace(" = ", "\u00a0=\u00a0").split(" "):
        width = text_width(word + " ", size)
        if used and used + width > most and len(rows) < lines:
            rows.append("")
            used = 0
        rows[-1] += word + " "
        used += width
    return [row.rstrip() for row in rows]


@cache
def _glyph(letter: str, size: float, bold: bool) -> tuple[Path | None, float]:
    outline, advance = _unit_glyph(letter, bold)
    if outline is None:
        return None, advance * size
    return Path(np.asarray(outline.vertices) * (size, -size), outline.codes), advance * size


@cache
def _unit_glyph(letter: str, bold: bool) -> tuple[Path | None, float]:
    font = FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal", size=_EM)
    if not letter.isspace() and not get_font(findfont(font)).get_char_index(ord(letter)):
        letter = "\ufffd"
    letter = " " if letter.isspace() else letter

    def width(words: str) -> float:
        return text_to_path.get_text_width_height_descent(words, font, ismath=False)[0]

    advance = (width(f"|{letter}|") - width("||")) / _EM
    if letter == " ":
        return None, advance
    # Drawn after a space, so that an accent has something to sit on, and then moved back.
    outline = TextPath((0, 0), " " + letter, prop=font)
    if not len(np.asarray(outline.vertices)):
        return None, advance
    space = _unit_glyph(" ", bold)[1]
    return Path(np.asarray(outline.vertices) / _EM - (space, 0), outline.codes), advance
