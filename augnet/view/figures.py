"""Make and save figures without pyplot, so that no backend is chosen and no screen is needed."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from augnet.base.atomic_files import PathLike, atomic_path, check_writable
from augnet.errors import SettingsError

PICTURES = (".png", ".svg", ".pdf")


def check_picture_path(path: PathLike) -> Path:
    """Refuse, before any drawing, a name that no picture can be saved under."""
    if Path(path).suffix.lower() not in PICTURES:
        raise SettingsError(f"Cannot save a picture as {path}. End it in {', '.join(PICTURES)}.")
    return check_writable(path)


def save_figure(figure: Figure, path: PathLike) -> None:
    """Write a figure atomically, at its own size."""
    check_picture_path(path)
    with atomic_path(path) as scratch, rc_context({"savefig.bbox": "standard"}):
        figure.savefig(scratch, dpi=figure.dpi, facecolor="white")
