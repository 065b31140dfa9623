"""Plot the value of every epoch of a search, with the learning decisions that explain its dips."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from augnet.base.arrays import Flags, Floats
from augnet.explain.labels import captions, plot_labels
from augnet.explain.overview import Search, overview_of, record_of
from augnet.explain.verdict import Proof, ReferenceValue, optimum_of
from augnet.search import SearchRecord
from augnet.view.palette import BLUE, CREAM, FAINT, GREEN, INK, MUTED, ORANGE, RED
from augnet.view.plots.axes import add_caption, axes_or_new, finish

_REFERENCE_STYLES = {"greedy": (MUTED, ":"), "optimum": (GREEN, "-"), "bound": (INK, "--")}
_MOST_LARGE_DOTS = 200


def convergence(source: Search, ax: Axes | None = None, *, prove: Proof = True) -> Axes:
    """Plot KV by epoch and the best so far, against greedy, the optimum and the bound.

    Restarts, backtracks and the second stage of the dynamic strategy are marked.

    Parameters
    ----------
    source : Result, SearchRecord or Trace
        The search.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.
    prove : bool, float or Optimum, default True
        How to come by the optimum, as in `augnet.animate`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    SettingsError
        If the search has no whole epoch.
    """
    record = record_of(source)
    overview, ax = overview_of(source, optimum_of(record.problem, prove)), axes_or_new(ax)
    k = record.k.astype(float)
    draw_values(ax, k, record.value, record.repeat, captions.REPEAT)
    ax.step(k, record.best, where="post", color=BLUE, linewidth=2, label=captions.BEST)
    draw_references(ax, overview.references)
    _draw_restarts(ax, record)
    draw_backtracks(ax, k[record.backtracked], plot_labels.BACKTRACK)
    draw_stage_two(ax, k, record.stage == 2, plot_labels.STAGE_TWO)
    ax.set(xlabel=plot_labels.epoch_axis(record.complete), ylabel=plot_labels.VALUE)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.spines[["top", "right"]].set_visible(False)
    legend = ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, frameon=False, fontsize=9
    )
    add_caption(ax, plot_labels.why_values_jump(record), below=legend, columns=92)
    return finish(ax, plot_labels.CONVERGENCE, record.problem.name)


def draw_values(ax: Axes, x: Floats, values: Floats, repeat: Flags, repeat_label: str) -> None:
    """Draw a dot for each epoch: filled for a new packing, and hollow for a repeat."""
    is_few = len(x) < _MOST_LARGE_DOTS
    for chosen, label, colour, fill in (
        (repeat, repeat_label, MUTED if is_few else FAINT, "none"),
        (~repeat, captions.NEW, BLUE, BLUE),
    ):
        if chosen.any():
            size = 5 if is_few else 2
            ax.plot(x[chosen], values[chosen], "o", ms=size, color=colour, mfc=fill, label=label)
    ax.ticklabel_format(axis="y", useOffset=False)


def draw_references(ax: Axes, references: Iterable[ReferenceValue]) -> None:
    """Draw greedy, the optimum and the bound as horizontal lines."""
    for term, value, text in references:
        colour, style = _REFERENCE_STYLES[term]
        ax.axhline(value, color=colour, linestyle=style, label=f"{term} {text}", zorder=1)


def draw_backtracks(ax: Axes, x: Floats, label: str) -> None:
    """Mark along the foot of the axes the epochs after which the weights went back to the best."""
    if len(x):
        marker = "<" if len(x) < _MOST_LARGE_DOTS / 4 else "|"
        foot = ax.get_xaxis_transform()
        ax.plot(x, np.full(len(x), 0.03), marker, color=RED, mew=0.4, transform=foot, label=label)


def draw_stage_two(ax: Axes, x: Floats, is_stage_two: Flags, label: str | None = None) -> None:
    """Shade the epochs of the dynamic strategy's second stage."""
    if is_stage_two.any():
        edges, shaded = np.column_stack([x - 0.5, x + 0.5]).ravel(), is_stage_two.repeat(2).tolist()
        height = ax.get_xaxis_transform()
        ax.fill_between(edges, 0, 1, shaded, color=CREAM, transform=height, zorder=0, label=label)


def _draw_restarts(ax: Axes, record: SearchRecord) -> None:
    if starts := [run.first_epoch - 0.5 for run in record.runs[1:]]:
        height, label = ax.get_xaxis_transform(), plot_labels.RESTART
        ax.vlines(starts, 0, 1, ORANGE, linewidth=0.7, transform=height, zorder=0.5, label=label)
