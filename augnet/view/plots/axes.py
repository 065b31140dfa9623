"""Make, label and finish the axes of a plot, in the same way for all plots."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from augnet.search import SearchRecord
from augnet.view import fonts
from augnet.view.figures import disable_latex
from augnet.view.palette import MUTED
from augnet.view.short_names import cut

_NARROW = 4.5  # inches; a plot below this width is for a column of print
_PRINT_SIZE = 7  # points


def axes_or_new(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """Return `ax`, or without one the axes of a new pyplot figure, `size` inches large."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def inches(ax: Axes) -> float:
    """Return the width of the room that a plot has, its labels included."""
    place = (spec := ax.get_subplotspec()) and spec.get_topmost_subplotspec()
    share = len(place.colspan) / place.get_geometry()[1] if place else 1
    return float(share * ax.figure.bbox.width / ax.figure.dpi)


def is_narrow(ax: Axes) -> bool:
    """Return whether a plot has about a column's width, and so needs small type."""
    return inches(ax) < _NARROW


def type_size(ax: Axes) -> float:
    """Return the size of a plot's ordinary text, in points."""
    return _PRINT_SIZE if is_narrow(ax) else float(rcParams["font.size"])


def legend_below(ax: Axes, lines: int = 2) -> Legend:
    """Put the legend under so many lines of labels."""
    size = max(0.9 * type_size(ax), _PRINT_SIZE - 0.5)
    below = ScaledTranslation(0, -lines * type_size(ax) / 48, ax.figure.dpi_scale_trans)
    style: dict[str, Any] = {"frameon": False, "fontsize": size, "columnspacing": 1}
    style |= {"ncols": 2 if is_narrow(ax) else 3, "bbox_transform": ax.transAxes + below}
    return ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), **style)


def add_legend(ax: Axes, lines: int) -> None:
    """Put a legend of any names beside the plot, or in a narrow one under its `lines` of labels."""
    tight: dict[str, Any] = {"fontsize": "small", "handlelength": 1.6, "labelspacing": 0.3}
    tight |= {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
    legend = legend_below(ax, lines) if is_narrow(ax) else ax.legend(**tight)
    for text in legend.get_texts():
        words = textwrap.fill(text.get_text(), 22 if is_narrow(ax) else 32)
        text.set(text=words, **literal(words))


def literal(words: str) -> dict[str, Any]:
    """Return the options for text that holds a user's names: no math, and fonts that have them."""
    return {"parse_math": False, "fontfamily": fonts.families(words)}


def label_places(axis: Axis, labels: Sequence[object]) -> None:
    """Label the places 0, 1, 2, … of an axis with some of `labels`, and with more after a zoom."""

    def label(place: float, _: float) -> str:
        return str(labels[round(place)]) if 0 <= place <= len(labels) - 1 else ""

    axis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    axis.set_major_formatter(label)


def label_epochs(ax: Axes, record: SearchRecord, *remarks: str) -> None:
    """Name the axis of epochs, and say which of them are drawn if not all."""
    some = "" if record.complete else "only those that improved"
    said = "; ".join(filter(None, [some, *remarks]))
    ax.set_xlabel(f"epoch k ({said})" if said else "epoch k")


def add_caption(ax: Axes, caption: str, below: Any) -> None:
    """Write a small paragraph under the artist `below`, wrapped to the plot's width."""
    style = {"ha": "center", "va": "top", "color": MUTED, "fontsize": "small", **literal(caption)}
    columns = int((13 if is_narrow(ax) else 11) * inches(ax))
    ax.annotate(textwrap.fill(caption, columns), (0.5, 0), (0, -8), below, "offset points", **style)


def finish(ax: Axes, title: str, problem_name: str = "") -> Axes:
    """Give the axes their title and return them. Every plot ends with this."""
    if problem_name:
        title = f"{title}: {cut(problem_name)}"
    ax.set_title(title, **literal(title))
    fit_type(ax)
    return ax


def fit_type(ax: Axes) -> None:
    """Turn LaTeX off. In a narrow plot, also shrink the text, wrap labels and thin the ticks."""
    disable_latex(ax)
    if not is_narrow(ax):
        return
    for text in ax.findobj(Text):
        text.set_fontsize(min(float(text.get_fontsize()), _PRINT_SIZE))
    for label in (ax.title, ax.xaxis.label, ax.yaxis.label):
        lines = label.get_text().splitlines()
        label.set_text("\n".join(textwrap.fill(line, int(13 * inches(ax))) for line in lines))
    ax.tick_params(labelsize=_PRINT_SIZE)
    if isinstance(ticks := ax.xaxis.get_major_locator(), MaxNLocator):
        ticks.set_params(nbins=4)
