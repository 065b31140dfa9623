"""Bad input, long work, reloads and a server that goes away, in headless Chromium."""

import pytest
from lab_support import FIRST, PATIENCE, TENT, Gate, User, edited, made_in_python
from playwright.sync_api import expect

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.web.server import Server


@pytest.mark.slow
def test_a_reload_loses_nothing(user):
    user.press("Pin")
    user.press("Problem")
    user.type("Tent, value", "31")
    user.press("Weights")
    user.keys("p", "ArrowRight")
    user.sees(".lab-weights", "pass 2")
    user.type("Weight of Chair, as a number", "9")
    user.settle()
    before = user.page.inner_text("body")
    user.page.reload()
    user.settle()
    assert user.page.inner_text("body") == before
    user.press("Undo")
    assert user.trace() == made_in_python(edited(FIRST, "values", TENT, 31))


def test_names_stay_text(visit):
    name = '<img src=x onerror="document.title=1"></script>{title}'
    problem = augnet.Problem(
        [3, 2], [[1, 1]], [1], items=[name, "=1+1"], resources=[name], name=name
    )
    user = visit(problem)
    for panel in ("Pin", "Problem", "Weights"):
        user.press(panel)
        assert user.page.locator("img").count() == 0
    user.sees(".lab-sliders", name)
    assert user.trace().problem == problem


def test_long_work_can_be_stopped_and_leaves_another_tab_alone(visit):
    gate = Gate()
    user = visit(FIRST, heuristics=[gate.Held]).go_to_first_epoch()
    user.press("Method")
    user.type("Seed", "x")
    user.choose("heuristic", "Held")
    user.sees(".lab-warning", "not a number")
    user.field("Seed").fill("")  # the error goes while the corrected run is still under way
    expect(user.page.locator("[aria-invalid], .lab-warning p")).to_have_count(0)
    assert gate.reached.wait(PATIENCE)
    user.sees_work()

    command = {"do": "run", "id": 10**6, "recipe": LabConfig(FIRST).recipe}
    other_tab = user.page.request.post(user.page.url, data=command, timeout=1000 * PATIENCE)
    assert "the search found 80" in other_tab.text()

    assert user.page.evaluate("lab.requests.waiting.has('run')")

    # The gate opens only once the server has heard of the Stop.
    with user.page.expect_response(lambda reply: '"do":"stop"' in (reply.request.post_data or "")):
        user.press("Stop")
    user.sees(".lab-warning", "Stopped. The picture is of the last good run.")
    user.sees("#headline", "worth 75")
    assert gate.calls_once_opened() == FIRST.n  # it ended with the pass that it was in


@pytest.mark.slow
def test_the_table_outlives_the_server(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    with Server(LabConfig(FIRST)) as server:
        page.goto(server.address)
        user = User(page)
        user.press("Problem")
    user.field("Tent, value").fill("60")
    user.sees(".lab-warning", "The lab's server cannot be reached")
    user.press("Copy the table")
    assert "Tent\t60\t7\t9" in page.evaluate("navigator.clipboard.readText()")

    with Server(LabConfig(FIRST), server.port) as again:
        page.reload()
        user.sees("body", "Paste the whole address")
        page.goto(again.address)
        user.wait()
        expect(user.field("Tent, value")).to_have_value("60")
    with Server(LabConfig(augnet.example("scarce")), server.port) as another:
        page.goto(another.address)
        user.sees(".lab-warning", "Undo brings back")
        user.sees("#name", "scarce")
        user.press("Undo")
        assert user.trace().problem == edited(FIRST, "values", TENT, 60)
        user.leave_a_lost_server()
