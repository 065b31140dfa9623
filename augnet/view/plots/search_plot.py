"""Plot a whole search: all its runs at a glance, and one run epoch by epoch."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.ticker import MaxNLocator

from augnet.base.number_format import rounded
from augnet.errors import SettingsError
from augnet.explain.labels import captions
from augnet.explain.overview import WORDS, ItemGrid, Overview, RunOverview, overview_of
from augnet.explain.verdict import Proof
from augnet.search import Search
from augnet.view import fonts
from augnet.view.palette import FAINT, GREEN, INK, MARKERS, MUTED, PAPER, RED, SERIES, SKY
from augnet.view.plots import axes
from augnet.view.plots.convergence_plot import draw_epochs, draw_references, shade_stage_two
from augnet.view.short_names import cut, distinct

_LONGEST_LINE = 120  # letters in a line of the heading
_MOST_NAMED = 10  # rows of the grid that have room for a name each


def search(
    source: Search,
    ax: Axes | None = None,
    *,
    run: int | None = None,
    weights: bool = False,
    prove: Proof = True,
) -> Axes:
    """Plot where the gain of a search came from.

    The panels show every run, then one run's KV with its reinforcements and backtracks, its α and
    stages under the dynamic strategy, and the items that come and go in it.

    Parameters
    ----------
    source : Result, SearchRecord or Trace
        The search.
    ax : matplotlib.axes.Axes, optional
        A subplot, whose place is divided among the panels. They need a constrained layout, and
        about 12 by 7 inches or 3.3 by 8. The default is a new pyplot figure.
    run : int, optional
        The run to show, counted from 1. The default is the one that found the best packing.
    weights : bool, default False
        Colour the items by their weights, instead of by whether they are packed.
    prove : bool, float or Optimum, default True
        How to come by the optimum, as in `augnet.animate`.

    Returns
    -------
    matplotlib.axes.Axes
        `ax`, which has become the panel of KV.

    Raises
    ------
    SettingsError
        If the search has no whole epoch or no such run, or if `ax` is not a subplot.

    Examples
    --------
    >>> import augnet
    >>> from matplotlib.figure import Figure
    >>> result = augnet.solve(augnet.example("first"), heuristic="kmw", epochs=3, restarts=1)
    >>> search(result, Figure().add_subplot(), run=1).get_title("left")
    'Run 1, KMW: rose from 75 to 80 in 1 improvement'
    """
    overview = overview_of(source, prove)
    if run not in (None, *range(1, (count := len(overview.runs)) + 1)):
        raise SettingsError(f"There is no run {run}: they go from 1 to {count}.")
    shown = overview.best_run if run is None else overview.runs[int(run) - 1]
    panels = draw(overview, shown, count, axes.axes_or_new(ax, (12.8, 7.2)), weights)
    heading = f"{cut(overview.problem.name)}: {overview.method}; {overview.size}"
    sentence = overview.sentence.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    texts = heading, sentence
    longest = math.inf if axes.is_narrow(panels["values"]) else _LONGEST_LINE  # `finish` wraps it
    lines = [x if len(x) <= longest else textwrap.fill(x, len(x) // 2 + 15) for x in texts]
    axes.finish(top := next(iter(panels.values())), fonts.left_to_right("\n".join(lines)))
    top.title.set_text(top.get_title() + "\n" * (2 + 2 * axes.is_narrow(top)))  # above the heading
    return panels["values"]


def draw(
    overview: Overview, run: RunOverview, runs: int, ax: Axes, weights: bool = False, gap: float = 0
) -> dict[str, Axes]:
    """Divide the place of `ax` into panels, and draw `run` under an outline of the first `runs`.

    The panels are "runs" if there are several, "values", "alpha" if α varies, and "items". A figure
    without a layout engine needs a `gap` of about 1 for the title between the first two.
    """
    if (place := ax.get_subplotspec()) is None:
        raise SettingsError("This plot divides a subplot: make its axes with add_subplot.")
    heights = {"runs": 2.3, "gap": gap} if len(overview.runs) > 1 else {}
    heights |= {"values": 3.6, "alpha": int(run.varies_alpha), "items": 4.6}
    heights = {name: height for name, height in heights.items() if height}
    grid, panels = place.subgridspec(len(heights), 1, height_ratios=[*heights.values()]), {}
    for row, name in enumerate(heights):
        if name == "values":
            ax.set_subplotspec(grid[row])
            panels[name] = ax
        elif name != "gap":
            shared = None if name == "runs" else ax
            panels[name] = ax.figure.add_subplot(grid[row], sharex=shared, label=name)
    _draw_values(ax, run)
    if "runs" in panels:
        _draw_runs(panels["runs"], overview.runs[:runs], run, len(overview.runs))
    draw_references(panels.get("runs", ax), overview.references)
    if "alpha" in panels:
        _draw_alpha(panels["alpha"], run)
    columns, items = run.columns, panels["items"]
    _draw_items(items, overview, run.items(), weights)
    best = float(np.searchsorted(columns.last, run.best_epoch))
    for panel in (ax, items):
        panel.axvline(best, color=INK, linewidth=0.8, label="run's best epoch")
    items.set_xlim(-0.5, len(columns.first) - 0.5)
    axes.label_epochs(items, overview.record)
    axes.label_places(items.xaxis, [*map(span, columns.first, columns.last)])
    for name, panel in panels.items():
        panel.spines[["top", "right"]].set_visible(False)
        panel.tick_params(labelbottom=name in ("runs", "items"))
        if panel is not items:
            axes.add_legend(panel, 1)
        axes.fit_type(panel)
    return panels


def span(first: int, last: int) -> str:
    """Name some epochs in a row, such as "4" or "5–11"."""
    return f"{first}–{last}" if first < last else f"{first}"


def _draw_runs(ax: Axes, runs: Sequence[RunOverview], shown: RunOverview, count: int) -> None:
    """Draw each run as a line from its first packing up to its best."""
    for place, name in enumerate(dict.fromkeys(run.heuristic for run in runs)):
        own = [run for run in runs if run.heuristic == name]
        numbers, bests = [run.number for run in own], [run.best for run in own]
        ax.vlines(numbers, [run.columns.value[0] for run in own], bests, SERIES[place], lw=1)
        ax.plot(numbers, bests, MARKERS[place], color=SERIES[place], ms=5, label=name)
    numbers, records = [run.number for run in runs], [run.best_so_far for run in runs]
    ax.step(numbers, records, where="post", color=INK, lw=1, label=captions.BEST, zorder=1)
    ax.axvspan(shown.number - 0.5, shown.number + 0.5, color=SKY, alpha=0.5, lw=0, zorder=0)
    ax.set(xlim=(0.5, count + 0.5), ylabel=captions.VALUE)
    ax.xaxis.set_major_locator(MaxNLocator(10, integer=True))
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.locator_params("y", nbins=3)
    ax.xaxis.set_major_formatter("run {x:.0f}")
    _set_heading(ax, WORDS["allRuns"])


def _draw_values(ax: Axes, run: RunOverview) -> None:
    columns = run.columns
    x = np.arange(len(columns.value), dtype=float)
    ax.vlines(x, columns.low, columns.high, FAINT, linewidth=1, zorder=1)
    for ends in (columns.low, columns.high):
        unseen = ends != columns.value  # in a fold whose last epoch is worth more or less
        ax.plot(x[unseen], ends[unseen], "o", ms=min(5, 300 / len(x)), c=MUTED, mfc="none")
    ax.plot(x, columns.value, color=FAINT, linewidth=1, zorder=1)
    returns, height = x[columns.backtracks > 0] + 0.5, ax.get_xaxis_transform()
    ax.vlines(returns, 0, 1, RED, ":", linewidth=0.7, alpha=0.6, transform=height, zorder=1)
    names = WORDS["foldedRepeats"], WORDS["runBest"], WORDS["backtrackKey"], ""
    draw_epochs(ax, x, columns, columns.backtracks > 0, names)
    for chosen, marker, size, label in (
        (columns.improved & ~columns.reinforced, "D", 5, WORDS["improvement"]),
        (columns.reinforced, "^", 9, WORDS["reinforceKey"]),
    ):
        if chosen.any():
            ax.plot(x[chosen], columns.value[chosen], marker, color=GREEN, ms=size, label=label)
    ax.set(ylabel=captions.VALUE, ymargin=0.12)
    ax.locator_params("y", nbins=4)
    _set_heading(ax, f"{run.title}: {run.sentence}")


def _draw_alpha(ax: Axes, run: RunOverview) -> None:
    alpha, stage = run.columns.alpha, run.columns.stage
    x = np.arange(len(alpha), dtype=float)
    ax.stairs(alpha, np.append(x, len(x)) - 0.5, baseline=None, color=INK, label=WORDS["alpha"])
    shade_stage_two(ax, x, stage == 2, WORDS["stage2"])
    ax.set(yscale="log" if alpha.min() > 0 else "linear", ymargin=0.2)
    ends = sorted({alpha.min(), alpha.max()})
    ax.set_yticks(ends, map(rounded, ends))
    ax.minorticks_off()


def _draw_items(ax: Axes, overview: Overview, grid: ItemGrid, weights: bool) -> None:
    """Draw a band of rows for each group of items. Those of the gain get most of the height."""
    if weights and grid.weights is None:
        raise SettingsError("The weights of this search were not kept, and cannot be made again.")
    right, (low, high) = grid.packed.shape[1] - 0.5, grid.weight_range
    gain = sum(len(group.items) for group in grid.groups if group.is_gain)
    # The others are squeezed into the rows that are left, or into a third of the gain's.
    rest = min(len(grid.items) - gain, max(_MOST_NAMED - gain, gain / 3))
    first_row, top, names = 0, 0.0, dict[float, str]()
    for group in grid.groups:
        part = slice(first_row, first_row := first_row + len(group.items))
        height = len(group.items) if group.is_gain else rest
        place = (-0.5, right, top + height, top)
        image = ax.imshow(grid.packed[part], aspect="auto", interpolation="nearest", extent=place)
        if weights and grid.weights is not None:
            image.set(data=grid.weights[part], cmap="RdBu", norm=LogNorm(low, high))
        else:
            colour = MUTED if not group.is_gain else RED if grid.packed[part.start, 0] else GREEN
            image.set(cmap=LinearSegmentedColormap.from_list("", [PAPER, colour]), clim=(0, 1))
        if height == len(group.items) and gain <= _MOST_NAMED:
            rows = enumerate(group.items)
            names |= {top + row + 0.5: overview.problem.items[item] for row, item in rows}
        elif group.is_gain:
            nodes = " ".join(f"T{item + 1}" for item in group.items)  # too thin for a name each
            lines = max(int(_MOST_NAMED * height / gain), 1)
            names[top + height / 2] = textwrap.fill(nodes, 20, max_lines=lines, placeholder=" …")
        beside = ax.get_yaxis_transform()
        label = textwrap.fill(group.label, 9) if axes.is_narrow(ax) else group.label
        ax.text(1.015, top + height / 2, label, va="center", size="small", transform=beside)
        top += height
        ax.axhline(top, color=INK, linewidth=0.8)
    texts = [*names.values()]
    if gain <= _MOST_NAMED:
        texts = distinct(texts, lambda name: cut(name, 16))
    ax.set_yticks([*names], texts, fontsize="small", **axes.literal("".join(texts)))
    ax.set_ylim(max(top, 1), 0)
    shades = WORDS["weightShades"].format(low=rounded(low), high=rounded(high))
    notes = [shades if weights else WORDS["packedShades"], grid.always_label, grid.never_label]
    if gain:
        notes.append("came in, dropped out: from the run's first packing to its best")
    axes.add_caption(ax, " · ".join(notes), ax.xaxis.label)


def _set_heading(ax: Axes, words: str) -> None:
    words = textwrap.fill(words, 36) if axes.is_narrow(ax) else words
    ax.set_title(words, loc="left", fontweight="bold", parse_math=False)
