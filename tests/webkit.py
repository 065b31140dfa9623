"""A fixture for WebKitGTK, the engine of Safari, which is driven through plain WebDriver."""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
from http.client import HTTPConnection

import pytest
from browser import PATIENCE

_SECONDS = 3 * PATIENCE / 1000  # Python starts more slowly here than in Chromium


class WebKitPage:
    def __init__(self, port):
        self._port, self._session = port, ""
        timeouts = dict.fromkeys(["script", "pageLoad"], int(1000 * _SECONDS))
        reply = self.send("", {"capabilities": {"alwaysMatch": {"timeouts": timeouts}}})
        self._session = f"/{reply['sessionId']}"

    def send(self, path, data=None):
        connection = HTTPConnection("127.0.0.1", self._port, timeout=2 * _SECONDS)
        method, body = ("GET", None) if data is None else ("POST", json.dumps(data))
        try:
            connection.request(method, f"/session{self._session}{path}", body)
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        assert response.status == 200, value
        return value

    def goto(self, address):
        self.send("/url", {"url": address})

    def evaluate(self, expression):
        """The value of JavaScript in the page. A promise is awaited."""
        return self.send("/execute/sync", {"script": f"return ({expression})", "args": []})

    def until(self, condition):
        _wait_for(lambda: self.evaluate(f"Boolean({condition})"), condition)


def _wait_for(condition, what):
    deadline = time.monotonic() + _SECONDS
    while not condition():
        assert time.monotonic() < deadline, what
        time.sleep(0.1)


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def webkit(tmp_path):
    """A window on a virtual screen, with a home folder of its own."""
    if not all(map(shutil.which, ["WebKitWebDriver", "xvfb-run", "xauth"])):
        pytest.skip("WebKit is not installed: Debian's webkit2gtk-driver, xvfb and xauth")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["xvfb-run", "-a", "WebKitWebDriver", "--host=127.0.0.1", f"--port={port}"]
    # Drawing through OpenGL is slow where there is no graphics card.
    own = {"HOME": str(tmp_path), "TMPDIR": str(tmp_path), "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    with subprocess.Popen(command, env=os.environ | own, start_new_session=True) as driver:
        try:
            _wait_for(lambda: driver.poll() is not None or _listens(port), "WebKit's driver")
            yield WebKitPage(port)
        finally:
            os.killpg(driver.pid, signal.SIGTERM)
