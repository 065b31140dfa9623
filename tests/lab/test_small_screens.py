"""The lesson and the lab where room is short: on a phone, and beside a panel."""

import pytest
from browser import PATIENCE, until
from lab_support import FIRST

from augnet.lab.config import LabConfig
from augnet.lab.web.server import Server

PHONE = {"width": 375, "height": 553}  # what Safari leaves of an iPhone SE
WEIGHTS = "[...document.querySelectorAll('#sliders input')].map((slider) => slider.value)"
CUT_SHORT = """[...document.querySelectorAll(".sweep-table :is(th, td)")]
    .filter((e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1)
    .map((e) => e.textContent)"""


@pytest.fixture(scope="module")
def phone(browser):
    touch = {"has_touch": True, "is_mobile": True, "reduced_motion": "reduce"}
    with Server(LabConfig(None)) as server, browser.new_page(viewport=PHONE, **touch) as page:
        page.set_default_timeout(PATIENCE)
        page.goto(server.address)
        yield page


def go_to(page, chapter, step):
    until(page, "() => window.guide?.screen && !guide.isLoading")
    page.evaluate("(place) => guide.goTo(place)", {"chapter": chapter - 1, "step": step - 1})


def edge(page, selector, side):
    """Find and measure in one go, since a redraw in between would replace the element."""
    measure = "([s, at]) => [...document.querySelectorAll(s)].at(-1).getBoundingClientRect()[at]"
    return page.evaluate(measure, [selector, side])


def bottom(page, selector):
    return edge(page, selector, "bottom")


def swipe(page, x, y, across, down):
    screen = page.context.new_cdp_session(page)
    for share in range(11):
        point = {"x": x + across * share / 10, "y": y + down * share / 10}
        kind = "touchMove" if share else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_the_first_question_and_its_cards_are_in_sight(phone):
    go_to(phone, 1, 2)
    foot = phone.locator("#guide-foot").bounding_box()["y"]
    assert bottom(phone, "#guide-prompt") < bottom(phone, ".card") <= foot


def test_a_swipe_over_a_line_scrolls_and_a_drag_along_it_weighs(phone):
    go_to(phone, 1, 9)
    line = phone.locator("#sliders input").nth(1).bounding_box()
    x, y = line["x"] + line["width"] / 2, line["y"] + line["height"] / 2
    swipe(phone, x, y, 30, 2)
    until(phone, "() => document.querySelector('#value').textContent === '66'")
    weights = phone.evaluate(WEIGHTS)
    swipe(phone, x, y + line["height"], 3, -100)
    until(phone, "() => scrollY > 0")
    assert phone.evaluate(WEIGHTS) == weights


def test_the_gauge_shows_the_room_of_which_the_text_speaks(phone):
    go_to(phone, 1, 7)
    assert "began with 5 kg and 16 litres left" in phone.inner_text("#guide-text")
    assert phone.locator("#room .text").all_inner_texts() == ["5 → 2 left", "16 → 10 left"]


def test_a_fold_shows_the_best_of_its_repeats_and_not_just_the_last(phone):
    go_to(phone, 5, 5)
    # Epochs 2 and 3 are worth 53. Those from 5 to 27 are worth 53 or 66.
    assert phone.get_attribute("#run-chart .point.repeat", "d").count("M") == 3


def test_the_score_of_a_quiz_is_in_sight(visit):
    page = visit(FIRST).page
    page.set_viewport_size(PHONE)
    page.click("#quiz-switch")
    go_to(page, 1, 8)
    assert bottom(page, "#guide-score p") < page.locator("#guide-foot").bounding_box()["y"]


def test_a_sweep_of_eight_values_and_the_maps_caption_can_be_read(visit):
    user = visit(FIRST)
    page = user.page
    page.set_viewport_size({"width": 1280, "height": 800})
    user.press("Was it luck?")
    page.select_option(".lab-sweep select", "alpha")
    user.type("Values", "0.00001, 0.00003, 0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03")
    user.type("Seeds", "1")
    user.press("Run")
    user.sees(".sweep-chart", "0.00003")
    assert page.evaluate(CUT_SHORT) == []
    page.click("#map-switch")
    user.sees("#legend", "held at 1")
    assert bottom(page, "#map") <= edge(page, "#legend", "top") + 1
    assert bottom(page, "#legend > span") <= edge(page, "#timeline", "top")
