"""Draw any layered graph: a column for each layer, with the nodes' states and the edges' labels."""

from collections import Counter, defaultdict
from collections.abc import Container
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.path import Path

from augnet.base.arrays import Floats
from augnet.base.number_format import as_text
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.pacing import along
from augnet.view.fonts import text_width
from augnet.view.palette import BLUE, CREAM, FAINT, INK, MUTED, ORANGE, PAPER, RED
from augnet.view.short_names import cut

if TYPE_CHECKING:
    import networkx as nx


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
        self.sizes = Counter(self.column.values())
        width = min(size[0], box.width / (2.3 * len(numbers) - 1.3))
        xs = np.linspace(box.x + width / 2, box.right - width / 2, len(numbers))
        self.places: dict[str, Floats] = {}
        self.gap, self.left_out, height = xs[1] - xs[0] - width, list[Floats](), size[1]
        for stack in stacks:
            most = max(rows // len(stack), 3) if sum(map(len, stack)) > rows else rows
            kept = [[*x[: most - 2], x[0], x[-1]] if len(x) > most else x for x in stack]
            shown = [name for names in kept for name in names]
            pitch = min((box.height - 16) / len(shown), 2 * size[1])
            height = min(height, 0.86 * pitch)
            for row, name in zip(count((1 - len(shown)) / 2), shown):
                place = np.array([xs[self.column[name]], box.y + box.height / 2 - 8 + row * pitch])
                if self.places.setdefault(name, place) is not place:  # it stands for those left out
                    self.left_out.append(place)
        self.half = np.array([width, height]) / 2
        self.routes = {(a, b): self._route(a, b) for a, b in graph.subgraph(self.places).edges}

    def draw(self, canvas: Canvas, letters: float, marked: Container[str] = ()) -> None:
        """Draw the graph with letters of this size. The `marked` nodes stand out."""
        graph, size = self.graph, min(letters, 1.3 * self.half[1])
        for (a, b), route in sorted(self.routes.items(), key=lambda one: self.is_live(*one[0])):
            forward = self.column[a] < self.column[b]
            colour = BLUE if "weight" in graph.edges[a, b] else MUTED if forward else RED
            colour, width = (colour, letters / 9) if self.is_live(a, b) else (FAINT, 1)
            codes = None if forward else np.resize([Path.MOVETO, Path.LINETO], len(route))
            canvas.shape(Path(route, codes), "none", colour, width)
            canvas.arrowhead(route[-1], _heading(route[-2], route[-1]), colour, 0.6 * letters)
        self._draw_labels(canvas, 0.9 * size)
        wide, tall = 2 * self.half
        write = partial(canvas.text, size=size, room=wide - 8, least=0.7 * size, align=0.5)
        for name, (x, y) in self.places.items():
            look = (CREAM, ORANGE, 3) if name in marked else (PAPER, INK, 1.2)
            node = graph.nodes[name]  # of a knapsack, it also tells of its item
            state = as_text(node.get("state", "")) + "  ✓ packed" * node.get("packed", False)
            title = " ".join(dict.fromkeys([str(name), str(node.get("item", name))]))
            canvas.rounded_box([(x, y) - self.half, (wide, tall)], 8 if state else tall, *look)
            if state and tall < 2.5 * size:
                write(x, y, f"{name}: {state}")
            else:
                write(x, y - 0.6 * size * bool(state), title, bold=True)
                write(x, y + 0.6 * size, state)
        for x, y in self.left_out:
            write(x, y, "⋮", bold=True)

    def is_live(self, a: str, b: str) -> bool:
        """Return whether an edge carries anything. In a diagram without signals, all do."""
        return self._signal(a, b) not in ("0", "None", "[]", "{}")

    def _signal(self, a: str, b: str) -> str:
        return as_text((edge := self.graph.edges[a, b]).get("text", edge.get("signal", "")))

    def _draw_labels(self, canvas: Canvas, size: float) -> None:
        """Label edges where they leave a node, or else enter one, if all there carry the same."""
        ports, words = defaultdict[tuple[float, ...], set[str]](set), {}
        for (a, b), route in self.routes.items():
            edge, shown = self.graph.edges[a, b], self.is_live(a, b) and self.column[a]
            text = cut(self._signal(a, b), 14)
            if "weight" in edge:
                text = edge.get("label") or f"{text} × {as_text(edge['weight'])}"
            words[a, b] = text if shown or "weight" in edge else ""
            for port in (route[0], route[-1]):
                ports[tuple(port)].add(words[a, b])
        for ends, route in self.routes.items():
            for port, beside, lead in ((route[0], route[1], 6), (route[-1], route[-2], 14)):
                if words[ends] and len(ports[tuple(port)]) == 1:
                    unit = text_width(words[ends], 1, True)
                    fitted = min(size, (0.8 * self.gap - 6) / unit)
                    x, y = port + _heading(port, beside) * (lead + fitted * unit / 2)
                    canvas.label(x, y, words[ends], fitted)
                    break

    def _route(self, a: str, b: str) -> Floats:
        """Return points along an edge, evenly spaced so that every other step can be a dash."""
        (x, y), (to_x, to_y), (dx, dy) = self.places[a], self.places[b], self.half
        low, floor = 0.6 * dy * (to_x <= x), self.box.bottom - 10 * bool(self.column[b])
        out, into = x + dx + 5, to_x - dx - 24
        if not self.column[b]:  # the way back to the initial node
            corners = [(x, y + dy), (x, floor), (to_x, floor), (to_x, to_y + dy)]
        elif x == to_x:
            corners = [(x + dx, y), (out + 12, y), (out + 12, to_y + low), (x + dx, to_y + low)]
        elif not (corners := self._direct(a, b, low)):  # so it goes round below all nodes
            corners = [(x + dx, y + low), (out, y + low), (out, floor), (into, floor)]
            corners += [(into, to_y + low), (to_x - dx, to_y + low)]
        length = np.linalg.norm(np.diff(corners, axis=0), axis=1).sum()
        return along(np.array(corners), np.append(np.arange(0, length - 3, 6), length) / length)

    def _direct(self, a: str, b: str, low: float) -> list[tuple[float, float]]:
        """Return the corners of a way that changes height once and crosses no node, if any."""
        left, right = sorted((a, b), key=self.column.__getitem__)
        (x, y), (to_x, to_y) = self.places[left] + (0, low), self.places[right] + (0, low)
        (dx, dy), first, last = self.half, self.column[left], self.column[right]
        # It stays level beside the fuller column, where its label goes.
        is_weighted = "weight" in self.graph[left].get(right, ())
        level = min(0.8 * self.gap, 2.4 * dx) if is_weighted else 0.25 * self.gap
        fuller = self.sizes[first] >= self.sizes[last]
        between = [(self.column[n], at[1]) for n, at in self.places.items() if x < at[0] < to_x]
        for turn in range(first, last):
            if all(abs(at - (y if column <= turn else to_y)) > dy + 4 for column, at in between):
                start = x + dx + (turn - first) * (self.gap + 2 * dx)
                knees = (start + level * fuller, y), (start + self.gap - level * (not fuller), to_y)
                return [(x + dx, y), *knees, (to_x - dx, to_y)][:: 1 if left == a else -1]
        return []


def _heading(start: Floats, end: Floats) -> Floats:
    return np.asarray((end - start) / np.linalg.norm(end - start))
