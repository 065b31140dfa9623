"""The player: one HTML file that shows a trace or a whole search, offline."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path

from augnet.base.argument_checks import check_choice
from augnet.base.atomic_files import PathLike, write_text
from augnet.base.choices import VIEW_LEVELS
from augnet.errors import AugnetWarning, SettingsError
from augnet.explain.labels import player_labels
from augnet.explain.overview import Overview, Search, overview_of, record_of
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof, optimum_of
from augnet.search import Settings
from augnet.trace import Trace
from augnet.view.player import size_budget
from augnet.view.player.notebook_frame import framed
from augnet.view.player.page import build_page
from augnet.view.player.page_data import Data, Progress, build_map_data, build_page_data
from augnet.view.player.search_data import excerpt_data, overview_data, search_data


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
        return framed(self.html, self.shown)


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
    trace : Trace, Result or SearchRecord
        A simulation's trace, what `solve` returns, or a saved search.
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
        If nothing has run yet, or the level is unknown.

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
    progress = progress or (lambda share: None)
    shown: Story | Overview
    if not isinstance(trace, Trace):
        proof = getattr(trace, "proof", None) if prove is True else None
        shown = overview_of(trace, proof or optimum_of(record_of(trace).problem, prove))
        data = _search_page(shown, progress)
    elif trace.phases:
        shown = Story(trace, prove)
        data = _trace_page(shown, settings, progress)
    else:
        raise SettingsError("Give a trace with something in it: run the simulation first.")
    return Player(build_page(data | {"level": level or data["level"]}), shown)


def _trace_page(story: Story, settings: Settings | None, progress: Progress) -> Data:
    data = build_page_data(story, progress=progress)
    data["map"] = build_map_data(record_of(story.trace), settings)
    held = [epoch["k"] for epoch in data["epochs"] if epoch["hasPasses"]]
    is_whole = len(held) == len(story.epochs)
    if not is_whole:
        notice = player_labels.passes_held(len(held), len(story.epochs))
        warnings.warn(notice, AugnetWarning, stacklevel=3)
    if story.verdict:
        overview = overview_of(story.trace)
        whole = overview_data(overview, story.verdict, range(1, len(overview.runs) + 1))
        data["overview"] = whole | {"held": None if is_whole else held}
    return data


def _search_page(overview: Overview, progress: Progress) -> Data:
    data = search_data(
        overview, range(1, len(overview.runs) + 1), lambda share: progress(share / 3)
    )
    epochs, excerpts = size_budget.key_epochs_that_fit(overview), dict[int, Data]()

    def report(share: float) -> None:
        progress((1 + 2 * (len(excerpts) + share) / len(epochs)) / 3)

    try:
        for k in epochs:
            excerpts[k] = excerpt_data(overview.record, k, True, report)
    except SettingsError as error:  # the overview is still worth having
        warnings.warn(player_labels.not_replayed(str(error)), AugnetWarning, stacklevel=3)
    data["overview"]["held"] = sorted(excerpts) if len(excerpts) < len(overview.record) else None
    return data | {"excerpts": excerpts}
