"""Workbooks from LibreOffice and from Excel 2003 keep the guarantees of .xlsx."""

import io
import sys
import zipfile

import pytest
from support import INPUTS

from augnet.errors import InputError, LimitError
from augnet.io import CellError, ReadOptions, parse

ODS, XLS = INPUTS / "told" / "calc.ods", INPUTS / "excel-2003.xls"
CALC = 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
ONE = '<table:table-cell office:value-type="float" office:value="1" {}/>'


def ods_with_row(cells, attributes=""):
    row = f"<table:table-row {attributes}>{cells}</table:table-row></table:table>".encode()
    with zipfile.ZipFile(ODS) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table>", row))
    return parse(out.getvalue(), "book.ods", ReadOptions(blank_is_zero=True))[0]


def test_an_xls_sheet_with_a_hidden_row():
    (entry,) = parse(XLS.read_bytes(), "book.xls", ReadOptions())
    assert entry.problem.items == ("a", "b", "7")
    assert entry.problem.requirements.tolist() == [[3, 0.3, 1]]
    remedies = [remedy[1:] for note in entry.notes for remedy in note.remedies]
    assert remedies == [("sheet", None), ("ignore_rows", 3)]


@pytest.mark.parametrize("sheet", ["Error", "Date"])
def test_an_error_or_a_date_in_an_xls_sheet_is_no_number(sheet):
    with pytest.raises(CellError) as caught:
        parse(XLS.read_bytes(), "book.xls", ReadOptions(sheet=sheet, blank_is_zero=True))
    assert (caught.value.row, caught.value.column) == (3, 3)


@pytest.mark.parametrize(
    "cell",
    [
        f'<table:table-cell {CALC} table:formula="of:=1/0" office:value-type="string" '
        'office:string-value="" calcext:value-type="error"><text:p>#DIV/0!</text:p>'
        "</table:table-cell>",
        '<table:table-cell table:formula="of:=[.C2]*2"/>',
    ],
    ids=["error", "formula without a result"],
)
def test_a_broken_ods_cell_is_not_blank(cell):
    with pytest.raises(CellError) as caught:
        ods_with_row(ONE.format('table:number-columns-repeated="3"') + cell)
    assert (caught.value.row, caught.value.column) == (9, 4)


def test_repeated_and_hidden_ods_rows():
    cells = ONE.format('table:number-columns-repeated="4"')
    entry = ods_with_row(cells, 'table:number-rows-repeated="2" table:visibility="collapse"')
    assert (entry.problem.n, entry.notes[0].remedies[0].value) == (8, 9)


def test_the_size_of_an_ods_sheet_is_that_of_its_filled_cells():
    columns, rows = 'table:number-columns-repeated="16384"', 'table:number-rows-repeated="1048000"'
    assert ods_with_row(f"<table:table-cell {columns}/>", rows).problem.n == 6
    with pytest.raises(LimitError):
        ods_with_row(ONE.format(columns), rows)


@pytest.mark.parametrize(("path", "package"), [(ODS, "python_calamine"), (XLS, "xlrd")])
def test_a_damaged_workbook_or_a_missing_package_gives_one_error(path, package, monkeypatch):
    with pytest.raises(InputError, match="not a readable"):
        parse(path.read_bytes()[:-700], path.name, ReadOptions())
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(InputError, match=package):
        parse(path.read_bytes(), path.name, ReadOptions())
