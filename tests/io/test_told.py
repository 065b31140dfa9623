"""Files that cannot be guessed: the options that say what is in them, and true refusals."""

import dataclasses
import inspect
import json
import re

import pytest
from io_support import numbers, offered, read, refusal
from support import INPUTS, ROOT, run

import augnet
from augnet.errors import InputError, SettingsError
from augnet.io import ReadOptions

TOLD = INPUTS / "told"
EXPECTED = json.loads((TOLD / "expected.json").read_text())
VANS = "item,value,kg,{}\nVan,10,4,{}\nCar,7,3,{}\nBike,2,1,{}\ncapacity,,9,\n"


@pytest.mark.parametrize("name", EXPECTED)
def test_every_file_gives_its_optimum_or_its_advice(name):
    expected = EXPECTED[name]
    command = ["solve", TOLD / name, "--json", "--strategy", "none"]
    code, out, err = run(*command)
    if code or "error" in expected:
        assert (code, out, err.count("\n")) == (2, "", 1)
        assert (expected.get("advice") or expected["args"][0]) in err
    else:
        assert json.loads(out)["optimum"] == expected["optimum"]
    if "args" in expected:
        assert json.loads(run(*command, *expected["args"]).out)["optimum"] == expected["optimum"]


@pytest.mark.parametrize("load", [augnet.load, augnet.load_all])
def test_load_spells_out_every_option(load):
    parameters = inspect.signature(load).parameters.values()
    keywords = [one.name for one in parameters if one.kind == one.KEYWORD_ONLY]
    assert keywords == [field.name for field in dataclasses.fields(ReadOptions)]
    with pytest.raises(SettingsError, match="Did you mean layout"):
        load(TOLD / "numbered-items.txt", layuot="n")


@pytest.mark.parametrize("option", [["--copies-column", "value"], ["--ignore-row", "2"]])
def test_an_option_for_files_is_not_ignored_on_an_example(option):
    assert run("solve", "first", *option).code == 2


@pytest.mark.parametrize("saved", ["trace/version-1.jsonl", "search/version-1.search.jsonl"])
@pytest.mark.parametrize("option", [["--capacity", "R1=5"], ["--index", "1"], ["--blank-is-zero"]])
def test_a_saved_run_refuses_options_for_reading(saved, option):
    code, _, err = run("solve", ROOT / "tests" / saved, *option)
    assert (code, option[0] in err) == (2, True)


# Columns and ranges


@pytest.mark.parametrize("mark", [",", ";", "\t", "  "])
def test_columns_name_a_table_without_headings(mark):
    content = "1,Van,4,10\n2,Car,3,7\n".replace(",", mark)
    entry = read(content, columns="skip,item,kg,value", capacities={"kg": 5})
    assert (entry.problem.items, entry.notes) == (("Van", "Car"), ())
    assert numbers(entry) == ([10, 7], [[4, 3]], [5])


@pytest.mark.parametrize("columns", ["kg,value", "item,kg,value"])
def test_headings_may_or_may_not_take_in_an_empty_first_column(columns):
    entry = read(",4,10\n,3,7\n", columns=columns, capacities={"kg": 5})
    assert numbers(entry) == ([10, 7], [[4, 3]], [5])


def test_rows_name_a_table_without_headings_whose_items_run_across():
    content, told = "Bus,Car\n\n4,3\n10,7\n", {"capacities": {"kg": 5}}
    entry = read(content, rows="item,kg,value", **told)
    assert (entry.problem.items, numbers(entry)) == (("Bus", "Car"), ([10, 7], [[4, 3]], [5]))
    assert ("rows", None) in offered(refusal(content))
    for rows in ("kg,value", "item,kg,value,skip"):
        assert offered(refusal(content, rows=rows, **told)) == [("rows", None)]
    error = refusal(content.replace("7", "x"), rows="item,kg,value", **told)
    assert (error.row, error.column) == (4, 2)


def test_too_few_headings_or_a_header_among_the_items_is_refused():
    assert offered(refusal("1,4,10\n2,3,7\n", columns="kg,value")) == [("columns", None)]
    assert offered(refusal("a,b,c\nx,4,10\n", columns="item,kg,value")) == [("ignore_rows", 1)]


@pytest.mark.parametrize("cells", ["B2:D5", "b2:d", "$D$5:$B$2"])
def test_a_range_leaves_the_rest_of_the_sheet_out(cells):
    content = "1,2,3,4,5\nx,item,value,kg,at least 3\n9,Van,10,4,1\n9,Car,7,3,1\n9,capacity,,5,1\n"
    entry = read(content, range=cells)
    assert (numbers(entry), entry.notes) == (([10, 7], [[4, 3]], [5]), ())


def test_a_range_that_cuts_off_the_capacities_is_named():
    assert "no capacity row in A1:C4" in refusal(VANS, range="A1:C4").fact


def test_errors_within_a_range_name_the_files_own_cells():
    error = refusal(
        "2 60\nx 35 8\ny 25 ?\n", range="B2:C3", columns="value,kg", capacities={"kg": 9}
    )
    assert (error.row, error.column) == (3, 3)


@pytest.mark.parametrize("cells", ["A3", "3:", "Plan!A1:B2", "A0:B2", "H20:K30"])
def test_a_range_that_is_none_or_is_empty_is_refused(cells):
    with pytest.raises(augnet.AugnetError, match="range"):
        read(VANS, range=cells)


# Copies, groups and other rules


def test_copies_are_told_in_the_users_terms(tmp_path):
    (path := tmp_path / "vans.csv").write_text(VANS.format("stock", 2, 1, 40))
    problem = augnet.load(path, copies_column="stock")
    problem.save(tmp_path / "saved.json")
    result = augnet.solve(augnet.load(tmp_path / "saved.json"), restarts=0, epochs=3)
    assert (result.value, result.chosen) == (22, ["Van × 2", "Bike × 1"])
    output = tmp_path / "plan.csv"
    assert "Van × 2" in run("solve", path, "--copies-column", "D", "-o", output).out
    assert "Van × 2,20,8\n" in output.read_text("utf-8-sig")
    traced = run("trace", path, "--copies-column", "stock", "--epochs", "1", "--level", "epoch")
    assert ("Van × 2" in traced.out, "(copy" in traced.out) == (True, False)


def test_the_manuals_example_of_copies_and_groups():
    sample = re.search(r"(?s)```none\n(.*?)```", (ROOT / "docs" / "files.md").read_text("utf-8"))[1]
    problem = read(sample, copies_column="quantity", group_column="exclusive group").problem
    assert augnet.solve(problem, strategy="none").chosen == ["North site", "Van × 2"]


@pytest.mark.parametrize("count", ["", "1.5", "-1", "many", "inf"])
def test_a_count_of_copies_is_a_whole_number(count):
    error = refusal(VANS.format("stock", 1, count, 1), copies_column="stock")
    assert (error.row, error.column) == (3, 4)


def test_groups_in_a_table_that_runs_across_and_in_json():
    across = ",Van,Car,Bike,limit\nvalue,10,7,2,\nkg,4,3,1,9\nkind,A,a,-,\n"
    data = '{"values": [10, 7, 2], "weights": [4, 3, 1], "capacity": 9, "Kind": [0, 0, null]}'
    for content in (across, data):
        found = numbers(read(content, group_column="kind"))
        assert found == ([10, 7, 2], [[4, 3, 1], [1, 1, 0]], [9, 1])


@pytest.mark.parametrize(
    ("column", "remedy"),
    [
        (["Depends on", "", "Van", ""], None),
        (["prerequisite", 0, 1, 0], None),
        (["requires_item_id", "", "Van", ""], None),
        (["Mandatory", "yes", "no", "no"], None),
        (["Conflicts with", "Car", "", ""], None),
        (["Mutually exclusive", "Bike", "Bike", ""], None),
        (["Exclusive group", 1, 1, 2], "group_column"),
        (["Max quantity", "2", "unlimited", "unlimited"], "copies_column"),
    ],
)
def test_a_stated_rule_is_never_passed_over(column, remedy):
    heading, *cells = column
    data = {"items": ["Van", "Car", "Bike"], "values": [10, 7, 2], "weights": [4, 3, 1]}
    for content in (VANS.format(*column), json.dumps(data | {"capacity": 9, heading: cells})):
        options = [option for option, _ in offered(refusal(content))]
        assert options == [*filter(None, [remedy]), "ignore_columns"]
        assert numbers(read(content, ignore_columns=heading)) == ([10, 7, 2], [[4, 3, 1]], [9])


@pytest.mark.parametrize("heading", ["requires", "exclusive group", "quantity"])
@pytest.mark.parametrize("limits", ["", "capacity,,9,\n"])
def test_a_rule_in_numbers_is_never_offered_a_capacity(heading, limits):
    error = refusal(f"id,value,kg,{heading}\n1,10,4,3\n2,7,3,1\n3,2,1,1\n{limits}")
    assert ("capacities", heading) not in offered(error)
    assert ("ignore_columns", heading) in offered(error)


@pytest.mark.parametrize(
    "column",
    [["Requires", "", "-", "none"], ["Notes", "ok", "ok", ""], ["Exclusive group", "A", "B", "C"]],
)
def test_a_column_that_binds_nothing_is_only_noted(column):
    assert column[0] in read(VANS.format(*column)).notes[0]


@pytest.mark.parametrize("limit", ["", "Recursos propios,60,\n"])
def test_a_cost_called_value_is_a_second_candidate(limit):
    error = refusal((TOLD / "cost-called-value.csv").read_text() + limit)
    assert offered(error) == [("value_column", "Valor"), ("value_column", "Beneficio")]


@pytest.mark.parametrize(
    "content",
    [
        "item,value,kg\na,5,3\nb,4,2\ncapacity,,4,3\n",
        "item,value,kg\na,5,3\nb,4,2\ncapacity,,4\ncapacity,,3\n",
        "item,value,kg\na,5,3\nb,4,2\nKnapsack 1,,4\nKnapsack 2,,3\n",
        "Capacities,4,3,5\n\nitem,value,kg\na,5,3\nb,4,2\n",
        "item,value,kg,capacity\na,5,3,4\nb,4,2,3\nc,1,1,\n",
        "4 2\n80 26 33 37\n35 25 6 8\n30 20\n",
        "4 3\n30 20 15\n80 35\n26 25\n33 6\n37 8\n",
    ],
)
def test_several_knapsacks_are_refused_by_name(content):
    with pytest.raises(InputError, match="several knapsacks"):
        read(content)
