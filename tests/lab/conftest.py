from contextlib import ExitStack

import pytest
from browser import browser
from browser import page as plain_page
from lab_support import FIRST, PATIENCE, User

from augnet.lab.opening import Opening
from augnet.lab.server import Server

__all__ = ["browser", "plain_page"]


@pytest.fixture
def page(plain_page):
    plain_page.set_default_timeout(1000 * PATIENCE)
    return plain_page


@pytest.fixture(scope="module")
def server():
    with Server(Opening(FIRST)) as server:
        yield server


@pytest.fixture
def user(server, page):
    """In the lab of the first example."""
    page.goto(server.address)
    return User(page)


@pytest.fixture
def visit(page):
    """Start another lab, and go there."""
    with ExitStack() as servers:

        def visit(problem, options=None, **more):
            page.goto(servers.enter_context(Server(Opening(problem, options, **more))).address)
            return User(page)

        yield visit
        page.close()  # before its server, which it would miss
