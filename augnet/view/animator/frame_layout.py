"""Lay out one frame: which panels answer its question, and where."""

from functools import lru_cache

from augnet.explain import Comparison
from augnet.explain.labels import captions, titles
from augnet.explain.storyboard import Moment, Stop, Story
from augnet.network import events
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels import (
    epoch_comparison,
    history,
    items,
    network,
    ranking,
    worked_formulas,
)
from augnet.view.animator.panels.common import BODY, SMALL, heading, legend
from augnet.view.animator.panels.network_layout import NetworkLayout
from augnet.view.animator.text_layout import text_width
from augnet.view.palette import BLUE, FAINT, MUTED
from augnet.view.short_names import NameShortener

_HEADLINE = Box(32, 48, 1216, 76)
_NETWORK = Box(32, 128, 680, 466)
_LEFT = Box(32, 136, 670, 572)
_RIGHT = Box(748, 136, 500, 572)
_BAND = Box(22, 604, 1236, 82)
_LEGEND_Y = 703
_UPPER = 318  # the height of the upper panels of an epoch's frame


class FrameLayout:
    """Draws any stop of a story. With `repeats`, runs of repeats are not folded."""

    def __init__(self, story: Story, repeats: bool = False, notice: str = "") -> None:
        self.story, self.trace, self.notice = story, story.trace, notice
        self.chapters, self.brief = story.chapters(repeats), NameShortener(story.trace.problem)
        self._place = {e.k: at for at, chapter in enumerate(self.chapters) for e in chapter.epochs}
        self._change = lru_cache(maxsize=2)(self._compare)
        self._wirings = {
            "pass": NetworkLayout(_NETWORK, self.trace.problem.n),
            "signal": NetworkLayout(_NETWORK._replace(height=552), self.trace.problem.n),
        }

    def wiring(self, stop: Stop) -> NetworkLayout:
        """Where the network lies in the frame of a signal or a pass."""
        return self._wirings[stop.kind]

    def opens(self, stop: Stop) -> bool:
        """Whether this is the first pass of all."""
        phase = self.trace.phases[stop.phase]
        return stop.kind == "pass" and (phase.k, phase.t) == (self.trace.phases[0].k or 1, 1)

    def turning_point(self, stop: Stop) -> Comparison | None:
        """What learning changed, if this is the pass that decided it."""
        phase = self.trace.phases[stop.phase]
        found = self._change(phase.k) if isinstance(phase, events.KnapsackActivation) else None
        return found if found and found.deciding_pass == phase.t else None

    def draw(self, canvas: Canvas, stop: Stop) -> None:
        """Fill the canvas. A pass may also stop one phase early, before K has chosen."""
        moment = self.story.moment(stop)
        canvas.clear()
        panels = {"signal": self._signal, "pass": self._pass, "result": self._result}
        panels.get(stop.kind, self._epoch)(canvas, moment)
        headline = self.brief(moment.headline)
        if stop.kind == "pass" and self._kind(moment) is not events.KnapsackActivation:
            headline = (
                captions.opening(self.trace.problem) if self.opens(stop) else captions.OFFERING
            )
        canvas.headline(_HEADLINE, headline, 26, 30)
        self._title(canvas, moment)
        canvas.commit()

    def _kind(self, moment: Moment) -> type:
        return titles.kind_of(self.trace.phases[moment.stop.phase])

    def _compare(self, k: int) -> Comparison | None:
        return self.story.change(self.trace.epoch(k)) if k in self._place else None

    def _title(self, canvas: Canvas, moment: Moment) -> None:
        x, right, y = _HEADLINE.x, _HEADLINE.right, 23
        k = moment.state.k
        greedy = k in self._place and self.story.is_greedy(self.trace.epoch(k))
        tag = captions.GREEDY * (greedy and moment.stop.kind in ("signal", "pass"))
        right -= canvas.text(right, y, moment.position, BODY - 1, align=1, bold=True) + 24
        right -= canvas.text(right, y, tag, BODY - 1, BLUE, align=1, bold=True) + 24 * bool(tag)
        x += canvas.text(x, y, self.trace.problem.name, BODY - 1, bold=True, most=300) + 14
        method = self.notice or titles.method(self.trace, moment.state.heuristic.name)
        snug = text_width(method, 12) <= right - x
        canvas.text(x, y + 1, method, SMALL - 1, MUTED, most=right - x, whole=snug)
        canvas.line([(_HEADLINE.x, 43), (_HEADLINE.right, 43)], FAINT, 1)

    def _signal(self, canvas: Canvas, moment: Moment) -> None:
        state, phase = moment.state, self.trace.phases[moment.stop.phase]
        wiring = self.wiring(moment.stop)
        network.draw(canvas, wiring, state, self._kind(moment), moment.next_weights)
        box = heading(canvas, _RIGHT._replace(height=548), captions.question(phase))
        worked_formulas.cards(canvas, box, moment.steps)
        if moment.next_weights and wiring.is_grid:
            epoch_comparison.weights(canvas, box.split(186)[1], state, moment.next_weights, 8)
        legend(canvas, _LEFT.x, _LEGEND_Y, items.keys(state), _HEADLINE.width)

    def _pass(self, canvas: Canvas, moment: Moment) -> None:
        state, kind = moment.state, self._kind(moment)
        chosen = kind is events.KnapsackActivation
        network.draw(canvas, self.wiring(moment.stop), state, kind)
        column = _RIGHT._replace(height=_NETWORK.bottom - _RIGHT.y)
        upper, lower = column.split(column.height - ranking.room_height(state.problem.m) - 8, 8)
        turn = self.turning_point(moment.stop)
        note = self.brief(captions.turning_point(turn)) if turn else ""
        if chosen or not self.opens(moment.stop):
            ranking.ranking(canvas, upper, state, note)
            ranking.room(canvas, lower, state)
        else:
            for title, words in captions.PRIMER.items():
                box, column = column.split(190)
                canvas.paragraph(heading(canvas, box, title), words, 24)
        if chosen:
            worked_formulas.band(canvas, _BAND, moment.steps[-1][1])
        legend(canvas, _LEFT.x, _LEGEND_Y, items.keys(state), _HEADLINE.width)

    def _epoch(self, canvas: Canvas, moment: Moment) -> None:
        state, found = moment.state, moment.comparison
        now = self._place[state.k]
        upper, lower = _LEFT.split(_UPPER, 14)
        history.board(canvas, upper, state, self.chapters, now)
        history.chart(canvas, lower, self.chapters, now, now, self.story.verdict)
        changed = bool(found and (found.entered or found.left))
        upper, lower = _RIGHT.split(_UPPER + (120 if changed else 36), 14)
        if found and changed:
            self._why(canvas, upper, found, moment)
        else:
            epoch_comparison.weights(canvas, upper, state, moment.next_weights, 8)
        worked_formulas.learning(canvas, lower, moment.steps, not changed, self.brief)

    def _result(self, canvas: Canvas, moment: Moment) -> None:
        upper, lower = _LEFT.split(_UPPER, 14)
        epoch_comparison.verdict(
            canvas, heading(canvas, upper, captions.VERDICT), self.story, self.brief
        )
        last, best = len(self.chapters) - 1, self._place[moment.state.k]
        history.chart(canvas, lower, self.chapters, last, best, self.story.verdict)
        if found := moment.comparison:
            box = heading(canvas, _RIGHT, captions.CHANGE, captions.against(found))
            used = canvas.paragraph(box._replace(height=96), self.brief(found.sentence), 24)
            self._why(canvas, box.split(used + 28)[1], found, moment)
        else:
            box = heading(canvas, _RIGHT, captions.BEST_PACKING)
            canvas.paragraph(box._replace(height=200), self.brief(captions.best(self.story)), 22)
            tall = ranking.room_height(self.trace.problem.m)
            ranking.room(
                canvas, lower._replace(x=box.x, width=box.width, height=tall), moment.state
            )

    def _why(self, canvas: Canvas, box: Box, found: Comparison, moment: Moment) -> None:
        if found.rows:
            upper, box = box.split(epoch_comparison.CONTEST_HEIGHT)
            epoch_comparison.contest(canvas, upper, found, moment.state)
        else:
            box = heading(canvas, box, found.title)
        canvas.paragraph(box, self.brief(found.brief), BODY + 4)
