"""What every plot begins and ends with."""

from typing import Any

from matplotlib.axes import Axes

from augnet.errors import SettingsError
from augnet.trace import Trace
from augnet.trace.epochs import Epoch
from augnet.view import fonts
from augnet.view.short_names import cut


def axes_or_new(ax: Axes | None) -> Axes:
    """pyplot is loaded only if there are no axes to draw on."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def plain(words: str) -> dict[str, Any]:
    """The options for text that holds a user's names: never math, in fonts with its letters."""
    return {"parse_math": False, "fontfamily": fonts.families(words)}


def titled(ax: Axes, title: str, name: str = "") -> Axes:
    """The same axes, with a title and perhaps the problem's name."""
    title += f": {cut(name)}" * bool(name)
    ax.set_title(title, **plain(title))
    return ax


def epochs_of(trace: Trace) -> list[Epoch]:
    """A trace's epochs, of which a plot needs at least one."""
    if not isinstance(trace, Trace) or not (epochs := trace.epochs):
        raise SettingsError("This plot needs a trace with at least one whole epoch.")
    return epochs
