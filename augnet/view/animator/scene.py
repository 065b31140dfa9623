"""Lay out one frame: which panels, and where."""

import numpy as np

from augnet.explain import explain, titles
from augnet.learning.decisions import Decision
from augnet.network.events import EpochEnded, KnapsackActivation
from augnet.trace import State, Trace
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels import caption, knapsack, learning, network, ranking, symbols
from augnet.view.palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, RED, SKY

_TITLE = Box(20, 8, 1240, 36)
_LEFT = Box(20, 56, 716, 520)
_RIGHT = Box(766, 56, 494, 520)
_CAPTION = Box(20, 584, 1240, 100)
_LEGEND_Y = 702


class Scene:
    """Draws any phase of a trace onto a canvas."""

    def __init__(self, trace: Trace, level: str, notice: str = "") -> None:
        self.trace, self.level, self.notice = trace, level, notice
        self.epochs = trace.epochs
        self._epoch_at = {epoch.last_phase: place for place, epoch in enumerate(self.epochs)}
        extremes = [f(epoch.weights) for epoch in self.epochs for f in (min, max)]
        self._weight_reach = float(np.exp(np.abs(np.log([1.001, *extremes])).max() * 1.15))
        self._state, self._at = State(trace.header), -1

    def draw(self, canvas: Canvas, index: int) -> None:
        """Fill the canvas with the state after phase `index`."""
        state = self._seek(index)
        canvas.clear()
        if self.level != "signal" and index in self._epoch_at:
            position = self._epoch(canvas, state, self._epoch_at[index])
        else:
            position = self._pass(canvas, state, index)
        method = self.notice or titles.method(self.trace, state.heuristic.name)
        caption.title(canvas, _TITLE, self.trace.problem.name, method, position)
        canvas.commit()

    def _seek(self, index: int) -> State:
        if 0 <= index - self._at < 200:
            for phase in self.trace.phases[self._at + 1 : index + 1]:
                self._state.apply(phase)
        else:
            self._state = self.trace.state_after(index)
        self._at = index
        return self._state

    def _pass(self, canvas: Canvas, state: State, index: int) -> str:
        phase = self.trace.phases[index]
        network.draw(canvas, _LEFT, state, titles.kind_of(phase))
        x, y, width, height = _RIGHT
        tall = knapsack.resources_height(state.problem.m)
        ranking.draw(canvas, Box(x, y, width, height - tall - 82), state)
        knapsack.resources(canvas, Box(x, y + height - tall - 70, width, tall), state)
        knapsack.value(canvas, Box(x, y + height - 56, width, 56), state)
        caption.explanation(canvas, _CAPTION, explain(phase, state))

        small = state.problem.n <= network.MOST_NODES
        entries = [
            ("ring", SKY, "outlined: active, θT = 1"),
            ("●" if small else "■", BLUE, "in the knapsack"),
            ("○" if small else "□", MUTED, "out, θT = 0"),
            ("━", ORANGE, "live now, or just moved"),
            ("✕" if small else "◥" if state.problem.n < 200 else "╱", RED, "does not fit"),
        ]
        entries += [("━", MUTED, "edge width: ω"), ("╌", MUTED, "feedback OFKT")] * small
        entries += [("■" if small else "▪", FAINT, "fixed by the core")] * bool(state.fixed.any())
        symbols.legend(canvas, _LEGEND_Y, entries)

        if isinstance(phase, Decision | EpochEnded):
            return f"{'after' if state.t else 'before'} epoch {state.k}"
        position = f"epoch {state.k}" + f" · pass {state.t}" * bool(state.t)
        node, function = titles.actor(phase)
        is_whole_pass = self.level != "signal" and isinstance(phase, KnapsackActivation)
        return position if is_whole_pass or not function else f"{position} · {node} {function}"

    def _epoch(self, canvas: Canvas, state: State, place: int) -> str:
        epoch, (x, y, width, _) = self.epochs[place], _RIGHT
        chart = _LEFT._replace(height=500)
        learning.convergence(canvas, chart, self.epochs, place + 1, state.header.upper_bound)
        learning.weights(canvas, Box(x, y, width, 230), state, epoch.weights, self._weight_reach)
        learning.changes(canvas, Box(x, y + 246, width, 254), state, is_first=place == 0)
        steps = [step for _, step in titles.epoch_story(self.trace, epoch.last_phase)]
        caption.story(canvas, Box(20, 564, 1240, 120), steps)

        used = {mark for other in self.epochs for mark in titles.marks(other)}
        colours = {"▲": GREEN, "◀": RED}
        entries = [("●", BLUE, "new packing"), ("○", MUTED, "repeat"), ("━", GREEN, "best so far")]
        entries += [(mark, colours.get(mark, INK), name) for mark, name in sorted(used)]
        entries += [("■", BLUE, "dark: packed")]
        entries += [("▪", FAINT, "fixed by the core")] * bool(state.fixed.any())
        symbols.legend(canvas, _LEGEND_Y, entries)
        return f"after epoch {epoch.k}"
