"""Sheets and keys, against a calculation that shares no code with them."""

import csv
import html
import itertools
import re
from fractions import Fraction

import by_hand
import numpy as np
import pytest
from frames import with_long_names
from hand_worker import read_page
from support import of_type, run

import augnet
from augnet import io
from augnet.classroom import Person, worksheets
from augnet.classroom.problems import themes
from augnet.classroom.worksheet import class_folder
from augnet.heuristics import ratio
from augnet.learning import Static
from augnet.learning.decisions import WeightsUpdated


def key_of(folder):
    with (folder / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read(path):
    return path.read_text(encoding="utf-8-sig")


def contents(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def answers(table, first, second):
    (before, old), (after, new) = first, second

    def names(items):
        return ", ".join(item for item in table.values if item in items)

    parting = next(t for t, (a, b) in enumerate(zip(old, new, strict=False), 1) if a[0] != b[0])
    return {
        "q1_packed": names(before),
        "q1_value": str(by_hand.worth(table, before)),
        "q3_packed": names(after),
        "q3_value": str(by_hand.worth(table, after)),
        "q4_entered": names(after - before),
        "q4_left": names(before - after),
        "q4_change": str(by_hand.worth(table, after) - by_hand.worth(table, before)),
        "q4_pass": str(parting),
    }


def check_exactly(folder, row, epoch):
    table = by_hand.read_table(read(folder / row["problem"]))
    on_sheet, _, alpha, _, draws, *_ = read_page(read(folder / row["sheet"]))
    assert on_sheet == table
    first = epoch(table)
    value, top = by_hand.worth(table, first[0]), by_hand.bound(table)
    weights = by_hand.updated(table, dict.fromkeys(table.values, 1), alpha, value, draws)
    assert answers(table, first, epoch(table, weights)).items() <= row.items()
    assert int(row["greedy"]) == by_hand.worth(table, by_hand.kmw(table)[0])
    assert int(row["optimum"]) == by_hand.optimum(table)
    assert float(row["q2_error"]) == pytest.approx(
        (top - value) / top, abs=float(row["q2_error_tolerance"])
    )
    keyed = [*map(float, row["q2_weights"].split())]
    assert keyed == pytest.approx([*weights.values()], abs=0.02)


@pytest.fixture(scope="module")
def klass(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "class"
    assert run("worksheet", "--students", 8, "--seed", 1, "-o", folder).code == 0
    return folder


def test_the_key_is_right(klass):
    assert len(key_of(klass)) == 8
    for row in key_of(klass):
        check_exactly(klass, row, by_hand.kmw)


@pytest.mark.parametrize("heuristic", ["kmw", "st"])
@pytest.mark.parametrize("students", [2, pytest.param(60, marks=pytest.mark.slow)])
def test_other_classes(heuristic, students, tmp_path):
    worksheets(tmp_path, students, heuristic=heuristic, seed=7)
    assert len({read(tmp_path / row["problem"]) for row in key_of(tmp_path)}) == students
    for row in key_of(tmp_path):
        check_exactly(tmp_path, row, getattr(by_hand, heuristic))


@pytest.mark.parametrize("example", ["first", "worked"])
def test_one_sheet_for_a_source(example, tmp_path):
    assert run("worksheet", example, "--seed", 0, "-o", tmp_path).code == 0
    (row,) = key_of(tmp_path)
    assert augnet.load(tmp_path / row["problem"]).renamed(example) == augnet.example(example)
    assert row["q1_packed"] != row["q3_packed"]
    check_exactly(tmp_path, row, by_hand.kmw)


def test_sheets_differ_and_are_as_hard(klass):
    tables = [by_hand.read_table(read(klass / row["problem"])) for row in key_of(klass)]
    assert len({str(table) for table in tables}) == 8
    for table, row in zip(tables, key_of(klass), strict=True):
        packed, passes = by_hand.kmw(table)
        assert len(packed) == 3 and 10 <= sum(len(g) for _, g in passes) <= 12
        assert int(row["greedy"]) < int(row["q3_value"]) <= int(row["optimum"])


def test_the_player_has_the_printed_random_numbers(tmp_path, monkeypatch):
    traces = []
    monkeypatch.setattr(
        class_folder, "play", lambda trace: traces.append(trace) or augnet.play(trace)
    )
    (row,) = worksheets(tmp_path, 1).key
    (update,) = of_type(traces[0], WeightsUpdated)
    for kind in ("sheet", "solution"):
        assert update.draws == tuple(map(float, read_page(read(tmp_path / row[kind])).draws))
    assert traces[0].compare(1, 2).change == row["q4_change"]
    assert read(tmp_path / row["player"]) == augnet.play(traces[0]).html


def test_students_get_no_answers(klass):
    rows = key_of(klass)
    handed_out = {klass / row[kind] for row in rows for kind in ("problem", "sheet")}
    assert handed_out == set((klass / "students").iterdir())
    pages = [read(klass / row["sheet"]) for row in rows]
    for page in (*pages, read(klass / "all-sheets.html")):
        assert set(re.findall('class="work">([^<]*<.)', page)) == {"</"}
        assert not re.search("optimum|seed|player|<script|<!--", page)
    assert len({re.sub(">[^<]*", ">", page) for page in pages}) == 1  # nor does the layout tell


def test_a_seed_repeats_and_a_larger_class_changes_nobody(klass, tmp_path):
    for seed in (1, 2):
        worksheets(tmp_path / str(seed), 2, seed=seed)
    same, other = (contents(tmp_path / seed / "students").items() for seed in "12")
    assert same <= contents(klass / "students").items() and not same & other
    assert key_of(tmp_path / "1") == key_of(klass)[:2]


def test_a_newcomer_anywhere_changes_nobody(tmp_path):
    ann, bo = Person("Ann Lee", "1001"), "Bo"
    before = worksheets(tmp_path / "before", [ann, bo], seed=0).key
    after = worksheets(tmp_path / "after", [Person("Ann Lee", "0999"), ann, "BO?", bo], seed=0).key
    assert before == after[1::2]
    for part in ("students", "solutions"):
        old, new = (contents(tmp_path / when / part).items() for when in ("before", "after"))
        assert old < new


def test_names_stay_text(tmp_path):
    names = ["<img src=x>&amp;", '=HYPERLINK("x")', "../李 雷"]
    worksheets(tmp_path, names)
    rows = key_of(tmp_path)
    assert [row["student"] for row in rows] == [names[0], f"'{names[1]}", names[2]]
    for name, row in zip(names, rows, strict=True):
        assert (tmp_path / row["sheet"]).parent == tmp_path / "students"
        for page in (row["sheet"], row["solution"], "all-sheets.html"):
            assert name in html.unescape(read(tmp_path / page))
            assert "<img" not in read(tmp_path / page)


def test_a_problem_s_names_stay_text(tmp_path):
    data = augnet.example().to_dict() | {"name": "<img>", "resources": ["<img>", "b"]}
    data["items"] = [f"=<img {i}>" for i in range(6)]
    (row,) = worksheets_quietly(tmp_path, problem=augnet.Problem(**data)).key
    assert "<img" not in read(tmp_path / row["sheet"]) + read(tmp_path / row["solution"])
    assert key_of(tmp_path)[0]["q1_packed"].startswith("'=")


def worksheets_quietly(*arguments, **options):
    with pytest.warns(augnet.AugnetWarning, match="Gs to work out"):
        return worksheets(*arguments, seed=0, **options)


def test_a_close_first_epoch_asks_for_more_digits(tmp_path):
    problem = augnet.Problem([101, 100, 30], [[6, 6, 3]], [10])
    (row,) = worksheets(tmp_path, problem=problem, seed=0).key
    assert "to 4 significant digits" in read(tmp_path / row["sheet"])
    assert (row["q1_value"], row["q3_value"], row["q4_change"]) == (131, 130, -1)


def test_every_theme_reads_back_with_its_names():
    rng = np.random.default_rng(0)
    drawn = {p.resources: p for p in (themes.draw(rng, 12, 4, 0.5) for _ in range(60))}
    assert len(drawn) == 8
    for problem in drawn.values():
        (entry,) = io.parse(io.as_text([problem], "csv").encode(), "problem", io.ReadOptions())
        assert entry.problem == problem and not entry.notes


class Plain:
    formula = "IFK{i} / Σ(A{i}j)"

    def utility(self, item, signal, knapsack):
        return ratio(signal, sum(knapsack.needs[item]))


class Shake:
    formula = "ω{i} · (1 + r{i}/2)"

    def start(self, context):
        self.rng = context.rng
        return np.ones(context.problem.n)

    def learn(self, outcome):
        return outcome.weights * (1 + self.rng.uniform(-1, 1, len(outcome.weights)) / 2)


def test_a_heuristic_and_a_rule_of_your_own(tmp_path):
    own = ["--heuristic", f"{__file__}:Plain", "--strategy", f"{__file__}:Shake"]
    assert run("worksheet", "--students", 1, "--seed", 0, "-o", tmp_path, *own).code == 0
    (row,) = key_of(tmp_path)
    table = by_hand.read_table(read(tmp_path / row["problem"]))
    draws = map(Fraction, row["random_numbers"].strip("()").split())
    weights = {item: 1 + r / 2 for item, r in zip(table.values, draws, strict=True)}
    assert [*map(Fraction, row["q2_weights"].split())] == [*weights.values()]
    packed = []
    for item in sorted(weights, key=lambda i: -weights[i] * table.values[i] / sum(table.needs[i])):
        packed += [item] * by_hand.fits(table, [*packed, item])
    assert int(row["q3_value"]) == by_hand.worth(table, packed)
    assert "upper bound" not in read(tmp_path / row["sheet"])


def variant(base, **fields):
    return type("Mine", (base,), fields)()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"heuristic": variant(object, utility=Plain.utility)}, "has no formula"),
        ({"heuristic": variant(Plain, formula="IFK{i} / Σ(uj)")}, "has u"),
        ({"heuristic": variant(Plain, utility=lambda *_: 1 / 0, formula="c")}, "ZeroDivision"),
        ({"strategy": variant(Shake, formula="")}, "has no formula"),
        ({"strategy": variant(Shake, learn=lambda self, _: self.rng.random(5))}, "may draw only"),
        ({"strategy": variant(Shake, learn=lambda *_: None)}, "a weight for each item"),
        ({"strategy": variant(Shake, start=lambda *_: np.full(5, 2))}, "every weight at 1"),
        ({"strategy": variant(Static, steer=lambda _, o: o.weights + 0.1)}, "formula of its own"),
        ({"strategy": Shake(), "alpha": 0.1}, "has no α"),
    ],
)
def test_what_cannot_be_printed_is_refused(options, cause, tmp_path):
    with pytest.raises(augnet.AugnetError, match=cause):
        worksheets(tmp_path / "class", 1, **options)
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "Give one of"),
        ("first --students 3", "Give one of"),
        ("--students 0", "1 or more"),
        ("--students 9999999999", "at most 5,000"),
        ("--students 1 --seed -1", "seed must be"),
        ("--students 1 -n 9", "4 to 8 items"),
        ("--students 1 --heuristic both", "not both"),
        ("--students 1 --heuristic priced", "not priced"),
        ("--students 1 --strategy evolve", "not by evolve"),
        ("--students 1 --strategy dynamic", "not by dynamic"),
        ("--students 1 --index 0", "is for a SOURCE"),
        ("--students 1 --name-columns A", "is for a --roster"),
        ("--students 1 -o no/such/class", "no folder"),
        ("--roster nobody.csv", "no file"),
        ("first -n 5", "its own size"),
        ("core", "room for 8 items"),
        ("first --capacity weight=99 --capacity volume=99", "nothing to ask"),
    ],
)
def test_refusals(arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, out, err = run("worksheet", *arguments.split())
    assert (code, out, contents(tmp_path)) == (2, "", {}) and cause in err


WITHIN_THE_MARGINS = """[...document.querySelectorAll("section > *")].every(
  (part) => part.scrollWidth <= part.clientWidth + 2)"""


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:A sheet has up to")
@pytest.mark.parametrize("heuristic", ["kmw", "st"])
def test_every_size_prints_on_two_pages(heuristic, tmp_path, page):
    options = {"heuristic": heuristic, "seed": 0, "overwrite": True}

    def check(row):
        for kind, paper in itertools.product(("sheet", "solution"), ("A4", "Letter")):
            page.goto((tmp_path / row[kind]).as_uri())
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2, (kind, paper)
            assert page.evaluate(WITHIN_THE_MARGINS)  # or the print is shrunk or cut

    for n, m in [(4, 1), (5, 2), (6, 1), (6, 3), (8, 3)]:
        (row,) = worksheets(tmp_path, ["Maria " * 12], items=n, resources=m, **options).key
        check(row)
        problem = with_long_names(augnet.load(tmp_path / row["problem"]))
        check(*worksheets(tmp_path, problem=problem, **options).key)
