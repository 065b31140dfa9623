"""Against a loopback server that serves made-up files of the right shape."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from support import run

import augnet
from augnet import io
from augnet.bench import orlibrary


def made_up(name, count):
    if name == orlibrary.RESULTS_FILE:
        return "".join(f"5.100-{i:02d}  2.4585902722e+04\n" for i in range(count)).encode()
    problems = [augnet.generate(3, 2, seed=seed) for seed in range(count)]
    return io.as_text(problems, "sac94" if name == "mknap2.txt" else "orlib").encode()


FILES = {name: made_up(name, count) for name, count in orlibrary.FILES.items()}


class Mirror(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rpartition("/")[2]
        self.server.asked.append(name)
        fault, body = name == "mknapcb3.txt" and self.server.fault, FILES[name]
        if fault == "stall":
            self.server.done.wait()
        elif fault == "unsized":  # no length is promised, and the last number loses a digit
            self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + body.rstrip()[:-1])
        elif fault == "trickle":
            self.wfile.write(b"HTTP/1.0 200 OK\r\nX-Slow: ")
            while not self.server.done.wait(0.1):
                self.wfile.write(b"x")
        elif fault == "missing":
            self.send_error(404)
        else:
            sent = {"html": b"<html>Moved</html>", "short": body[:200], "dropped": body[:-2]}.get(
                fault, body
            )
            self.send_response(200)
            self.send_header("Content-Length", str(len(body if fault == "dropped" else sent)))
            self.end_headers()
            self.wfile.write(sent)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    monkeypatch.setenv("AUGNET_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Mirror) as server:
        server.asked, server.fault, server.done = [], None, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/files"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.done.set()
        server.shutdown()


def test_files_go_to_the_cache_and_only_damaged_ones_are_fetched_again(mirror, tmp_path):
    assert run("download", "--url", mirror.url).code == 0
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == FILES
    assert len(orlibrary.paper_problems(None)) == 270
    (tmp_path / "mknap1.txt").write_bytes(FILES["mknap1.txt"][:50])
    mirror.asked.clear()
    assert run("download", "--url", mirror.url).code == 0
    assert mirror.asked == ["mknap1.txt"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("missing", "Not Found"),
        ("html", "not that file"),
        ("short", "cut short"),
        ("dropped", "closed before the end"),
        ("unsized", "cut short"),
        ("stall", "timed out"),
        ("trickle", "timed out"),
    ],
)
def test_a_failure_keeps_what_is_whole_and_says_how_to_go_on(mirror, tmp_path, fault, cause):
    mirror.fault = fault
    timeout = 0.2 if cause == "timed out" else 1e300
    for name in ("mknapcb1.txt", "mknapcb2.txt") * (timeout < 1):  # they must not race the clock
        (tmp_path / name).write_bytes(FILES[name])
    code, _, err = run("download", "--url", mirror.url, "--timeout", timeout)
    assert code == 2
    for part in ("mknapcb3.txt", cause, "by hand", orlibrary.HOME, str(tmp_path)):
        assert part in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mknapcb1.txt", "mknapcb2.txt"]
