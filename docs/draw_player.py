"""Redraw the player's pictures: `python docs/draw_player.py [DATA_DIR]`. It needs Chromium."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import augnet
from augnet.bench import orlibrary

PICTURES = Path(__file__).parent / "pictures"


def draw_player(data: str | None = None) -> None:
    """Draw epoch 4 of `first`, and the paper's static search on its first problem."""
    simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    simulation.run()
    search = augnet.solve(augnet.load(orlibrary.data_folder(data) / "mknapcb1.txt", index=0))
    pages = {
        "player.png": (simulation.trace, "level=epoch&epoch=4", 650),
        "search.png": (search, "level=search", 768),
    }
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, (shown, address, height) in pages.items():
            path = augnet.play(shown).save(Path(folder) / f"{name}.html")
            viewport = {"width": 1366, "height": height}
            page = browser.new_page(viewport=viewport, reduced_motion="reduce")
            page.goto(f"{path.as_uri()}#{address}")
            page.wait_for_function("window.player?.drawn")
            page.screenshot(path=PICTURES / name)


if __name__ == "__main__":
    draw_player(*sys.argv[1:2])
