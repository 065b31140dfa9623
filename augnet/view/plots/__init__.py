"""Still plots. Each takes an `ax`, makes one with pyplot if it gets none, and returns it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm, TwoSlopeNorm
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator

from augnet.errors import SettingsError
from augnet.explain import titles
from augnet.problem import Problem
from augnet.search import Result
from augnet.trace import Trace, timeline
from augnet.view.palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, PAPER, SKY

_MOST_NAMED = 30  # items; beyond this an axis shows numbers only


def network(source: Problem | Trace, ax: Axes | None = None) -> Axes:
    """Figure 1: the three layers and the signals between them."""
    problem, ax = source.problem if isinstance(source, Trace) else source, _axes(ax)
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
    return _titled(ax, f"The network: {_short(problem.name)}")


def convergence(source: Trace | Result, ax: Axes | None = None) -> Axes:
    """KV of each epoch and the best so far, against the bound."""
    ax = _axes(ax)
    epochs = _epochs(source) if isinstance(source, Trace) else source.history
    bound = source.header.upper_bound if isinstance(source, Trace) else source.upper_bound
    size = 5 if len(epochs) < 200 else 2
    for repeat, label, colour, fill in (
        (True, "repeat", FAINT if size < 5 else MUTED, "none"),
        (False, "new packing", BLUE, BLUE),
    ):
        if points := [(epoch.k, epoch.value) for epoch in epochs if epoch.repeat == repeat]:
            k, values = zip(*points, strict=True)
            ax.plot(
                k, values, "o", markersize=size, color=colour, markerfacecolor=fill, label=label
            )
    best = [epoch.best for epoch in epochs]
    ax.step(
        [epoch.k for epoch in epochs],
        best,
        where="post",
        color=GREEN,
        linewidth=2,
        label="best so far",
    )
    ax.axhline(bound, color=INK, linestyle="--", label="upper bound")
    ax.set(xlabel="epoch k", ylabel="KV")
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, -0.14),
        ncols=4,
        frameon=False,
        fontsize=9,
        columnspacing=0.8,
        handletextpad=0.4,
    )
    ax.spines[["top", "right"]].set_visible(False)
    return _titled(ax, f"KV by epoch: {_short(source.problem.name)}")


def weights(trace: Trace, ax: Axes | None = None) -> Axes:
    """A heat map of the ω that each epoch ran with."""
    ax, epochs = _axes(ax), _epochs(trace)
    table = np.array([epoch.weights for epoch in epochs]).T
    # The scale leaves out the wildest weights, or one of 1e-6 would wash out all the others.
    moves = np.abs(table - 1)
    reach = float(np.quantile(moves, 0.99) or moves.max() or 0.01)
    centred = reach <= 3
    low, high = (max(0, 1 - reach), 1 + reach) if centred else np.quantile(table, [0.01, 0.99])
    image = ax.imshow(
        table,
        cmap="PuOr_r" if centred else "cividis",
        norm=TwoSlopeNorm(1, low, high) if centred else LogNorm(low, high),
        aspect="auto",
        interpolation="nearest",
        extent=_extent(trace, epochs),
    )
    ax.figure.colorbar(image, ax=ax, label="weight ω", extend="both")
    return _titled(_items_by_epochs(ax, trace.problem), "Weights")


def packings(trace: Trace, ax: Axes | None = None) -> Axes:
    """The items that each epoch packed."""
    ax, epochs = _axes(ax), _epochs(trace)
    table = np.zeros((trace.problem.n, len(epochs)))
    for column, epoch in enumerate(epochs):
        table[list(epoch.packed), column] = 1 if epoch.repeat else 2
    colours, extent = ListedColormap([PAPER, SKY, BLUE]), _extent(trace, epochs)
    ax.imshow(
        table, cmap=colours, vmin=0, vmax=2, aspect="auto", interpolation="nearest", extent=extent
    )
    return _titled(_items_by_epochs(ax, trace.problem), "Items packed (pale in a repeat)")


def strategies(static: Result, dynamic: Result, ax: Axes | None = None) -> Axes:
    """The gap of two searches as their epochs go by, usually a static and a dynamic one."""
    ax = _axes(ax)
    for result, colour, style in ((static, BLUE, "-"), (dynamic, ORANGE, "--")):
        gaps = [
            100 * (1 - epoch.best / (result.upper_bound or 1)) * bool(result.upper_bound)
            for epoch in result.history
        ]
        k = [epoch.k for epoch in result.history]
        name = f"{result.settings.to_dict()['strategy']}: {result.gap_percent:.2f}%"
        ax.step(k, gaps, where="post", color=colour, linestyle=style, linewidth=2, label=name)
    ax.set(xlabel="epoch k, repeats included", ylabel="gap of the best so far, %", xscale="log")
    ax.legend(frameon=False)
    ax.spines[["top", "right"]].set_visible(False)
    method = titles.heuristic_name(static.settings.to_dict()["heuristic"])
    return _titled(ax, f"Static beside dynamic: {_short(static.problem.name)}, {method}")


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def _titled(ax: Axes, title: str) -> Axes:
    ax.set_title(title, parse_math=False, fontsize=12)
    return ax


def _short(name: str, most: int = 24) -> str:
    name = " ".join(name.split())
    return name if len(name) <= most else name[: most - 1] + "…"


def _epochs(trace: Trace) -> list[timeline.Epoch]:
    if not isinstance(trace, Trace) or not (epochs := trace.epochs):
        raise SettingsError("This plot needs a trace with at least one whole epoch.")
    return epochs


def _extent(trace: Trace, epochs: Sequence[timeline.Epoch]) -> tuple[float, float, float, float]:
    return epochs[0].k - 0.5, epochs[-1].k + 0.5, trace.problem.n + 0.5, 0.5


def _items_by_epochs(ax: Axes, problem: Problem) -> Axes:
    ax.set_xlabel("epoch k")
    ax.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    if problem.n > _MOST_NAMED:
        ax.set_ylabel("item")
        return ax
    names = [
        f"T{i}" if name == f"T{i}" else f"{_short(name, 18)}  T{i}"
        for i, name in enumerate(problem.items, start=1)
    ]
    ax.set_yticks(
        range(1, problem.n + 1), names, parse_math=False, fontsize=10 if problem.n < 16 else 7
    )
    return ax
