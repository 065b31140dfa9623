"""Read the cells of a workbook from Excel 2003 or earlier (.xls), through xlrd.

python-calamine reads these too, but gives an error such as #REF! as an empty cell, and does not
tell which rows are hidden.
"""

import io
from typing import Any

from augnet.io.input_file import InputFile
from augnet.io.sheet import Cell, Sheet, SheetRow
from augnet.io.workbook.cells import as_cell, reading_workbook, sheet_source


def recognises(file: InputFile) -> bool:
    """Tell whether the content is a compound document, as an xls or a locked xlsx workbook is."""
    return file.data.startswith(b"\xd0\xcf\x11\xe0")


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return every sheet of the workbook."""
    with reading_workbook(file, "xls"):
        import xlrd

        def cell_of(cell: Any) -> Cell:
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code[cell.value])
            if cell.ctype == xlrd.XL_CELL_DATE:
                return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
            return as_cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

        book = xlrd.open_workbook(
            file_contents=file.data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        sheets, cell_count = [], 0
        for index in range(book.nsheets):
            found = book.sheet_by_index(index)
            cell_count += sum(map(found.row_len, range(found.nrows)))
            file.check_cells(cell_count, problems=index + 1)
            rows = (SheetRow(i + 1, list(map(cell_of, found.row(i)))) for i in range(found.nrows))
            sheets.append(
                Sheet(
                    sheet_source(file, found.name, book.nsheets),
                    "xls",
                    [row.trimmed() for row in rows if row.filled()],
                    title=found.name,
                    is_visible=found.visibility == 0,
                    hidden_lines=_hidden(found.rowinfo_map, first=1),
                    hidden_columns=_hidden(found.colinfo_map, first=0),
                )
            )
            book.unload_sheet(index)
        return sheets


def _hidden(formats: dict[int, Any], first: int) -> list[range]:
    """Return the rows or columns that are hidden, counted from `first`."""
    return [range(first + i, first + i + 1) for i, format in formats.items() if format.hidden]
