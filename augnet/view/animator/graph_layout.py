"""Lay out the frames of any network: its graph with states and signals, and the result by epoch."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib import style

from augnet.base.number_format import exact, rounded
from augnet.network.events import NodeEvent
from augnet.trace import Trace
from augnet.trace.any_network import NetworkTrace, as_text
from augnet.view.animator import pacing
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.headings import SMALL, legend, title_bar
from augnet.view.animator.panels.layered_graph import GraphPanel
from augnet.view.palette import BLUE, FAINT, INK, MUTED, ORANGE, RED

_GRAPH, _CHART = Box(32, 56, 890, 620), Box(1010, 90, 238, 350)
_SOLUTION = Box(976, 580, 272, 128)
_KEYS = [("signal", "━", MUTED), ("signal × weight ω", "━", BLUE), ("backward", "┅", RED)]
_KEYS += [("silent", "─", FAINT), ("new state", "□", ORANGE)]


class GraphStop(NamedTuple):
    """Where the animation pauses: in the pass numbered `phase` of the trace, after a layer."""

    kind: str
    phase: int
    layer: float = math.inf


class GraphLayout:
    """Draws a trace on the graph that made it, with a frame for a layer, a pass or an epoch."""

    repeats = True  # none is folded

    def __init__(self, trace: NetworkTrace | Trace, level: str) -> None:
        self.trace = trace
        if isinstance(trace, NetworkTrace):
            self.name, self.goal, self.bound = trace.name, trace.goal, trace.bound
        else:
            self.name, self.goal, self.bound = trace.problem.name, "KV", trace.header.upper_bound
        self.values = {e.k: e.value for e in trace.epochs if getattr(e, "feasible", True)}
        ends = {(e.k, e.t): at for at, e in enumerate(trace) if isinstance(e, NodeEvent)}
        self.passes = [(k, t, index) for (k, t), index in ends.items()]
        self.last = {k: phase for phase, (k, _) in enumerate(ends) if k in self.values}
        some = len(self.last) < len(self.values)
        self.notice = f"{len(self.last):,} of {len(self.values):,} epochs were traced" * some
        self.layers = [math.inf]
        if level == "signal" and ends:
            self.layers = sorted({layer for _, layer in trace.graph_at(-1).nodes(data="layer")})
        phases = range(len(ends)) if level in ("signal", "pass") else self.last.values()
        self.stops = [GraphStop(level, phase, layer) for phase in phases for layer in self.layers]
        if self.last:
            best = (min if self.goal == "cost" else max)(self.last, key=self.values.__getitem__)
            self.stops.append(GraphStop("result", self.last[best]))

    def layout(self, level: str) -> "GraphLayout":
        """Return the frames of another level."""
        return GraphLayout(self.trace, level)

    def transition(
        self, stop: GraphStop, before: GraphStop | None, fps: float, last: bool
    ) -> pacing.Transition:
        """Let the signals travel into the stop's layer, or through all the layers of its pass."""
        backdrop, seconds = before or stop, pacing.hold(1, fps, last)
        panel, _ = self._panel(backdrop if stop.kind == "signal" else stop)
        layer, legs = dict(panel.graph.nodes(data="layer")), dict[float, pacing.Leg]()
        for (a, b), route in panel.routes.items():
            if panel.is_live(a, b) and (stop.kind == "pass" or layer[b] == stop.layer):
                legs.setdefault(layer[a] if stop.kind == "pass" else 0, []).append(route)
        ticks = int(min(0.5 / fps / max(len(legs), 1), 0.5) / pacing.TICK + 1)
        pulses = pacing.pulses([legs[at] for at in sorted(legs)], ticks) if ticks > 2 else []
        return pacing.Transition(backdrop, pulses, max(seconds - len(pulses) * pacing.TICK, 0.1))

    def draw(self, canvas: Canvas, stop: GraphStop) -> None:
        """Fill the canvas with the network at a stop."""
        (k, t, _), (panel, changed) = self.passes[stop.phase], self._panel(stop)
        ended = self.last.get(k) == stop.phase and stop.layer >= self.layers[-1]
        position = f"epoch {k} · pass {t}" + f" · layer {stop.layer:g}" * (stop.kind == "signal")
        canvas.clear()
        is_result = stop.kind == "result"
        title_bar(canvas, self.name, self.notice, f"result: epoch {k}" if is_result else position)
        panel.draw(canvas, SMALL, changed)
        legend(canvas, _GRAPH.x, 700, _KEYS, _GRAPH.width)
        shown = {at: x for at, x in self.values.items() if at < k + ended or is_result}
        with style.context("default"):  # the frame has fixed sizes and colours
            self._chart(canvas, shown, k if ended else None)
        if ended and isinstance(self.trace, NetworkTrace):
            solution = next(epoch.solution for epoch in self.trace.epochs if epoch.k == k)
            canvas.paragraph(_SOLUTION, as_text(solution), SMALL)
        canvas.commit()

    def _panel(self, stop: GraphStop) -> tuple[GraphPanel, list[str]]:
        """Return the graph at a stop, and the nodes whose state its pass has changed."""
        _, t, index = self.passes[stop.phase]
        graph = self.trace.graph_at(index)
        old = self.trace.graph_at(self.passes[stop.phase - 1][2]) if t > 1 else type(graph)()
        states = dict(old.nodes(data="state"))
        for name, node in graph.nodes(data=True):
            if node["layer"] > stop.layer:  # its turn is still to come
                node["state"] = states.get(name, "…")
                for target, edge in graph[name].items():
                    edge["signal"] = old.get_edge_data(name, target, {"signal": 0})["signal"]
        changed = [name for name, now in graph.nodes(data="state") if states.get(name, now) != now]
        return GraphPanel(graph, _GRAPH, 24, (150, 52)), changed

    def _chart(self, canvas: Canvas, values: dict[int, float], k: int | None) -> None:
        """Draw these epochs' results and the best so far against the bound, and ring epoch `k`."""
        canvas.plots = [ax := canvas.subplot(_CHART)]
        ax.axhline(self.bound, color=INK, linestyle="--", label=f"bound: {rounded(self.bound)}")
        if values:
            best = (np.minimum if self.goal == "cost" else np.maximum).accumulate(
                [*values.values()]
            )
            ax.plot([*values], [*values.values()], ".", color=MUTED, ms=12 / len(values) ** 0.2)
            ax.step([*values], best, where="post", c=BLUE, label=f"best so far: {exact(best[-1])}")
        if k is not None:
            ax.plot(k, values[k], "o", c=ORANGE, ms=10, label=f"epoch {k}: {exact(values[k])}")
        ax.set(title=f"{self.goal} by epoch", xlim=(0, 1.04 * max([*values, 5])))
        ax.locator_params(nbins=4, integer=True)
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(loc="upper left", bbox_to_anchor=(-0.1, -0.08), frameon=False, fontsize=13)
