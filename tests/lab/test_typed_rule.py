"""The rule that a student types into the one-file lab."""

import pytest
from browser import accessibility_faults, until
from lab_support import FIRST, RELEASED, TENT, User, ask, edited, run_code, utility
from playwright.sync_api import expect
from support import ROOT

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.session import Session
from augnet.lab.standalone.worker import COMMANDS, assignment_problems, load_typed

TABLE = table_from_problem(FIRST)
LARGEST, SMALLEST = utility("return signal"), utility("return -signal")


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    session = Session(LabConfig(FIRST))
    session.commands |= COMMANDS
    session.config.methods.load_typed = load_typed
    return session


@pytest.fixture(scope="module")
def address(write):
    return write("first")


@pytest.fixture
def student(address, page):
    page.goto(address)
    return User(page)


def run_to_the_end(student, code):
    run_code(student, code)
    student.sees(".lab-contest", "On 60 random problems")
    student.settle()


def test_it_is_compared_with_kmw_on_the_assignments_problems(session):
    problems = augnet.load_all(ROOT / "examples" / "beat_kmw.txt")
    assert [p.values.tolist() for p in assignment_problems()] == [
        p.values.tolist() for p in problems
    ]
    code = "from augnet.heuristics import KMW as Mine\nprint('x' * 10**6)"
    reply = ask(session, do="heuristic", code=code, table=TABLE)
    assert (reply["sentence"].count("75"), len(reply["printed"])) == (2, 4000)
    reply = ask(session, do="beat_kmw", code=code)
    assert ("wins 0, ties 60" in reply["sentence"], reply["worst"]) == (True, None)


@pytest.mark.parametrize(
    ("code", "line", "words"),
    [
        ("\nclass Mine\n", 2, "not valid Python"),
        (utility("size = 2", "signal / size"), 4, "Is a return missing, by line 4?"),
        (LARGEST.replace("Mine", "Best"), None, "Name your class Mine"),
        (LARGEST + "\n    def __init__(self, size): ...", None, "Mine() failed"),
    ],
)
def test_an_error_has_its_line_and_no_advice_for_the_command_line(session, code, line, words):
    reply = ask(session, do="heuristic", code=code, table=TABLE)
    assert (reply["line"], words in reply["error"]) == (line, True)
    assert "mine.py:" not in reply["error"]


def test_each_recipe_runs_its_own_code(session):
    method = session.config.recipe["method"] | {"heuristic": "My rule", "strategy": "none"}
    one, other = (
        session.config.recipe | {"method": method | {"code": code}} for code in (LARGEST, SMALLEST)
    )
    sides = ask(session, do="compare", pinned=one, recipe=other)["sides"]
    assert sides[0]["apart"] == "other code"
    assert sides[0]["outcome"] != sides[1]["outcome"]
    assert "never runs unasked" in ask(session, do="run", recipe=one | {"method": method})["error"]
    assert "no heuristic" in ask(Session(LabConfig(FIRST)), do="run", recipe=one)["error"]


@pytest.mark.slow
def test_after_a_reload_or_a_link_run_brings_the_work_back(student):
    student.press("Problem")
    student.type("Tent, value", "60")
    run_to_the_end(student, code := LARGEST + "\nprint('<b>ran</b>')")
    student.sees(".lab-contest", "<b>ran</b>")
    assert not accessibility_faults(student.page)
    headline, link = student.page.inner_text("#headline"), student.link()
    for is_new_tab in (False, True):
        if is_new_tab:
            student.page.add_init_script("sessionStorage.clear()")
        student.page.goto(student.page.url.partition("#")[0] + link)
        student.reload()
        student.sees(".lab-warning", "never runs unasked")
        expect(student.page.locator(".lab-editor textarea")).to_have_value(code)
        student.sees(".lab-heuristic", "Read it before you press Run")
        student.press("Run")
        student.sees("#method", "Mine")
        student.sees("#headline", headline)
        assert student.trace().problem == edited(FIRST, "values", TENT, 60)
        student.press("Your rule")


@pytest.mark.slow
def test_a_pin_a_sweep_and_undo_keep_the_code_that_they_had(student):
    run_to_the_end(student, LARGEST)
    student.press("Unpin")
    student.press("Pin")
    student.press("Was it luck?")
    student.field("Seeds").fill("2")
    student.press("Run")
    value = student.page.text_content("#value")
    run_to_the_end(student, SMALLEST)
    assert student.page.text_content("#value") != value
    student.sees("#lab-pin", f"other code{value} in epoch 1")
    student.press("Was it luck?")
    student.sees(".lab-sweep", "from before your last edit")
    student.page.locator(".sweep-dot").first.click(force=True)
    student.sees("#readout", value)

    student.open(RELEASED["linkWithCode"])  # a classmate's
    student.sees(".lab-warning", "never runs unasked")
    student.settle()
    assert not student.page.faults  # where its print would be
    student.press("Undo")
    student.press("Your rule")
    expect(student.page.locator(".lab-editor textarea")).to_have_value(LARGEST)
    student.press("Redo")
    student.press("Run")
    student.sees(".lab-contest", "it ran")
    student.sees("#lab-pin", "Tent's value 49, My rule")


@pytest.mark.slow
def test_stop_ends_an_endless_rule_for_good_and_keeps_what_it_printed(student):
    run_to_the_end(student, LARGEST)
    student.page.focus("#play")
    student.keys("m")
    run_code(student, utility("print('so far')", "while True: pass"))
    student.sees(".lab-contest", "so far")
    student.page.get_by_role("button", name="Stop").click()
    student.sees(".lab-contest", "so far\nStopped before it had finished.")
    student.settle()
    student.press("Method")
    student.choose("strategy", "static")
    student.settle()
    expect(student.page.locator("#map .worth").first).to_be_visible()
    assert student.trace().header.heuristics[0].name == "Mine"


@pytest.mark.slow
@pytest.mark.parametrize("pressed", ["Lesson", "Stop"])
def test_a_button_pressed_while_the_lab_resumes(student, pressed):
    student.press("Problem")
    student.page.fill(f"[name=cell-{TENT}-1]", "60")
    student.page.reload(wait_until="commit")
    student.page.get_by_role("button", name=pressed, exact=True).click()
    if pressed == "Lesson":
        until(student.page, "() => guide.screen && !guide.isLoading")
        student.page.click("#guide-leave")
    else:
        student.sees("#headline", "no run to show")
        student.page.get_by_role("button", name="Go on").click()
    student.sees("#headline", "6 items")
    assert student.trace().problem == edited(FIRST, "values", TENT, 60)
