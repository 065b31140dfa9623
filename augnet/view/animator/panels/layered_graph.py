"""Draw any layered graph: a column for each layer, with the nodes' states and the edges' labels."""

from collections.abc import Container
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.path import Path

from augnet.base.arrays import Floats
from augnet.trace.any_network import as_text
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.pacing import along
from augnet.view.fonts import text_width
from augnet.view.palette import BLUE, CREAM, FAINT, INK, MUTED, ORANGE, PAPER, RED
from augnet.view.short_names import cut

if TYPE_CHECKING:
    import networkx as nx

_STEPS = np.linspace(0, 1, 41)[:, None]  # along a curve


class GraphPanel:
    """The places of a graph's nodes in a box, and the routes of its edges.

    A column has `rows` nodes at most, and leaves out the rest of its middle. A node is at most
    `size` wide and high.
    """

    def __init__(
        self, graph: "nx.DiGraph[str]", box: Box, rows: int, size: tuple[float, float]
    ) -> None:
        self.graph, self.box = graph, box
        self.layers = numbers = sorted({node["layer"] for node in graph.nodes.values()})
        self.column = {name: numbers.index(node["layer"]) for name, node in graph.nodes.items()}
        joined = {frozenset((self.column[a], self.column[b])) for a, b in graph.edges}
        # Layers that no edge joins stand one below the other, so that no edge must cross them.
        stacks: list[list[list[str]]] = []
        for column in range(len(numbers)):
            stacks += [[]] if not column or {column - 1, column} in joined else []
            stacks[-1].append([name for name in graph if self.column[name] == column])
        self.stack = {n: at for at, stack in enumerate(stacks) for names in stack for n in names}
        width = min(size[0], box.width / (1.8 * len(numbers) - 0.8))
        xs = np.linspace(box.x + width / 2, box.right - width / 2, len(numbers))
        self.places: dict[str, Floats] = {}
        self.gaps, height = list[Floats](), size[1]
        for stack in stacks:
            most = max(rows // len(stack), 3) if sum(map(len, stack)) > rows else rows
            kept = [[*x[: most - 2], x[0], x[-1]] if len(x) > most else x for x in stack]
            shown = [name for names in kept for name in names]
            pitch = min((box.height - 16) / len(shown), 2 * size[1])
            height = min(height, 0.86 * pitch)
            for row, name in zip(count((1 - len(shown)) / 2), shown):
                place = np.array([xs[self.column[name]], box.y + box.height / 2 - 8 + row * pitch])
                if self.places.setdefault(name, place) is not place:  # it stands for those left out
                    self.gaps.append(place)
        self.half = np.array([width, height]) / 2
        self.routes = {(a, b): self._route(a, b) for a, b in graph.subgraph(self.places).edges}

    def draw(self, canvas: Canvas, letters: float, marked: Container[str] = ()) -> None:
        """Draw the graph with letters of this size. The `marked` nodes stand out."""
        graph, size, labels = self.graph, min(letters, 1.3 * self.half[1]), []
        for (a, b), route in sorted(self.routes.items(), key=lambda one: self.is_live(*one[0])):
            edge, forward = graph.edges[a, b], self.column[a] < self.column[b]
            colour = BLUE if "weight" in edge else MUTED if forward else RED
            colour, width = (colour, letters / 9) if self.is_live(a, b) else (FAINT, 1)
            codes = None if forward else np.resize([Path.MOVETO, Path.LINETO], len(route))
            canvas.shape(Path(route, codes), "none", colour, width)
            heading = route[-1] - route[-2]
            canvas.arrowhead(route[-1], heading / np.linalg.norm(heading), colour, 0.6 * letters)
            words = cut(as_text(edge.get("signal", "")), 14)
            if "weight" in edge:
                words = edge.get("label") or f"{words} × {as_text(edge['weight'])}"
            if words and ("weight" in edge or (self.is_live(a, b) and self.column[a])):
                # A label goes towards the end at which the edges lie further apart.
                share = 0.32 if graph.degree(a) <= graph.degree(b) else 0.68 if forward else 0.9
                labels.append(("weight" not in edge, route, share, words))
        taken = np.empty((0, 3))
        for _, route, share, words in sorted(labels, key=lambda label: label[0]):
            room, unit = max(np.ptp(route[:, 0]) - 8, 40), text_width(words, 1, True)
            half = min(0.9 * size * unit, room) / 2 + 2  # it stays between the edge's two nodes
            margin = min(half / room, 0.5)
            x, y = route[int(len(route) * np.clip(share, margin, 1 - margin))]
            if not any((abs(taken[:, 0] - x) < taken[:, 2] + half) & (abs(taken[:, 1] - y) < size)):
                canvas.label(x, y, words, min(0.9 * size, room / unit))
                taken = np.vstack([taken, (x, y, half)])
        wide, tall = 2 * self.half
        write = partial(canvas.text, size=size, room=wide - 8, least=0.7 * size, align=0.5)
        for name, (x, y) in self.places.items():
            look = (CREAM, ORANGE, 3) if name in marked else (PAPER, INK, 1.2)
            state = graph.nodes[name].get("state", "")
            canvas.rounded_box([(x, y) - self.half, (wide, tall)], 8 if state else tall, *look)
            if state and tall < 2.5 * size:
                write(x, y, f"{name}: {state}")
            else:
                write(x, y - 0.6 * size * bool(state), str(name), bold=True)
                write(x, y + 0.6 * size, state)
        for x, y in self.gaps:
            write(x, y, "⋮", bold=True)

    def is_live(self, a: str, b: str) -> bool:
        """Return whether an edge carries anything. In a diagram without signals, all do."""
        return self.graph.edges[a, b].get("signal") not in (0, "None", "[]", "{}")

    def _route(self, a: str, b: str) -> Floats:
        """Return points along an edge, evenly spaced so that every other step can be a dash."""
        start, end, (dx, dy) = self.places[a], self.places[b], self.half
        span, way = self.stack[b] - self.stack[a], np.sign(end[0] - start[0])
        are_alone = sum(at in (self.stack[a], self.stack[b]) for at in self.stack.values()) == 2
        if span < 0 and (not self.column[b] or (are_alone and span < -1)):  # it goes below all
            inset = 8 * self.column[b]
            xs, low = np.repeat([start[0] - inset, end[0]], 2), self.box.bottom - inset
            points = np.c_[xs, [start[1] + dy, low, low, end[1] + dy]]
        else:
            low = 0.6 * dy * (span <= 0)  # an edge that leads back runs below the one that came
            ends = np.add([start, end], [((way or 1) * dx, low), (-(way or -1) * dx, low)])
            outward = 1 if ends[:, 1].mean() > self.box.y + self.box.height / 2 - 9 else -1
            bend = (0, 8 * dy * outward * (abs(span) > 1)) if way else (5 * dy, 0)
            points = (1 - _STEPS) * ends[0] + _STEPS * ends[1] + _STEPS * (1 - _STEPS) * bend
        dashes = int(abs(np.diff(points, axis=0)).sum() / 12) + 1
        return along(points, np.linspace(0, 1, 2 * dashes))
