"""Fixtures for tests in headless Chromium. Import them into a test file by name."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support import ROOT

PATIENCE = 120_000  # ms; only a test that is going to fail waits this long
SCREEN = {"width": 1280, "height": 650}
_AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_OWN = ("file:", "blob:", "data:", "http://127.0.0.1:", "http://localhost:")


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("AUGNET_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no browser for the pages' tests: install chromium, or set AUGNET_CHROMIUM")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=_QUIET)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """It fails the test on an error, a console message or a request that leaves the machine.

    A test that expects one of those clears `page.faults`.
    """
    with watched_page(browser) as page:
        yield page
    assert not page.faults


def watched_page(browser):
    """Open a page that lists its errors, console messages and outside requests in `faults`."""
    page = browser.new_page(viewport=SCREEN)
    page.set_default_timeout(PATIENCE)
    page.faults = faults = []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url.startswith(_OWN) or faults.append(request.url))
    return page


def until(page, condition):
    """Wait for JavaScript to be true. A busy browser may draw no frames, so this polls by timer."""
    page.wait_for_function(condition, polling=20)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def accessibility_faults(page):
    """What axe-core finds on the page as it stands."""
    if not _AXE.exists():
        pytest.skip("axe-core is not installed: run npm install")
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    return [(rule["id"], node["html"][:150]) for rule in found for node in rule["nodes"]]
