"""What the knapsack holds: the use of each resource, and KV against the bound."""

import numpy as np

from augnet.base.arrays import Floats
from augnet.base.numerals import exact, rounded
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.symbols import heading
from augnet.view.palette import BLUE, FAINT, GREEN, INK, MUTED, PANEL, RED

MOST_ROWS = 5  # beyond this the resources stand side by side


def resources_height(m: int) -> float:
    """The height that `resources` needs."""
    return 26 + 23 * m if m <= MOST_ROWS else 140


def resources(canvas: Canvas, box: Box, state: State) -> None:
    """A bar for each resource, on a scale where the capacities line up."""
    problem = state.problem
    capacities = np.where(problem.capacities > 0, problem.capacities, np.inf)
    used = np.where(state.residual < 0, 1e9, 0.0)
    used = np.where(problem.capacities > 0, 1 - state.residual / capacities, used)
    everything = float((problem.requirements.sum(axis=1) / capacities).max())
    scale = min(max(everything, 1.1), 5) if state.heuristic.starts_full else 1.0
    within, beyond = np.clip(used, 0, 1) / scale, np.clip(used - 1, 0, scale - 1) / scale
    draw = _rows if problem.m <= MOST_ROWS else _columns
    draw(canvas, box, state, within, beyond, 1 / scale)


def _room(state: State, j: int) -> str:
    left = state.residual[j]
    return f"{rounded(-left, 6)} over" if left < 0 else f"{rounded(left, 6)} left"


def _rows(
    canvas: Canvas, box: Box, state: State, within: Floats, beyond: Floats, limit: float
) -> None:
    remark = (
        "ERU is the excess over the mark" if state.heuristic.starts_full else "RC is what is left"
    )
    heading(canvas, box, "Resources", remark)
    start, length = box.x + 110, box.width - 300
    for j, name in enumerate(state.problem.resources):
        y = box.y + 37 + 23 * j
        canvas.text(box.x, y, name, 14, most=102)
        canvas.rectangles([start, y - 8, length * limit, 16], PANEL, FAINT)
        canvas.rectangles([start, y - 8, length * within[j], 16], BLUE)
        canvas.rectangles([start + length * limit, y - 5, length * beyond[j], 10], RED)
        canvas.segments(
            [[start + length * limit, y - 10], [start + length * limit, y + 10]], INK, 2
        )
        over, capacity = state.residual[j] < 0, rounded(state.problem.capacities[j], 6)
        words = f"{_room(state, j)} {'' if over else 'of '}{capacity}"
        canvas.text(box.right, y, words, 14, RED if over else INK, align=1, most=182, whole=True)


def _columns(
    canvas: Canvas, box: Box, state: State, within: Floats, beyond: Floats, limit: float
) -> None:
    problem, tightest = state.problem, int(np.argmax(within + beyond))
    over = int((state.residual < 0).sum())
    remark = f"{over} over; worst" if over else "tightest"
    heading(
        canvas,
        box,
        "Resources",
        f"{remark}: {_room(state, tightest)} in {problem.resources[tightest]}",
        whole=False,
    )
    pitch, height, floor = (box.width - 66) / problem.m, box.height - 48, box.bottom - 18
    x, ones = box.x + pitch * np.arange(problem.m), np.ones(problem.m)
    width, mark = ones * pitch * 0.8, floor - height * limit
    canvas.rectangles(np.column_stack([x, ones * mark, width, ones * height * limit]), PANEL)
    canvas.rectangles(np.column_stack([x, floor - height * within, width, height * within]), BLUE)
    canvas.rectangles(
        np.column_stack([x + width / 5, mark - height * beyond, width * 0.6, height * beyond]), RED
    )
    canvas.segments([[box.x, mark], [box.right - 64, mark]], INK, 1.5)
    canvas.text(box.right, mark, "capacity", 13, MUTED, align=1)
    step = 1 if problem.m <= 12 else int(5 * np.ceil(problem.m / 50))
    for j in sorted({0, *range(step - 1, problem.m, step)}):
        label = problem.resources[j] if step == 1 else str(j + 1)
        canvas.text(
            x[j] + width[j] / 2, floor + 10, label, 12, MUTED, align=0.5, most=step * pitch - 3
        )


def value(canvas: Canvas, box: Box, state: State) -> None:
    """KV as a bar, with marks for the bound and the best so far."""
    bound, best = state.header.upper_bound, state.best_value
    remark = f"▼ bound {rounded(bound)}" + (
        f"    ▲ best so far {exact(best)}" if best is not None else ""
    )
    heading(canvas, box, f"KV = {exact(state.value)}", remark)
    top = max(bound, float(state.problem.values.sum()) * state.heuristic.starts_full) or 1
    scale, y = (box.width - 6) / top, box.y + 30
    canvas.rectangles([box.x, y, box.width - 6, 14], PANEL, FAINT)
    canvas.rectangles([box.x, y, min(state.value, top) * scale, 14], BLUE)
    for amount, colour, base, tip in ((bound, INK, y - 9, y + 2), (best, GREEN, y + 23, y + 12)):
        if amount is not None:
            x = box.x + amount * scale
            canvas.polygons([[(x - 6, base), (x + 6, base), (x, tip)]], colour)
