"""From a workbook's bytes to rows of cells.

openpyxl's read-only sheets pad each row out to its last coloured cell, and tell neither which rows
are hidden nor a formula without a result from an empty cell. The parser beneath them does.
"""

import io
import re
import zipfile
from typing import Any

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from augnet.base import limits
from augnet.errors import LimitError
from augnet.io.sheet import Cell, Formula, Sheet, SheetRow
from augnet.io.xlsx.workbook_sheet import NAME_WIDTH, WorkbookSheet


class _Parser(WorkSheetParser):
    """Also keeps each formula, and spends nothing on a cell that is only coloured."""

    def parse_cell(self, element: Any) -> Any:
        if len(element) == 0 and element.get("r"):
            return None
        cell: dict[str, Any] = dict(super().parse_cell(element))
        if (formula := element.find(FORMULA_TAG)) is not None:
            cell["formula"] = Formula(f"={formula.text or ''}")
            gives_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
            if cell["value"] is None and not gives_empty_text:
                cell["value"] = cell["formula"]
        return cell


def unpack(data: bytes, source: str) -> list[WorkbookSheet]:
    """Every sheet of a workbook."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_FILE_BYTES:
            raise _too_large(source)
        parts = [name for name in archive.namelist() if name.endswith("workbook.xml")]
        is_stale = any(re.search(rb'fullCalcOnLoad="(1|true)', archive.read(x)) for x in parts)
    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    worksheets: list[Any] = list(workbook.worksheets)
    tabs, room = [], 2 * limits.MAX_CELLS
    for worksheet in worksheets:
        where = source if len(worksheets) == 1 else f"{source}, sheet {worksheet.title}"
        tabs.append(_tab(worksheet, where, is_stale, room))
        room -= sum(len(row.cells) for row in tabs[-1].sheet.rows)
    return tabs


def _tab(worksheet: Any, source: str, is_stale: bool, room: int) -> WorkbookSheet:
    rows: list[tuple[int, list[Any]]] = []
    formulas: list[tuple[list[Any], int, Formula]] = []
    with worksheet._get_source() as xml:
        workbook = worksheet.parent
        parser: Any = _Parser(
            xml, worksheet._shared_strings, True, workbook.epoch, workbook._date_formats
        )
        for line, found in parser.parse():
            filled = [cell for cell in found if cell and cell["value"] is not None]
            values: list[Any] = [""] * max((cell["column"] for cell in filled), default=0)
            if (room := room - len(values)) < 0:
                raise _too_large(source)
            for cell in filled:
                values[cell["column"] - 1] = cell["value"]
                if "formula" in cell:
                    formulas.append((values, cell["column"] - 1, cell["formula"]))
            rows += [(line, values)] * bool(filled)
    # Some programs store 0 for every formula, and leave it to Excel to work them out.
    if is_stale and all(values[column] == 0 for values, column, _ in formulas):
        for values, column, formula in formulas:
            values[column] = formula

    widths = parser.column_dimensions
    is_ours = (
        worksheet.title.isdecimal()
        and widths.get("A", {}).get("width") == str(NAME_WIDTH)
        and not formulas
    )
    made = (SheetRow(line, [_cell(value, is_ours) for value in values]) for line, values in rows)
    sheet = Sheet(source, "xlsx", [row for row in made if row.filled()], None)
    hidden_rows = [
        row.line for row in sheet.rows if _is_hidden(parser.row_dimensions.get(str(row.line), {}))
    ]
    spans = [(int(x["min"]) - 1, int(x["max"])) for x in widths.values() if _is_hidden(x)]
    columns = {column for row in sheet.rows for column in row.filled()} if spans else ()
    hidden_columns = sorted(c for c in columns if any(start <= c < end for start, end in spans))
    is_visible = worksheet.sheet_state == "visible"
    return WorkbookSheet(worksheet.title, is_visible, sheet, hidden_rows, hidden_columns)


def _is_hidden(dimension: dict[str, str]) -> bool:
    return dimension.get("hidden") in ("1", "true")


def _cell(value: Any, is_ours: bool) -> Cell:
    """A number is the one that Excel shows, to 15 digits. A saved problem keeps all of its own."""
    if type(value) is float or (type(value) is int and 2**53 < abs(value) < 10**300):
        return value if is_ours else float(f"{value:.15g}")
    return value if type(value) in (int, Formula) else str(value).strip()


def _too_large(source: str) -> LimitError:
    return LimitError(f"{source} unpacks to more than the limit for a file. Split it.")
