"""The network as the paper's Figure 1 draws it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from augnet.problem import Problem
from augnet.trace import Trace
from augnet.view.labels import cut
from augnet.view.palette import BLUE, INK, MUTED, ORANGE, PAPER, SKY
from augnet.view.plots.common import axes_or_new, titled


def network(source: Problem | Trace, ax: Axes | None = None) -> Axes:
    """Figure 1: the three layers and the signals between them."""
    problem, ax = source.problem if isinstance(source, Trace) else source, axes_or_new(ax)
    shown = list(range(problem.n)) if problem.n <= 8 else [0, 1, 2, 3, None, problem.n - 1]
    heights = np.linspace(1, -1, len(shown)) if len(shown) > 1 else [0.0]

    def arrow(
        start: tuple[float, float], end: tuple[float, float], colour: str, **style: object
    ) -> None:
        patch = FancyArrowPatch(
            start, end, arrowstyle="-|>", mutation_scale=11, shrinkA=13, shrinkB=13
        )
        patch.set(color=colour, **style)
        ax.add_patch(patch)

    def node(x: float, y: float, name: str, fill: str) -> None:
        ax.plot(x, y, "o", markersize=23, color=fill, markeredgecolor=INK)
        ax.text(
            x,
            y,
            name,
            ha="center",
            va="center",
            fontweight="bold",
            fontsize=10 if len(name) < 3 else 6,
        )

    for item, y in zip(shown, heights, strict=True):
        if item is None:
            ax.text(1, y, "⋮", ha="center", va="center", fontsize=18)
            continue
        arrow((0, 0), (1, y), MUTED)
        arrow((1, y), (2, 0), BLUE, linewidth=1.6)
        arrow((2, 0), (1, y), ORANGE, linestyle="--", connectionstyle="arc3,rad=-0.1")
        node(1, y, f"T{item + 1}", SKY)
    ax.plot([2, 2, 0], [0, -1.3, -1.3], color=INK, linewidth=1, zorder=0)
    ax.annotate(
        "",
        (0, 0),
        (0, -1.3),
        arrowprops={"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 13},
    )
    node(0, 0, "I", PAPER)
    node(2, 0, "K", PAPER)
    ax.text(0.4, 0.72, "OFI", color=MUTED, ha="right")
    ax.text(1.55, 0.72, "OFTK, weighted by ω", color=BLUE)
    ax.text(1.2, -1.1, "OFKT (dashed)", color=INK)
    ax.text(1, -1.36, "OFKI: 1 next pass, 2 next epoch, 0 stop", ha="center", va="top")
    ax.set(xlim=(-0.2, 2.35), ylim=(-1.55, 1.2))
    ax.set_axis_off()
    return titled(ax, f"The network: {cut(problem.name)}")
