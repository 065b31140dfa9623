import pytest
from browser import SCREEN, browser, until, watched_page

import augnet

__all__ = ["browser"]


@pytest.fixture(scope="module")
def tab(browser):
    """Shared, because a new tab costs more than most of the tests."""
    with watched_page(browser) as tab:
        yield tab


@pytest.fixture
def page(tab):
    """A blank page. An error, a console message or a request to another machine fails the test."""
    tab.goto("about:blank")
    tab.set_viewport_size(SCREEN)
    tab.emulate_media(color_scheme="light", reduced_motion="reduce")
    tab.mouse.move(0, 0)
    tab.faults.clear()
    yield tab
    assert not tab.faults


@pytest.fixture
def show(page, tmp_path):
    """Open a trace's page, or a finished one, at an address."""

    def show(shown, fragment=""):
        player = augnet.play(shown, prove=False) if isinstance(shown, augnet.Trace) else shown
        path = player.save(tmp_path / f"{len([*tmp_path.iterdir()])}.html")
        page.goto(f"{path.as_uri()}#{fragment}")
        until(page, "window.player?.drawn")

    return show
