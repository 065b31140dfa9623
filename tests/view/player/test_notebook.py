"""Traces, problems and results in a notebook."""

import json
import os
import subprocess
import sys
import time

import nbformat
import pytest
from browser import PATIENCE, until
from support import INPUTS, simulated

import augnet

FIRST = simulated(augnet.example("first")).trace


def test_two_players_fit_their_frames_and_do_not_interfere(page):
    page.set_viewport_size({"width": 860, "height": 1200})
    page.set_content(FIRST._repr_html_() + augnet.play(FIRST)._repr_html_())
    first, second = page.frames[1:]
    for frame in (first, second):
        until(frame, "window.player?.drawn")
        until(frame, "innerHeight >= 540 && document.documentElement.scrollHeight <= innerHeight")
    first.dispatch_event(
        "#forward", "click"
    )  # a real click may miss a frame that is not yet painted
    assert [f.inner_text("#position") for f in (first, second)] == ["epoch 1 · pass 1", "start"]
    assert not page.locator("img").first.is_visible()
    page.evaluate("document.querySelector('iframe').remove()")
    page.get_by_alt_text("the search found 80").first.wait_for()


@pytest.mark.slow
def test_an_untrusted_notebook_in_jupyterlab_shows_a_picture(browser, tmp_path):
    pytest.importorskip("jupyterlab")
    output = nbformat.v4.new_output("display_data", {"text/html": FIRST._repr_html_()})
    cell = nbformat.v4.new_code_cell("trace", outputs=[output])
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "sent.ipynb")
    homes = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    offline = ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", *offline]
    command = [sys.executable, "-m", "jupyterlab", *flags]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | homes) as server:
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while not (found := list(tmp_path.glob("RUNTIME/jpserver-*.html"))):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            info = json.loads(next(found[0].parent.glob("jpserver-*.json")).read_text())
            page = browser.new_page()
            page.set_default_timeout(2 * PATIENCE)
            page.goto(f"{info['url']}lab/tree/sent.ipynb?token={info['token']}")
            picture = page.locator(".jp-OutputArea-output img")
            picture.wait_for()
            assert picture.evaluate("(img) => img.decode().then(() => img.naturalWidth)") > 1000
            assert page.locator(".jp-OutputArea-output iframe").count() == 0
            page.close()
        finally:
            server.kill()  # asked to stop while a kernel starts, it waits for ever


def test_problems_and_results_show_as_tables():
    problem = augnet.load(INPUTS / "markup-names.csv")
    assert "<td>&lt;/script&gt;&lt;b&gt;x</td><td>5</td>" in problem._repr_html_()
    assert "<td>total</td><td>12</td>" in augnet.solve(problem)._repr_html_()
