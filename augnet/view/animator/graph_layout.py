"""Lay out the frames of any network: its graph with states and signals, and the result by epoch."""

from itertools import groupby, pairwise
from typing import Any

import numpy as np
from matplotlib import style

from augnet.base.number_format import as_text
from augnet.explain.labels.titles import actor
from augnet.explain.storyboard import Stop
from augnet.network.events import GraphChanged, NodeEvent
from augnet.trace import Trace
from augnet.trace.any_network import NetworkTrace, result_text
from augnet.view.animator import pacing
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import SMALL, legend, title_bar
from augnet.view.animator.panels.layered_graph import GraphPanel
from augnet.view.palette import BLUE, FAINT, INK, MUTED, ORANGE, RED

_GRAPH, _CHART = Box(32, 56, 890, 620), Box(1010, 90, 238, 350)
_SOLUTION, _EDITS = Box(976, 560, 272, 84), Box(976, 648, 272, 66)
_KEYS = [("signal", "━", MUTED), ("signal × weight ω", "━", BLUE), ("backward", "┅", RED)]
_KEYS += [("silent", "─", FAINT), ("new state", "□", ORANGE)]


class GraphLayout:
    """Draws a trace on the graph that made it, with a frame for a layer, a pass or an epoch.

    A stop's `phase` is the index of the event with which a layer has sent its signals.
    """

    repeats = True  # none is folded

    def __init__(self, trace: NetworkTrace | Trace, level: str) -> None:
        if isinstance(trace, NetworkTrace):
            self.name, self.goal, self.bound = trace.name, trace.goal, trace.bound
        else:
            self.name, self.goal, self.bound = trace.problem.name, "KV", trace.header.upper_bound
        self.trace, self.moments = trace, dict[int, tuple[int, int, int]]()  # k, t and the column
        self.values = {e.k: e.value for e in trace.epochs if getattr(e, "feasible", True)}
        ran = ((at, event) for at, event in enumerate(trace) if isinstance(event, NodeEvent))
        for now, events in groupby(ran, lambda one: (one[1].k, one[1].t)):
            parts = groupby(events, lambda one: actor(one[1])[1] == "output")
            ends = [max(dict(part)) for sends, part in parts if sends]
            if len(ends) > 1:  # the initial node runs alone only to stop
                self.moments |= {end: (*now, column) for column, end in enumerate(ends)}
        self.changes = {at: e for at, e in enumerate(trace) if isinstance(e, GraphChanged)}
        passes = {(k, t): at for at, (k, t, _) in self.moments.items()}
        self.last = {k: at for (k, _), at in passes.items() if k in self.values}
        some = len(self.last) < len(self.values)
        self.notice = f"{len(self.last):,} of {len(self.values):,} epochs were traced" * some
        phases = {"signal": self.moments, "pass": passes.values()}.get(level, self.last.values())
        self.stops = [Stop(level, phase) for phase in phases]
        self._before = {later: earlier for earlier, later in pairwise(self.stops)}
        if self.last:
            best = (min if self.goal == "cost" else max)(self.last, key=self.values.__getitem__)
            self.stops.append(Stop("result", self.last[best]))

    def layout(self, level: str) -> "GraphLayout":
        """Return the frames of another level."""
        return GraphLayout(self.trace, level)

    def transition(
        self, stop: Stop, before: Stop | None, fps: float, last: bool
    ) -> pacing.Transition:
        """Let the signals travel into the stop's layer, or through all the layers of its pass."""
        panel, legs = self._panel(stop), dict[int, pacing.Leg]()
        for (a, b), route in panel.routes.items():
            arrives = stop.kind == "signal" and panel.column[b] == self.moments[stop.phase][2]
            if panel.is_live(a, b) and (arrives or stop.kind == "pass"):
                legs.setdefault(0 if arrives else panel.column[a], []).append(route)
        seconds, in_order = pacing.hold(1, fps, last), [legs[at] for at in sorted(legs)]
        pace = fps / 2 if len(legs) > 3 else fps  # many layers need more of the frame's time
        return pacing.travel(before or stop, in_order, seconds, pace, opens=False)

    def draw(self, canvas: Canvas, stop: Stop) -> None:
        """Fill the canvas with the network at a stop."""
        (k, t, column), panel = self.moments[stop.phase], self._panel(stop)
        old, new = self.trace.graph_at(self._before.get(stop, stop).phase).nodes, panel.graph.nodes
        ended, is_result = self.last.get(k) == stop.phase, stop.kind == "result"
        layer = f" · layer {panel.layers[: column + 1][-1]:g}" if stop.kind == "signal" else ""
        position = f"result: epoch {k}" if is_result else f"epoch {k} · pass {t}{layer}"
        canvas.clear()
        title_bar(canvas, self.name, self.notice, position)
        panel.draw(canvas, SMALL, [n for n in new if n in old and old[n] != new[n]])
        legend(canvas, _GRAPH.x, 700, _KEYS, _GRAPH.width)
        shown = {at: x for at, x in self.values.items() if at < k + ended or is_result}
        with style.context("default"):  # the frame has fixed sizes and colours
            self._chart(canvas, shown, k if ended else None)
        made = [edit.text for at, edit in self.changes.items() if at <= stop.phase]
        edits = "; ".join(made if len(made) < 4 else [*made[:2], f"and {len(made) - 2} more"])
        canvas.paragraph(_EDITS, edits and f"You changed the graph: {edits}.", SMALL, RED, True)
        if ended:
            epoch: Any = next(epoch for epoch in self.trace.epochs if epoch.k == k)
            packed = [node["item"] for node in new.values() if node.get("packed")]
            canvas.paragraph(_SOLUTION, as_text(getattr(epoch, "solution", packed)), SMALL)
        canvas.commit()

    def _panel(self, stop: Stop) -> GraphPanel:
        return GraphPanel(self.trace.graph_at(stop.phase), _GRAPH, 24, (150, 52))

    def _chart(self, canvas: Canvas, values: dict[int, float], k: int | None) -> None:
        """Draw these epochs' results and the best so far against the bound, and mark epoch `k`."""
        canvas.plots = [ax := canvas.subplot(_CHART)]
        ax.axhline(self.bound, color=INK, linestyle="--", label=f"bound: {result_text(self.bound)}")
        if results := [*values.values()]:
            best = (np.minimum if self.goal == "cost" else np.maximum).accumulate(results)
            ax.plot([*values], results, ".", color=MUTED, ms=12 / len(values) ** 0.2)
            label = f"best so far: {result_text(best[-1])}"
            ax.step([*values], best, where="post", c=BLUE, label=label)
        if k is not None:
            label = f"epoch {k}: {result_text(values[k])}"
            ax.plot(k, values[k], "o", c=ORANGE, ms=10, label=label)
        ax.set(title=f"{self.goal} by epoch", xlim=(0, 1.04 * max([*values, 5])))
        ax.locator_params(nbins=4, integer=True)
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(loc="upper left", bbox_to_anchor=(-0.1, -0.08), frameon=False, fontsize=12)
