"""Lay out and time the frames of the signal, pass and epoch levels."""

from augnet.explain import Comparison
from augnet.explain.explanation import join_names
from augnet.explain.labels import captions, titles
from augnet.explain.steps.workings import workings_after, workings_before
from augnet.explain.storyboard import Moment, Stop, Story
from augnet.learning.decisions import WeightChange
from augnet.network import events
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.pacing import Transition, hold, travel
from augnet.view.animator.panels import bars, epoch_history, formulas
from augnet.view.animator.panels.headings import BODY, HEADLINE, SMALL, heading, legend, title_bar
from augnet.view.animator.panels.network import NetworkPanel
from augnet.view.palette import MUTED
from augnet.view.short_names import NameShortener

_NETWORK = Box(32, 128, 680, 466)
_LEFT = Box(32, 136, 670, 572)
_RIGHT = Box(748, 136, 500, 572)
_BAND = Box(22, 604, 1236, 82)
_LEGEND_Y = 703
_OFFERING = "The competing items offer K their values, each times its weight."
_PRIMER = {
    "How AugNN packs": "In each pass, node K moves one item. It ranks them by utility (G): the "
    "weighted value, for the room that the item takes.",
    "How it learns": "An epoch makes one packing. With every weight (ω) at 1 that is plain greedy. "
    "Between epochs only the weights change.",
}
_ALONE = "This trace holds no other epoch."
_ACTORS = {"learning": "What learning does", "you": "A change by hand"}
_DECISIONS = events.KnapsackActivation, events.EpochEnded, WeightChange
_UPPER = 318  # the height of the upper panels of an epoch's frame


class FrameLayout:
    """Lists and draws the `stops` of a level. A `notice` replaces the method in the title bar."""

    def __init__(self, story: Story, level: str, repeats: bool = False, notice: str = "") -> None:
        self.story, self.trace, self.level, self.notice = story, story.trace, level, notice
        self.stops = story.stops(level, repeats)
        self.groups, self.shorten = story.chapters(repeats), NameShortener(story.trace.problem)
        self._ended = {epoch.k: epoch for epoch in story.epochs}

    def draw(self, canvas: Canvas, stop: Stop) -> None:
        """Fill the canvas. A pass may also stop one phase early, before K has chosen."""
        moment, tag = self.story.moment(stop), ""
        state, headline = moment.state, self.shorten(moment.headline)
        canvas.clear()
        if stop.kind in ("signal", "pass"):
            network = self.network(stop, state)
            network.draw(canvas, moment.next_weights if stop.kind == "signal" else None)
            (self._signal if stop.kind == "signal" else self._pass)(canvas, moment, network)
            legend(canvas, _LEFT.x, _LEGEND_Y, network.legend(), HEADLINE.width)
            if state.k in self._ended and self._ended[state.k].is_greedy:
                tag = "greedy: every weight is 1"
            if stop.kind == "pass" and network.kind is not events.KnapsackActivation:
                opening = captions.opening(state.problem)
                offering = "The item nodes send K their offers." if state.own else _OFFERING
                headline = opening if self._opens(stop) else offering
        else:
            (self._result if stop.kind == "result" else self._epoch)(canvas, moment)
        canvas.headline(HEADLINE, headline, 26, 30)
        method = self.notice or titles.method(self.trace, state.heuristic.name)
        title_bar(canvas, state.problem.name, method, moment.position, tag)
        canvas.commit()

    def transition(self, stop: Stop, before: Stop | None, fps: float, last: bool) -> Transition:
        """Time a stop, and the signals that travel to it.

        The offers of a pass travel over the pass before, so that K's choice is not given away.
        """
        seconds, phases = hold(self._periods(stop), fps, last), self.trace.phases
        if stop.kind not in ("signal", "pass"):
            return Transition(stop, [], seconds)
        network = self.network(stop, self.trace.state_after(stop.phase))
        backdrop, kinds = stop, [network.kind]
        if stop.kind == "pass":
            goes_on = before and before.kind == "pass" and phases[before.phase].k == network.state.k
            backdrop = before if before and goes_on else Stop("pass", stop.phase - 1)
            kinds = [events.InitialOutput, events.ItemOutput]
        legs = [*filter(None, map(network.routes, kinds))]
        return travel(backdrop, legs, seconds, fps, self._opens(stop))

    def network(self, stop: Stop, state: State) -> NetworkPanel:
        """Return the network of a signal's or a pass's frame."""
        box = _NETWORK._replace(height=552) if stop.kind == "signal" else _NETWORK
        return NetworkPanel(box, state, titles.kind_of(self.trace.phases[stop.phase]))

    def _periods(self, stop: Stop) -> int:
        """Return how many times 1/fps seconds a stop lasts. A decision lasts longer."""
        if stop.chapter:
            epoch = stop.chapter.last
            periods = 2 if epoch is self.story.epochs[0] else 3 if epoch.improves else 1
            return periods + 1 if self.level == "pass" else periods
        phase = self.trace.phases[stop.phase]
        if stop.kind == "signal":
            return 2 if isinstance(phase, _DECISIONS) else 1
        return 2 if self._turning_point(stop) and self._ended[phase.k].improves else 1

    def _opens(self, stop: Stop) -> bool:
        """Return whether this is the first pass of all."""
        return stop.kind == "pass" and stop.phase <= self.stops[0].phase

    def _turning_point(self, stop: Stop) -> Comparison | None:
        """Return what learning changed, if this is the pass that decided it."""
        phase = self.trace.phases[stop.phase]
        is_choice = isinstance(phase, events.KnapsackActivation) and phase.k in self._ended
        change = self.story.change(self._ended[phase.k]) if is_choice else None
        return change if change and change.deciding_pass == phase.t else None

    def _signal(self, canvas: Canvas, moment: Moment, network: NetworkPanel) -> None:
        state, phase = moment.state, self.trace.phases[moment.stop.phase]
        node, function = titles.actor(phase)
        who = "an item node" if node == "items" else f"node {node}"
        title = f"What {who} computes" if function else _ACTORS.get(node, "The epoch")
        rest = formulas.cards(canvas, heading(canvas, _RIGHT.split(548)[0], title), moment.steps)
        if moment.next_weights and network.is_grid:
            bars.weights(canvas, rest, state, moment.next_weights)
        else:
            sums = [*workings_before(phase, state), *workings_after(phase, state)]
            formulas.workings(canvas, rest, sums)

    def _pass(self, canvas: Canvas, moment: Moment, network: NetworkPanel) -> None:
        state, column = moment.state, _RIGHT._replace(height=_NETWORK.bottom - _RIGHT.y)
        if network.kind is events.KnapsackActivation:
            formulas.band(canvas, _BAND, moment.steps[-1][1])
        elif self._opens(moment.stop) and not state.own:
            for title, words in _PRIMER.items():
                box, column = column.split(190)
                canvas.paragraph(heading(canvas, box, title), words, 24)
            return
        upper, lower = column.split(column.height - bars.room_height(state.problem.m) - 8, 8)
        note = captions.turning_point(turn) if (turn := self._turning_point(moment.stop)) else ""
        bars.ranking(canvas, upper, state, self.shorten(note))
        bars.room(canvas, lower, state)

    def _epoch(self, canvas: Canvas, moment: Moment) -> None:
        state, change = moment.state, moment.comparison
        now = next(at for at, group in enumerate(self.groups) if group.last.k >= state.k)
        upper, lower = _LEFT.split(_UPPER, 14)
        epoch_history.board(canvas, upper, state, self.groups, now)
        epoch_history.chart(canvas, lower, self.story, self.groups, state, now)
        changed = bool(change and (change.entered or change.left))
        upper, lower = _RIGHT.split(_UPPER + (128 if changed else 36), 14)
        if change and changed:
            self._reason(canvas, upper, change, moment)
        else:
            bars.weights(canvas, upper, state, moment.next_weights)
        formulas.learning(canvas, lower, moment.steps, not changed, self.shorten)

    def _result(self, canvas: Canvas, moment: Moment) -> None:
        state, (upper, lower) = moment.state, _LEFT.split(_UPPER, 14)
        upper = heading(canvas, upper, "Did the search beat greedy?")
        bars.verdict(canvas, upper, self.story, self.shorten)
        epoch_history.chart(canvas, lower, self.story, self.groups, state)
        if change := moment.comparison:
            box = heading(
                canvas, _RIGHT, "What the weights changed", f"epoch {change.k1} → {change.k2}"
            )
            used = canvas.paragraph(box._replace(height=96), self.shorten(change.sentence), 24)
            self._reason(canvas, box.split(used + 28)[1], change, moment)
        else:
            box = heading(canvas, _RIGHT, captions.BEST_PACKING)
            packed = join_names(state.problem, self._ended[state.k].packed, most=8)
            ending = "No later epoch did better." if len(self._ended) > 1 else _ALONE
            said = self.shorten(f"Epoch {state.k} packs {packed}. {ending}")
            canvas.paragraph(box._replace(height=200), said, 22)
            bars.room(canvas, lower._replace(x=box.x, width=box.width), state)

    def _reason(self, canvas: Canvas, box: Box, change: Comparison, moment: Moment) -> None:
        if change.rows:
            upper, box = box.split(bars.CONTEST_HEIGHT)
            bars.contest(canvas, upper, change, moment.state)
            note = Box(box.x, box.y - 8, box.width, 62)
            used = canvas.paragraph(note, self.shorten(change.table_note), SMALL - 1, MUTED)
            box = box.split(used)[1]
        else:
            box = heading(canvas, box, change.title)
        canvas.paragraph(box, self.shorten(change.brief), BODY + 2)
