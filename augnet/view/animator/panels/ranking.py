"""The items ranked by G, with the winner marked and the misfits shown as such."""

import math

import numpy as np

from augnet.base.numerals import exact, rounded
from augnet.explain.knapsack import ranking
from augnet.network import Action
from augnet.trace import State
from augnet.view.animator.canvas import Box, Canvas
from augnet.view.animator.panels.symbols import heading
from augnet.view.palette import INK, MUTED, ORANGE, PAPER, RED, SKY

_VERDICTS = {
    Action.ASSIGN: ("◀ goes in", "◀ went in"),
    Action.REMOVE: ("◀ comes out", "◀ came out"),
    Action.RESTORE: ("◀ goes back", "◀ went back"),
}


def draw(canvas: Canvas, box: Box, state: State) -> None:
    """As many of the top contenders as there is room for; the winner is always among them."""
    choice = state.choice
    if choice is None:
        heading(canvas, box, "Utility G")
        canvas.text(box.x, box.y + 44, "K has not ranked the items yet.", 15, MUTED)
        return
    order, numbers = ranking(state), state.utilities
    title, rule = f"Utility G in pass {choice.t}", "the largest that fits goes in"
    if choice.action == Action.RESTORE:
        numbers = state.problem.values
        removed = (state.moved_in_pass > 0) & ~state.packed
        order = sorted(
            [choice.item or 0, *np.flatnonzero(removed).tolist()], key=lambda i: (-numbers[i], i)
        )
        title, rule = f"Value c in pass {choice.t}", "the largest removed that fits goes back"
    elif state.heuristic.starts_full:
        rule = "the smallest comes out"
    elif state.header.settings.get("reading") == "printed":
        rule = "the largest goes in, if it fits"
    heading(canvas, box, title, rule)

    room = int((box.height - 26) // 19)
    shown = order[: room if len(order) <= room else room - 1]
    if choice.item in order and choice.item not in shown:
        shown[-1] = choice.item
    pitch = min(30, (box.height - 26) / max(len(shown) + (len(shown) < len(order)), 1))
    longest = max((numbers[item] for item in shown if math.isfinite(numbers[item])), default=1) or 1
    named = any(state.problem.items[item] != f"T{item + 1}" for item in range(state.problem.n))
    start, end = box.x + (178 if named else 58), box.right - 204
    for row, item in enumerate(shown):
        y, winner, misfit = (
            box.y + 26 + (row + 0.5) * pitch,
            item == choice.item,
            state.misfits[item],
        )
        used = canvas.text(box.x, y, f"T{item + 1}", 14, bold=winner) + 7
        if named:
            canvas.text(
                box.x + used, y, state.problem.items[item], 14, most=start - box.x - used - 8
            )
        length = (end - start) * max(0, min(numbers[item] / longest, 1))
        fill, edge = (ORANGE, INK) if winner else (PAPER, RED) if misfit else (SKY, "none")
        canvas.rectangles([start, y - pitch * 0.34, length, pitch * 0.68], fill, edge, 1.5)
        number = (exact if numbers is not state.utilities else rounded)(numbers[item])
        canvas.text(start + length + 6, y, number, 14, bold=winner, most=100, whole=True)
        if winner or misfit:
            verdict = _VERDICTS[choice.action][choice.t < state.t] if winner else "✕ does not fit"
            canvas.text(box.right, y, verdict, 13, INK if winner else RED, align=1, bold=winner)
    if len(shown) < len(order):
        hidden = [item for item in order if item not in shown]
        misfits = int(state.misfits[hidden].sum())
        rest = f"and {len(hidden)} more" + f", of which {misfits} do not fit" * bool(misfits)
        canvas.text(box.x, box.y + 26 + (len(shown) + 0.5) * pitch, rest, 13, MUTED)
    if not order:
        canvas.text(box.x, box.y + 44, "No item competes.", 15, MUTED)
