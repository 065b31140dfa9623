"""Lay out one slide, mostly from the animator's panels."""

from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib import rc_context
from matplotlib.figure import Figure

from augnet.classroom.slides import tables
from augnet.classroom.slides.outline import Slide
from augnet.explain.labels import titles
from augnet.explain.storyboard import EpochGroup, Moment, Story
from augnet.explain.weight_map.builder import WeightMap
from augnet.view import fonts
from augnet.view.animator import formulas
from augnet.view.animator.canvas import DPI, Box, Canvas
from augnet.view.animator.panels import (
    epoch_comparison,
    epoch_history,
    network,
    ranking,
    worked_formulas,
)
from augnet.view.animator.panels.headings import legend
from augnet.view.animator.panels.network import MOST_NODES, NetworkLayout
from augnet.view.animator.text_layout import wrapped
from augnet.view.palette import BLUE, CREAM, INK, MUTED, ORANGE, PAPER
from augnet.view.plots import weight_map_plot
from augnet.view.short_names import NameShortener

WIDTH, HEIGHT = 960, 540  # in points, as a 16:9 slide usually is
_TITLE = Box(40, 12, 880, 76)
_BODY = Box(40, 96, 880, 412)
_FOOT_Y = 524
_BAND, _FRACTION_BAND = 54, 90  # heights of a formula below a picture
_MOST_NOTE_LINES, _NOTE_LEADING = 5, 1.31
_MOST_NODES = 9  # with more, their names would be too small for the back row
_OWN_NOTE = ("words", "ranking", "map")  # these place the note themselves


class SlideCanvas(Canvas):
    """The animator's canvas, a third larger, with real text that a reader can search and copy."""

    def __init__(self, figure: Figure, factor: float = 1) -> None:
        self.figure = figure
        super().__init__(figure, zoom=factor * 4 / 3)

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


class SlidePainter:
    """Draws the slides of one story, with a method for each `Slide.kind`."""

    def __init__(self, story: Story, plane: WeightMap | None) -> None:
        self.story, self.plane, self.shorten = story, plane, NameShortener(story.trace.problem, 24)

    def paint(self, slide: Slide, number: int) -> SlideCanvas:
        """Draw a slide with its page number. A question stands on a tinted page."""
        ground = CREAM if slide.asks else PAPER
        canvas = SlideCanvas(Figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=DPI, facecolor=ground))
        if slide.kind == "cover":
            self._cover(canvas, slide)
        else:
            if slide.kind != "words":
                canvas.headline(_TITLE, self.shorten(slide.title), 26, 31, bold=True)
            getattr(self, f"_{slide.kind}")(canvas, self._below(canvas, slide), slide)
            canvas.text(_BODY.right, _FOOT_Y, str(number), 14, MUTED, align=1)
        if slide.asks:
            canvas.rectangles((0, 0, 14, HEIGHT), ORANGE)
            canvas.text(_BODY.x, _FOOT_Y, "Ask the class", 16, bold=True)
        canvas.commit()
        return canvas

    def _below(self, canvas: SlideCanvas, slide: Slide) -> Box:
        """Draw the slide's formula or note, and return the room that is left for its picture."""
        box = _BODY
        if slide.step and slide.kind != "terms":
            tall = _FRACTION_BAND if "/" in slide.step.formula else _BAND
            box, band = box.split(box.height - tall - 8, 8)
            worked_formulas.band(canvas, band, slide.step, 26)
        if slide.note and slide.kind not in _OWN_NOTE:
            note = self.shorten(slide.note)
            size = 23 if len(wrapped(note, box.width, 23)) <= 2 else 20
            lines = min(len(wrapped(note, box.width, size)), _MOST_NOTE_LINES)
            box, foot = box.split(box.height - max(lines, 2) * size * _NOTE_LEADING)
            canvas.paragraph(foot, note, size, middle=True)
        return box

    def _moment(self, slide: Slide) -> Moment:
        assert slide.stop
        return self.story.moment(slide.stop)

    def _cover(self, canvas: SlideCanvas, slide: Slide) -> None:
        about, method = slide.note.split("\n", 1)
        canvas.paragraph(Box(80, 120, 800, 150), about, 52, bold=True, middle=True)
        canvas.rectangles((80, 280, 120, 6), BLUE)
        used = canvas.paragraph(Box(80, 310, 800, 90), slide.title, 32)
        canvas.paragraph(Box(80, 326 + used, 800, 60), method, 20, MUTED)

    def _words(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        canvas.paragraph(
            Box(80, 110, 800, 170), self.shorten(slide.title), 42, bold=True, middle=True
        )
        canvas.paragraph(Box(80, 300, 800, 130), slide.note, 32)

    def _table(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        assert slide.table
        tables.draw(canvas, box, slide.table, self.shorten)

    def _terms(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        assert slide.table and slide.step
        top, box = box.split(140, 14)
        formulas.draw(canvas, top._replace(width=700), slide.step.formula, 44)
        canvas.text(top.right, top.y + 70, slide.step.label, 18, MUTED, align=1)
        tall = min(box.height / max(len(slide.table.rows), 1), 62)
        for label, meaning in slide.table.rows:
            (x, y, width, _), box = box.split(tall)
            canvas.text(x, y + tall / 2, label, 22, bold=True, room=260)
            canvas.paragraph(Box(x + 280, y, width - 280, tall), meaning, 21, middle=True)

    def _network(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        moment = self._moment(slide)
        kind = titles.kind_of(self.story.trace.phases[moment.stop.phase])
        network.draw(
            canvas, NetworkLayout(box, moment.state.problem.n, _MOST_NODES), moment.state, kind
        )
        legend(canvas, box.x, _FOOT_Y, network.legend_entries(moment.state), box.width - 40)

    def _ranking(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        state = self._moment(slide).state
        ranking.ranking(canvas, box._replace(width=470), state)
        right = Box(box.x + 510, box.y, box.width - 510, box.height)
        upper, lower = right.split(ranking.room_height(state.problem.m), 16)
        ranking.room(canvas, upper, state)
        canvas.paragraph(lower, self.shorten(slide.note), 22)

    def _weights(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        moment = self._moment(slide)
        with canvas.enlarged(_narrowed(box, 760), 1.25) as (top, box):
            epoch_comparison.weights(top, box, moment.state, moment.next_weights, 8)

    def _contest(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        assert slide.change
        factor = min(1.4, box.height / epoch_comparison.CONTEST_HEIGHT)
        with canvas.enlarged(_narrowed(box, 840), factor) as (top, box):
            epoch_comparison.contest(top, box, slide.change, self._moment(slide).state)

    def _board(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        chapters, found = self.story.chapters(), slide.change
        if found:
            chapters = [one for one in chapters if found.k1 <= one.last.k <= found.k2]
            # A column marks what changed since the one before it, and the title since k1.
            before = map(self.story.trace.epoch, range(found.k1, found.k2))
            if len({frozenset(epoch.packed) for epoch in before}) > 1:
                chapters = [EpochGroup((self.story.trace.epoch(k),)) for k in (found.k1, found.k2)]
        state = self._moment(slide).state
        with canvas.enlarged(box, 1 if 8 < state.problem.n <= MOST_NODES else 1.25) as (top, box):
            epoch_history.board(top, box, state, chapters, len(chapters) - 1)

    def _map(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        assert self.plane
        with rc_context({"font.size": 15}):
            axes = canvas.figure.add_axes((110 / WIDTH, 62 / HEIGHT, 480 / WIDTH, 386 / HEIGHT))
            axes.set_anchor("W")
            axes.tick_params(labelsize=15)
            axes.locator_params(nbins=5)
            weight_map_plot.draw(self.plane, axes, self.shorten)
            for label in (axes.xaxis.label, axes.yaxis.label):
                label.set_fontsize(18)
        canvas.paragraph(Box(650, box.y, 270, 370), self.shorten(slide.note), 22, INK, middle=True)

    def _chart(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        chapters, k = self.story.chapters(), self._moment(slide).state.k
        best = next(place for place, chapter in enumerate(chapters) if chapter.last.k >= k)
        with canvas.enlarged(box, 1.2) as (top, box):
            epoch_history.chart(top, box, chapters, len(chapters) - 1, best, self.story.verdict)

    def _verdict(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        with canvas.enlarged(box.split(14)[1], 1.25) as (top, box):
            epoch_comparison.verdict(top, box, self.story, self.shorten)


def _narrowed(box: Box, width: float) -> Box:
    return box._replace(x=box.x + (box.width - width) / 2, width=width)
