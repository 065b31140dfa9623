"""The lab as one file, opened from disk with the network off."""

import base64
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from browser import PATIENCE, SCREEN, until
from firefox import firefox
from lab_support import FIRST, TENT, User, ask, edited, made_in_python, run_code, utility
from playwright.sync_api import expect
from support import ROOT, run
from webkit import webkit

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session

__all__ = ["firefox", "webkit"]
STARTER = ROOT / "examples" / "beat_kmw.py"
NO_WORKER = "window.Worker = class { postMessage() {} }"
TYPE_INTO_A_CELL = f"""(() => {{
  document.querySelector("#lab-rail [title='Edit the problem']").click();
  const cell = document.querySelector("[name=cell-{TENT}-1]");
  cell.value = "31";
  cell.dispatchEvent(new Event("input", {{bubbles: true}}));
}})()"""
WARNING = "document.querySelector('.lab-warning').textContent"
FETCH_TRACE = """new Promise((resolve) => window.lab.requests.ask(
    {do: "download", kind: "jsonl", recipe: window.lab.work.recipe}, resolve))"""


def assert_same_run(there, here):
    """The bound comes from another LP solver there, so weights may differ in their last bits."""
    assert [type(phase) for phase in there.phases] == [type(phase) for phase in here.phases]
    assert len(there.epochs) > 2
    for one, other in zip(there.epochs, here.epochs, strict=True):
        assert (one.k, one.value, one.packed) == (other.k, other.value, other.packed)
        assert one.weights == pytest.approx(other.weights, rel=1e-11)


@pytest.fixture(scope="module")
def address(write):
    return write("first", "--heuristic", f"{STARTER}:Mine")


@pytest.fixture(scope="module")
def student(address, browser):
    """Shared, because Python takes seconds to start."""
    with browser.new_page(viewport=SCREEN, offline=True, reduced_motion="reduce") as page:
        page.goto(address, timeout=PATIENCE)
        assert page.evaluate("Boolean(lab.view.shown)")  # before Python has started
        yield User(page)


def test_an_edited_run_equals_that_of_native_python(student):
    student.press("Problem")
    student.page.fill(f"[name=cell-{TENT}-1]", "31")
    student.wait()
    problem = edited(FIRST, "values", TENT, 31)
    names = {}
    exec(STARTER.read_text(), names)
    assert_same_run(student.trace(), made_in_python(problem, heuristic=names["Mine"]()))


@pytest.mark.slow
def test_a_workbook_is_read_and_written(student, inputs, tmp_path):
    student.press("Problem")
    student.page.set_input_files("input[type=file]", inputs / "projects.xlsx")
    until(student.page, "() => lab.work.recipe.table.name === 'projects'")
    student.download("the problem as .xlsx").save_as(tmp_path / "projects.xlsx")
    assert augnet.load(tmp_path / "projects.xlsx") == augnet.load(inputs / "projects.xlsx")


def test_a_table_in_an_old_encoding_is_read(student):
    student.press("Problem")
    content = "item;value;kg\nCafé;5,5;3\nb;4;2\ncapacity;;4\n".encode("cp1252")
    student.page.set_input_files(
        "input[type=file]", {"name": "old.csv", "mimeType": "text/csv", "buffer": content}
    )
    student.sees(".lab-import-preview", "Café")
    student.page.keyboard.press("Escape")


def test_typed_code_has_its_error_at_its_line_and_reaches_no_network(student):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/"
        student.page.context.set_offline(False)  # the page's own policy must be enough
        lines = ["import js", "request = js.XMLHttpRequest.new()"]
        lines += [f"request.open('GET', '{address}', False)", "request.send()"]
        run_code(student, utility(*lines))
        student.sees(".lab-contest", "NetworkError")
        student.page.context.set_offline(True)
        student.sees(".lab-gutter mark", "6")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_the_lesson_begins_before_python_does(write, page):
    page.add_init_script(NO_WORKER)
    page.goto(write())
    until(page, "() => window.lab?.view.shown")
    page.locator(".card", has_text="Tent").click()
    expect(page.locator("#guide-verdict")).to_contain_text("48")
    assert page.evaluate("augnetHost.transport.queue.length") == 0


@pytest.mark.slow
def test_a_search_made_ahead_opens_at_any_epoch(write, page, tmp_path):
    problem = augnet.generate(100, 5)
    problem.save(tmp_path / "large.json")
    page.goto(write(tmp_path / "large.json", "--level", "search"))
    User(page)
    epoch = augnet.solve(problem).history[2500]
    page.evaluate("(k) => player.goToAnchor({kind: 'epoch', k}, 'epoch')", epoch.k)
    assert page.evaluate("player.position.k") == epoch.k
    expect(page.locator("#player")).to_contain_text(str(epoch.value))


@pytest.mark.parametrize("name", ["webkit", pytest.param("firefox", marks=pytest.mark.slow)])
def test_an_edit_in_another_browser_equals_native_python(address, name, request):
    page, names = request.getfixturevalue(name), {}
    page.goto(address)
    page.until("window.lab?.view.shown")
    page.evaluate(TYPE_INTO_A_CELL)
    page.until(f"lab.view.shown.recipe.table.rows[{TENT}][1] === '31' || {WARNING}")
    assert page.evaluate(WARNING) == ""
    content = base64.b64decode(page.evaluate(FETCH_TRACE)["content"])
    exec(STARTER.read_text(), names)
    native = made_in_python(edited(FIRST, "values", TENT, 31), heuristic=names["Mine"]())
    assert_same_run(augnet.Trace.from_bytes(content, "trace"), native)


@pytest.fixture
def site(address, browser):
    """Show the lab as a site does: under its policy, or in its sandboxed frame."""
    content = Path(address.removeprefix("file://")).read_bytes()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            is_lab = self.path == "/lab.html"
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.send_header("Content-Security-Policy", server.policy if is_lab else "")
            self.end_headers()
            self.wfile.write(content if is_lab else server.outer.encode())

        def log_message(self, *_):
            pass

    def show(policy="", sandbox=None):
        server.policy = policy
        server.outer = f'<iframe src="lab.html" sandbox="{sandbox}" width="1200" height="600">'
        page.goto(f"http://127.0.0.1:{server.server_port}/{'' if sandbox else 'lab.html'}")
        return page.frames[-1]

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    with server, browser.new_page(viewport=SCREEN) as page:
        page.set_default_timeout(PATIENCE)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield show
        server.shutdown()


@pytest.mark.parametrize(
    "rules", [{"sandbox": "allow-same-origin"}, {"policy": "default-src 'self'"}], ids=str
)
def test_where_no_script_runs_the_page_says_only_what_to_do(site, rules):
    text = site(**rules).inner_text("body").strip()
    assert "Download the file" in text and "\n" not in text


def test_where_webassembly_or_downloads_are_forbidden_the_page_says_what_to_do(site):
    frame = site(policy="script-src 'unsafe-inline' data:", sandbox="allow-scripts")
    expect(frame.locator("#no-script")).to_be_hidden()
    frame.evaluate(TYPE_INTO_A_CELL)
    expect(frame.locator(".lab-warning")).to_contain_text("forbids WebAssembly")
    expect(frame.locator(".lab-warning")).to_contain_text("Download the file")
    frame.get_by_role("button", name="Your rule").click()
    frame.get_by_role("button", name="Download mine.py").click()
    expect(frame.get_by_role("dialog", name="Downloads")).to_contain_text("forbids downloads")
    assert "/lab.html" in frame.input_value("#own-address")


def test_the_file_is_small_and_carries_its_licences(address):
    text = Path(address.removeprefix("file://")).read_text(encoding="utf-8")
    assert len(text) < 20e6
    for notice in ("Mozilla Public License", "Python Software Foundation", "NumPy Developers"):
        assert notice in text
    assert str(ROOT) not in text


def test_only_the_one_file_lab_takes_code():
    reply = ask(Session(LabConfig(FIRST)), do="heuristic", code="1 / 0")
    assert "There is no command" in reply["error"]


def test_a_heuristic_that_cannot_run_in_a_browser_is_refused(tmp_path):
    (tmp_path / "own.py").write_text("import scipy.special\n" + utility("return signal"))
    code, _, err = run("lab", "--heuristic", f"{tmp_path}/own.py:Mine", "-o", tmp_path / "a.html")
    assert (code, "imports scipy.special" in err) == (2, True)
