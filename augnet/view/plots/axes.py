"""Make, label and finish the axes of a plot, in the same way for all plots."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from augnet.search import SearchRecord
from augnet.view import fonts
from augnet.view.figures import disable_latex
from augnet.view.palette import MUTED
from augnet.view.short_names import cut


def axes_or_new(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """Return `ax`, or without one the axes of a new pyplot figure, `size` inches large."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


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


def add_caption(ax: Axes, caption: str, below: Any, columns: int = 76) -> None:
    """Write a small paragraph under the artist `below`, wrapped at so many `columns`."""
    style = {"ha": "center", "va": "top", "color": MUTED, "fontsize": "small", **literal(caption)}
    ax.annotate(textwrap.fill(caption, columns), (0.5, 0), (0, -8), below, "offset points", **style)


def finish(ax: Axes, title: str, problem_name: str = "") -> Axes:
    """Give the axes their title and return them. Every plot ends with this."""
    if problem_name:
        title = f"{title}: {cut(problem_name)}"
    ax.set_title(title, **literal(title))
    disable_latex(ax)
    return ax
