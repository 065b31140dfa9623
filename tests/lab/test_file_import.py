"""The lab's reading of files: its import dialog, and its limits."""

import base64
import json
import shlex

import pytest
from lab_support import FIRST, ask
from support import INPUTS, run

import augnet
from augnet.io import formats
from augnet.io.bare import reading as bare
from augnet.lab.config import LabConfig
from augnet.lab.session.problem_table import problem_from_table
from augnet.lab.session.session import Session

TOLD = INPUTS / "told"
SESSION = Session(LabConfig(FIRST))


def read(content, name="file.csv", **choices):
    content = content.encode() if isinstance(content, str) else content
    command = {"do": "read", "name": name, "content": base64.b64encode(content).decode()}
    return ask(SESSION, **command | ({"choices": choices} if choices else {}))


@pytest.mark.parametrize(
    ("name", "choices", "optimum"),
    [
        ("names-no-header.csv", {"roles": ["name", "resource", "value"]}, 183),
        ("cost-called-value.csv", {"roles": ["name", "resource", "value"]}, 183),
        ("pairs-optimum-and-packing.txt", {"range": "A2:B7", "roles": ["value", "resource"]}, 183),
        ("weights-line-values-line.txt", {"layout": "n capacities requirements values"}, 183),
        ("copies-column.csv", {"roles": ["name", "value", "resource", "copies"]}, 220),
        ("group-column.csv", {"roles": ["name", "value", "resource", "group"]}, 160),
        ("workings-on-the-sheet.xlsx", {"range": "A3:D10"}, 176),
        ("calc.ods", {"roles": ["unused", "value", "resource", "unused"]}, 183),
        ("calc.ods", {"roles": ["name", "resource", "value", "unused"], "range": "2:7"}, 41),
    ],
)
def test_the_command_shown_solves_the_problem_shown(name, choices, optimum, monkeypatch):
    capacities = {"resource B": "60", "Valor": "60"} if "layout" not in choices else {}
    reply = read((TOLD / name).read_bytes(), name, capacities=capacities, **choices)
    assert augnet.prove(problem_from_table(reply["tables"][0])).value == optimum
    monkeypatch.chdir(TOLD)
    solved = run(*shlex.split(reply["dialog"]["command"])[1:], "--json", "--strategy", "none")
    assert json.loads(solved.out)["optimum"] == optimum


def test_a_mark_that_the_headings_cannot_express_is_followed():
    content = "Year,Points,Kg\n2031,80,35\n2029,26,25\n,,40\n"
    (table,) = read(content, roles=["name", "value", "resource"])["tables"]
    assert table["rows"] == [["2031", "80", "35"], ["2029", "26", "25"]]
    assert table["capacities"] == ["40"]


ACROSS = "Trip\n\nthing,Tent,Stove,Rope\nfun,30,20,45\nprice,1,2,3\nkg,4,3,7\nspare,2,1,1\n"


@pytest.mark.parametrize(
    ("roles", "limited", "optimum", "cells"),
    [
        (["value", "unused", "resource", "unused"], "kg", 50, ""),
        (["value", "unused", "resource", "copies"], "kg", 60, "A3:D7"),
        (["unused", "value", "resource", "unused"], "kg", 3, "A3:D7"),
        (["value", "resource", "unused", "group"], "price", 75, ""),
    ],
)
def test_rows_are_marked_where_items_run_across(roles, limited, optimum, cells, tmp_path):
    (path := tmp_path / "trip.csv").write_text(ACROSS)
    choices = {"direction": "across", "roles": ["unused", "name", *roles], "range": cells}
    reply = read(ACROSS, capacities={limited: "8"}, **choices)
    problem = problem_from_table(reply["tables"][0])
    assert augnet.prove(problem).value == optimum
    solved = run("solve", path, *shlex.split(reply["dialog"]["command"])[3:], "--json")
    assert json.loads(solved.out)["optimum"] == optimum


def test_the_reader_marks_the_rows_of_a_table_that_runs_across():
    dialog = read("item,a,b\nvalue,5,4\nkg,3,2\n")["dialog"]
    assert (dialog["direction"], dialog["grid"]["roles"]) == (
        "across",
        ["name", "value", "resource"],
    )


@pytest.mark.parametrize(
    ("content", "roles", "resource", "first"),
    [
        ("3 8\n4 3 7\n30 20 45\n", ["unused", "resource", "value"], "resource 2", "T1"),
        (
            "Tent,Stove,Rope\n\n4,3,7\n30,20,45\n",
            ["name", "resource", "value"],
            "resource 3",
            "Tent",
        ),
        ("Trip\nn,4,3,7\nn,30,20,45\n", ["unused", "resource", "value"], "n", "T1"),
    ],
)
def test_rows_need_no_labels_of_their_own(content, roles, resource, first, tmp_path):
    (path := tmp_path / "trip.txt").write_text(content)
    reply = read(content, direction="across", roles=roles, capacities={resource: "8"})
    assert reply["tables"][0]["rows"][0] == [first, "30", "4"]
    solved = run("solve", path, *shlex.split(reply["dialog"]["command"])[3:], "--json")
    assert json.loads(solved.out)["optimum"] == 50


def test_no_header_is_believed():
    reply = read(
        "Van,5,31\nBenefits,4,3\n",
        header="none",
        roles=["name", "resource", "value"],
        capacities={"resource B": "6"},
    )
    assert reply["tables"][0]["rows"] == [["Van", "31", "5"], ["Benefits", "3", "4"]]
    assert reply["dialog"]["header"] == "none"


def test_a_refusal_about_another_sheet_offers_the_one_in_the_grid():
    content = (INPUTS / "unsure" / "results-on-second-sheet.xlsx").read_bytes()
    dialog = read(content, capacities={"weight": "35"})["dialog"]
    assert "sheet Timings" in dialog["refusal"]
    assert read(content, **dict(dialog["remedies"])["Read only the sheet Tools"])["tables"]


def test_the_separator_is_shown_and_can_be_changed():
    content = "Roof 3,5 31\nLab 5,5 27\n"
    assert read(content)["dialog"]["separator"] == "comma"
    dialog = read(content, separator="space")["dialog"]
    assert dialog["grid"]["rows"][0] == [1, ["Roof", "3,5", "31"]]
    assert "--separator space" in dialog["command"]


def test_pairs_are_offered_both_ways():
    remedies = read(content := "3 9\n5 4\n6 7\n2 1\n")["dialog"]["remedies"]
    rows = [read(content, **choices)["tables"][0]["rows"][0] for _, choices in remedies]
    assert rows == [["T1", "5", "4"], ["T1", "4", "5"]]


def test_a_table_without_capacities_asks_for_them():
    content = "item,value,kg,litres\na,5,3,1\nb,4,2,1\n"
    dialog = read(content)["dialog"]
    assert (dialog["asksFor"], dialog["resources"]) == ("capacities", [["kg", ""], ["litres", ""]])
    assert read(content, capacities={"kg": "4", "litres": "x"})["tables"] == []
    assert read(content, capacities={"kg": "4", "litres": "1,5"})["tables"][0]["capacities"] == [
        "4",
        "1.5",
    ]


@pytest.mark.parametrize("folder", ["told", "layouts"])
def test_no_file_gets_advice_for_the_command_line_and_every_remedy_can_be_taken(folder):
    for path in sorted((INPUTS / folder).iterdir()):
        reply = read(path.read_bytes(), path.name)
        dialog = reply.get("dialog") or {"remedies": []}
        assert "--" not in f"{reply.get('error')} {reply.get('notes')} {dialog.get('refusal')}"
        for _, choices in dialog["remedies"]:
            after = read(path.read_bytes(), path.name, **choices)["dialog"]
            assert after["command"] != dialog["command"]


def test_a_doubtful_file_opens_the_dialog_and_a_plain_one_does_not():
    table = "item,value,kg\na,5,3\nb,4,2\n{},,4\n"
    assert read(table.format("capacity"))["dialog"] is None
    assert read(table.format("Room"))["dialog"]["grid"]["roles"] == ["name", "value", "resource"]


@pytest.mark.parametrize(
    "choices",
    [
        {"roles": "value"},
        {"roles": [1]},
        {"capacities": []},
        {"range": 3},
        {"remedies": [["sheet"]]},
    ],
)
def test_choices_of_the_wrong_shape_are_refused(choices):
    (name,) = choices
    assert f'"{name}"' in read("value,kg\n5,3\nlimit,4\n", **choices)["dialog"]["refusal"]


@pytest.mark.parametrize(
    "content",
    [
        "item,value,kg\n" + "a,5,3\n" * 100_000,
        "item,value,kg\n" + "a,5,3\n" * 3000,
        "100000 60\n" + "5 3\n" * 100_000,
        "100000\n" + "5 3\n" * 100_000 + "60\n",
        ("x\t" + "1\t" * 499 + "\n") * 500,
        "|value|kg|\n|---|---|\n" + "|5|3|\n" * 100_000,
        json.dumps({"values": [1] * 100_000}),
    ],
    ids=["table", "long table", "pairs", "count first", "square", "markdown", "json"],
)
def test_a_large_file_is_refused_before_it_is_read(content, monkeypatch):
    monkeypatch.setattr(formats, "read_table", None)
    monkeypatch.setattr(bare, "NumberStream", None)
    assert "up to 500 items" in read(content)["error"]


def test_a_large_paste_is_called_a_paste():
    assert read("a,5,3\n" * 40_000, "pasted")["error"].startswith("What you pasted is too large")


def test_a_large_set_of_small_problems_is_read():
    content = augnet.io.as_text([augnet.generate(500, 30)] * 4, "orlib")
    assert len(read(content)["tables"]) == 4
