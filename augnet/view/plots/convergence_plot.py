"""Plot the value of every epoch of a search, with the learning decisions that explain its dips."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from augnet.base.arrays import Flags, Floats
from augnet.explain.labels import captions, titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.overview import RunColumns, overview_of
from augnet.explain.verdict import Proof, ReferenceValue
from augnet.search import Search, SearchRecord
from augnet.view.palette import BLUE, CREAM, FAINT, GREEN, INK, MUTED, ORANGE, RED
from augnet.view.plots import axes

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
    overview, ax = overview_of(source, prove), axes.axes_or_new(ax)
    record, height = overview.record, ax.get_xaxis_transform()
    draw_references(ax, overview.references)
    names = captions.REPEAT, captions.BEST, "backtrack", "stage 2"
    draw_epochs(ax, record.k.astype(float), record, record.backtracked, names)
    if starts := [run.first_epoch - 0.5 for run in record.runs[1:]]:
        ax.vlines(starts, 0, 1, ORANGE, lw=0.7, transform=height, zorder=0.5, label="restart")
    axes.label_epochs(ax, record)
    ax.set_ylabel(GLOSSARY["KV"].label)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    # In print there is no room for these words, and a figure has its caption there.
    caption = "" if axes.is_narrow(ax) else _why_values_jump(record)
    axes.add_caption(ax, caption, axes.legend_below(ax))
    return axes.finish(ax, "KV by epoch", record.problem.name)


def draw_epochs(
    ax: Axes, x: Floats, epochs: SearchRecord | RunColumns, backtracked: Flags, names: Sequence[str]
) -> None:
    """Draw KV by epoch. The legend `names` the repeats, the best, the backtracks and stage 2."""
    repeats, best, backtracks, stage_two = names
    is_few = len(x) < _MOST_LARGE_DOTS / (4 if axes.is_narrow(ax) else 1)
    for chosen, label, colour, fill in (
        (epochs.repeat, repeats, MUTED if is_few else FAINT, "none"),
        (~epochs.repeat, captions.NEW, BLUE, BLUE),
    ):
        if chosen.any():
            size = (0.5 if is_few else 0.2) * axes.type_size(ax)
            ax.plot(x[chosen], epochs.value[chosen], "o", ms=size, c=colour, mfc=fill, label=label)
    ax.step(x, epochs.best, where="post", color=BLUE, linewidth=2, label=best)
    if len(at := x[backtracked]):
        marker, foot = "<" if len(at) < _MOST_LARGE_DOTS / 4 else "|", ax.get_xaxis_transform()
        ax.plot(at, [0.03] * len(at), marker, color=RED, mew=0.4, transform=foot, label=backtracks)
    shade_stage_two(ax, x, epochs.stage == 2, stage_two)
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.spines[["top", "right"]].set_visible(False)


def draw_references(ax: Axes, references: Iterable[ReferenceValue]) -> None:
    """Draw greedy, the optimum and the bound as horizontal lines."""
    for term, value, text in references:
        colour, style = _REFERENCE_STYLES[term]
        ax.axhline(value, color=colour, linestyle=style, label=f"{term} {text}", zorder=1)


def shade_stage_two(ax: Axes, x: Floats, is_stage_two: Flags, label: str) -> None:
    """Shade the epochs of the dynamic strategy's second stage."""
    if is_stage_two.any():
        edges, shaded = np.column_stack([x - 0.5, x + 0.5]).ravel(), is_stage_two.repeat(2).tolist()
        height = ax.get_xaxis_transform()
        ax.fill_between(edges, 0, 1, shaded, color=CREAM, transform=height, zorder=0, label=label)


def _why_values_jump(record: SearchRecord) -> str:
    """Explain the dips and jumps of KV, by those learning decisions that the search took."""
    sentences = []
    if record.complete and len(record.runs) > 1:
        own = record.header.own_nodes
        names = dict.fromkeys(titles.heuristic_name(run.heuristic, own) for run in record.runs)
        turns = f", and {' and '.join(names)} take turns" if len(names) > 1 else ""
        sentences.append(f"Each of the {len(record.runs):,} runs starts afresh{turns}.")
    if record.backtracked.any():
        sentences.append("KV may fall as the weights drift, until a backtrack restores them.")
    if record.alpha_raised.any():
        sentences.append("In stage 1, α grows when backtracks pile up, for larger steps.")
    if (in_stage_two := record.stage == 2).any():
        sentences.append("Stage 2 returns to the best weights and the first α.")
    if (in_stage_two & record.repeat).mean() > 0.5:
        sentences.append("Its repeats fill most of the axis, so each stage 1 looks like a spike.")
    return " ".join(sentences)
