"""Time the lab in a browser: `python -m augnet.bench.measure.lab_latency [edits|clicks]`.

It starts `augnet lab` as a user would. The clock runs in the page, from an edit or from the
choice of an epoch until the frame with the new picture has been drawn. It needs Playwright and
Chromium.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

import augnet
from augnet.bench.text_table import Table
from augnet.problem import Problem
from augnet.search import SearchRecord

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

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
_OPEN_EPOCHS = """async (epochs) => {
  const times = {epoch: [], pass: []};
  for (const near of epochs) {
    player.showSearch(near);
    const k = player.position.k;  // the overview folds repeats
    for (const level of ["epoch", "pass"]) {
      await new Promise((resolve) => setTimeout(resolve, 300));
      const start = performance.now();
      await player.setLevel(level);
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      times[level].push(performance.now() - start);
      if (player.position.k !== k || player.level !== level) throw Error(`No ${level} at ${k}.`);
    }
  }
  return times;
}"""
_IDLE = "() => window.lab?.pictures && !lab.requests.waiting.size"
_HEADINGS = ["", "median ms", "worst ms", "aim"]
_CLICKS = 8


def edit_latencies(page: "Page") -> Table:
    """Time four kinds of edit, on problems of three sizes."""
    cases = [
        (augnet.example("first"), 100, 9),
        (augnet.generate(12, 5, seed=1), 100, 9),
        (augnet.generate(100, 5, seed=1), 1000, 4),
    ]
    rows = []
    for problem, aim, edits in cases:
        steps, value = range(1, edits + 1), int(problem.values[1])
        kinds = [
            ("a cell", "Problem", "[name=cell-1-1]", [value + step for step in steps]),
            ("a cell, by pass", "", "[name=cell-1-1]", [value - step for step in steps]),
            ("α", "Method", "[name=alpha]", [0.001 + step / 10_000 for step in steps]),
            ("a weight", "Weights", ".lab-slide input", [100 + 12 * step for step in steps]),
        ]
        with served_lab(problem, page):
            for name, panel, selector, values in kinds:
                level = "epoch" if panel else "pass"
                page.evaluate("(kind) => player.goToAnchor({kind, k: 1}, kind)", level)
                if panel:
                    page.click(f"#lab-rail button:has-text('{panel}')")
                page.wait_for_function(_IDLE)
                times = page.evaluate(_EDIT, [selector, values, _PAUSES])
                rows.append(_row(problem, name, times, aim))
    return Table("From an edit to the new picture", _HEADINGS, rows)


def click_latencies(page: "Page") -> Table:
    """Time the opening of epochs, and then of their passes, in a search with the paper's budget."""
    cases = [(augnet.generate(100, 5, seed=1), 300), (augnet.generate(500, 30, seed=1), 1000)]
    rows = []
    for (problem, aim), strategy in product(cases, ("static", "dynamic")):
        result = augnet.solve(problem, strategy=strategy)
        # Uneven strides, so that both heuristics and all parts of a run come up.
        shares = ((0.618 * click) % 1 for click in range(1, _CLICKS + 1))
        epochs = [int(share * result.record.attempts) + 1 for share in shares]
        with served_lab(result.record, page):
            times = page.evaluate(_OPEN_EPOCHS, epochs)
        rows.append(_row(problem, f"{strategy}, an epoch", times["epoch"], aim))
        rows.append(_row(problem, f"{strategy}, then its passes", times["pass"], None))
    return Table("From the overview to the picture of an epoch", _HEADINGS, rows)


@contextmanager
def served_lab(source: Problem | SearchRecord, page: "Page") -> Iterator[None]:
    """Start `augnet lab` on a problem or a search, and open it in the page."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json" if isinstance(source, Problem) else "search.jsonl")
        source.save(path)
        command = [sys.executable, "-m", "augnet", "lab", str(path), "--port=0", "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as lab:
            try:
                assert lab.stdout
                page.goto(lab.stdout.readline().decode().strip())
                page.wait_for_function(_IDLE, timeout=120_000)
                yield
            finally:
                page.goto("about:blank")
                lab.terminate()


def _row(problem: Problem, what: str, times: list[float], aim: int | None) -> list[str]:
    figures = (f"{ms:.0f}" for ms in (statistics.median(times), max(times)))
    return [f"{problem.m}×{problem.n}, {what}", *figures, str(aim or "")]


@contextmanager
def chromium() -> Iterator["Browser"]:
    """Launch the Chromium that is on the path, or named by AUGNET_CHROMIUM."""
    from playwright.sync_api import sync_playwright

    path = shutil.which(os.environ.get("AUGNET_CHROMIUM", "chromium"))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def main(names: list[str]) -> None:
    """Print the tables that are named, or both."""
    tables = {"edits": edit_latencies, "clicks": click_latencies}
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 650})
        for name in names or tables:
            print(tables[name](page).markdown())


if __name__ == "__main__":
    main(sys.argv[1:])
