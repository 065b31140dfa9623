"""The player: one HTML file that replays a trace, offline."""

import warnings
from dataclasses import dataclass
from pathlib import Path

from augnet.base.atomic_files import PathLike, write_text
from augnet.errors import AugnetWarning, SettingsError
from augnet.explain.labels import player_labels
from augnet.explain.storyboard import Story
from augnet.explain.verdict import Proof
from augnet.search import Settings
from augnet.trace import Trace
from augnet.view.player.page import build_page
from augnet.view.player.page_data import build_map_data, build_page_data


@dataclass(frozen=True)
class Player:
    """A finished page."""

    html: str

    def save(self, path: PathLike) -> Path:
        """Write the page atomically."""
        write_text(path, self.html)
        return Path(path)

    def __repr__(self) -> str:
        return f"<Player, {len(self.html):,} characters>"


def play(trace: Trace, prove: Proof = True, settings: Settings | None = None) -> Player:
    """Build the page for a trace.

    `prove` is how long to look for the optimum: True for a moment on a small problem, a number of
    seconds, or False. A trace only names a heuristic of your own, so its weight map needs the
    run's `settings`.
    """
    if not isinstance(trace, Trace) or not trace.phases:
        raise SettingsError("Give a trace with something in it: run the simulation first.")
    story = Story(trace, prove)
    data = build_page_data(story) | {"map": build_map_data(story, settings)}
    if (held := sum(epoch["hasPasses"] for epoch in data["epochs"])) < len(story.epochs):
        notice = player_labels.passes_held(held, len(story.epochs))
        warnings.warn(notice, AugnetWarning, stacklevel=2)
    return Player(build_page(data))
