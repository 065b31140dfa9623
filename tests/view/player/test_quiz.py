"""The quiz in the page."""

from browser import press, until
from support import simulated

import augnet
from augnet.explain.quiz.selection import quiz
from augnet.explain.storyboard import Story

FIRST = simulated(augnet.example("first")).trace
FITS = """[...document.querySelectorAll("html, #answer, #headline, .option, .option .name")].every(
  (e) => e.scrollHeight <= e.clientHeight + 1 && e.scrollWidth <= e.clientWidth + 1)"""


def test_the_first_answer_counts_and_the_score_can_be_saved(page, show):
    show(FIRST)
    press(page, "q", "ArrowRight")
    assert page.inner_text("#position") == "question 1 of 6"
    assert "63.5" not in page.inner_text("body")  # the winning G
    press(page, "1", "2")
    assert "No, it is T2 (Water)." in page.inner_text("#verdict")
    assert "its G of 61.6 does not beat T2's 63.5" in page.inner_text("#answer")
    page.reload()
    until(page, "window.player?.drawn")
    for question in quiz(Story(FIRST, False))[1:]:
        assert "for practice" in page.inner_text("#answer").lower()
        assert "reinforce" not in page.text_content("#chart")
        assert page.evaluate(FITS)
        page.click(f"[data-option='{question.options[question.right].key}']")
        page.click("#verdict button")
    assert page.inner_text("#headline") == "You got 5 of 6 right at the first try."
    with page.expect_download() as saving:
        page.click("text=Save the score")
    saved = saving.value.path().read_text(encoding="utf-8")
    assert "5 of 6" in saved and "You answered T1 (Sleeping bag). No, it is T2 (Water)." in saved


def test_a_long_formula_gets_a_row_of_its_own_on_a_phone(page, show):
    page.set_viewport_size({"width": 390, "height": 760})
    show(simulated(augnet.example("refill"), heuristic="st", strategy="none").trace, "quiz=1")
    lefts = page.eval_on_selector_all(".option", "(all) => all.map((one) => one.offsetLeft)")
    assert (len(lefts), len(set(lefts))) == (4, 1)


def test_every_question_and_every_wrong_answer_fits_the_screen(page, show):
    large = simulated(augnet.generate(60, 5, tightness=0.1), epochs=2).trace
    for trace in (large, simulated(augnet.example("refill"), heuristic="st", epochs=2).trace):
        show(trace, "quiz=1")
        for question in quiz(Story(trace, False)):
            assert page.evaluate(FITS), question.prompt
            press(page, question.options[question.right - 1].key)
            assert page.inner_text("#verdict").startswith("No")
            assert page.evaluate(FITS), question.prompt
            press(page, "ArrowRight")
        assert page.inner_text("#headline").startswith("You got 0 of")
