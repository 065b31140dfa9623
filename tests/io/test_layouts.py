"""The files in inputs/layouts, through the command line."""

import json

import pytest
from support import INPUTS, run

LAYOUTS = INPUTS / "layouts"
EXPECTED = json.loads((LAYOUTS / "expected.json").read_text())
CAUSES = {
    "the Budget row is no item": '"Budget" could be an item or the capacities',
    "the last resource is a lower limit": "Year 3 has a lower limit, and AugNN handles upper",
    "a formula has no stored result": "cell B8 (NPV): this formula has no stored result",
    "the row holds #REF!": "cell B8 (NPV): this cell holds the error #REF!",
    "a quote opened on line 3": "line 3: a quote opens here and swallows the rows up to line 5",
}
NOTES = {
    "item-per-line.txt": '"n m optimum capacities each(value requirements)"',
    "n-m-only-wrapped.txt": '"n m values requirements capacities"',
    "m-n-no-optimum.txt": '"m n values capacities requirements"',
    "pairs.txt": "worth 90 and needs 5 of 46",
    "items-across-solver.csv": "totals, not items: column H",
    "negative-value.csv": "never packed. Left out: Museum.",
    "blank-means-zero.csv": "Read 2 blank cells as 0",
    "table-on-second-sheet.xlsx": 'Sheets skipped: "Read me"',
    "hidden-row.xlsx": "hidden or filtered rows were read like the others: 3.",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_every_file_gives_its_optimum_or_its_error(name):
    expected = EXPECTED[name]
    code, out, err = run(
        "solve", LAYOUTS / name, "--json", "--strategy", "none", *expected.get("args", [])
    )
    cause = expected.get("error") or expected.get("or_error", "")
    if refusal := next((text for start, text in CAUSES.items() if cause.startswith(start)), None):
        assert (code, out, err.count("\n")) == (2, "", 1)
        assert refusal in err
        assert expected.get("names", "") in err
    else:
        assert (code, json.loads(out)["optimum"]) == (0, expected["optimum"])
        assert NOTES.get(name, "") in err
        assert expected.get("note", "") in err
