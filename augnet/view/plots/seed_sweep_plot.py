"""Plot every seed's result of a sweep, in a column for each method."""

from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from augnet.explain import seed_sweep as words
from augnet.explain.seed_sweep import SweepSummary
from augnet.view.palette import BLUE, GREEN, MUTED, ORANGE, PANEL, PAPER
from augnet.view.plots.axes import add_caption, axes_or_new, finish, literal
from augnet.view.short_names import cut

_HALF_WIDTH = 0.42  # of a column, in which the seeds stand from left to right


def sweep(summary: SweepSummary, ax: Axes | None = None) -> Axes:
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
        ax.scatter(places, values, 30, BLUE, edgecolors=PAPER, lw=0.5, zorder=3, label=words.SEED)
        if group.mean is not None:
            ax.hlines(group.mean, left, right, ORANGE, linewidth=3, label=words.AVERAGE)
        if group.greedy is not None:
            ax.hlines(group.greedy, column - 0.5, column + 0.5, MUTED, ":", label=words.GREEDY)
    if summary.optimum is not None:
        ax.axhline(summary.optimum, color=GREEN, lw=1, label=words.optimum_label(summary.optimum))
    ax.set(xlim=(-0.5, len(groups) - 0.5), xticks=[], ylabel=words.VALUE_AXIS)
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.spines[["top", "right"]].set_visible(False)
    handles = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    ax.legend(handles.values(), handles, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    caption = f"{words.count_label(summary)}: {summary.method}. {summary.sentence}"
    add_caption(ax, caption, _add_table(ax, summary), columns=96)
    return finish(ax, words.TITLE, summary.problem_name)


def _add_table(ax: Axes, summary: SweepSummary) -> Text:
    """Write each method's label and figures below its column. Return the table's foot."""
    columns = [[cut(group.label), *group.figures] for group in summary.groups]
    for row, name in enumerate([summary.option_label, *words.FIGURES], start=1):
        below = ax.get_xaxis_transform() + ScaledTranslation(
            0, -0.2 * row, ax.figure.dpi_scale_trans
        )
        ax.text(-0.5, 0, name, ha="right", color=MUTED, transform=below)
        for place, column in enumerate(columns):
            cell = column[row - 1]
            ax.text(place, 0, cell, ha="center", transform=below, **literal(cell))
    return ax.text(0.5, 0, " ", transform=blended_transform_factory(ax.transAxes, below))
