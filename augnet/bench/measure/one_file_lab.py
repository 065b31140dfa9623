"""Time the one-file lab beside a bare Pyodide and the served lab, in Chromium.

Run it with `python -m augnet.bench.measure.one_file_lab`. It needs Playwright.
"""

import functools
import statistics
import tempfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import TYPE_CHECKING

import augnet
from augnet.bench.measure.lab_latency import chromium, served_lab
from augnet.bench.text_table import Table
from augnet.lab.standalone.export import write_lab
from augnet.lab.standalone.runtime import NUMPY_WHEEL, load_runtime

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

_REPEATS = 3
# Pyodide as its makers ship it, from loopback, with no code of ours.
_BARE_WORKER = f"""
import {{ loadPyodide }} from "./pyodide.mjs";
const lockFileContents = {{ info: {{ abi_version: "2026_0" }}, packages: {{}} }};
const pyodide = await loadPyodide({{ lockFileContents }});
pyodide.unpackArchive(await (await fetch("{NUMPY_WHEEL}")).arrayBuffer(), "wheel");
pyodide.runPython("import numpy");
postMessage("ready");
"""
_BARE_PAGE = """<script>
new Worker("worker.mjs", { type: "module" }).onmessage = () => { window.isReady = true; };
</script>"""
_EDITS = """async () => {
  const times = [];
  for (let step = 1; step <= 12; step++) {
    const table = structuredClone(lab.history.recipe.table);
    table.rows[1][1] = String(Number(table.rows[1][1]) + 1);
    const start = performance.now();
    await lab.edit({ table });
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - start);
    await new Promise((resolve) => setTimeout(resolve, 700));
  }
  return times.slice(1);  // the first includes Python's start
}"""
_FIRST_PICTURE = "window.lab?.pictures"
# The worker has answered a command that was not prepared, so everything is imported.
_LIVE = """window.lab?.pictures
  && (window.asked ??= lab.edit({ method: { ...lab.history.recipe.method, seed: "1" } }))
  && lab.pictures > 1"""


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object, **__: object) -> None:
        pass


def _seconds_until(browser: "Browser", address: str, condition: str) -> float:
    """Return the median time from the start of loading until a condition holds."""
    times, clock = [], f"() => ({condition}) && performance.now()"
    for _ in range(_REPEATS):
        with browser.new_page() as page:
            page.goto(address, wait_until="commit")
            times.append(page.wait_for_function(clock, polling=20, timeout=120_000).json_value())
    return float(statistics.median(times)) / 1000


def _bare_seconds(browser: "Browser", folder: Path) -> float:
    files = load_runtime() | {"worker.mjs": _BARE_WORKER.encode(), "bare.html": _BARE_PAGE.encode()}
    for name, content in files.items():
        (folder / name).write_bytes(content)
    handler = functools.partial(_QuietHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/bare.html"
        seconds = _seconds_until(browser, address, "window.isReady")
        server.shutdown()
    return seconds


def _edit_seconds(page: "Page") -> float:
    page.wait_for_function(f"() => {_FIRST_PICTURE}", timeout=120_000)
    return float(statistics.median(page.evaluate(_EDITS))) / 1000


def _row(name: str, ours: float, yardstick: float, aim: str) -> list[str]:
    return [name, f"{ours:.2f} s", f"{yardstick:.2f} s", f"{ours / yardstick:.2f}", aim]


def measure(browser: "Browser", folder: Path) -> Table:
    """Measure the file's size, its start, and an edit at two sizes of problem."""
    path, first = folder / "lab.html", augnet.example("first")
    write_lab(path)
    lesson = _seconds_until(browser, path.as_uri(), _FIRST_PICTURE)
    write_lab(path, first)
    live = _seconds_until(browser, path.as_uri(), _LIVE)
    rows = [
        ["size", f"{path.stat().st_size / 1e6:.1f} MB", "", "", "20 MB"],
        ["the lesson's first screen", f"{lesson:.2f} s", "", "", "1 s"],
        _row("live; bare Pyodide", live, _bare_seconds(browser, folder), "1.5"),
    ]
    page = browser.new_page(viewport={"width": 1280, "height": 650})
    for problem in (first, augnet.generate(100, 5, seed=1)):
        write_lab(path, problem)
        page.goto(path.as_uri())
        ours = _edit_seconds(page)
        with served_lab(problem, page):
            served = _edit_seconds(page)
        rows.append(_row(f"an edit at {problem.m}×{problem.n}; served", ours, served, "3"))
    return Table("The lab as one file", ["", "one file", "yardstick", "ratio", "aim"], rows)


def main() -> None:
    """Print the table."""
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        print(measure(browser, Path(folder)).markdown())


if __name__ == "__main__":
    main()
