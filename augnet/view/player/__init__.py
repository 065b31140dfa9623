"""The player: one HTML file that shows a trace or a whole search, offline."""

import base64
import io
import warnings
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from augnet.base.argument_checks import check_choice
from augnet.base.atomic_files import PathLike, write_text
from augnet.base.choices import VIEW_LEVELS
from augnet.errors import AugnetWarning, SettingsError
from augnet.explain.overview import Overview
from augnet.explain.quiz.selection import quiz_data
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof, optimum_of
from augnet.search import Search, Settings, record_of
from augnet.view.player import epoch_data
from augnet.view.player.epoch_data import Data, Progress, excerpt_data, steps_data
from augnet.view.player.page import build_page
from augnet.view.player.page_data import build_map_data, search_data


@dataclass(frozen=True)
class Player:
    """A finished page, which `play` makes. A notebook shows it in a frame.

    Attributes
    ----------
    html : str
        The whole page.
    shown : Story or Overview, optional
        What it shows, from which an untrusted notebook gets a picture or a sentence instead.
    """

    html: str
    shown: Story | Overview | None = field(default=None, compare=False)

    def save(self, path: PathLike) -> Path:
        """Write the page, whole or not at all.

        Parameters
        ----------
        path : path-like
            The file, by convention with the suffix .html.

        Returns
        -------
        Path
            The same path.

        Raises
        ------
        OutputError
            If the file cannot be written.
        """
        write_text(path, self.html)
        return Path(path)

    def __repr__(self) -> str:
        return f"<Player, {len(self.html):,} characters>"

    def _repr_html_(self) -> str:
        """Return the page in a frame of its own, which keeps two players in one notebook apart.

        An untrusted notebook drops the frame, and the style that hides the still. Another MIME type
        for the still would not do: JupyterLab prefers HTML, even when nothing is left of it.
        """
        return (
            "<div><style>.augnet-player + .augnet-still { display: none }</style>"
            '<iframe class="augnet-player" title="augnet player" '
            'sandbox="allow-scripts allow-downloads" '
            'style="width:100%;height:max(540px,min(650px,45vw));border:0" '
            f'srcdoc="{escape(self.html)}"></iframe><div class="augnet-still">{_still(self.shown)}'
            "<p>To step through this run, trust the notebook or run the cell again.</p></div></div>"
        )


def play(
    trace: Search,
    prove: Proof = True,
    settings: Settings | None = None,
    *,
    level: str | None = None,
    progress: Progress | None = None,
) -> Player:
    """Build the page for a trace, or for a whole search.

    The page of a search holds the overview of all its runs, and the passes of the epochs that
    matter most. It says which those are.

    Parameters
    ----------
    trace : Trace, Simulation, Result or SearchRecord
        A simulation or its trace, what `solve` returns, or a saved search.
    prove : bool, float or Optimum, default True
        How long to look for the optimum: True for a moment on a small problem, a number of
        seconds, or False. An optimum that is already proven may be given instead.
    settings : Settings, optional
        The settings of a trace's run. A trace only names a heuristic of your own, so its weight
        map needs them.
    level : {"signal", "pass", "epoch", "search"}, optional
        The level at which the page opens. The default is "pass" for a trace, and otherwise
        "search".
    progress : callable, optional
        It is called now and then with the share of the work that is done.

    Returns
    -------
    Player
        The page, to `save` or to show in a notebook.

    Raises
    ------
    SettingsError
        If nothing has run yet, the level is unknown, or the graph was edited.

    Warns
    -----
    AugnetWarning
        If a trace is too long for all its passes to fit, or a search cannot be run again.

    Examples
    --------
    >>> import augnet
    >>> page = augnet.play(augnet.solve(augnet.example("first"), epochs=3, restarts=0))
    >>> page.html.startswith("<!doctype html>")
    True
    """
    if level is not None:
        check_choice("level", level, VIEW_LEVELS)
    record, report = record_of(trace), progress or (lambda share: None)
    record.header.require_figure_1("The player")
    if record.trace is not None and not record.trace.phases:
        raise SettingsError("Give a trace with something in it: run the simulation first.")
    optimum = record.proof or optimum_of(record.problem, prove)
    data = search_data(record, optimum, lambda share: report(share / 3))
    shown: Story | Overview
    if record.trace is None:
        shown = Overview(record, optimum)
        data["excerpts"] = _excerpts(shown, lambda share: report((1 + 2 * share) / 3))
        held = set(data["excerpts"])
    else:
        shown = Story(record.trace, optimum, record)
        frames, held = epoch_data.epochs_of_trace(shown)
        data |= steps_data(shown, frames, held, lambda share: report((1 + 2 * share) / 3))
        data["quiz"] = quiz_data(shown, held)
        data["map"] = build_map_data(record, settings)
        if len(held) < len(record):
            notice = (
                f"To keep the page small, it holds the passes of {len(held):,} of {len(record):,} "
                "epochs: the best, the first and those that improve come first. Its search level "
                "says which."
            )
            warnings.warn(notice, AugnetWarning, stacklevel=2)
    if data["overview"] and len(held) < len(record):
        data["overview"]["held"] = sorted(held)
    return Player(build_page(data | {"level": level or data["level"]}), shown)


def _excerpts(overview: Overview, progress: Progress) -> dict[int, Data]:
    """Return the steps of the epochs that matter most, each run again."""
    epochs, excerpts = epoch_data.epochs_of_search(overview), dict[int, Data]()

    def report(share: float) -> None:
        progress((len(excerpts) + share) / len(epochs))

    try:
        for k in epochs:
            excerpts[k] = excerpt_data(overview.record, k, True, report)
    except SettingsError as error:  # the overview is still worth having
        notice = f"The page holds the overview, but not every epoch that it should. {error}"
        warnings.warn(notice, AugnetWarning, stacklevel=3)
    return excerpts


def _still(shown: Story | Overview | None) -> str:
    """Return a search's sentence, or an image of a trace's result as the animator draws it."""
    if isinstance(shown, Overview):
        return f"<p>{escape(shown.sentence)}</p>"
    if shown is None or shown.verdict is None:
        return ""
    from augnet.view.animator import animate

    png = io.BytesIO()
    animate(shown.trace, "epoch", prove=shown.optimum).frame(-1).savefig(png, format="png")
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return f'<img alt="{escape(shown.verdict.sentence)}" src="{source}">'
