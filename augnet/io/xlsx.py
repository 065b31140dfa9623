"""Excel workbooks. Each sheet with a table in it is a problem."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from augnet.base import limits
from augnet.errors import AugnetError, InputError, LimitError
from augnet.io.entry import Entry, ReadOptions
from augnet.io.layout import find_header
from augnet.io.sheet import Cell, Row, Sheet
from augnet.io.table import read_table


def parse(data: bytes, source: str, name: str, options: ReadOptions) -> list[Entry]:
    """Read the visible sheets, passing over any that hold only notes."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = _sheets(data, source)
    except AugnetError:
        raise
    except Exception as error:  # openpyxl lets its zip and XML layers raise what they like
        raise InputError(
            f"{source} is not a readable xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from None
    if not sheets:
        raise InputError(f"{source} is empty: no sheet holds anything.")
    tables = {title: sheet for title, sheet in sheets.items() if find_header(sheet, options)}
    tables = tables or dict([next(iter(sheets.items()))])
    return [
        read_table(sheet, name if len(tables) == 1 else f"{name}-{title}", options)
        for title, sheet in tables.items()
    ]


def as_bytes(sheets: Mapping[str, Iterable[Sequence[Cell]]]) -> bytes:
    """A workbook in which text stays text, even if it begins with "="."""
    import openpyxl  # slow to load, and most runs never need it
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    workbook = openpyxl.Workbook(write_only=True)

    def written(sheet: Any, value: Cell) -> Any:
        is_text = isinstance(value, str)
        # openpyxl would cut a number to 16 digits, so it gets the digits as they are.
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", str(value)))
        cell.data_type = "s" if is_text else "n"
        return None if value == "" else cell

    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.column_dimensions["A"].width = 24
        for row in rows:
            sheet.append([written(sheet, value) for value in row])
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def _sheets(data: bytes, source: str) -> dict[str, Sheet]:
    import openpyxl

    too_large = LimitError(f"{source} unpacks to more than the limit for a file. Split it.")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_FILE_BYTES:
            raise too_large
    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets, cell_count = {}, 0
    worksheets: list[Any] = [ws for ws in workbook.worksheets if ws.sheet_state == "visible"]
    for worksheet in worksheets:
        worksheet.reset_dimensions()  # some writers state them wrongly
        rows = []
        for line, values in enumerate(worksheet.iter_rows(values_only=True), start=1):
            cell_count += len(values) + 1
            if cell_count > 2 * limits.MAX_CELLS:
                raise too_large
            cells = [_cell(value) for value in values]
            if any(cell != "" for cell in cells):
                rows.append(Row(line, cells))
        if rows:
            where = source if len(worksheets) == 1 else f"{source}, sheet {worksheet.title}"
            sheets[worksheet.title] = Sheet(where, "xlsx", rows, None)
    return sheets


def _cell(value: Any) -> Cell:
    if type(value) is float:
        # A formula's 0.30000000000000004 is the 0.3 that the sheet shows.
        short = float(f"{value:.12g}")
        return short if abs(short - value) <= abs(value) * 3e-16 else value
    if type(value) is int:
        return value
    return "" if value is None else str(value).strip()
