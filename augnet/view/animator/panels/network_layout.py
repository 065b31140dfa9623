"""Work out where the nodes and edges of the network lie in a frame."""

import math

import numpy as np

from augnet.base.arrays import Floats
from augnet.view.animator.canvas import Box

MOST_NODES = 12  # beyond this the items become a grid
RADIUS = 30
_BUNDLE = 7  # edges that stand for all of a grid's
_TENS = 1.35  # rows of ten are easier to count in, and worth this much of a cell's size
_STEPS = np.linspace(0, 1, 24)[:, None]


class NetworkLayout:
    """The positions of the network's parts within a box.

    `cells` has each item's box. `from_initial` has the edges from I to the items, `to_knapsack`
    those from the items to K, and `control` the edge from K back to I, each as a row of points.
    """

    def __init__(self, box: Box, n: int, most_nodes: int = MOST_NODES) -> None:
        self.box, self.is_grid = box, n > most_nodes
        layer = Box(box.x, box.y + 30, box.width, box.height - 56)
        y = layer.y + layer.height / 2
        self.initial, self.knapsack = (box.x + RADIUS + 2, y), (box.right - RADIUS - 12, y)
        if self.is_grid:
            self.cells = grid(Box(box.x + 118, layer.y + 6, box.width - 262, layer.height - 12), n)
            left, right = self.cells[0, 0] - 6, self.cells[:, 0].max() + self.cells[0, 2] + 6
            top, bottom = self.cells[0, 1] - 6, self.cells[-1, 1] + self.cells[0, 3] + 6
            heights, self.merge = np.linspace(top + 12, bottom - 12, _BUNDLE), right
        else:
            pitch = min(layer.height / n, 74)
            heights, tall = y + (np.arange(n) - (n - 1) / 2) * pitch, min(44, pitch - 6)
            left, right = box.x + 0.2 * box.width, box.x + 0.53 * box.width
            top, bottom = heights[0] - tall / 2, heights[-1] + tall / 2
            self.cells = np.array([(left, at - tall / 2, right - left, tall) for at in heights])
            self.merge = box.x + 0.76 * box.width
        self.layer = Box(left, top, right - left, bottom - top)
        start, end = (self.initial[0] + RADIUS, y), (self.knapsack[0] - RADIUS - 8, y)
        self.from_initial = [_curve(start, (left - 8, at)) for at in heights]
        self.to_knapsack = [
            np.vstack([(right, at), _curve((self.merge, at), end)]) for at in heights
        ]
        (from_x, _), (to_x, _), low = self.knapsack, self.initial, box.bottom - 10
        under = y + RADIUS + 44  # the names of I and K
        self.control = np.array([(from_x, under), (from_x, low), (to_x, low), (to_x, under + 10)])

    def feedback(self, item: int) -> Floats:
        """Return the route from K back to an item."""
        if not self.is_grid:
            return self.to_knapsack[item][::-1]
        x, y, width, height = self.cells[item]
        return _curve(tuple(self.to_knapsack[0][-1]), (x + width, y + height / 2))


def _curve(start: tuple[float, ...], end: tuple[float, ...]) -> Floats:
    """Return an S-shaped curve that leaves and arrives level."""
    middle, s = (start[0] + end[0]) / 2, _STEPS
    points = np.array([start, (middle, start[1]), (middle, end[1]), end])
    shares = np.hstack([(1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s**2 * (1 - s), s**3])
    return np.asarray(shares @ points)


def grid(box: Box, count: int, largest: float = 64) -> Floats:
    """Return `count` square cells that fill a box row by row, as x, y, width, height."""

    def pitch_of(columns: int) -> float:
        return min(box.width / columns, box.height / math.ceil(count / columns), largest)

    columns = max(range(1, count + 1), key=lambda c: (pitch_of(c) * (1 if c % 10 else _TENS), -c))
    pitch = pitch_of(columns)
    pitch = math.floor(pitch) if pitch > 6 else pitch
    rows, places = np.divmod(np.arange(count), columns)
    gap = min(6, max(1, round(pitch / 6))) if pitch > 3 else 0
    side = np.full(count, pitch - gap)
    left = box.x + (box.width - columns * pitch) // 2
    top = box.y + (box.height - (rows[-1] + 1) * pitch + pitch - side[0]) // 2
    return np.column_stack([left + places * pitch, top + rows * pitch, side, side])
