"""Redraw the player's picture in the docs. It needs chromium."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import augnet

PICTURE = Path(__file__).parent / "pictures" / "player.png"


def draw_player() -> None:
    """Epoch 4 of `first`, in which learning finds the optimum."""
    simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    simulation.run()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = augnet.play(simulation.trace).save(Path(folder) / "first.html")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 650})
        page.goto(f"{path.as_uri()}#level=epoch")
        page.wait_for_function("window.player?.drawn")
        page.keyboard.press("i")
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    draw_player()
