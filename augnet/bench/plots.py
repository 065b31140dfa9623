"""Plots of bench results."""

from collections.abc import Mapping, Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from augnet.bench import paper
from augnet.bench.summary import ALL_SIZES, Summary
from augnet.files import PathLike
from augnet.view.figures import save_figure
from augnet.view.palette import BLUE, INK, MARKERS, PANEL, SERIES


def gap_against_time(summaries: Sequence[Summary], ax: Axes) -> Axes:
    """A line for each method, through its time limits, with the range of the seeds."""
    overall = [summary for summary in summaries if summary.size == ALL_SIZES]
    methods = dict.fromkeys(summary.method for summary in overall)
    for method, colour, marker in zip(methods, cycle(SERIES), cycle(MARKERS)):
        points = sorted((s for s in overall if s.method == method), key=lambda s: s.seconds)
        seconds = [point.seconds for point in points]
        ax.plot(seconds, [p.gap_percent for p in points], marker=marker, color=colour, label=method)
        ax.vlines(seconds, *zip(*(point.seed_range for point in points), strict=True), color=colour)
    ax.set(
        xscale="log", xlabel="seconds a problem", ylabel="average gap, %", title="Gap against time"
    )
    low, high = ax.get_xlim()
    ax.set_xlim(low / 1.5, high * 1.5)
    ax.xaxis.set(
        major_locator=LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)),
        major_formatter=FormatStrFormatter("%g"),
        minor_formatter=NullFormatter(),
    )
    return _finished(ax)


def gap_by_size(summaries: Sequence[Summary], ax: Axes) -> Axes:
    """Each method's average gap at each size of problem."""
    by_size = [summary for summary in summaries if summary.size != ALL_SIZES]
    sizes = list(dict.fromkeys(summary.size for summary in by_size))
    labels = dict.fromkeys(summary.label for summary in by_size)
    for place, (label, colour, marker) in enumerate(zip(labels, cycle(SERIES), cycle(MARKERS))):
        points = [summary for summary in by_size if summary.label == label]
        shift = 0.7 * ((place + 0.5) / len(labels) - 0.5)
        xs = [sizes.index(point.size) + shift for point in points]
        ax.plot(
            xs,
            [point.gap_percent for point in points],
            marker,
            color=colour,
            label=label,
            markersize=5,
        )
    for place in range(1, len(sizes), 2):
        ax.axvspan(place - 0.5, place + 0.5, color=PANEL, zorder=0)
    ax.set_xticks(range(len(sizes)), sizes, rotation=45 if len(sizes) < 14 else 90, fontsize=9)
    ax.set(xlabel="resources × items", ylabel="average gap, %", title="Gap by size")
    return _finished(ax)


def save_summary(summaries: Sequence[Summary], path: PathLike) -> None:
    """Both plots, side by side."""
    figure = Figure(figsize=(12, 5), layout="constrained")
    gap_against_time(summaries, figure.add_subplot(1, 2, 1))
    gap_by_size(summaries, figure.add_subplot(1, 2, 2))
    save_figure(figure, path)


def save_reproduction(
    gaps: Mapping[tuple[str, str], Sequence[float]], names: Sequence[str], path: PathLike
) -> None:
    """Our gaps as bars and the paper's as marks, for each heuristic and strategy."""
    figure = Figure(figsize=(12, 6.5), layout="constrained")
    keys = [(h, s) for h in ("kmw", "st") for s in ("none", "static", "dynamic")]
    for place, (heuristic, strategy) in enumerate(keys, start=1):
        ax = figure.add_subplot(2, 3, place)
        ax.bar(names, gaps[heuristic, strategy], color=BLUE, alpha=0.55, label="ours")
        ax.plot(
            names,
            paper.GAPS[heuristic, strategy],
            "D",
            color=INK,
            markersize=5,
            label="the paper's, quoted",
        )
        ax.set(
            title=f"{heuristic.upper()}, {strategy.replace('none', 'alone')}",
            ylabel="average gap, %",
        )
        ax.tick_params("x", rotation=60, labelsize=9)
        ax.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False)
    save_figure(figure, path)


def _finished(ax: Axes) -> Axes:
    ax.legend(frameon=False, fontsize=9)
    ax.spines[["top", "right"]].set_visible(False)
    return ax
