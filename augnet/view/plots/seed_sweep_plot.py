"""Compare methods: every seed's result of a sweep, or the best so far as the epochs go by."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from augnet.base.number_format import counted, exact
from augnet.explain.labels import titles
from augnet.explain.verdict import Proof, optimum_of
from augnet.search import Result
from augnet.view.palette import BLUE, GREEN, MUTED, ORANGE, PANEL, PAPER, SERIES
from augnet.view.plots.axes import add_caption, axes_or_new, finish, is_narrow, literal, type_size
from augnet.view.short_names import cut

if TYPE_CHECKING:
    from augnet.bench.seed_sweep.summary import SweepSummary

_HALF_WIDTH = 0.42  # of a column, in which the seeds stand from left to right
_DASHES = "-", "--", "-.", (0, (1, 1))  # so that a race reads without colour too


def sweep(summary: "SweepSummary", ax: Axes | None = None) -> Axes:
    """Plot the best value of every search of a sweep, against greedy and the optimum.

    Parameters
    ----------
    summary : SweepSummary
        What `augnet.bench.SeedSweep.summary` returns.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    ax, groups = axes_or_new(ax, (9, 6)), summary.groups
    step = 2 * _HALF_WIDTH / len(summary.seeds)
    offset = {seed: (place + 0.5) * step - _HALF_WIDTH for place, seed in enumerate(summary.seeds)}
    for column, group in enumerate(groups):
        left, right = column - _HALF_WIDTH, column + _HALF_WIDTH
        ax.axvspan(left - 0.04, right + 0.04, color=PANEL, zorder=0)
        places = [column + offset[result.seed] for result in group.results]
        values = [result.value for result in group.results]
        ax.scatter(places, values, 30, BLUE, edgecolors=PAPER, lw=0.5, zorder=3, label="one seed")
        if group.mean is not None:
            ax.hlines(group.mean, left, right, ORANGE, linewidth=3, label="average")
        if group.greedy is not None:
            ax.hlines(group.greedy, column - 0.5, column + 0.5, MUTED, ":", label="greedy")
    if summary.optimum is not None:
        ax.axhline(summary.optimum, color=GREEN, lw=1, label=summary.optimum_label)
    ax.set(xlim=(-0.5, len(groups) - 0.5), xticks=[], ylabel="best value found")
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.spines[["top", "right"]].set_visible(False)
    handles = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    ax.legend(handles.values(), handles, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    caption = f"{summary.count}: {summary.method}. {summary.sentence}"
    add_caption(ax, caption, _add_table(ax, summary))
    return finish(ax, "The result of each seed", summary.problem_name)


def race(summary: "SweepSummary", ax: Axes | None = None, *, caption: bool = True) -> Axes:
    """Plot the best value so far against epochs, as the median and quartiles of a sweep's seeds.

    Parameters
    ----------
    summary : SweepSummary
        What `augnet.bench.SeedSweep.summary` returns. `SeedSweep.race` makes a fair sweep for it.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure. At a column's width there is no caption.
    caption : bool, default True
        Whether to say below the plot what ran, and whether the lead may be luck.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    ax = axes_or_new(ax, (9, 6))
    groups = [group for group in summary.groups if group.results]
    last = max((result.attempts for group in groups for result in group.results), default=0)
    for group, colour, dashes in zip(groups, SERIES, cycle(_DASHES), strict=False):
        epochs, (low, median, high) = group.quartiles(last)
        ax.fill_between(epochs, low, high, step="post", color=colour, alpha=0.17, linewidth=0)
        ax.step(epochs, median, where="post", c=colour, ls=dashes, label=cut(group.name, 28))
    if summary.optimum is not None:
        ax.axhline(summary.optimum, color=MUTED, lw=0.8, label=summary.optimum_label)
    ax.locator_params(axis="x", nbins=5, integer=True)
    _label_race(ax, "best value so far", "lower right")
    if caption and not is_narrow(ax):
        add_caption(ax, f"{summary.count}: {summary.method}. {summary.sentence}", ax.xaxis.label)
    seeds = counted(max((len(group.results) for group in groups), default=0), "seed")
    return finish(ax, f"Median and quartiles of {seeds}", summary.problem_name)


def strategies(
    static: Result, dynamic: Result, ax: Axes | None = None, *, prove: Proof = True
) -> Axes:
    """Plot the gap of two searches to the bound, as their epochs go by.

    One seed cannot tell which strategy is better. `race` draws many.

    Parameters
    ----------
    static, dynamic : Result
        Two searches of one problem, usually a static and a dynamic one.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.
    prove : bool, float or Optimum, default True
        How to come by the optimum, as in `augnet.animate`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    ax, bound = axes_or_new(ax), static.upper_bound

    def gap(value: float) -> float:
        return 100 * (1 - value / bound) if bound else 0

    for result, colour, style in ((static, BLUE, "-"), (dynamic, ORANGE, "--")):
        k, gaps = [e.k for e in result.history], [gap(e.best) for e in result.history]
        name = f"{result.settings.to_dict()['strategy']} {exact(result.value)}"
        ax.step(k, gaps, where="post", color=colour, linestyle=style, linewidth=2, label=name)
    if optimum := optimum_of(static.problem, prove):  # which has a gap too
        label = f"optimum {exact(optimum.value)}"
        ax.axhline(gap(optimum.value), color=GREEN, label=label, zorder=1)
    ax.set_xscale("log")
    _label_race(ax, "gap of the best so far to the bound, %", "best")
    header = static.record.header
    method = titles.heuristic_name(header.settings["heuristic"], header.own_nodes)
    add_caption(ax, "One seed shows what can happen, not which strategy is better.", ax.xaxis.label)
    return finish(ax, f"Static beside dynamic, {method}", static.problem.name)


def _label_race(ax: Axes, quantity: str, corner: Any) -> None:
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.set(xmargin=0, xlabel="epoch k, repeats included", ylabel=quantity)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    for text in ax.legend(loc=corner, frameon=False, fontsize=type_size(ax)).get_texts():
        text.set(**literal(text.get_text()))
    ax.spines[["top", "right"]].set_visible(False)


def _add_table(ax: Axes, summary: "SweepSummary") -> Text:
    """Write each method's label and figures below its column. Return the table's foot."""
    columns = [[cut(group.label), *group.figures] for group in summary.groups]
    for row, name in enumerate([summary.option_label, *summary.rows], start=1):
        below = ax.get_xaxis_transform() + ScaledTranslation(
            0, -0.2 * row, ax.figure.dpi_scale_trans
        )
        ax.text(-0.5, 0, name, ha="right", color=MUTED, transform=below)
        for place, column in enumerate(columns):
            cell = column[row - 1]
            ax.text(place, 0, cell, ha="center", transform=below, **literal(cell))
    return ax.text(0.5, 0, " ", transform=blended_transform_factory(ax.transAxes, below))
