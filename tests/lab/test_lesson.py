"""The lesson and the quiz in the lab, taken as a student takes them."""

import json
import re

import pytest
from browser import accessibility_faults, press, until
from firefox import firefox
from lab_support import FIRST, TENT, WATER, ask
from playwright.sync_api import expect

import augnet
from augnet.explain.lesson.source import load_lesson
from augnet.lab.commands.lesson import opening_requests
from augnet.lab.config import LabConfig
from augnet.lab.session.session import Session
from augnet.lab.web.server import Server

__all__ = ["firefox"]
LESSON = load_lesson()
LAPTOP = {"width": 1366, "height": 650}  # what a browser leaves of 1366×768
SETTLED = "window.guide?.screen && !guide.isLoading && !lab.requests.waiting.size"
CONTROLS = "button:visible, a:visible, input:visible, select:visible, [tabindex='0']:visible"
FITS = """[...document.querySelectorAll("html, #guide-body")].every(
  (e) => e.scrollWidth <= e.clientWidth + 1 && e.scrollHeight <= e.clientHeight + 1)"""


@pytest.fixture
def student(page):
    """The page of `augnet lab` with no source, with the requests that it has sent."""
    with Server(LabConfig(None)) as server:
        page.sent = []
        page.on("request", lambda sent: sent.post_data and page.sent.append(sent.post_data_json))
        page.set_viewport_size(LAPTOP)
        page.goto(server.address)
        settle(page)
        yield page
        page.close()  # before its server, which it would miss


def settle(page):
    until(page, f"() => {SETTLED}")


def go_on(page):
    page.click("#guide-next")
    settle(page)


def title(page):
    return page.inner_text("#guide-heading")


@pytest.mark.slow
def test_the_whole_lesson_with_a_wrong_answer_to_every_question(student):
    steps = [step for chapter in LESSON.chapters for step in chapter.steps]
    for step in steps:
        assert title(student).startswith(step.title)
        check_place(student, step.scene)
        if step.question:
            assert not student.inner_text("#guide-verdict")
            wrong = next(place for place, why in enumerate(step.options.values()) if why)
            student.locator(".option").nth(wrong).click()
            settle(student)
            reason = list(step.options.values())[wrong].partition("{")[0]
            expect(student.locator("#guide-verdict")).to_contain_text(reason)
            assert step.options[student.inner_text(".option.right .name")] == ""
            check_place(student, step.then)
        elif step.task == "drag":
            student.click(".guide-action")
            expect(student.locator("#guide-next")).to_have_class("primary")
        elif step.task == "sweep":
            student.click(".guide-action")
            expect(student.locator(".sweep-dot").first).to_be_visible()
        assert not student.inner_text(".lab-warning")
        if step is not steps[-1]:
            go_on(student)
    student.click("#guide-finish")
    expect(student.locator("#lab-rail")).to_be_visible()


def check_place(page, scene):
    assert page.evaluate(FITS), title(page)
    if "items" not in scene.show:
        position = page.evaluate("player.position")
        assert position["kind"] in (scene.at.kind, "repeats"), title(page)
        if scene.at.kind in ("signal", "pass", "epoch"):
            assert (position["k"], position["step"]) == (scene.at.k, scene.at.event.__name__)


def test_the_first_chapter_by_keyboard_alone(student):
    text = student.inner_text("body")
    assert student.locator(CONTROLS).count() <= 12
    assert "10 kg" in text and not re.search(r"66|53|ω|\b(G|K|KV|T\d)\b", text)
    assert accessibility_faults(student) == []
    press(student, "Tab", "Enter", "Tab", "Space")  # the sleeping bag, and the tent is refused
    expect(student.locator("#guide-verdict")).to_contain_text("24 of 20 litres")
    expect(student.locator(".card.packed .name")).to_have_text(["Sleeping bag"])
    press(student, "Shift+Tab", "Enter", "Tab", "Enter")
    expect(student.locator("#guide-verdict")).to_contain_text("Worth 48")
    while not title(student).startswith("Drag"):
        if student.locator(".guide-bars").count():
            expect(student.locator(".guide-bars td:last-child")).to_have_text(["48", "53", "66"])
        press(student, "ArrowRight")
        settle(student)
    assert accessibility_faults(student) == []
    # So far the page has asked only for what the one-file lab can answer while Python starts.
    ahead = opening_requests(LESSON)
    asked = [{k: v for k, v in sent.items() if k != "id"} for sent in student.sent]
    assert [one for one in asked if one not in ahead and one["do"] not in ("hello", "ping")] == []
    while student.evaluate("document.activeElement.dataset.weight") != "1":
        press(student, "Tab")
    press(student, "ArrowRight")
    expect(student.locator("#guide-verdict")).to_contain_text("53")
    press(student, *["ArrowRight"] * 4)
    expect(student.locator("#guide-verdict")).to_contain_text("66")


@pytest.mark.slow
def test_the_first_chapter_in_firefox(firefox):
    def click(selector):
        firefox.driver.find_element("css selector", selector).click()
        firefox.until(SETTLED)

    with Server(LabConfig(None)) as server:
        firefox.goto(server.address)
        firefox.until(SETTLED)
        for step in LESSON.chapters[0].steps:
            if step.task == "drag":
                ring = firefox.driver.find_element("css selector", "[data-weight='1']")
                mouse = firefox.driver.actions.sequence(
                    "pointer", "mouse", {"pointerType": "mouse"}
                )
                mouse.pointer_move(-20, 0, origin=ring).pointer_down()
                mouse.pointer_move(30, 0, origin=ring).pointer_up().perform()
            elif step.task or step.question:
                click(".card" if step.task else ".option")
            firefox.until("document.querySelector('#guide-next.primary')")
            assert firefox.evaluate(FITS), step.title
            click("#guide-next")
        assert firefox.evaluate("guide.progress.chapter") == 1


def test_a_student_can_go_back_leave_and_resume(student):
    go_on(student)
    student.locator(".card", has_text="Tent").click()
    go_on(student)
    student.reload()
    settle(student)
    student.click("#guide-back")
    expect(student.locator(".option.wrong")).to_contain_text("Tent")
    student.click("#guide-leave")
    expect(student.locator("#play")).to_be_visible()
    student.reload()
    student.locator("#lab-rail").get_by_role("button", name="Lesson").click()
    expect(student.locator(".option.wrong")).to_contain_text("Tent")
    settle(student)
    student.click("#guide-chapters")
    student.click("#guide-restart")
    expect(student.locator("#guide-heading")).to_contain_text("Pack the knapsack")


def test_the_quiz_begins_with_packing_by_hand(user):
    page = user.page
    page.click("#quiz-switch")
    settle(page)
    assert "80" not in page.inner_text("body")
    for item in (0, TENT, 4):
        page.locator(".card").nth(item).click()
    user.sees("#guide-verdict", "24 of 20 volume")
    page.locator(".card").nth(WATER).click()
    user.sees("#guide-verdict", "Worth 78")
    page.click(".guide-action")
    values = page.locator(".guide-bars td:last-child:not(.note)")
    expect(values).to_have_text(["78", "75", "80", "80"])
    go_on(page)
    press(page, "2")
    expect(page.locator("#guide-verdict .right")).to_be_visible()


def test_greedy_in_the_standings_is_the_better_heuristic_alone():
    config = LabConfig(augnet.example("disagree"), {"heuristic": "both", "epochs": 2})
    bars = ask(Session(config), do="reveal", recipe=config.recipe, packed=[])["bars"]
    assert [bar["number"] for bar in bars[:2]] == [0, 57]


def test_bad_requests_are_refused():
    session = Session(config := LabConfig(FIRST))
    reply = ask(session, do="reveal", recipe=config.recipe, packed=[0, 1, 2, 3, 4, 5])
    assert "does not fit" in reply["error"]
    assert "no such step" in ask(session, do="lesson-screen", chapter=0, step=-1)["error"]


def test_the_opening_replies_can_be_made_ahead():
    session = Session(LabConfig(None))
    for request in json.loads(json.dumps(opening_requests(LESSON))):
        assert "error" not in ask(session, **request)
