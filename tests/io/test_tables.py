"""Tables as people save them."""

import openpyxl
import pytest
from support import INPUTS, projects

import augnet

PLAIN = "item,value,kg,l\na,1500,2.5,1\nb,4,3,2\ncapacity,,5,2\n"
pytestmark = pytest.mark.filterwarnings("ignore::augnet.AugnetWarning")
NUMBERS = ([1500, 4], [[2.5, 3], [1, 2]], [5, 2])


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        path = tmp_path / "table.dat"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return augnet.load(path, **options)

    return load


def numbers(problem):
    return problem.values.tolist(), problem.requirements.tolist(), problem.capacities.tolist()


@pytest.mark.parametrize("path", sorted(INPUTS.glob("projects*")), ids=lambda path: path.name)
def test_every_saved_form_is_the_same_problem(path):
    problem = augnet.load(path)
    assert numbers(problem) == numbers(projects())
    assert problem.items[0] == ("T1" if path.suffix == ".dat" else "Café refit")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " | "),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Item;Profit (€);kg;l\na;1.500,00 €;2,5;1\nb;4;3;2\nLIMIT;;5;2\n",
        "item;value;kg;l\na;1\u00a0500;2,5;1\nb;4;3;2\nKapazität;;5;2\n",
        'item,value,kg,l\na,"$1,500",2.5,1\nb, $4.00 ,3e0,+2\nAvailable:,-,5,2\n',
        "item,value,kg,l\na,CHF 1'500,250%,1\nb,4,3,2\ncapacity,0,5,2\n",
        "Value plan 2027\nMade,today\n\n,item,,value,kg,l,\n"
        ",a,,1500,2.5,1,\n,,,,,,\n,b,,4,3,2,\n,max,,,5,2,\n",
        "# a comment\nkg, VALUE ,Name,l\n5,,Capacity,2\n2.5,1500,a,1\n3,4,b,2\n",
        "capacity,,5,2\nitem,value,kg,l\na,1500,2.5,1\nb,4,3,2\n",
        "value,kg,l\n1500,2.5,1\n4,3,2\ncapacity,5,2\n",
        "value,kg,l\n1500,2.5,1\n4,3,2\n,5,2\n",
        "ID,item,value,kg,l,notes\n101,a,1500,2.5,1,\n107,b,4,3,2,maybe\n,capacity,,5,2,\n",
        "Item No.,value,kg,l\n1,1500,2.5,1\n2,4,3,2\ncapacity,,5,2\n",
        ",item,value,kg,l\n0,a,1500.0,2.5,1\n1,b,4.0,3,2\n2,capacity,,5,2\n",
        "id,item,value,kg,l\n1,a,1500,2.5,1\n2,b,4,3,2\n3,capacity,,5,2\n",
        "item,value,kg,l\na,1500,2.5,1\nb,4,3,2\nTotal,1504,5.5,3\ncapacity,,5,2\n",
        "item,value,kg,l\nSUM,1504,5.5,3\na,1500,2.5,1\nb,4,3,2\ncapacity,,5,2\n",
        "item,value,kg,l\na,1500,2.5,1\nb,4,3,2\n,1504,5.5,3\ncapacity,,5,2\n",
        "item,value,kg,l\na,1500,2.5,1\nSubtotal A,1500,2.5,1\nb,4,3,2\n"
        "Total needed,,5.5,3\nTotal available,,5,2\n",
        "item,value,2027,2028\nTotal refit,1500,2.5,1\nBudget,4,3,2\nBudget,,5,2\n"
        "\nSource: finance\n",
        "item,profit,score,l\na,1500,2.5,1\nb,4,3,2\ncapacity,,5,2\n",
        "name,value,kg,items\na,1500,2.5,1\nb,4,3,2\ncapacity,,5,2\n",
        PLAIN + "Total,1504,10.5,5\n",
        PLAIN.replace("l\n", "l\n,EUR,kg,litres\n"),
        "item,value,kg,l\n,1500,2.5,1\n,4,3,2\n,,5,2\n",
        "item value kg l\na  1500 2.5 1\nb 4 3 2\ncapacity - 5 2\n",
    ],
)
def test_layouts(load, text):
    assert numbers(load(text)) == NUMBERS


@pytest.mark.parametrize(
    ("text", "message", "cure"),
    [
        (
            "item,value,kg,l\na,1500,2.5,1\nb,4,3,2\n",
            "no capacity row.*--capacity",
            {"capacities": {"KG": 5, "l": 2}},
        ),
        (
            "item,value,kg,l\na,1500,2.5,1\nb,4,3,2\ncapacity,,5,\n",
            "column l.*no capacity.*--capacity",
            {"capacities": {"l": 2}},
        ),
        (PLAIN.replace("value", "stars"), "line 1.*--value-column", {"value_column": "Stars"}),
        (
            "item,profit,npv,kg,l\na,9,1500,2.5,1\nb,9,4,3,2\ncapacity,,,5,2\n",
            "column npv.*--value-column",
            {"value_column": "npv"},
        ),
        (
            "item,value,year,kg,l\na,1500,2020,2.5,1\nb,4,2024,3,2\ncapacity,,,5,2\n",
            "column year.*--ignore-column",
            {"ignore_columns": ["year"]},
        ),
        (
            "id,item,value,kg,l\n7,a,1500,2.5,1\n3,b,4,3,2\n9,capacity,,5,2\n",
            "column id.*--ignore-column",
            {"ignore_columns": "id"},
        ),
        (
            "item;value;kg;l\na;1.500;2.500;1\nb;4;3;2\ncapacity;;5;2\n",
            "line 2, column value.*--decimal",
            None,
        ),
        (PLAIN + "Total,7,7,7\n", "line 5, column item.*--ignore-row 5", {"ignore_rows": [5]}),
        (
            PLAIN + "limit,,9,9\n",
            "line 5.*second capacity for kg.*--ignore-row",
            {"ignore_rows": [5]},
        ),
        (
            PLAIN.replace("capacity,,", "capacity,3,"),
            "line 4, column value.*item or the capacities",
            None,
        ),
        (
            "value,kg\n1,1\n2,2\n3,3\n6,6\ncapacity,4\n",
            "line 5.*sum of the items.*--ignore-row",
            None,
        ),
        (
            "item;value;kg\na;1,5;2.5\ncapacity;;5\n",
            "line 2, column kg.*different decimal marks",
            None,
        ),
        (PLAIN.replace("1500", "1,500"), "line 2: this row has 5 cells", None),
        (PLAIN.replace("4,3,2", "4,3"), "line 3, column l: this row has 3 cells", None),
        (PLAIN.replace("2.5", ""), "line 2, column kg.*Write 0", None),
        (PLAIN.replace("2.5", "NaN"), "line 2, column kg.*NaN", None),
        (PLAIN.replace("2.5", "inf"), "line 2, column kg.*infinite", None),
        (PLAIN.replace("2.5", "(2.5)"), "line 2, column kg.*negative", None),
        (PLAIN.replace("1500", "9007199254740993"), "more digits", None),
        ("item,value,kg\ncapacity,,5\na,3,1\nWeb sh", "line 4", None),
        ("item,a,b\nvalue,5,4\nkg,1,2\n", "transposed", None),
        ("a,5,1\nb,4,2\n", "no header row", None),
        ("item,value,kg\n", "no item", None),
        ("item,value\na,1\n", "no resource column", None),
        ("item,value,kg,l\na,5,2 kg,1\nb,4,3 kg,2\ncapacity,,4 kg,2\n", "line 4, column kg", None),
        ("limit,0,4,2\nitem,value,kg,l\na,5,-,1\nb,4,-,2\n", "line 3, column kg", None),
        (" \n", "empty", None),
    ],
)
def test_what_is_ambiguous_or_wrong_names_the_cell_and_the_cure(load, text, message, cure):
    with pytest.raises(augnet.AugnetError, match=message):
        load(text)
    if cure:
        assert numbers(load(text, **cure)) == NUMBERS


def test_the_decimal_mark_can_be_given(load):
    text = "item;value;kg\na;1.500;2\ncapacity;;5\n"
    assert [load(text, decimal=mark).values[0] for mark in ".,"] == [1.5, 1500]


def test_a_workbook_with_notes_formulas_and_an_offset_table(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me first"])
    sheet = workbook.create_sheet("Plan")
    for row in (
        [],
        [None, "item", "value", "kg"],
        [None, 7, 5, 0.1 * 3],
        [None, "Total", "=C3", "=D3"],
        [None, "limit", None, "0,3"],
    ):
        sheet.append(row)
    workbook.save(tmp_path / "plan.xlsx")
    problem = augnet.load(tmp_path / "plan.xlsx")
    assert (problem.items, numbers(problem)) == (("7",), ([5], [[0.3]], [0.3]))
    sheet["D3"] = "=1+1"
    workbook.save(tmp_path / "plan.xlsx")
    with pytest.raises(augnet.AugnetError, match=r"sheet Plan, cell D3 \(kg\).*formula"):
        augnet.load(tmp_path / "plan.xlsx")
