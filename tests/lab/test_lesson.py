"""The lesson and the quiz in the lab, taken as a student takes them."""

import json
import re

import pytest
from browser import accessibility_faults, press, until
from firefox import firefox
from lab_support import FIRST, TENT, WATER, ask
from playwright.sync_api import expect

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.lesson.source import load_lesson
from augnet.lab.session.session import Session
from augnet.lab.standalone.export import opening_requests
from augnet.lab.web.server import Server

__all__ = ["firefox"]
LESSON = load_lesson()
LAPTOP = {"width": 1366, "height": 650}  # what a browser leaves of 1366×768
PHONE = {"width": 390, "height": 750}
SETTLED = "window.guide?.screen && !guide.isLoading && !lab.requests.waiting.size"
STORED_ANSWERS = "JSON.parse(localStorage[guide.course.key]).answers"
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
        page.emulate_media(reduced_motion="reduce")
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


def test_the_whole_lesson_by_keyboard_with_a_wrong_answer_to_every_question(student):
    text = student.inner_text("body")
    assert student.locator(CONTROLS).count() <= 12
    assert "10 kg" in text and not re.search(r"66|53|ω|\b(G|K|KV|T\d)\b", text)
    steps = [step for chapter in LESSON.chapters for step in chapter.steps]
    for step in steps:
        assert title(student) == step.title
        check_place(student, step.scene)
        if step.question:
            answer_wrongly(student, step)
        elif step.compare:
            race(student, step)
        elif step.task:
            {"pack": pack, "drag": drag, "sweep": sweep}[step.task](student)
        elif step.bars == "values":
            expect(student.locator(".guide-bars td:last-child")).to_have_text(["48", "53", "66"])
        elif step.scene.select == "I":
            press(student, "]")
            assert student.inner_text("#question").startswith("T1")
        elif "controls" in step.scene.show:
            press(student, "ArrowLeft", "Enter")
            expect(student.locator("#position")).to_contain_text("epoch")
            assert (title(student), student.evaluate("player.level")) == (step.title, "epoch")
        assert not student.inner_text(".lab-warning")
        if "drag" not in step.scene.show:  # there, Enter on a ring goes on
            tab_to(student, "#guide-finish" if step is steps[-1] else "#guide-next")
        press(student, "Enter")
        if step is not steps[-1]:
            settle(student)
    expect(student.locator("#lab-rail")).to_be_visible()
    expect(student.locator("#value")).to_have_text("53")  # greedy's packing, ready to be dragged


def tab_to(page, selector):
    for _ in range(60):
        if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
            return
        press(page, "Tab")
    pytest.fail(f"Tab does not reach {selector}")


def answer_wrongly(page, step):
    assert not page.inner_text("#guide-verdict")
    key, why = next(pair for pair in zip("abc", step.options.values(), strict=False) if pair[1])
    press(page, key)
    expect(page.locator("#guide-verdict")).to_contain_text(why.partition("{")[0])
    settle(page)
    assert step.options[page.inner_text(".option.right .name")] == ""
    check_place(page, step.then)


def pack(page):
    press(page, "Tab", "Enter", "Tab", "Space")  # the sleeping bag, and the tent is refused
    expect(page.locator("#guide-verdict")).to_contain_text("24 of 20 litres")
    expect(page.locator(".card.packed .name")).to_have_text(["Sleeping bag"])
    press(page, "Shift+Tab", "Enter", "Tab", "Enter")
    expect(page.locator("#guide-verdict")).to_contain_text("Worth 48")


def drag(page):
    # So far the page has asked only for what the one-file lab can answer while Python starts.
    ahead = list(opening_requests(LabConfig(None)))
    asked = [{k: v for k, v in sent.items() if k != "id"} for sent in page.sent]
    assert [one for one in asked if one not in ahead and one["do"] not in ("hello", "ping")] == []
    expect(page.locator("#guide-hint")).to_be_visible()
    press(page, "Tab", "ArrowRight")  # from the sleeping bag's ring to the tent's
    expect(page.locator("#guide-verdict")).to_contain_text("53")
    press(page, *["ArrowRight"] * 4)
    expect(page.locator("#guide-verdict")).to_contain_text("66")


def sweep(page):
    press(page, "Tab", "Enter")
    until(page, "() => guide.verdict.textContent.includes('Here it is 0.0001')")
    assert "α = 0.0001 has the best average" in page.inner_text("#lab-side")


def race(page, step):
    """The averages that the text gives in bold are those of the chart beside it."""
    press(page, "Tab", "Enter")
    until(page, "() => guide.verdict.textContent")
    said = re.findall(r"\*\*([\d.]+)\*\*", step.because)
    assert said and set(said) <= set(page.inner_text(".sweep-table").split())
    assert page.evaluate(FITS), step.title


def check_place(page, scene):
    assert page.evaluate(FITS), title(page)
    if "items" not in scene.show:
        position = page.evaluate("player.position")
        assert position["kind"] in (scene.at.kind, "repeats"), title(page)
        if scene.at.kind in ("signal", "pass", "epoch"):
            assert (position["k"], position["step"]) == (scene.at.k, scene.at.event.__name__)


@pytest.mark.slow
@pytest.mark.parametrize("screen", [LAPTOP, PHONE])
def test_the_first_chapter_is_accessible_and_needs_no_side_scrolling(student, screen):
    student.set_viewport_size(screen)
    for step in LESSON.chapters[0].steps:
        assert accessibility_faults(student) == [], step.title
        assert student.evaluate("document.documentElement.scrollWidth") == screen["width"]
        go_on(student)
    student.click("#guide-glossary")
    assert accessibility_faults(student) == []


@pytest.mark.slow
def test_the_whole_lesson_in_firefox(firefox):
    def click(selector):
        firefox.driver.find_element("css selector", selector).click()
        firefox.until(SETTLED)

    with Server(LabConfig(None)) as server:
        firefox.goto(server.address)
        firefox.until(SETTLED)
        for step in [step for chapter in LESSON.chapters for step in chapter.steps][:-1]:
            if step.task == "drag":
                ring = firefox.driver.find_element("css selector", "[data-weight='1']")
                mouse = firefox.driver.actions.sequence(
                    "pointer", "mouse", {"pointerType": "mouse"}
                )
                mouse.pointer_move(-20, 0, origin=ring).pointer_down()
                mouse.pointer_move(30, 0, origin=ring).pointer_up().perform()
            elif step.task or step.question:
                click({"pack": ".card", "sweep": ".guide-action", "": ".option"}[step.task])
            firefox.until("document.querySelector('#guide-next.primary')")
            assert firefox.evaluate(FITS), step.title
            click("#guide-next")
        assert firefox.evaluate("guide.progress.chapter") == len(LESSON.chapters) - 1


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
    student.click("#guide-track [title='Show the idea']")
    expect(student.locator("#guide-heading")).to_have_text("Show the idea")
    settle(student)
    student.click("#guide-glossary")
    expect(student.locator("#guide-list")).to_contain_text("feedback (OFKT)")
    student.click("#guide-chapters")
    student.click("#guide-restart")
    expect(student.locator("#guide-heading")).to_contain_text("Pack the knapsack")
    settle(student)
    assert student.evaluate(STORED_ANSWERS) == {}
    student.locator(".lab-warning").get_by_role("button", name="Undo").click()
    expect(student.locator("#guide-heading")).to_have_text("Show the idea")
    assert student.evaluate(STORED_ANSWERS) == {"0.1": 1}


def go_to(page, title):
    chapter, step = next(
        (i, j)
        for i, one in enumerate(LESSON.chapters)
        for j, step in enumerate(one.steps)
        if step.title == title
    )
    page.evaluate("(place) => guide.goTo(place)", {"chapter": chapter, "step": step})
    settle(page)


def test_a_solved_drag_outlives_a_reload_and_an_older_tab(student):
    with student.expect_popup() as popup:
        student.evaluate("window.open(location.href, '_blank', 'noopener')")
    settle(older := popup.value)
    go_to(student, "Drag a weight")
    student.locator("[data-weight='1']").press("End")
    expect(student.locator("#guide-verdict")).to_contain_text("66")
    weight = student.locator("[data-weight='1']").input_value()
    student.reload()
    expect(student.locator("#guide-verdict")).to_contain_text("66")
    go_on(older)
    go_to(older, "Drag a weight")
    expect(older.locator("#guide-verdict")).to_contain_text("66")
    assert older.locator("[data-weight='1']").input_value() == weight
    older.close()


@pytest.mark.slow
def test_nothing_is_concluded_from_a_result_that_never_came(student):
    def hold(name):
        student.route(
            "**/*", lambda route: name in (route.request.post_data or "") or route.fallback()
        )

    go_to(student, "Look for yourself")
    student.click("#as-weights")
    go_to(student, "A whole search")
    expect(student.locator("#as-packed")).to_have_attribute("aria-pressed", "true")

    go_to(student, "Was it luck?")
    hold('"do":"sweep"')
    student.click(".guide-action")
    student.get_by_role("button", name="Stop").click()
    settle(student)
    assert (student.inner_text("#guide-verdict"), student.inner_text("#guide-next")) == ("", "Skip")
    student.unroute_all()
    student.get_by_role("button", name="Go on").click()
    expect(student.locator("#guide-verdict")).to_contain_text("An orange line")
    student.locator(".sweep-dot").first.click(force=True)
    expect(student.locator("#guide-label")).to_contain_text("α = ")

    go_to(student, "Change 1: skip an item")
    student.route("**/*", lambda route: route.abort())
    student.click(".option")
    expect(student.locator(".lab-warning")).to_contain_text("cannot be reached")
    expect(student.locator("#guide-verdict")).to_be_hidden()
    student.unroute_all()
    expect(student.locator("#guide-verdict")).to_be_visible()
    assert "reading printed" in student.text_content("#method")
    student.faults[:] = [fault for fault in student.faults if "Failed to load" not in fault]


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
    for request in json.loads(json.dumps(list(opening_requests(LabConfig(None))))):
        assert "error" not in ask(session, **request)
