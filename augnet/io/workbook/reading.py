"""Read the cells of a workbook: .xlsx through openpyxl, .ods through calamine, .xls through xlrd.

calamine opens all three, but it does not run in a browser, and tells neither which rows are hidden
nor a formula without a result from an empty cell. The libraries are slow to load, so each is
imported only when it is needed.
"""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from augnet.base import limits
from augnet.errors import AugnetError, InputError, LimitError
from augnet.io.input_file import InputFile
from augnet.io.sheet import Cell, Formula, Sheet, SheetRow
from augnet.io.workbook.xlsx_writing import NAME_WIDTH

Cells = dict[tuple[int, int], Cell]  # by the line, from 1, and the column, from 0
# A sheet's title, whether it is visible, its cells, and the lines and columns that are hidden
RawSheet = tuple[str, bool, Cells, list[range], list[range]]


def recognises(file: InputFile) -> bool:
    """Tell whether the content is a zip archive or a compound document, as workbooks are."""
    return file.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return every sheet of the workbook."""
    zipped = "ods" if b"META-INF/manifest.xml" in file.data else "xlsx"
    kind = file.options.format or (zipped if file.data.startswith(b"PK") else "xls")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            found = list({"xlsx": _xlsx, "ods": _ods, "xls": _xls}[kind](file))
    except (AugnetError, MemoryError):
        raise
    except ModuleNotFoundError as error:  # as in a lab that runs within the browser
        raise InputError(
            f"{file.source} is an .{kind} workbook. Opening one takes the package {error.name}, "
            "which this Python does not have. Save the file as .xlsx or CSV, or paste its cells."
        ) from None
    except Exception as error:  # the libraries let their zip and XML layers raise what they like
        raise InputError(
            f"{file.source} is not a readable {kind} workbook ({error}). It may be damaged or "
            "locked with a password. Save it again as xlsx or CSV."
        ) from None
    sheets = []
    for title, is_visible, cells, *hidden in found:
        places = sorted(place for place in cells if cells[place] != "")
        widths = {line: column + 1 for line, column in places}
        file.check_cells(sum(widths.values()))
        rows = [SheetRow(i, [cells.get((i, j), "") for j in range(widths[i])]) for i in widths]
        source = file.source if len(found) == 1 else f"{file.source}, sheet {title}"
        sheets.append(Sheet(source, kind, rows, None, (), title, is_visible, *hidden))
    return sheets


def _xlsx(file: InputFile) -> Iterator[RawSheet]:
    from openpyxl import load_workbook

    archive, is_stale = _archive(file), False
    for xml in (archive.read(name) for name in archive.namelist() if name.endswith(".xml")):
        file.check_cells(xml.count(b"</v>") + xml.count(b"</is>"))  # far quicker than parsing
        is_stale |= re.search(rb'fullCalcOnLoad="(1|true)', xml) is not None
    # One view has the results and what is hidden. The other has the formulas, and passes by
    # the cells that are only coloured.
    results: Any = load_workbook(io.BytesIO(file.data), data_only=True)
    typed: Any = load_workbook(io.BytesIO(file.data), read_only=True)
    for sheet in results.worksheets:
        typed[sheet.title].reset_dimensions()
        filled = [x for row in typed[sheet.title].rows for x in row if x.value is not None]
        stored = {(x.row, x.column - 1): sheet.cell(x.row, x.column) for x in filled}
        formulas = {(x.row, x.column - 1): x.value for x in filled if x.data_type == "f"}
        columns = sheet.column_dimensions
        is_ours = sheet.title.isdecimal() and columns["A"].width == NAME_WIDTH and not formulas
        cells = {place: _cell(one.value, is_ours) for place, one in stored.items()}
        # Some programs store 0 for every formula, and leave it to Excel to work them out.
        has_none = is_stale and all(cells[place] == 0 for place in formulas)
        for place, code in formulas.items():
            if has_none or (stored[place].value is None and stored[place].data_type != "str"):
                cells[place] = Formula(getattr(code, "text", code))
        lines = [range(i, i + 1) for i, row in sheet.row_dimensions.items() if row.hidden]
        spans = [range(one.min - 1, one.max) for one in columns.values() if one.hidden]
        yield sheet.title, sheet.sheet_state == "visible", cells, lines, spans


def _ods(file: InputFile) -> Iterator[RawSheet]:
    from python_calamine import SheetVisibleEnum, load_workbook

    tables = fromstring(_archive(file).read("content.xml")).iterfind("*/*/{*}table")
    # This comes first, since calamine fills in every repeated cell at once.
    surveys = [_survey_ods(file, table) for table in tables]
    book = load_workbook(io.BytesIO(file.data))
    for about, (cells, lines, columns) in zip(book.sheets_metadata, surveys, strict=True):
        rows: Any = book.get_sheet_by_name(about.name).to_python(False, preserve_errors=True)
        for line, row in enumerate(rows, start=1):
            for column, value in enumerate(row):  # an error has its text as its `value`
                cells.setdefault((line, column), _cell(getattr(value, "value", value)))
        yield about.name, about.visible == SheetVisibleEnum.Visible, cells, lines, columns


def _survey_ods(file: InputFile, table: Element) -> tuple[Cells, list[range], list[range]]:
    """Check a sheet's size. Return its formulas without a result, and what is hidden."""
    formulas, width = Cells(), 0
    rows = list(_repeated(table.iterfind(".//{*}table-row"), 1))
    for lines, row, _ in rows:
        for span, cell, about in _repeated(row, 0):
            if len(cell) or "value-type" in about or "formula" in about:
                file.check_cells(lines[-1] * (width := max(width, span.stop)))
            if "formula" in about and not (len(cell) or "value-type" in about):
                formulas |= dict.fromkeys(product(lines, span), Formula(about["formula"]))
    hidden_lines, hidden_columns = (
        [span for span, _, about in found if about.get("visibility", "visible") != "visible"]
        for found in (rows, _repeated(table.iterfind(".//{*}table-column"), 0))
    )
    return formulas, hidden_lines, hidden_columns


def _repeated(elements: Iterable[Element], start: int) -> Iterator[tuple[range, Element, Any]]:
    """Yield each element with the rows or columns that it stands for, and with its attributes."""
    for element in elements:
        about = {name.rpartition("}")[2]: value for name, value in element.items()}
        count = int(about.get("number-rows-repeated", about.get("number-columns-repeated", 1)))
        yield range(start, start := start + count), element, about


def _xls(file: InputFile) -> Iterator[RawSheet]:
    import xlrd

    options = {"formatting_info": True, "ragged_rows": True, "logfile": io.StringIO()}
    book = xlrd.open_workbook(file_contents=file.data, **options)
    shown = {
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
        xlrd.XL_CELL_DATE: lambda days: xlrd.xldate_as_datetime(days, book.datemode),
        xlrd.XL_CELL_BOOLEAN: bool,
    }
    for sheet in book.sheets():
        cells = {
            (line, column): _cell(shown.get(cell.ctype, _cell)(cell.value))
            for line, row in enumerate(sheet.get_rows(), start=1)
            for column, cell in enumerate(row)
        }
        lines = [range(i + 1, i + 2) for i, row in sheet.rowinfo_map.items() if row.hidden]
        columns = [range(i, i + 1) for i, column in sheet.colinfo_map.items() if column.hidden]
        yield sheet.name, sheet.visibility == 0, cells, lines, columns


def _archive(file: InputFile) -> ZipFile:
    """Open a zipped workbook, unless it would unpack to more than the limit."""
    archive = ZipFile(io.BytesIO(file.data))
    if sum(part.file_size for part in archive.infolist()) > limits.MAX_FILE_BYTES:
        raise LimitError(f"{file.source} unpacks to more than the limit for a file. Split it.")
    return archive


def _cell(value: object, keeps_digits: bool = False) -> Cell:
    """Return a stored value as a cell. A number is the one that Excel shows, to 15 digits."""
    if type(value) is int and not 2**53 < abs(value) < 10**300:
        return value
    if type(value) is float or type(value) is int:
        shown = value if keeps_digits else float(f"{value:.15g}")
        return int(shown) if abs(shown) < 2**53 and shown == int(shown) else shown
    return "" if value is None else str(value).strip()
