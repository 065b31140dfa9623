"""Lay out one slide, mostly from the animator's panels."""

from matplotlib import rc_context
from matplotlib.figure import Figure

from augnet.classroom.slides import tables
from augnet.classroom.slides.outline import Slide
from augnet.explain import Comparison
from augnet.explain.labels import titles
from augnet.explain.storyboard import EpochGroup, Moment, Story
from augnet.explain.weight_map import WeightMap
from augnet.view import fonts
from augnet.view.animator.canvas import DPI, Box, Canvas
from augnet.view.animator.panels import bars, epoch_history, formulas
from augnet.view.animator.panels.headings import legend
from augnet.view.animator.panels.network import MOST_NODES, NetworkPanel
from augnet.view.palette import BLUE, CREAM, MUTED, ORANGE, PAPER
from augnet.view.plots import weight_map_plot
from augnet.view.short_names import NameShortener

WIDTH, HEIGHT = 960, 540  # in points, as a 16:9 slide usually is
_TITLE = Box(40, 12, 880, 76)
_BODY = Box(40, 96, 880, 412)
_MAP = 110 / WIDTH, 62 / HEIGHT, 480 / WIDTH, 386 / HEIGHT
_FOOT_Y = 524
_BAND, _FRACTION_BAND = 54, 90  # heights of a formula below a picture
_MOST_NOTE_LINES, _NOTE_LEADING = 5, 1.31
_MOST_NODES = 9  # with more, their names would be too small for the back row
_OWN_NOTE = ("ranking", "map")  # these place the note themselves


class SlideCanvas(Canvas):
    """The animator's canvas, a third larger, with real text that a reader can search and copy."""

    def __init__(self, figure: Figure, factor: float = 1) -> None:
        self.figure, self._above = figure, dict[SlideCanvas, float]()
        super().__init__(figure, zoom=factor * 4 / 3)

    def enlarged(self, box: Box, factor: float, margin: float = 0) -> tuple["SlideCanvas", Box]:
        """Return a canvas on top, on which all is larger still, and where `box` lies on that."""
        self._above[top := SlideCanvas(self.figure, factor)] = factor
        sides = box.x + margin, box.y, box.width - 2 * margin, box.height
        return top, Box(*(side / factor for side in sides))

    def commit(self) -> None:
        """Hand the slide to the collections, with all that was enlarged."""
        super().commit()
        for top, factor in self._above.items():
            top.commit()
            self.texts += [(words, Box(*(x * factor for x in at))) for words, at in top.texts]

    def write(self, x: float, y: float, words: str, size: float, colour: str, bold: bool) -> None:
        """Write a line from left to right, with a placeholder for a letter that no font has."""
        for run in fonts.split_by_script(fonts.drawable(" ".join(words.split()))):
            font = fonts.font_for(run, size * self.points_per_pixel, bold)
            self.axes.text(x, y, run, color=colour, fontproperties=font, parse_math=False)
            x += fonts.text_width(run, size, bold)


class SlidePainter:
    """Draws the slides of one story."""

    def __init__(self, story: Story, plane: WeightMap | None) -> None:
        self.story, self.plane, self.shorten = story, plane, NameShortener(story.trace.problem, 24)

    def paint(self, slide: Slide, number: int) -> SlideCanvas:
        """Draw a slide with its page number. A question stands on a tinted page."""
        ground, title = CREAM if slide.asks else PAPER, self.shorten(slide.title)
        canvas = SlideCanvas(Figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=DPI, facecolor=ground))
        if slide.kind == "cover":
            about, method = slide.note.split("\n", 1)
            canvas.paragraph(Box(80, 120, 800, 150), about, 52, bold=True, at=0.5)
            canvas.rectangles((80, 280, 120, 6), BLUE)
            used = canvas.paragraph(Box(80, 310, 800, 90), slide.title, 32)
            canvas.paragraph(Box(80, 326 + used, 800, 60), method, 20, MUTED)
        elif slide.kind == "words":
            canvas.paragraph(Box(80, 110, 800, 170), title, 42, bold=True, at=0.5)
            canvas.paragraph(Box(80, 300, 800, 130), slide.note, 32)
        else:
            canvas.headline(_TITLE, title, 26, 31, bold=True)
            self._picture(canvas, self._below(canvas, slide), slide)
        canvas.text(_BODY.right, _FOOT_Y, str(number) if number > 1 else "", 14, MUTED, align=1)
        if slide.asks:
            canvas.rectangles((0, 0, 14, HEIGHT), ORANGE)
            canvas.text(_BODY.x, _FOOT_Y, "Ask the class", 16, bold=True)
        canvas.commit()
        return canvas

    def _below(self, canvas: SlideCanvas, slide: Slide) -> Box:
        """Draw the slide's formula or note, and return the room that is left for its picture."""
        box = _BODY
        for step in filter(None, () if slide.kind == "terms" else (slide.step, slide.rival)):
            tall = _FRACTION_BAND if "/" in step.formula else _BAND
            box, band = box.split(box.height - tall - 8, 8)
            formulas.band(canvas, band, step, 26)
        if slide.note and slide.kind not in _OWN_NOTE:
            note = self.shorten(slide.note)
            size = 23 if len(fonts.wrapped(note, box.width, 23)) <= 2 else 20
            lines = min(len(fonts.wrapped(note, box.width, size)), _MOST_NOTE_LINES)
            box, foot = box.split(box.height - max(lines, 2) * size * _NOTE_LEADING)
            canvas.paragraph(foot, note, size, at=0.5)
        return box

    def _picture(self, canvas: SlideCanvas, box: Box, slide: Slide) -> None:
        if slide.stop:
            self._panel(canvas, box, slide, self.story.moment(slide.stop))
        elif slide.kind == "terms" and slide.table:
            if slide.step:
                top, box = box.split(140, 14)
                formulas.draw(canvas, top._replace(width=700), slide.step.formula, 44)
                canvas.text(top.right, top.y + 70, slide.step.label, 18, MUTED, align=1)
            tall = min(box.height / max(len(slide.table.rows), 1), 62 if slide.step else 90)
            for label, meaning in slide.table.rows:
                (x, y, width, _), box = box.split(tall)
                canvas.text(x, y + tall / 2, label, 22, bold=True, room=260)
                canvas.paragraph(Box(x + 280, y, width - 280, tall), meaning, 21, at=0.5)
        elif slide.table:
            tables.draw(canvas, box, slide.table, self.shorten)
        elif slide.plot:
            foot = 1 - (box.y + box.height - 54) / HEIGHT
            with rc_context({"font.size": 15, "lines.linewidth": 3}):
                slide.plot(canvas.figure.add_axes((0.17, foot, 0.76, (box.height - 84) / HEIGHT)))
        elif self.plane:
            with rc_context({"font.size": 15, "axes.labelsize": 18}):
                axes = canvas.figure.add_axes(_MAP, anchor="W")
                axes.tick_params(labelsize=15)
                axes.locator_params(nbins=5)
                weight_map_plot.draw(self.plane, axes, self.shorten)
            canvas.paragraph(Box(650, box.y, 270, 370), self.shorten(slide.note), 22, at=0.5)

    def _panel(self, canvas: SlideCanvas, box: Box, slide: Slide, moment: Moment) -> None:
        """Draw one of the animator's panels."""
        story, state, change = self.story, moment.state, slide.change
        match slide.kind:
            case "network":
                kind = titles.kind_of(story.trace.phases[moment.stop.phase])
                (network := NetworkPanel(box, state, kind, _MOST_NODES)).draw(canvas)
                legend(canvas, box.x, _FOOT_Y, network.legend(), box.width - 40)
            case "ranking":
                bars.ranking(canvas, box._replace(width=470), state)
                right = Box(box.x + 510, box.y, box.width - 510, box.height)
                upper, lower = right.split(bars.room_height(state.problem.m), 16)
                bars.room(canvas, upper, state)
                canvas.paragraph(lower, self.shorten(slide.note), 22)
            case "weights":
                bars.weights(*canvas.enlarged(box, 1.25, margin=60), state, moment.next_weights)
            case "contest" if change:
                factor = min(1.4, box.height / bars.CONTEST_HEIGHT)
                bars.contest(*canvas.enlarged(box, factor, margin=20), change, state)
            case "board":
                groups = self._groups(change) if change else story.chapters()
                factor = 1 if 8 < state.problem.n <= MOST_NODES else 1.25
                epoch_history.board(*canvas.enlarged(box, factor), state, groups, len(groups) - 1)
            case "chart":
                epoch_history.chart(*canvas.enlarged(box, 1.2), story, story.chapters(), state)
            case "verdict":
                bars.verdict(*canvas.enlarged(box.split(14)[1], 1.25), story, self.shorten)

    def _groups(self, change: Comparison) -> list[EpochGroup]:
        """Return the board's columns. Each marks what changed since the one before it."""
        epochs = [self.story.trace.epoch(k) for k in range(change.k1, change.k2 + 1)]
        if len({frozenset(epoch.packed) for epoch in epochs[:-1]}) > 1:  # the title skips those
            return [EpochGroup((epochs[0],)), EpochGroup((epochs[-1],))]
        return [one for one in self.story.chapters() if change.k1 <= one.last.k <= change.k2]
