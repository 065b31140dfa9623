"""What only a workbook has: sheets, formulas, hidden rows and colour."""

import io
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from openpyxl.styles import PatternFill
from support import run

import augnet
from augnet.errors import LimitError, SettingsError
from augnet.io import CellError, ReadOptions, check_solution_path, parse

ROWS = [["item", "value", "kg"], ["a", 5, 3], ["b", 4, 2], ["capacity", None, 4]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in (sheets or {"Data": ROWS}).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def read(book, edit=lambda xml: xml, **options):
    """`edit` changes the sheets' XML, for what openpyxl cannot write."""
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name).decode()) if "sheet" in name else old.read(name))
    return parse(out.getvalue(), "book.xlsx", ReadOptions(**options))


def stored(result, kind=""):
    return lambda xml: re.sub(
        r"><f>(.*?)</f><v ?(/|></v)>", rf"{kind}><f>\1</f><v>{result}</v>", xml
    )


def test_sheets_that_are_skipped_are_named_and_can_be_chosen():
    other = [*ROWS[:3], ["capacity", None, 9]]
    book = workbook(Notes=[["Parameter", "Value"], ["Rate", 0.08]], Data=ROWS, Old=other)
    book["Old"].sheet_state = "hidden"
    (entry,) = read(book)
    assert entry.problem.capacities.tolist() == [4]
    assert '"Notes" (no table), "Old" (hidden)' in entry.notes[0]
    for wanted in ("old", "3", 3):
        assert read(book, sheet=wanted)[0].problem.capacities.tolist() == [9]
    with pytest.raises(SettingsError, match="Notes, Data, Old"):
        read(book, sheet="Plan")


def test_a_faulty_table_is_not_skipped_for_a_sound_one(tmp_path):
    workbook(Sample=ROWS, Mine=[*ROWS, [None, None, ">="]]).save(path := tmp_path / "two.xlsx")
    code, _, err = run("solve", path)
    assert code == 2
    assert re.search("sheet Mine, cell C5.*lower limit.*Sample, Mine.*--sheet", err)
    assert run("solve", path, "--sheet", "Sample").code == 0
    assert augnet.load(path, sheet="Sample").n == 2


def test_a_refusal_about_another_sheet_names_it():
    book = workbook(Data=ROWS, Timings=[["method", "value", "seconds"], ["a", 5, 3], ["b", 4, 2]])
    with pytest.raises(augnet.io.ReadError, match=r"sheet Timings.*give --sheet Data"):
        read(book, capacities={"kg": 3})


def test_hidden_rows_and_columns_are_read_with_a_warning(tmp_path):
    book = workbook()
    book["Data"].row_dimensions[3].hidden = book["Data"].column_dimensions["C"].hidden = True
    book.save(tmp_path / "hidden.xlsx")
    with pytest.warns(augnet.AugnetWarning) as heard:
        assert augnet.load(tmp_path / "hidden.xlsx").items == ("a", "b")
    assert [re.findall(r"others: (\w+)", str(one.message)) for one in heard] == [["3"], ["C"]]


def test_a_formula_counts_by_its_stored_result():
    book = workbook(Data=[*ROWS[:3], ["c", 1, "=C2*2"], ROWS[3]])
    assert read(book, stored(6))[0].problem.requirements.tolist() == [[3, 2, 6]]
    for edit in (lambda xml: xml, stored(0)):  # 0 is what a program stores that cannot calculate
        with pytest.raises(CellError, match="no stored result") as caught:
            read(book, edit, blank_is_zero=True)
        assert (caught.value.row, caught.value.column) == (4, 3)
    (entry,) = read(book, stored("", ' t="str"'), blank_is_zero=True)
    assert entry.problem.requirements.tolist() == [[3, 2, 0]]


def test_a_row_of_sums_needs_no_result():
    (entry,) = read(workbook(Data=[*ROWS, [None, "=SUM(B2:B3)", "=SUM(C2:C3)"]]))
    assert (entry.problem.n, entry.notes) == (2, ("Passed over as totals, not items: row 5.",))


@pytest.mark.parametrize(
    ("held", "shown"), [("0.30000000000000004", 0.3), ("1234.5678901234512", 1234.56789012345)]
)
def test_a_number_has_fifteen_digits(held, shown):
    (entry,) = read(workbook(Data=[*ROWS[:3], ["capacity", None, "=1"]]), stored(held))
    assert entry.problem.capacities.tolist() == [shown]


def test_colour_out_to_the_last_column_costs_nothing():
    book = workbook()
    for line in range(1, 2600):
        book["Data"].cell(line, 16_384).fill = PatternFill("solid", fgColor="FFFF00")
    assert read(book)[0].problem.n == 2


def test_more_resources_than_a_sheet_has_columns(tmp_path):
    problem = augnet.Problem([1], [[1]] * 16_383, [1] * 16_383)
    with pytest.raises(LimitError, match="16,384 columns, and this table needs 16,385"):
        problem.save(tmp_path / "wide.xlsx")
    with pytest.raises(LimitError, match="16,384 columns"):
        check_solution_path("plan.xlsx", [problem])
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="a limit on file size stands in for the disk")
def test_a_full_disk_gives_one_message(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    script = f"from augnet.cli import main; import augnet.io, openpyxl; {limit}; main()"
    command = [sys.executable, "-B", "-c", script, "generate", "-o", tmp_path / "p.xlsx"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert "Cannot write" in done.stderr
    assert not list(tmp_path.iterdir())
