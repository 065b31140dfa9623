"""Plot the summaries of a benchmark, and our reproduction of the paper's tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from augnet.base.atomic_files import PathLike
from augnet.bench.paper import quoted_tables
from augnet.bench.summary import ALL_SIZES, Summary
from augnet.view.figures import save_figure
from augnet.view.palette import BLUE, INK, MARKERS, PANEL, SERIES
from augnet.view.plots import axes


def gap_against_time(summaries: Sequence[Summary], ax: Axes) -> Axes:
    """Plot a line for each method through its time limits, with the range of the seeds."""
    overall = [summary for summary in summaries if summary.size == ALL_SIZES]
    methods = dict.fromkeys(summary.method for summary in overall)
    for place, method in enumerate(methods):
        points = sorted((s for s in overall if s.method == method), key=lambda s: s.seconds)
        seconds, style = [point.seconds for point in points], _style(ax, place)
        ax.plot(seconds, [point.gap_percent for point in points], label=method, **style)
        ranges = zip(*(point.seed_range for point in points), strict=True)
        ax.vlines(seconds, *ranges, color=style["color"])
    ax.set(xscale="log", xlabel="seconds a problem")
    low, high = ax.get_xlim()
    ax.set_xlim(low / 1.5, high * 1.5)
    _plain_ticks(ax.xaxis, 30 if axes.is_narrow(ax) else 1000)
    return _finished(ax, overall, "Gap against time")


def gap_by_size(summaries: Sequence[Summary], ax: Axes) -> Axes:
    """Plot each method's average gap at each size of problem."""
    by_size = [summary for summary in summaries if summary.size != ALL_SIZES]
    sizes = list(dict.fromkeys(summary.size for summary in by_size))
    labels = dict.fromkeys(summary.label for summary in by_size)
    for place, label in enumerate(labels):
        points = [summary for summary in by_size if summary.label == label]
        shift = 0.7 * ((place + 0.5) / len(labels) - 0.5)
        xs = [sizes.index(point.size) + shift for point in points]
        gaps = [point.gap_percent for point in points]
        ax.plot(xs, gaps, linestyle="", label=label, **_style(ax, place))
    for place in range(1, len(sizes), 2):
        ax.axvspan(place - 0.5, place + 0.5, color=PANEL, zorder=0)
    ax.set_xticks(range(len(sizes)), sizes, rotation=45 if len(sizes) < 14 else 90, fontsize=9)
    ax.set_xlabel("resources × items")
    return _finished(ax, by_size, "Gap by size", lines=5)


def save_summary(summaries: Sequence[Summary], path: PathLike) -> None:
    """Save the gap against time above the gap by size, as one picture."""
    figure = Figure(figsize=(11, 9), layout="constrained")
    gap_against_time(summaries, figure.add_subplot(2, 1, 1))
    gap_by_size(summaries, figure.add_subplot(2, 1, 2))
    save_figure(figure, path)


def save_reproduction(
    gaps: Mapping[tuple[str, str], Sequence[float]], names: Sequence[str], path: PathLike
) -> None:
    """Save our gaps as bars and the paper's as marks, for each heuristic and strategy."""
    figure = Figure(figsize=(12, 6.5), layout="constrained")
    keys = [(h, s) for h in ("kmw", "st") for s in ("none", "static", "dynamic")]
    for place, (heuristic, strategy) in enumerate(keys, start=1):
        ax = figure.add_subplot(2, 3, place)
        ax.bar(names, gaps[heuristic, strategy], color=BLUE, alpha=0.55, label="ours")
        quoted = quoted_tables.GAPS[heuristic, strategy]
        ax.plot(names, quoted, "D", color=INK, markersize=5, label="the paper's, quoted")
        ax.set_title(f"{heuristic.upper()}, {strategy.replace('none', 'alone')}")
        ax.set_ylabel("average gap, %")
        ax.tick_params("x", rotation=60, labelsize=9)
        ax.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False)
    save_figure(figure, path)


def _style(ax: Axes, place: int) -> dict[str, Any]:
    """Return a series' colour and marker. A colour that is used again gets another marker."""
    turn, colour = divmod(place, len(SERIES))
    marker = MARKERS[(colour + 3 * turn) % len(MARKERS)]
    return {"color": SERIES[colour], "marker": marker, "markersize": 0.55 * axes.type_size(ax)}


def _plain_ticks(log_axis: Axis, most: int = 1000) -> None:
    low, high = log_axis.get_view_interval()
    log_axis.set(
        major_locator=LogLocator(subs=(1, 2, 5) if high < most * low else (1,)),
        major_formatter=FormatStrFormatter("%g"),
        minor_formatter=NullFormatter(),
    )


def _finished(ax: Axes, shown: Sequence[Summary], title: str, lines: int = 3) -> Axes:
    gaps = [summary.gap_percent for summary in shown]
    if gaps and 0 < 10 * min(gaps) < max(gaps):  # one failed method must not flatten the rest
        ax.set_yscale("log")
        _plain_ticks(ax.yaxis)
    ax.set_ylabel("average gap, %")
    axes.add_legend(ax, lines)
    ax.spines[["top", "right"]].set_visible(False)
    return axes.finish(ax, title)
