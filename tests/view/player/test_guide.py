"""The quiz of a saved page, in the guide."""

import pytest
from browser import accessibility_faults, press, until
from playwright.sync_api import expect
from support import simulated

import augnet
from augnet.explain.quiz.selection import quiz
from augnet.explain.storyboard import Story

FIRST = simulated(augnet.example("first")).trace
FITS_ACROSS = """[...document.querySelectorAll("html, #guide-body, .option")].every(
  (e) => e.scrollWidth <= e.clientWidth + 1)"""


def settle(page):
    until(page, "window.guide?.screen && !guide.isLoading")


def test_the_first_answer_counts_and_the_score_can_be_saved(page, show):
    show(FIRST)
    press(page, "q")
    settle(page)
    assert "63.5" not in page.inner_text("body")  # the winning G
    assert accessibility_faults(page) == []
    press(page, "1", "2")
    assert page.inner_text(".option.right .name") == "T2 (Water)"
    assert "61.6" in page.inner_text("#guide-verdict")
    show(FIRST)  # the answers stay with the tab
    press(page, "q")
    for question in quiz(Story(FIRST, False))[1:]:
        settle(page)
        page.click("#guide-next")
        expect(page.locator("#guide-prompt")).to_have_text(question.prompt)
        expect(page.locator("#timeline")).to_be_hidden()  # it marks the learning steps
        settle(page)
        page.click(f"[data-option='{question.options[question.right].key}']")
    page.click("#guide-next")
    expect(page.locator("#guide-score")).to_contain_text("5 of 6")
    with page.expect_download() as saving:
        page.get_by_role("button", name="Save the score").click()
    saved = saving.value.path().read_text(encoding="utf-8")
    assert "5 of 6" in saved and "T1 (Sleeping bag)" in saved and "T2 (Water)" in saved
    page.get_by_role("button", name="Start again").click()
    expect(page.locator("button.option").first).to_be_visible()
    assert page.evaluate("guide.progress.step") == 0
    press(page, "Escape")
    expect(page.locator("#play")).to_be_visible()
    assert page.evaluate("player.position.kind") == "start"


def test_neither_keys_in_the_glossary_nor_a_double_click_pass_a_question(page, show):
    show(FIRST)
    press(page, "m", "q")
    settle(page)
    expect(page.locator("#network")).to_be_visible()  # and not the map, which has answers
    page.click("#guide-glossary")
    press(page, "1", "ArrowRight", "Escape")
    assert page.evaluate("[guide.progress.step, guide.answer]") == [0, None]
    press(page, "1")
    page.dblclick("#guide-next", delay=60)
    settle(page)
    assert page.evaluate("guide.progress.step") == 1


@pytest.mark.slow
def test_every_question_and_wrong_answer_fits_the_width_of_a_phone(page, show):
    page.set_viewport_size({"width": 390, "height": 760})
    trace = simulated(augnet.example("refill"), heuristic="st", epochs=2).trace
    show(trace)
    press(page, "q")
    for question in quiz(Story(trace, False)):
        settle(page)
        assert page.evaluate(FITS_ACROSS), question.prompt
        press(page, question.options[question.right - 1].key)
        assert page.locator(".option.wrong").count() == 1
        assert page.evaluate(FITS_ACROSS), question.prompt
        press(page, "ArrowRight")
    expect(page.locator("#guide-score")).to_contain_text("You got 0 of")
