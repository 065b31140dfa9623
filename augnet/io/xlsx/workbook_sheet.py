"""One sheet of a workbook, with what a text file has no notion of."""

from dataclasses import dataclass

from augnet.io.sheet import Sheet

NAME_WIDTH = 24  # of the first column, in a sheet that augnet writes


@dataclass(frozen=True)
class WorkbookSheet:
    """Only the hidden rows and columns that hold something are listed."""

    title: str
    is_visible: bool
    sheet: Sheet
    hidden_rows: list[int]  # by line
    hidden_columns: list[int]  # from 0
