"""The epoch view: KV over the epochs, the weights, and the items that entered and left."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from augnet.base.arrays import Floats
from augnet.base.numerals import exact, rounded
from augnet.explain import titles
from augnet.explain.explanation import called, listed
from augnet.trace import State
from augnet.trace.timeline import Epoch
from augnet.view.animator.canvas import Box, Canvas, text_width
from augnet.view.animator.panels import symbols
from augnet.view.palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, PANEL, PAPER, RED, SKY

_DIAMOND = np.array([[0, -1], [1, 0], [0, 1], [-1, 0]])
_DOT = np.array([[math.cos(a), math.sin(a)] for a in np.arange(12) * math.pi / 6])


def convergence(canvas: Canvas, box: Box, epochs: Sequence[Epoch], done: int, bound: float) -> None:
    """The first `done` epochs, on axes that suit them all."""
    symbols.heading(canvas, box, "KV by epoch", f"best so far {exact(epochs[done - 1].best)}")
    values = np.array([epoch.value for epoch in epochs], dtype=float)
    low, high = float(values.min()), max(bound, float(values.max()))
    margin = (high - low) * 0.08 or max(high * 1e-9, 1.0 * (high == 0))
    low, high = low - margin, high + margin
    ticks = [tick for tick in MaxNLocator(5).tick_values(low, high) if low <= tick <= high]
    labels = [f"{tick:.10g}" if tick < 1e10 else f"{tick:.4g}" for tick in ticks]
    indent = max(text_width(label, 13) for label in [*labels, "epoch"]) + 10
    area = Box(box.x + indent, box.y + 28, box.width - indent - 10, box.height - 98)

    def height(value: float | Floats) -> Floats:
        return np.asarray(area.bottom - (value - low) / (high - low) * area.height)

    for tick, label in zip(ticks, labels, strict=True):
        y = float(height(tick))
        canvas.segments([[area.x, y], [area.right, y]], PANEL, 1.5)
        canvas.text(area.x - 8, y, label, 13, MUTED, align=1)
    canvas.line([(area.x, area.y), (area.x, area.bottom), (area.right, area.bottom)], MUTED)
    level = float(height(bound))
    canvas.dashes((area.x, level), (area.right, level), INK, 1.5)
    canvas.text(area.right, level - 12, f"upper bound {rounded(bound)}", 13, align=1)

    pitch = area.width / len(epochs)
    xs = area.x + (np.arange(len(epochs)) + 0.5) * pitch
    canvas.text(area.x - 8, area.bottom + 13, "epoch", 13, MUTED, align=1)
    for k in MaxNLocator(8, integer=True).tick_values(epochs[0].k, epochs[-1].k + 1e-3):
        if k == int(k) and 0 <= (place := int(k) - epochs[0].k) < len(epochs):
            canvas.text(xs[place], area.bottom + 13, str(int(k)), 13, MUTED, align=0.5)
    _marks(canvas, area, xs, epochs[:done])
    bests = height(np.array([epoch.best for epoch in epochs[:done]], dtype=float))
    steps = np.column_stack([np.repeat(xs[:done], 2)[1:], np.repeat(bests, 2)[:-1]])
    canvas.line(steps, GREEN, 3)
    points = np.column_stack([xs[:done], height(values[:done])])
    repeats = np.array([epoch.repeat for epoch in epochs[:done]])
    dots = points[:, None, :] + _DOT * min(5.5, max(2, pitch / 2))
    canvas.polygons(dots[repeats], PAPER, MUTED, 1.3)
    canvas.polygons(dots[~repeats], BLUE)
    canvas.circle(points[-1, 0], points[-1, 1], 10, "none", ORANGE, 3)


def _marks(canvas: Canvas, area: Box, xs: Floats, epochs: Sequence[Epoch]) -> None:
    """Rows under the axis: reinforcements, backtracks, and the rarer decisions."""
    taken = [-math.inf] * 3
    for x, epoch in zip(xs.tolist(), epochs, strict=False):
        for mark, _ in titles.marks(epoch):
            row = {"▲": 0, "◀": 1}.get(mark, 2)
            if mark == "↻":
                canvas.segments([[x, area.y], [x, area.bottom]], FAINT, 1.5)
            at = max(x, taken[row] + 14)  # a mark steps aside for the last, or is left out
            if at - x < 15:
                taken[row] = at
                colour = {"▲": GREEN, "◀": RED}.get(mark, INK)
                canvas.text(at, area.bottom + 30 + 16 * row, mark, 15, colour, align=0.5, bold=True)


def weights(
    canvas: Canvas, box: Box, state: State, ran_with: Sequence[float], reach: float
) -> None:
    """Bars from ω = 1 on a logarithmic scale that spans 1/`reach` to `reach`."""
    symbols.heading(canvas, box, "Weights ω", "bars: for the next epoch;  ◆ in this one")
    n = state.problem.n
    area = Box(box.x + 62, box.y + 32, box.width - 62, box.height - 56)
    middle, pitch = area.y + area.height / 2, area.width / n
    scale = area.height / 2 / math.log(reach)
    for weight in (reach, 1, 1 / reach):
        y = middle - math.log(weight) * scale
        canvas.segments([[area.x, y], [area.right, y]], MUTED if weight == 1 else PANEL, 1.5)
        digits = 3 if reach > 1.1 else 5
        canvas.text(area.x - 6, y, rounded(weight, digits), 12, MUTED, align=1, most=58, whole=True)
    xs = area.x + (np.arange(n) + 0.5) * pitch
    new, old = (np.log(np.clip(w, 1 / reach, reach)) * scale for w in (state.weights, ran_with))
    width = min(max(pitch * 0.7, 1), 40)
    bars = np.column_stack([xs - width / 2, np.full(n, middle), np.full(n, width), -new])
    canvas.rectangles(bars[state.packed], BLUE)
    canvas.rectangles(bars[~state.packed], SKY)
    points = np.column_stack([xs, middle - old])[~state.fixed]
    canvas.polygons(points[:, None, :] + _DIAMOND * min(5, max(1.2, pitch / 2)), INK)
    step = 1 if n <= 12 else int(MaxNLocator(7, integer=True).tick_values(0, n)[1])
    for item in range(step - 1, n, step):
        label = f"T{item + 1}"
        x = min(xs[item], box.right - text_width(label, 12) / 2)
        canvas.text(x, area.bottom + 14, label, 12, MUTED, align=0.5)


def changes(canvas: Canvas, box: Box, state: State, is_first: bool) -> None:
    """The packing, with what entered and left since the epoch before."""
    before = state.packed if is_first else state.previous_packed
    entered, left = state.packed & ~before, before & ~state.packed
    n, count = state.problem.n, int(state.packed.sum())
    symbols.heading(canvas, box, "Packing", f"{count} of {n} items")
    cells = symbols.grid_cells(Box(box.x, box.y + 26, box.width, box.height - 76), n, 54)
    nothing = np.zeros(n, dtype=bool)
    symbols.item_grid(canvas, cells, state, nothing, nothing)
    x, y, w, h = cells.T
    reach = np.clip(w / 5, 4, 7)
    for row, (flags, colour, sign, verb) in enumerate(
        ((entered, GREEN, "+", "entered"), (left, RED, "−", "left"))
    ):
        canvas.rectangles(cells[flags], "none", colour, min(4, w[0] / 4))
        for item in np.flatnonzero(flags)[:200].tolist():
            at, r = (
                (x[item] + w[item] - 2, y[item] + 2)
                if w[0] > 25
                else (x[item] + w[0] / 2, y[item] + h[0] / 2),
                reach[item],
            )
            canvas.circle(*at, r + 1.5, colour)
            strokes = [
                [(at[0] - r + 1, at[1]), (at[0] + r - 1, at[1])],
                [(at[0], at[1] - r + 1), (at[0], at[1] + r - 1)],
            ]
            canvas.segments(strokes[: 2 - row], PAPER, 2)
        items = np.flatnonzero(flags).tolist()
        names = (
            ", ".join(called(state.problem, item) for item in items)
            if 0 < len(items) < 3
            else listed(items, 6)
        )
        if not is_first:
            at_y = box.bottom - 32 + 21 * row
            canvas.text(box.x, at_y, f"{sign} {verb}", 14, colour, bold=True)
            canvas.text(box.x + 92, at_y, names, 14, most=box.width - 92)
