"""What could change the problem, and is not understood, stops the read. Advice is safe to take."""

import csv
import io
import json
import shlex

import pytest
from io_support import numbers, offered, read, refusal
from support import INPUTS, run

UNSURE = INPUTS / "unsure"
EXPECTED = json.loads((UNSURE / "expected.json").read_text("utf-8"))
NUMBERS = ([31, 27, 12, 22], [[5, 6, 4, 7]], [11])
LANGUAGES = [
    (["Project", "NPV", "Cost"], ["Roof", "Boiler", "Lift", "New yard"], "Budget", "sure", "maybe"),
    (
        ["Przedmiot", "Zysk", "Waga"],
        ["Dach", "Kocioł", "Winda", "Nowy plac"],
        "Udźwig",
        "tak",
        "nie",
    ),
    (["物品", "价值", "重量"], ["屋顶", "锅炉", "电梯", "庭院"], "容量", "是", "否"),
]
PLAIN = "item,value,cost\nRoof,31,5\nBoiler,27,6\nLift,12,4\nYard,22,7\ncapacity,,11\n"


def with_columns(language, columns, place=3, is_across=False):
    header, names, limit = language[:3]
    rows = [header, *map(list, zip(names, NUMBERS[0], *NUMBERS[1], strict=True)), [limit, "", 11]]
    for heading, cells in columns.items():
        extra = zip(rows, [heading, *cells, ""], strict=True)
        rows = [[*row[:place], cell, *row[place:]] for row, cell in extra]
    csv.writer(text := io.StringIO()).writerows(zip(*rows, strict=True) if is_across else rows)
    return text.getvalue()


@pytest.mark.parametrize("name", EXPECTED)
def test_every_file_gives_its_optimum_or_is_refused(name):
    expected = EXPECTED[name]
    command = ["solve", UNSURE / name, "--json", "--strategy", "none"]
    for args in ([], expected.get("args", [])):
        code, out, err = run(*command, *args)
        is_told = args == expected.get("args", [])
        if code:
            assert (code, out, err.count("\n")) == (2, "", 1)
            assert not is_told or expected.get("may_refuse"), err
            assert expected.get("names", "") in err
            assert expected.get("never_advise", "\0") not in err
        else:
            assert is_told or not expected.get("bare_refused")
            if is_told or not expected.get("bare_may_open"):
                assert json.loads(out.splitlines()[0])["optimum"] == expected["optimum"]


@pytest.mark.parametrize("language", LANGUAGES, ids=["en", "pl", "zh"])
@pytest.mark.parametrize(("place", "is_across"), [(3, False), (1, False), (3, True)])
def test_a_column_is_judged_by_what_it_holds(language, place, is_across):
    _, names, _, yes, no = language
    rules = [
        [yes, no, no, yes],
        ["", yes, "", ""],
        [1, 0, 0, 1],
        [3, 3, 3, 3],
        ["", names[0], "", ""],
        ["", "", f"only after the {names[3]}", ""],
        names[1:] + names[:1],
        ["α", "α", "β", ""],
        ["4 kg", "5 kg", "1 kg", "2,5 kg"],
        ["4 person-days", "2-3 days", "1 day", "9 days"],
        ["Rs 40", "Rs 50", "Rs 10", "Rs 20"],
        [2, "all", "", "few"],
    ]
    for cells in rules:
        text = with_columns(language, {"Qz": cells}, place, is_across)
        assert "Qz" in refusal(text).fact
        assert numbers(read(text, ignore_columns="Qz")) == NUMBERS
    remarks = [
        ["Replace all the tiles", "A quieter model", "For the east wing", "Pave and drain it"],
        ["", "ask the council first", "", ""],
        ["K-17", "K-04", "M-22", "B-09"],
        ["2027-01-03", "2027-02-11", "9.3.2027", "5/1/2027"],
        ["", "-", "none", ""],
    ]
    for cells in remarks:
        entry = read(with_columns(language, {"Qz": cells}, place, is_across))
        assert (numbers(entry), "not used: Qz" in entry.notes[-1]) == (NUMBERS, True)


def test_all_such_columns_are_named_at_once(tmp_path):
    columns = {"must": ["x", "", "", ""], "after": ["", "Roof", "", ""], "site id": [7, 7, 8, 9]}
    columns |= {"mass": ["1 t", "2 t", "3 t", "4 t"], "notes": ["ok", "ok", "", ""]}
    (path := tmp_path / "plan.csv").write_text(with_columns(LANGUAGES[0], columns))
    advice = [
        part.split(". To ")[0].rstrip(".\n") for part in run("solve", path).err.split("give ")
    ]
    flags = [x for part in advice if part.startswith("--ignore") for x in shlex.split(part)]
    assert sorted(flags[1::2]) == ["after", "mass", "must", "site id"]
    assert json.loads(run("solve", path, "--json", *flags).out)["optimum"] == 58
    bare = with_columns(LANGUAGES[0], columns).rsplit("Budget", 1)[0]
    assert {("capacities", "Cost"), ("ignore_columns", "must")} <= set(offered(refusal(bare)))


@pytest.mark.parametrize(
    "line",
    [
        "Högst antal,2",
        "Max projects: 2",
        "The cost may not fall below 8",
        "No more than 8 cost units",
        "Note: Roof and Lift exclude each other",
        "Mandatory,Lift",
    ],
)
def test_a_line_that_could_be_a_rule_stops_the_read(line):
    assert offered(refusal(f"{PLAIN}\n{line}\n")) == [("ignore_rows", 8)]
    assert numbers(read(f"{PLAIN}\n{line}\n", ignore_rows=[8])) == NUMBERS


@pytest.mark.parametrize(
    "line", ["Discount rate,8%", "Source: cost report 3", "Optimum: 58", "Number of items,4"]
)
def test_a_line_without_bearing_is_only_noted(line):
    assert numbers(read(f"Exercise 3: cost and value\n{PLAIN}\n{line}\n")) == NUMBERS


def test_a_saved_plan_opens_despite_its_remarks(tmp_path):
    (path := tmp_path / "sites.csv").write_text(with_columns(LANGUAGES[0], {"site": "AABB"}))
    assert run("solve", path, "--group-column", "site", "-o", tmp_path / "plan.csv").code == 0
    assert read((tmp_path / "plan.csv").read_text("utf-8-sig")).problem.items == ("Roof", "Lift")


def test_any_label_but_a_dash_is_a_group():
    text = with_columns(LANGUAGES[0], {"region": ["NO", "no", "-", "–"], "zone": ["none", 0] * 2})
    for name, other, members in (
        ("region", "zone", [1, 1, 0, 0]),
        ("zone", "region", [1, 0, 1, 0]),
    ):
        assert numbers(read(text, group_column=name, ignore_columns=other))[1][1] == members


@pytest.mark.parametrize("first", ["Van", "Benefits", "Value", "Cap", "Item"])
def test_under_given_headings_the_first_row_is_an_item(first):
    text = f"{first},5,31\nBoiler,6,27\nLift,4,12\nYard,7,22\n"
    assert "capacities" not in dict(offered(refusal(text)))
    entry = read(text, columns="item,cost,value", capacities={"cost": 11})
    assert (entry.problem.items[0], numbers(entry)) == (first, NUMBERS)


@pytest.mark.parametrize("row", ["Shed 9 3", "Shed,9 3", "Shed,9,", "Shed,9,#REF!", "Shed,9,-3"])
@pytest.mark.parametrize("line", [1, 3, 5])
def test_advice_never_leaves_an_item_or_a_resource_out(row, line):
    lines = PLAIN.splitlines()
    error = refusal("\n".join([*lines[:line], row, *lines[line:]]))
    assert error.row == line + 1
    assert "--ignore" not in str(error)
    assert "use 0" not in str(error)


def test_a_limit_for_one_of_two_columns_is_not_advised_away():
    text = "Budget,11\n" + with_columns(LANGUAGES[0], {"risk": [3, 9, 1, 4]}).rsplit("Budget", 1)[0]
    assert "ignore_rows" not in dict(offered(refusal(text)))
    assert numbers(read(text, ignore_columns="risk")) == NUMBERS


ITEMS = [{"Name": "Roof", "value": 31, "cost": 5}, {"Name": "Boiler", "cost": "6", "value": 27}]


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (ITEMS, {"capacities": {"cost": 11}}),
        ({"capacity": 11, "items": ITEMS, "name": "Repairs", "n": 2}, {}),
        ({"projects": ITEMS, "limits": {"cost": 11}}, {"format": "json"}),
        (
            {"max_cost": 11, "items": [one | {"kind": "A"} for one in ITEMS]},
            {"ignore_columns": "kind"},
        ),
        ({"items": [{"value": 31, "needs": [5]}, {"value": 27, "needs": [6]}], "limits": [11]}, {}),
        (
            [["Roof", 5, 31], ["Boiler", 6, 27]],
            {"columns": "item,kg,value", "capacities": {"kg": 11}},
        ),
    ],
)
def test_json_that_lists_items_is_a_table(data, options):
    assert numbers(read(json.dumps(data), **options)) == ([31, 27], [[5, 6]], [11])


@pytest.mark.parametrize(
    "extra", [{"sense": "min"}, {"at_most_items": 1}, {"clashes": [[0, 1]]}, {"fixed": [0]}]
)
def test_a_key_that_could_be_a_rule_stops_the_read(extra):
    for data in ({"items": ITEMS}, {"values": [31, 27], "weights": [5, 6]}):
        (remedy,) = refusal(text := json.dumps(data | {"capacity": 11} | extra)).remedies
        assert numbers(read(text, **{remedy.option: [remedy.value]})) == ([31, 27], [[5, 6]], [11])
