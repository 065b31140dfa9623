"""Solutions, the key and the Moodle homework, against a student who has only the page."""

import csv
import html
import re
import warnings
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hand_worker import SLIPS, Worker, correct_workers, read_page, significant
from support import run

import augnet
from augnet.classroom import worksheets

pytestmark = pytest.mark.usefixtures("blank_players")
FIELD = re.compile(r"\{(\d*):(NUMERICAL|MULTICHOICE|MULTIRESPONSE_H):(.*?)(?<!\\)\}")
CLASSES = [
    "--students 4 --seed 1",
    "--students 3 --seed 7 --heuristic st",
    "first --seed 0",
    pytest.param("--students 300 --seed 1", marks=pytest.mark.slow),
    pytest.param("--students 300 --seed 7 --heuristic st", marks=pytest.mark.slow),
    pytest.param("--students 30 -n 8 -m 3 --seed 0", marks=pytest.mark.slow),
]


def questions_of(folder):
    """Each cloze question's name, text and feedback."""
    questions = ElementTree.parse(folder / "moodle.xml").findall("question[@type='cloze']")
    parts = "name", "questiontext", "generalfeedback"
    return [[question.findtext(f"{part}/text") for part in parts] for question in questions]


@pytest.fixture(scope="module", params=CLASSES)
def sheets(request, tmp_path_factory):
    """For each sheet its row of the key, with the text of its files and of its question."""
    folder = tmp_path_factory.mktemp("class")
    assert run("worksheet", *request.param.split(), "--moodle", "-o", folder).code == 0
    with (folder / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for row, (name, question, feedback) in zip(rows, questions_of(folder), strict=True):
        assert row["sheet"] == f"students/{name}.html"
        row |= {kind: (folder / row[kind]).read_text("utf-8") for kind in ("sheet", "solution")}
        row |= {"question": question, "feedback": feedback}
    return rows


def options_of(field):
    """A field's answers as Moodle shows them, each with its percentage of the mark."""
    found = {}
    for option in field[3].split("~"):
        assert not re.search(r"(?<!\\)#", option)  # that would begin a feedback
        percent, text = re.fullmatch(r"(=|%-?\d+%)(.+)", option).groups()
        markup = html.unescape(text).replace("\\#", "#")
        assert "<" not in markup
        found[html.unescape(markup)] = 100 if percent == "=" else int(percent.strip("%"))
    return found


def mark(field, response):
    options = options_of(field)
    if response is None:
        return 0
    if field[2] == "NUMERICAL":
        ((right, tolerance),) = (map(Fraction, text.split(":")) for text in options)
        return int(abs(response - right) <= tolerance)
    if field[2] == "MULTICHOICE":
        return Fraction(options[response], 100)
    right = sum(percent > 0 for percent in options.values())
    ticked = [options[name] for name in response or ["nothing"]]
    return max(0, sum(Fraction(1, right) if x > 0 else Fraction(x, 100) for x in ticked))


def score(question, work):
    """The share of the marks that some work earns when it is typed into a question."""
    parts = [list(FIELD.finditer(part)) for part in re.split(r"<h4[^>]*>\d\. ", question)[1:]]
    first, second = work.first, work.second

    def epoch(done, fields):
        passes = [
            x for item, g in zip(done.moves, done.utilities, strict=True) for x in (item, g[item])
        ]
        return [*[*passes, *[None] * len(fields)][: len(fields) - 2], done.packed, done.value]

    change = [
        second.packed - first.packed,
        first.packed - second.packed,
        second.value - first.value,
    ]
    why = [None] * 5
    if work.divergence:
        t, *rivals = work.divergence
        why = [t, *(done.utilities[t - 1][item] for item in rivals for done in (first, second))]
    responses = [*epoch(first, parts[0]), work.error, *work.weights.values()]
    responses += [*epoch(second, parts[2]), *change, *why]
    fields = [field for part in parts for field in part]
    marks = [mark(field, response) for field, response in zip(fields, responses, strict=True)]
    return Fraction(sum(marks), len(marks))


def test_correct_hand_work_earns_full_marks(sheets):
    for row in sheets:
        for worker in correct_workers(read_page(row["question"])):
            assert score(row["question"], worker.work()) == 1, (row["student"], worker)


@pytest.mark.parametrize("slip", SLIPS)
def test_a_usual_slip_loses_marks(sheets, slip):
    harmless = 0
    for row in sheets:
        given = read_page(row["question"])
        work = Worker(given, slip=slip).work()
        if work == Worker(given).work():  # as when no r is negative
            harmless += 1
        else:
            assert score(row["question"], work) < 1, row["student"]
    assert harmless <= len(sheets) / 3


def test_the_question_is_the_sheet(sheets):
    for row in sheets:
        assert read_page(row["question"]) == read_page(row["sheet"])
        assert not re.search("optimum|seed", row["question"]) and "{" not in row["feedback"]


def test_the_question_says_how_to_type_decimals_before_its_first_field(sheets):
    for row in sheets:
        assert "with a point, never a comma" in FIELD.split(row["question"])[0]


def test_the_solution_is_worked_as_the_sheet_says(sheets):
    for row in sheets:
        given = read_page(row["sheet"])
        work = Worker(given).work()
        utilities = [
            one[item]
            for epoch in (work.first, work.second)
            for item in given.table.values
            for one in epoch.utilities
            if item in one
        ]
        for page in (row["solution"], row["feedback"]):
            sums = re.findall(r"<small>([\d.]+) ([/×]) ([\d.]+) = </small><\w+>([\d.]+)", page)
            assert [Fraction(result) for *_, result in sums] == utilities, row["student"]
            for left, sign, right, result in sums:
                factor = Fraction(right) ** (1 if sign == "×" else -1)
                assert significant(Fraction(left) * factor, given.digits) == Fraction(result)
        assert Fraction(row["q2_error"]) == work.error
        assert [*map(Fraction, row["q2_weights"].split())] == [*work.weights.values()]


def test_the_key_has_question_4_and_tolerances_that_admit_correct_work(sheets):
    for row in sheets:
        for place, worker in enumerate(correct_workers(read_page(row["sheet"]))):
            work = worker.work()
            t, old, new = work.divergence
            assert (row["q4_pass"], row["q4_old"], row["q4_new"]) == (str(t), old, new)
            numbers = {"q2_error": work.error} | {
                f"q4_{name}_g{k}": epoch.utilities[t - 1][item]
                for name, item in (("old", old), ("new", new))
                for k, epoch in ((1, work.first), (2, work.second))
            }
            for column, number in numbers.items():
                allowed = Fraction(row[f"{column}_tolerance"]) if place else 0
                assert abs(Fraction(row[column]) - number) <= allowed, (row["student"], column)
            weights = zip(
                row["q2_weights"].split(), row["q2_weights_tolerance"].split(), strict=True
            )
            for (keyed, allowed), weight in zip(weights, work.weights.values(), strict=True):
                assert abs(Fraction(keyed) - weight) <= Fraction(allowed) <= Fraction(4, 100)


def test_the_reason_names_the_rivals_and_what_became_of_them(sheets):
    for row in sheets:
        work = Worker(read_page(row["sheet"])).work()
        t, old, new = work.divergence
        said = re.search(
            r"In pass (\d) of epoch 1, (.*) In the end, epoch 2 packs (.*?)\.", row["solution"]
        )
        numbers = [
            done.utilities[t - 1][item] for done in (work.first, work.second) for item in (old, new)
        ]
        numbers[2:2] = work.weights[old], work.weights[new]
        assert int(said[1]) == t
        assert [*map(Fraction, re.findall(r"\d+\.?\d+|\d", said[2]))] == numbers
        packed = {"both": {old, new}, "neither": set()}.get(
            said[3], {said[3].split(" and not ")[0]}
        )
        assert packed == work.second.packed & {old, new}


def test_names_stay_text_in_moodle(tmp_path):
    names = ["{1:SA:=x}", "=a~b#c}", "%50%\\", "<img>&amp;]]>", "$$x$$ {#1} \"'", "帐篷 &#35;"]
    data = augnet.example().to_dict() | {"items": names, "resources": ["{1:NM:=1}", "a\x01b"]}
    with warnings.catch_warnings(action="ignore", category=augnet.AugnetWarning):
        worksheets(tmp_path, problem=augnet.Problem(**data), seed=0, moodle=True)
    ((_, question, feedback),) = questions_of(tmp_path)
    given = read_page(question)
    assert [*given.table.values] == names and score(question, Worker(given).work()) == 1
    for field in FIELD.finditer(question):
        assert field[2] == "NUMERICAL" or [*options_of(field)][:6] == names
    assert not re.search(r"[{}$\\]|<img", FIELD.sub("", question) + feedback)


def test_a_utility_that_cannot_be_typed_is_given(tmp_path):
    problem = augnet.Problem([10, 7, 6, 3], [[6, 5, 5, 0]], [10])
    (row,) = worksheets(tmp_path, problem=problem, seed=0, moodle=True).key
    ((_, question, _),) = questions_of(tmp_path)
    assert row["q3_value"] == 16 and question.count("<td>∞</td>") == 2
    assert not any("∞" in field[0] for field in FIELD.finditer(question))


def test_the_homework_goes_with_its_class_but_another_file_of_that_name_stays(tmp_path):
    homework = tmp_path / "moodle.xml"
    worksheets(tmp_path, 1, moodle=True)
    worksheets(tmp_path, 1, seed=1, overwrite=True)
    assert not homework.exists()
    homework.write_text("mine")
    worksheets(tmp_path, 1, seed=1, overwrite=True)
    assert homework.read_text() == "mine"
    (other := tmp_path / "other").mkdir()
    homework.rename(other / "moodle.xml")
    assert "--overwrite" in run("worksheet", "--students", 1, "--moodle", "-o", other).err
