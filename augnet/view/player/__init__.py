"""The player: one HTML file that replays a trace, offline."""

import base64
import gzip
import json
import warnings
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from pathlib import Path

from augnet.base.files import PathLike, write_text
from augnet.errors import AugnetWarning, SettingsError
from augnet.explain.knapsack import fill
from augnet.trace import Trace
from augnet.view.player.script import build_script

_SCRIPTS = ("tape.js", "dom.js", "network.js", "panels.js", "inspector.js", "quiz.js", "player.js")
_PLAIN_BYTES = 140_000  # more data than this is compressed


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


def play(trace: Trace) -> Player:
    """Build the page for a trace."""
    if not isinstance(trace, Trace) or not trace.phases:
        raise SettingsError("Give a trace with something in it: run the simulation first.")
    script = build_script(trace)
    if script["notice"]:
        warnings.warn(script["notice"], AugnetWarning, stacklevel=2)
    # With no "<" in the data, no name can close its <script> element.
    data = json.dumps(script, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")
    if len(data.encode()) > _PLAIN_BYTES:
        data = json.dumps(base64.b64encode(gzip.compress(data.encode(), 6, mtime=0)).decode())

    def read(name: str) -> str:
        return files(__name__).joinpath(name).read_text(encoding="utf-8")

    code = "\n".join(map(read, _SCRIPTS))
    title = escape(trace.problem.name)
    return Player(
        fill(read("page.html"), title=title, style=read("player.css"), data=data, code=code)
    )
