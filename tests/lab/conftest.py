import os
from contextlib import ExitStack

import pytest
from browser import SCREEN, browser, page
from lab_support import FIRST, PATIENCE, User
from support import run

from augnet.errors import OutputError
from augnet.lab.config import LabConfig
from augnet.lab.standalone.runtime import load_runtime
from augnet.lab.web.server import Server

__all__ = ["browser", "page"]
_START_AFRESH = """if (location.search.endsWith("&afresh")) {
  sessionStorage.clear();
  history.replaceState(null, "", location.href.replace("&afresh", ""));
}"""


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """Write a lab with some arguments, and return its address."""
    try:
        load_runtime()
    except OutputError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))

    def write(*arguments):
        path = tmp_path_factory.mktemp("lab") / "lab.html"
        code, _, err = run("lab", *arguments, "-o", path)
        assert code == 0, err
        return path.as_uri()

    return write


@pytest.fixture(scope="module")
def server():
    with Server(LabConfig(FIRST)) as server:
        yield server


@pytest.fixture(scope="module")
def tab(server, browser):
    """Shared, because a new tab costs more than most of the tests."""
    with browser.new_page(reduced_motion="reduce") as tab:
        tab.add_init_script(_START_AFRESH)
        tab.faults = faults = []
        tab.on("pageerror", lambda error: faults.append(error.stack))
        tab.on("console", lambda message: faults.append(message.text))
        yield tab


@pytest.fixture
def user(server, tab):
    """At the first example's epoch 1. An error or a console message fails the test."""
    tab.faults.clear()
    tab.set_viewport_size(SCREEN)
    tab.emulate_media(color_scheme="light")
    tab.mouse.move(0, 0)
    tab.goto(f"{server.address}&afresh", timeout=1000 * PATIENCE)
    yield User(tab).go_to_first_epoch()
    assert not tab.faults


@pytest.fixture
def visit(page):
    """Start another lab, and go there."""
    with ExitStack() as servers:

        def visit(problem, options=None, **more):
            page.goto(servers.enter_context(Server(LabConfig(problem, options, **more))).address)
            return User(page)

        yield visit
        page.close()  # before its server, which it would miss
