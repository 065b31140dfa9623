import pytest
from browser import browser, page, until

import augnet

__all__ = ["browser", "page"]


@pytest.fixture
def show(page, tmp_path):
    """Open a trace's page, or a finished one, at an address."""

    def show(shown, fragment=""):
        player = augnet.play(shown, prove=False) if isinstance(shown, augnet.Trace) else shown
        path = player.save(tmp_path / f"{len([*tmp_path.iterdir()])}.html")
        page.goto(f"{path.as_uri()}#{fragment}")
        until(page, "window.player?.drawn")

    return show
