"""Time the one-file lab beside a bare Pyodide and the served lab, in Chromium.

Run it with `python -m augnet.bench.measure.one_file_lab`. It needs Playwright.
"""

import functools
import os
import shutil
import statistics
import tempfile
import threading
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from typing import TYPE_CHECKING

import augnet
from augnet.bench.text_table import Table
from augnet.lab.config import LabConfig
from augnet.lab.standalone.export import write_lab
from augnet.lab.standalone.runtime import NUMPY_WHEEL, load_runtime
from augnet.lab.web.server import Server

if TYPE_CHECKING:
    from playwright.sync_api import Browser

_REPEATS = 3
# Pyodide as its makers ship it, from loopback, with no code of ours.
_BARE_WORKER = f"""
import {{ loadPyodide }} from "./pyodide.mjs";
const pyodide = await loadPyodide({{ lockFileContents: {{ info: {{}}, packages: {{}} }} }});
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
_LIVE = """(window.asked ??= lab.edit({ method: { ...lab.history.recipe.method, seed: "1" } }))
  && lab.pictures > 1"""


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object, **__: object) -> None:
        pass


def _seconds_until(browser: "Browser", address: str, *conditions: str) -> list[float]:
    """Return the median time from the start of loading until each condition holds."""
    runs = []
    for _ in range(_REPEATS):
        with browser.new_page() as page:
            page.goto(address)
            waits = [f"() => ({condition}) && performance.now()" for condition in conditions]
            found = [page.wait_for_function(w, polling=20, timeout=120_000) for w in waits]
            runs.append([time.json_value() / 1000 for time in found])
    return [statistics.median(times) for times in zip(*runs, strict=True)]


def _bare_seconds(browser: "Browser", folder: Path) -> float:
    files = load_runtime() | {"worker.mjs": _BARE_WORKER.encode(), "bare.html": _BARE_PAGE.encode()}
    for name, content in files.items():
        (folder / name).write_bytes(content)
    with HTTPServer(("127.0.0.1", 0), functools.partial(_QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/bare.html"
        (seconds,) = _seconds_until(browser, address, "window.isReady")
        server.shutdown()
    return seconds


def _edit_seconds(browser: "Browser", address: str) -> float:
    with browser.new_page(viewport={"width": 1280, "height": 650}) as page:
        page.goto(address)
        page.wait_for_function(f"() => {_FIRST_PICTURE}", timeout=120_000)
        return float(statistics.median(page.evaluate(_EDITS))) / 1000


def measure(browser: "Browser", folder: Path) -> Table:
    """Measure the file's size, its start, and an edit at two sizes of problem."""

    def row(name: str, ours: float, yardstick: float, aim: str) -> list[str]:
        return [name, f"{ours:.2f} s", f"{yardstick:.2f} s", f"{ours / yardstick:.2f}", aim]

    path = folder / "lab.html"
    write_lab(path)
    (lesson,) = _seconds_until(browser, path.as_uri(), _FIRST_PICTURE)
    rows = [
        ["size", f"{path.stat().st_size / 1e6:.1f} MB", "", "", "20 MB"],
        ["the lesson's first screen", f"{lesson:.2f} s", "", "", "1 s"],
    ]
    for problem in (augnet.example("first"), augnet.generate(100, 5, seed=1)):
        write_lab(path, problem)
        if len(rows) == 2:
            _, live = _seconds_until(browser, path.as_uri(), _FIRST_PICTURE, _LIVE)
            rows.append(row("live; bare Pyodide", live, _bare_seconds(browser, folder), "1.5"))
        with Server(LabConfig(problem)) as server:
            times = [_edit_seconds(browser, address) for address in (path.as_uri(), server.address)]
        rows.append(row(f"an edit at {problem.m}×{problem.n}; served", times[0], times[1], "3"))
    return Table("The lab as one file", ["", "one file", "yardstick", "ratio", "aim"], rows)


def main() -> None:
    """Print the table."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        chromium = shutil.which(os.environ.get("AUGNET_CHROMIUM", "chromium"))
        print(
            measure(playwright.chromium.launch(executable_path=chromium), Path(folder)).markdown()
        )


if __name__ == "__main__":
    main()
