"""Getting Pyodide for the one-file lab. A server on loopback stands in for the mirror."""

import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from support import run

import augnet
from augnet.lab.standalone import runtime

FILES = {name: name.encode() * 9 for name in runtime.SHA256}


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """The folder that is served. There is no npm, and NumPy's wheel is in the cache already."""
    served, cache = tmp_path / "served", tmp_path / "cache"
    for folder in (served, cache):
        folder.mkdir()
    for name, content in FILES.items():
        (served / name).write_bytes(content)
    (cache / runtime.NUMPY_WHEEL).write_bytes(FILES[runtime.NUMPY_WHEEL])
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in FILES.items()}
    with HTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=served)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        monkeypatch.setattr(runtime, "SHA256", hashes)
        monkeypatch.setattr(runtime, "MIRROR", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setattr(runtime, "cache_folder", lambda: cache)
        monkeypatch.setenv("PATH", "")
        yield served
        server.shutdown()


def test_without_node_it_is_downloaded_once(mirror):
    notes = []
    assert runtime.load_runtime(notify=notes.append) == FILES
    (mirror / "pyodide.mjs").unlink()
    assert runtime.load_runtime(notify=notes.append) == FILES
    assert len(notes) == 1


def test_a_damaged_cache_is_mended(mirror):
    runtime.load_runtime()
    (runtime.cache_folder() / "pyodide.asm.wasm").write_bytes(b"half")
    assert runtime.load_runtime() == FILES


@pytest.mark.parametrize(("content", "cause"), [(b"half", "arrived damaged"), (None, "not found")])
def test_a_failed_download_names_its_cause_and_leaves_no_file(mirror, tmp_path, content, cause):
    (mirror / "pyodide.asm.wasm").unlink()
    if content:
        (mirror / "pyodide.asm.wasm").write_bytes(content)
    code, _, err = run("lab", "first", "-o", tmp_path / "lab.html")
    assert code == 2
    assert all(part in err for part in ("pyodide.asm.wasm", cause, "--runtime"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cache", "served"]
    assert not (runtime.cache_folder() / "pyodide.asm.wasm").exists()


def test_a_given_folder_is_checked_and_nothing_is_downloaded(mirror):
    assert runtime.load_runtime(mirror) == FILES
    (mirror / "python_stdlib.zip").write_bytes(b"other")
    with pytest.raises(augnet.AugnetError, match=r"no intact copy of python_stdlib\.zip"):
        runtime.load_runtime(mirror)
    assert [path.name for path in runtime.cache_folder().iterdir()] == [runtime.NUMPY_WHEEL]
