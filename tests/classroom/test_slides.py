import re
import shutil
import subprocess
import sys
import warnings
from functools import cache, partial
from itertools import pairwise

import matplotlib
import numpy as np
import pytest
from frames import assert_tidy, with_long_names
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from support import INPUTS, ROOT, run, simulated

import augnet
from augnet.bench import SeedSweep
from augnet.bench.paper.quoted_tables import GAPS
from augnet.classroom.slides.layout import SlideCanvas
from augnet.classroom.slides.outline import lecture
from augnet.classroom.slides.whole_paper import REPRODUCED
from augnet.errors import OutputError, SettingsError
from augnet.explain.storyboard import Story
from augnet.view import fonts


@pytest.fixture(scope="module")
def deck():
    return augnet.slides(simulated(augnet.example("first")).trace)


@cache  # drawing a slide is most of what these tests cost
def said(deck, number):
    return " ".join(words for words, _ in deck.sheet(number).texts)


def titles(trace):
    return [slide.title for slide in lecture(Story(trace), None)]


def test_a_deck_tells_the_run_from_the_problem_to_the_result(deck):
    kinds = [slide.kind for slide in deck.slides]
    assert kinds[:7] == ["cover", "table", "network", "terms", "network", "network", "network"]
    assert {"weights", "contest", "board", "map", "chart"} <= set(kinds)
    told = [
        "Pass 1: Water goes in.",
        "Greedy packs Sleeping bag, Water and Food, worth 75.",
        "Now K prefers Tent to Water.",
        "Epoch 4: Tent replaced Water. 75 → 80.",
        "Greedy packed 75 and the search found 80: the optimum.",
    ]
    assert [slide.title for slide in deck.slides if slide.title in told] == told
    assert "T4 (Tent) 29 7 9" in said(deck, 1)


def test_the_full_deck_goes_on_to_the_whole_paper_and_ends_on_its_question(deck, monkeypatch):
    monkeypatch.setattr(SeedSweep, "race", partial(SeedSweep.race, attempts=40))
    full = augnet.slides(deck.story.trace, full=True)
    told, usual = ([slide.title for slide in one.slides] for one in (full, deck))
    assert told[:3] + told[4 : len(deck) + 1] == usual and told[-1] == "Does it learn?"
    assert "[tables only] Marks a step" in said(full, 3)
    rest = " ".join(said(full, number) for number in range(len(deck) + 1, len(full)))
    for words in (
        "Pass 1: Stove comes out.",
        "printed: ωi ← ωi + α · ci · (UB − KV)",
        "2.7 → 1.27",
        "52–54 1 0.0003 66",
        "AugNN, dynamic 0.69 0.72",
        "Jason Deane and Anurag Agarwal",
        "at equal epochs",
    ):
        assert words in rest


def test_the_figures_that_the_full_deck_calls_ours_are_the_manuals():
    manual = (ROOT / "docs" / "reproduction.md").read_text(encoding="utf-8")
    averages = re.search(r"\*\*average\*\* (.*)", manual)[1]
    for method, ours in REPRODUCED.values():
        assert f"| {ours:.2f} / {GAPS[method][-1]:.2f} |" in averages


def test_a_question_comes_before_each_decision_and_keeps_its_secret(deck):
    slides = deck.slides
    decisions = [n for n, s in enumerate(slides) if "goes in." in s.title or s.kind == "contest"]
    assert len(decisions) == 4
    for number, secret in zip(decisions, ("63.5", "53.7", "37.7", "29.8"), strict=True):
        question = slides[number - 1]
        assert question.asks
        assert not question.table.lit
        assert secret in said(deck, number)
        assert secret not in said(deck, number - 1)
    names = [row[0] for row in slides[decisions[0] - 1].table.rows]
    assert names == sorted(names)
    last = max(number for number, slide in enumerate(slides) if slide.asks)
    assert slides[last].title == "Is 80 the best possible?"
    assert not any("optimum" in said(deck, number) for number in range(15, last + 1))


@pytest.mark.parametrize("m", [3, 8])
def test_a_class_can_work_out_each_choice_from_the_question_alone(m):
    trace = simulated(augnet.generate(14, m, seed=1), strategy="none").trace
    slides, asked = lecture(Story(trace, prove=False), None), 0
    for question, answer in pairwise(slides):
        if not (question.asks and answer.kind == "ranking"):
            continue
        utilities, asked = {}, asked + 1
        for name, offer, *rest in question.table.rows:
            if m == 8:
                divisor, fits = float(rest[0]), rest[-1] != "no"
            else:
                shares = [
                    int(a) / int(r) for a, r in zip(rest, question.table.totals[0][2:], strict=True)
                ]
                divisor, fits = sum(shares), max(shares) <= 1
            utilities[name] = fits * float(offer) / divisor
        assert answer.title.endswith(f": {max(utilities, key=utilities.get)} goes in.")
    assert asked >= 3


@pytest.mark.parametrize(("name", "heuristic"), [("backtrack", "kmw"), ("first", "st")])
def test_the_contest_can_be_worked_from_what_the_deck_shows(name, heuristic):
    trace = simulated(augnet.example(name), heuristic=heuristic, epochs=5).trace
    deck = augnet.slides(trace, prove=False)
    (number,) = (n for n, slide in enumerate(deck.slides) if slide.kind == "contest")
    bridge, question, answer = deck.slides[number - 2 : number + 1]
    change = answer.change
    for rival, old_weight, utility, weight, _ in question.table.rows:
        (row,) = (row for row in change.rows if row.name == rival)
        by_hand = float(utility) / float(old_weight) * float(weight)
        assert float(f"{by_hand:.{len(row.utilities[1].replace('.', ''))}g}") == float(
            row.utilities[1]
        )
    for shown in (number - 1, number):
        assert change.room_note in said(deck, shown)
    assert bridge.table.header[-1] == f"epoch {change.k2}"
    for place, heading in enumerate(bridge.table.header[1:], start=1):
        weights = [float(row[place]) for row in bridge.table.rows]
        assert weights == pytest.approx(trace.epoch(int(heading[6:])).weights, rel=0.005)
    (asked,) = (slide.title for slide in deck.slides if slide.title.startswith("Move only"))
    assert all(row.name in asked for row in change.rows)


def test_the_deck_of_first_says_whose_room_it_uses_and_what_it_calls_things(deck):
    pages = [said(deck, n) for n, slide in enumerate(deck.slides) if slide.kind == "table"]
    assert "room that epoch 4 had in pass 3: 12 of weight and 10 of volume" in pages[-1]
    assert "packed value (KV) 75 75 75 ?" in pages[-2] and "our reading" in pages[-2]
    assert deck.slides[7].table.header[1] == "weighted offer (IFK)"
    (number,) = (n for n, slide in enumerate(deck.slides) if slide.kind == "map")
    drawn = {tuple(xy) for line in deck.page(number).axes[-1].lines for xy in line.get_xydata()}
    worth_78 = deck.story.trace.epoch(5)
    assert worth_78.value == 78 and (worth_78.weights[3], worth_78.weights[1]) not in drawn
    assert (1, 1) in drawn


def test_a_line_that_begins_with_an_arabic_name_keeps_its_order():
    def ink(words):
        canvas = SlideCanvas(Figure(figsize=(12.8, 7.2)))
        canvas.text(100, 100, words, 40)
        raster = FigureCanvasAgg(canvas.figure)
        raster.draw()
        return np.asarray(raster.buffer_rgba())[..., 0].argmin(axis=0) > 0

    name, line = ink("خيمة"), ink("خيمة 63.5 goes in.")
    end = np.flatnonzero(name)[-1] + 5
    assert np.array_equal(name[:end], line[:end]) and line[end:].any()


def test_the_board_marks_the_change_that_its_title_names():
    deck = augnet.slides(simulated(augnet.example("backtrack")).trace, prove=False)
    (number,) = (n for n, slide in enumerate(deck.slides) if slide.kind == "board")
    assert "Mail replaced Chat" in deck.slides[number].title  # epoch 12 packed others on the way
    assert [said(deck, number).count(mark) for mark in ("came in", "dropped out")] == [1, 1]


def test_runs_in_which_learning_changes_nothing_say_so():
    simulation = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    while len(simulation.trace.epochs) < 3:
        simulation.step()
    assert "The new weights changed nothing." in titles(simulation.trace)
    alone = titles(simulated(augnet.example("first"), strategy="none").trace)
    assert not any("bends" in title or "replaced" in title for title in alone)
    assert alone[-1].endswith("short of the optimum, 80.")


def test_a_deck_explains_its_symbols_its_gaps_and_a_change_of_heuristic(deck):
    terms = [row[0] for slide in deck.slides if slide.kind == "terms" for row in slide.table.rows]
    assert {"step size (α)", "scaled value (c̃)", "error (ε)", "random number (r)"} <= {*terms}
    refill = titles(simulated(augnet.example("refill"), heuristic="st", strategy="none").trace)
    assert "2 more went likewise. Pass 5: which item goes back in?" in refill
    both = titles(simulated(augnet.example("disagree"), heuristic="both", strategy="none").trace)
    assert "Epoch 2 uses ST instead." in both and "The new weights changed nothing." not in both


CASES = {
    "long names": lambda: simulated(with_long_names(augnet.generate(9, 5), 1234.5)).trace,
    "large": lambda: simulated(augnet.generate(40, 12), heuristic="st", epochs=2).trace,
    "long run": lambda: simulated(augnet.example("first"), strategy="dynamic", epochs=10).trace,
    "markup": lambda: simulated(augnet.load(INPUTS / "markup-names.csv"), heuristic="both").trace,
    "nothing fits": lambda: simulated(augnet.load(INPUTS / "nothing-fits.csv")).trace,
    "one item": lambda: simulated(augnet.Problem([3], [[1]], [2])).trace,
    "stored": lambda: augnet.Trace.load(ROOT / "tests" / "trace" / "version-1.jsonl"),
}


@pytest.mark.parametrize(
    ("case", "pages"),
    [
        ("long names", "one of each kind"),
        *(pytest.param(case, "all", marks=pytest.mark.slow) for case in CASES),
    ],
)
def test_pages_are_tidy_and_the_deck_stays_short(case, pages):
    with warnings.catch_warnings(action="error"):
        deck = augnet.slides(CASES[case](), prove=False)
        assert len(deck) <= 30
        kinds = {(slide.kind, slide.asks): number for number, slide in enumerate(deck.slides)}
        for number in range(len(deck)) if pages == "all" else kinds.values():
            assert_tidy(deck.sheet(number), (case, number), 960, 540)


def test_long_headings_take_two_lines_and_stay_whole():
    resources = ["Gesamtgewicht in Kilogramm", "Gesamtvolumen in Litern"]
    problem = augnet.Problem([3, 2], [[1, 2], [2, 1]], [2, 2], resources=resources)
    deck = augnet.slides(simulated(problem, strategy="none").trace, prove=False)
    assert "Gesamtgewicht Gesamtvolumen item value in Kilogramm in Litern" in said(deck, 1)


def test_the_command_writes_vector_pages_with_real_text(tmp_path, caplog):
    source, path = tmp_path / "mine.csv", tmp_path / "lecture.pdf"
    name = "帐篷" if fonts.family_for("帐") else "Tent"
    source.write_text(f"item,value,kg\n{name},5,4\n$x_$ <b>,4,3\ncapacity,,5\n", encoding="utf-8")
    with warnings.catch_warnings(action="error"):
        ran = run("slides", source, "--epochs", 1, "-o", path)
    data = path.read_bytes()
    pages = len(re.findall(rb"/Type /Page\b", data))
    assert f": {pages} slides." in ran.out
    assert "More --epochs" in ran.err
    assert "findfont" not in caplog.text  # a font for Chinese may have no bold
    assert data.count(b"/MediaBox [ 0 0 960 540 ]") == pages
    assert b"/Subtype /Image" not in data
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", "-enc", "UTF-8", path, "-"], encoding="utf-8")
        assert "$x_$ <b>" in text
        # An older matplotlib draws Chinese letters as shapes.
        assert name in text or matplotlib.__version_info__ < (3, 11)


def test_a_heuristic_that_a_trace_only_names_costs_the_map_alone():
    class Mine(augnet.heuristics.KMW):
        name = "mine"

    trace = simulated(augnet.example("first"), heuristic=Mine()).trace
    with pytest.warns(augnet.AugnetWarning, match="no weight map"):
        assert "map" not in [slide.kind for slide in augnet.slides(trace).slides]
    deck = augnet.slides(trace, settings=augnet.Settings(heuristic=Mine()))
    assert "map" in [slide.kind for slide in deck.slides]


def test_a_deck_of_a_result_shows_its_best_epoch():
    result = augnet.solve(augnet.example("first"), heuristic="kmw", restarts=0)
    deck = augnet.slides(result)
    assert [epoch.value for epoch in deck.story.epochs] == [80]
    assert deck.slides[-1].title == "Greedy packed 75 and the search found 80: the optimum."


def test_nonsense_is_refused(deck, tmp_path):
    assert "End the name in .pdf" in run("slides", "first", "-o", tmp_path / "a.pptx").err
    with pytest.raises(SettingsError, match="whole epoch"):
        augnet.slides(augnet.Simulation(augnet.example("first")).trace)
    with pytest.raises(SettingsError, match="no slide 99"):
        deck.page(99)


def test_a_full_disk_is_refused_and_the_old_deck_stays(tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # or a .pyc file might be cut short
    path, usual = tmp_path / "lecture.pdf", resource.getrlimit(resource.RLIMIT_FSIZE)
    path.write_text("old")
    trace = simulated(augnet.load(INPUTS / "nothing-fits.csv"), strategy="none").trace
    deck = augnet.slides(trace, prove=False)
    resource.setrlimit(resource.RLIMIT_FSIZE, (9000, usual[1]))
    try:
        with pytest.raises(OutputError, match="File too large"):
            deck.save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
