"""Lay out the frames of the signal, pass and epoch levels: which panels go where."""

from augnet.explain import Comparison
from augnet.explain.labels import captions, titles
from augnet.explain.steps.workings import workings_after, workings_before
from augnet.explain.storyboard import Moment, Stop, Story
from augnet.network import events
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels import (
    epoch_comparison,
    epoch_history,
    network,
    ranking,
    worked_formulas,
)
from augnet.view.animator.panels.headings import BODY, HEADLINE, SMALL, heading, legend, title_bar
from augnet.view.animator.panels.network import NetworkLayout
from augnet.view.palette import MUTED
from augnet.view.short_names import NameShortener

_NETWORK = Box(32, 128, 680, 466)
_LEFT = Box(32, 136, 670, 572)
_RIGHT = Box(748, 136, 500, 572)
_BAND = Box(22, 604, 1236, 82)
_LEGEND_Y = 703
_UPPER = 318  # the height of the upper panels of an epoch's frame


class FrameLayout:
    """Lists and draws the `stops` of a level. A `notice` replaces the method in the title bar."""

    def __init__(self, story: Story, level: str, repeats: bool = False, notice: str = "") -> None:
        self.story, self.trace, self.level, self.notice = story, story.trace, level, notice
        self.stops = story.stops(level, repeats)
        self.groups, self.shorten = story.chapters(repeats), NameShortener(story.trace.problem)
        self._group_of = {e.k: at for at, chapter in enumerate(self.groups) for e in chapter.epochs}

    def network_layout(self, stop: Stop) -> NetworkLayout:
        """Return where the network lies in the frame of a signal or a pass."""
        box = _NETWORK._replace(height=552) if stop.kind == "signal" else _NETWORK
        return NetworkLayout(box, self.trace.problem.n)

    def opens(self, stop: Stop) -> bool:
        """Return whether this is the first pass of all."""
        phase = self.trace.phases[stop.phase]
        return stop.kind == "pass" and (phase.k, phase.t) == (self.trace.phases[0].k or 1, 1)

    def turning_point(self, stop: Stop) -> Comparison | None:
        """Return what learning changed, if this is the pass that decided it."""
        phase = self.trace.phases[stop.phase]
        is_choice = isinstance(phase, events.KnapsackActivation) and phase.k in self._group_of
        change = self.story.change(self.trace.epoch(phase.k)) if is_choice else None
        return change if change and change.deciding_pass == phase.t else None

    def draw(self, canvas: Canvas, stop: Stop) -> None:
        """Fill the canvas. A pass may also stop one phase early, before K has chosen."""
        moment = self.story.moment(stop)
        canvas.clear()
        panels = {"signal": self._signal, "pass": self._pass, "result": self._result}
        panels.get(stop.kind, self._epoch)(canvas, moment)
        headline = self.shorten(moment.headline)
        if stop.kind == "pass" and self._kind(moment) is not events.KnapsackActivation:
            opening = captions.opening(self.trace.problem)
            headline = opening if self.opens(stop) else captions.OFFERING
        canvas.headline(HEADLINE, headline, 26, 30)
        self._title(canvas, moment)
        canvas.commit()

    def _kind(self, moment: Moment) -> type:
        return titles.kind_of(self.trace.phases[moment.stop.phase])

    def _title(self, canvas: Canvas, moment: Moment) -> None:
        k, name = moment.state.k, moment.state.heuristic.name
        is_greedy = k in self._group_of and self.trace.epoch(k).is_greedy
        tag = captions.GREEDY if is_greedy and moment.stop.kind in ("signal", "pass") else ""
        method = self.notice or titles.method(self.trace, name)
        title_bar(canvas, self.trace.problem.name, method, moment.position, tag)

    def _signal(self, canvas: Canvas, moment: Moment) -> None:
        state, phase = moment.state, self.trace.phases[moment.stop.phase]
        layout = self.network_layout(moment.stop)
        network.draw(canvas, layout, state, self._kind(moment), moment.next_weights)
        box = heading(canvas, _RIGHT._replace(height=548), captions.question(phase))
        rest = worked_formulas.cards(canvas, box, moment.steps)
        if moment.next_weights and layout.is_grid:
            epoch_comparison.weights(canvas, rest, state, moment.next_weights, 8)
        else:
            sums = [*workings_before(phase, state), *workings_after(phase, state)]
            worked_formulas.workings(canvas, rest, sums)
        legend(canvas, _LEFT.x, _LEGEND_Y, network.legend_entries(state), HEADLINE.width)

    def _pass(self, canvas: Canvas, moment: Moment) -> None:
        state, kind = moment.state, self._kind(moment)
        chosen = kind is events.KnapsackActivation
        network.draw(canvas, self.network_layout(moment.stop), state, kind)
        column = _RIGHT._replace(height=_NETWORK.bottom - _RIGHT.y)
        upper, lower = column.split(column.height - ranking.room_height(state.problem.m) - 8, 8)
        turn = self.turning_point(moment.stop)
        note = self.shorten(captions.turning_point(turn)) if turn else ""
        if chosen or not self.opens(moment.stop):
            ranking.ranking(canvas, upper, state, note)
            ranking.room(canvas, lower, state)
        else:
            for title, words in captions.PRIMER.items():
                box, column = column.split(190)
                canvas.paragraph(heading(canvas, box, title), words, 24)
        if chosen:
            worked_formulas.band(canvas, _BAND, moment.steps[-1][1])
        legend(canvas, _LEFT.x, _LEGEND_Y, network.legend_entries(state), HEADLINE.width)

    def _epoch(self, canvas: Canvas, moment: Moment) -> None:
        state, change = moment.state, moment.comparison
        now = self._group_of[state.k]
        upper, lower = _LEFT.split(_UPPER, 14)
        epoch_history.board(canvas, upper, state, self.groups, now)
        epoch_history.chart(canvas, lower, self.groups, now, now, self.story.verdict)
        changed = bool(change and (change.entered or change.left))
        upper, lower = _RIGHT.split(_UPPER + (128 if changed else 36), 14)
        if change and changed:
            self._reason(canvas, upper, change, moment)
        else:
            epoch_comparison.weights(canvas, upper, state, moment.next_weights, 8)
        worked_formulas.learning(canvas, lower, moment.steps, not changed, self.shorten)

    def _result(self, canvas: Canvas, moment: Moment) -> None:
        upper, lower = _LEFT.split(_UPPER, 14)
        upper = heading(canvas, upper, captions.VERDICT)
        epoch_comparison.verdict(canvas, upper, self.story, self.shorten)
        last, best = len(self.groups) - 1, self._group_of[moment.state.k]
        epoch_history.chart(canvas, lower, self.groups, last, best, self.story.verdict)
        if change := moment.comparison:
            box = heading(canvas, _RIGHT, captions.CHANGE, f"epoch {change.k1} → {change.k2}")
            used = canvas.paragraph(box._replace(height=96), self.shorten(change.sentence), 24)
            self._reason(canvas, box.split(used + 28)[1], change, moment)
        else:
            box = heading(canvas, _RIGHT, captions.BEST_PACKING)
            canvas.paragraph(box._replace(height=200), self.shorten(captions.best(self.story)), 22)
            ranking.room(canvas, lower._replace(x=box.x, width=box.width), moment.state)

    def _reason(self, canvas: Canvas, box: Box, change: Comparison, moment: Moment) -> None:
        if change.rows:
            upper, box = box.split(epoch_comparison.CONTEST_HEIGHT)
            epoch_comparison.contest(canvas, upper, change, moment.state)
            note = Box(box.x, box.y - 8, box.width, 62)
            used = canvas.paragraph(note, self.shorten(change.table_note), SMALL - 1, MUTED)
            box = box.split(used)[1]
        else:
            box = heading(canvas, box, change.title)
        canvas.paragraph(box, self.shorten(change.brief), BODY + 2)
