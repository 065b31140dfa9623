"""Plot the weights or the packings of a search as a heat map of items by epochs."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import FuncNorm, ListedColormap
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from augnet.base.arrays import Floats, Integers
from augnet.base.number_format import counted, digits_apart, rounded
from augnet.errors import SettingsError
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.overview import overview_of
from augnet.search import Search, SearchRecord
from augnet.view import fonts
from augnet.view.palette import BLUE, INK, PAPER, SKY
from augnet.view.plots import axes
from augnet.view.short_names import cut, distinct

_MOST_NAMED = 30  # with more items, the axis shows only their numbers
_MOST_COLUMNS = 1000  # about as many as a plot has pixels
_DOUBTFUL_ITEMS, _MEAN_COLUMNS = 20, 100  # of weights that stand beside each other
_MOST_RESTARTS = 100  # more marks than this would run together
_WIDEST_FACTOR = 100  # weights further from 1 than this all have the colour of the scale's end


def weights(trace: Search, ax: Axes | None = None) -> Axes:
    """Plot the weight ω of every item in every epoch, on a scale that is fine near 1.

    Parameters
    ----------
    trace : Result, SearchRecord or Trace
        The search. Of more than 1,000 epochs an even sample is drawn, and the axis says so.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    SettingsError
        If the search has no whole epoch.
    """
    record, ax = overview_of(trace).record, axes.axes_or_new(ax)
    step = _sampling_step(record)
    runs = [record.weights(r.number)[-r.rows.start % step :: step].copy() for r in record.runs]
    table = np.concatenate(runs).T
    _colour_weights(ax, [_heat_map(ax, record, table, np.arange(record.problem.n))])
    return axes.finish(ax, "Weights")


def weights_beside(searches: Mapping[str, Search], ax: Axes | None = None) -> Axes:
    """Plot the weights by epoch of several searches side by side, on one colour scale.

    The rows are the same in each: the 20 items that come and go the most. Those of the best
    packing that any search found stand above a line. Of more than 100 epochs, each column is the
    mean of several, so that what a rule keeps stands out from what it draws afresh.

    Parameters
    ----------
    searches : mapping of str to Result, SearchRecord or Trace
        Searches of one problem by their titles, such as `SeedSweep.first_searches` returns.
    ax : matplotlib.axes.Axes, optional
        The room to draw in. The default is a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the panels, as their `child_axes`.

    Raises
    ------
    SettingsError
        If a search has no whole epoch, or if the searches are not of one problem.
    """
    records = {title: overview_of(search).record for title, search in searches.items()}
    if len({record.problem for record in records.values()}) != 1:
        raise SettingsError("Weights go beside each other only for searches of one problem.")
    winner = max(records.values(), key=lambda record: record.best[-1])
    packed = winner.packed(int(winner.score.argmax()))
    share = np.mean([record.packed().mean(axis=0) for record in records.values()], axis=0)
    items = np.argsort(abs(share - 0.5), kind="stable")[:_DOUBTFUL_ITEMS]
    items, inside = items[np.argsort(~packed[items], kind="stable")], packed[items].sum()
    ax, width, images = axes.axes_or_new(ax, (10, 4)), 1 / len(records), []
    letters = max(6, int((100 * axes.inches(ax) / axes.type_size(ax) - 20) * width))  # to a line
    for place, (title, record) in enumerate(records.items()):
        panel = ax.inset_axes((place * width, 0, 0.95 * width, 1))
        step = math.ceil(len(record) / _MEAN_COLUMNS)
        rows = np.concatenate([record.weights(run.number)[:, items] for run in record.runs])
        means = [rows[start : start + step].mean(axis=0) for start in range(0, len(rows), step)]
        images.append(_heat_map(panel, record, np.transpose(means), items, mean_of=step))
        panel.autoscale(False)
        panel.axhline(inside - 0.5, color=INK, linewidth=1)
        panel.set(xlabel=fill(panel.get_xlabel(), letters), ylabel="", yticks=[])
        axes.finish(panel, fill(cut(title, 28), letters)).locator_params("x", nbins=2)
    middles = (inside - 1) / 2, (inside + len(items) - 1) / 2
    kinds = "doubtful items\nthat the best\npacking holds", "those that\nit leaves out"
    images[0].axes.set_yticks(middles, kinds, fontsize=axes.type_size(ax))
    _colour_weights(ax, images)
    ax.set_axis_off()
    return ax


def packings(trace: Search, ax: Axes | None = None) -> Axes:
    """Plot which items each epoch packed.

    Above 30 items, those that are always in or never in are only counted.

    Parameters
    ----------
    trace : Result, SearchRecord or Trace
        The search. Of more than 1,000 epochs an even sample is drawn, and the axis says so.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    SettingsError
        If the search has no whole epoch.
    """
    record = overview_of(trace).record
    packed, step = record.packed(), _sampling_step(record)
    always, ever = packed.all(axis=0), packed.any(axis=0)
    items, ax = np.flatnonzero(ever & ~always), axes.axes_or_new(ax)
    if shows_all := record.problem.n <= _MOST_NAMED or not len(items):
        items = np.arange(record.problem.n)
    table = packed[::step, items].T * np.where(record.repeat[::step], 1, 2)
    image = _heat_map(ax, record, table, items)
    image.set(cmap=ListedColormap([PAPER, SKY, BLUE]), clim=(0, 2))
    if not shows_all:
        others = f"{always.sum():,} always in, {(~ever).sum():,} never"
        ax.set_ylabel(f"the {counted(len(items), 'item')} that come and go\n({others})")
    return axes.finish(ax, "Items packed (pale in a repeat)")


def _sampling_step(record: SearchRecord) -> int:
    return math.ceil(len(record) / _MOST_COLUMNS)


def _colour_weights(ax: Axes, images: Sequence[AxesImage]) -> None:
    """Give images of weights one colour scale, and draw its bar beside `ax`."""
    norm = _norm_around_one(np.hstack([np.asarray(image.get_array()) for image in images]))
    for image in images:
        image.set(cmap="PuOr_r", norm=norm)
    bar = ax.figure.colorbar(image, ax=ax, label=GLOSSARY["ω"].label, extend="both")
    ticks = np.asarray(norm.inverse(np.linspace(0, 1, 7))).round(12).tolist()
    digits = digits_apart(*ticks[3:5])
    bar.set_ticks(ticks, labels=[rounded(tick, digits) for tick in ticks])
    bar.minorticks_off()
    axes.fit_type(bar.ax)


def _heat_map(
    ax: Axes, record: SearchRecord, table: ArrayLike, items: Integers, mean_of: int = 0
) -> AxesImage:
    """Draw a row for each of `items`, and a column for each sampled epoch or mean of epochs."""
    step = mean_of or _sampling_step(record)
    image = ax.imshow(table, aspect="auto", interpolation="nearest")
    if record.k[-1] == len(record):  # the epochs are 1, 2, 3, …, so the axis can be k itself
        image.set_extent((0.5, math.ceil(len(record) / step) * step + 0.5, len(items) - 0.5, -0.5))
        ax.xaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
        restarts = [run.first_epoch - 0.5 for run in record.runs[1:]]
    else:
        axes.label_places(ax.xaxis, record.k[::step].tolist())
        restarts = [run.rows.start / step - 0.5 for run in record.runs[1:]]
    if has_lines := 0 < len(restarts) <= _MOST_RESTARTS:
        ax.autoscale(False)
        ax.vlines(restarts, -0.5, len(items) - 0.5, color=INK, linewidth=0.5)
    sample = f"means of {step:,}" if mean_of else f"one in {step:,} is drawn"
    axes.label_epochs(
        ax, record, sample if step > 1 else "", "a line is a restart" if has_lines else ""
    )
    _label_items(ax, record, items)
    return image


def _label_items(ax: Axes, record: SearchRecord, items: Integers) -> None:
    nodes = [f"T{item + 1}" for item in items]
    if len(items) > _MOST_NAMED:
        ax.set_ylabel("item")
        axes.label_places(ax.yaxis, nodes)
        return
    names = distinct([record.problem.items[item] for item in items], partial(cut, most=18))
    pairs = zip(names, nodes, strict=True)
    labels = [fonts.left_to_right("  ".join(dict.fromkeys(pair))) for pair in pairs]
    size = 10 if len(items) < 16 else 7
    ax.set_yticks(range(len(items)), labels, fontsize=size, **axes.literal("".join(labels)))


def _norm_around_one(table: Floats) -> FuncNorm:
    """Return a scale that is fine near ω = 1 and coarse far off, so wild weights hide nothing."""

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
