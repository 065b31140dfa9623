"""A lecturer's own lesson: it is taught as reworded, and a broken one gets a clear error."""

import re

import pytest
from support import ROOT, run

from augnet.errors import InputError
from augnet.lab.lesson.screens import check_lesson
from augnet.lab.lesson.source import load_lesson

_MANUAL = (ROOT / "docs" / "lessons.md").read_text(encoding="utf-8")
SAMPLE = re.search(r"```toml\n(.*?)```", _MANUAL, re.DOTALL)[1]
STEP = "mine.toml, chapter 1, step 1: "


def written(tmp_path, text):
    (path := tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    return path


def test_the_manuals_sample_takes_its_numbers_from_the_run(tmp_path):
    course = check_lesson(load_lesson(written(tmp_path, SAMPLE)))
    assert "the value is **35**" in course
    assert "**Food.** It has the largest utility of those that fit: 18.5." in course


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('text = "The', "text = The", "mine.toml: It is not valid TOML.*line 10"),
        ("because", "becaus", f'{STEP}There is no key "becaus". Did you mean because'),
        ('"rucksack"', '"rucksak"', "mine.toml, chapter 1: .*Did you mean rucksack"),
        ('["panel"]', '"panel"', f'{STEP}"show" must be a list'),
        ('["panel"]', '[["panel"]]', f'{STEP}Each entry of "show" must be text'),
        ('["panel"]', '["pane"]', f"{STEP}There is no part to show"),
        ('"pass 1"', '"round 1"', f'{STEP}"round 1" is not a place'),
        ('"pass 2"', '"pass 9"', f'{STEP}The run never reaches "pass 9"'),
        ("{value}", "{worth}", f'{STEP}There is no fact "worth"'),
        ("G of Food", "G of Fod", f'{STEP}There is no item "Fod"'),
        ("G of Food", "G of Water", f'{STEP}The run has no "G of Water" at "pass 2"'),
        ('Food = ""', 'Stove = ""', f'{STEP}The answer is "Food", which is not among the options'),
        ("Tent =", '"Food: light" =', f'{STEP}The answer is "Food", which more than one'),
        ("show =", 'on_cards = "{size of ITEM at start}"\nshow =', f"{STEP}The run has no"),
        ('Food = ""', "", f"{STEP}A prediction needs"),
        ('answer = "moved"', "", f'{STEP}A prediction needs either "answer" or "right"'),
        ('"none"', '"quick"', f'{STEP}.*There is no strategy "quick"'),
        ("show =", 'weights = { Tent = "big" }\nshow =', f'{STEP}.*"weights" must be a number'),
        ("show =", "weights = { Tent = nan }\nshow =", f'{STEP}.*"weights" must be a number'),
        ("show =", "weights = { Tent = 0 }\nshow =", f"{STEP}Each weight must be a number above"),
        ("show =", 'select = "T9"\nshow =', f'{STEP}There is no node or edge "T9"'),
        ("show =", "compare = { rff = [0] }\nshow =", f"{STEP}.*Did you mean rf"),
        ("show =", "compare = { rf = [0] }\nshow =", f'{STEP}"compare" takes one option'),
        ("[[chapter]]", "[words]\nnxt = 'On'\n[[chapter]]", 'There is no key "nxt"'),
    ],
)
def test_a_broken_lesson_is_refused_with_its_cause(tmp_path, old, new, message):
    assert old in SAMPLE
    with pytest.raises(InputError, match=message):
        check_lesson(load_lesson(written(tmp_path, SAMPLE.replace(old, new, 1))))


def test_a_file_that_is_missing_or_not_text_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"mine\.toml: It cannot be read"):
        load_lesson(tmp_path / "mine.toml")
    (tmp_path / "mine.toml").write_bytes(SAMPLE.encode("utf-16"))
    assert load_lesson(tmp_path / "mine.toml").source == SAMPLE
    (tmp_path / "mine.toml").write_bytes(b"\x81\0")
    with pytest.raises(InputError, match=r"mine\.toml: It is not text in UTF-8"):
        load_lesson(tmp_path / "mine.toml")


def test_the_commands_keep_a_lecturers_file_and_refuse_a_false_one(tmp_path):
    path = written(tmp_path, false := SAMPLE.replace('Food = ""', 'Stove = ""'))
    code, _, err = run("lesson", "-o", str(path))
    assert (code, path.read_text(encoding="utf-8")) == (2, false) and "exists" in err
    code, _, err = run("lab", "--no-browser", "--lesson", str(path))
    assert code == 2 and STEP in err
