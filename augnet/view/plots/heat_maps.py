"""Items × epochs: the weights, and the packings."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import FuncNorm, ListedColormap
from matplotlib.ticker import MaxNLocator

from augnet.base.arrays import Floats
from augnet.base.number_format import digits_apart, rounded
from augnet.explain.labels import plot_labels as words
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.trace.epochs import Epoch
from augnet.view.palette import BLUE, PAPER, SKY
from augnet.view.plots.common import axes_or_new, epochs_of, plain, titled
from augnet.view.short_names import cut, distinct

_MOST_NAMED = 30  # items; beyond this an axis shows numbers only
_WIDEST_FACTOR = 100  # weights further from 1 than this all have the colour of the scale's end


def weights(trace: Trace, ax: Axes | None = None) -> Axes:
    """A heat map of the ω that each epoch ran with."""
    ax, epochs = axes_or_new(ax), epochs_of(trace)
    table = np.array([epoch.weights for epoch in epochs]).T
    norm = _around_one(table)
    extent = _extent(trace, epochs)
    image = ax.imshow(
        table, cmap="PuOr_r", norm=norm, aspect="auto", interpolation="nearest", extent=extent
    )
    bar = ax.figure.colorbar(image, ax=ax, label=words.WEIGHT, extend="both")
    ticks = np.asarray(norm.inverse(np.linspace(0, 1, 7))).round(12).tolist()
    digits = digits_apart(*ticks[3:5])
    bar.set_ticks(ticks, labels=[rounded(tick, digits) for tick in ticks])
    bar.minorticks_off()
    return titled(_items_by_epochs(ax, trace.problem), words.WEIGHTS)


def packings(trace: Trace, ax: Axes | None = None) -> Axes:
    """The items that each epoch packed."""
    ax, epochs = axes_or_new(ax), epochs_of(trace)
    table = np.zeros((trace.problem.n, len(epochs)))
    for column, epoch in enumerate(epochs):
        table[list(epoch.packed), column] = 1 if epoch.repeat else 2
    colours, extent = ListedColormap([PAPER, SKY, BLUE]), _extent(trace, epochs)
    ax.imshow(
        table, cmap=colours, vmin=0, vmax=2, aspect="auto", interpolation="nearest", extent=extent
    )
    return titled(_items_by_epochs(ax, trace.problem), words.PACKINGS)


def _around_one(table: Floats) -> FuncNorm:
    """A scale that is fine near ω = 1 and coarse far from it, so wild weights wash nothing out."""

    def logarithm(weights: Floats) -> Floats:
        return np.log(np.clip(weights, 1e-300, 1e300))

    moves = np.abs(logarithm(table[table != 1])) if (table != 1).any() else np.array([0.01])
    reach = float(np.clip(np.quantile(moves, 0.99), 1e-9, np.log(_WIDEST_FACTOR)))
    unit = float(np.clip(np.median(moves), reach / 50, 0.2))
    scale = (
        lambda weights: np.arcsinh(logarithm(weights) / unit),
        lambda places: np.exp(np.clip(unit * np.sinh(places), -600, 600)),
    )
    return FuncNorm(scale, np.exp(-reach), np.exp(reach))


def _extent(trace: Trace, epochs: Sequence[Epoch]) -> tuple[float, float, float, float]:
    return epochs[0].k - 0.5, epochs[-1].k + 0.5, trace.problem.n + 0.5, 0.5


def _items_by_epochs(ax: Axes, problem: Problem) -> Axes:
    ax.set_xlabel(words.EPOCH)
    ax.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    if problem.n > _MOST_NAMED:
        ax.set_ylabel(words.ITEM)
        return ax
    short = distinct(problem.items, partial(cut, most=18))
    names = [f"T{i}" if name == f"T{i}" else f"{name}  T{i}" for i, name in enumerate(short, 1)]
    size = 10 if problem.n < 16 else 7
    ax.set_yticks(range(1, problem.n + 1), names, fontsize=size, **plain("".join(names)))
    return ax
