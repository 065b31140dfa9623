"""Write Excel workbooks (.xlsx)."""

import io
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from augnet.errors import LimitError, OutputError
from augnet.io.sheet import Cell

NAME_WIDTH = 24  # of the first column; it also marks a sheet that augnet wrote
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384


def check_shape(rows: int, columns: int) -> None:
    """Check that a table fits into one sheet of a workbook."""
    for count, most, what in ((rows, _MOST_ROWS, "rows"), (columns, _MOST_COLUMNS, "columns")):
        if count > most:
            raise LimitError(
                f"An xlsx sheet holds {most:,} {what}, and this table needs {count:,}. Save it as "
                ".csv or .json."
            )


def as_bytes(sheets: Mapping[str, Iterable[Sequence[Cell]]]) -> bytes:
    """Return a workbook with these sheets. Text stays text, even if it begins with "="."""
    import openpyxl  # slow to load, and most runs never need it

    tables = {title: list(rows) for title, rows in sheets.items()}
    for rows in tables.values():
        check_shape(len(rows), max(map(len, rows), default=0))
    workbook: Any
    workbook, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    try:
        for title, rows in tables.items():
            _fill(workbook.create_sheet(title), rows)
        workbook.save(out)
    except OSError as error:  # openpyxl puts each sheet together in a temporary file
        for sheet in workbook.worksheets:
            # A half-written sheet that stayed open would fail again, aloud, when Python exits.
            with suppress(Exception):
                sheet.close()
        raise OutputError(
            f"Cannot write a workbook: {error.strerror or error}. Make room in "
            f"{tempfile.tempdir or 'the temporary folder'}, or save as .csv."
        ) from None
    return out.getvalue()


def _fill(sheet: Any, rows: Iterable[Sequence[Cell]]) -> None:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    def written(value: Cell) -> Any:
        # openpyxl would cut a number to 16 digits, so it gets the digits as they are.
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", str(value)))
        cell.data_type = "s" if isinstance(value, str) else "n"
        return None if value == "" else cell

    sheet.column_dimensions["A"].width = NAME_WIDTH
    for row in rows:
        sheet.append(list(map(written, row)))
    sheet.close()
