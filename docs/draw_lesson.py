"""Redraw the lesson's picture in the docs. It needs chromium."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from augnet.lab.config import LabConfig
from augnet.lab.web.server import Server

PICTURE = Path(__file__).parent / "pictures" / "lesson.png"


def draw_lesson() -> None:
    """Photograph the step on which the tent's weight has just been dragged far enough."""
    with Server(LabConfig(None)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 560})
        page.goto(server.address)
        while True:
            page.wait_for_selector("#guide[aria-busy=false]")
            if page.locator("#guide-drag").count():
                break
            page.click("#guide-next")
        page.locator("[data-weight='1']").fill("1.5")
        page.wait_for_selector("#guide-next.primary")
        page.mouse.move(0, 0)
        page.wait_for_timeout(2000)  # for the signals to arrive
        page.screenshot(path=PICTURE)
        browser.close()


if __name__ == "__main__":
    draw_lesson()
