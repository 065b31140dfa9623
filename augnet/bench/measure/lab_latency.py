"""From an edit to the new picture, in a browser: `python -m augnet.bench.measure.lab_latency`.

It starts `augnet lab` as a user would. The clock runs in the page, from the input event until the
frame with the new picture has been drawn. It needs Playwright and Chromium.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import augnet
from augnet.bench.text_table import Table
from augnet.problem import Problem

if TYPE_CHECKING:
    from playwright.sync_api import Page

# Milliseconds between edits, in turn. After the longest, the work that follows a picture has begun.
_PAUSES = [100, 200, 300, 530]
_EDIT = """async ([selector, values, pauses]) => {
  const times = [];
  for (const value of values) {
    const field = document.querySelector(selector);
    const shown = new Promise((resolve) => {
      lab.show = (...picture) => {
        delete lab.show;
        lab.show(...picture);
        requestAnimationFrame(() => setTimeout(resolve));
      };
    });
    const start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", {bubbles: true}));
    await shown;
    times.push(performance.now() - start);
    await new Promise((resolve) => setTimeout(resolve, pauses[times.length % pauses.length]));
  }
  return times;
}"""
_IDLE = "() => window.lab?.pictures && !lab.requests.waiting.size"


def latencies() -> Table:
    """Four kinds of edit, on problems of three sizes."""
    from playwright.sync_api import sync_playwright

    cases = [
        (augnet.example("first"), 100, 9),
        (augnet.generate(12, 5, seed=1), 100, 9),
        (augnet.generate(100, 5, seed=1), 1000, 4),
    ]
    rows = []
    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("AUGNET_CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=path)
        for problem, target, edits in cases:
            page = browser.new_page(viewport={"width": 1280, "height": 650})
            for edit, times in _times(page, problem, edits):
                figures = statistics.median(times), max(times), target
                rows.append([f"{problem.m}×{problem.n}, {edit}", *(f"{ms:.0f}" for ms in figures)])
            page.close()
    return Table("From an edit to the new picture", ["", "median ms", "worst ms", "target"], rows)


def _times(page: "Page", problem: Problem, edits: int) -> Iterator[tuple[str, list[float]]]:
    steps = range(1, edits + 1)
    value = int(problem.values[1])
    kinds = [
        ("a cell", "Problem", "[name=cell-1-1]", [value + step for step in steps]),
        ("a cell, by pass", "", "[name=cell-1-1]", [value - step for step in steps]),
        ("α", "Method", "[name=alpha]", [0.001 + step / 10_000 for step in steps]),
        ("a weight", "Weights", ".lab-slide input", [100 + 12 * step for step in steps]),
    ]
    with tempfile.TemporaryDirectory() as folder:
        problem.save(source := Path(folder, "problem.json"))
        command = [sys.executable, "-m", "augnet", "lab", str(source), "--port=0", "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as lab:
            try:
                assert lab.stdout
                page.goto(lab.stdout.readline().decode().strip())
                for name, panel, selector, values in kinds:
                    page.wait_for_function(_IDLE)
                    page.evaluate("player.goToEpoch(1)")
                    page.click(f"button[data-level={'epoch' if panel else 'pass'}]")
                    if panel:
                        page.click(f"#lab-rail button:has-text('{panel}')")
                    page.wait_for_function(_IDLE)
                    yield name, page.evaluate(_EDIT, [selector, values, _PAUSES])
            finally:
                lab.terminate()


if __name__ == "__main__":
    print(latencies().markdown())
