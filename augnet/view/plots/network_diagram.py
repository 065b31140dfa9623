"""Plot the network's three layers and their edges, as the paper's Figure 1 does."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from augnet.explain.labels.glossary import GLOSSARY
from augnet.problem import Problem
from augnet.search import Search, record_of
from augnet.view.palette import BLUE, INK, MUTED, ORANGE, PAPER, SKY
from augnet.view.plots.axes import axes_or_new, finish


def network(source: Problem | Search, ax: Axes | None = None) -> Axes:
    """Plot the paper's Figure 1: the three layers, and the signals between them.

    Parameters
    ----------
    source : Problem, Result, SearchRecord or Trace
        The problem, or a search of it. Of more than 8 items, five are drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    if not isinstance(source, Problem):
        (record := record_of(source)).header.require_figure_1("The plot of the network")
        source = record.problem
    problem, ax = source, axes_or_new(ax)
    shown = list(range(problem.n)) if problem.n <= 8 else [0, 1, 2, 3, None, problem.n - 1]
    heights = np.linspace(1, -1, len(shown)) if len(shown) > 1 else [0.0]

    def arrow(
        start: tuple[float, float], end: tuple[float, float], colour: str, **style: object
    ) -> None:
        patch = FancyArrowPatch(start, end, shrinkA=13 if start[1] >= -1 else 0, shrinkB=13)
        patch.set(arrowstyle="-|>", mutation_scale=11, color=colour, **style)
        ax.add_patch(patch)

    def node(x: float, y: float, name: str, fill: str) -> None:
        ax.plot(x, y, "o", markersize=23, color=fill, markeredgecolor=INK)
        size = 10 if len(name) < 3 else 6
        ax.text(x, y, name, ha="center", va="center", fontweight="bold", fontsize=size)

    for item, y in zip(shown, heights, strict=True):
        if item is None:
            ax.text(1, y, "⋮", ha="center", va="center", fontsize=18)
            continue
        arrow((0, 0), (1, y), MUTED)
        arrow((1, y), (2, 0), BLUE, linewidth=1.6)
        arrow((2, 0), (1, y), ORANGE, linestyle="--", connectionstyle="arc3,rad=-0.1")
        node(1, y, f"T{item + 1}", SKY)
    ax.plot([2, 2, 0], [0, -1.3, -1.3], color=INK, linewidth=1, zorder=0)
    arrow((0, -1.3), (0, 0), INK)
    for x, name, beside, align in ((0, "I", -0.13, "right"), (2, "K", 2.13, "left")):
        node(x, 0, name, PAPER)
        words = GLOSSARY[name].words.replace(" ", "\n")
        ax.text(beside, 0, words, color=MUTED, ha=align, va="center")
    ax.text(0.4, 0.72, "OFI", color=MUTED, ha="right")
    ax.text(1.55, 0.72, "OFTK, weighted by ω", color=BLUE)
    ax.text(1.2, -1.1, "OFKT (dashed)", color=INK)
    ax.text(1, -1.36, "OFKI: 1 next pass, 2 next epoch, 0 stop", ha="center", va="top")
    ax.set(xlim=(-0.4, 2.5), ylim=(-1.55, 1.2))
    ax.set_axis_off()
    return finish(ax, "The network", problem.name)
