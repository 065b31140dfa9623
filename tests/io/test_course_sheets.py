"""Tables as courses lay them out. Each is the same problem, or is refused for a named cause."""

import pickle

import pytest

import augnet
from augnet.io import Caution, CellError, ReadOptions, parse

NUMBERS = ([9, 5, 6], [[6, 3, 5], [2, 4, 1]], [10, 5])
ITEMS = "a,9,6,2\nb,5,3,4\nc,6,5,1\n"
HEAD = "item,value,cost,staff\n"
LIMITS = "capacity,,10,5\n"
ACROSS = ",a,b,c,,limit\nvalue,9,5,6,,\ncost,6,3,5,<=,10\nstaff,2,4,1,<=,5\n"


def read(text, **options):
    return parse(text.encode(), "sheet", ReadOptions(**options))[0]


def numbers(entry):
    data = entry.problem.to_dict()
    return data["values"], data["requirements"], data["capacities"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (HEAD + ITEMS + "Udźwig,,10,5\n", 'Took line 5 ("Udźwig") for the capacities'),
        (HEAD + ITEMS + "Total selected,,9,6\n" + LIMITS + "Slack,,1,0\n", "line 5, line 7"),
        (HEAD + ITEMS + "Used,11,8,5\n,,<=,<=\n" + LIMITS, "totals, not items: line 5"),
        ("Car,NPV,cost,staff\n" + ITEMS.replace("a,", "Used,") + LIMITS, None),
        (HEAD + ITEMS + LIMITS + "\nTwo may be chosen\n", 'line 7 ("Two may be chosen")'),
        (
            "item,value,cost,staff,value/cost\na,9,6,2,1.5\nb,5,3,4,1.7\nc,6,5,1,1.2\n" + LIMITS,
            "Columns not used: value/cost",
        ),
        (
            "Project,Select?,NPV,Y1,Y2\n1,0,9,6,2\n2,1,5,3,4\n3,1,6,5,1\n,,Available,10,5\n\n"
            ",Total NPV,11\n",
            "totals, not items: line 7",
        ),
        (
            ",A,B,C,,,\nUnit profit,9,5,6,,,\n,,,,Used,,Available\nPlant 1,6,3,5,0,<=,10\n"
            "Plant 2,2,4,1,0,<=,5\n\n,A,B,C,,,Total Profit\nBuild?,0,0,0,,,0\n",
            'Read "Unit profit" as the values',
        ),
        (
            "Limit,Resource,," + HEAD + "5,staff,,a,9,6,2\n10,cost,,b,5,3,4\n,,,c,6,5,1\n",
            None,
        ),
        (HEAD + ITEMS + "Plan,,11,3\n,,<=,<=\nMittel,,10,5\n", "totals, not items: line 5"),
        (HEAD[:-1] + ",Rule,Limit\na,9,6,2,staff,5\nb,5,3,4,cost,10\nc,6,5,1,,\n", None),
        (HEAD[:-1] + ",,Rule,,Limit\na,9,6,2,,staff,,5\nb,5,3,4,,cost,,10\nc,6,5,1\n", None),
        (ACROSS.replace("value,", "Select,1,0,0,,\n\nvalue,"), "Rows not used: Select"),
        (HEAD + ITEMS + "Max,9,6,4\nMin,5,3,1\n" + LIMITS, "totals, not items: line 5, line 6"),
        (HEAD + ITEMS + "Min,,0,0\nMax,,10,5\n", None),
        (HEAD + ITEMS + "Max,9,6,4\n" + LIMITS, "totals, not items: line 5"),
        (HEAD + "Buildings,,,\n" + ITEMS + LIMITS, 'line 2 ("Buildings")'),
        (HEAD + ITEMS + LIMITS + "\nRate,0.08\n", 'line 7 ("Rate, 0.08")'),
        (HEAD + ITEMS + "\nMax staff,5\nCost limit,10\n", None),
        (HEAD + ITEMS + "Cost available,,10,\nStaff available,,,5\n", None),
        (",staff,cost\nLimit,5,10\n\n" + HEAD + ITEMS, None),
        (ACROSS + "Total,17,12,12,,15\n", "Rows not used: Total"),
        (ACROSS.replace("\n", ",ok\n").replace("limit,ok", "limit,Notes"), 'column G ("Notes'),
        ("```csv\n" + HEAD + ITEMS.replace("c,", "Slack,") + LIMITS + "```\n", None),
        ("Budget,10,5\n" + HEAD + ITEMS, "in that order"),
        ("Staff: 5\nCost <= 10\n" + HEAD + ITEMS, None),
        ("item,NPV at 8%,cost,staff\n" + ITEMS + LIMITS, 'Read "NPV at 8%" as the values'),
        ("item,value,Cost,\n,,2027,2028\n" + ITEMS + LIMITS, None),
        ("item,value,time,staff\n,,min,\n" + ITEMS + LIMITS, 'line 2 ("min")'),
        (
            "item,value,cost,staff,max_staff,max_cost\na,9,6,2,5,10\nb,5,3,4,,\nc,6,5,1,,\n",
            None,
        ),
        (
            "item,value,cost,staff,,Rule,Used,,Limit\na,9,6,2,,staff,0,<=,5\nb,5,3,4,,cost,0,<=,10"
            "\nc,6,5,1,,,,,\n",
            "Columns not used: Used",
        ),
        (
            "item,state,value,cost,staff\na,Used,9,6,2\nb,Available,5,3,4\nc,Total,6,5,1\n"
            "capacity,,,10,5\n",
            "Columns not used: state",
        ),
        (
            'Project,"(0=no, 1=yes)",NPV,Y1,Y2\n1,1,$9,$6,2\n2,0,$5,$3,4\n3,1,$6,$5,1\n'
            ",Capital Required,,$11,3\n,Capital Available,,$10,5\n\n,Total NPV,,$15,\n",
            "totals, not items: line 5, line 8",
        ),
        (
            ",A,B,C,,,\nNPV,9,5,6,Spent,,Available\nY1,6,3,5,9,<=,10\nY2,2,4,1,6,<=,5\n\n"
            ",A,B,C,,,Total NPV\nUndertake?,1,1,0,,,14\n",
            "Undertake?",
        ),
        (
            "Investment,1,2,3,4\nY1,6,3,5,1\nY2,2,4,1,1\nNPV,9,5,6,-2\n\n,Spent,,Budget\n"
            "Y1,9,<=,10\nY2,6,<=,5\n\nTotal NPV,14\n",
            "Left out: 4",
        ),
        (
            "# Homework\n\n| **Item** | **Value** | cost | staff |\n|:--|--:|--:|--:|\n"
            "| a | 9 | 6 | 2 |\n| *b* | 5 | 3 | 4 |\n| c | 6 | 5 | 1 |\n\n"
            "| Resource | Capacity |\n|---|---|\n| staff | 5 |\n| cost | 10 |\n",
            'line 1 ("# Homework")',
        ),
    ],
)
def test_the_problem_is_found_and_the_rest_reported(text, note):
    entry = read(text)
    assert numbers(entry) == NUMBERS
    assert note in " ".join(entry.notes) if note else entry.notes == ()


@pytest.mark.parametrize(
    ("text", "message", "place"),
    [
        (HEAD + ITEMS + "capacity,,10,at least 5\n", "staff has a lower limit", (5, 4)),
        (HEAD + ITEMS + "capacity,,=10,5\n", "cost has an amount to be met exactly", (5, 3)),
        (HEAD + ITEMS + LIMITS + "Minimum,,0,2\n", "staff has a lower limit", (6, 4)),
        (HEAD + ITEMS + LIMITS + "Keep staff at least 2,,,\n", "staff has a lower limit", (6, 1)),
        ("Min staff,2\n" + HEAD + ITEMS + LIMITS, "staff has a lower limit", (1, 2)),
        (HEAD.replace("staff", "staff ≥") + ITEMS + LIMITS, "staff ≥ has a lower limit", (1, 4)),
        (HEAD + ",min,<=,<=\n" + ITEMS + LIMITS, "least total value", (2, 2)),
        (ACROSS.replace("<=,5", ">=,5"), "staff has a lower limit.*--ignore-row 4", (4, 5)),
        (ACROSS.replace("4,1", "tbd,1"), 'line 4 \\(staff\\), column C: "tbd"', (4, 3)),
        (HEAD + "a,9,6 kg,2\nMittel,,10 kg,5\n", '"10 kg" is not a number', (3, 3)),
        ("cost,10 kg\nstaff,5\n" + HEAD + "a,9,6 kg,2\n", '"10 kg" is not a number', (1, 2)),
        (HEAD + ITEMS + "Used,11,8,5\n" + LIMITS, "labelled as a result", (5, 1)),
        ("Car,NPV,cost,staff\n" + ITEMS + "Used,7,4,4\n" + LIMITS, "not the sum", (5, 1)),
        ("item,NPV,kg\na,4,4\n,,at most\nLower limit,,3\nCap,,9\n", "kg has a lower limit", (4, 3)),
        ("Mittel,,9,9\n" + HEAD + ",EUR,kg,h\na,9,6,2\nb,5,#N/A,4\n", "error #N/A", (5, 3)),
        (HEAD + ITEMS + "Total refit,20,#REF!,7\n" + LIMITS, "the error #REF!", (5, 3)),
        (
            ",Utility,b,Used,,Limit\nNPV,9,5,,,-\nkg,6,3,6,≥,7\nSelect,1,0,,,\n",
            "kg has a lower",
            (3, 5),
        ),
        ("item,value,kg\na,9,6\nb,5,3\nMinimum,7,0\n", "an item or the capacities", (4, 2)),
        (HEAD + ITEMS + "\n,Minimum,Limit\ncost,0,10\nstaff,2,5\n", "staff has a lower", (8, 2)),
        ("x,NPV,kg,Select\na,9,6,1\nb,5,3,0\nLimit,,7,1\n", "looks like a packing", (1, 4)),
        (ITEMS + HEAD + "d,1,1,1\n" + LIMITS, "comes before the header", (1, 2)),
        (HEAD + ITEMS + "d,,1,1\n", "the value is missing", (5, 2)),
        (HEAD + ITEMS + "Mittel,,10,5\nZiel,,9,5\n", "either could hold the capacities", (6, None)),
        (HEAD + ITEMS + "Plan,14,9,6\n,,<=,<=\n" + LIMITS, "what a packing uses", (5, None)),
        (HEAD + ITEMS + LIMITS + "\nChosen\na,9,6,2\n", "earlier items are repeated", (8, None)),
        (HEAD + ITEMS + "#REF!,#REF!,#REF!,#REF!\n" + LIMITS, "the error #REF!", (5, 2)),
        (HEAD + 'a,9,6,"2\nb,5,3,4\n' + LIMITS, "swallows the rows up to line 4", (2, 4)),
        ("cost,10\ncost,11\nstaff,5\n" + HEAD + ITEMS, "second capacity for cost", (2, 2)),
    ],
)
def test_a_refusal_carries_its_cell(text, message, place):
    with pytest.raises(CellError, match=message) as caught:
        read(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.row, error.column) == place


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("Cargo,Total value,kg\nSavings,9,6\nLimit,,7\n", ("Savings",)),
        ("Name,kg,Score\nPoints,3,7\nVan,6,5\nLimit,7,\n", ("Points", "Van")),
        ("item,NPV,kg\na,7,9\nb,2,5\nMax,7,9\nc,8,8\nLimit,,11\n", ("a", "b", "Max", "c")),
    ],
)
def test_an_item_may_have_the_name_of_a_value_or_a_result(text, items):
    assert read(text).problem.items == items


def test_options_name_rows_and_columns_as_the_file_has_them():
    text = ACROSS + "risk,1,2,3,,\n"
    for options in ({"ignore_rows": [5]}, {"ignore_columns": ["risk"]}):
        assert numbers(read(text, **options)) == NUMBERS
    for name in ("b", "C"):
        assert read(ACROSS.replace(",c,", ",z,"), ignore_columns=[name]).problem.items == ("a", "z")
    assert read(text, capacities={"risk": 4}).problem.capacities.tolist() == [10, 5, 4]


def test_blank_is_zero_never_makes_a_capacity_or_an_item():
    text = HEAD + "a,9,,2\nb,5,3,-\n"
    assert numbers(read(text + LIMITS, blank_is_zero=True))[1] == [[0, 3], [2, 0]]
    for rest, message in (
        ("capacity,,10,\n", "no capacity"),
        (LIMITS + "\nd,8,,\n", "could be a limit"),
    ):
        with pytest.raises(CellError, match=message):
            read(text + rest, blank_is_zero=True)


def test_load_warns_only_of_what_could_change_the_answer(tmp_path, recwarn):
    (path := tmp_path / "plan.csv").write_text("Plan\n" + HEAD + ITEMS + "d,-1,1,1\n" + LIMITS)
    assert augnet.load(path).items == ("a", "b", "c")
    assert [str(warning.message) for warning in recwarn] == [
        "An item of negative value is never packed. Left out: d."
    ]
    assert [isinstance(note, Caution) for note in read(path.read_text()).notes] == [False, True]
