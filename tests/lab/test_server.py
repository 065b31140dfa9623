"""The lab's server and its command, on the loopback address."""

import http.client
import json
import os
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from lab_support import FIRST, PATIENCE, User, made_in_python
from support import ROOT

from augnet.errors import OutputError, SettingsError
from augnet.lab.config import LabConfig
from augnet.lab.session import limits
from augnet.lab.web import server as serving
from augnet.lab.web.server import Server

HELLO = json.dumps({"do": "hello"})


def request(server, method, path, body=None, **headers):
    connection = http.client.HTTPConnection(serving.HOST, server.port, timeout=PATIENCE)
    connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def token(server):
    return urlsplit(server.address).query


def test_it_listens_on_loopback_only(server):
    assert server._socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("query", ["", "?token=", "?token=wrong", "?token=%C3%A9"])
@pytest.mark.parametrize(("method", "path"), [("GET", "/"), ("POST", "/"), ("GET", "/x")])
def test_every_request_needs_the_token(server, method, path, query):
    assert request(server, method, path + query, HELLO).status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Host": "localhost.other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "null"},
        {"Host": "localhost:9000", "Origin": "http://localhost:9001"},
    ],
)
def test_host_and_origin_are_checked(server, headers):
    path = f"/?{token(server)}"
    assert request(server, "POST", path, HELLO, **headers).status == 403
    own = {"Host": f"localhost:{server.port}", "Origin": f"http://localhost:{server.port}"}
    assert request(server, "POST", path, HELLO, **own).status == 200


def test_the_page_is_locked_down_and_holds_no_token(server):
    page = request(server, "GET", f"/?{token(server)}")
    assert token(server).removeprefix("token=") not in page.text
    assert page.headers["Referrer-Policy"] == "no-referrer"
    assert page.headers["Content-Security-Policy"] == "frame-ancestors 'none'"
    assert "default-src 'none';" in page.text
    assert "script-src 'sha256-" in page.text
    assert "unsafe-" not in page.text
    assert request(server, "GET", f"/setup.cfg?{token(server)}").status == 404


def test_a_large_or_garbled_command_is_refused_unread(server):
    path, too_long = f"/?{token(server)}", str(limits.MAX_COMMAND_BYTES + 1)
    assert request(server, "POST", path, Content_Length=too_long).status == 413
    assert request(server, "POST", path, "{").status == 400


def test_a_port_in_use(server, monkeypatch):
    with pytest.raises(OutputError, match=f"port {server.port}: it is in use"):
        Server(LabConfig(FIRST), server.port)
    with pytest.raises(SettingsError, match="between 0 and 65535"):
        Server(LabConfig(FIRST), 70000)
    monkeypatch.setattr(serving, "DEFAULT_PORT", server.port)
    with Server(LabConfig(FIRST), None) as other:
        assert other.port != server.port
        assert token(other) != token(server)


@pytest.mark.skipif(os.name == "nt", reason="it sends SIGINT")
def test_the_command_serves_a_users_heuristic_until_ctrl_c(tmp_path):
    (tmp_path / "my.py").write_text(
        "import time\n"
        "class Cheapest:\n"
        "    def utility(self, item, signal, knapsack):\n"
        "        print('at work', flush=True)\n"
        "        time.sleep(3600)\n"
    )
    arguments = ["lab", "--heuristic", "my.py:Cheapest", "--port", "0", "--no-browser"]
    start = "import signal, augnet.cli; signal.signal(2, signal.default_int_handler)"
    with subprocess.Popen(
        [sys.executable, "-c", f"{start}; augnet.cli.main()", *arguments],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            address = urlsplit(process.stdout.readline().strip())
            lab = http.client.HTTPConnection(serving.HOST, address.port, timeout=PATIENCE)
            lab.request("POST", f"/?{address.query}", HELLO)
            recipe = json.loads(lab.getresponse().read().splitlines()[0])["recipe"]
            lab.request("POST", f"/?{address.query}", json.dumps({"do": "run", "recipe": recipe}))
            assert process.stdout.readline() == "at work\n"
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert (process.returncode, out, len(err.splitlines())) == (0, "", 1)
    assert "token" not in err
    lab.close()


@pytest.mark.slow
def test_it_works_from_a_built_wheel(page, tmp_path):
    """The wheel is installed by itself, and borrows its dependencies from this Python."""
    source = tmp_path / "source"
    subprocess.run(["git", "checkout-index", "-a", f"--prefix={source}/"], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "build", "-w", "-o", tmp_path, source], check=True)
    (wheel,), site = tmp_path.glob("*.whl"), tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, wheel]
    subprocess.run(install, check=True)
    place = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}, "text": True}
    script = "import augnet; print(augnet.__file__, len(augnet.Lab().widget._esm) > 0)"
    said = subprocess.check_output([sys.executable, "-c", script], **place)
    assert said.split() == [str(site / "augnet" / "__init__.py"), "True"]
    command = [sys.executable, site / "bin" / "augnet", "lab", "first", "--port=0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, **place) as process:
        try:
            page.goto(process.stdout.readline().strip())
            user = User(page)
            user.press("Method")
            user.choose("heuristic", "st")
            assert user.trace() == made_in_python(heuristic="st")
            page.close()
        finally:
            process.terminate()
