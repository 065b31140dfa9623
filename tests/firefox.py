"""A fixture for the slow tests in headless Firefox, which Playwright cannot drive."""

import shutil
import time

import pytest
from browser import PATIENCE


class FirefoxPage:
    def __init__(self, driver):
        self.driver = driver  # Marionette's client, for clicks, keys and screenshots

    def goto(self, address):
        self.driver.navigate(address)

    def evaluate(self, expression):
        """The value of JavaScript in the page itself. A promise is awaited."""
        return self.driver.execute_script(f"return ({expression})", sandbox=None)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE / 1000
        while not self.evaluate(f"Boolean({condition})"):
            assert time.monotonic() < deadline, condition
            time.sleep(0.1)


@pytest.fixture
def firefox(tmp_path):
    """A window of 1366×768 that can look up no host."""
    marionette = pytest.importorskip("marionette_driver.marionette", reason='install ".[firefox]"')
    path = shutil.which("firefox") or shutil.which("firefox-esr")
    if path is None:
        pytest.skip("Firefox is not installed")
    log, prefs = str(tmp_path / "firefox.log"), {"network.dns.disabled": True}
    driver = marionette.Marionette(
        app="fxdesktop", bin=path, port=0, headless=True, gecko_log=log, prefs=prefs
    )
    try:
        driver.start_session()
        driver.timeout.script = PATIENCE / 1000
        driver.set_window_rect(width=1366, height=768)
        yield FirefoxPage(driver)
    finally:
        driver.cleanup()
