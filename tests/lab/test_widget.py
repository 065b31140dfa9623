"""The lab in a notebook."""

import json
import os
import secrets
import subprocess
import sys
import threading
import time

import nbformat
import pytest
from lab_support import FIRST, PATIENCE, TENT, User, edited, made_in_python
from playwright.sync_api import expect
from support import ROOT

import augnet
from augnet.errors import InputError, OutputError


def test_python_reads_the_run_on_show():
    lab, heard = augnet.Lab(FIRST, seed=2), []
    lab.widget.send = lambda message: heard.append((threading.current_thread(), message))

    def ask(**command):
        heard.clear()
        lab.widget._handle_custom_msg({"page": "p", "command": command}, [])
        assert {thread for thread, _ in heard} == {threading.current_thread()}
        *replies, last = (message["reply"] for _, message in heard)
        assert last == {"done": True}
        return {key: value for reply in replies for key, value in reply.items()}

    assert lab.trace == made_in_python(seed=2)
    for text in ("60", "sixty"):  # a bad cell changes nothing
        recipe = json.loads(json.dumps(ask(do="hello")["recipe"]))
        recipe["table"]["rows"][TENT][1] = text
        ask(do="run", recipe=recipe)
        assert lab.problem == edited(FIRST, "values", TENT, 60)
    assert lab.trace == made_in_python(lab.problem, seed=2)
    assert "application/vnd.jupyter.widget-view+json" in lab._repr_mimebundle_()[0]
    lab.close()
    assert lab.settings.seed == 2


def test_interrupting_the_kernel_ends_the_command():
    class Interrupted:
        def utility(self, item, signal, knapsack):
            raise KeyboardInterrupt

    lab, heard = augnet.Lab(FIRST, heuristic=Interrupted), []
    lab.widget.send = lambda message: heard.append(message["reply"])
    lab.widget._handle_custom_msg({"command": {"do": "hello"}}, [])
    lab.widget._handle_custom_msg({"command": {"do": "run", "recipe": heard[0]["recipe"]}}, [])
    assert heard[-2:] == [{"error": "The kernel was interrupted."}, {"done": True}]


def test_clear_messages(monkeypatch):
    with pytest.raises(InputError, match="Expected a Problem"):
        augnet.Lab("first")
    monkeypatch.setitem(sys.modules, "anywidget", None)
    with pytest.raises(OutputError, match="pip install anywidget"):
        augnet.Lab(FIRST)


@pytest.fixture
def notebook(tmp_path):
    """The address of a notebook in a JupyterLab of its own."""
    pytest.importorskip("jupyterlab")
    cells = [
        "import augnet\nlab = augnet.Lab(augnet.example('first'))\nlab",
        "print('Value', lab.problem.values[3], 'and weight', lab.trace.epoch(1).weights[3])",
    ]
    book = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(book, tmp_path / "lab.ipynb")
    homes = ("CONFIG", "DATA", "RUNTIME"), ("SETTINGS", "WORKSPACES")
    env = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in homes[0]}
    env |= {f"JUPYTERLAB_{name}_DIR": str(tmp_path / name) for name in homes[1]}
    env |= {"JUPYTER_TOKEN": secrets.token_hex(), "IPYTHONDIR": str(tmp_path / "ipython")}
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", *offline]
    command += ["--ip=127.0.0.1", "--port=0"]
    env = os.environ | env | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, cwd=tmp_path, env=env) as process:
        try:
            while not any(tmp_path.glob("RUNTIME/jpserver-*.html")):
                assert process.poll() is None
                time.sleep(0.2)
            url = json.loads(next(tmp_path.glob("RUNTIME/jpserver-*.json")).read_text())["url"]
            yield f"{url}lab/tree/lab.ipynb?token={env['JUPYTER_TOKEN']}"
        finally:
            process.terminate()


@pytest.mark.slow
def test_the_widget_in_jupyterlab(notebook, browser):
    def the_user():
        frame = page.wait_for_selector("iframe[title='augnet lab']").content_frame()
        return User(page, frame)

    def run_cell(number):
        page.locator(".jp-Notebook .jp-Cell .cm-content").nth(number).click()
        page.keyboard.press("Control+Enter")

    with browser.new_page(viewport={"width": 1500, "height": 1100}) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.goto(notebook)
        page.get_by_text("| Idle").wait_for()
        run_cell(0)
        user = the_user().go_to_first_epoch()
        user.sees("#headline", "worth 75")
        user.press("Problem")
        user.type("Tent, value", "30")
        assert user.trace() == made_in_python(edited(FIRST, "values", TENT, 30))
        user.press("Copy: The command")
        user.sees(".lab-keep", "Copied")
        assert "first-edited.json" in page.evaluate("navigator.clipboard.readText()")
        user.press("Weights")
        user.type("Weight of Tent, as a number", "2.5")
        user.sees("#headline", "worth 79")
        expect(user.frame.locator(".lab-weight").nth(TENT)).to_contain_text("7579")
        run_cell(1)
        page.get_by_text("Value 30.0 and weight 2.5").wait_for()

        page.keyboard.press("Control+s")
        page.get_by_text("Saving completed").wait_for()
        page.reload()
        user = the_user()
        user.sees("#headline", "worth 79")
        user.press("Undo")
        user.sees("#headline", "with every ω at 1")
