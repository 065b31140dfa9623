import pytest
from browser import browser, page

import augnet

__all__ = ["browser", "page"]


@pytest.fixture
def show(page, tmp_path):
    """Open a trace's page, or a finished one, at an address."""

    def show(shown, fragment=""):
        player = augnet.play(shown, prove=False) if isinstance(shown, augnet.Trace) else shown
        page.goto("about:blank")
        page.goto(f"{player.save(tmp_path / 'run.html').as_uri()}#{fragment}")
        page.wait_for_function("window.player?.drawn")

    return show
