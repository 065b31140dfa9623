"""Get matplotlib figures into a file or onto a screen, whatever the user's matplotlibrc says."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.text import Text

from augnet.base.atomic_files import PathLike, atomic_path, check_writable
from augnet.errors import OutputError, SettingsError

PICTURES = (".png", ".svg", ".pdf")


def check_picture_path(path: PathLike) -> Path:
    """Refuse, before any drawing, a name that no picture can be saved under."""
    if Path(path).suffix.lower() not in PICTURES:
        raise SettingsError(f"Cannot save a picture as {path}. End it in {', '.join(PICTURES)}.")
    return check_writable(path)


def disable_latex(*artists: Artist) -> None:
    """Undo a user's `text.usetex` for all text in some figures or axes, later ticks included.

    LaTeX may not be installed, and could set neither ω nor a name that holds % or _.
    """
    for artist in artists:
        for text in artist.findobj(Text):
            text.set_usetex(False)


def save_figure(figure: Figure, path: PathLike) -> None:
    """Write a figure at its own size and in its own colours, whole or not at all.

    Parameters
    ----------
    figure : matplotlib.figure.Figure
        Any figure.
    path : str or os.PathLike
        A .png, .svg or .pdf. A PDF gets TrueType fonts, since publishers refuse Type 3.
    """
    check_picture_path(path)
    disable_latex(figure)
    with atomic_path(path) as scratch, rc_context({"savefig.bbox": "standard", "pdf.fonttype": 42}):
        figure.savefig(scratch, dpi=figure.dpi, facecolor="auto", transparent=False)


def require_screen() -> None:
    """Refuse if matplotlib finds only a backend that writes files."""
    from matplotlib import pyplot

    if pyplot.get_backend().lower() in ("agg", "pdf", "svg", "ps", "cairo", "pgf"):
        raise OutputError(
            "There is no screen, or no window toolkit such as tkinter, to open a window with. "
            "Save to a file instead, with -o."
        )
