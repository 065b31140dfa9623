"""The lab behind a forwarded port and behind a proxy, both on the loopback address."""

import asyncio
import http.client
import socket
import socketserver
import threading
import urllib.request
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler
from urllib.parse import urlsplit

import pytest
from lab_support import FIRST, PATIENCE, User

from augnet.errors import SettingsError
from augnet.lab.config import LabConfig
from augnet.lab.web.server import HOST, Server

PREFIX = "/user/me/proxy/8642"


class Forwarder(socketserver.BaseRequestHandler):
    """Passes bytes both ways, as ssh -L does."""

    def handle(self):
        def copy(source, target):
            with suppress(OSError):
                while data := source.recv(65536):
                    target.sendall(data)
                target.shutdown(socket.SHUT_WR)

        with socket.create_connection((HOST, self.server.lab_port)) as lab:
            threading.Thread(target=copy, args=(self.request, lab), daemon=True).start()
            copy(lab, self.request)


class Proxy(BaseHTTPRequestHandler):
    """Offers the lab under a prefix, which it strips, and names the lab itself as the Host."""

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        if not self.path.startswith(PREFIX) or (self.command == "POST" and self.server.is_broken):
            self.send_error(502)
            return
        headers = {name: value for name, value in self.headers.items() if name.lower() != "host"}
        lab = http.client.HTTPConnection(HOST, self.server.lab_port, timeout=PATIENCE)
        with suppress(OSError, http.client.HTTPException):
            lab.request(self.command, self.path.removeprefix(PREFIX), body, headers)
            response = lab.getresponse()
            self.send_response(response.status)
            self.send_header("content-type", response.headers["content-type"])
            self.end_headers()
            self.wfile.write(response.read())
        lab.close()

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass


@contextmanager
def listening(handler):
    with socketserver.ThreadingTCPServer((HOST, 0), handler) as front:
        front.daemon_threads, front.is_broken = True, False
        front.origin = f"http://localhost:{front.server_address[1]}"
        threading.Thread(target=front.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield front
        finally:
            front.shutdown()


def test_a_forwarded_port(server):
    with listening(Forwarder) as front:
        front.lab_port = server.port
        address = f"{front.origin}/?{urlsplit(server.address).query}"
        hello = urllib.request.Request(address, b'{"do": "hello"}', {"Origin": front.origin})
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(hello, timeout=PATIENCE) as response:
            assert b"Sleeping bag" in response.read()


def test_a_proxy_with_a_path_prefix(page):
    with listening(Proxy) as front:
        with Server(LabConfig(FIRST)) as untold:
            front.lab_port = untold.port
            page.goto(f"{front.origin}{PREFIX}/?{urlsplit(untold.address).query}")
            page.get_by_text("--public-url").wait_for()
        with Server(LabConfig(FIRST), public_url=front.origin + PREFIX) as server:
            front.lab_port, front.is_broken = server.port, True
            page.goto(server.address)
            page.get_by_text("HTTP 502").wait_for()
            front.is_broken = False
            page.reload()
            user = User(page)
            user.sees("#name", "first")
            user.leave_a_lost_server()


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/", {"Host": "hub.invalid", "Origin": "https://hub.invalid"}, 200),
        ("/a b/", {"Host": "hub.invalid"}, 200),
        ("/", {"Host": "hub.invalid", "Origin": "http://hub.invalid"}, 403),
        ("/", {"Host": "other.invalid", "Origin": "https://hub.invalid"}, 403),
        ("/b/", {"Host": "hub.invalid"}, 404),
    ],
)
def test_a_public_url_admits_that_one_address(public, path, headers, status):
    assert public.address.startswith("https://hub.invalid/a%20b/?token=")
    for query, expected in ((urlsplit(public.address).query, status), ("", 403)):
        connection = http.client.HTTPConnection(HOST, public.port, timeout=PATIENCE)
        connection.request("POST", f"{path.replace(' ', '%20')}?{query}", "{}", headers)
        assert connection.getresponse().status == expected
        connection.close()


@pytest.fixture(scope="module")
def public():
    with Server(LabConfig(FIRST), public_url="https://Hub.invalid:443/a%20b") as server:
        yield server


@pytest.mark.parametrize("url", ["", "hub.invalid/a", "ftp://a/", "http://a/?b", "http://[a/"])
def test_a_bad_public_url_is_refused(url):
    with pytest.raises(SettingsError, match="--public-url"):
        Server(LabConfig(FIRST), public_url=url)


def test_the_platforms_default_event_loop_is_not_used(monkeypatch):
    """On Windows that loop closes the listening socket after one failed accept."""
    monkeypatch.delattr(asyncio.events, "new_event_loop")
    with Server(LabConfig(FIRST)) as server:
        connection = http.client.HTTPConnection(HOST, server.port, timeout=PATIENCE)
        connection.request("GET", "/")
        assert connection.getresponse().status == 403
        connection.close()
